//! Keywords that have no effect: unknown, of another draft, beside a `$ref`, or malformed
//! annotations.

use spec_document::{Node, Speller};

use crate::error::Problem;
use crate::graph::{Subschema, keywords};

const OPENAPI_KEYWORDS: [&str; 4] = ["example", "externalDocs", "nullable", "xml"];

pub(super) fn check(schema: &Subschema, warnings: &mut Vec<Problem>) {
    let mut warn = |key, message| warnings.push(schema.file.problem(key, message));
    for (key, value) in schema.source().members() {
        let name = key.text();
        if let Some(shape) = unmet_annotation(name, value) {
            warn(key, format!("`{name}` must be {shape}, and is passed over"));
        // `x-` is the usual prefix for a tool's own keywords.
        } else if keywords::known(name).is_none()
            && !name.starts_with("x-")
            && !(schema.is_openapi && OPENAPI_KEYWORDS.contains(&name))
        {
            warn(key, unknown(name));
        }
    }
    for (key, reason) in schema.ignored_keywords() {
        warn(key, reason);
    }
}

/// Returns what the annotation `name` must be, if `value` is not that.
fn unmet_annotation(name: &str, value: Node<'_>) -> Option<&'static str> {
    match name {
        "title" | "description" | "$comment" | "contentEncoding" | "contentMediaType" => {
            value.as_str().is_none().then_some("a string")
        }
        "readOnly" | "writeOnly" | "deprecated" => {
            value.as_bool().is_none().then_some("true or false")
        }
        "examples" => (!value.is_list()).then_some("a list"),
        _ => None,
    }
}

fn unknown(name: &str) -> String {
    // A tool's own keyword is often a standard one with more to it, such as `typeName`.
    let alike = keywords::names().filter(|keyword| keyword.len().abs_diff(name.len()) <= 2);
    match Speller::default().nearest(name, alike) {
        Some(meant) => format!("unknown keyword `{name}`; did you mean `{meant}`?"),
        None => format!("unknown keyword `{name}`"),
    }
}
