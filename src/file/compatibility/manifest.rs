//! What the bfloo CLI asks of a manifest.

use spec_document::Node;
use spec_document::words::quote;

use super::names::{is_uuid_4, label};
use super::refuses;
use crate::check::fixes::Suggestion;
use crate::check::{Finding, InvalidNodes, Located};
use crate::embedded::registry;
use crate::engine::PUBLISHED_VERSION as VERSION;
use crate::{Kind, engine};

const UUID_4: &str = "a UUID of version 4 has the form `xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx`, \
                      where `y` is 8, 9, a or b";

pub(super) fn check(engine: Option<&str>, root: Node<'_>, invalid: &InvalidNodes) -> Vec<Finding> {
    let mut warnings = Vec::new();
    if invalid.lacks(root, "schema-id") {
        let help = "add `schema-id`, with the UUID that the bfloo service gave the schema";
        warnings.push(refuses(root, "a manifest without `schema-id`").help(help));
    }
    warnings.extend(invalid.text(root.get("schema-id")).and_then(schema_id));
    for (id, entry) in root.get("snapshots").into_iter().flat_map(Node::members) {
        let text = |key| invalid.text(entry.get(key));
        warnings.extend(invalid.text(Some(id)).and_then(snapshot_id));
        warnings.extend(text("label").and_then(label));
        warnings.extend(text("database-version").and_then(|text| version(engine, text)));
        warnings.extend(text("created-at").and_then(time));
        warnings.extend(text("synced-at").and_then(time));
        if invalid.lacks(entry, "synced-at") {
            let help = "add `synced-at: null`, or the time of the last exchange with the service";
            warnings.push(refuses(entry, "an entry without `synced-at`").help(help));
        }
    }
    warnings
}

fn schema_id(id: Located<'_, &str>) -> Option<Finding> {
    if is_uuid_4(id.value) {
        return None;
    }
    let warning = refuses(id, "a `schema-id` that is no UUID of version 4");
    Some(warning.help("write the id that the bfloo service gave the schema").note(UUID_4))
}

/// Checks the form of a snapshot's id. A `parent-id` repeats an id, so it needs no warning of its
/// own.
fn snapshot_id(id: Located<'_, &str>) -> Option<Finding> {
    if id.value.starts_with("local-") || is_uuid_4(id.value) {
        return None;
    }
    let help = "write the id that the bfloo service gave it, or put `local-` before one of your \
                own; change each `parent-id` that names it too";
    Some(refuses(id, "a snapshot id that is no UUID of version 4").help(help).note(UUID_4))
}

fn version(engine: Option<&str>, version: Located<'_, &str>) -> Option<Finding> {
    if version.value == VERSION {
        return None;
    }
    let warning = refuses(version, &format!("the `database-version` {}", quote(version.value)));
    // Under another version's schemas the snapshot would have another hash, or be invalid.
    let find = |version| registry::find(engine.unwrap_or(engine::NAME), version, Kind::Stored);
    if find(version.value) != find(VERSION) {
        return Some(warning.note(format!("it reads only {} `{VERSION}`", engine::NAME)));
    }
    let help = format!("write `{VERSION}`, which stands for every PostgreSQL 15 server");
    Some(warning.help(help).fix(Suggestion::set_text(version.node, VERSION)))
}

fn time(time: Located<'_, &str>) -> Option<Finding> {
    let capitals = time.value.to_ascii_uppercase();
    let zero_offset = capitals.strip_suffix("+00:00").or_else(|| capitals.strip_suffix("-00:00"));
    let rewrite = |what, text: &str| {
        refuses(time, what)
            .help(format!("write `{text}`"))
            .fix(Suggestion::set_text(time.node, text))
    };
    if capitals.get(17..19) == Some("60") {
        Some(refuses(time, "a leap second").help("write second 59"))
    } else if let Some(utc) = zero_offset {
        Some(rewrite("a time with an offset", &format!("{utc}Z")))
    } else if !capitals.ends_with('Z') {
        Some(
            refuses(time, "a time with an offset")
                .help("write the same moment in UTC, ending in `Z`"),
        )
    } else {
        (capitals != time.value).then(|| rewrite("a time with a lower-case `t` or `z`", &capitals))
    }
}
