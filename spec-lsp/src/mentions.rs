//! The tables, columns, indexes, enums and values of a snapshot, and the places that name them.

use std::collections::HashMap;

use spec_document::{Document, Node, Span};

use crate::workspace::File;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Symbol<'d> {
    pub namespace: Namespace,
    /// The name of the table, the index or the enum.
    pub owner: &'d str,
    /// The name of its column or its value. It is `None` for the owner itself.
    pub member: Option<&'d str>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Namespace {
    Tables,
    Indexes,
    Enums,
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

pub(crate) fn enums(root: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    items(root.get("snapshot").unwrap_or(root), "enums")
}

pub(crate) fn items<'d>(map: Node<'d>, key: &str) -> impl Iterator<Item = Node<'d>> + use<'d> {
    map.get(key).into_iter().flat_map(Node::items)
}

pub(crate) fn name(map: Node<'_>) -> Option<Node<'_>> {
    map.get("name").filter(|name| name.as_str().is_some())
}

/// Returns every place that names a symbol, in a fixed order.
fn mentions(root: Node<'_>) -> Vec<Mention<'_>> {
    let mut collector = Collector(Vec::new());
    for (map, own) in enums(root).filter_map(|map| Some((map, name(map)?))) {
        collector.owner(Namespace::Enums, own, true);
        collector.members(Namespace::Enums, own, items(map, "values").filter_map(name), true);
    }
    for (table, own) in tables(root).filter_map(|table| Some((table, name(table)?))) {
        collector.table(table, own);
    }
    collector.0
}

struct Collector<'d>(Vec<Mention<'d>>);

impl<'d> Collector<'d> {
    fn owner(&mut self, namespace: Namespace, node: Node<'d>, is_definition: bool) {
        let symbol = Symbol { namespace, owner: node.text(), member: None };
        self.0.push(Mention { symbol, node, is_definition });
    }

    fn members(
        &mut self,
        namespace: Namespace,
        owner: Node<'d>,
        nodes: impl IntoIterator<Item = Node<'d>>,
        is_definition: bool,
    ) {
        self.0.extend(nodes.into_iter().map(|node| {
            let symbol = Symbol { namespace, owner: owner.text(), member: Some(node.text()) };
            Mention { symbol, node, is_definition }
        }));
    }

    /// Adds the values of the enum `owner` in `literal`, which is one of them or a list.
    fn values(&mut self, owner: Node<'d>, literal: Option<Node<'d>>) {
        let nodes = literal.into_iter().flat_map(|literal| literal.items().chain([literal]));
        self.members(Namespace::Enums, owner, nodes.filter(|node| node.as_str().is_some()), false);
    }

    fn table(&mut self, table: Node<'d>, own: Node<'d>) {
        use Namespace::{Enums, Indexes, Tables};
        self.owner(Tables, own, true);
        self.members(Tables, own, items(table, "columns").filter_map(name), true);
        let mut enums_by_column = HashMap::new();
        for column in items(table, "columns") {
            let Some(enum_name) = column.get("enum") else { continue };
            self.owner(Enums, enum_name, false);
            self.values(enum_name, column.get("default"));
            enums_by_column.extend(name(column).map(|name| (name.text(), enum_name)));
        }
        for constraint in items(table, "constraints") {
            self.members(Tables, own, items(constraint, "columns"), false);
            if let Some(target) = constraint.get("references")
                && let Some(other) = target.get("table")
            {
                self.owner(Tables, other, false);
                self.members(Tables, other, items(target, "columns"), false);
            }
        }
        for index in items(table, "indexes") {
            if let Some(name) = name(index) {
                self.owner(Indexes, name, true);
            }
            let columns = items(index, "columns").map(|item| item.get("name").unwrap_or(item));
            self.members(Tables, own, columns, false);
            for condition in items(index, "where") {
                let column = condition.get("column");
                self.members(Tables, own, column, false);
                if let Some(&enum_name) = column.and_then(|own| enums_by_column.get(own.text())) {
                    self.values(enum_name, condition.get("value"));
                }
            }
        }
    }
}

/// Returns the names that could stand in the place of `node`, if it refers to a symbol.
pub(crate) fn names_for(node: Node<'_>) -> Vec<&str> {
    let all = node.document().root().map(mentions).unwrap_or_default();
    let Some(wanted) = all.iter().find(|mention| mention.node == node && !mention.is_definition)
    else {
        return Vec::new();
    };
    let definitions = all.iter().filter(|mention| mention.is_definition).map(|own| own.symbol);
    let definitions = definitions.filter(|symbol| symbol.namespace == wanted.symbol.namespace);
    if wanted.symbol.member.is_none() {
        return definitions.filter(|own| own.member.is_none()).map(|own| own.owner).collect();
    }
    let listed: Vec<&str> =
        node.parent().into_iter().flat_map(Node::items).map(Node::text).collect();
    let members =
        definitions.filter(|own| own.owner == wanted.symbol.owner).filter_map(|own| own.member);
    members.filter(|member| !listed.contains(member)).collect()
}
