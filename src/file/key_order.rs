//! [`KeyOrder`]: the order in which the bfloo CLI writes keys, and where it leaves empty lines.
//! The keys of later versions follow its habits.

use spec_document::edit::Layout;

use super::connection;
use crate::Kind;

/// The layout of one kind of file.
pub(crate) struct KeyOrder(pub Kind);

const TABLE: &[&str] = &["id", "name", "description", "columns", "constraints", "indexes"];
const COLUMN: &[&str] = &[
    "id",
    "name",
    "type",
    "enum",
    "length",
    "precision",
    "scale",
    "array",
    "identity",
    "description",
    "default",
    "constraints",
];
const CONSTRAINT: &[&str] = &[
    "id",
    "name",
    "type",
    "description",
    "columns",
    "references",
    "on_delete",
    "on_update",
    "deferrable",
];
const INDEX: &[&str] = &["id", "name", "unique", "method", "description", "columns", "where"];
const SCHEMA: &[&str] = &["dir", "key", "engine", "env-file", "envs"];
const ENTRY: &[&str] = &[
    "label",
    "parent-id",
    "status",
    "database-version",
    "created-at",
    "file",
    "content-hash",
    "sync-state",
    "synced-at",
];

/// Returns whether `key` is one of those that a configuration has, at any level.
pub(super) fn is_config_key(key: &str) -> bool {
    key == "schemas" || SCHEMA.contains(&key) || connection::keys().contains(&key)
}

impl Layout for KeyOrder {
    fn key_order(&self, path: &[&str]) -> &[&str] {
        match (self.0, path) {
            (Kind::Config, ["schemas", _]) => SCHEMA,
            (Kind::Config, ["schemas", _, "envs", _]) => connection::keys(),
            (Kind::Manifest, []) => &["schema-id", "snapshots"],
            (Kind::Manifest, ["snapshots", _]) => ENTRY,
            (Kind::Working, []) => &["schema", "snapshot"],
            (Kind::Working, ["schema"]) => &["name", "description"],
            (Kind::Working, ["snapshot"]) | (Kind::Stored, []) => {
                &["label", "engine-version", "description", "enums", "tables"]
            }
            (Kind::Working, ["snapshot", "enums", "-", inside @ ..])
            | (Kind::Stored, ["enums", "-", inside @ ..]) => match inside {
                [] => &["id", "name", "description", "values"],
                _ => &["id", "name"],
            },
            (Kind::Working, ["snapshot", "tables", "-", inside @ ..])
            | (Kind::Stored, ["tables", "-", inside @ ..])
            | (Kind::Tables, ["-", inside @ ..]) => in_table(inside),
            _ => &[],
        }
    }

    fn is_named(&self, path: &[&str]) -> bool {
        matches!(
            (self.0, path),
            (Kind::Config, ["schemas"] | ["schemas", _, "envs"]) | (Kind::Manifest, ["snapshots"])
        )
    }

    fn is_spaced(&self, path: &[&str], key: &str) -> bool {
        match (self.0, path) {
            (Kind::Working, []) => key == "snapshot",
            (Kind::Config, ["schemas"])
            | (Kind::Manifest, ["snapshots"])
            | (
                Kind::Working,
                ["snapshot", "enums" | "tables"]
                | ["snapshot", "tables", "-", "columns" | "constraints" | "indexes"],
            ) => true,
            _ => false,
        }
    }
}

fn in_table(path: &[&str]) -> &'static [&'static str] {
    match path {
        [] => TABLE,
        ["columns", "-"] => COLUMN,
        ["columns", "-", "constraints"] => {
            &["nullable", "min_length", "max_length", "min_value", "max_value"]
        }
        ["columns", "-", "constraints", _] => &["name", "value"],
        ["constraints", "-"] => CONSTRAINT,
        ["constraints", "-", "references"] => &["table", "columns"],
        ["indexes", "-"] => INDEX,
        ["indexes", "-", "columns", "-"] => &["name", "order", "nulls", "operator_class"],
        ["indexes", "-", "where", "-"] => &["column", "test", "value"],
        _ => &[],
    }
}
