//! Telling a file's kind.

use std::ffi::OsStr;
use std::path::Path;

use crate::check::Finding;
use crate::embedded::Entry;
use crate::{Kind, code};
use spec_document::Node;
use spec_document::Speller;

/// The keys at the top of each kind of map. They stand here as well as in the schemas, so that
/// telling the kind parses no schema.
const TOP_KEYS: [(Kind, &[&str]); 4] = [
    (Kind::Working, &["schema", "snapshot"]),
    (Kind::Config, &["schemas"]),
    (Kind::Manifest, &["snapshots", "schema-id"]),
    (Kind::Stored, &["tables", "description"]),
];

fn top_keys(kind: Kind) -> &'static [&'static str] {
    TOP_KEYS.iter().find(|(own, _)| *own == kind).map_or(&[], |(_, keys)| keys)
}

/// A modeline's `location` as a path that starts with `/`.
fn path_of(location: &str) -> String {
    let path = location.split(['#', '?']).next().unwrap_or_default();
    format!("/{}", path.replace('\\', "/"))
}

/// The one of our schemas whose path a modeline's `location` ends in.
pub(super) fn embedded_schema(location: &str) -> Option<&'static Entry> {
    let path = path_of(location);
    let mut schemas = crate::schemas().iter();
    schemas.find(|schema| path.ends_with(&format!("/{}", schema.path()))).map(|schema| schema.entry)
}

/// The kind that a modeline's `location` names: `<kind>.json`, or `config/<engine>.json`.
pub(super) fn from_location(location: &str) -> Option<Kind> {
    let path = path_of(location);
    let (folder, name) = path.strip_suffix(".json")?.rsplit_once('/')?;
    Kind::from_name(name).or(folder.ends_with("/config").then_some(Kind::Config))
}

/// The kind of a file that no project claims. Its path decides, unless its content is plainly of
/// another kind.
pub(super) fn guess(path: &Path, root: Option<Node<'_>>) -> Option<Kind> {
    let by_content = root.and_then(from_content);
    let Some(by_path) = from_path(path) else { return by_content };
    let is_plainly_other =
        root.is_some_and(|root| root.subtree().len() > 1 && wrong_kind(by_path, root).is_some());
    by_content.filter(|_| is_plainly_other).or(Some(by_path))
}

pub(super) fn from_path(path: &Path) -> Option<Kind> {
    let path = std::path::absolute(path).ok()?;
    path.extension().filter(|&extension| extension == "yml" || extension == "yaml")?;
    let folders: Vec<_> = path
        .ancestors()
        .skip(1)
        .take(3)
        .map(|folder| folder.file_name().and_then(OsStr::to_str).unwrap_or_default())
        .collect();
    Some(match (path.file_stem()?.to_str().unwrap_or_default(), folders.as_slice()) {
        ("config", [".bfloo", ..]) | ("bfloo", _) => Kind::Config,
        ("manifest", [_, ".bfloo", ..]) => Kind::Manifest,
        (_, ["db-schemas" | ".db-schemas", ..]) => Kind::Working,
        (_, [_, ".bfloo", ..] | ["snapshots", _, ".bfloo"]) => Kind::Stored,
        ("manifest", _) => Kind::Manifest,
        _ => return None,
    })
}

pub(super) fn from_content(root: Node<'_>) -> Option<Kind> {
    if root.is_list() {
        let is_table = |item: Node<'_>| {
            item.get("columns").is_some() || item.get("id").and(item.get("name")).is_some()
        };
        return (root.items().next().is_none() || root.items().any(is_table))
            .then_some(Kind::Tables);
    }
    let kinds = TOP_KEYS.iter().rev().map(|&(kind, _)| kind);
    kinds.filter(|&kind| telling_keys(kind, root) > 0).max_by_key(|&kind| telling_keys(kind, root))
}

/// The kind whose keys start lines of `text`, which does not parse.
pub(super) fn from_lines(text: &str) -> Option<Kind> {
    let starts_a_line = |key: &&str| {
        *key != "description" && text.lines().any(|line| line.split(':').next() == Some(key))
    };
    let by_key = TOP_KEYS.iter().find(|(_, keys)| keys.iter().any(starts_a_line));
    by_key.map(|&(kind, _)| kind).or_else(|| text.contains("columns:").then_some(Kind::Tables))
}

