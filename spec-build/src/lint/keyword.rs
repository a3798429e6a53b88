//! Keywords that have no effect: unknown, of another draft, or beside a `$ref`.

use crate::error::Problem;
use crate::graph::{Node, keywords};

pub(super) fn check(node: &Node, warnings: &mut Vec<Problem>) {
    let (draft, _) = keywords::describe(node.draft);
    for (name, json) in node.json.members() {
        let message = match keywords::known(name) {
            Some(known) if known.is_in(node.draft) => continue,
            Some(known) => {
                let (relation, other) = if known.first > node.draft {
                    ("came with", known.first)
                } else {
                    ("ended with", known.last)
                };
                format!(
                    "`{name}` {relation} {}, and has no effect in {draft}",
                    keywords::describe(other).0
                )
            }
            // The usual prefix for a tool's own keywords.
            None if name.starts_with("x-") => continue,
            None => format!("unknown keyword `{name}`{}", suggestion(name).unwrap_or_default()),
        };
        warnings.push(node.file.problem(json.at, message));
    }
    for (name, at) in &node.ignored {
        let message = format!(
            "`{name}` beside `$ref` is ignored in {draft}; put the `$ref` in an `allOf` to apply \
             both"
        );
        warnings.push(node.file.problem(*at, message));
    }
}

#[cfg(feature = "check")]
fn suggestion(name: &str) -> Option<String> {
    let near = |keyword: &&str| {
        name.len() < 32 && strsim::osa_distance(name, keyword) <= name.len().div_ceil(6)
    };
    keywords::names().find(near).map(|keyword| format!("; did you mean `{keyword}`?"))
}

// `strsim` is not worth a crate in every build script.
#[cfg(not(feature = "check"))]
fn suggestion(_: &str) -> Option<String> {
    None
}
