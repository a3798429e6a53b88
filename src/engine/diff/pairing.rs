//! [`Pairing`]: each object of two snapshots with its counterpart, and what becomes of each column.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::iter;

use super::diff_options::DiffOptions;
use super::enum_pair::{EnumPair, Rebuild};
use super::pair::{ObjectKey, Pair, pair_up};
use super::table_pair::TablePair;
use crate::engine::cast::{Cast, CastContext, EnumRelation};
use crate::engine::data_type::DataType;
use crate::engine::literal::{DefaultValue, Literal};
use crate::engine::model::{Column, Condition, Database, EnumType, Object, Table};

type ColumnPair<'a> = Pair<&'a Column<'a>>;

pub(super) struct Pairing<'a> {
    pub old: &'a Database<'a>,
    pub new: &'a Database<'a>,
    pub options: &'a DiffOptions,
    pub enums: Vec<EnumPair<'a>>,
    pub tables: Vec<TablePair<'a>>,
    tables_by_new_name: HashMap<&'a str, usize>,
    tables_by_old_name: HashMap<&'a str, usize>,
    enums_by_new_name: HashMap<&'a str, usize>,
    enums_by_old_name: HashMap<&'a str, usize>,
    /// The relation between two different enums, by their positions. Many columns may ask for it.
    relations: RefCell<HashMap<(usize, usize), EnumRelation>>,
}

impl<'a> Pairing<'a> {
    pub(super) fn new(
        old: &'a Database<'a>,
        new: &'a Database<'a>,
        options: &'a DiffOptions,
    ) -> Self {
        Self::with_replaced(old, new, options, &|_| false)
    }

    /// Pairs the objects. One that `is_replaced` is not the old one with the same key.
    pub(super) fn with_replaced(
        old: &'a Database<'a>,
        new: &'a Database<'a>,
        options: &'a DiffOptions,
        is_replaced: &dyn Fn(&ObjectKey) -> bool,
    ) -> Self {
        let by = options.by;
        let enums = pair_up(&old.enums, &new.enums, by, |own| is_replaced(&ObjectKey::Enum(own)));
        let tables =
            pair_up(&old.tables, &new.tables, by, |own| is_replaced(&ObjectKey::Table(own)));
        Self {
            old,
            new,
            options,
            enums_by_old_name: old_positions(&enums, EnumType::name),
            tables_by_old_name: old_positions(&tables, Table::name),
            enums: enums.into_iter().map(|pair| EnumPair::new(pair, by, is_replaced)).collect(),
            tables: tables.into_iter().map(|pair| TablePair::new(pair, by, is_replaced)).collect(),
            tables_by_new_name: new.tables.iter().map(Table::name).zip(0..).collect(),
            enums_by_new_name: new.enums.iter().map(EnumType::name).zip(0..).collect(),
            relations: RefCell::default(),
        }
    }

