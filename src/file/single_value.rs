//! Checks a name, a label or a key by itself, as a program does at a prompt.
//!
//! Each value is put into the smallest file that can hold it, so the rules are those of the files.

use serde_json::{Value, json};

use super::compatibility::names;
use super::selection::select_without_file;
use super::validation::{Settings, Validation, parse_value};
use crate::check::Finding;
use crate::{Dialect, Kind, Report, code, engine};

impl Dialect {
    /// Checks the name of a schema in a configuration. What this dialect's reader refuses is an error.
    ///
    /// ```
    /// let report = spec::Dialect::Cli.validate_schema_name("My Shop");
    /// assert_eq!(report.errors().next().unwrap().help(), Some("rename it, such as to `my-shop`"));
    /// assert!(spec::Dialect::Spec.validate_schema_name("My Shop").is_valid());
    /// ```
    pub fn validate_schema_name(self, name: &str) -> Report {
        validate(Kind::Config, &config(name, &json!({})), self)
    }

    /// Checks the name of an environment in the same way.
    pub fn validate_environment_name(self, name: &str) -> Report {
        let connection =
            json!({"host": "a", "port": 1, "db-name": "a", "user": "a", "password": "${A}"});
        validate(Kind::Config, &config("a", &json!({name: connection})), self)
    }

    /// Checks the label of a snapshot in the same way.
    pub fn validate_label(self, label: &str) -> Report {
        let snapshot =
            json!({"label": label, "engine-version": engine::PUBLISHED_VERSION, "tables": []});
        validate(Kind::Working, &json!({"schema": {"name": "a"}, "snapshot": snapshot}), self)
    }
}

/// Checks that `key` has the form of an API key of the bfloo service. The report never shows it.
///
/// ```
/// assert!(!spec::validate_api_key("${BFLOO_KEY}").is_valid());
/// ```
pub fn validate_api_key(key: &str) -> Report {
    if names::is_api_key(key) {
        return Report::of(Vec::new());
    }
    let finding = Finding::unplaced(&code::WRONG_FORMAT, "this is not an API key")
        .help("an API key is `sk_`, a UUID of version 4, `_` and 64 lower-case hex digits");
    Report::without_file(finding)
}

/// Checks the time at which a snapshot was made.
pub(crate) fn validate_created_at(time: &str) -> Report {
    let entry = json!({
        "label": "a", "parent-id": null, "status": "draft", "created-at": time, "file": "current",
        "database-version": engine::PUBLISHED_VERSION, "sync-state": "synced",
        "content-hash": format!("sha256:{}", "0".repeat(64)),
    });
    let manifest = json!({"snapshots": {"00000000-0000-0000-0000-000000000000": entry}});
    validate(Kind::Manifest, &manifest, Dialect::Spec)
}

fn config(name: &str, envs: &Value) -> Value {
    json!({"schemas": {name: {"key": "${A}", "engine": engine::NAME, "envs": envs}}})
}

fn validate(kind: Kind, file: &Value, dialect: Dialect) -> Report {
    let target = match select_without_file(kind, None, None) {
        Ok(target) => target,
        Err(refusal) => return Report::without_file(refusal.into_finding()),
    };
    let settings = Settings { dialect, ..Settings::default() };
    let report = Validation::run(parse_value(file), target, settings).report();
    report.deny(&code::CLI_INCOMPATIBLE).without_locations()
}
