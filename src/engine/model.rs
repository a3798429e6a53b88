//! The complete model of a snapshot, which SQL, diagrams and migrations read.
//!
//! Nothing in it is absent or invented. Reading stops at a key or a value that the model has no
//! place for, so a version whose schemas allow more gets a refusal, and never SQL that lacks a part.

mod enum_type;
mod fields;
mod index;

use std::collections::HashSet;

use bigdecimal::BigDecimal;
use spec_document::Node;
use spec_document::words::quote;

use super::SnapshotNodes;
use super::column_type::{ColumnType, Measure};
use super::constraint_kind::ConstraintKind;
use super::data_type::{DataType, TypeFields};
use super::literal::{DefaultValue, Function, Literal};
use super::name_index::NameIndex;
use super::number;
use super::sizes::Sizes;
use crate::check::{Finding, Located};
use crate::code;
use fields::{items, names, only_fields, optional, optional_items, read, required};

pub(crate) use enum_type::EnumType;
pub(crate) use index::{Condition, Index, IndexColumn, Test};

pub(crate) type Name<'d> = Located<'d, &'d str>;
pub(crate) type Integer<'d> = Located<'d, i64>;

/// A key or a value that the model has no place for, or a map that lacks a key.
pub(crate) struct Unsupported<'d>(pub Node<'d>);

type Result<'d, T> = std::result::Result<T, Unsupported<'d>>;

/// All that a snapshot creates. The default one is empty.
#[derive(Default)]
pub(crate) struct Database<'d> {
    pub enums: Vec<EnumType<'d>>,
    pub tables: Vec<Table<'d>>,
}

/// What all things with an id have in common, such as tables and columns.
#[derive(Clone, Copy)]
pub(crate) struct Object<'d> {
    pub node: Node<'d>,
    pub id: Integer<'d>,
    pub name: Name<'d>,
    pub description: Option<&'d str>,
}

pub(crate) struct Table<'d> {
    pub object: Object<'d>,
    pub columns: Vec<Column<'d>>,
    pub constraints: Vec<Constraint<'d>>,
    pub indexes: Vec<Index<'d>>,
    column_positions: NameIndex<'d>,
}

pub(crate) struct Column<'d> {
    pub object: Object<'d>,
    pub ty: Located<'d, DataType<'d>>,
    pub identity: Option<Located<'d, Generation>>,
    pub default: Option<DefaultValue<'d>>,
    /// The node of its `nullable: false`, if it has one.
    pub not_null: Option<Node<'d>>,
    /// The minimum before the maximum. Most columns have neither.
    pub bounds: Vec<Bound<'d>>,
}

/// When an identity column gets its number.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Generation {
    Always,
    ByDefault,
}

pub(crate) struct Bound<'d> {
    pub measure: Measure,
    pub is_minimum: bool,
    pub name: &'d str,
    pub limit: Located<'d, BigDecimal>,
}

pub(crate) struct Constraint<'d> {
    pub object: Object<'d>,
    pub kind: ConstraintKind,
    pub columns: Vec<&'d str>,
    /// What a foreign key refers to. No other kind has this.
    pub target: Option<Reference<'d>>,
}

pub(crate) struct Reference<'d> {
    pub table: &'d str,
    pub columns: Vec<&'d str>,
    /// Its `on_delete` and its `on_update`.
    pub actions: [ReferentialAction; 2],
    /// When it is checked by default, if a transaction may choose that.
    pub deferrable: Option<CheckTime>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum CheckTime {
    Immediate,
    Deferred,
}

/// What happens to a row when the row that it refers to goes or changes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ReferentialAction {
    Cascade,
    SetNull,
    SetDefault,
    Restrict,
    NoAction,
}

impl From<Unsupported<'_>> for Finding {
    fn from(Unsupported(node): Unsupported<'_>) -> Self {
        let what = if node.is_collection() { "this".to_owned() } else { node.quoted() };
        let message =
            format!("the schema allows {what}, but SQL, diagrams and changes do not support it");
        Self::new(&code::NO_SNAPSHOT, node, message)
    }
}

