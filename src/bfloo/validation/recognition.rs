//! Telling bfloo's files from all others, for a program that is shown every file.

use std::path::Path;

use spec_document::decode;

use super::input::Input;
use super::{detect, named};
use crate::Kind;
use crate::bfloo::layout::Member;
use crate::check::modeline;

/// For each kind, a key that starts a line and others that stand anywhere. One alone is not enough:
/// other tools have files with `schema` or `snapshots`.
const SIGNS: [(Kind, &str, &[&str]); 5] = [
    (Kind::Working, "snapshot:", &["schema:", "label:"]),
    (Kind::Config, "schemas:", &["engine:", "key:"]),
    (Kind::Manifest, "snapshots:", &["content-hash:"]),
    (Kind::Stored, "tables:", &["id:", "columns:"]),
    (Kind::Tables, "- ", &["id:", "name:", "columns:", "type:"]),
];

impl Input {
    /// The file's kind, if it is plainly bfloo's: by its project, its modeline, its path or several of
    /// its keys. It need not parse. [`Input::validate`] takes far less for a sign.
    pub fn kind(&self) -> Option<Kind> {
        if let Some(member) = Member::find(self.path()) {
            return Some(member.kind);
        }
        let text = decode(&self.bytes).0;
        let by_modeline = modeline::schema_location(&text).and_then(detect::embedded_schema);
        by_modeline.map(|schema| schema.kind).or_else(|| by_signs(self.path(), &text))
    }

    /// The path or URL of the JSON Schema that the file names, by a modeline or by `$schema`.
    pub fn named_schema(&self) -> Option<String> {
        named::schema_location(self.path(), &self.bytes)
    }
}

fn by_signs(path: &Path, text: &str) -> Option<Kind> {
    let has_key = |key: &str| {
        text.match_indices(key)
            .any(|(at, _)| !text[..at].ends_with(|c: char| c.is_alphanumeric() || "_-".contains(c)))
    };
    let has_signs = |(_, first, others): &&(Kind, &str, &[&str])| {
        text.lines().any(|line| line.starts_with(first)) && others.iter().all(|key| has_key(key))
    };
    let by_content = SIGNS.iter().find(has_signs).map(|&(kind, ..)| kind);
    let by_path = match detect::from_path(path) {
        // Other tools have a `manifest.yml` too.
        Some(Kind::Manifest) if !path.iter().any(|part| part == ".bfloo") => None,
        Some(Kind::Working) if !has_key("schema:") && !text.trim().is_empty() => None,
        other => other,
    };
    by_content.or(by_path)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_key_or_a_common_name_is_not_enough() {
        for (path, text, expected) in [
            ("/codegen.yml", "schema: api.graphql", None),
            ("/dbt.yml", "snapshots:\n  - name: a\n    columns: []", None),
            ("/manifest.yml", "applications: []", None),
            ("/db-schemas/compose.yml", "services: {}", None),
            ("/sources.yml", "tables:\n  - user_id: 1\n    columns: []", None),
            ("/a.yml", "tables:\n  - id: 1\n    columns: [", Some(Kind::Stored)),
            ("/db-schemas/new.yml", "", Some(Kind::Working)),
            ("/bfloo.yml", "sch", Some(Kind::Config)),
        ] {
            assert_eq!(by_signs(Path::new(path), text), expected, "{path}");
        }
    }
}
