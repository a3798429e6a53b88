//! The tables and columns of a snapshot, and the places that name them.

use spec_document::{Document, Node, Span};

use crate::workspace::File;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Symbol<'d> {
    pub table: &'d str,
    /// It is `None` for the table itself.
    pub column: Option<&'d str>,
}

pub(crate) struct Mention<'d> {
    pub symbol: Symbol<'d>,
    pub node: Node<'d>,
    pub is_definition: bool,
}

impl Mention<'_> {
    /// Returns the span where the name is written. For a node that an alias has copied, that is the
    /// alias.
    pub(crate) fn span(&self) -> Span {
        self.node.document().alias_of(self.node.id()).unwrap_or(self.node.span())
    }
}

/// Returns the mentions in `document`, which is a reading of `file`. Only bfloo's files have any.
pub(crate) fn in_file<'d>(file: &File, document: &'d Document<'_>) -> Vec<Mention<'d>> {
    file.kind.and(document.root()).map(mentions).unwrap_or_default()
}

/// Returns the one of `mentions` that the cursor at `offset` is in or just after.
pub(crate) fn at<'a, 'd>(mentions: &'a [Mention<'d>], offset: usize) -> Option<&'a Mention<'d>> {
    mentions.iter().find(|mention| {
        let span = mention.span().range();
        (span.start..=span.end).contains(&offset)
    })
}

/// Returns the tables of a working file, a stored file or a list of tables.
pub(crate) fn tables(root: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    let list = root.get("snapshot").unwrap_or(root).get("tables").unwrap_or(root);
    list.items()
}

pub(crate) fn items<'d>(map: Node<'d>, key: &str) -> impl Iterator<Item = Node<'d>> + use<'d> {
    map.get(key).into_iter().flat_map(Node::items)
}

pub(crate) fn name(map: Node<'_>) -> Option<Node<'_>> {
    map.get("name").filter(|name| name.as_str().is_some())
}

/// Returns every place that names a table or a column, in a fixed order.
fn mentions(root: Node<'_>) -> Vec<Mention<'_>> {
    let mut all = Vec::new();
    for (table, own) in tables(root).filter_map(|table| Some((table, name(table)?))) {
        all.push(Mention {
            symbol: Symbol { table: own.text(), column: None },
            node: own,
            is_definition: true,
        });
        all.extend(
            items(table, "columns").filter_map(name).map(|column| of_column(own, column, true)),
        );
        for constraint in items(table, "constraints") {
            all.extend(items(constraint, "columns").map(|column| of_column(own, column, false)));
            let Some((target, other)) =
                constraint.get("references").and_then(|map| Some((map, map.get("table")?)))
            else {
                continue;
            };
            all.push(Mention {
                symbol: Symbol { table: other.text(), column: None },
                node: other,
                is_definition: false,
            });
            all.extend(items(target, "columns").map(|column| of_column(other, column, false)));
        }
    }
    all
}

fn of_column<'d>(table: Node<'d>, node: Node<'d>, is_definition: bool) -> Mention<'d> {
    Mention {
        symbol: Symbol { table: table.text(), column: Some(node.text()) },
        node,
        is_definition,
    }
}

/// Returns the names that could stand in the place of `node`, if it is a table or a column in a
/// constraint.
pub(crate) fn names_for(node: Node<'_>) -> Vec<&str> {
    let all = node.document().root().map(mentions).unwrap_or_default();
    let Some(wanted) = all.iter().find(|mention| mention.node == node && !mention.is_definition)
    else {
        return Vec::new();
    };
    let definitions =
        all.iter().filter(|mention| mention.is_definition).map(|mention| mention.symbol);
    if wanted.symbol.column.is_none() {
        return definitions
            .filter(|symbol| symbol.column.is_none())
            .map(|symbol| symbol.table)
            .collect();
    }
    let listed: Vec<&str> =
        node.parent().into_iter().flat_map(Node::items).map(Node::text).collect();
    let columns = definitions
        .filter(|symbol| symbol.table == wanted.symbol.table)
        .filter_map(|symbol| symbol.column);
    columns.filter(|column| !listed.contains(column)).collect()
}
