//! All the schemas that apply to one value, read as one.

use std::collections::HashSet;

use spec_document::Node;

use super::kinds::Kinds;
use crate::graph::keywords::Role;
use crate::graph::{Graph, Id, Subschema};

pub(crate) const OBJECT_KEYWORDS: [&str; 5] = [
    "properties",
    "additionalProperties",
    "patternProperties",
    "unevaluatedProperties",
    "required",
];
pub(crate) const ARRAY_KEYWORDS: [&str; 3] = ["items", "prefixItems", "unevaluatedItems"];
/// Each leaves a choice between several cases.
pub(crate) const FORK_KEYWORDS: [&str; 3] = ["oneOf", "anyOf", "if"];

/// A schema, and one of its [`FORK_KEYWORDS`].
pub(crate) type ForkId = (Id, &'static str);

#[derive(Clone)]
pub(crate) struct View<'g> {
    pub graph: &'g Graph,
    /// The outermost first, so that an annotation beside a reference wins.
    pub parts: Vec<Id>,
    /// How many of the first parts are its own, and not of the view that it narrows.
    pub own: usize,
    pub kinds: Kinds,
    /// The forks at which a case has been taken.
    pub settled: Vec<ForkId>,
}

/// Views with the same identity are the same type.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Identity {
    pub parts: Vec<Id>,
    kinds: Kinds,
    settled: Vec<ForkId>,
}

impl<'g> View<'g> {
    pub(crate) fn new(graph: &'g Graph, schemas: &[Id]) -> Self {
        let empty =
            Self { graph, parts: Vec::new(), own: 0, kinds: Kinds::ALL, settled: Vec::new() };
        let mut view = empty.with(schemas);
        // Narrowed to one engine, a configuration always takes that engine's `then`.
        let is_certain =
            |&id: &Id| graph[id].under("if").any(|condition| view.implies(&graph[condition]));
        let certain: Vec<Id> = view.parts.iter().copied().filter(is_certain).collect();
        if !certain.is_empty() {
            let consequences = certain.iter().flat_map(|&id| graph[id].under("then"));
            view = empty.with(&view.parts.iter().copied().chain(consequences).collect::<Vec<_>>());
            view.settled.extend(certain.into_iter().map(|id| (id, "if")));
        }
        view
    }

    /// The view of the values that also meet `schemas`.
    pub(crate) fn with(&self, schemas: &[Id]) -> Self {
        let mut parts =
            self.graph.neighbourhood(schemas, |node| self.graph.certainly_included(node));
        let added: HashSet<Id> = parts.iter().copied().collect();
        let own = parts.len();
        let kinds = parts.iter().fold(self.kinds, |kinds, &id| kinds & self.allowed_by(id));
        parts.extend(self.parts.iter().filter(|id| !added.contains(id)));
        Self { graph: self.graph, parts, own, kinds, settled: self.settled.clone() }
    }

    /// The view of those of its values that are of `kinds`.
    pub(crate) fn only(&self, kinds: Kinds) -> Self {
        Self { kinds: self.kinds & kinds, ..self.clone() }
    }

    fn allowed_by(&self, id: Id) -> Kinds {
        let node = &self.graph[id];
        let allowed = match node.as_bool() {
            Some(false) => Kinds::NONE,
            _ => node.data("type").map_or(Kinds::ALL, Kinds::of_keyword),
        };
        node.under("not")
            .filter_map(|refused| self.just_kinds(refused))
            .fold(allowed, |left, refused| left - refused)
    }

    /// The kinds that `id` accepts, if it asks for nothing else.
    pub(crate) fn just_kinds(&self, id: Id) -> Option<Kinds> {
        let node = &self.graph[id];
        let kinds = node.data("type").map_or(Kinds::ALL, Kinds::of_keyword);
        asks_only(node, &["type"]).then_some(if node.as_bool() == Some(false) {
            Kinds::NONE
        } else {
            kinds
        })
    }

