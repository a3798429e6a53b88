//! Typing an object with named properties.

use super::types::{Field, Record, Spellings, Type};
use super::view::View;
use super::{Model, docs};
use crate::graph::{Id, Subschema};

impl<'g> Model<'g> {
    pub(super) fn record(&mut self, view: &View<'g>, name: &str, tag: Option<&'g str>) -> Record {
        let mut fields = Vec::new();
        for (key, schemas) in view.properties() {
            if schemas.iter().any(|&schema| self.graph.is_never(schema)) {
                continue;
            }
            let property = View::new(self.graph, &schemas);
            let is_tag = tag == Some(key);
            let ty = match property.values().filter(|_| is_tag) {
                Some(values) => Type::Literals(
                    values.iter().map(ToString::to_string).collect(),
                    Box::new(Type::String),
                ),
                None => self.ty(&schemas, &format!("{name} {key}"), 0),
            };
            let secret = property.nodes().any(Subschema::is_secret);
            fields.push(Field {
                key: key.to_owned(),
                ty,
                required: is_tag || view.requires(key),
                secret,
                docs: docs::of(&property),
            });
        }
        let rest = self.rest(view, name, 0);
        if rest.is_some() && tag.is_none() {
            self.warn_of_conditional_properties(view, &fields);
        }
        Record { spellings: spellings(view, &fields), fields, rest, tag: tag.map(str::to_owned) }
    }

    /// The type of the properties that have no name in the schema; `None` if there may be none.
    pub(super) fn rest(&mut self, view: &View<'g>, name: &str, depth: usize) -> Option<Type> {
        let patterns = view.under("patternProperties");
        let others = view.under("additionalProperties");
        let closed = others.iter().any(|&schema| self.graph.is_never(schema));
        let hint = format!("{name} value");
        match patterns[..] {
            [] if closed => None,
            [] => Some(self.ty(&others, &hint, depth)),
            [only] if closed => Some(self.ty(&[only], &hint, depth)),
            _ => Some(self.fall_back(view, "an object whose values depend on `patternProperties`")),
        }
    }

    fn warn_of_conditional_properties(&mut self, view: &View<'g>, fields: &[Field]) {
        for branch in [view.under("then"), view.under("else"), view.branches()].concat() {
            for (key, schema) in self.graph.properties(branch) {
                if !fields.iter().any(|field| field.key == key) && !self.graph.is_never(schema) {
                    let message = format!(
                        "the conditional property `{key}` has no type in the model, and stays an \
                         untyped value"
                    );
                    self.untyped.push(self.graph[schema].problem(message));
                }
            }
        }
    }
}

/// Two optional fields are spellings of one setting when they have the same type and
/// description, and `dependencies` refuses the second beside the first.
fn spellings(view: &View<'_>, fields: &[Field]) -> Vec<Spellings> {
    let graph = view.graph;
    let index = |key: &str| fields.iter().position(|field| field.key == key && !field.required);
    let branches = view.branches();
    let mut found: Vec<Spellings> = Vec::new();
    for (first, dependent) in view
        .nodes()
        .flat_map(|node| node.named("dependencies").chain(node.named("dependentSchemas")))
    {
        for (second, _) in graph.properties(dependent).filter(|&(_, schema)| graph.is_never(schema))
        {
            let (Some(a), Some(b)) = (index(first), index(second)) else { continue };
            let alike = a != b
                && fields[a].ty == fields[b].ty
                && fields[a].docs.description == fields[b].docs.description;
            if alike
                && !found
                    .iter()
                    .flat_map(|known| known.fields)
                    .any(|field| field == a || field == b)
            {
                let requires_one = |&branch: &Id| {
                    graph[branch].required().any(|name| name == first || name == second)
                };
                found.push(Spellings {
                    fields: [a, b],
                    required: !branches.is_empty() && branches.iter().all(requires_one),
                });
            }
        }
    }
    found
}