pub(super) fn unknown_kind(root: Node<'_>) -> Finding {
    Finding::new(&code::UNKNOWN_KIND, root, "this is not a bfloo file of any known kind")
        .help("if it is one, name its kind: `config`, `manifest`, `tables`, `stored` or `working`")
        .setting("kind", "KIND")
}

/// One finding in place of many, if `root` has nothing of the `expected` kind.
pub(super) fn wrong_kind(expected: Kind, root: Node<'_>) -> Option<Finding> {
    if may_be(expected, root) { None } else { Some(instead_of(expected, from_content(root), root)) }
}

/// Whether `root` may be a file of `kind`, with mistakes or without.
fn may_be(kind: Kind, root: Node<'_>) -> bool {
    if kind == Kind::Tables {
        return root.is_list();
    }
    if telling_keys(kind, root) > 0 {
        return true;
    }
    match from_content(root) {
        Some(other) => has_misspelt_key(kind, root) && !is_plainly(other, root),
        None => has_misspelt_key(kind, root) || has_no_foreign_key(kind, root),
    }
}

/// How many of the keys of `kind` it has. Too many other files have a `description`.
fn telling_keys(kind: Kind, root: Node<'_>) -> usize {
    top_keys(kind).iter().filter(|&&key| key != "description" && root.get(key).is_some()).count()
}

fn has_misspelt_key(kind: Kind, root: Node<'_>) -> bool {
    let speller = Speller::default();
    root.members()
        .any(|(key, _)| speller.nearest(key.text(), top_keys(kind).iter().copied()).is_some())
}

fn has_no_foreign_key(kind: Kind, root: Node<'_>) -> bool {
    root.is_map() && root.members().all(|(key, _)| top_keys(kind).contains(&key.text()))
}

/// Whether more speaks for `kind` than one key, which could be a slip, as `schemas` for `schema`.
fn is_plainly(kind: Kind, root: Node<'_>) -> bool {
    let has_two_keys = top_keys(kind).iter().filter(|key| root.get(key).is_some()).count() > 1;
    let has_named_entries =
        root.members().any(|(_, value)| value.members().any(|(_, inner)| inner.is_map()));
    has_two_keys || has_named_entries
}

fn instead_of(expected: Kind, actual: Option<Kind>, root: Node<'_>) -> Finding {
    let finding = |what: &str| {
        Finding::new(
            &code::WRONG_KIND,
            root,
            format!("expected a {expected} file, but this {what}"),
        )
    };
    if let Some(actual) = actual {
        return finding(&format!("looks like a {actual} file"))
            .help("check it as that kind")
            .setting("kind", actual.as_str());
    }
    let shape = top_keys(expected)
        .first()
        .map_or_else(|| "a list of tables".to_owned(), |key| format!("a map with the key `{key}`"));
    finding("is not a bfloo file of any known kind")
        .help("check the path, or name another kind")
        .setting("kind", "KIND")
        .note(format!("a {expected} file is {shape}"))
}

#[cfg(test)]
mod tests {
    use spec_document::{Document, Options};

    use super::*;

    #[test]
    fn a_slip_does_not_make_another_kind() {
        for (text, kind, expected) in [
            ("schemas: {name: Shop}", Kind::Working, true),
            ("schemas: {shop: {key: x}}", Kind::Working, false),
            ("tabels: []", Kind::Stored, true),
            ("description: x", Kind::Stored, true),
            ("{}", Kind::Config, true),
            ("services: {}", Kind::Config, false),
            ("tables: []", Kind::Tables, false),
        ] {
            let (document, _) = Document::read(text.as_bytes(), Options::default());
            assert_eq!(may_be(kind, document.root().unwrap()), expected, "{text}");
        }
    }

    #[test]
    fn the_lines_of_a_broken_file_tell_its_kind() {
        assert_eq!(from_lines("schema:\n name: ["), Some(Kind::Working));
        assert_eq!(from_lines("- id: 1\n columns:"), Some(Kind::Tables));
        assert_eq!(from_lines("description: x\n  schema: ["), None);
    }

    #[test]
    fn the_top_keys_are_those_of_the_schemas() {
        for schema in crate::schemas().iter().filter(|schema| schema.kind() != Kind::Tables) {
            let mut listed = top_keys(schema.kind()).to_vec();
            let mut declared: Vec<_> =
                schema.as_value()["properties"].as_object().unwrap().keys().collect();
            listed.sort_unstable();
            declared.sort_unstable();
            assert_eq!(declared, listed, "{schema:?}");
        }
    }
}
