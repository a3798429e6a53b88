//! The model of tables that the rules read.
//!
//! The rules also run on a file with errors, so each field has its node, and is absent if it has an
//! error. Other code reads the complete [`model`](super::model).

use spec_document::Node;

use super::column_type::ColumnType;
use super::constraint_kind::ConstraintKind;
use super::model::{Integer, Name, ReferentialAction};
use super::name_index::{Lookup, NameIndex};
use crate::check::{InvalidNodes, Located};

/// The outlines of all tables of a snapshot.
pub(crate) struct Outlines<'d> {
    pub all: Vec<Outline<'d>>,
    index: NameIndex<'d>,
}

/// A table whose columns are of the type `C`.
pub(crate) struct PartialTable<'d, C = PartialColumn<'d>> {
    pub invalid: &'d InvalidNodes,
    pub id: Option<Integer<'d>>,
    pub name: Option<Name<'d>>,
    pub columns: Vec<C>,
    pub constraints: Vec<PartialConstraint<'d>>,
    index: NameIndex<'d>,
    /// The sorted columns of each primary key and unique constraint, with its position. The list is
    /// sorted too.
    keys: Vec<(Vec<&'d str>, usize)>,
    /// Whether `keys` is certain to be complete, because no mistake can hide a key.
    pub has_all_keys: bool,
}

/// A table with only what the rules for all tables need. Keeping whole columns would make a large
/// file take about a fifth more memory.
pub(crate) type Outline<'d> = PartialTable<'d, ColumnOutline<'d>>;

pub(crate) struct ColumnOutline<'d> {
    pub name: Option<Name<'d>>,
    pub ty: Option<Located<'d, ColumnType>>,
}

pub(crate) struct PartialColumn<'d> {
    pub id: Option<Integer<'d>>,
    pub name: Option<Name<'d>>,
    pub ty: Option<Located<'d, ColumnType>>,
    /// The `default` as written, even if it has an error.
    pub default: Option<Node<'d>>,
    /// The `nullable` as written, even if it has an error.
    pub nullable: Option<Located<'d, bool>>,
    /// `min_length` or `min_value`, and `max_length` or `max_value`.
    pub bounds: [Option<PartialBound<'d>>; 2],
    /// Whether the column has no error, so that an absent key is really meant to be absent.
    pub is_valid: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct PartialBound<'d> {
    pub key: &'d str,
    pub name: Option<Name<'d>>,
    pub value: Option<Integer<'d>>,
}

pub(crate) struct PartialConstraint<'d> {
    pub node: Node<'d>,
    pub id: Option<Integer<'d>>,
    pub name: Option<Name<'d>>,
    pub kind: Option<Located<'d, ConstraintKind>>,
    pub columns: Option<ColumnList<'d>>,
    pub target: Option<PartialReference<'d>>,
}

/// The fields that only a foreign key has.
pub(crate) struct PartialReference<'d> {
    pub table: Option<Name<'d>>,
    pub columns: Option<ColumnList<'d>>,
    pub actions: [Option<Located<'d, ReferentialAction>>; 2],
}

pub(crate) struct ColumnList<'d> {
    pub node: Node<'d>,
    pub names: Vec<Name<'d>>,
    /// Whether `names` is the whole list.
    pub is_valid: bool,
}

impl<'d> Outlines<'d> {
    pub(crate) fn new(all: Vec<Outline<'d>>) -> Self {
        Self { index: NameIndex::new(all.iter().map(|table| table.name), true), all }
    }

    pub(crate) fn find(&self, name: &str) -> Lookup<&Outline<'d>> {
        self.index.find(name, &self.all)
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &'d str> {
        self.index.names()
    }

    pub(crate) fn has_duplicate_names(&self) -> bool {
        self.index.has_repeats()
    }
}

