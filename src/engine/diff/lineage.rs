//! [`Lineage`]: what the earlier steps of a migration have done to each table, column and constraint.

use std::collections::{HashMap, HashSet};

use super::column_values::ColumnValues;
use super::differences::{Difference, Subject};
use super::pairing::{ObjectKey, Pair, TablePair};
use crate::engine::model::{Column, Object};

/// One table, column or constraint. If it is dropped and its key is used again, that is another
/// instance.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Instance {
    key: ObjectKey,
    /// The step that created it, or `None` if the database had it before the migration.
    created_in: Option<usize>,
}

/// What the steps so far have done. It starts empty, and has entries only for what has changed.
#[derive(Default)]
pub(super) struct Lineage {
    steps: usize,
    /// The latest step that has created an object with each key.
    created_in: HashMap<ObjectKey, usize>,
    values: HashMap<ObjectKey, ColumnValues>,
    /// The columns that have got a sequence.
    new_sequences: HashSet<ObjectKey>,
}

impl Lineage {
    /// Adds the step that has `differences`.
    pub(super) fn advance(&mut self, differences: &[Difference<'_>]) {
        // All of a column's differences must start from its values before the step.
        let mut values = Vec::new();
        for difference in differences {
            if let Subject::Column(pair) | Subject::Bound(pair, _) = difference.subject
                && let Some(new) = pair.after()
            {
                let converted = self.values(difference.table, pair).converted(pair);
                values.push((difference.key(), converted.constrained_by(new)));
                if new.is_serial() && pair.before().is_none_or(|old| old.ty() != new.ty()) {
                    self.new_sequences.insert(difference.key());
                }
            }
        }
        self.values.extend(values);
        let added = differences.iter().filter(|found| found.object().before().is_none());
        self.created_in.extend(added.map(|found| (found.key(), self.steps)));
        self.steps += 1;
    }

    /// Returns whether a step has created the object that now has `key`.
    pub(super) fn has_created(&self, key: &ObjectKey) -> bool {
        self.created_in.contains_key(key)
    }

    /// Returns whether `table` is new in this step or in an earlier one, and so has no rows.
    pub(super) fn is_empty_table(&self, table: &TablePair<'_>) -> bool {
        table.pair.before().is_none() || self.has_created(&table.key())
    }

    pub(super) fn has_new_sequence(&self, column: &ObjectKey) -> bool {
        self.new_sequences.contains(column)
    }

    /// Returns what is certain about the values of `column` at the start of the next step.
    pub(super) fn values(&self, table: &TablePair<'_>, column: Pair<&Column<'_>>) -> ColumnValues {
        if self.is_empty_table(table) {
            return ColumnValues::without_rows(column.earliest());
        }
        let known = column.before().and_then(|old| self.values.get(&table.column_key(old)));
        known.cloned().unwrap_or_else(|| ColumnValues::of(column))
    }

    /// Returns the instance that has `key` after the steps so far.
    pub(super) fn current(&self, key: ObjectKey) -> Instance {
        Instance { created_in: self.created_in.get(&key).copied(), key }
    }

    /// Returns the instance that `object`, a pair of the next step, is.
    pub(super) fn in_next_step(&self, key: ObjectKey, object: Pair<Object<'_>>) -> Instance {
        match object {
            Pair::Added(_) => Instance { key, created_in: Some(self.steps) },
            Pair::Dropped(_) | Pair::Both(..) => self.current(key),
        }
    }

    /// Returns the instance that `difference`, one of the net change, is about.
    pub(super) fn in_net_change(&self, difference: &Difference<'_>) -> Instance {
        match difference.object() {
            Pair::Dropped(_) => Instance { key: difference.key(), created_in: None },
            Pair::Added(_) | Pair::Both(..) => self.current(difference.key()),
        }
    }
}
