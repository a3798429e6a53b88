//! Compares two snapshots, directly or along the snapshots between them.
//!
//! ```text
//! each step:  from, to ─► pairs ─► differences ─► hazards ─► migration: SQL
//!                                       │            ▲
//!                                       └─► lineage ─┘  for the steps that follow
//!                                              ▼
//! both ends:  old, new ─────────────────────► pairs ─► differences ─► change: plain data
//! ```

mod change;
mod changed_ids;
mod changes;
mod column_values;
mod differences;
mod hazards;
mod lineage;
mod migration;
mod pairs;
mod planner;
mod renames;
mod reused_ids;
mod side;

use std::path::Path;

use spec_document::{Format, Node, read_file};

use crate::Kind;
use crate::check::{Finding, Report};
use crate::file::hash::is_javascript_space;
use crate::file::snapshot::{snapshot_map, table_list};
use crate::file::validation::{Validation, parse};
use crate::project::membership::{Membership, Parent};
use pairs::Comparison;
use planner::{Plan, Planner};
use side::Side;

pub use change::{Change, ChangeKind, Hazard, ObjectKind};
pub use changes::Changes;
pub use pairs::MatchBy;

/// A valid file with a snapshot of PostgreSQL tables.
pub(crate) struct SnapshotFile<'a> {
    pub validation: Validation<'a>,
    pub path: Option<&'a Path>,
    /// The snapshot's label in its manifest, which names the steps of a migration.
    pub label: &'a str,
}

impl SnapshotFile<'_> {
    fn side(&self) -> Side<'_> {
        Side { label: self.label, ..side(&self.validation, self.path) }
    }
}

/// Returns the changes from `old` to `new`, with a migration that passes through each snapshot
/// `between` them. Without an old file, every table is new. `warnings` join the hazards.
///
/// Only two of the snapshots between are parsed at a time. The first error among them is returned.
pub(crate) fn compare<'a>(
    old: Option<&SnapshotFile<'_>>,
    mut between: impl Iterator<Item = Result<SnapshotFile<'a>, Report>>,
    new: &SnapshotFile<'_>,
    by: MatchBy,
    warnings: Vec<Finding>,
) -> Result<Changes, Report> {
    let Some(mut last) = between.next().transpose()? else {
        return Ok(compare_directly(old, new, by, warnings));
    };
    let (start, mut planner) = (old.map(SnapshotFile::side).unwrap_or_default(), Planner::new(by));
    planner.add_step(&start, &last.side());
    for next in between {
        let next = next?;
        planner.add_step(&last.side(), &next.side());
        last = next;
    }
    Ok(to_changes(planner.finish(&start, &last.side(), &new.side()), old, new, warnings))
}

fn compare_directly(
    old: Option<&SnapshotFile<'_>>,
    new: &SnapshotFile<'_>,
    by: MatchBy,
    warnings: Vec<Finding>,
) -> Changes {
    let start = old.map(SnapshotFile::side).unwrap_or_default();
    to_changes(Planner::new(by).direct(&start, &new.side()), old, new, warnings)
}

fn to_changes(
    plan: Plan,
    old: Option<&SnapshotFile<'_>>,
    new: &SnapshotFile<'_>,
    mut findings: Vec<Finding>,
) -> Changes {
    let Plan { mut changes, hazards, statements, notes } = plan;
    changes.splice(..0, old.and_then(|old| description_change(&old.validation, &new.validation)));
    findings.extend(hazards);
    let new = &new.validation;
    let report = Report::new(new.document(), findings).of_kind(new.checked_kind());
    Changes::new(changes, report, statements, notes)
}

/// Compares two values that need not be valid. If one is not, the changes have no hazards and no
/// SQL, and their report is that of the invalid value.
pub(crate) fn compare_values(old: Validation<'_>, new: Validation<'_>, by: MatchBy) -> Changes {
    if old.has_tables() && new.has_tables() {
        let file = |validation| SnapshotFile { validation, path: None, label: "" };
        return compare_directly(Some(&file(old)), &file(new), by, Vec::new());
    }
    let mut changes = Vec::from_iter(description_change(&old, &new));
    let (before, after) = (side(&old, None), side(&new, None));
    let comparison = Comparison::new(&before.tables, &after.tables, by);
    changes.extend(differences::find(&comparison).iter().filter_map(Change::of));
    let unusable = if new.has_tables() { old } else { new };
    Changes::new(changes, unusable.report_without_tables(), String::new(), Vec::new())
}

/// Adds the `changed-id` warnings of `file`, if it is a valid working file whose snapshot has a
/// parent. The parent is only parsed, since it has a report of its own.
pub(crate) fn check_against_parent(file: &mut Validation<'_>, membership: &Membership) {
    let is_valid_working_file = file.checked_kind() == Some(Kind::Working) && file.is_valid();
    let Some(Parent::File(path)) = is_valid_working_file.then(|| membership.parent()) else {
        return;
    };
    let Ok(bytes) = read_file(&path) else { return };
    let parent = parse(&bytes, Format::Yaml).document;
    let old = Side::read(parent.root().and_then(|root| table_list(Kind::Stored, root)), None);
    let new = side(file, None);
    let comparison = Comparison::new(&old.tables, &new.tables, MatchBy::Id);
    let findings = changed_ids::find(&comparison, Some(&path));
    file.add(findings.into_values());
}

fn side<'a>(file: &'a Validation<'_>, path: Option<&'a Path>) -> Side<'a> {
    let list = file.checked_kind().zip(file.root()).and_then(|(kind, root)| table_list(kind, root));
    Side::read(list, path)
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
