//! A property or a required name that a closed object can never have.
//!
//! `additionalProperties: false` sees only the `properties` beside it, not those that `allOf`,
//! `then` or a branch add.

use std::collections::HashSet;

use spec_document::Node;

use crate::error::Problem;
use crate::graph::keywords::Role;
use crate::graph::{Graph, Id, Subschema};

pub(super) struct Lint<'a> {
    pub graph: &'a Graph,
    /// Whether a pattern matches a key.
    pub matches: &'a dyn Fn(&str, &str) -> bool,
    pub warnings: &'a mut Vec<Problem>,
}

impl Lint<'_> {
    pub(super) fn check(&mut self, id: Id) {
        let graph = self.graph;
        // A bare reference adds nothing to its target, which is checked itself.
        if graph[id].schemas().next().is_none()
            || matches!(&graph[id].keywords[..], [only] if only.role == Role::Reference)
        {
            return;
        }
        let about_keys = |mut schemas: Vec<Id>| {
            let keywords = ["properties", "required", "additionalProperties"];
            schemas.retain(|&id| keywords.iter().any(|name| graph[id].keyword(name).is_some()));
            schemas
        };
        // Each pair is a schema that always applies to some value, and one that may apply to it
        // too.
        let mut pending = vec![(id, id)];
        let mut seen = HashSet::new();
        while let Some((base, addition)) = pending.pop() {
            if !seen.insert((base, addition)) {
                continue;
            }
            let additions = about_keys(graph.bounded_closure(&[addition], same_instance));
            for base in about_keys(graph.conjuncts(base)) {
                for &addition in &additions {
                    if graph.is_closed(base) {
                        self.compare(base, addition);
                    }
                    if base != addition {
                        pending.extend(common_properties(&graph[base], &graph[addition]));
                    }
                }
            }
        }
        for branch in
            ["oneOf", "anyOf", "then", "else"].iter().flat_map(|name| graph[id].subschemas(name))
        {
            for closed in graph.conjuncts(branch).into_iter().filter(|&part| graph.is_closed(part))
            {
                self.required_names(&graph[closed], &graph[id]);
            }
        }
    }

    fn compare(&mut self, closed: Id, addition: Id) {
        let graph = self.graph;
        self.required_names(&graph[closed], &graph[addition]);
        if closed == addition {
            return;
        }
        for (key, schema) in graph[addition].named("properties") {
            if !self.admits(&graph[closed], key) && !graph.is_never(schema) {
                let message =
                    format!("the property `{key}` can never appear: {}", why(&graph[closed]));
                self.warnings.push(graph[schema].problem(message).with_topic("properties"));
            }
        }
    }

    fn required_names(&mut self, closed: &Subschema, requirer: &Subschema) {
        for name in requirer.data("required").into_iter().flat_map(Node::items) {
            if !self.admits(closed, name.text()) {
                let message =
                    format!("`{}` is required but can never appear: {}", name.text(), why(closed));
                self.warnings.push(requirer.file.problem(name, message).with_topic("required"));
            }
        }
    }

    fn admits(&self, closed: &Subschema, key: &str) -> bool {
        closed.named("properties").any(|(name, _)| name == key)
            || closed.named("patternProperties").any(|(pattern, _)| (self.matches)(pattern, key))
    }
}

fn same_instance(schema: &Subschema) -> Vec<Id> {
    let keywords = ["allOf", "anyOf", "oneOf", "then", "else", "dependencies", "dependentSchemas"];
    schema.references().chain(keywords.iter().flat_map(|name| schema.subschemas(name))).collect()
}

fn common_properties<'a>(
    base: &'a Subschema,
    addition: &'a Subschema,
) -> impl Iterator<Item = (Id, Id)> {
    addition.named("properties").filter_map(|(key, added)| {
        base.named("properties").find(|&(other, _)| other == key).map(|(_, own)| (own, added))
    })
}

fn why(closed: &Subschema) -> String {
    format!(
        "the object at {} has `additionalProperties: false` and does not list it",
        closed.place()
    )
}
