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

/// The kind that `# yaml-language-server: $schema=…` names, and the schema if it is one of ours.
pub(super) fn from_modeline(text: &str) -> Option<(Kind, Option<&'static Entry>)> {
    let head = text.lines().map(str::trim).take_while(|line| {
        line.is_empty() || line.starts_with(['#', '%']) || line.starts_with("---")
    });
    let mut locations = head.filter_map(|line| {
        line.split_once("yaml-language-server")?
            .1
            .split_once("$schema=")?
            .1
            .split_whitespace()
            .next()
    });
    let location = format!("/{}", locations.next()?.split(['#', '?']).next()?.replace('\\', "/"));
    if let Some(schema) =
        crate::schemas().iter().find(|schema| location.ends_with(&format!("/{}", schema.path())))
    {
        return Some((schema.kind(), Some(schema.entry)));
    }
    let mut names = location.strip_suffix(".json")?.rsplit('/');
    let kind = Kind::from_name(names.next()?)
        .or_else(|| Kind::from_name(names.next()?).filter(|&kind| kind == Kind::Config));
    Some((kind?, None))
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
        ("config", [".bfloo", ..]) => Kind::Config,
        ("manifest", [_, ".bfloo", ..]) => Kind::Manifest,
        (_, [_, ".bfloo", ..] | ["snapshots", _, ".bfloo"]) => Kind::Stored,
        (_, ["db-schemas" | ".db-schemas", ..]) => Kind::Working,
        ("bfloo", _) => Kind::Config,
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
