//! All the schemas that apply to one value, read as one.

use crate::graph::{Body, Graph, Id, Subschema};
use spec_document::{Content, Node, Number};

/// The JSON types, without null. An integer is a number too.
const TYPES: [&str; 6] = ["object", "array", "string", "number", "integer", "boolean"];

/// The keywords that make a schema a type of its own, instead of a limit on another.
const SHAPING: [&str; 8] = [
    "properties",
    "additionalProperties",
    "patternProperties",
    "items",
    "prefixItems",
    "enum",
    "const",
    "required",
];

pub(super) struct View<'g> {
    pub graph: &'g Graph,
    /// The outermost first, so that an annotation beside a reference wins.
    pub parts: Vec<Id>,
    /// Whether an alternative that was only there to allow null has been left out.
    or_null: bool,
}

impl<'g> View<'g> {
    pub(super) fn new(graph: &'g Graph, schemas: &[Id]) -> Self {
        let view = Self::unconditional(graph, schemas);
        // Narrowed to one engine, a configuration always takes that engine's `then`.
        let certain = view
            .nodes()
            .filter(|node| node.under("if").any(|condition| view.implies(&graph[condition])));
        let consequences: Vec<Id> = certain.flat_map(|node| node.under("then")).collect();
        if consequences.is_empty() {
            view
        } else {
            Self::unconditional(graph, &[view.parts, consequences].concat())
        }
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
            && condition
                .keywords
                .iter()
                .all(|keyword| matches!(&*keyword.name, "properties" | "required"))
            && condition.named("properties").all(is_fixed)
            && condition.required().all(|key| self.requires(key))
    }

    fn unconditional(graph: &'g Graph, schemas: &[Id]) -> Self {
        let mut or_null = false;
        let parts = graph.neighbourhood(schemas, |node| {
            let mut next: Vec<Id> = node.references().chain(node.under("allOf")).collect();
            let (branches, null) = alternatives(graph, node);
            or_null |= null;
            next.extend(branches.first().filter(|_| branches.len() == 1));
            next
        });
        Self { graph, parts, or_null }
    }

    pub(super) fn nodes(&self) -> impl Iterator<Item = &'g Subschema> {
        let graph = self.graph;
        self.parts.iter().map(move |&id| &graph[id])
    }

    /// Every value of one keyword.
    pub(super) fn data(&self, keyword: &str) -> impl Iterator<Item = Node<'g>> {
        self.nodes().filter_map(move |node| node.data(keyword))
    }

    pub(super) fn has(&self, keyword: &str) -> bool {
        self.data(keyword).next().is_some()
    }

    /// Every schema under one keyword.
    pub(super) fn under(&self, keyword: &str) -> Vec<Id> {
        self.nodes().flat_map(|node| node.under(keyword)).collect()
    }

    /// The parts that give it its shape. Views with the same identity are the same type.
    pub(super) fn identity(&self) -> Vec<Id> {
        let shapes = |node: &Subschema| {
            SHAPING.iter().any(|keyword| node.keyword(keyword).is_some())
                || alternatives(self.graph, node).0.len() > 1
                || node.data("type").is_some_and(|types| {
                    types.items().filter(|t| t.as_str() != Some("null")).count() > 1
                })
        };
        let identity: Vec<Id> =
            self.parts.iter().copied().filter(|&id| shapes(&self.graph[id])).collect();
        if identity.is_empty() { self.parts.clone() } else { identity }
    }

    /// The name of the definition or file that its shape comes from.
    pub(super) fn name(&self) -> Option<&'g str> {
        let first = self.identity().into_iter().next()?;
        let end = self.parts.iter().position(|&id| id == first)?;
        self.parts[..=end].iter().rev().find_map(|&id| self.graph[id].name())
    }

    /// The branches of its `oneOf` or `anyOf`, if there are several.
    pub(super) fn branches(&self) -> Vec<Id> {
        self.nodes()
            .map(|node| alternatives(self.graph, node).0)
            .find(|branches| branches.len() > 1)
            .unwrap_or_default()
    }

    /// The values besides null that `const` or `enum` limit it to.
    pub(super) fn values(&self) -> Option<Vec<Node<'g>>> {
        let shortest = self.nodes().filter_map(Subschema::values).min_by_key(Vec::len)?;
        Some(shortest.into_iter().filter(|value| !value.is_null()).collect())
    }

    /// The types besides null that `type` allows; `None` if it is not given.
    pub(super) fn types(&self) -> Option<Vec<&'static str>> {
        let allowed = |name: &str| {
            self.data("type")
                .all(|ty| names(ty, name) || (name == "integer" && names(ty, "number")))
        };
        let types = TYPES
            .into_iter()
            .filter(|&name| allowed(name) && !(name == "integer" && allowed("number")));
        self.has("type").then(|| types.collect())
    }

    pub(super) fn is_nullable(&self) -> bool {
        let by_type = self.data("type").map(|ty| names(ty, "null"));
        let by_value = self
            .nodes()
            .filter_map(Subschema::values)
            .map(|values| values.into_iter().any(Node::is_null));
        self.or_null || by_type.chain(by_value).reduce(|a, b| a && b) == Some(true)
    }

    pub(super) fn requires(&self, key: &str) -> bool {
        self.nodes().any(|node| node.required().any(|name| name == key))
    }

    /// Each property with the schemas that apply to it, in the author's order.
    pub(super) fn properties(&self) -> Vec<(&'g str, Vec<Id>)> {
        let mut properties: Vec<(&str, Vec<Id>)> = Vec::new();
        for (key, schema) in self.nodes().flat_map(|node| node.named("properties")) {
            match properties.iter_mut().find(|(known, _)| *known == key) {
                Some((_, schemas)) => schemas.push(schema),
                None => properties.push((key, vec![schema])),
            }
        }
        properties
    }

    /// A keyword that keeps the value from having one plain type.
    pub(super) fn obstacle(&self) -> Option<&'static str> {
        self.nodes().flat_map(|node| &node.keywords).find_map(|keyword| {
            match (&*keyword.name, &keyword.body) {
                (_, Body::DynamicReference(_)) => Some("a dynamic reference"),
                ("prefixItems" | "items", Body::List(_)) => {
                    Some("a list with a schema for each position")
                }
                _ => None,
            }
        })
    }
}

/// The branches of `node` that are not just null, and whether there was one that is.
fn alternatives(graph: &Graph, node: &Subschema) -> (Vec<Id>, bool) {
    let is_null = |&id: &Id| {
        graph[id].data("type").and_then(Node::as_str) == Some("null")
            || graph[id].values().is_some_and(|values| values.into_iter().all(Node::is_null))
    };
    let keyword = if node.keyword("oneOf").is_some() { "oneOf" } else { "anyOf" };
    let (nulls, others): (Vec<Id>, _) = node.under(keyword).partition(is_null);
    (others, !nulls.is_empty())
}

/// Whether the value of a `type` keyword lists `name`.
fn names(ty: Node<'_>, name: &str) -> bool {
    std::iter::once(ty).chain(ty.items()).any(|listed| listed.as_str() == Some(name))
}

/// The name of a value's JSON type.
pub(super) fn type_of(value: Node<'_>) -> &'static str {
    match value.content() {
        Content::Null => "null",
        Content::Bool(_) => "boolean",
        Content::Number(Number::Integer(_)) => "integer",
        Content::Number(_) => "number",
        Content::String(_) => "string",
        Content::List => "array",
        Content::Map => "object",
    }
}
