//! The parts of a file, as a tree.

use serde_json::{Value, json};
use spec::Kind;
use spec_document::{Node, Span};

use super::workspace::File;
use super::{mending, symbols};

/// The protocol's kinds of symbol.
const FIELD: u8 = 8;
const OBJECT: u8 = 19;
const KEY: u8 = 20;
const STRUCT: u8 = 23;

pub(super) fn outline(file: &File) -> Value {
    let document = mending::read(&file.text.content, None);
    let Some((kind, root)) = file.kind.zip(document.root()) else { return json!([]) };
    match kind {
        Kind::Config => entries(file, root, &["schemas", "envs"]).into(),
        Kind::Manifest => entries(file, root, &["snapshots"]).into(),
        _ => symbols::tables(root).filter_map(|map| table(file, map)).collect(),
    }
}

fn table(file: &File, table: Node<'_>) -> Option<Value> {
    let mut children = Vec::new();
    for (list, kind) in [("columns", FIELD), ("constraints", KEY)] {
        let parts = symbols::items(table, list);
        children
            .extend(parts.filter_map(|part| symbol(file, symbols::name(part)?, part, kind, &[])));
    }
    symbol(file, symbols::name(table)?, table, STRUCT, &children)
}

/// The entries of the map under the first of `keys`, each with those under the next.
fn entries(file: &File, map: Node<'_>, keys: &[&str]) -> Vec<Value> {
    let Some((key, inner)) = keys.split_first() else { return Vec::new() };
    let members = map.get(key).into_iter().flat_map(Node::members);
    members
        .filter_map(|(name, value)| symbol(file, name, value, OBJECT, &entries(file, value, inner)))
        .collect()
}

/// `None` if the name is blank, or is not written where the symbol is.
fn symbol(
    file: &File,
    name: Node<'_>,
    map: Node<'_>,
    kind: u8,
    children: &[Value],
) -> Option<Value> {
    if name.text().trim().is_empty() || name.document().alias_of(name.id()).is_some() {
        return None;
    }
    let (own, whole) = (name.span(), map.span());
    let range = Span { start: own.start.min(whole.start), end: own.end.max(whole.end) };
    let detail = map.get("type").or(map.get("label")).and_then(Node::as_str);
    Some(json!({
        "name": name.text(),
        "detail": detail.unwrap_or_default(),
        "kind": kind,
        "range": file.text.range(range),
        "selectionRange": file.text.range(own),
        "children": children,
    }))
}
