//! Compares two snapshots.
//!
//! ```text
//! old, new ─► pairs ─► differences ─► hazards ─┬─► change: plain data
//!                                              └─► migration: SQL
//! ```

mod change;
mod changed_ids;
mod changes;
mod column_values;
mod conversion;
mod differences;
mod hazards;
mod migration;
mod pairs;
mod renames;

use std::path::Path;

use spec_document::{Format, Node, read_file};

use super::hash::is_javascript_space;
use super::invalid_nodes::InvalidNodes;
use super::membership::Membership;
use super::snapshot::{snapshot_map, table_list};
use super::tables::Table;
use super::validation::{Validation, parse};
use crate::Kind;
use crate::check::Report;
use hazards::HazardFinder;
use pairs::Comparison;

pub use change::{Change, ChangeKind, Hazard, ObjectKind};
pub use changes::Changes;
pub use pairs::MatchBy;

/// Compares two validated files. `old_path` names the old one in diagnostics, and without an old
/// file every table is new.
///
/// The changes are listed even if a file is invalid. They then have no hazards and no SQL, and
/// their report is that of the invalid file.
pub(super) fn compare(
    old: Option<Validation<'_>>,
    old_path: Option<&Path>,
    new: Validation<'_>,
    by: MatchBy,
) -> Changes {
    let (old_tables, new_tables) = (old.as_ref().map_or_else(Vec::new, tables), tables(&new));
    let comparison = Comparison::new(&old_tables, &new_tables, by);
    let mut differences = differences::find(&comparison);
    let mut changes: Vec<_> =
        old.as_ref().and_then(|old| description_change(old, &new)).into_iter().collect();

    let is_old_usable = old.as_ref().is_none_or(Validation::has_tables);
    let Some(snapshot) = new.snapshot().filter(|_| new.has_tables() && is_old_usable) else {
        changes.extend(differences.iter().filter_map(Change::of));
        let unusable = old.filter(|_| new.has_tables()).unwrap_or(new);
        return Changes::new(changes, unusable.report_without_tables(), String::new());
    };

    let mut finder = HazardFinder::new(&comparison, snapshot.table_list, old_path);
    for difference in &mut differences {
        difference.hazards = finder.hazards(difference);
    }
    changes.extend(differences.iter().filter_map(Change::of));
    let sql = migration::statements(&comparison, &differences);
    let findings = differences.into_iter().flat_map(|difference| difference.hazards).collect();
    Changes::new(changes, Report::new(new.document(), findings).of_kind(new.checked_kind()), sql)
}

/// Adds the `changed-id` warnings of `file`, if it is a valid working file whose snapshot has a
/// parent. The parent is only parsed, since it has a report of its own.
pub(super) fn check_against_parent(file: &mut Validation<'_>, membership: &Membership) {
    let is_valid_working_file = file.checked_kind() == Some(Kind::Working) && file.is_valid();
    let Some(path) = is_valid_working_file.then(|| membership.parent_path()).flatten() else {
        return;
    };
    let Ok(bytes) = read_file(&path) else { return };
    let parent = parse(&bytes, Format::Yaml).document;
    let old = read_tables(parent.root().and_then(|root| table_list(Kind::Stored, root)));
    let new = tables(file);
    let findings = changed_ids::find(&Comparison::new(&old, &new, MatchBy::Id), Some(&path));
    file.add(findings.into_values());
}

fn tables<'a>(file: &'a Validation<'_>) -> Vec<Table<'a>> {
    read_tables(
        file.checked_kind().zip(file.root()).and_then(|(kind, root)| table_list(kind, root)),
    )
}

fn read_tables(list: Option<Node<'_>>) -> Vec<Table<'_>> {
    let nodes = list.into_iter().flat_map(Node::items);
    nodes.map(|node| Table::read(node, InvalidNodes::none())).collect()
}

/// Compares the descriptions of the snapshots themselves. A bare list of tables cannot have one.
fn description_change(old: &Validation<'_>, new: &Validation<'_>) -> Option<Change> {
    let [before, after] = [old, new].map(|file| {
        let map = snapshot_map(file.checked_kind()?, file.root()?)?;
        let text = map.get("description").and_then(Node::as_str).unwrap_or_default();
        // The content hash trims the description too.
        Some(text.trim_matches(is_javascript_space).to_owned())
    });
    let (before, after) = (before?, after?);
    (before != after).then(|| Change::of_snapshot_description(&before, &after))
}
