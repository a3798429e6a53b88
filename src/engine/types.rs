//! The types of columns and of constraints. A test compares them with the schemas of every version.

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum ColumnType {
    Text,
    Integer,
    Serial,
    Boolean,
    Date,
    Timestamp,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ConstraintKind {
    PrimaryKey,
    Unique,
    ForeignKey,
}

impl ColumnType {
    const ALL: [Self; 6] =
        [Self::Text, Self::Integer, Self::Serial, Self::Boolean, Self::Date, Self::Timestamp];

    pub(crate) fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|ty| ty.as_str() == name)
    }

    /// Returns its name in a file, which is also that in SQL.
    pub(crate) fn as_str(self) -> &'static str {
        match self {
            Self::Text => "text",
            Self::Integer => "integer",
            Self::Serial => "serial",
            Self::Boolean => "boolean",
            Self::Date => "date",
            Self::Timestamp => "timestamp",
        }
    }

    /// Returns the type of the stored values. A serial column is an integer with a sequence.
    pub(crate) fn storage(self) -> Self {
        if self == Self::Serial { Self::Integer } else { self }
    }

    /// Returns the representative of the types that this one can be compared with.
    pub(crate) fn family(self) -> Self {
        match self {
            Self::Text | Self::Boolean => self,
            Self::Integer | Self::Serial => Self::Integer,
            Self::Date | Self::Timestamp => Self::Date,
        }
    }
}

impl ConstraintKind {
    pub(crate) fn from_name(name: &str) -> Option<Self> {
        [Self::PrimaryKey, Self::Unique, Self::ForeignKey]
            .into_iter()
            .find(|kind| kind.as_str() == name)
    }

    pub(crate) fn as_str(self) -> &'static str {
        match self {
            Self::PrimaryKey => "primary_key",
            Self::Unique => "unique",
            Self::ForeignKey => "foreign_key",
        }
    }
}

#[cfg(test)]
mod tests {
    use spec_schema::Resolver;

    use super::*;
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
