//! What the bfloo CLI asks of a working file, a stored file and their tables.

use spec_document::Node;

use super::names::label;
use super::refuses;
use crate::check::{Finding, InvalidNodes};
use crate::embedded::EmbeddedSchema;
use crate::file::hash::is_javascript_space;
use crate::file::selection::VERSION_KEY;
use crate::file::snapshot::{snapshot_map, table_list};
use crate::{Kind, engine};

const MAX_SCHEMA_NAME_LENGTH: usize = 64;
const MAX_DESCRIPTION_LENGTH: usize = 256;

pub(super) fn check(
    schema: &EmbeddedSchema,
    root: Node<'_>,
    invalid: &InvalidNodes,
) -> Vec<Finding> {
    let kind = schema.kind;
    let mut warnings = Vec::from_iter(other_version(schema, root, invalid));
    if kind == Kind::Working {
        warnings.extend(root.get("schema").and_then(|schema| schema_name(schema, invalid)));
        if let Some(snapshot) = root.get("snapshot") {
            warnings.extend(invalid.text(snapshot.get("label")).and_then(label));
            if invalid.lacks(snapshot, VERSION_KEY) {
                let warning = refuses(snapshot, "a snapshot without `engine-version`");
                warnings.push(
                    warning.maybe_help(
                        schema.version.map(|own| format!("add `engine-version: {own}`")),
                    ),
                );
            }
        }
    }
    // Only characters beyond ASCII can count twice, and most files have none.
    if root.document().text().is_none_or(|text| !text.is_ascii() || text.contains('\\')) {
        for owner in described(kind, root) {
            warnings.extend(length(owner.get("description"), MAX_DESCRIPTION_LENGTH, invalid));
        }
    }
    warnings
}

/// Returns the warning for a snapshot of any version but bfloo's published one.
fn other_version(
    schema: &EmbeddedSchema,
    root: Node<'_>,
    invalid: &InvalidNodes,
) -> Option<Finding> {
    let (name, version) = (schema.engine?, schema.version?);
    // A working file without a snapshot is the same in each version.
    let tables = table_list(schema.kind, root)?;
    let stated = snapshot_map(schema.kind, root).and_then(|map| map.get(VERSION_KEY));
    let at = stated.unwrap_or(tables);
    let is_other = (name, version) != (engine::NAME, engine::PUBLISHED_VERSION);
    (is_other && !invalid.at(at)).then(|| {
        refuses(at, &format!("a snapshot of {name} `{version}`"))
            .help("if that CLI does not read this project, move `bfloo.yml` to `.bfloo/config.yml`")
            .note(format!("it reads only {} `{}`", engine::NAME, engine::PUBLISHED_VERSION))
    })
}

fn schema_name(schema: Node<'_>, invalid: &InvalidNodes) -> Option<Finding> {
    let name = invalid.text(schema.get("name"))?;
    if name.value.chars().all(is_javascript_space) {
        return Some(refuses(name, "a blank schema `name`").help("give the schema a name"));
    }
    length(Some(name.node), MAX_SCHEMA_NAME_LENGTH, invalid)
}

/// Returns every map that may have a `description`.
fn described(kind: Kind, root: Node<'_>) -> Vec<Node<'_>> {
    let mut owners = Vec::from_iter(root.get("schema").filter(|_| kind == Kind::Working));
    owners.extend(snapshot_map(kind, root));
    for table in table_list(kind, root).into_iter().flat_map(Node::items) {
        owners.push(table);
        for list in ["columns", "constraints"] {
            owners.extend(table.get(list).into_iter().flat_map(Node::items));
        }
    }
    owners
}

/// Checks the length of a description. JavaScript counts UTF-16 units where the schemas count code
/// points.
fn length(text: Option<Node<'_>>, max_length: usize, invalid: &InvalidNodes) -> Option<Finding> {
    let text = invalid.text(text)?;
    let units = text.value.encode_utf16().count();
    if units <= max_length {
        return None;
    }
    let warning = refuses(
        text,
        &format!("this text: it counts {units} characters, not {max_length} or fewer"),
    )
    .help(format!("shorten it by {}", units - max_length))
    .note("it counts UTF-16 units, so most emoji count twice");
    Some(warning)
}
