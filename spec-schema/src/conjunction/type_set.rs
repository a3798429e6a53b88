//! Sets of JSON's types.

use std::ops::{BitAnd, BitOr, Sub};

use spec_document::{Content, Node};

use crate::graph::Subschema;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct TypeSet(u8);

impl TypeSet {
    pub(crate) const NONE: Self = Self(0);
    pub(crate) const NULL: Self = Self(1);
    pub(crate) const BOOLEAN: Self = Self(2);
    pub(crate) const INTEGER: Self = Self(4);
    pub(crate) const FRACTION: Self = Self(8);
    pub(crate) const NUMBER: Self = Self(4 | 8);
    pub(crate) const STRING: Self = Self(16);
    pub(crate) const ARRAY: Self = Self(32);
    pub(crate) const OBJECT: Self = Self(64);
    pub(crate) const ALL: Self = Self(127);

    const NAMED: [(&str, Self); 6] = [
        ("boolean", Self::BOOLEAN),
        ("number", Self::NUMBER),
        ("string", Self::STRING),
        ("array", Self::ARRAY),
        ("object", Self::OBJECT),
        ("null", Self::NULL),
    ];

    /// Returns what the `type` of `schema` allows, which is everything if it has none.
    pub(crate) fn of_schema(schema: &Subschema) -> Self {
        let kind = |name: &str| match Self::NAMED.iter().find(|(own, _)| *own == name) {
            Some(&(_, kind)) => kind,
            None => Self::INTEGER,
        };
        schema.types().map(kind).reduce(BitOr::bitor).unwrap_or(Self::ALL)
    }

    pub(crate) fn of_value(value: Node<'_>) -> Self {
        match value.content() {
            Content::Null => Self::NULL,
            Content::Bool(_) => Self::BOOLEAN,
            Content::Number(number) if number.as_f64().fract() == 0.0 => Self::INTEGER,
            Content::Number(_) => Self::FRACTION,
            Content::String(_) => Self::STRING,
            Content::List => Self::ARRAY,
            Content::Map => Self::OBJECT,
        }
    }

    pub(crate) fn of_names(names: &[String]) -> Self {
        let listed =
            Self::NAMED.into_iter().filter(|(name, _)| names.iter().any(|own| own == name));
        listed.fold(Self::NONE, |types, (_, kind)| types | kind)
    }

    /// Returns whether the two sets intersect.
    pub(crate) fn has(self, other: Self) -> bool {
        self & other != Self::NONE
    }

    /// Returns each of JSON's six types that the set covers fully or partly, with its name.
    pub(crate) fn each(self) -> impl Iterator<Item = (&'static str, Self)> {
        Self::NAMED.into_iter().filter(move |&(_, kind)| self.has(kind))
    }
}

impl BitAnd for TypeSet {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for TypeSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl Sub for TypeSet {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}
