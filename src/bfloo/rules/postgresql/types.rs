//! The types of columns and of constraints. A test holds them to those of every version's schemas.

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum ColumnType {
    Text,
    Integer,
    Serial,
    Boolean,
    Date,
    Timestamp,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ConstraintKind {
    PrimaryKey,
    Unique,
    ForeignKey,
}

impl ColumnType {
    pub(super) fn named(name: &str) -> Option<Self> {
        Some(match name {
            "text" => Self::Text,
            "integer" => Self::Integer,
            "serial" => Self::Serial,
            "boolean" => Self::Boolean,
            "date" => Self::Date,
            "timestamp" => Self::Timestamp,
            _ => return None,
        })
    }

    /// The first of the types that it can be compared with.
    pub(super) fn family(self) -> Self {
        match self {
            Self::Text | Self::Boolean => self,
            Self::Integer | Self::Serial => Self::Integer,
            Self::Date | Self::Timestamp => Self::Date,
        }
    }
}

impl ConstraintKind {
    pub(super) fn named(name: &str) -> Option<Self> {
        Some(match name {
            "primary_key" => Self::PrimaryKey,
            "unique" => Self::Unique,
            "foreign_key" => Self::ForeignKey,
            _ => return None,
        })
    }
}

#[cfg(test)]
mod tests {
    use spec_build::Resolver;

    use super::*;
    use crate::{Kind, Schema};

    /// Every value that a `type` of an item of `list` can have in the tables of `schema`.
    fn types_in(schema: &Schema, list: &str) -> Vec<String> {
        let graph = Resolver::new().load_value(schema.as_value()).unwrap();
        let lists = graph
            .ids()
            .flat_map(|id| graph[id].named("properties"))
            .filter(|&(key, _)| key == list);
        let items =
            lists.flat_map(|(_, id)| graph.conjuncts(id)).flat_map(|id| graph[id].under("items"));
        let forms = items
            .flat_map(|id| graph.conjuncts(id))
            .flat_map(|id| graph[id].under("oneOf").chain(graph[id].under("anyOf")).chain([id]));
        let types = forms.flat_map(|id| graph.properties(id)).filter(|&(key, _)| key == "type");
        types
            .flat_map(|(_, id)| graph.values(id).unwrap())
            .map(|name| name.text().to_owned())
            .collect()
    }

    #[test]
    fn the_rules_handle_every_type_that_a_schema_has() {
        let is_ours = |schema: &&Schema| {
            schema.kind() == Kind::Tables && schema.engine() == Some(super::super::ENGINE)
        };
        for schema in crate::schemas().iter().filter(is_ours) {
            let [columns, constraints] =
                ["columns", "constraints"].map(|list| types_in(schema, list));
            assert!(columns.len() >= 6 && constraints.len() >= 3, "{columns:?} {constraints:?}");
            for name in columns {
                assert!(
                    ColumnType::named(&name).is_some(),
                    "the rules lack the column type `{name}`"
                );
            }
            for name in constraints {
                assert!(
                    ConstraintKind::named(&name).is_some(),
                    "the rules lack the constraint `{name}`"
                );
            }
        }
    }
}
