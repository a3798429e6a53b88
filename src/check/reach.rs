//! The schemas that may apply to a value, whichever way unions and conditions go.

use std::collections::HashSet;

use spec_build::{Graph, Id, Judge};
use spec_document::Node;

const IN_PLACE: [&str; 7] =
    ["anyOf", "oneOf", "if", "then", "else", "dependencies", "dependentSchemas"];

/// `starts`, and all schemas that they may apply to the same value.
pub(super) fn in_place(graph: &Graph, starts: impl IntoIterator<Item = Id>) -> Vec<Id> {
    let mut seen = HashSet::new();
    let mut found: Vec<Id> = starts.into_iter().filter(|&id| seen.insert(id)).collect();
    let mut next = 0;
    while let Some(&id) = found.get(next) {
        let branches = IN_PLACE.iter().flat_map(|keyword| graph[id].under(keyword));
        found.extend(graph.includes(id).into_iter().chain(branches).filter(|&id| seen.insert(id)));
        next += 1;
    }
    found
}

/// The schemas that `id` itself names for `key`, by that name or by a pattern.
pub(super) fn naming(judge: &Judge, id: Id, key: &str) -> Vec<Id> {
    let schema = &judge.graph()[id];
    let listed = schema.named("properties").filter(|&(name, _)| name == key);
    let matching =
        schema.named("patternProperties").filter(|(pattern, _)| judge.matches(pattern, key));
    listed.chain(matching).map(|(_, inner)| inner).collect()
}

/// The schemas that `id` itself gives the value of `key`.
pub(super) fn for_key(judge: &Judge, id: Id, key: &str) -> Vec<Id> {
    let named = naming(judge, id, key);
    if named.is_empty() { judge.graph()[id].under("additionalProperties").collect() } else { named }
}

/// The schema that `id` itself gives the item at `index`.
pub(super) fn for_item(graph: &Graph, id: Id, index: usize) -> Option<Id> {
    let schema = &graph[id];
    let is_tuple = schema.data("items").is_some_and(Node::is_list);
    let (first, rest) =
        if is_tuple { ("items", "additionalItems") } else { ("prefixItems", "items") };
    schema.under(first).nth(index).or_else(|| schema.under(rest).next())
}

/// What may apply to `inner`, the value or item at `index` in something that `outer` may apply to.
pub(super) fn step(judge: &Judge, outer: &[Id], inner: Node<'_>, index: usize) -> Vec<Id> {
    let graph = judge.graph();
    let mut schemas = Vec::new();
    for &id in outer {
        match inner.key() {
            Some(key) => schemas.extend(for_key(judge, id, key.text())),
            None => schemas.extend(for_item(graph, id, index)),
        }
    }
    if schemas.is_empty() {
        let rest = if inner.key().is_some() { "unevaluatedProperties" } else { "unevaluatedItems" };
        schemas.extend(outer.iter().flat_map(|&id| graph[id].under(rest)));
    }
    in_place(graph, schemas)
}

/// What may apply to `node`.
fn at(judge: &Judge, node: Node<'_>) -> Vec<Id> {
    let Some(parent) = node.parent() else {
        return in_place(judge.graph(), [judge.graph().root()]);
    };
    let index = parent.items().position(|item| item == node).unwrap_or(0);
    step(judge, &at(judge, parent), node, index)
}

/// Whether a schema may have `key` among its `properties` where it stands.
pub(super) fn is_listed(judge: &Judge, key: Node<'_>) -> bool {
    let schemas = key.parent().map(|map| at(judge, map)).unwrap_or_default();
    schemas
        .iter()
        .any(|&id| judge.graph()[id].named("properties").any(|(name, _)| name == key.text()))
}

/// Whether any schema has `key` among its `properties`.
pub(super) fn is_known(graph: &Graph, key: &str) -> bool {
    graph.ids().any(|id| graph[id].named("properties").any(|(name, _)| name == key))
}
