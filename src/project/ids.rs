//! Reads the ids of a working file's past snapshots. Those files are only parsed, since each has a
//! report of its own.

use std::path::Path;

use spec_document::{Format, read_file};

use super::membership::{Membership, Parent};
use crate::Kind;
use crate::check::Finding;
use crate::engine::SnapshotNodes;
use crate::engine::diff::{self, Side};
use crate::engine::id_history::IdHistory;
use crate::engine::model::Database;
use crate::file::snapshot::{Snapshot, snapshot_nodes};
use crate::file::validation::parse;

/// Returns the ids that the past snapshots of a working file have used.
pub(crate) fn history(membership: &Membership) -> IdHistory {
    let mut history = IdHistory::default();
    // The manifest is not asked for the files, since a merge may have left it unreadable.
    for path in membership.history_files() {
        with_stored(&path, |stored| history.add_snapshot(stored.nodes));
    }
    match membership.parent() {
        Parent::File(path) => {
            with_stored(&path, |stored| {
                if stored.is_whole {
                    history.set_parent(Some(stored.nodes));
                }
            });
        }
        Parent::Empty => history.set_parent(None),
        Parent::Unknown => {}
    }
    history
}

/// Returns the `changed-id` warnings of a working file's `snapshot`, if it has a parent.
pub(super) fn changed(snapshot: &Snapshot<'_>, membership: &Membership) -> Vec<Finding> {
    let Parent::File(path) = membership.parent() else { return Vec::new() };
    let warnings = with_stored(&path, |stored| {
        let parent = Side {
            database: Database::read_lossy(stored.nodes),
            path: Some(&path),
            ..Side::default()
        };
        diff::changed_ids(&parent, &Database::read_lossy(snapshot.nodes()))
    });
    warnings.unwrap_or_default()
}

/// The lists of a stored file that has only been parsed.
struct StoredLists<'d> {
    nodes: SnapshotNodes<'d>,
    /// Whether all of the file could be parsed.
    is_whole: bool,
}

/// Returns what `read` makes of the stored file at `path`, or `None` if that has no tables to read.
fn with_stored<T>(path: &Path, read: impl FnOnce(StoredLists<'_>) -> T) -> Option<T> {
    let bytes = read_file(path).ok()?;
    let parsed = parse(&bytes, Format::Yaml);
    let nodes = snapshot_nodes(Kind::Stored, parsed.document.root()?)?;
    Some(read(StoredLists { nodes, is_whole: parsed.errors.is_empty() }))
}
