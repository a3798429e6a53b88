//! The model of a snapshot that the rules read.
//!
//! The rules also run on a file with errors, so each field has its node, and is absent if it has an
//! error. Other code reads the complete [`model`](super::model).

mod enums;
mod index;

use std::num::NonZero;

use spec_document::{Node, NodeId};

use super::column_type::ColumnType;
use super::constraint_kind::ConstraintKind;
use super::data_type::{DataType, TypeFields};
use super::model::{Integer, Name, ReferentialAction};
use super::name_index::{Lookup, NameIndex};
use crate::check::{InvalidNodes, Located};

pub(crate) use enums::{PartialEnum, PartialEnums};
pub(crate) use index::PartialIndex;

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
    pub indexes: Vec<PartialIndex<'d>>,
    index: NameIndex<'d>,
    /// The sorted columns of each key, with its position among the constraints. A unique index that
    /// has all rows counts too, and comes after them all. The list is sorted.
    keys: Vec<(Vec<&'d str>, usize)>,
    /// Whether `keys` is certain to be complete, because no mistake can hide a key.
    pub has_all_keys: bool,
}

/// A table with only what the rules for all tables need. Keeping whole columns would make a large
/// file take about a fifth more memory.
pub(crate) type Outline<'d> = PartialTable<'d, ColumnOutline<'d>>;

pub(crate) struct ColumnOutline<'d> {
    pub name: Option<Name<'d>>,
    pub ty: Option<Located<'d, TypeOutline>>,
}

/// What the rules for all tables need of a type, in no more room than the type's name takes.
#[derive(Clone, Copy)]
pub(crate) struct TypeOutline {
    pub base: ColumnType,
    /// It is `None` if a mistake in the column's keys may hide the answer.
    pub is_array: Option<bool>,
    pub has_modifier: bool,
    pub has_sequence: bool,
    /// The node that names the enum, which cannot be the root.
    enum_name: Option<NonZero<NodeId>>,
}

pub(crate) struct PartialColumn<'d> {
    pub id: Option<Integer<'d>>,
    pub name: Option<Name<'d>>,
    pub ty: Option<Located<'d, ColumnType>>,
    /// The whole type, unless a mistake in the column's keys may hide a part of it.
    pub data_type: Option<DataType<'d>>,
    pub enum_name: Option<Name<'d>>,
    pub identity: Option<Node<'d>>,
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
    pub value: Option<Node<'d>>,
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
        let [id, name, column_list, constraint_list, index_list] =
            fields(node, ["id", "name", "columns", "constraints", "indexes"]);
        let index_list = under_known_key(index_list, invalid);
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
                && !constraint_list.into_iter().chain(index_list).any(|list| invalid.at(list)),
            columns,
            constraints,
            indexes: items(index_list, |index| PartialIndex::read(index, invalid)),
        };
        table.find_keys();
        table
    }

    fn find_keys(&mut self) {
        let invalid = self.invalid;
        let constraints = self.constraints.iter().map(|own| {
            let is_certain = own.is_key() && !invalid.affects_keys(own.node);
            (!own.is_foreign_key()).then(|| own.columns.as_ref().filter(|_| is_certain))
        });
        let indexes = self.indexes.iter().map(|own| {
            (own.is_key || !own.is_valid).then(|| own.columns.as_ref().filter(|_| own.is_valid))
        });
        let is_known =
            |name: &Name<'_>| !matches!(self.index.position(name.value), Lookup::Missing);
        for (position, candidate) in constraints.chain(indexes).enumerate() {
            match candidate {
                None => {}
                Some(Some(list)) if list.is_valid && list.names.iter().all(is_known) => {
                    self.keys.push((list.sorted(), position));
                }
                Some(_) => self.has_all_keys = false,
            }
        }
        self.keys.sort_unstable();
    }

    pub(crate) fn into_outline(self) -> Outline<'d> {
        let Self { invalid, id, name, columns, constraints, indexes, index, keys, has_all_keys } =
            self;
        let columns = columns.iter().map(PartialColumn::outline).collect();
        Outline { invalid, id, name, columns, constraints, indexes, index, keys, has_all_keys }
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
        self.constraints.get(self.key_position(columns)?)
    }

    /// Returns whether a foreign key can refer to `columns`.
    pub(crate) fn is_unique_on(&self, columns: &ColumnList<'d>) -> bool {
        self.key_position(columns).is_some()
    }

    fn key_position(&self, columns: &ColumnList<'d>) -> Option<usize> {
        let wanted = columns.sorted();
        let (found, position) =
            self.keys.get(self.keys.partition_point(|(key, _)| *key < wanted))?;
        (*found == wanted).then_some(*position)
    }

    /// Returns the words by which a message names the table.
    pub(crate) fn subject(&self) -> String {
        self.name.map_or_else(|| "this table".to_owned(), |name| format!("table `{}`", name.value))
    }
}

