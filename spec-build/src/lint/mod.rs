//! Mistakes in schemas that a validator would pass over in silence.

mod closed_object;
mod keyword;
mod same_tag;
#[cfg(feature = "check")]
mod validator;

use crate::error::{Error, ErrorKind, Problem, Result};
use crate::graph::Graph;

/// Returns the warnings for every schema that the roots reach. `with_samples` adds the slowest
/// lint, that of `default` and `examples`.
#[cfg_attr(
    not(feature = "check"),
    expect(clippy::unnecessary_wraps, unused_variables, reason = "both are for `check`")
)]
pub(crate) fn run(graph: &Graph, with_samples: bool) -> Result<Vec<Problem>> {
    let mut schemas = graph.reachable(&graph.roots);
    schemas.retain(|&id| !graph[id].file.standard);
    #[cfg(feature = "check")]
    Error::unless_empty(ErrorKind::ValidationFailed, validator::meta_schema(graph, &schemas))?;

    let mut warnings = Vec::new();
    for id in schemas {
        keyword::check(&graph[id], &mut warnings);
        closed_object::check(graph, id, &mut warnings);
        same_tag::check(graph, id, &mut warnings);
        #[cfg(feature = "check")]
        if with_samples {
            validator::samples(graph, id, &mut warnings);
        }
    }
    Ok(warnings)
}

/// The warnings in the order of their places, each once; an error if they are denied.
pub(crate) fn conclude(mut warnings: Vec<Problem>, deny: bool) -> Result<Vec<Problem>> {
    warnings.sort();
    warnings.dedup();
    if deny {
        Error::unless_empty(ErrorKind::ValidationFailed, std::mem::take(&mut warnings))?;
    }
    Ok(warnings)
}
