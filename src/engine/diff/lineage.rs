//! [`Lineage`]: what the earlier steps of a migration have done to each object.

use std::collections::{HashMap, HashSet};

use super::column_values::ColumnValues;
use super::differences::{Difference, Subject};
use super::pair::{ObjectKey, Pair};
use super::pairing::Pairing;
use super::table_pair::TablePair;
use crate::engine::model::Column;

/// One object, such as a table or a column. If it is dropped and its key is used again, that is another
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
    /// The columns that have become serial.
    new_sequences: HashSet<ObjectKey>,
    /// The values that have been added to an enum, which the same transaction cannot use.
    pub uncommitted_values: HashSet<ObjectKey>,
}

impl Lineage {
    /// Adds the step that has `differences`.
    pub(super) fn advance<'a>(&mut self, pairing: &Pairing<'a>, differences: &[Difference<'a>]) {
        // All of a column's differences must start from its values before the step.
        let mut values = Vec::new();
        for subject in differences.iter().map(|difference| difference.subject) {
            if let Subject::Column(table, pair) | Subject::Bound(table, pair, _) = subject
                && let Some(new) = pair.after()
            {
                let converted = self.values(table, pair).converted(&pairing.cast(pair));
                values.push((subject.key(), converted.constrained_by(new)));
                if new.is_serial() && !pair.before().is_some_and(Column::is_serial) {
                    self.new_sequences.insert(subject.key());
                }
            }
        }
        self.values.extend(values);
        for own in &pairing.enums {
            for value in &own.values {
                // An online migration commits each step.
                if !own.is_altered_in_place() || pairing.options.is_online {
                    self.uncommitted_values.remove(&own.value_key(value.latest()));
                } else if let Pair::Added(new) = value {
                    self.uncommitted_values.insert(own.value_key(new));
                }
            }
        }
        let subjects = differences.iter().map(|difference| difference.subject);
        let added = subjects.filter(|subject| subject.object().before().is_none());
        self.created_in.extend(added.map(|subject| (subject.key(), self.steps)));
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

    /// Returns the instance that `subject`, one of the next step, is.
    pub(super) fn in_next_step(&self, subject: Subject<'_>) -> Instance {
        match subject.object() {
            Pair::Added(_) => Instance { key: subject.key(), created_in: Some(self.steps) },
            Pair::Dropped(_) | Pair::Both(..) => self.current(subject.key()),
        }
    }

    /// Returns the instance that `subject`, one of the net change, is.
    pub(super) fn in_net_change(&self, subject: Subject<'_>) -> Instance {
        match subject.object() {
            Pair::Dropped(_) => Instance { key: subject.key(), created_in: None },
            Pair::Added(_) | Pair::Both(..) => self.current(subject.key()),
        }
    }
}