impl<'d> PartialColumn<'d> {
    fn read(node: Node<'d>, invalid: &InvalidNodes) -> Self {
        let [mut id, mut name, mut ty, mut default, mut constraints, mut identity] = [None; 6];
        let mut type_fields = TypeFields::default();
        // With this many keys, a `match` is faster than `fields`.
        for (key, value) in node.members() {
            *match key.bytes() {
                b"id" => &mut id,
                b"name" => &mut name,
                b"type" => &mut ty,
                b"default" => &mut default,
                b"constraints" => &mut constraints,
                b"identity" => &mut identity,
                b"enum" => &mut type_fields.enum_name,
                b"length" => &mut type_fields.length,
                b"precision" => &mut type_fields.precision,
                b"scale" => &mut type_fields.scale,
                b"array" => &mut type_fields.array,
                _ => continue,
            } = Some(value);
        }
        let ty = invalid.read(ty, |ty| ColumnType::from_name(ty.as_str()?));
        let is_valid = !invalid.within(node);
        let has_whole_type = is_valid
            || !(invalid.affects_keys(node) || type_fields.nodes().any(|own| invalid.at(own)));
        let mut column = Self {
            id: invalid.read(id, Node::as_i64),
            name: invalid.text(name),
            ty,
            data_type: ty
                .filter(|_| has_whole_type)
                .and_then(|ty| DataType::read(ty.value, &type_fields)),
            enum_name: invalid.text(under_known_key(type_fields.enum_name, invalid)),
            identity: under_known_key(identity, invalid),
            default,
            nullable: None,
            bounds: [None; 2],
            is_valid,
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
                    value: limit.filter(|&limit| !invalid.at(limit)),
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

    fn outline(&self) -> ColumnOutline<'d> {
        let outline = |base| TypeOutline {
            base,
            is_array: self.data_type.map(|ty| ty.is_array),
            has_modifier: self.data_type.is_some_and(|ty| ty.modifier.is_some()),
            has_sequence: self.sequence().is_some(),
            enum_name: self.enum_name.and_then(|name| NonZero::new(name.node.id())),
        };
        let ty = self.ty.map(|ty| Located { value: outline(ty.value), node: ty.node });
        ColumnOutline { name: self.name, ty }
    }

    /// Returns what gives the column a sequence, as the word `serial` or `identity` with its node.
    pub(crate) fn sequence(&self) -> Option<Located<'d, &'static str>> {
        match self.ty? {
            ty if ty.value.is_serial() => Some(Located { value: "serial", node: ty.node }),
            _ => self.identity.map(|node| Located { value: "identity", node }),
        }
    }

    /// Returns the node of the column's `nullable: false`, if it has one.
    pub(crate) fn not_null(&self) -> Option<Located<'d, bool>> {
        self.nullable.filter(|nullable| !nullable.value)
    }
}

impl<'d> Located<'d, TypeOutline> {
    /// Returns the type without its modifier.
    pub(crate) fn data_type(self) -> DataType<'d> {
        let TypeOutline { base, is_array, enum_name, .. } = self.value;
        let enum_name = enum_name.map(|id| self.node.document().node(id.get()).text());
        DataType { is_array: is_array == Some(true), enum_name, ..DataType::of(base) }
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

/// Returns `value`, unless its key has an error. That key may be another version's.
fn under_known_key<'d>(value: Option<Node<'d>>, invalid: &InvalidNodes) -> Option<Node<'d>> {
    value.filter(|value| invalid.is_empty() || !value.key().is_some_and(|key| invalid.at(key)))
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
