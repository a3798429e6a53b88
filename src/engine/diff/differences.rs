//! Lists what differs between paired tables. The changes, their hazards and their SQL are all made
//! from this list.

use std::collections::HashSet;

use super::change::ChangeKind;
use super::pairing::{ObjectKey, Pair, Pairing, TablePair};
use crate::check::Finding;
use crate::engine::cast::Conversion;
use crate::engine::model::{Bound, Column, Constraint, Object, Table};

/// One thing that differs about one table, column, bound or constraint.
pub(super) struct Difference<'a> {
    pub table: &'a TablePair<'a>,
    pub subject: Subject<'a>,
    pub kind: ChangeKind,
    pub hazards: Vec<Finding>,
}

#[derive(Clone, Copy)]
pub(super) enum Subject<'a> {
    Table,
    Column(Pair<&'a Column<'a>>),
    Bound(Pair<&'a Column<'a>>, Pair<&'a Bound<'a>>),
    Constraint {
        pair: Pair<&'a Constraint<'a>>,
        /// Whether the constraint is in both snapshots, but has to be dropped and added again.
        is_recreated: bool,
    },
}

impl<'a> Difference<'a> {
    /// Returns the table, column or constraint. For a bound, that is its column.
    pub(super) fn object(&self) -> Pair<Object<'a>> {
        match self.subject {
            Subject::Table => self.table.pair.map(Object::from),
            Subject::Column(column) | Subject::Bound(column, _) => column.map(Object::from),
            Subject::Constraint { pair, .. } => pair.map(Object::from),
        }
    }

    /// Returns the key of its [object](Difference::object).
    pub(super) fn key(&self) -> ObjectKey {
        match self.subject {
            Subject::Table => self.table.key(),
            Subject::Column(column) | Subject::Bound(column, _) => {
                self.table.column_key(column.latest())
            }
            Subject::Constraint { pair, .. } => self.table.constraint_key(pair.latest()),
        }
    }
}

/// Returns the differences in the order of the new snapshot. What is dropped comes last in its list.
pub(super) fn find<'a>(pairing: &'a Pairing<'a>) -> Vec<Difference<'a>> {
    let mut finder =
        Finder { pairing, dropped_keys: dropped_keys(pairing), differences: Vec::new() };
    for table in &pairing.tables {
        finder.object(table, Subject::Table, table.pair.map(Object::from));
        for &column in &table.columns {
            finder.column(table, column);
        }
        for &constraint in &table.constraints {
            finder.constraint(table, constraint);
        }
    }
    finder.differences
}

/// The old name of a table, and the sorted old names of the columns of one of its keys.
type KeyColumns<'a> = (&'a str, Vec<&'a str>);

struct Finder<'a> {
    pairing: &'a Pairing<'a>,
    dropped_keys: HashSet<KeyColumns<'a>>,
    differences: Vec<Difference<'a>>,
}

impl<'a> Finder<'a> {
    fn push(&mut self, table: &'a TablePair<'a>, subject: Subject<'a>, kind: ChangeKind) {
        self.differences.push(Difference { table, subject, kind, hazards: Vec::new() });
    }

    /// Adds the differences that tables, columns and constraints can all have.
    fn object(&mut self, table: &'a TablePair<'a>, subject: Subject<'a>, pair: Pair<Object<'a>>) {
        match pair {
            Pair::Added(_) => self.push(table, subject, ChangeKind::Added),
            Pair::Dropped(_) => self.push(table, subject, ChangeKind::Dropped),
            Pair::Both(old, new) => {
                if old.name() != new.name() {
                    self.push(table, subject, ChangeKind::Renamed);
                }
                if old.comment() != new.comment() {
                    self.push(table, subject, ChangeKind::Description);
                }
            }
        }
    }

    fn column(&mut self, table: &'a TablePair<'a>, column: Pair<&'a Column<'a>>) {
        let subject = Subject::Column(column);
        self.object(table, subject, column.map(Object::from));
        if let Pair::Both(old, new) = column {
            if old.ty() != new.ty() {
                self.push(table, subject, ChangeKind::Type);
            }
            if old.non_null_default() != new.non_null_default() {
                self.push(table, subject, ChangeKind::Default);
            }
            if old.is_nullable() != new.is_nullable() {
                self.push(table, subject, ChangeKind::Nullable);
            }
        }
        let Some(new) = column.after() else { return };
        for (position, new) in new.bounds.iter().map(Option::as_ref).enumerate() {
            let old = column.before().and_then(|old| old.bounds[position].as_ref());
            // A bound on the length and one on the value are of different kinds.
            let pairs = match old.zip(new) {
                Some((old, new)) if old.key() != new.key() => {
                    [Some(Pair::Dropped(old)), Some(Pair::Added(new))]
                }
                _ => [Pair::of(old, new), None],
            };
            for bound in pairs.into_iter().flatten() {
                self.bound(table, column, bound);
            }
        }
    }

