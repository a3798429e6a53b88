//! What the bfloo CLI asks of a working file, a stored file and their tables.

use super::forms::label;
use super::warning::refuses;
use crate::Kind;
use crate::bfloo::hash::is_javascript_space;
use crate::bfloo::rules::{self, Faults};
use crate::check::Finding;
use spec_document::Node;

const LONGEST_SCHEMA_NAME: usize = 64;
const LONGEST_DESCRIPTION: usize = 256;

pub(super) fn check(kind: Kind, root: Node<'_>, faults: &Faults) -> Vec<Finding> {
    let mut warnings = Vec::new();
    if kind == Kind::Working {
        warnings.extend(root.get("schema").and_then(|schema| schema_name(schema, faults)));
        if let Some(snapshot) = root.get("snapshot") {
            warnings.extend(faults.text(snapshot.get("label")).and_then(label));
            if faults.lacks(snapshot, "engine-version") {
                let warning = refuses(snapshot, "a snapshot without `engine-version`");
                warnings.push(warning.help("add `engine-version: v15.0`"));
            }
        }
    }
    // Only characters beyond ASCII can count twice, and most files have none.
    if root.document().text().is_none_or(|text| !text.is_ascii() || text.contains('\\')) {
        for owner in described(kind, root) {
            warnings.extend(length(owner.get("description"), LONGEST_DESCRIPTION, faults));
        }
    }
    warnings
}

fn schema_name(schema: Node<'_>, faults: &Faults) -> Option<Finding> {
    let name = faults.text(schema.get("name"))?;
    if name.value.chars().all(is_javascript_space) {
        return Some(refuses(name, "a blank schema `name`").help("give the schema a name"));
    }
    length(Some(name.node), LONGEST_SCHEMA_NAME, faults)
}

/// Every map that may have a `description`.
fn described(kind: Kind, root: Node<'_>) -> Vec<Node<'_>> {
    let mut owners = Vec::from_iter(root.get("schema").filter(|_| kind == Kind::Working));
    owners.extend(rules::snapshot(kind, root));
    for table in rules::tables(kind, root).into_iter().flat_map(Node::items) {
        owners.push(table);
        for list in ["columns", "constraints"] {
            owners.extend(table.get(list).into_iter().flat_map(Node::items));
        }
    }
    owners
}

/// JavaScript counts UTF-16 units where the schemas count code points.
fn length(text: Option<Node<'_>>, longest: usize, faults: &Faults) -> Option<Finding> {
    let text = faults.text(text)?;
    let units = text.value.encode_utf16().count();
    if units <= longest {
        return None;
    }
    let warning =
        refuses(text, &format!("this text: it counts {units} characters, not {longest} or fewer"))
            .help(format!("shorten it by {}", units - longest))
            .note("it counts UTF-16 units, so most emoji count twice");
    Some(warning)
}
