//! Telling a file's kind.

use std::ffi::OsStr;
use std::path::Path;

use crate::document::Node;
use crate::finding::Finding;
use crate::schema::Entry;
use crate::words::Speller;
use crate::{Kind, code};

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

fn from_path(path: &Path) -> Option<Kind> {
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

fn from_content(root: Node<'_>) -> Option<Kind> {
    if root.is_list() {
        let is_table = |item: Node<'_>| {
            item.get("columns").is_some() || item.get("id").and(item.get("name")).is_some()
        };
        return (root.items().next().is_none() || root.items().any(is_table))
            .then_some(Kind::Tables);
    }
    // Too many other files have a `description`.
    let telling = |keys: &[&str]| {
        keys.iter().filter(|&&key| key != "description" && root.get(key).is_some()).count()
    };
    TOP_KEYS
        .iter()
        .rev()
        .filter(|(_, keys)| telling(keys) > 0)
        .max_by_key(|(_, keys)| telling(keys))
        .map(|&(kind, _)| kind)
}

pub(super) fn unknown_kind(root: Node<'_>) -> Finding {
    Finding::new(&code::UNKNOWN_KIND, root, "this is not a bfloo file of any known kind").help(
        "if it is one, say which with `--kind config`, `manifest`, `tables`, `stored` or `working`",
    )
}

/// One finding in place of many, if `root` has nothing of the `expected` kind.
pub(super) fn wrong_kind(expected: Kind, root: Node<'_>) -> Option<Finding> {
    let actual = from_content(root);
    let own_keys = top_keys(expected);
    let speller = Speller::new();
    let is_misspelt =
        |(key, _): (Node<'_>, _)| speller.nearest(key.text(), own_keys.iter().copied()).is_some();
    let is_wrong = match actual {
        Some(actual) if actual == expected => false,
        _ if expected == Kind::Tables => !root.is_list(),
        _ if own_keys.iter().any(|&key| key != "description" && root.get(key).is_some()) => false,
        // Two slips that add up to another kind are too many.
        Some(actual)
            if top_keys(actual).iter().filter(|key| root.get(key).is_some()).count() > 1 =>
        {
            true
        }
        // `schemas` for `schema` is a slip, unless maps follow, as in a real configuration.
        Some(_) => {
            !root.members().any(is_misspelt)
                || root.members().any(|(_, value)| value.members().any(|(_, inner)| inner.is_map()))
        }
        None => {
            !root.is_map()
                || (root.members().any(|(key, _)| !own_keys.contains(&key.text()))
                    && !root.members().any(is_misspelt))
        }
    };
    is_wrong.then(|| instead_of(expected, actual, root))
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
            .help(format!("to check it as that, pass `--kind {actual}`"));
    }
    let shape = top_keys(expected)
        .first()
        .map_or_else(|| "a list of tables".to_owned(), |key| format!("a map with the key `{key}`"));
    finding("is not a bfloo file of any known kind")
        .help("check the path, or name another kind with `--kind`")
        .note(format!("a {expected} file is {shape}"))
}

#[cfg(test)]
mod tests {
    use super::*;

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
