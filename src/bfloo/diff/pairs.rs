//! Pairs each table, column and constraint with its counterpart in the other snapshot.

use std::collections::HashMap;

use spec_document::Node;

use crate::bfloo::tables::{Column, Constraint, Integer, Name, Table};

/// What makes a table, a column or a constraint the same in two snapshots.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum MatchBy {
    /// Its `id`. Another name is then a rename.
    #[default]
    Id,
    /// Its `name`. Another name is then a drop and an addition.
    Name,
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

/// What tables, columns and constraints have in common.
#[derive(Clone, Copy)]
pub(super) struct Object<'a> {
    pub node: Node<'a>,
    pub id: Option<Integer<'a>>,
    pub name: Option<Name<'a>>,
}

impl<'a> Object<'a> {
    pub(super) fn name(self) -> &'a str {
        self.name.map_or("", |name| name.value)
    }

    /// Returns the node of the name, at which diagnostics point.
    pub(super) fn name_node(self) -> Node<'a> {
        self.name.map_or(self.node, |name| name.node)
    }

    /// Returns the description. To PostgreSQL, an empty one is none.
    pub(super) fn description(self) -> Option<&'a str> {
        self.node.get("description")?.as_str().filter(|text| !text.is_empty())
    }
}

impl<'a> From<&'a Table<'a>> for Object<'a> {
    fn from(table: &'a Table<'a>) -> Self {
        Self { node: table.node, id: table.id, name: table.name }
    }
}

impl<'a> From<&'a Column<'a>> for Object<'a> {
    fn from(column: &'a Column<'a>) -> Self {
        Self { node: column.node, id: column.id, name: column.name }
    }
}

impl<'a> From<&'a Constraint<'a>> for Object<'a> {
    fn from(constraint: &'a Constraint<'a>) -> Self {
        Self { node: constraint.node, id: constraint.id, name: constraint.name }
    }
}

/// The tables of two snapshots, paired.
pub(super) struct Comparison<'a> {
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
}

impl<'a> Comparison<'a> {
    pub(super) fn new(old: &'a [Table<'a>], new: &'a [Table<'a>], by: MatchBy) -> Self {
        Self {
            old,
            new,
            by,
            tables: pair_up(old, new, by)
                .into_iter()
                .map(|pair| TablePair::new(pair, by))
                .collect(),
            positions_by_new_name: new.iter().map(Table::name).zip(0..).collect(),
        }
    }

    /// Returns the table that has `name` in the new snapshot.
    pub(super) fn table(&self, name: &str) -> Option<&TablePair<'a>> {
        Some(&self.tables[*self.positions_by_new_name.get(name)?])
    }
}

impl<'a> TablePair<'a> {
    fn new(pair: Pair<&'a Table<'a>>, by: MatchBy) -> Self {
        let (columns, constraints) = match pair {
            Pair::Added(new) => {
                (pair_up(&[], &new.columns, by), pair_up(&[], &new.constraints, by))
            }
            Pair::Dropped(_) => Default::default(),
            Pair::Both(old, new) => (
                pair_up(&old.columns, &new.columns, by),
                pair_up(&old.constraints, &new.constraints, by),
            ),
        };
        Self { pair, columns, constraints }
    }

    /// Returns the column that has `name` in the new snapshot.
    pub(super) fn column(&self, name: &str) -> Option<Pair<&'a Column<'a>>> {
        self.pair.after()?.at_column(name, &self.columns).copied()
    }

    /// Returns the old names of the columns that have `names` in the new snapshot, unless one of
    /// those is new.
    pub(super) fn old_names(&self, names: &[&str]) -> Option<Vec<&'a str>> {
        names.iter().map(|name| Some(self.column(name)?.before()?.name())).collect()
    }
}

/// Returns a pair for each of `new`, at the same position, and then one for each dropped item.
fn pair_up<'a, T>(old: &'a [T], new: &'a [T], by: MatchBy) -> Vec<Pair<&'a T>>
where
    Object<'a>: From<&'a T>,
{
    let identity = |item: &'a T| match by {
        MatchBy::Id => (Object::from(item).id.map(|id| id.value), ""),
        MatchBy::Name => (None, Object::from(item).name()),
    };
    if old.iter().map(identity).eq(new.iter().map(identity)) {
        return old.iter().zip(new).map(|(old, new)| Pair::Both(old, new)).collect();
    }
    let mut unpaired: HashMap<_, _> = old.iter().map(|item| (identity(item), item)).collect();
    let mut pairs = Vec::with_capacity(new.len());
    pairs.extend(
        new.iter().filter_map(|item| Pair::of(unpaired.remove(&identity(item)), Some(item))),
    );
    pairs.extend(
        old.iter().filter(|&item| unpaired.contains_key(&identity(item))).map(Pair::Dropped),
    );
    pairs
}