    /// Whether `condition` only asks for properties and values that are fixed anyway.
    fn implies(&self, condition: &Subschema) -> bool {
        let only = |values: Option<Vec<Node<'_>>>| {
            if let Some([value]) = values.as_deref() { Some(value.to_string()) } else { None }
        };
        let is_fixed = |(key, schema): (&str, Id)| {
            let wanted = only(self.graph[schema].values())
                .filter(|_| self.graph[schema].keywords.len() == 1);
            wanted.is_some()
                && self.parts.iter().any(|&part| only(self.graph.tag(part, key)) == wanted)
        };
        !condition.keywords.is_empty()
            && asks_only(condition, &["properties", "required"])
            && condition.named("properties").all(is_fixed)
            && condition.required().all(|key| self.requires(key))
    }

    pub(crate) fn nodes(&self) -> impl Iterator<Item = &'g Subschema> {
        let graph = self.graph;
        self.parts.iter().map(move |&id| &graph[id])
    }

    pub(crate) fn own_nodes(&self) -> impl Iterator<Item = &'g Subschema> {
        self.nodes().take(self.own)
    }

    /// Every value of one keyword.
    pub(crate) fn data(&self, keyword: &str) -> impl Iterator<Item = Node<'g>> {
        self.nodes().filter_map(move |node| node.data(keyword))
    }

    pub(crate) fn has_any(&self, keywords: &[&str]) -> bool {
        self.nodes().any(|node| has_any(node, keywords))
    }

    /// Every schema under one keyword.
    pub(crate) fn under(&self, keyword: &str) -> Vec<Id> {
        self.nodes().flat_map(|node| node.under(keyword)).collect()
    }

    pub(crate) fn requires(&self, key: &str) -> bool {
        self.nodes().any(|node| node.required().any(|name| name == key))
    }

    /// The forks of the part `id` that are still open.
    pub(crate) fn open_forks(&self, id: Id) -> impl Iterator<Item = ForkId> {
        let forks = FORK_KEYWORDS.into_iter().map(move |keyword| (id, keyword));
        forks.filter(move |fork| {
            self.graph[id].keyword(fork.1).is_some() && !self.settled.contains(fork)
        })
    }

    /// Whether the part `id` makes a type of its own, instead of limiting another.
    pub(crate) fn is_shaped_by(&self, id: Id) -> bool {
        let node = &self.graph[id];
        has_any(node, &OBJECT_KEYWORDS)
            || has_any(node, &ARRAY_KEYWORDS)
            || has_any(node, &["enum", "const"])
            || self.open_forks(id).next().is_some()
    }

    pub(crate) fn identity(&self) -> Identity {
        // These decide the width of an integer, the length of a tuple, and the values of an enum.
        let bounds_matter = self.kinds.has(Kinds::INTEGER) || self.tuple_length() > 0;
        let counts = |&id: &Id| {
            let node = &self.graph[id];
            self.is_shaped_by(id)
                || has_any(node, &["not", "propertyNames"])
                || (bounds_matter && has_any(node, &["minimum", "maximum", "minItems", "maxItems"]))
        };
        let parts: Vec<Id> = self.parts.iter().copied().filter(counts).collect();
        let settled = self.settled.iter().copied().filter(|(id, _)| parts.contains(id)).collect();
        Identity { parts, kinds: self.kinds, settled }
    }

    /// How many positions of a list have a schema of their own.
    pub(crate) fn tuple_length(&self) -> usize {
        self.nodes().map(|node| positions(node).len()).max().unwrap_or(0)
    }

    /// The schemas of the item at `position` of a list.
    pub(crate) fn item(&self, position: usize) -> Vec<Id> {
        let own = |node: &Subschema| {
            let rest = if node.data("items").is_some_and(Node::is_list) {
                "additionalItems"
            } else {
                "items"
            };
            positions(node).get(position).copied().or_else(|| node.under(rest).next())
        };
        let schemas: Vec<Id> = self.nodes().filter_map(own).collect();
        // With these it takes more to know which items are evaluated.
        let is_plain = !self.has_any(&FORK_KEYWORDS)
            && !self.has_any(&["contains", "$dynamicRef", "$recursiveRef"]);
        if schemas.is_empty() && is_plain && self.data("unevaluatedItems").count() == 1 {
            self.under("unevaluatedItems")
        } else {
            schemas
        }
    }

    /// Its own parts, from the one that gives it its shape outwards.
    pub(crate) fn namers(&self) -> impl Iterator<Item = &'g Subschema> {
        let own = &self.parts[..self.own];
        let shaping = own.iter().position(|&id| self.is_shaped_by(id));
        let typed = || own.iter().position(|&id| self.graph[id].keyword("type").is_some());
        let end = shaping.or_else(typed).map_or(0, |position| position + 1);
        own[..end].iter().rev().map(|&id| &self.graph[id])
    }

    /// The values that `const` or `enum` limit it to.
    pub(crate) fn values(&self) -> Option<Vec<Node<'g>>> {
        let fingerprints = |values: Vec<Node<'_>>| {
            values.into_iter().map(Node::fingerprint).collect::<HashSet<_>>()
        };
        let mut sets = self.nodes().filter_map(Subschema::values);
        let mut values = sets.next()?;
        values.retain(|&value| self.kinds.has(Kinds::of_value(value)));
        for allowed in sets.map(fingerprints) {
            values.retain(|value| allowed.contains(&value.fingerprint()));
        }
        for refused in self
            .under("not")
            .into_iter()
            .filter_map(|id| just_values(&self.graph[id]))
            .map(fingerprints)
        {
            values.retain(|value| !refused.contains(&value.fingerprint()));
        }
        Some(values)
    }

    /// With the one branch of each union whose other branches only allow null.
    pub(crate) fn past_null(&self) -> Self {
        let is_null = |&id: &Id| {
            self.allowed_by(id) == Kinds::NULL
                || self.graph[id]
                    .values()
                    .is_some_and(|values| values.into_iter().all(Node::is_null))
        };
        let mut parts = self.parts.clone();
        for keyword in ["oneOf", "anyOf"] {
            let others: Vec<Id> =
                self.under(keyword).into_iter().filter(|id| !is_null(id)).collect();
            parts.extend(others.first().filter(|_| others.len() == 1));
        }
        Self::new(self.graph, &parts)
    }
}

pub(crate) fn has_any(node: &Subschema, keywords: &[&str]) -> bool {
    node.keywords.iter().any(|keyword| keyword.applies && keywords.contains(&&*keyword.name))
}

/// Whether `node` has no keyword that could refuse a value but for `keywords`.
pub(crate) fn asks_only(node: &Subschema, keywords: &[&str]) -> bool {
    let mut asking = node.keywords.iter().filter(|keyword| keyword.role != Role::Annotation);
    asking.all(|keyword| keyword.applies && keywords.contains(&&*keyword.name))
}

/// The values that `node` accepts, if it asks for nothing else.
pub(crate) fn just_values(node: &Subschema) -> Option<Vec<Node<'_>>> {
    let mut values = node
        .values()
        .filter(|_| asks_only(node, &["const", "type"]) || asks_only(node, &["enum", "type"]))?;
    let kinds = node.data("type").map_or(Kinds::ALL, Kinds::of_keyword);
    values.retain(|&value| kinds.has(Kinds::of_value(value)));
    Some(values)
}

/// The schemas that `node` has for the first items of a list.
fn positions(node: &Subschema) -> Vec<Id> {
    let is_list = node.data("items").is_some_and(Node::is_list);
    node.under(if is_list { "items" } else { "prefixItems" }).collect()
}