    /// Rebuilds each enum of which the step would use a value that the same transaction has added.
    /// `uncommitted` has the values that earlier steps have added.
    pub(super) fn rebuilding_for_new_values(mut self, uncommitted: &HashSet<ObjectKey>) -> Self {
        let is_committed =
            |own: &EnumPair<'_>| self.options.is_online && own.can_add_values_first();
        let altered =
            self.enums.iter().filter(|own| own.is_altered_in_place() && !is_committed(own));
        let mut unusable: HashMap<_, _> = altered
            .map(|own| (own.pair.latest().name(), own.unusable_values(uncommitted)))
            .collect();
        unusable.retain(|_, values| !values.is_empty());
        if unusable.is_empty() {
            return self;
        }
        let mut in_use = HashSet::new();
        let mut note = |column: &Column<'a>, is_used: &dyn Fn(&HashSet<&str>) -> bool| {
            in_use.extend(
                column.ty().enum_name.filter(|name| unusable.get(name).is_some_and(is_used)),
            );
        };
        for table in &self.tables {
            for (&column, new) in table.columns.iter().filter_map(|own| Some((own, own.after()?))) {
                // A conversion may meet any value.
                let is_converted = column.before().is_some() && self.same_enum(column).is_none();
                let default = new.default.as_ref().and_then(DefaultValue::literal);
                note(new, &|values| is_converted || mentions(default, values));
            }
            let indexes = table.indexes.iter().filter_map(|index| index.after());
            for Condition { column, value, .. } in indexes.flat_map(|index| &index.conditions) {
                if let Some(column) = table.column(column) {
                    note(column.latest(), &|values| mentions(value.as_ref(), values));
                }
            }
        }
        for name in in_use {
            self.enums[self.enums_by_new_name[name]].rebuild = Some(Rebuild::UsesNewValue);
        }
        self
    }

    /// Returns each object of the new snapshot.
    pub(super) fn new_objects(&self) -> impl Iterator<Item = (ObjectKey, Object<'a>)> {
        let enums = self.enums.iter().zip(&self.new.enums).flat_map(|(pair, own)| {
            let values = own.values.iter().map(|value| (pair.value_key(value), *value));
            iter::once((pair.key(), own.into())).chain(values)
        });
        enums.chain(self.tables.iter().zip(&self.new.tables).flat_map(|(pair, table)| {
            let columns = table.columns.iter().map(|own| (pair.column_key(own), own.into()));
            let constraints =
                table.constraints.iter().map(|own| (pair.constraint_key(own), own.into()));
            let indexes = table.indexes.iter().map(|own| (pair.index_key(own), own.into()));
            iter::once((pair.key(), table.into())).chain(columns).chain(constraints).chain(indexes)
        }))
    }

    /// Returns the table that has `name` in the new snapshot.
    pub(super) fn table(&self, name: &str) -> Option<&TablePair<'a>> {
        Some(&self.tables[*self.tables_by_new_name.get(name)?])
    }

    /// Returns the table that has `name` in the old snapshot.
    pub(super) fn old_table(&self, name: &str) -> Option<&TablePair<'a>> {
        Some(&self.tables[*self.tables_by_old_name.get(name)?])
    }

    /// Returns the positions of the enums that `column` has in the old snapshot and in the new one.
    fn enum_positions(&self, column: ColumnPair<'a>) -> [Option<usize>; 2] {
        [(column.before(), &self.enums_by_old_name), (column.after(), &self.enums_by_new_name)]
            .map(|(own, positions)| positions.get(own?.ty().enum_name?).copied())
    }

    /// Returns the enum that `column` has in the old snapshot.
    pub(super) fn old_enum(&self, column: ColumnPair<'a>) -> Option<&EnumPair<'a>> {
        Some(&self.enums[self.enum_positions(column)[0]?])
    }

    /// Returns the enum that `column` has in the new snapshot.
    pub(super) fn new_enum(&self, column: ColumnPair<'a>) -> Option<&EnumPair<'a>> {
        Some(&self.enums[self.enum_positions(column)[1]?])
    }

    /// Returns the enum that `column` has in both snapshots.
    pub(super) fn same_enum(&self, column: ColumnPair<'a>) -> Option<&EnumPair<'a>> {
        let [old, new] = self.enum_positions(column);
        Some(&self.enums[old.filter(|_| old == new)?])
    }

    fn enum_relation(&self, column: ColumnPair<'a>) -> EnumRelation {
        let names = [column.earliest(), column.latest()].map(|own| own.ty().enum_name);
        match self.enum_positions(column) {
            [Some(old), Some(new)] if old == new && self.enums[new].rebuild.is_none() => {
                EnumRelation::Same
            }
            [Some(old), Some(new)] if old == new => EnumRelation::Superset,
            [Some(old), Some(new)] => {
                *self.relations.borrow_mut().entry((old, new)).or_insert_with(|| {
                    let (old, new) =
                        (self.enums[old].pair.earliest(), self.enums[new].pair.latest());
                    let has_all =
                        old.values.iter().all(|own| new.value_position(own.name()).is_some());
                    if has_all { EnumRelation::Superset } else { EnumRelation::Unrelated }
                })
            }
            // The column is in one snapshot only, or in a bare list, which has only the enum's name.
            _ if names[0].is_some() && names[0] == names[1] => EnumRelation::Same,
            _ => EnumRelation::Unrelated,
        }
    }

    /// Returns the cast from the old type of `column` to its new one.
    pub(super) fn cast(&self, column: ColumnPair<'a>) -> Cast<'a> {
        let context = CastContext {
            zone: &self.options.zone,
            old_enum: self.old_enum(column).map(|own| own.pair.earliest()),
            enums: self.enum_relation(column),
        };
        Cast::between(column.earliest().ty(), column.latest().ty(), context)
    }

    /// Returns whether what becomes of `column` rewrites its table.
    pub(super) fn rewrites_table(&self, column: ColumnPair<'a>) -> bool {
        match column {
            Pair::Added(new) => new.has_volatile_default(),
            Pair::Dropped(_) => false,
            Pair::Both(..) => self.cast(column).rewrites_table(),
        }
    }

    /// Returns whether `column` has another type. An enum stays the same under another name.
    pub(super) fn has_other_type(&self, column: ColumnPair<'a>) -> bool {
        let (old, new) = (column.earliest().ty(), column.latest().ty());
        match self.enum_positions(column) {
            [Some(before), Some(after)] => before != after || old.is_array != new.is_array,
            _ => old != new,
        }
    }

    /// Returns whether `old` and `new` are one value of `column`, when they are read as `ty`. A value of
    /// an enum stays the same under another name.
    pub(super) fn is_same_value(
        &self,
        column: ColumnPair<'a>,
        ty: DataType<'_>,
        old: &Literal<'_>,
        new: &Literal<'_>,
    ) -> bool {
        match (old, new, self.same_enum(column)) {
            (Literal::Text(old), Literal::Text(new), Some(own)) => own.old_name(new) == Some(old),
            (Literal::List(old), Literal::List(new), _) => {
                old.len() == new.len()
                    && iter::zip(old, new)
                        .all(|(old, new)| self.is_same_value(column, ty, old, new))
            }
            _ if column.earliest().ty() == column.latest().ty() => ty.are_one_value(old, new),
            _ => old == new,
        }
    }

    /// Returns whether `new`, a condition of an index of `table`, says what `old` did.
    pub(super) fn is_same_condition(
        &self,
        table: &TablePair<'a>,
        old: &Condition<'_>,
        new: &Condition<'_>,
    ) -> bool {
        let values = old.value.as_ref().zip(new.value.as_ref()).zip(table.column(new.column));
        old.test == new.test
            && table.old_name(new.column) == Some(old.column)
            && values.is_none_or(|((old, new), column)| {
                // A condition compares with its value as it is, where a default is rounded.
                self.is_same_value(column, column.latest().ty().without_modifier(), old, new)
            })
    }
}

/// Returns the position of each of `pairs` by the `name` that it has in the old snapshot.
fn old_positions<'a, T>(pairs: &[Pair<&T>], name: fn(&T) -> &'a str) -> HashMap<&'a str, usize> {
    pairs.iter().zip(0..).filter_map(|(own, at)| Some((name(own.before()?), at))).collect()
}

/// Returns whether `value` is one of `names`, or a list that has one.
fn mentions(value: Option<&Literal<'_>>, names: &HashSet<&str>) -> bool {
    let mut elements = value.into_iter().flat_map(Literal::elements);
    elements.any(|own| matches!(own, Literal::Text(name) if names.contains(name)))
}
