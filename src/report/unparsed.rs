//! What may be shown of a file that has secrets and does not parse.
//!
//! Nothing says where its values are, and a damaged key no longer looks like a secret's. So only
//! what is known to be harmless stays: indentation, dashes, and the keys of the schema.

use crate::Kind;
use crate::finding::Span;

pub(super) const CONFIG_KEYS: &[&str] = &[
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
pub(super) fn may_be_config(text: &str, kind: Option<Kind>) -> bool {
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

/// What follows the indentation and a known key on each line.
pub(super) fn all_but_keys(text: &str, is_known: impl Fn(&str) -> bool) -> Vec<Span> {
    let mut spans = Vec::new();
    let mut start = 0;
    for line in text.split('\n') {
        let end = start + line.len();
        spans.push(Span::new(end - after_key(line, &is_known).len()..end));
        start = end + 1;
    }
    spans
}

fn after_key<'t>(line: &'t str, is_known: &impl Fn(&str) -> bool) -> &'t str {
    const MARKERS: [&str; 4] = ["<<<<<<<", "=======", ">>>>>>>", "---"];
    if let Some(rest) = MARKERS.iter().find_map(|marker| line.strip_prefix(marker)) {
        return rest.trim_start();
    }
    let content = line.trim_start();
    let entry = content.strip_prefix("- ").unwrap_or(content);
    match entry.split_once(':') {
        Some((key, value)) if is_known(key.trim_matches('"')) => value.trim_start(),
        _ => entry,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_known_keys_are_left() {
        for (line, hidden) in [
            ("  key: abc: def", "abc: def"),
            ("  \"key\":abc", "abc"),
            ("  k]y: abc", "k]y: abc"),
            ("- abc", "abc"),
            ("<<<<<<< main", "main"),
        ] {
            assert_eq!(after_key(line, &|key| key == "key"), hidden);
        }
    }

    #[test]
    fn a_file_of_no_known_kind_may_be_a_configuration() {
        assert!(may_be_config("sch]mas:\n  a:\n    key: abc", None));
        assert!(may_be_config("schemas:\n  a:\n    engine: PostgreSQL", Some(Kind::Working)));
        assert!(!may_be_config("schema: {name: Shop\nsnapshot:\n  tables: []", None));
    }
}
