//! The tables as the rules see them. A value with an error is absent here.

use super::index::{Found, Index};
use super::types::{ColumnType, ConstraintKind};
use crate::bfloo::rules::{Faults, Located};
use spec_document::Node;

pub(super) type Name<'d> = Located<'d, &'d str>;
pub(super) type Integer<'d> = Located<'d, i64>;

pub(super) struct Table<'d> {
    pub node: Node<'d>,
    pub faults: &'d Faults,
    pub id: Option<Integer<'d>>,
    pub name: Option<Name<'d>>,
    pub columns: Vec<Column<'d>>,
    pub constraints: Vec<Constraint<'d>>,
    index: Index<'d>,
    /// The sorted columns of each primary key and unique constraint, with its position; sorted.
    keys: Vec<(Vec<&'d str>, usize)>,
    /// Whether no key can be hidden by a mistake.
    pub has_all_keys: bool,
}

pub(super) struct Column<'d> {
    pub id: Option<Integer<'d>>,
    pub name: Option<Name<'d>>,
    pub ty: Option<Located<'d, ColumnType>>,
    /// As written, with or without an error.
    pub default: Option<Node<'d>>,
    /// As written, with or without an error.
    pub nullable: Option<Located<'d, bool>>,
    /// `min_length` or `min_value`, and `max_length` or `max_value`.
    pub bounds: [Option<Bound<'d>>; 2],
    /// Whether it has no error, so that what it does not say is meant to be absent.
    pub is_sound: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Bound<'d> {
    pub key: &'d str,
    pub name: Option<Name<'d>>,
    pub value: Option<Integer<'d>>,
}

pub(super) struct Constraint<'d> {
    pub node: Node<'d>,
    pub id: Option<Integer<'d>>,
    pub name: Option<Name<'d>>,
    pub kind: Option<Located<'d, ConstraintKind>>,
    pub columns: Option<ColumnList<'d>>,
    pub target: Option<Target<'d>>,
}

/// What only a foreign key has.
pub(super) struct Target<'d> {
    pub table: Option<Name<'d>>,
    pub columns: Option<ColumnList<'d>>,
    pub actions: [Option<Name<'d>>; 2],
}

pub(super) struct ColumnList<'d> {
    pub node: Node<'d>,
    pub names: Vec<Name<'d>>,
    /// Whether `names` is the whole list.
    pub is_sound: bool,
}

impl<'d> Table<'d> {
    pub(super) fn read(node: Node<'d>, faults: &'d Faults) -> Self {
        let [id, name, column_list, constraint_list] =
            fields(node, ["id", "name", "columns", "constraints"]);
        let columns = items(column_list, |column| Column::read(column, faults));
        let constraints = items(constraint_list, |constraint| Constraint::read(constraint, faults));
        // A key twice in a column may be two columns without a dash between them.
        let is_whole = |list: Option<Node<'_>>| {
            list.is_some_and(|list| !faults.at(list))
                && !columns.iter().any(|column| column.has_repeated_name(faults))
        };
        let mut table = Self {
            node,
            faults,
            id: faults.read(id, Node::as_whole),
            name: faults.text(name),
            index: Index::new(columns.iter().map(|column| column.name), is_whole(column_list)),
            keys: Vec::new(),
            has_all_keys: !faults.among_keys(node)
                && !constraint_list.is_some_and(|list| faults.at(list)),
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
                !matches!(table.index.find(name.value, &table.columns), Found::Missing)
            };
            match constraint
                .columns
                .as_ref()
                .filter(|list| list.is_sound && list.names.iter().all(is_known))
            {
                Some(list) if constraint.is_key() && !faults.among_keys(constraint.node) => {
                    table.keys.push((list.sorted(), position));
                }
                _ => table.has_all_keys = false,
            }
        }
        table.keys.sort_unstable();
        table
    }

    pub(super) fn column(&self, name: &str) -> Found<&Column<'d>> {
        self.index.find(name, &self.columns)
    }

    pub(super) fn repeats_a_column_name(&self) -> bool {
        self.index.has_repeats()
    }

    pub(super) fn column_names(&self) -> impl Iterator<Item = &'d str> {
        self.index.names()
    }

    /// The first primary key or unique constraint on exactly `columns`, in any order.
    pub(super) fn key_on(&self, columns: &ColumnList<'d>) -> Option<&Constraint<'d>> {
        let wanted = columns.sorted();
        let (found, position) =
            self.keys.get(self.keys.partition_point(|(key, _)| *key < wanted))?;
        (*found == wanted).then(|| &self.constraints[*position])
    }

    /// The columns of each primary key and unique constraint that has no error.
    pub(super) fn sound_keys(&self) -> impl Iterator<Item = &ColumnList<'d>> {
        self.keys.iter().filter_map(|&(_, position)| self.constraints[position].columns.as_ref())
    }

    /// The table in a message.
    pub(super) fn title(&self) -> String {
        self.name.map_or_else(|| "this table".to_owned(), |name| format!("table `{}`", name.value))
    }
}

