//! Which values `Debug` must not show.

use crate::graph::{Graph, Id};

/// Whether a value of `schemas` is a secret, or holds one that no field of a record can hide.
pub(super) fn holds(graph: &Graph, schemas: &[Id]) -> bool {
    let inside = graph.closure(schemas, usize::MAX, |_, node| {
        let keywords = node.keywords.iter().filter(|keyword| &*keyword.name != "properties");
        keywords.flat_map(crate::graph::Keyword::schemas).collect()
    });
    inside.into_iter().any(|id| graph[id].is_secret())
}

/// Whether a value of `schemas` may hold a secret at any depth.
pub(super) fn reaches(graph: &Graph, schemas: &[Id]) -> bool {
    graph.reachable(schemas).into_iter().any(|id| graph[id].is_secret())
}
