//! How the bfloo CLI lays its files out.

use spec_document::edit::Layout;

use crate::Kind;

/// The layout of one kind of file.
pub(super) struct Written(pub Kind);

const TABLE: &[&str] = &["id", "name", "description", "columns", "constraints"];
const COLUMN: &[&str] = &["id", "name", "type", "description", "default", "constraints"];
const CONSTRAINT: &[&str] =
    &["id", "name", "type", "description", "columns", "references", "on_delete", "on_update"];
const CONNECTION: &[&str] = &[
    "env-file",
    "host",
    "hostaddr",
    "port",
    "db-name",
    "dbname",
    "target-schema",
    "user",
    "password",
    "ssl-mode",
    "sslmode",
    "connect-timeout",
    "connect_timeout",
    "require_auth",
];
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

impl Layout for Written {
    fn key_order(&self, path: &[&str]) -> &[&str] {
        match (self.0, path) {
            (Kind::Config, ["schemas", _]) => &["dir", "key", "engine", "env-file", "envs"],
            (Kind::Config, ["schemas", _, "envs", _]) => CONNECTION,
            (Kind::Manifest, []) => &["schema-id", "snapshots"],
            (Kind::Manifest, ["snapshots", _]) => ENTRY,
            (Kind::Working, []) => &["schema", "snapshot"],
            (Kind::Working, ["schema"]) => &["name", "description"],
            (Kind::Working, ["snapshot"]) | (Kind::Stored, []) => {
                &["label", "engine-version", "description", "tables"]
            }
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
                ["snapshot", "tables"] | ["snapshot", "tables", "-", "columns" | "constraints"],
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
        _ => &[],
    }
}
