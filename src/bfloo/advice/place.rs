//! Where in the tables a mistake is.

use spec_document::Node;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Owner {
    Table,
    Column,
    Constraint,
}

pub(super) struct Place<'d> {
    pub node: Node<'d>,
    /// The nearest table, column or constraint around the node, and its map.
    pub owner: Owner,
    pub map: Node<'d>,
    /// The keys that lead from that map to the node, with `-` for an item of a list.
    pub path: Vec<&'d str>,
}

impl<'d> Place<'d> {
    pub(super) fn of(node: Node<'d>) -> Option<Self> {
        let mut path = Vec::new();
        let mut inner = node;
        loop {
            let map = inner.parent()?;
            path.insert(0, inner.value().key().map_or("-", Node::text));
            if let Some(owner) = owner(map) {
                return Some(Self { node, owner, map, path });
            }
            inner = map;
        }
    }

    /// The `type` of its column or constraint, as written.
    pub(super) fn ty(&self) -> &'d str {
        self.map.get("type").map_or("", Node::text)
    }
}

fn owner(map: Node<'_>) -> Option<Owner> {
    let list = map.parent().filter(|list| list.is_list() && map.is_map())?;
    match list.key().map(Node::text) {
        Some("tables") => Some(Owner::Table),
        Some("columns") => Some(Owner::Column),
        Some("constraints") => Some(Owner::Constraint),
        _ => list.is_root().then_some(Owner::Table),
    }
}
