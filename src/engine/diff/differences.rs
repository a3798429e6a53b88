//! Lists what differs between paired snapshots. The changes, their hazards and their SQL are all made
//! from this list.

use std::collections::HashSet;
use std::{iter, ptr, slice};

use super::change::ChangeKind;
use super::cost::Cost;
use super::enum_pair::EnumPair;
use super::pair::{ObjectKey, Pair};
use super::pairing::Pairing;
use super::table_pair::TablePair;
use crate::check::Finding;
use crate::engine::cast::{Cast, CastKind};
use crate::engine::literal::{DefaultValue, Literal};
use crate::engine::model::{Bound, Column, Constraint, Index, IndexColumn, Object, Table};

/// One thing that differs about one object.
///
/// The kind [`ChangeKind::Revalidated`] says that the object itself is the same, but must be created
/// or converted again.
pub(super) struct Difference<'a> {
    pub subject: Subject<'a>,
    pub kind: ChangeKind,
    /// Whether the object is in both snapshots, but has to be dropped and added again. It gets its new
    /// name and description that way.
    pub is_recreated: bool,
    pub hazards: Vec<Finding>,
    pub cost: Option<Cost>,
}

#[derive(Clone, Copy)]
pub(super) enum Subject<'a> {
    Enum(&'a EnumPair<'a>),
    EnumValue(&'a EnumPair<'a>, Pair<&'a Object<'a>>),
    Table(&'a TablePair<'a>),
    Column(&'a TablePair<'a>, Pair<&'a Column<'a>>),
    Bound(&'a TablePair<'a>, Pair<&'a Column<'a>>, Pair<&'a Bound<'a>>),
    Constraint(&'a TablePair<'a>, Pair<&'a Constraint<'a>>),
    Index(&'a TablePair<'a>, Pair<&'a Index<'a>>),
}

impl<'a> Difference<'a> {
    /// Returns whether both are of one table or one enum. Such differences follow each other.
    pub(super) fn has_same_owner(&self, other: &Self) -> bool {
        match (self.subject.owner(), other.subject.owner()) {
            (Subject::Table(own), Subject::Table(other)) => ptr::eq(own, other),
            (Subject::Enum(own), Subject::Enum(other)) => ptr::eq(own, other),
            _ => false,
        }
    }

    /// Returns the target of each old foreign key that it drops, for good or to add it again.
    pub(super) fn dropped_targets<'p>(&self, pairing: &'p Pairing<'a>) -> Vec<&'p TablePair<'a>> {
        let constraints = match self.subject {
            Subject::Table(table) if self.kind == ChangeKind::Dropped => {
                &table.pair.earliest().constraints[..]
            }
            Subject::Constraint(_, Pair::Dropped(old) | Pair::Both(old, _))
                if self.drops_or_creates() =>
            {
                slice::from_ref(old)
            }
            _ => &[],
        };
        constraints.iter().filter_map(|own| pairing.old_table(own.target.as_ref()?.table)).collect()
    }

    /// Returns whether a constraint, an index or a bound is dropped or created, or both.
    pub(super) fn drops_or_creates(&self) -> bool {
        !matches!(self.kind, ChangeKind::Renamed | ChangeKind::Description)
    }
}

