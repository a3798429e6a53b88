//! Mistakes in schemas: those that make them unusable, and those that a validator would pass over.

mod closed_object;
mod keyword;
mod same_tag;
#[cfg(feature = "check")]
mod samples;
mod shape;

use std::collections::HashMap;
use std::sync::Arc;

use crate::error::{Error, ErrorKind, Problem, Result};
use crate::graph::{Graph, Id};
#[cfg(feature = "check")]
use crate::judge::Judge;

/// Fails if a keyword has a value that its draft does not allow.
pub(crate) fn refuse_malformed(graph: &Graph) -> Result<()> {
    Error::unless_empty(
        ErrorKind::ValidationFailed,
        sorted(shape::check(graph, &own_schemas(graph))),
    )
}

/// All warnings, in the order of their places. Fails if a pattern cannot be used.
#[cfg(feature = "check")]
pub(crate) fn thorough(graph: &Arc<Graph>) -> Result<Vec<Problem>> {
    let judge = Judge::lazy(graph.clone(), true);
    judge.refuse_unusable_patterns()?;
    let mut warnings = quick(graph, &|pattern, key| judge.matches(pattern, key));
    for id in own_schemas(graph) {
        samples::check(&judge, id, &mut warnings);
    }
    Ok(sorted(warnings))
}

/// All warnings, in the order of their places. Without an engine, any pattern may match any key.
#[cfg(not(feature = "check"))]
pub(crate) fn thorough(graph: &Arc<Graph>) -> Result<Vec<Problem>> {
    crate::pattern::refuse_unusable(graph, |pattern| crate::pattern::translate(pattern).err())?;
    Ok(sorted(quick(graph, &|_, _| true)))
}

#[cfg(feature = "check")]
impl Judge {
    /// The keywords that do not do what they seem to: for each, the first place and the number of
    /// all. Unlike [`Resolver::resolve`](crate::Resolver::resolve), it does not try out defaults
    /// and examples.
    pub fn warnings(&self) -> Vec<Problem> {
        counted(sorted(quick(self.graph(), &|pattern, key| self.matches(pattern, key))))
    }
}

fn quick(graph: &Graph, matches: &dyn Fn(&str, &str) -> bool) -> Vec<Problem> {
    let mut warnings = graph.remarks.clone();
    for id in own_schemas(graph) {
        keyword::check(&graph[id], &mut warnings);
        closed_object::Lint { graph, matches, warnings: &mut warnings }.check(id);
        same_tag::check(graph, id, &mut warnings);
    }
    warnings
}

fn own_schemas(graph: &Graph) -> Vec<Id> {
    let mut schemas = graph.reachable(&graph.roots);
    schemas.retain(|&id| !graph[id].file.standard);
    schemas
}

/// The problems in the order of their places, each once.
pub(crate) fn sorted(mut problems: Vec<Problem>) -> Vec<Problem> {
    problems.sort();
    problems.dedup();
    problems
}

/// The first warning of each topic, with the number of all.
pub(crate) fn counted(warnings: Vec<Problem>) -> Vec<Problem> {
    let mut counts: HashMap<String, usize> = HashMap::new();
    for warning in &warnings {
        *counts.entry(warning.topic().to_owned()).or_default() += 1;
    }
    let first = |warning: Problem| {
        let count = counts.remove(warning.topic())?;
        Some(warning.counted(count))
    };
    warnings.into_iter().filter_map(first).collect()
}