impl<'d> Column<'d> {
    fn read(node: Node<'d>, faults: &Faults) -> Self {
        let [id, name, ty, default, constraints] =
            fields(node, ["id", "name", "type", "default", "constraints"]);
        let mut column = Self {
            id: faults.read(id, Node::as_whole),
            name: faults.text(name),
            ty: faults.read(ty, |ty| ColumnType::named(ty.as_str()?)),
            default,
            nullable: None,
            bounds: [None; 2],
            is_sound: !faults.within(node),
        };
        for (key, value) in
            constraints.into_iter().flat_map(Node::members).filter(|&(key, _)| !faults.at(key))
        {
            if key.text() == "nullable" {
                column.nullable = value.as_bool().map(|flag| Located { value: flag, node: value });
            } else if column.ty.is_some() {
                let [name, limit] = fields(value, ["name", "value"]);
                let bound = Bound {
                    key: key.text(),
                    name: faults.text(name),
                    value: faults.read(limit, Node::as_whole),
                };
                column.bounds[usize::from(bound.key.starts_with("max"))] = Some(bound);
            }
        }
        column
    }

    fn has_repeated_name(&self, faults: &Faults) -> bool {
        !self.is_sound
            && [self.id.map(|id| id.node), self.name.map(|name| name.node)]
                .into_iter()
                .flatten()
                .filter_map(Node::key)
                .any(|key| faults.at(key))
    }

    pub(super) fn is(&self, ty: ColumnType) -> bool {
        self.ty.is_some_and(|own| own.value == ty)
    }

    /// Its `nullable: false`, if it says that.
    pub(super) fn not_null(&self) -> Option<Located<'d, bool>> {
        self.nullable.filter(|nullable| !nullable.value)
    }
}

impl<'d> Constraint<'d> {
    fn read(node: Node<'d>, faults: &Faults) -> Self {
        let [id, name, kind, columns, references, on_delete, on_update] =
            fields(node, ["id", "name", "type", "columns", "references", "on_delete", "on_update"]);
        let kind = faults.read(kind, |kind| ConstraintKind::named(kind.as_str()?));
        let list = |node: Option<Node<'d>>| {
            node.filter(|_| kind.is_some()).map(|node| ColumnList::read(node, faults))
        };
        let target = kind.filter(|kind| kind.value == ConstraintKind::ForeignKey).map(|_| {
            let [table, columns] =
                references.map(|map| fields(map, ["table", "columns"])).unwrap_or_default();
            Target {
                table: faults.text(table),
                columns: list(columns),
                actions: [on_delete, on_update].map(|action| faults.text(action)),
            }
        });
        Self {
            node,
            id: faults.read(id, Node::as_whole),
            name: faults.text(name),
            kind,
            columns: list(columns),
            target,
        }
    }

    /// Whether it is a primary key or a unique constraint.
    pub(super) fn is_key(&self) -> bool {
        self.kind.is_some() && !self.is_foreign_key()
    }

    fn is_foreign_key(&self) -> bool {
        self.target.is_some()
    }
}

impl<'d> ColumnList<'d> {
    fn read(node: Node<'d>, faults: &Faults) -> Self {
        Self {
            node,
            names: node.items().filter_map(|name| faults.text(Some(name))).collect(),
            is_sound: !faults.within(node),
        }
    }

    fn sorted(&self) -> Vec<&'d str> {
        let mut names: Vec<_> = self.names.iter().map(|name| name.value).collect();
        names.sort_unstable();
        names
    }
}

/// What `read` makes of each item. They are counted first, since they are large to move.
fn items<'d, T>(list: Option<Node<'d>>, read: impl Fn(Node<'d>) -> T) -> Vec<T> {
    let Some(list) = list else { return Vec::new() };
    let mut all = Vec::with_capacity(list.items().count());
    all.extend(list.items().map(read));
    all
}

/// The values of `keys`, in one pass over `map`.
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
