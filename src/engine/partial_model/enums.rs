//! The enums of the model that the rules read.

use spec_document::Node;

use super::{fields, items, under_known_key};
use crate::check::InvalidNodes;
use crate::engine::SnapshotNodes;
use crate::engine::model::{Integer, Name};
use crate::engine::name_index::{Lookup, NameIndex};

pub(crate) struct PartialEnums<'d> {
    pub all: Vec<PartialEnum<'d>>,
    index: NameIndex<'d>,
}

pub(crate) struct PartialEnum<'d> {
    pub id: Option<Integer<'d>>,
    pub name: Option<Name<'d>>,
    /// The id and the name of each value.
    pub values: Vec<(Option<Integer<'d>>, Option<Name<'d>>)>,
    index: NameIndex<'d>,
}

impl<'d> PartialEnums<'d> {
    pub(crate) fn read(nodes: SnapshotNodes<'d>, invalid: &InvalidNodes) -> Self {
        let list = under_known_key(nodes.enums(), invalid);
        let all = items(list, |node| PartialEnum::read(node, invalid));
        // A bare list of tables may use any enum. In a file, the key may be misspelt or misplaced.
        let is_complete = match (list, nodes.map) {
            (Some(list), _) => !invalid.at(list),
            (None, None) => false,
            (None, Some(map)) => {
                !map.document().root().into_iter().chain([map]).any(|own| invalid.affects_keys(own))
            }
        };
        Self { index: NameIndex::new(all.iter().map(|own| own.name), is_complete), all }
    }

    pub(crate) fn find(&self, name: &str) -> Lookup<&PartialEnum<'d>> {
        self.index.find(name, &self.all)
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &'d str> {
        self.index.names()
    }
}

impl<'d> PartialEnum<'d> {
    fn read(node: Node<'d>, invalid: &InvalidNodes) -> Self {
        let [id, name, list] = fields(node, ["id", "name", "values"]);
        let values = items(list, |value| {
            let [id, name] = fields(value, ["id", "name"]);
            (invalid.read(id, Node::as_i64), invalid.text(name))
        });
        // A key twice in a value may be two values without a dash between them.
        let is_complete = list.is_some_and(|list| !invalid.within(list));
        Self {
            id: invalid.read(id, Node::as_i64),
            name: invalid.text(name),
            index: NameIndex::new(values.iter().map(|&(_, name)| name), is_complete),
            values,
        }
    }

    /// Returns whether it is certain that no value is called `name`.
    pub(crate) fn lacks(&self, name: &str) -> bool {
        matches!(self.index.position(name), Lookup::Missing)
    }

    /// Returns the names of its values, in their order.
    pub(crate) fn value_names(&self) -> impl Iterator<Item = Name<'d>> {
        self.values.iter().filter_map(|&(_, name)| name)
    }
}