impl<'a> Subject<'a> {
    /// Returns the object with an id. For a bound, that is its column.
    pub(super) fn object(self) -> Pair<Object<'a>> {
        match self {
            Self::Enum(own) => own.pair.map(Object::from),
            Self::EnumValue(_, value) => value.map(Object::from),
            Self::Table(table) => table.pair.map(Object::from),
            Self::Column(_, column) | Self::Bound(_, column, _) => column.map(Object::from),
            Self::Constraint(_, constraint) => constraint.map(Object::from),
            Self::Index(_, index) => index.map(Object::from),
        }
    }

    /// Returns the key of its [object](Subject::object).
    pub(super) fn key(self) -> ObjectKey {
        match self {
            Self::Enum(own) => own.key(),
            Self::EnumValue(own, value) => own.value_key(value.latest()),
            Self::Table(table) => table.key(),
            Self::Column(table, column) | Self::Bound(table, column, _) => {
                table.column_key(column.latest())
            }
            Self::Constraint(table, constraint) => table.constraint_key(constraint.latest()),
            Self::Index(table, index) => table.index_key(index.latest()),
        }
    }

    /// Returns the table or the enum that it is, or is a member of.
    pub(super) fn owner(self) -> Self {
        match self {
            Self::Enum(own) | Self::EnumValue(own, _) => Self::Enum(own),
            Self::Table(table)
            | Self::Column(table, _)
            | Self::Bound(table, ..)
            | Self::Constraint(table, _)
            | Self::Index(table, _) => Self::Table(table),
        }
    }

    /// Returns the table that it is a member of.
    pub(super) fn enclosing_table(self) -> Option<&'a TablePair<'a>> {
        match (self, self.owner()) {
            (Self::Table(_), _) => None,
            (_, Self::Table(table)) => Some(table),
            _ => None,
        }
    }
}

/// Returns the differences of the enums and then of the tables, in the order of the new snapshot. What
/// is dropped comes last in its list.
pub(super) fn find<'a>(pairing: &'a Pairing<'a>) -> Vec<Difference<'a>> {
    let mut finder = Finder { pairing, dropped_keys: HashSet::new(), differences: Vec::new() };
    finder.dropped_keys = finder.find_dropped_keys();
    for own in &pairing.enums {
        finder.enum_type(own);
    }
    for table in &pairing.tables {
        finder.object(Subject::Table(table), None);
        for &column in &table.columns {
            finder.column(table, column);
        }
        for &pair in &table.constraints {
            finder.object(
                Subject::Constraint(table, pair),
                finder.constraint_recreation(table, pair),
            );
        }
        for &pair in &table.indexes {
            finder.object(Subject::Index(table, pair), finder.index_recreation(table, pair));
        }
    }
    finder.differences
}

/// The name of a table, and the sorted names of the columns of one of its keys.
pub(super) type KeyColumns<'a> = (&'a str, Vec<&'a str>);

struct Finder<'a> {
    pairing: &'a Pairing<'a>,
    /// These have their old names.
    dropped_keys: HashSet<KeyColumns<'a>>,
    differences: Vec<Difference<'a>>,
}

impl<'a> Finder<'a> {
    fn push(&mut self, subject: Subject<'a>, kind: ChangeKind, is_recreated: bool) {
        self.differences.push(Difference {
            subject,
            kind,
            is_recreated,
            hazards: Vec::new(),
            cost: None,
        });
    }

    /// Adds the differences that all objects with an id can have. `recreation` is why the object must
    /// be recreated, if it must.
    fn object(&mut self, subject: Subject<'a>, recreation: Option<ChangeKind>) {
        let kinds = match subject.object() {
            Pair::Added(_) => [Some(ChangeKind::Added), None],
            Pair::Dropped(_) => [Some(ChangeKind::Dropped), None],
            Pair::Both(old, new) => [
                (old.name() != new.name()).then_some(ChangeKind::Renamed),
                (old.comment() != new.comment()).then_some(ChangeKind::Description),
            ],
        };
        for kind in kinds.into_iter().flatten().chain(recreation) {
            self.push(subject, kind, recreation.is_some());
        }
    }

    fn enum_type(&mut self, own: &'a EnumPair<'a>) {
        let kind =
            if own.is_reordered() { ChangeKind::Definition } else { ChangeKind::Revalidated };
        self.object(Subject::Enum(own), own.rebuild.map(|_| kind));
        for &value in &own.values {
            self.object(Subject::EnumValue(own, value), None);
        }
    }

