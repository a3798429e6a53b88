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
mod pairing;
mod planner;
mod renames;
mod reused_ids;
mod side;

use crate::check::Finding;
use crate::engine::model::Table;
use pairing::Pairing;

pub use change::{Change, ChangeKind, Hazard, ObjectKind};
pub use changes::Changes;
pub use pairing::MatchBy;
pub(crate) use planner::{Plan, Planner};
pub(crate) use side::Side;

/// Returns the changes from `old` to `new` without their hazards. The snapshots may break rules.
pub(crate) fn changes(old: &Side<'_>, new: &Side<'_>, by: MatchBy) -> Vec<Change> {
    let pairing = Pairing::new(&old.tables, &new.tables, by);
    Change::list(old, new, &differences::find(&pairing))
}

/// Returns a `changed-id` warning for each name that `parent` has under another id than `tables`.
pub(crate) fn changed_ids(parent: &Side<'_>, tables: &[Table<'_>]) -> Vec<Finding> {
    let pairing = Pairing::new(&parent.tables, tables, MatchBy::Id);
    changed_ids::find(&pairing, parent.path).into_values().collect()
}
