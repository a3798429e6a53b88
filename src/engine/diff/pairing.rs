//! Pairs each table, column and constraint with its counterpart in the other snapshot.

use std::collections::HashMap;
use std::iter;

use crate::engine::cast::{Cast, Conversion};
use crate::engine::model::{Column, Constraint, Object, Table};

/// What makes a table, a column or a constraint the same in two snapshots.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum MatchBy {
    /// Its `id`. Another name is then a rename.
    #[default]
    Id,
    /// Its `name`. Another name is then a drop and an addition.
    Name,
}

/// The id or the name by which an object is matched.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Identity {
    Id(i64),
    Name(String),
}

impl Identity {
    fn of<'a>(object: impl Into<Object<'a>>, by: MatchBy) -> Self {
        let object = object.into();
        match by {
            MatchBy::Id => Self::Id(object.id.value),
            MatchBy::Name => Self::Name(object.name().to_owned()),
        }
    }
}

/// What tells an object from all others of its snapshot. A table's identity comes first.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum ObjectKey {
    Table(Identity),
    Column(Identity, Identity),
    Constraint(Identity, Identity),
}

/// Something in the old snapshot, in the new one, or in both.
#[derive(Clone, Copy)]
pub(super) enum Pair<T> {
    Added(T),
    Dropped(T),
    /// The old and the new one.
    Both(T, T),
}

impl<T: Copy> Pair<T> {
    pub(super) fn of(old: Option<T>, new: Option<T>) -> Option<Self> {
        match (old, new) {
            (Some(old), Some(new)) => Some(Self::Both(old, new)),
            (Some(old), None) => Some(Self::Dropped(old)),
            (None, new) => new.map(Self::Added),
        }
    }

    pub(super) fn before(self) -> Option<T> {
        match self {
            Self::Added(_) => None,
            Self::Dropped(old) | Self::Both(old, _) => Some(old),
        }
    }

    pub(super) fn after(self) -> Option<T> {
        match self {
            Self::Dropped(_) => None,
            Self::Added(new) | Self::Both(_, new) => Some(new),
        }
    }

    /// Returns the new one, or the old one if it is dropped.
    pub(super) fn latest(self) -> T {
        let (Self::Added(latest) | Self::Dropped(latest) | Self::Both(_, latest)) = self;
        latest
    }

    /// Returns the old one, or the new one if it is added.
    pub(super) fn earliest(self) -> T {
        let (Self::Added(earliest) | Self::Dropped(earliest) | Self::Both(earliest, _)) = self;
        earliest
    }

    pub(super) fn map<U>(self, f: impl Fn(T) -> U) -> Pair<U> {
        match self {
            Self::Added(new) => Pair::Added(f(new)),
            Self::Dropped(old) => Pair::Dropped(f(old)),
            Self::Both(old, new) => Pair::Both(f(old), f(new)),
        }
    }
}

impl Pair<&Column<'_>> {
    /// Returns the cast from the column's old type to its new one.
    pub(super) fn cast(self) -> Cast {
        Cast::between(self.earliest().ty(), self.latest().ty())
    }

    /// Returns what that cast does in general, whatever values the column holds.
    pub(super) fn conversion(self) -> Conversion {
        self.cast().conversion
    }
}

impl<'a> From<&Table<'a>> for Object<'a> {
    fn from(table: &Table<'a>) -> Self {
        table.object
    }
}

impl<'a> From<&Column<'a>> for Object<'a> {
    fn from(column: &Column<'a>) -> Self {
        column.object
    }
}

impl<'a> From<&Constraint<'a>> for Object<'a> {
    fn from(constraint: &Constraint<'a>) -> Self {
        constraint.object
    }
}

/// The tables of two snapshots, paired.
pub(super) struct Pairing<'a> {
    pub old: &'a [Table<'a>],
    pub new: &'a [Table<'a>],
    pub by: MatchBy,
    pub tables: Vec<TablePair<'a>>,
    positions_by_new_name: HashMap<&'a str, usize>,
}

/// A table with its columns and constraints paired. A dropped table has none.
pub(super) struct TablePair<'a> {
    pub pair: Pair<&'a Table<'a>>,
    pub columns: Vec<Pair<&'a Column<'a>>>,
    pub constraints: Vec<Pair<&'a Constraint<'a>>>,
    by: MatchBy,
}