impl<'d> PartialTable<'d> {
    pub(crate) fn read(node: Node<'d>, invalid: &'d InvalidNodes) -> Self {
        let [id, name, column_list, constraint_list] =
            fields(node, ["id", "name", "columns", "constraints"]);
        let columns = items(column_list, |column| PartialColumn::read(column, invalid));
        let constraints =
            items(constraint_list, |constraint| PartialConstraint::read(constraint, invalid));
        // A key twice in a column may be two columns without a dash between them.
        let is_whole = |list: Option<Node<'_>>| {
            list.is_some_and(|list| !invalid.at(list))
                && !columns.iter().any(|column| column.has_repeated_name(invalid))
        };
        let mut table = Self {
            invalid,
            id: invalid.read(id, Node::as_i64),
            name: invalid.text(name),
            index: NameIndex::new(columns.iter().map(|column| column.name), is_whole(column_list)),
            keys: Vec::new(),
            has_all_keys: !invalid.affects_keys(node)
                && !constraint_list.is_some_and(|list| invalid.at(list)),
            columns,
            constraints,
        };
        for (position, constraint) in table
            .constraints
            .iter()
            .enumerate()
            .filter(|(_, constraint)| !constraint.is_foreign_key())
        {
            let is_known = |name: &Name<'_>| {
                !matches!(table.index.find(name.value, &table.columns), Lookup::Missing)
            };
            match constraint
                .columns
                .as_ref()
                .filter(|list| list.is_valid && list.names.iter().all(is_known))
            {
                Some(list) if constraint.is_key() && !invalid.affects_keys(constraint.node) => {
                    table.keys.push((list.sorted(), position));
                }
                _ => table.has_all_keys = false,
            }
        }
        table.keys.sort_unstable();
        table
    }

    pub(crate) fn into_outline(self) -> Outline<'d> {
        let Self { invalid, id, name, columns, constraints, index, keys, has_all_keys } = self;
        let columns = columns
            .iter()
            .map(|&PartialColumn { name, ty, .. }| ColumnOutline { name, ty })
            .collect();
        Outline { invalid, id, name, columns, constraints, index, keys, has_all_keys }
    }
}

impl<'d, C> PartialTable<'d, C> {
    pub(crate) fn column(&self, name: &str) -> Lookup<&C> {
        self.index.find(name, &self.columns)
    }

    pub(crate) fn has_duplicate_column_names(&self) -> bool {
        self.index.has_repeats()
    }

    pub(crate) fn column_names(&self) -> impl Iterator<Item = &'d str> {
        self.index.names()
    }

    /// Returns the first primary key or unique constraint on exactly `columns`, in any order.
    pub(crate) fn key_on(&self, columns: &ColumnList<'d>) -> Option<&PartialConstraint<'d>> {
        let wanted = columns.sorted();
        let (found, position) =
            self.keys.get(self.keys.partition_point(|(key, _)| *key < wanted))?;
        (*found == wanted).then(|| &self.constraints[*position])
    }

    /// Returns the words by which a message names the table.
    pub(crate) fn subject(&self) -> String {
        self.name.map_or_else(|| "this table".to_owned(), |name| format!("table `{}`", name.value))
    }
}

impl<'d> PartialColumn<'d> {
    fn read(node: Node<'d>, invalid: &InvalidNodes) -> Self {
        let [id, name, ty, default, constraints] =
            fields(node, ["id", "name", "type", "default", "constraints"]);
        let mut column = Self {
            id: invalid.read(id, Node::as_i64),
            name: invalid.text(name),
            ty: invalid.read(ty, |ty| ColumnType::from_name(ty.as_str()?)),
            default,
            nullable: None,
            bounds: [None; 2],
            is_valid: !invalid.within(node),
        };
        for (key, value) in
            constraints.into_iter().flat_map(Node::members).filter(|&(key, _)| !invalid.at(key))
        {
            if key.text() == "nullable" {
                column.nullable = value.as_bool().map(|flag| Located { value: flag, node: value });
            } else if column.ty.is_some() {
                let [name, limit] = fields(value, ["name", "value"]);
                let bound = PartialBound {
                    key: key.text(),
                    name: invalid.text(name),
                    value: invalid.read(limit, Node::as_i64),
                };
                column.bounds[usize::from(!bound.key.starts_with("min"))] = Some(bound);
            }
        }
        column
    }

