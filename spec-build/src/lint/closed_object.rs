//! A property or a required name that a closed object can never have.
//!
//! `additionalProperties: false` sees only the `properties` beside it, not those that `allOf`,
//! `then` or a branch add.

use std::collections::HashSet;

use crate::error::Problem;
use crate::graph::keywords::Role;
use crate::graph::{Graph, Id, Node};

pub(super) fn check(graph: &Graph, id: Id, warnings: &mut Vec<Problem>) {
    // A bare reference adds nothing to its target, which is checked itself.
    if matches!(&graph[id].keywords[..], [only] if only.role == Role::Reference) {
        return;
    }
    let about_keys = |mut schemas: Vec<Id>| {
        let keywords = ["properties", "required", "additionalProperties"];
        schemas.retain(|&id| keywords.iter().any(|name| graph[id].keyword(name).is_some()));
        schemas
    };
    // Pairs of a schema that always applies to some value, and one that may apply to it too.
    let mut pending = vec![(id, id)];
    let mut seen = HashSet::new();
    while let Some((base, addition)) = pending.pop() {
        if !seen.insert((base, addition)) {
            continue;
        }
        let additions = about_keys(graph.neighbourhood(&[addition], same_instance));
        for base in about_keys(graph.conjuncts(base)) {
            for &addition in &additions {
                if graph.is_closed(base) {
                    compare(graph, base, addition, warnings);
                }
                if base != addition {
                    pending.extend(common_properties(&graph[base], &graph[addition]));
                }
            }
        }
    }
    for branch in ["oneOf", "anyOf", "then", "else"].iter().flat_map(|name| graph[id].under(name)) {
        for closed in graph.conjuncts(branch).into_iter().filter(|&part| graph.is_closed(part)) {
            required_names(&graph[closed], &graph[id], warnings);
        }
    }
}

fn same_instance(node: &Node) -> Vec<Id> {
    let keywords = ["allOf", "anyOf", "oneOf", "then", "else", "dependencies", "dependentSchemas"];
    node.references().chain(keywords.iter().flat_map(|name| node.under(name))).collect()
}

fn common_properties<'a>(base: &'a Node, addition: &'a Node) -> impl Iterator<Item = (Id, Id)> {
    addition.named("properties").filter_map(|(key, added)| {
        base.named("properties").find(|&(other, _)| other == key).map(|(_, own)| (own, added))
    })
}

fn compare(graph: &Graph, closed: Id, addition: Id, warnings: &mut Vec<Problem>) {
    required_names(&graph[closed], &graph[addition], warnings);
    if closed == addition {
        return;
    }
    for (key, schema) in graph[addition].named("properties") {
        if !admits(&graph[closed], key) && !graph.is_never(schema) {
            warnings.push(graph[schema].problem(format!(
                "the property `{key}` can never appear: {}",
                why(&graph[closed])
            )));
        }
    }
}

fn required_names(closed: &Node, requirer: &Node, warnings: &mut Vec<Problem>) {
    for (key, at) in requirer.required().filter(|(key, _)| !admits(closed, key)) {
        warnings.push(
            requirer
                .file
                .problem(at, format!("`{key}` is required but can never appear: {}", why(closed))),
        );
    }
}

fn why(closed: &Node) -> String {
    format!(
        "the object at {} has `additionalProperties: false` and does not list it",
        closed.place()
    )
}

fn admits(closed: &Node, key: &str) -> bool {
    closed.named("properties").any(|(name, _)| name == key)
        || closed.named("patternProperties").any(|(pattern, _)| may_match(pattern, key))
}

#[cfg(feature = "check")]
use super::validator::may_match;

/// Without a regular expression engine, any pattern may.
#[cfg(not(feature = "check"))]
fn may_match(_pattern: &str, _key: &str) -> bool {
    true
}
