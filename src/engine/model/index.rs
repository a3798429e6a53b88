//! [`Index`]: an index of the complete model. Its options have their defaults filled in, so two
//! spellings of one index are equal.

use spec_document::Node;

use super::fields::{either, items, only_fields, optional, optional_items, read, required};
use super::{Object, Result, Table, Unsupported};
use crate::engine::index_method::IndexMethod;
use crate::engine::literal::Literal;

pub(crate) struct Index<'d> {
    pub object: Object<'d>,
    pub is_unique: bool,
    pub method: IndexMethod,
    pub columns: Vec<IndexColumn<'d>>,
    /// What all rows in the index meet.
    pub conditions: Vec<Condition<'d>>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct IndexColumn<'d> {
    pub name: &'d str,
    pub is_descending: bool,
    pub has_nulls_first: bool,
    pub operator_class: Option<&'d str>,
}

pub(crate) struct Condition<'d> {
    pub column: &'d str,
    pub test: Test,
    /// The value to compare with, if the test has one.
    pub value: Option<Literal<'d>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Test {
    IsNull,
    IsNotNull,
    Equals,
    NotEquals,
}

impl<'d> Index<'d> {
    pub(super) fn read(node: Node<'d>, table: &Table<'d>) -> Result<'d, Self> {
        let [id, name, description, unique, method, columns, conditions] = only_fields(
            node,
            ["id", "name", "description", "unique", "method", "columns", "where"],
        )?;
        Ok(Self {
            object: Object::read(node, [id, name, description])?,
            is_unique: optional(unique, Node::as_bool)? == Some(true),
            method: optional(method, |word| IndexMethod::from_name(word.as_str()?))?
                .unwrap_or_default(),
            columns: items(columns.ok_or(Unsupported(node))?, IndexColumn::read)?,
            conditions: optional_items(conditions, |item| Condition::read(item, table))?,
        })
    }

    pub(crate) fn name(&self) -> &'d str {
        self.object.name()
    }

    pub(crate) fn column_names(&self) -> Vec<&'d str> {
        self.columns.iter().map(|column| column.name).collect()
    }

    /// Returns its columns without each operator class that PostgreSQL would choose anyway.
    pub(crate) fn columns_without_default_classes(
        &self,
        table: &Table<'d>,
    ) -> impl Iterator<Item = IndexColumn<'d>> {
        self.columns.iter().map(|own| {
            let default = || self.method.default_class(table.column(own.name)?.ty());
            let operator_class = own.operator_class.filter(|&class| Some(class) != default());
            IndexColumn { operator_class, ..*own }
        })
    }

    /// Returns whether it is unique and has all rows, so that a foreign key can refer to it.
    pub(crate) fn is_key(&self) -> bool {
        self.is_unique && self.conditions.is_empty()
    }
}

impl<'d> IndexColumn<'d> {
    fn read(node: Node<'d>) -> Result<'d, Self> {
        let [name, order, nulls, operator_class] = if node.is_map() {
            only_fields(node, ["name", "order", "nulls", "operator_class"])?
        } else {
            [Some(node), None, None, None]
        };
        let is_descending = optional(order, either(["asc", "desc"]))? == Some(true);
        Ok(Self {
            name: required(node, name, Node::as_str)?.value,
            is_descending,
            has_nulls_first: optional(nulls, either(["last", "first"]))?.unwrap_or(is_descending),
            operator_class: optional(operator_class, Node::as_str)?,
        })
    }

    /// Returns the options that are not the default, as SQL spells them in lower case.
    pub(crate) fn sort_options(&self) -> impl Iterator<Item = &'static str> + use<> {
        let nulls = if self.has_nulls_first { "nulls first" } else { "nulls last" };
        let nulls = (self.has_nulls_first != self.is_descending).then_some(nulls);
        self.is_descending.then_some("desc").into_iter().chain(nulls)
    }
}

impl<'d> Condition<'d> {
    fn read(node: Node<'d>, table: &Table<'d>) -> Result<'d, Self> {
        let [column, test, value] = only_fields(node, ["column", "test", "value"])?;
        let column = required(node, column, Node::as_str)?.value;
        let test = required(node, test, |word| Test::from_name(word.as_str()?))?.value;
        let literal = || {
            let value = value.ok_or(Unsupported(node))?;
            read(value, |value| Literal::read(value, table.column(column)?.ty()))
        };
        let has_value = matches!(test, Test::Equals | Test::NotEquals);
        Ok(Self { column, test, value: has_value.then(literal).transpose()? })
    }
}

impl Test {
    fn from_name(name: &str) -> Option<Self> {
        [Self::IsNull, Self::IsNotNull, Self::Equals, Self::NotEquals]
            .into_iter()
            .find(|test| test.as_str() == name)
    }

    pub(crate) fn as_str(self) -> &'static str {
        match self {
            Self::IsNull => "is_null",
            Self::IsNotNull => "is_not_null",
            Self::Equals => "equals",
            Self::NotEquals => "not_equals",
        }
    }
}