    fn column(&mut self, table: &'a TablePair<'a>, column: Pair<&'a Column<'a>>) {
        let subject = Subject::Column(table, column);
        self.object(subject, None);
        if let Pair::Both(old, new) = column {
            if self.pairing.has_other_type(column) {
                self.push(subject, ChangeKind::Type, false);
            } else if self.pairing.same_enum(column).is_some_and(|own| own.rebuild.is_some()) {
                self.push(subject, ChangeKind::Revalidated, false);
            }
            if !self.has_same_default(column) {
                self.push(subject, ChangeKind::Default, false);
            }
            if old.is_nullable() != new.is_nullable() {
                self.push(subject, ChangeKind::Nullable, false);
            }
            // This comes last, since an identity needs a column without a default that is not nullable.
            if old.generation() != new.generation() {
                self.push(subject, ChangeKind::Identity, false);
            }
        }
        let Some(new) = column.after() else { return };
        for is_minimum in [true, false] {
            let (old, new) =
                (column.before().and_then(|old| old.bound(is_minimum)), new.bound(is_minimum));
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

    fn has_same_default(&self, column: Pair<&'a Column<'a>>) -> bool {
        match (column.earliest().non_null_default(), column.latest().non_null_default()) {
            (Some(DefaultValue::Literal(old)), Some(DefaultValue::Literal(new))) => {
                self.pairing.is_same_value(column, column.latest().ty(), old, new)
            }
            (old, new) => old == new,
        }
    }

    fn bound(
        &mut self,
        table: &'a TablePair<'a>,
        column: Pair<&'a Column<'a>>,
        bound: Pair<&'a Bound<'a>>,
    ) {
        let subject = Subject::Bound(table, column, bound);
        let (old, new) = match bound {
            Pair::Added(_) => return self.push(subject, ChangeKind::Added, false),
            Pair::Dropped(_) => return self.push(subject, ChangeKind::Dropped, false),
            Pair::Both(old, new) => (old, new),
        };
        // PostgreSQL would keep the casts of the old type in the check. Even for a wider type, it would
        // check each row again under the lock.
        let is_affected = |cast: Cast<'_>| {
            cast.converts_values()
                || (self.pairing.options.is_online && cast.kind == CastKind::Resize)
        };
        let is_converted =
            self.pairing.has_other_type(column) && is_affected(self.pairing.cast(column));
        let [old_limit, limit] = [old, new].map(|own| Literal::Number(own.limit.value.clone()));
        let is_same = old.limit.value == new.limit.value
            || self.pairing.is_same_value(column, column.latest().ty(), &old_limit, &limit);
        let recreation = (!is_same)
            .then_some(ChangeKind::Definition)
            .or(is_converted.then_some(ChangeKind::Revalidated));
        for kind in
            (old.name != new.name).then_some(ChangeKind::Renamed).into_iter().chain(recreation)
        {
            self.push(subject, kind, recreation.is_some());
        }
    }

    /// Returns whether the cast of one of the columns `names` of `table` meets `test`.
    fn any_cast<'n>(
        &self,
        table: &TablePair<'a>,
        names: impl IntoIterator<Item = &'n &'n str>,
        test: fn(&Cast<'a>) -> bool,
    ) -> bool {
        let mut columns = names.into_iter().filter_map(|name| table.column(name));
        columns.any(|column| test(&self.pairing.cast(column)))
    }

    /// Returns why the constraint must be recreated, if it must.
    fn constraint_recreation(
        &self,
        table: &TablePair<'a>,
        pair: Pair<&Constraint<'a>>,
    ) -> Option<ChangeKind> {
        let (old, new) = (pair.before()?, pair.after()?);
        if old.kind != new.kind || table.old_names(&new.columns).as_ref() != Some(&old.columns) {
            return Some(ChangeKind::Definition);
        }
        let Some((old_reference, reference)) = old.target.as_ref().zip(new.target.as_ref()) else {
            let may_merge_values = self.any_cast(table, &new.columns, Cast::may_merge_values);
            return may_merge_values.then_some(ChangeKind::Revalidated);
        };
        let Some(target) = self.pairing.table(reference.table) else {
            return Some(ChangeKind::Definition);
        };
        if (old_reference.actions, old_reference.deferrable)
            != (reference.actions, reference.deferrable)
            || target.pair.before().map(Table::name) != Some(old_reference.table)
            || target.old_names(&reference.columns).as_ref() != Some(&old_reference.columns)
        {
            return Some(ChangeKind::Definition);
        }
        // If several keys have the same columns, only the database knows which of them the foreign
        // key depends on. So it is recreated if any of them is dropped.
        let loses_its_key = !self.dropped_keys.is_empty()
            && self
                .dropped_keys
                .contains(&(old_reference.table, sorted(old_reference.columns.clone())));
        let on_either_side = |test| {
            self.any_cast(table, &new.columns, test)
                || self.any_cast(target, &reference.columns, test)
        };
        // PostgreSQL fails to carry a foreign key with an enum or an array over a resized column.
        let is_fragile = || on_either_side(|cast| cast.to.is_array || cast.to.enum_name.is_some());
        // After a rewrite, PostgreSQL would check the foreign key while both tables are locked.
        let would_block = || {
            self.pairing.options.is_online
                && table
                    .columns
                    .iter()
                    .chain(&target.columns)
                    .any(|&own| self.pairing.rewrites_table(own))
        };
        let is_converted = on_either_side(Cast::converts_values)
            || (on_either_side(|cast| cast.kind == CastKind::Resize)
                && (is_fragile() || would_block()));
        (loses_its_key || is_converted).then_some(ChangeKind::Revalidated)
    }

    /// Returns why the index must be recreated, if it must.
    fn index_recreation(
        &self,
        table: &TablePair<'a>,
        pair: Pair<&Index<'a>>,
    ) -> Option<ChangeKind> {
        let (old, new) = (pair.before()?, pair.after()?);
        let as_before =
            |own: IndexColumn<'a>| Some(IndexColumn { name: table.old_name(own.name)?, ..own });
        let [old_columns, columns] = [(old, table.pair.earliest()), (new, table.pair.latest())]
            .map(|(index, table)| index.columns_without_default_classes(table));
        let is_same = (old.is_unique, old.method) == (new.is_unique, new.method)
            && columns.map(as_before).eq(old_columns.map(Some))
            && old.conditions.len() == new.conditions.len()
            && iter::zip(&old.conditions, &new.conditions)
                .all(|(old, new)| self.pairing.is_same_condition(table, old, new));
        if !is_same {
            return Some(ChangeKind::Definition);
        }
        // PostgreSQL rebuilds the index by itself, but would keep what is written for the old type.
        let with_class = new.columns.iter().filter(|own| own.operator_class.is_some());
        let with_value = new.conditions.iter().filter(|own| own.value.is_some());
        let typed = with_class.map(|own| &own.name).chain(with_value.map(|own| &own.column));
        let unique = new.columns.iter().filter(|_| new.is_unique).map(|own| &own.name);
        let is_affected = self.any_cast(table, typed, Cast::converts_values)
            || self.any_cast(table, unique, Cast::may_merge_values);
        is_affected.then_some(ChangeKind::Revalidated)
    }

    /// Returns the keys and the unique indexes of the remaining tables that are dropped, for good or to
    /// be added again.
    fn find_dropped_keys(&self) -> HashSet<KeyColumns<'a>> {
        let mut dropped = HashSet::new();
        for table in &self.pairing.tables {
            let keys = table.constraints.iter().filter_map(|&pair| {
                let old = pair.before().filter(|old| old.is_key())?;
                let goes =
                    pair.after().is_none() || self.constraint_recreation(table, pair).is_some();
                goes.then(|| old.columns.clone())
            });
            let indexes = table.indexes.iter().filter_map(|&pair| {
                let old = pair.before().filter(|old| old.is_key())?;
                let goes = pair.after().is_none() || self.index_recreation(table, pair).is_some();
                goes.then(|| old.column_names())
            });
            let name = table.pair.earliest().name();
            dropped.extend(keys.chain(indexes).map(|columns| (name, sorted(columns))));
        }
        dropped
    }
}

pub(super) fn sorted(mut names: Vec<&str>) -> Vec<&str> {
    names.sort_unstable();
    names
}