    fn bound(
        &mut self,
        table: &'a TablePair<'a>,
        column: Pair<&'a Column<'a>>,
        bound: Pair<&'a Bound<'a>>,
    ) {
        let subject = Subject::Bound(column, bound);
        match bound {
            Pair::Added(_) => self.push(table, subject, ChangeKind::Added),
            Pair::Dropped(_) => self.push(table, subject, ChangeKind::Dropped),
            Pair::Both(old, new) => {
                if old.name != new.name {
                    self.push(table, subject, ChangeKind::Renamed);
                }
                if old.limit.value != new.limit.value {
                    self.push(table, subject, ChangeKind::Definition);
                }
            }
        }
    }

    fn constraint(&mut self, table: &'a TablePair<'a>, pair: Pair<&'a Constraint<'a>>) {
        let recreation = match pair {
            Pair::Both(old, new) if new.is_key() => key_recreation(table, old, new),
            Pair::Both(old, new) => self.foreign_key_recreation(table, old, new),
            _ => None,
        };
        let subject = Subject::Constraint { pair, is_recreated: recreation.is_some() };
        self.object(table, subject, pair.map(Object::from));
        if let Some(kind) = recreation {
            self.push(table, subject, kind);
        }
    }

    /// Returns why the constraint that is now the foreign key `new` must be recreated, if it must.
    fn foreign_key_recreation(
        &self,
        table: &TablePair<'a>,
        old: &Constraint<'a>,
        new: &Constraint<'a>,
    ) -> Option<ChangeKind> {
        let reference = new.target.as_ref()?;
        let (Some(old_reference), Some(target)) =
            (&old.target, self.pairing.table(reference.table))
        else {
            return Some(ChangeKind::Definition);
        };
        let (own, theirs) = (&new.columns, &reference.columns);
        if old_reference.actions != reference.actions
            || target.pair.before().map(Table::name) != Some(old_reference.table)
            || table.old_names(own).as_ref() != Some(&old.columns)
            || target.old_names(theirs).as_ref() != Some(&old_reference.columns)
        {
            return Some(ChangeKind::Definition);
        }
        // If several keys have the same columns, only the database knows which of them the foreign
        // key depends on. So it is recreated if any of them is dropped.
        let loses_its_key = !self.dropped_keys.is_empty()
            && self
                .dropped_keys
                .contains(&(old_reference.table, sorted(old_reference.columns.clone())));
        let is_converted = conversions(table, own)
            .chain(conversions(target, theirs))
            .any(|conversion| conversion != Conversion::Identity);
        (loses_its_key || is_converted).then_some(ChangeKind::Revalidated)
    }
}

/// Returns why the constraint that is now the key `new` must be recreated, if it must.
fn key_recreation(
    table: &TablePair<'_>,
    old: &Constraint<'_>,
    new: &Constraint<'_>,
) -> Option<ChangeKind> {
    let columns = &new.columns;
    if old.kind != new.kind || table.old_names(columns).as_ref() != Some(&old.columns) {
        return Some(ChangeKind::Definition);
    }
    let may_merge_values = conversions(table, columns).any(Conversion::may_merge_values);
    may_merge_values.then_some(ChangeKind::Revalidated)
}

fn conversions(table: &TablePair<'_>, columns: &[&str]) -> impl Iterator<Item = Conversion> {
    columns.iter().filter_map(|name| table.column(name)).map(Pair::conversion)
}

/// Returns the keys of the remaining tables that are dropped, for good or to be added again.
fn dropped_keys<'a>(pairing: &Pairing<'a>) -> HashSet<KeyColumns<'a>> {
    let mut dropped = HashSet::new();
    for table in &pairing.tables {
        for &pair in &table.constraints {
            let Some(old) = pair.before().filter(|old| old.is_key()) else { continue };
            if pair.after().is_none_or(|new| key_recreation(table, old, new).is_some()) {
                dropped.insert((table.pair.earliest().name(), sorted(old.columns.clone())));
            }
        }
    }
    dropped
}

fn sorted(mut names: Vec<&str>) -> Vec<&str> {
    names.sort_unstable();
    names
}
