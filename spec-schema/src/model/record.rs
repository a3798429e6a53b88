//! Derives the type of an object.

use std::collections::HashSet;

use super::naming::NameHint;
use super::object::{self, Object, is_free};
use super::types::{Field, Record, Rest, Spellings, Type};
use super::{Model, Purpose, docs};
use crate::conjunction::Conjunction;
use crate::graph::{Graph, Id};

impl<'g> Model<'g> {
    pub(super) fn record(
        &mut self,
        conjunction: &Conjunction<'g>,
        owner: usize,
        tag: Option<&'g str>,
    ) -> Record {
        let object = Object::new(conjunction);
        self.spend(object.keys.len());
        let rest = self.rest(conjunction, &object, &NameHint::inside(owner, ""), 0);
        let mut fields: Vec<_> = object
            .keys
            .iter()
            .map(|key| self.field(&object, key, owner, tag == Some(key)))
            .collect();
        let cases = if self.purpose == Purpose::Declarations {
            self.cases(conjunction, &fields, owner)
        } else {
            Vec::new()
        };

        let narrowed: HashSet<&str> =
            cases.iter().flatten().flat_map(|case| &case.fields).map(|field| &*field.key).collect();
        for field in
            fields.iter().filter(|field| field.ty == Type::Any && !narrowed.contains(&*field.key))
        {
            self.warn_if_conditional(&object, &field.key);
        }
        // A closed record refuses such a key as it does any other.
        fields.retain(|field| field.ty != Type::Never || field.required || rest.is_some());
        Record {
            spellings: spellings(conjunction, &fields),
            fields,
            rest,
            tag: tag.map(str::to_owned),
            cases,
        }
    }

    pub(super) fn field(
        &mut self,
        object: &Object<'g>,
        key: &str,
        owner: usize,
        is_tag: bool,
    ) -> Field {
        let conjunctions = object.value(key);
        let ty = match conjunctions.first().and_then(Conjunction::values).filter(|_| is_tag) {
            Some(values) => Type::Literals(
                values.iter().map(ToString::to_string).collect(),
                Box::new(Type::String),
            ),
            None => self.ty(&conjunctions, &NameHint::inside(owner, key), 0),
        };
        let conditional = object.conditional(key);
        let secret = self.has_secrets
            && (conjunctions.iter().any(|conjunction| holds(self.graph, &conjunction.parts))
                || reaches(self.graph, conditional));
        let docs = match conjunctions.iter().find(|conjunction| !conjunction.parts.is_empty()) {
            Some(conjunction) => docs::of(conjunction),
            None => {
                docs::of(&Conjunction::new(self.graph, &conditional[..conditional.len().min(1)]))
            }
        };
        Field { key: key.to_owned(), ty, required: is_tag || object.requires(key), secret, docs }
    }

    fn warn_if_conditional(&mut self, object: &Object<'g>, key: &str) {
        let says_something =
            |&&id: &&Id| !self.graph.is_never(id) && !is_free(&Conjunction::new(self.graph, &[id]));
        if let Some(&schema) = object.conditional(key).iter().find(says_something) {
            let message =
                format!("`{key}` has a type only under a condition, and stays an untyped value");
            self.untyped.push(self.graph[schema].problem(message).with_topic("conditional"));
        }
    }

    pub(super) fn map(
        &mut self,
        conjunction: &Conjunction<'g>,
        hint: &NameHint,
        depth: usize,
    ) -> Type {
        let rest = self.rest(conjunction, &Object::new(conjunction), hint, depth + 1);
        Type::Map(Box::new(rest.unwrap_or(Rest::of(Type::Never))))
    }

    /// Returns the properties that have no name in the schema, or `None` if there may be none.
    fn rest(
        &mut self,
        conjunction: &Conjunction<'g>,
        object: &Object<'g>,
        hint: &NameHint,
        depth: usize,
    ) -> Option<Rest> {
        let hint = hint.element("value", self.purpose);
        let mut rest = Rest::of(self.ty(&object.rest(), &hint, depth));
        if rest.ty == Type::Never {
            return None;
        }
        let (prefixed, is_closed) = prefixed(conjunction)
            .filter(|_| self.purpose == Purpose::Declarations)
            .unwrap_or_default();
        for (prefix, schema) in prefixed {
            rest.by_prefix.push((
                prefix.to_owned(),
                self.ty(&[Conjunction::new(self.graph, &[schema])], &hint, depth),
            ));
        }
        rest.needs_prefix = is_closed;
        let says_something = |&id: &Id| !is_free(&Conjunction::new(self.graph, &[id]));
        if rest.ty == Type::Any
            && rest.by_prefix.is_empty()
            && let Some(schema) =
                conjunction.subschemas("patternProperties").into_iter().find(says_something)
        {
            let message =
                "keys that match no pattern may hold anything, so these values stay untyped";
            self.untyped.push(self.graph[schema].problem(message));
        }
        Some(rest)
    }
}

/// Returns the schema of the keys that start with each prefix, and whether there are no other keys.
fn prefixed<'g>(conjunction: &Conjunction<'g>) -> Option<(Vec<(&'g str, Id)>, bool)> {
    let part = conjunction
        .parts
        .iter()
        .copied()
        .find(|&id| conjunction.graph[id].named("patternProperties").next().is_some())?;
    let is_closed = conjunction.graph.is_closed(part);
    let mut found: Vec<(&str, Id)> = Vec::new();
    for (pattern, schema) in conjunction.graph[part].named("patternProperties") {
        let (prefix, is_exact) =
            object::prefix(pattern).filter(|(prefix, _)| !prefix.is_empty())?;
        let overlaps =
            found.iter().any(|(other, _)| other.starts_with(prefix) || prefix.starts_with(other));
        if overlaps || !(is_exact || is_closed) {
            return None;
        }
        found.push((prefix, schema));
    }
    Some((found, is_closed))
}

/// Finds the pairs of alternative spellings. Two optional fields are such a pair when they have the
/// same type and description, and `dependencies` refuses the second beside the first.
fn spellings(conjunction: &Conjunction<'_>, fields: &[Field]) -> Vec<Spellings> {
    let graph = conjunction.graph;
    let index = |key: &str| fields.iter().position(|field| field.key == key && !field.required);
    let branches = [conjunction.subschemas("oneOf"), conjunction.subschemas("anyOf")].concat();
    let mut found: Vec<Spellings> = Vec::new();
    for (first, dependent) in conjunction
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

/// Returns whether a value of `schemas` is a secret, or holds one that no field of a record can
/// hide.
pub(super) fn holds(graph: &Graph, schemas: &[Id]) -> bool {
    let inside = graph.closure(schemas, usize::MAX, |_, node| {
        let keywords = node.keywords.iter().filter(|keyword| &*keyword.name != "properties");
        keywords.flat_map(crate::graph::Keyword::schemas).collect()
    });
    inside.into_iter().any(|id| graph[id].is_secret())
}

/// Returns whether a value of `schemas` may hold a secret at any depth.
pub(super) fn reaches(graph: &Graph, schemas: &[Id]) -> bool {
    graph.reachable(schemas).into_iter().any(|id| graph[id].is_secret())
}
