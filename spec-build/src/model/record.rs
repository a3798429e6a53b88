//! Typing an object.

use std::collections::HashSet;

use super::naming::Wish;
use super::object::{Object, is_free};
use super::types::{Field, Record, Rest, Spellings, Type};
use super::{Model, Purpose, docs, pattern, secrets};
use crate::graph::Id;
use crate::view::View;

impl<'g> Model<'g> {
    pub(super) fn record(&mut self, view: &View<'g>, owner: usize, tag: Option<&'g str>) -> Record {
        let object = Object::new(view);
        self.spend(object.keys.len());
        let rest = self.rest(view, &object, &Wish::inside(owner, ""), 0);
        let mut fields: Vec<_> = object
            .keys
            .iter()
            .map(|key| self.field(&object, key, owner, tag == Some(key)))
            .collect();
        let cases = if self.purpose == Purpose::Declarations {
            self.cases(view, &fields, owner)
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
            spellings: spellings(view, &fields),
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
        let views = object.value(key);
        let ty = match views.first().and_then(View::values).filter(|_| is_tag) {
            Some(values) => Type::Literals(
                values.iter().map(ToString::to_string).collect(),
                Box::new(Type::String),
            ),
            None => self.ty(&views, &Wish::inside(owner, key), 0),
        };
        let conditional = object.conditional(key);
        let secret = self.has_secrets
            && (views.iter().any(|view| secrets::holds(self.graph, &view.parts))
                || secrets::reaches(self.graph, conditional));
        let docs = match views.iter().find(|view| !view.parts.is_empty()) {
            Some(view) => docs::of(view),
            None => docs::of(&View::new(self.graph, &conditional[..conditional.len().min(1)])),
        };
        Field { key: key.to_owned(), ty, required: is_tag || object.requires(key), secret, docs }
    }

    fn warn_if_conditional(&mut self, object: &Object<'g>, key: &str) {
        let says_something =
            |&&id: &&Id| !self.graph.is_never(id) && !is_free(&View::new(self.graph, &[id]));
        if let Some(&schema) = object.conditional(key).iter().find(says_something) {
            let message =
                format!("`{key}` has a type only under a condition, and stays an untyped value");
            self.untyped.push(self.graph[schema].problem(message).with_topic("conditional"));
        }
    }

    pub(super) fn map(&mut self, view: &View<'g>, wish: &Wish, depth: usize) -> Type {
        let rest = self.rest(view, &Object::new(view), wish, depth + 1);
        Type::Map(Box::new(rest.unwrap_or(Rest::of(Type::Never))))
    }

    /// The properties that have no name in the schema; `None` if there may be none.
    fn rest(
        &mut self,
        view: &View<'g>,
        object: &Object<'g>,
        wish: &Wish,
        depth: usize,
    ) -> Option<Rest> {
        let wish = wish.element("value", self.purpose);
        let mut rest = Rest::of(self.ty(&object.rest(), &wish, depth));
        if rest.ty == Type::Never {
            return None;
        }
        let (prefixed, is_closed) =
            prefixed(view).filter(|_| self.purpose == Purpose::Declarations).unwrap_or_default();
        for (prefix, schema) in prefixed {
            rest.by_prefix.push((
                prefix.to_owned(),
                self.ty(&[View::new(self.graph, &[schema])], &wish, depth),
            ));
        }
        rest.needs_prefix = is_closed;
        let says_something = |&id: &Id| !is_free(&View::new(self.graph, &[id]));
        if rest.ty == Type::Any
            && rest.by_prefix.is_empty()
            && let Some(schema) = view.under("patternProperties").into_iter().find(says_something)
        {
            let message =
                "keys that match no pattern may hold anything, so these values stay untyped";
            self.untyped.push(self.graph[schema].problem(message));
        }
        Some(rest)
    }
}

/// The schema of the keys that start with each prefix, and whether there are no other keys.
fn prefixed<'g>(view: &View<'g>) -> Option<(Vec<(&'g str, Id)>, bool)> {
    let part = view
        .parts
        .iter()
        .copied()
        .find(|&id| view.graph[id].named("patternProperties").next().is_some())?;
    let is_closed = view.graph.is_closed(part);
    let mut found: Vec<(&str, Id)> = Vec::new();
    for (pattern, schema) in view.graph[part].named("patternProperties") {
        let (prefix, is_exact) =
            pattern::prefix(pattern).filter(|(prefix, _)| !prefix.is_empty())?;
        let overlaps =
            found.iter().any(|(other, _)| other.starts_with(prefix) || prefix.starts_with(other));
        if overlaps || !(is_exact || is_closed) {
            return None;
        }
        found.push((prefix, schema));
    }
    Some((found, is_closed))
}

/// Two optional fields are spellings of one setting when they have the same type and
/// description, and `dependencies` refuses the second beside the first.
fn spellings(view: &View<'_>, fields: &[Field]) -> Vec<Spellings> {
    let graph = view.graph;
    let index = |key: &str| fields.iter().position(|field| field.key == key && !field.required);
    let branches = [view.under("oneOf"), view.under("anyOf")].concat();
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