    fn has_repeated_name(&self, invalid: &InvalidNodes) -> bool {
        !self.is_valid
            && [self.id.map(|id| id.node), self.name.map(|name| name.node)]
                .into_iter()
                .flatten()
                .filter_map(Node::key)
                .any(|key| invalid.at(key))
    }

    pub(crate) fn is_serial(&self) -> bool {
        self.ty.is_some_and(|ty| ty.value.is_serial())
    }

    /// Returns the node of the column's `nullable: false`, if it has one.
    pub(crate) fn not_null(&self) -> Option<Located<'d, bool>> {
        self.nullable.filter(|nullable| !nullable.value)
    }
}

impl<'d> PartialConstraint<'d> {
    fn read(node: Node<'d>, invalid: &InvalidNodes) -> Self {
        let [id, name, kind, columns, references, on_delete, on_update] =
            fields(node, ["id", "name", "type", "columns", "references", "on_delete", "on_update"]);
        let kind = invalid.read(kind, |kind| ConstraintKind::from_name(kind.as_str()?));
        let list = |node: Option<Node<'d>>| {
            node.filter(|_| kind.is_some()).map(|node| ColumnList::read(node, invalid))
        };
        let target = kind.filter(|kind| kind.value == ConstraintKind::ForeignKey).map(|_| {
            let [table, columns] =
                references.map(|map| fields(map, ["table", "columns"])).unwrap_or_default();
            PartialReference {
                table: invalid.text(table),
                columns: list(columns),
                actions: [on_delete, on_update].map(|action| {
                    invalid.read(action, |word| ReferentialAction::from_name(word.as_str()?))
                }),
            }
        });
        Self {
            node,
            id: invalid.read(id, Node::as_i64),
            name: invalid.text(name),
            kind,
            columns: list(columns),
            target,
        }
    }

    /// Returns whether it is a primary key or a unique constraint.
    pub(crate) fn is_key(&self) -> bool {
        self.kind.is_some() && !self.is_foreign_key()
    }

    fn is_foreign_key(&self) -> bool {
        self.target.is_some()
    }
}

impl<'d> ColumnList<'d> {
    fn read(node: Node<'d>, invalid: &InvalidNodes) -> Self {
        // Most lists have one name, and `collect` would reserve room for four.
        let mut names = Vec::with_capacity(node.items().count());
        names.extend(node.items().filter_map(|name| invalid.text(Some(name))));
        Self { node, names, is_valid: !invalid.within(node) }
    }

    fn sorted(&self) -> Vec<&'d str> {
        let mut names: Vec<_> = self.names.iter().map(|name| name.value).collect();
        names.sort_unstable();
        names
    }
}

/// Maps each item with `read`. The vector is sized first, since the results are large to move.
fn items<'d, T>(list: Option<Node<'d>>, read: impl Fn(Node<'d>) -> T) -> Vec<T> {
    let Some(list) = list else { return Vec::new() };
    let mut all = Vec::with_capacity(list.items().count());
    all.extend(list.items().map(read));
    all
}

/// Returns the values of `keys`, found in one pass over `map`.
#[inline(always)]
fn fields<'d, const N: usize>(map: Node<'d>, keys: [&str; N]) -> [Option<Node<'d>>; N] {
    let mut values = [None; N];
    for (key, value) in map.members() {
        let key = key.bytes();
        for (found, wanted) in values.iter_mut().zip(keys) {
            if wanted.as_bytes() == key {
                *found = Some(value);
            }
        }
    }
    values
}
