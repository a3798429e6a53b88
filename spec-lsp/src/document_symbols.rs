//! The parts of a file, as a tree.

use lsp_types::{BaseSymbolInformation, DocumentSymbol, Location, SymbolInformation, SymbolKind};
use spec::Kind;
use spec_document::{Node, Span};

use crate::workspace::File;
use crate::{mentions, recovery};

pub(crate) fn outline(file: &File) -> Vec<DocumentSymbol> {
    let document = recovery::read(&file.text.content, file.format(), None);
    let Some((kind, root)) = file.kind.zip(document.root()) else { return Vec::new() };
    match kind {
        Kind::Config => entries(file, root, &["schemas", "envs"]),
        Kind::Manifest => entries(file, root, &["snapshots"]),
        _ => {
            let enums = mentions::enums(root).filter_map(|map| owner(file, map, SymbolKind::Enum));
            let tables =
                mentions::tables(root).filter_map(|map| owner(file, map, SymbolKind::Struct));
            enums.chain(tables).collect()
        }
    }
}

/// Returns the outline as a list, for a client that takes no nested symbols.
pub(crate) fn flat(file: &File) -> Vec<SymbolInformation> {
    let mut symbols = Vec::new();
    let mut pending: Vec<_> =
        outline(file).into_iter().rev().map(|symbol| (symbol, None)).collect();
    while let Some((DocumentSymbol { name, kind, range, children, .. }, container_name)) =
        pending.pop()
    {
        pending
            .extend(children.into_iter().flatten().rev().map(|child| (child, Some(name.clone()))));
        #[expect(deprecated, reason = "the protocol's type has this field")]
        symbols.push(SymbolInformation {
            base_symbol_information: BaseSymbolInformation {
                name,
                kind,
                tags: None,
                container_name,
            },
            deprecated: None,
            location: Location { uri: file.uri.clone(), range },
        });
    }
    symbols
}

/// Returns the symbol of a table or an enum, with its members.
fn owner(file: &File, map: Node<'_>, own_kind: SymbolKind) -> Option<DocumentSymbol> {
    let mut children = Vec::new();
    for (list, kind) in [
        ("columns", SymbolKind::Field),
        ("constraints", SymbolKind::Key),
        ("indexes", SymbolKind::Key),
        ("values", SymbolKind::EnumMember),
    ] {
        let parts = mentions::items(map, list);
        children.extend(
            parts.filter_map(|part| symbol(file, mentions::name(part)?, part, kind, Vec::new())),
        );
    }
    symbol(file, mentions::name(map)?, map, own_kind, children)
}

/// Returns the entries of the map under the first of `keys`, each with those under the next.
fn entries(file: &File, map: Node<'_>, keys: &[&str]) -> Vec<DocumentSymbol> {
    let Some((key, inner)) = keys.split_first() else { return Vec::new() };
    let members = map.get(key).into_iter().flat_map(Node::members);
    members
        .filter_map(|(name, value)| {
            symbol(file, name, value, SymbolKind::Object, entries(file, value, inner))
        })
        .collect()
}

/// Returns a symbol, or `None` if its name is blank or is not written within it.
fn symbol(
    file: &File,
    name: Node<'_>,
    map: Node<'_>,
    kind: SymbolKind,
    children: Vec<DocumentSymbol>,
) -> Option<DocumentSymbol> {
    if name.text().trim().is_empty() || name.document().alias_of(name.id()).is_some() {
        return None;
    }
    let (own, whole) = (name.span(), map.span());
    let range = Span { start: own.start.min(whole.start), end: own.end.max(whole.end) };
    let detail = map.get("type").or(map.get("label")).and_then(Node::as_str);
    #[expect(deprecated, reason = "the protocol's type has this field")]
    Some(DocumentSymbol {
        name: name.text().to_owned(),
        detail: Some(detail.unwrap_or_default().to_owned()),
        kind,
        tags: None,
        deprecated: None,
        range: file.text.range(range),
        selection_range: file.text.range(own),
        children: Some(children),
    })
}