impl<'d> Database<'d> {
    pub(crate) fn read(nodes: SnapshotNodes<'d>) -> Result<'d, Self> {
        Ok(Self {
            enums: optional_items(nodes.enums(), EnumType::read)?,
            tables: items(nodes.tables, Table::read)?,
        })
    }

    /// Leaves out the enums and tables that cannot be read, so that a mistake in one hides nothing in
    /// the others.
    pub(crate) fn read_lossy(nodes: SnapshotNodes<'d>) -> Self {
        let enums = nodes.enums().into_iter().flat_map(Node::items);
        Self {
            enums: enums.filter_map(|node| EnumType::read(node).ok()).collect(),
            tables: nodes.tables.items().filter_map(|node| Table::read(node).ok()).collect(),
        }
    }

    fn columns(&self) -> impl Iterator<Item = &Column<'d>> {
        self.tables.iter().flat_map(|table| &table.columns)
    }

    /// Returns the name of each of its objects.
    pub(crate) fn names(&self) -> impl Iterator<Item = &'d str> {
        let enums = self.enums.iter().flat_map(|own| own.values.iter().chain([&own.object]));
        let tables = self.tables.iter().flat_map(|table| {
            let constraints = table.constraints.iter().map(|own| &own.object);
            let indexes = table.indexes.iter().map(|own| &own.object);
            table
                .columns
                .iter()
                .map(|own| &own.object)
                .chain(constraints)
                .chain(indexes)
                .chain([&table.object])
        });
        let bounds = self.columns().flat_map(|column| &column.bounds).map(|bound| bound.name);
        enums.chain(tables).map(|object| object.name()).chain(bounds)
    }

    /// Returns the error for the first column whose enum is not defined. Only a bare list of tables
    /// is valid with one, and it has no SQL.
    pub(crate) fn undefined_enum(&self) -> Option<Finding> {
        let defined: HashSet<_> = self.enums.iter().map(EnumType::name).collect();
        let (at, name) = self.columns().find_map(|column| {
            Some((column.ty, column.ty().enum_name.filter(|name| !defined.contains(name))?))
        })?;
        let message = format!("there is no SQL without the values of the enum {}", quote(name));
        let help = "put the list under `tables` in a stored file or a working file, beside `enums`";
        Some(Finding::new(&code::UNKNOWN_ENUM, at, message).help(help))
    }
}

impl<'d> Object<'d> {
    fn read(node: Node<'d>, [id, name, description]: [Option<Node<'d>>; 3]) -> Result<'d, Self> {
        Ok(Self {
            node,
            id: required(node, id, Node::as_i64)?,
            name: required(node, name, Node::as_str)?,
            description: optional(description, Node::as_str)?,
        })
    }

    pub(crate) fn name(self) -> &'d str {
        self.name.value
    }

    /// Returns the description as PostgreSQL keeps it, to which an empty one is none.
    pub(crate) fn comment(self) -> Option<&'d str> {
        self.description.filter(|text| !text.is_empty())
    }
}

impl<'d> Table<'d> {
    fn read(node: Node<'d>) -> Result<'d, Self> {
        let [id, name, description, columns, constraints, indexes] =
            only_fields(node, ["id", "name", "description", "columns", "constraints", "indexes"])?;
        let columns = items(columns.ok_or(Unsupported(node))?, Column::read)?;
        let names = columns.iter().map(|column| Some(column.object.name));
        let mut table = Self {
            object: Object::read(node, [id, name, description])?,
            column_positions: NameIndex::new(names, true),
            columns,
            constraints: optional_items(constraints, Constraint::read)?,
            indexes: Vec::new(),
        };
        table.indexes = optional_items(indexes, |index| Index::read(index, &table))?;
        Ok(table)
    }

    pub(crate) fn name(&self) -> &'d str {
        self.object.name()
    }

    /// Returns the position of the column `name`.
    pub(crate) fn column_position(&self, name: &str) -> Option<usize> {
        self.column_positions.position(name).one()
    }

    pub(crate) fn column(&self, name: &str) -> Option<&Column<'d>> {
        self.column_positions.find(name, &self.columns).one()
    }

    /// Returns its primary key and its unique constraints.
    pub(crate) fn keys(&self) -> impl Iterator<Item = &Constraint<'d>> {
        self.constraints.iter().filter(|constraint| constraint.is_key())
    }

    /// Returns each list of columns in which no two rows agree: those of its keys, and of its unique
    /// indexes that have all rows.
    pub(crate) fn unique_columns(&self) -> impl Iterator<Item = Vec<&'d str>> {
        let indexes = self.indexes.iter().filter(|index| index.is_key());
        self.keys().map(|key| key.columns.clone()).chain(indexes.map(Index::column_names))
    }

    pub(crate) fn foreign_keys(&self) -> impl Iterator<Item = (&Constraint<'d>, &Reference<'d>)> {
        self.constraints
            .iter()
            .filter_map(|constraint| Some((constraint, constraint.target.as_ref()?)))
    }
}

