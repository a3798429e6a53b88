//! The subschemas that speak of one place in a file.

use std::collections::HashSet;

use spec_build::{Graph, Id, Resolver};
use spec_document::Node;

use super::workspace::File;
use crate::args::Maps;

/// The schema of `file`: that of its kind, or else the one that it names.
pub(super) fn of_file(file: &File, maps: &Maps) -> Option<Graph> {
    let Some(kind) = file.kind else {
        let location = file.input().ok()?.named_schema()?;
        return maps
            .apply(Resolver::new(), Resolver::map)
            .load_named(&location, file.path.parent()?)
            .ok();
    };
    let schema = spec::schemas().iter().find(|schema| schema.kind() == kind)?;
    // As text, because a value would lose the order of the keys.
    Resolver::new()
        .in_memory([("schema.json".into(), schema.as_str().into())])
        .load("schema.json")
        .ok()
}

/// All that may apply to the value `node`. Where its tag names a branch, the others are left out.
pub(super) fn at(graph: &Graph, node: Node<'_>) -> Vec<Id> {
    let Some(parent) = node.parent() else { return in_place(graph, vec![graph.root()], node) };
    let outer = at(graph, parent).into_iter().map(|id| &graph[id]);
    let mut own = Vec::new();
    for schema in outer {
        match node.key().map(|key| schema.named("properties").find(|&(name, _)| name == key.text()))
        {
            Some(Some((_, declared))) => own.push(declared),
            Some(None) => own.extend(
                schema.under("additionalProperties").chain(schema.under("patternProperties")),
            ),
            None => own.extend(schema.under("items").chain(schema.under("prefixItems"))),
        }
    }
    in_place(graph, own, node)
}

/// `schemas`, and all that they apply to the same `value`, outermost first.
pub(super) fn in_place(graph: &Graph, mut schemas: Vec<Id>, value: Node<'_>) -> Vec<Id> {
    let mut seen: HashSet<Id> = schemas.iter().copied().collect();
    let mut next = 0;
    while let Some(&id) = schemas.get(next) {
        let mut inner = graph.includes(id);
        for keyword in ["oneOf", "anyOf"] {
            inner.extend(chosen(graph, graph[id].under(keyword).collect(), value));
        }
        inner.extend(graph[id].under("then").chain(graph[id].under("else")));
        schemas.extend(inner.into_iter().filter(|&id| seen.insert(id)));
        next += 1;
    }
    schemas
}

fn chosen(graph: &Graph, branches: Vec<Id>, value: Node<'_>) -> Vec<Id> {
    for tag in graph.tags(&branches) {
        let Some(given) = value.get(tag.key).map(Node::fingerprint) else { continue };
        let takes =
            |values: &Vec<Node<'_>>| values.iter().any(|value| value.fingerprint() == given);
        let named: Vec<Id> = branches
            .iter()
            .zip(&tag.values)
            .filter(|(_, values)| takes(values))
            .map(|(&branch, _)| branch)
            .collect();
        if !named.is_empty() {
            return named;
        }
    }
    branches
}

/// The first description among `schemas`.
pub(super) fn description<'g>(graph: &'g Graph, schemas: &[Id]) -> Option<&'g str> {
    schemas.iter().find_map(|&id| graph[id].data("description")?.as_str())
}
