//! Finds the subschemas that apply to a value.
//!
//! Diagnostics, the hiding of secrets, type generation and the language server all use this module.
//! They differ only in the branches of unions and conditions that they follow.

use std::collections::HashSet;

use spec_document::Node;

use crate::graph::{Graph, Id, Subschema};
#[cfg(feature = "check")]
use crate::validator::Validator;

/// Which branches of unions and conditions to follow.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Branches {
    /// Follows all branches, so that no schema which may apply is missed.
    All,
    /// Follows the branches that describe the value. Of a tagged union, those are the ones that the
    /// tag names.
    Tagged,
}

/// Returns `starts` and the schemas that they apply to the same value, the outermost first.
///
/// References and `allOf` are always followed, and pass on their schema's label. `branches` returns
/// what else a schema leads to.
pub fn expand<Label: Copy>(
    graph: &Graph,
    starts: impl IntoIterator<Item = (Id, Label)>,
    mut branches: impl FnMut(Id, Label) -> Vec<(Id, Label)>,
) -> Vec<(Id, Label)> {
    let mut seen = HashSet::new();
    let mut found: Vec<_> = starts.into_iter().filter(|&(id, _)| seen.insert(id)).collect();
    let mut next = 0;
    while let Some(&(id, label)) = found.get(next) {
        let included = graph.includes(id).into_iter().map(|inner| (inner, label));
        found.extend(included.chain(branches(id, label)).filter(|&(id, _)| seen.insert(id)));
        next += 1;
    }
    found
}

const BRANCHING: [&str; 7] =
    ["anyOf", "oneOf", "if", "then", "else", "dependencies", "dependentSchemas"];

/// Returns `starts` and all schemas that they may apply to the same value.
pub fn in_place(graph: &Graph, starts: impl IntoIterator<Item = Id>) -> Vec<Id> {
    following(graph, starts, |schema| {
        BRANCHING.iter().flat_map(|name| schema.subschemas(name)).collect()
    })
}

/// Works like [`in_place`], and also follows `not`.
#[cfg(feature = "check")]
pub(crate) fn in_place_or_negated(graph: &Graph, starts: Vec<Id>) -> Vec<Id> {
    following(graph, starts, |schema| {
        BRANCHING.iter().chain(&["not"]).flat_map(|name| schema.subschemas(name)).collect()
    })
}

fn following(
    graph: &Graph,
    starts: impl IntoIterator<Item = Id>,
    branches: impl Fn(&Subschema) -> Vec<Id>,
) -> Vec<Id> {
    let unlabelled = |id| (id, ());
    let branches = |id: Id, ()| branches(&graph[id]).into_iter().map(unlabelled).collect();
    expand(graph, starts.into_iter().map(unlabelled), branches)
        .into_iter()
        .map(|(id, ())| id)
        .collect()
}

impl Branches {
    /// Returns `starts` and the schemas that they apply to `value` through these branches.
    pub fn in_place(self, graph: &Graph, starts: Vec<Id>, value: Node<'_>) -> Vec<Id> {
        if self == Self::All {
            return in_place(graph, starts);
        }
        following(graph, starts, |schema| {
            let unions = ["oneOf", "anyOf"]
                .map(|name| named_by_tag(graph, schema.subschemas(name).collect(), value));
            unions
                .into_iter()
                .flatten()
                .chain(schema.subschemas("then"))
                .chain(schema.subschemas("else"))
                .collect()
        })
    }
}

/// Returns the `branches` that a tag of `value` names, or all of them if none does.
fn named_by_tag(graph: &Graph, branches: Vec<Id>, value: Node<'_>) -> Vec<Id> {
    for tag in graph.tags(&branches) {
        let Some(given) = value.get(tag.key).map(Node::fingerprint) else { continue };
        let mut named = Vec::new();
        for (&branch, values) in branches.iter().zip(&tag.values) {
            if values.iter().any(|value| value.fingerprint() == given) {
                named.push(branch);
            }
        }
        if !named.is_empty() {
            return named;
        }
    }
    branches
}

/// Returns the keyword of `schema` for the first items of a list, and that for the rest.
pub(crate) fn item_keywords(schema: &Subschema) -> [&'static str; 2] {
    let is_tuple = schema.data("items").is_some_and(Node::is_list);
    if is_tuple { ["items", "additionalItems"] } else { ["prefixItems", "items"] }
}

/// Returns the schema that `schema` itself gives the item at `index`.
pub fn for_item(schema: &Subschema, index: usize) -> Option<Id> {
    let [first, rest] = item_keywords(schema);
    schema.subschemas(first).nth(index).or_else(|| schema.subschemas(rest).next())
}

/// Returns the schemas that `id` itself has for `key`, under that name or a pattern.
#[cfg(feature = "check")]
pub fn declared_for_key(validator: &Validator, id: Id, key: &str) -> Vec<Id> {
    let schema = &validator.graph()[id];
    let listed = schema.named("properties").filter(|&(name, _)| name == key);
    let matching =
        schema.named("patternProperties").filter(|(pattern, _)| validator.matches(pattern, key));
    listed.chain(matching).map(|(_, inner)| inner).collect()
}

/// Returns the schemas that `id` itself gives the value of `key`.
#[cfg(feature = "check")]
pub fn for_key(validator: &Validator, id: Id, key: &str) -> Vec<Id> {
    let declared = declared_for_key(validator, id, key);
    if declared.is_empty() {
        return validator.graph()[id].subschemas("additionalProperties").collect();
    }
    declared
}

/// Returns the schemas of `child`, the value or item at `index` in a node with the schemas `outer`.
#[cfg(feature = "check")]
pub fn for_child(
    validator: &Validator,
    outer: &[Id],
    child: Node<'_>,
    index: usize,
    branches: Branches,
) -> Vec<Id> {
    let graph = validator.graph();
    let mut schemas = Vec::new();
    for &id in outer {
        match child.key() {
            Some(key) => schemas.extend(for_key(validator, id, key.text())),
            None => schemas.extend(for_item(&graph[id], index)),
        }
    }
    if schemas.is_empty() {
        let rest = if child.key().is_some() { "unevaluatedProperties" } else { "unevaluatedItems" };
        schemas.extend(outer.iter().flat_map(|&id| graph[id].subschemas(rest)));
    }
    branches.in_place(graph, schemas, child)
}

/// Returns the schemas of the value `node`, found from the root of its document down.
#[cfg(feature = "check")]
pub fn at(validator: &Validator, node: Node<'_>, branches: Branches) -> Vec<Id> {
    let graph = validator.graph();
    let Some(parent) = node.parent() else {
        return branches.in_place(graph, vec![graph.root()], node);
    };
    let index = parent.items().position(|item| item == node).unwrap_or(0);
    for_child(validator, &at(validator, parent, branches), node, index, branches)
}

/// Returns whether a schema that may apply to the map of `key` has it among its `properties`.
#[cfg(feature = "check")]
pub fn is_listed(validator: &Validator, key: Node<'_>) -> bool {
    let schemas = key.parent().map(|map| at(validator, map, Branches::All)).unwrap_or_default();
    schemas.into_iter().any(|id| lists(&validator.graph()[id], key.text()))
}

/// Returns whether any schema of `graph` has `key` among its `properties`.
pub fn is_listed_anywhere(graph: &Graph, key: &str) -> bool {
    graph.ids().any(|id| lists(&graph[id], key))
}

fn lists(schema: &Subschema, key: &str) -> bool {
    schema.named("properties").any(|(name, _)| name == key)
}