impl<'d> Column<'d> {
    fn read(node: Node<'d>) -> Result<'d, Self> {
        #[rustfmt::skip]
        let [
            id, name, description, base, default, constraints,
            identity, enum_name, length, precision, scale, array,
        ] = only_fields(node, [
            "id", "name", "description", "type", "default", "constraints",
            "identity", "enum", "length", "precision", "scale", "array",
        ])?;
        let fields = TypeFields { enum_name, length, precision, scale, array };
        let ty = required(node, base, |base| {
            DataType::read(ColumnType::from_name(base.as_str()?)?, &fields)
        })?;
        let is_serial = ty.value.base.is_serial();
        // The `default: false` of a serial column stands for no default.
        let default = default.filter(|default| !is_serial || default.as_bool() != Some(false));
        let mut column = Self {
            object: Object::read(node, [id, name, description])?,
            ty,
            identity: optional(identity, |node| {
                Some(Located { value: Generation::from_name(node.as_str()?)?, node })
            })?,
            default: optional(default, |node| {
                DefaultValue::read(node, ty.value).filter(|_| !is_serial)
            })?,
            not_null: None,
            bounds: Vec::new(),
        };
        for (key, value) in constraints.into_iter().flat_map(Node::members) {
            if key.text() == "nullable" {
                column.not_null = (!read(value, Node::as_bool)?).then_some(value);
            } else {
                column.bounds.reserve_exact(1);
                column.bounds.push(Bound::read(key, ty.value.base)?);
            }
        }
        column.bounds.sort_unstable_by_key(|bound| !bound.is_minimum);
        Ok(column)
    }

    pub(crate) fn name(&self) -> &'d str {
        self.object.name()
    }

    pub(crate) fn ty(&self) -> DataType<'d> {
        self.ty.value
    }

    pub(crate) fn is_serial(&self) -> bool {
        self.ty().base.is_serial()
    }

    pub(crate) fn generation(&self) -> Option<Generation> {
        self.identity.map(|identity| identity.value)
    }

    /// Returns whether it is serial or an identity.
    pub(crate) fn has_sequence(&self) -> bool {
        self.is_serial() || self.identity.is_some()
    }

    /// Returns whether each row gets another value by default, so that adding the column rewrites them all.
    pub(crate) fn has_volatile_default(&self) -> bool {
        self.has_sequence() || self.default == Some(DefaultValue::Function(Function::RandomUuid))
    }

    /// Returns whether a row must be given a value for it, since it is required and nothing fills it.
    pub(crate) fn needs_value(&self) -> bool {
        self.not_null.is_some() && !self.has_sequence() && self.non_null_default().is_none()
    }

    /// Returns whether it can hold null, which a column with a sequence never does.
    pub(crate) fn is_nullable(&self) -> bool {
        self.not_null.is_none() && !self.has_sequence()
    }

    /// Returns the default, unless that is null, which means the same as none.
    pub(crate) fn non_null_default(&self) -> Option<&DefaultValue<'d>> {
        self.default.as_ref().filter(|default| !matches!(default.literal(), Some(Literal::Null)))
    }

    /// Returns its minimum, or else its maximum.
    pub(crate) fn bound(&self, is_minimum: bool) -> Option<&Bound<'d>> {
        self.bounds.iter().find(|bound| bound.is_minimum == is_minimum)
    }
}

impl Generation {
    fn from_name(name: &str) -> Option<Self> {
        [Self::Always, Self::ByDefault].into_iter().find(|own| own.as_str() == name)
    }

    pub(crate) fn as_str(self) -> &'static str {
        match self {
            Self::Always => "always",
            Self::ByDefault => "by_default",
        }
    }
}

impl<'d> Bound<'d> {
    fn read(key: Node<'d>, ty: ColumnType) -> Result<'d, Self> {
        let measure = ty.measure().filter(|measure| measure.keys().contains(&key.text()));
        let (measure, map) = (measure.ok_or(Unsupported(key))?, key.value());
        let [name, limit] = only_fields(map, ["name", "value"])?;
        Ok(Self {
            measure,
            is_minimum: key.text() == measure.keys()[0],
            name: required(map, name, Node::as_str)?.value,
            limit: required(map, limit, number::read)?,
        })
    }

    /// Returns its key in a file, such as `max_length`.
    pub(crate) fn key(&self) -> &'static str {
        self.measure.keys()[usize::from(!self.is_minimum)]
    }

