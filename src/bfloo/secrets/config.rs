//! What else is hidden in a file that may be a configuration.

use spec_document::Span;

use crate::Kind;
use crate::check::{Reading, secrets};

const CONFIG_KEYS: &[&str] = &[
    "schemas",
    "key",
    "engine",
    "dir",
    "env-file",
    "envs",
    "host",
    "hostaddr",
    "port",
    "dbname",
    "db-name",
    "user",
    "password",
    "target-schema",
    "sslmode",
    "ssl-mode",
    "connect_timeout",
    "connect-timeout",
    "require_auth",
];

/// Whether `text`, which was to be checked as `kind`, may be a configuration.
fn may_be_config(text: &str, kind: Option<Kind>) -> bool {
    let has_key = |keys: &[&str]| {
        let mut words = text.split(|c: char| !c.is_alphanumeric() && c != '-');
        words.any(|word| keys.contains(&word))
    };
    match kind {
        Some(Kind::Config) => true,
        Some(_) => has_key(&["envs", "PostgreSQL"]) && !has_key(&["tables", "snapshots"]),
        None => !has_key(&["tables", "columns", "snapshot", "snapshots"]) || has_key(&["envs"]),
    }
}

/// If it does not parse, all values; else those of its unknown keys.
pub(crate) fn in_config(reading: &Reading<'_>, kind: Option<Kind>) -> Vec<Span> {
    let text = reading.document.text().unwrap_or_default();
    if reading.document.root().is_none() && may_be_config(text, kind) {
        secrets::all_but_keys(text, |key| CONFIG_KEYS.contains(&key))
    } else if kind == Some(Kind::Config) {
        secrets::of_unknown_keys(&reading.document, &reading.findings)
    } else {
        Vec::new()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_of_no_known_kind_may_be_a_configuration() {
        assert!(may_be_config("sch]mas:\n  a:\n    key: abc", None));
        assert!(may_be_config("schemas:\n  a:\n    engine: PostgreSQL", Some(Kind::Working)));
        assert!(!may_be_config("schema: {name: Shop\nsnapshot:\n  tables: []", None));
    }
}
