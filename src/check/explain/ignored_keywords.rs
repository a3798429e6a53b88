//! Keywords that a draft ignores, as the cause of a finding.

use spec_schema::{Graph, Id};

/// Returns a note that names an ignored keyword in `schemas`, or in the schemas of their
/// properties.
pub(super) fn near(graph: &Graph, schemas: &[Id]) -> Option<String> {
    let properties = schemas.iter().flat_map(|&id| graph.properties(id)).map(|(_, inner)| inner);
    let mut all = schemas.iter().copied().chain(properties).flat_map(|id| graph.conjuncts(id));
    all.find_map(|id| graph[id].ignored_keywords().next()).map(|(_, reason)| in_the_schema(&reason))
}

/// Returns a note if one of `schemas` has an ignored keyword that mentions `word` or is called so.
pub(super) fn mentioning(
    graph: &Graph,
    schemas: impl Iterator<Item = Id>,
    word: &str,
) -> Option<String> {
    let mut ignored = schemas.flat_map(|id| graph[id].ignored_keywords());
    let found = ignored.find(|(key, _)| {
        key.text() == word
            || key.value().descendants().any(|inner| inner.is_key() && inner.text() == word)
    });
    found.map(|(_, reason)| in_the_schema(&reason))
}

fn in_the_schema(reason: &str) -> String {
    format!("in the schema, {reason}")
}