    /// Returns the sizes that it allows.
    pub(crate) fn sizes(&self) -> Sizes {
        let limit = self.limit.value.clone();
        if self.is_minimum { Sizes::at_least(limit) } else { Sizes::at_most(limit) }
    }
}

impl<'d> Constraint<'d> {
    fn read(node: Node<'d>) -> Result<'d, Self> {
        #[rustfmt::skip]
        let [
            id, name, description, kind, columns,
            references, on_delete, on_update, deferrable,
        ] = only_fields(node, [
            "id", "name", "description", "type", "columns",
            "references", "on_delete", "on_update", "deferrable",
        ])?;
        let kind = required(node, kind, |kind| ConstraintKind::from_name(kind.as_str()?))?.value;
        let reference = || {
            let map = references.ok_or(Unsupported(node))?;
            let [table, columns] = only_fields(map, ["table", "columns"])?;
            let action =
                |value| required(node, value, |word| ReferentialAction::from_name(word.as_str()?));
            Ok(Reference {
                table: required(map, table, Node::as_str)?.value,
                columns: names(map, columns)?,
                actions: [action(on_delete)?.value, action(on_update)?.value],
                deferrable: optional(deferrable, |word| CheckTime::from_name(word.as_str()?))?,
            })
        };
        Ok(Self {
            object: Object::read(node, [id, name, description])?,
            kind,
            columns: names(node, columns)?,
            target: (kind == ConstraintKind::ForeignKey).then(reference).transpose()?,
        })
    }

    pub(crate) fn name(&self) -> &'d str {
        self.object.name()
    }

    /// Returns whether it is a primary key or a unique constraint.
    pub(crate) fn is_key(&self) -> bool {
        self.kind != ConstraintKind::ForeignKey
    }
}

impl ReferentialAction {
    pub(crate) fn from_name(name: &str) -> Option<Self> {
        [Self::Cascade, Self::SetNull, Self::SetDefault, Self::Restrict, Self::NoAction]
            .into_iter()
            .find(|action| action.as_str() == name)
    }

    pub(crate) fn as_str(self) -> &'static str {
        match self {
            Self::Cascade => "cascade",
            Self::SetNull => "set_null",
            Self::SetDefault => "set_default",
            Self::Restrict => "restrict",
            Self::NoAction => "no_action",
        }
    }
}

impl CheckTime {
    fn from_name(name: &str) -> Option<Self> {
        [Self::Immediate, Self::Deferred].into_iter().find(|own| own.as_str() == name)
    }

    pub(crate) fn as_str(self) -> &'static str {
        match self {
            Self::Immediate => "immediate",
            Self::Deferred => "deferred",
        }
    }
}

#[cfg(test)]
mod tests {
    use spec_document::{Document, Options};

    use super::*;

    #[test]
    fn reading_stops_at_what_the_model_has_no_place_for() {
        let table = "[{id: 1, name: t, columns: [{id: 1, name: a, type: date, default: null}], \
                     constraints: [{id: 1, name: f, type: foreign_key, columns: [a], \
                     references: {table: t, columns: [a]}, on_delete: cascade, on_update: restrict}]}]";
        let stop = |text: &str| {
            let (document, _) = Document::read(text.as_bytes(), Options::default());
            Database::read(SnapshotNodes { map: None, tables: document.root().unwrap() })
                .err()
                .map(|Unsupported(node)| node.pointer())
        };
        assert_eq!(stop(table), None);
        for (old, new, pointer) in [
            ("name: t", "name: t, triggers: []", "/0/triggers"),
            ("id: 1, name: t", "name: t", "/0"),
            ("date", "money", "/0/columns/0/type"),
            ("null", "5", "/0/columns/0/default"),
            ("default: null", "length: 5", "/0/columns/0/type"),
            ("name: t", "name: t, indexes: [{include: [a]}]", "/0/indexes/0/include"),
            (
                "default: null",
                "constraints: {max_value: {name: m, value: 1}}",
                "/0/columns/0/constraints/max_value",
            ),
            ("foreign_key", "exclusion", "/0/constraints/0/type"),
            ("table: t", "table: t, match: full", "/0/constraints/0/references/match"),
            ("restrict", "ignore", "/0/constraints/0/on_update"),
        ] {
            assert_eq!(stop(&table.replace(old, new)).as_deref(), Some(pointer), "{new}");
        }
    }
}
