//! [`Side`]: the old or the new snapshot of a comparison.

use std::path::Path;

use spec_document::{Location, Node};

use crate::check::InvalidNodes;
use crate::engine::tables::Table;

/// The old or the new snapshot of a comparison. The default one has no tables.
#[derive(Default)]
pub(super) struct Side<'a> {
    pub tables: Vec<Table<'a>>,
    pub table_list: Option<Node<'a>>,
    pub path: Option<&'a Path>,
    /// The snapshot's label, if it is on a path through a history.
    pub label: &'a str,
}

impl<'a> Side<'a> {
    pub(super) fn read(table_list: Option<Node<'a>>, path: Option<&'a Path>) -> Self {
        let nodes = table_list.into_iter().flat_map(Node::items);
        Self {
            tables: nodes.map(|node| Table::read(node, InvalidNodes::none())).collect(),
            table_list,
            path,
            label: "",
        }
    }

    /// Returns the place at which a dropped table is reported.
    pub(super) fn location(&self) -> Location {
        self.table_list.map(Location::from).unwrap_or_default()
    }
}
