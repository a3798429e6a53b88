//! [`Side`]: the old or the new snapshot of a comparison.

use std::path::Path;

use spec_document::{Location, Node};

use crate::engine::model::Database;

/// The old or the new snapshot of a comparison. The default one has no tables.
#[derive(Default)]
pub(crate) struct Side<'a> {
    pub database: Database<'a>,
    pub table_list: Option<Node<'a>>,
    /// The description, which is empty if there is none. A bare list of tables cannot have one.
    pub description: Option<&'a str>,
    pub path: Option<&'a Path>,
    /// The snapshot's label, if it is on a path through a history.
    pub label: &'a str,
}

impl Side<'_> {
    /// Returns the place at which a dropped table is reported.
    pub(super) fn location(&self) -> Location {
        self.table_list.map(Location::from).unwrap_or_default()
    }
}
