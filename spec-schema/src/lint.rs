//! Mistakes in schemas: those that make them unusable, and those that a validator would pass over.

mod ambiguous_tag;
mod closed_object;
mod ignored_keyword;
#[cfg(feature = "check")]
mod invalid_example;
mod malformed_keyword;

use std::collections::HashMap;
use std::sync::Arc;

use crate::error::{Error, ErrorKind, Problem, Result};
use crate::graph::{Graph, Id};
#[cfg(feature = "check")]
use crate::validator::Validator;

/// Fails if a keyword has a value that its draft does not allow.
///
/// # Errors
///
/// Fails if the schema cannot be used.
pub fn refuse_malformed(graph: &Graph) -> Result<()> {
    Error::unless_empty(
        ErrorKind::ValidationFailed,
        sorted(malformed_keyword::check(graph, &own_schemas(graph))),
    )
}

/// Returns all warnings, in the order of their places. Fails if a pattern cannot be used.
///
/// # Errors
///
/// Fails if a pattern cannot be used.
#[cfg(feature = "check")]
pub fn all_warnings(graph: &Arc<Graph>) -> Result<Vec<Problem>> {
    let validator = Validator::lazy(graph.clone(), true);
    validator.refuse_unusable_patterns()?;
    let mut warnings = quick(graph, &|pattern, key| validator.matches(pattern, key));
    for id in own_schemas(graph) {
        invalid_example::check(&validator, id, &mut warnings);
    }
    Ok(sorted(warnings))
}

/// Returns all warnings, in the order of their places. Without an engine, any pattern may match any
/// key.
///
/// # Errors
///
/// Fails if a pattern cannot be used.
#[cfg(not(feature = "check"))]
pub fn all_warnings(graph: &Arc<Graph>) -> Result<Vec<Problem>> {
    use crate::pattern::{self, Engine};

    pattern::refuse_unusable(graph, |written| pattern::translate(written, Engine::Linear).err())?;
    Ok(sorted(quick(graph, &|_, _| true)))
}

#[cfg(feature = "check")]
impl Validator {
    /// Returns a warning for each keyword that does not do what it seems to, with its first place
    /// and the number of all. Unlike [`Resolver::resolve`](crate::Resolver::resolve), it does not
    /// try out defaults and examples.
    pub fn warnings(&self) -> Vec<Problem> {
        grouped(sorted(quick(self.graph(), &|pattern, key| self.matches(pattern, key))))
    }
}

fn quick(graph: &Graph, matches: &dyn Fn(&str, &str) -> bool) -> Vec<Problem> {
    let mut warnings = graph.parse_warnings.clone();
    for id in own_schemas(graph) {
        ignored_keyword::check(&graph[id], &mut warnings);
        closed_object::Lint { graph, matches, warnings: &mut warnings }.check(id);
        ambiguous_tag::check(graph, id, &mut warnings);
    }
    warnings
}

fn own_schemas(graph: &Graph) -> Vec<Id> {
    let mut schemas = graph.reachable(&graph.roots);
    schemas.retain(|&id| !graph[id].file.standard);
    schemas
}

/// Returns the problems in the order of their places, each once.
pub fn sorted(mut problems: Vec<Problem>) -> Vec<Problem> {
    problems.sort_unstable();
    problems.dedup();
    problems
}

/// Returns the first warning of each topic, with the number of all.
pub(crate) fn grouped(warnings: Vec<Problem>) -> Vec<Problem> {
    let mut counts: HashMap<String, usize> = HashMap::new();
    for warning in &warnings {
        *counts.entry(warning.topic().to_owned()).or_default() += 1;
    }
    let first = |warning: Problem| {
        let count = counts.remove(warning.topic())?;
        Some(warning.grouped(count))
    };
    warnings.into_iter().filter_map(first).collect()
}
