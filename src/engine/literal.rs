//! [`Literal`] and [`DefaultValue`]: the values that a file gives a column.

use bigdecimal::BigDecimal;
use serde_json::Value;
use spec_document::Node;

use super::column_type::ValueKind;
use super::data_type::DataType;
use super::number;

/// The values of a float or a `numeric` that are no finite numbers.
const NOT_FINITE: [&str; 3] = ["NaN", "Infinity", "-Infinity"];

/// A fixed value.
#[derive(Clone)]
pub(crate) enum Literal<'d> {
    Null,
    Boolean(bool),
    Number(BigDecimal),
    /// A text, or any other value that SQL writes between quotes.
    Text(&'d str),
    List(Vec<Self>),
}

/// A default that is computed for each new row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Function {
    CurrentDate,
    CurrentTimestamp,
    RandomUuid,
}

#[derive(Clone, PartialEq)]
pub(crate) enum DefaultValue<'d> {
    Literal(Literal<'d>),
    Function(Function),
}

impl<'d> Literal<'d> {
    /// Returns `None` if `node` has not the form of a value of `ty`. Whether it fits is for the rules.
    pub(crate) fn read(node: Node<'d>, ty: DataType<'_>) -> Option<Self> {
        if node.is_null() {
            return Some(Self::Null);
        } else if ty.is_array {
            let items = node.items().map(|item| Self::read(item, ty.element()));
            return items.collect::<Option<_>>().filter(|_| node.is_list()).map(Self::List);
        }
        match ty.base.properties().values {
            ValueKind::Numeric | ValueKind::Float(_) if NOT_FINITE.contains(&node.text()) => {
                Some(Self::Text(node.text()))
            }
            ValueKind::Numeric | ValueKind::Float(_) => number::read(node).map(Self::Number),
            ValueKind::Integer { .. } => {
                number::read(node).filter(BigDecimal::is_integer).map(Self::Number)
            }
            ValueKind::Boolean => node.as_bool().map(Self::Boolean),
            ValueKind::Text | ValueKind::Parsed(_) | ValueKind::Label => {
                node.as_str().map(Self::Text)
            }
        }
    }

    /// Returns the items of a list, or else the value itself.
    pub(crate) fn elements(&self) -> &[Self] {
        if let Self::List(items) = self { items } else { std::slice::from_ref(self) }
    }

    pub(crate) fn to_json(&self) -> Value {
        match self {
            Self::Null => Value::Null,
            Self::Boolean(flag) => (*flag).into(),
            Self::Number(own) => number::to_json(own),
            Self::Text(text) => (*text).into(),
            Self::List(items) => items.iter().map(Self::to_json).collect(),
        }
    }
}

impl PartialEq for Literal<'_> {
    fn eq(&self, other: &Self) -> bool {
        let scale = |number: &BigDecimal| number.fractional_digit_count().max(0);
        match (self, other) {
            (Self::Null, Self::Null) => true,
            (Self::Boolean(one), Self::Boolean(other)) => one == other,
            // A `numeric` tells 1.5 from 1.50.
            (Self::Number(one), Self::Number(other)) => one == other && scale(one) == scale(other),
            (Self::Text(one), Self::Text(other)) => one == other,
            (Self::List(one), Self::List(other)) => one == other,
            _ => false,
        }
    }
}

impl Function {
    /// Returns the function of `ty` that `node` names, if it names one.
    pub(crate) fn read(node: Node<'_>, ty: DataType<'_>) -> Option<Self> {
        let mut functions = ty.base.properties().functions.iter().copied();
        functions.find(|function| function.name() == node.text() && !ty.is_array)
    }

    /// Returns its name in a file.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::CurrentDate => "current_date",
            Self::CurrentTimestamp => "current_timestamp",
            Self::RandomUuid => "random_uuid",
        }
    }
}

impl<'d> DefaultValue<'d> {
    pub(crate) fn read(node: Node<'d>, ty: DataType<'_>) -> Option<Self> {
        let function = Function::read(node, ty).map(Self::Function);
        function.or_else(|| Literal::read(node, ty).map(Self::Literal))
    }

    pub(crate) fn literal(&self) -> Option<&Literal<'d>> {
        if let Self::Literal(literal) = self { Some(literal) } else { None }
    }

    pub(crate) fn to_json(&self) -> Value {
        match self {
            Self::Literal(literal) => literal.to_json(),
            Self::Function(function) => function.name().into(),
        }
    }
}
