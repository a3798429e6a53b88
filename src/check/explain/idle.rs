//! Keywords that a draft ignores, as the cause of a finding.

use spec_build::{Graph, Id};

/// Says which keyword has no effect in `schemas`, or in the schemas of their properties.
pub(super) fn near(graph: &Graph, schemas: &[Id]) -> Option<String> {
    let properties = schemas.iter().flat_map(|&id| graph.properties(id)).map(|(_, inner)| inner);
    let mut all = schemas.iter().copied().chain(properties).flat_map(|id| graph.conjuncts(id));
    all.find_map(|id| graph[id].idle().next()).map(|(_, reason)| in_the_schema(&reason))
}

/// Says that one of `schemas` has a keyword with no effect that speaks of `word`, or is called so.
pub(super) fn mentioning(
    graph: &Graph,
    schemas: impl Iterator<Item = Id>,
    word: &str,
) -> Option<String> {
    let mut idle = schemas.flat_map(|id| graph[id].idle());
    let found = idle.find(|(key, _)| {
        key.text() == word
            || key.value().descendants().any(|inner| inner.is_key() && inner.text() == word)
    });
    found.map(|(_, reason)| in_the_schema(&reason))
}

fn in_the_schema(reason: &str) -> String {
    format!("in the schema, {reason}")
}
