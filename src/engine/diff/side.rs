//! [`Side`]: the old or the new snapshot of a comparison.

use std::path::Path;

use spec_document::{Location, Node};

use super::dump::DumpDetails;
use crate::check::Finding;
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
    /// What else is known, if the snapshot was imported from the dump at `path`.
    pub dump: Option<&'a DumpDetails<'a>>,
}

impl Side<'_> {
    /// Relates `finding` to `node` of this snapshot, or to what that was imported from.
    pub(super) fn relate(&self, finding: Finding, node: Node<'_>, label: &str) -> Finding {
        match self.dump {
            Some(dump) => finding.related_at(self.path, (dump.locate)(&node.pointer()), label),
            None => finding.related_in(self.path, node, label),
        }
    }

    /// Returns the place at which a dropped table is reported.
    pub(super) fn location(&self) -> Location {
        self.table_list.map(Location::from).unwrap_or_default()
    }
}