impl<'a> Pairing<'a> {
    pub(super) fn new(old: &'a [Table<'a>], new: &'a [Table<'a>], by: MatchBy) -> Self {
        Self::with_replaced(old, new, by, &|_| false)
    }

    /// Pairs the tables. An object that `is_replaced` is not the old one with the same key.
    pub(super) fn with_replaced(
        old: &'a [Table<'a>],
        new: &'a [Table<'a>],
        by: MatchBy,
        is_replaced: &impl Fn(&ObjectKey) -> bool,
    ) -> Self {
        let pairs = pair_up(old, new, by, |table| is_replaced(&ObjectKey::Table(table)));
        Self {
            old,
            new,
            by,
            tables: pairs.into_iter().map(|pair| TablePair::new(pair, by, is_replaced)).collect(),
            positions_by_new_name: new.iter().map(Table::name).zip(0..).collect(),
        }
    }

    /// Returns each table, column and constraint of the new snapshot.
    pub(super) fn new_objects(&self) -> impl Iterator<Item = (ObjectKey, Object<'a>)> {
        self.tables.iter().zip(self.new).flat_map(|(pair, table)| {
            let columns = table.columns.iter().map(|own| (pair.column_key(own), own.into()));
            let constraints =
                table.constraints.iter().map(|own| (pair.constraint_key(own), own.into()));
            iter::once((pair.key(), table.into())).chain(columns).chain(constraints)
        })
    }

    /// Returns the table that has `name` in the new snapshot.
    pub(super) fn table(&self, name: &str) -> Option<&TablePair<'a>> {
        Some(&self.tables[*self.positions_by_new_name.get(name)?])
    }
}

impl<'a> TablePair<'a> {
    fn new(
        pair: Pair<&'a Table<'a>>,
        by: MatchBy,
        is_replaced: &impl Fn(&ObjectKey) -> bool,
    ) -> Self {
        let Some(new) = pair.after() else {
            return Self { pair, columns: Vec::new(), constraints: Vec::new(), by };
        };
        let (old, table) = (pair.before(), || Identity::of(new, by));
        let columns = pair_up(old.map_or(&[], |old| &old.columns), &new.columns, by, |own| {
            is_replaced(&ObjectKey::Column(table(), own))
        });
        let constraints =
            pair_up(old.map_or(&[], |old| &old.constraints), &new.constraints, by, |own| {
                is_replaced(&ObjectKey::Constraint(table(), own))
            });
        Self { pair, columns, constraints, by }
    }

    fn identity(&self) -> Identity {
        Identity::of(self.pair.latest(), self.by)
    }

    pub(super) fn key(&self) -> ObjectKey {
        ObjectKey::Table(self.identity())
    }

    pub(super) fn column_key(&self, column: &Column<'_>) -> ObjectKey {
        ObjectKey::Column(self.identity(), Identity::of(column, self.by))
    }

    pub(super) fn constraint_key(&self, constraint: &Constraint<'_>) -> ObjectKey {
        ObjectKey::Constraint(self.identity(), Identity::of(constraint, self.by))
    }

    /// Returns the column that has `name` in the new snapshot.
    pub(super) fn column(&self, name: &str) -> Option<Pair<&'a Column<'a>>> {
        Some(self.columns[self.pair.after()?.column_position(name)?])
    }

    /// Returns the old names of the columns that have `names` in the new snapshot, unless one of
    /// those is new.
    pub(super) fn old_names(&self, names: &[&str]) -> Option<Vec<&'a str>> {
        names.iter().map(|name| Some(self.column(name)?.before()?.name())).collect()
    }
}

/// Returns a pair for each of `new`, at the same position, and then one for each dropped item.
fn pair_up<'a, T>(
    old: &'a [T],
    new: &'a [T],
    by: MatchBy,
    is_replaced: impl Fn(Identity) -> bool,
) -> Vec<Pair<&'a T>>
where
    Object<'a>: From<&'a T>,
{
    let identity = |item: &'a T| Identity::of(item, by);
    if old.iter().map(identity).eq(new.iter().map(identity))
        && !new.iter().map(identity).any(&is_replaced)
    {
        return old.iter().zip(new).map(|(old, new)| Pair::Both(old, new)).collect();
    }
    let mut unpaired: HashMap<_, _> = old.iter().map(|item| (identity(item), item)).collect();
    let mut pairs = Vec::with_capacity(new.len());
    pairs.extend(new.iter().filter_map(|item| {
        let old = if is_replaced(identity(item)) { None } else { unpaired.remove(&identity(item)) };
        Pair::of(old, Some(item))
    }));
    pairs.extend(
        old.iter().filter(|&item| unpaired.contains_key(&identity(item))).map(Pair::Dropped),
    );
    pairs
}
