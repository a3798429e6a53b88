//! Compares the ids of a working file with those of its parent.

use spec_document::{Format, Node, read_file};

use super::membership::{Membership, Parent};
use crate::Kind;
use crate::check::Finding;
use crate::engine::diff::{self, Side};
use crate::engine::model::Table;
use crate::file::snapshot::{Snapshot, table_list};
use crate::file::validation::parse;

/// Returns the `changed-id` warnings of `snapshot`, if it is a working file's and has a parent. The
/// parent is only parsed, since it has a report of its own.
pub(crate) fn check(snapshot: &Snapshot<'_>, membership: &Membership) -> Vec<Finding> {
    let Parent::File(path) = membership.parent() else { return Vec::new() };
    let Ok(bytes) = read_file(&path) else { return Vec::new() };
    let document = parse(&bytes, Format::Yaml).document;
    let Some(list) = document.root().and_then(|root| table_list(Kind::Stored, root)) else {
        return Vec::new();
    };
    let parent = Side { tables: readable_tables(list), path: Some(&path), ..Side::default() };
    diff::changed_ids(&parent, &readable_tables(snapshot.table_list))
}

/// Leaves out the tables that cannot be read, so that a mistake in one hides nothing in the others.
fn readable_tables(list: Node<'_>) -> Vec<Table<'_>> {
    list.items().filter_map(|table| Table::read(table).ok()).collect()
}
