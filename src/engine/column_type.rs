//! [`ColumnType`]: the types of columns, and all that each can do.
//!
//! Other code asks for a property and names no type. So a new type needs only its [`Properties`]
//! here and its casts in [`cast`](super::cast), and the compiler asks for both.

#![deny(clippy::wildcard_enum_match_arm)]

use std::ops::RangeInclusive;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ColumnType {
    Text,
    Integer,
    Serial,
    Boolean,
    Date,
    Timestamp,
}

pub(crate) struct Properties {
    /// The name in a file.
    pub name: &'static str,
    /// What SQL and other tools call the same type, in lower case and without separators.
    pub synonyms: &'static [&'static str],
    pub sql_name: &'static str,
    /// Whether the SQL name is a keyword, which no table of that name can hide.
    pub is_keyword: bool,
    /// The type of the stored values. A serial column is an integer with a sequence.
    pub storage: ColumnType,
    family: Family,
    pub default: DefaultKind,
    /// What the bounds of a column limit, if it can have any.
    pub measure: Option<Measure>,
    /// The sizes that values can have: a text's length, a number itself, and 0 or 1 for a boolean.
    pub sizes: RangeInclusive<i64>,
}

/// A set of types whose values PostgreSQL compares with each other, as a foreign key needs.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Family {
    Text,
    Number,
    Boolean,
    DateTime,
}

/// What the default of a column can be, besides null.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum DefaultKind {
    Text,
    Integer,
    Boolean,
    /// The only default is this keyword, which stands for the time of the insert.
    Clock(&'static str),
    /// A sequence supplies the values, so the column has no default and is never null.
    Sequence,
}

/// What a bound limits.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Measure {
    Length,
    Value,
}

const INTEGERS: RangeInclusive<i64> = i32::MIN as i64..=i32::MAX as i64;

impl ColumnType {
    /// Every type. A test compares this list with the schemas of every version.
    pub(crate) const ALL: [Self; 6] =
        [Self::Text, Self::Integer, Self::Serial, Self::Boolean, Self::Date, Self::Timestamp];

    pub(crate) const fn properties(self) -> &'static Properties {
        match self {
            Self::Text => &Properties {
                name: "text",
                synonyms: &[
                    "varchar",
                    "char",
                    "character",
                    "charactervarying",
                    "nvarchar",
                    "string",
                    "str",
                ],
                sql_name: "text",
                is_keyword: false,
                storage: Self::Text,
                family: Family::Text,
                default: DefaultKind::Text,
                measure: Some(Measure::Length),
                sizes: 0..=i64::MAX,
            },
            Self::Integer => &Properties {
                name: "integer",
                synonyms: &["int", "int4", "int2", "smallint"],
                sql_name: "integer",
                is_keyword: true,
                storage: Self::Integer,
                family: Family::Number,
                default: DefaultKind::Integer,
                measure: Some(Measure::Value),
                sizes: INTEGERS,
            },
            Self::Serial => &Properties {
                name: "serial",
                synonyms: &["serial4", "smallserial", "autoincrement"],
                sql_name: "serial",
                is_keyword: true,
                storage: Self::Integer,
                family: Family::Number,
                default: DefaultKind::Sequence,
                measure: None,
                sizes: INTEGERS,
            },
            Self::Boolean => &Properties {
                name: "boolean",
                synonyms: &["bool"],
                sql_name: "boolean",
                is_keyword: true,
                storage: Self::Boolean,
                family: Family::Boolean,
                default: DefaultKind::Boolean,
                measure: None,
                sizes: 0..=1,
            },
            Self::Date => &Properties {
                name: "date",
                synonyms: &[],
                sql_name: "date",
                is_keyword: false,
                storage: Self::Date,
                family: Family::DateTime,
                default: DefaultKind::Clock("current_date"),
                measure: None,
                sizes: i64::MIN..=i64::MAX,
            },
            Self::Timestamp => &Properties {
                name: "timestamp",
                synonyms: &["datetime", "timestampwithouttimezone"],
                sql_name: "timestamp",
                is_keyword: true,
                storage: Self::Timestamp,
                family: Family::DateTime,
                default: DefaultKind::Clock("current_timestamp"),
                measure: None,
                sizes: i64::MIN..=i64::MAX,
            },
        }
    }

    pub(crate) fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|ty| ty.name() == name)
    }

    pub(crate) fn name(self) -> &'static str {
        self.properties().name
    }

    pub(crate) fn storage(self) -> Self {
        self.properties().storage
    }

    pub(crate) fn sizes(self) -> RangeInclusive<i64> {
        self.properties().sizes.clone()
    }

    pub(crate) fn is_serial(self) -> bool {
        self.properties().default == DefaultKind::Sequence
    }

    /// Returns the serial type that stores values of this one, if there is one.
    pub(crate) fn with_sequence(self) -> Option<Self> {
        Self::ALL.into_iter().find(|ty| ty.is_serial() && ty.storage() == self)
    }

    pub(crate) fn is_comparable_with(self, other: Self) -> bool {
        self.properties().family == other.properties().family
    }
}

impl Measure {
    /// Returns the keys of the minimum and of the maximum.
    pub(crate) fn keys(self) -> [&'static str; 2] {
        match self {
            Self::Length => ["min_length", "max_length"],
            Self::Value => ["min_value", "max_value"],
        }
    }
}

#[cfg(test)]
mod tests {
    use spec_schema::Resolver;

    use super::*;
    use crate::engine::constraint_kind::ConstraintKind;
    use crate::{Kind, Schema};

    /// Returns every value that a `type` of an item of `list` can have in the tables of `schema`.
    fn types_in(schema: &Schema, list: &str) -> Vec<String> {
        let graph = Resolver::new().load_value(schema.as_value()).unwrap();
        let lists = graph
            .ids()
            .flat_map(|id| graph[id].named("properties"))
            .filter(|&(key, _)| key == list);
        let items = lists
            .flat_map(|(_, id)| graph.conjuncts(id))
            .flat_map(|id| graph[id].subschemas("items"));
        let forms = items.flat_map(|id| graph.conjuncts(id)).flat_map(|id| {
            graph[id].subschemas("oneOf").chain(graph[id].subschemas("anyOf")).chain([id])
        });
        let types = forms.flat_map(|id| graph.properties(id)).filter(|&(key, _)| key == "type");
        types
            .flat_map(|(_, id)| graph.values(id).unwrap())
            .map(|name| name.text().to_owned())
            .collect()
    }

    #[test]
    fn the_rules_handle_every_type_that_a_schema_has() {
        let is_ours = |schema: &&Schema| {
            schema.kind() == Kind::Tables && schema.engine() == Some(crate::engine::NAME)
        };
        for schema in crate::schemas().iter().filter(is_ours) {
            let [columns, constraints] =
                ["columns", "constraints"].map(|list| types_in(schema, list));
            assert!(columns.len() >= 6 && constraints.len() >= 3, "{columns:?} {constraints:?}");
            for name in columns {
                assert!(
                    ColumnType::from_name(&name).is_some(),
                    "the rules lack the column type `{name}`"
                );
            }
            for name in constraints {
                assert!(
                    ConstraintKind::from_name(&name).is_some(),
                    "the rules lack the constraint `{name}`"
                );
            }
        }
    }
}
