//! Valid data for a schema.
//!
//! Each value is generated from the keywords that are easy to meet, and then validated. An invalid
//! value is generated again in another way, and an optional part that fails is left out.

mod array;
mod from_pattern;
mod generator;
mod intersection;
mod number;
mod object;
mod string;

use std::collections::HashMap;

use fastrand::Rng;
use spec_document::{Json, Node};

use crate::error::{Error, ErrorKind};
use crate::graph::{Graph, Id};
use crate::validator::Validator;
use generator::Generator;

/// Makes valid, plausible data for a schema. The same seed gives the same samples.
///
/// ```
/// let schema = serde_json::json!({"type": "integer", "minimum": 3, "exclusiveMaximum": 4});
/// let graph = spec_schema::Resolver::new().load_value(&schema)?;
/// let mut sampler = spec_schema::Sampler::new(graph, 1)?;
/// assert_eq!(sampler.sample()?.to_string(), "3");
/// # Ok::<(), spec_schema::Error>(())
/// ```
#[derive(Debug)]
pub struct Sampler {
    validator: Validator,
    min_depths: Vec<u32>,
    choices: Choices,
}

impl Sampler {
    /// Creates a sampler for the root of `graph`.
    ///
    /// # Errors
    ///
    /// Fails if a pattern cannot be used.
    pub fn new(graph: Graph, seed: u64) -> Result<Self, Error> {
        Ok(Self {
            min_depths: min_depths(&graph),
            validator: Validator::new(graph, true)?,
            choices: Choices::new(seed),
        })
    }

    /// Returns the next sample, which has been validated. It prefers the keys and branches that
    /// earlier ones lack.
    ///
    /// # Errors
    ///
    /// Fails if none is found with a bounded effort. The error names the part of the schema that
    /// was not met.
    pub fn sample(&mut self) -> Result<Json, Error> {
        Generator::new(&self.validator, &self.min_depths, &mut self.choices)
            .root()
            .map_err(|problem| problem.fail(ErrorKind::ValidationFailed))
    }
}

/// Each pass settles at least one more level.
const MAX_PASSES: usize = 64;

/// Returns the minimum depth for each schema by index, or `u32::MAX` if no finite value is known.
pub(super) fn min_depths(graph: &Graph) -> Vec<u32> {
    let ids: Vec<Id> = graph.ids().collect();
    let mut min_depths = vec![u32::MAX; ids.len()];
    for _ in 0..MAX_PASSES {
        let mut has_changed = false;
        for &id in ids.iter().rev() {
            let height = height(graph, id, &min_depths);
            has_changed |= std::mem::replace(&mut min_depths[id.0], height) != height;
        }
        if !has_changed {
            break;
        }
    }
    min_depths
}

fn height(graph: &Graph, id: Id, known: &[u32]) -> u32 {
    let node = &graph[id];
    let needs_items = node.data("minItems").and_then(Node::as_i64).is_some_and(|least| least > 0);
    let items =
        node.subschemas("items").chain(node.subschemas("prefixItems")).filter(|_| needs_items);
    let members =
        node.named("properties").filter(|&(key, _)| node.required().any(|name| name == key));
    let inner = members
        .map(|(_, schema)| schema)
        .chain(items)
        .map(|schema| known[schema.0].saturating_add(1));
    let included = graph.includes(id).into_iter().map(|part| known[part.0]);
    let unions = ["oneOf", "anyOf"]
        .into_iter()
        .filter_map(|keyword| node.subschemas(keyword).map(|branch| known[branch.0]).min());
    inner.chain(included).chain(unions).max().unwrap_or(0)
}

#[derive(Debug)]
pub(super) struct Choices {
    pub rng: Rng,
    /// How often each option of a schema has been taken.
    uses: HashMap<(Id, usize), u32>,
}

impl Choices {
    pub(super) fn new(seed: u64) -> Self {
        Self { rng: Rng::with_seed(seed), uses: HashMap::new() }
    }

    /// Returns a number below `end`, or 0. Unlike `Rng::usize`, it is the same on every machine.
    pub(super) fn below(&mut self, end: usize) -> usize {
        usize::try_from(self.rng.u64(..end.max(1) as u64)).unwrap_or(0)
    }

    pub(super) fn chance(&mut self, percent: usize) -> bool {
        self.below(100) < percent
    }

    pub(super) fn pick<T: Copy>(&mut self, options: &[T]) -> Option<T> {
        options.get(self.below(options.len())).copied()
    }

    /// Returns the position of one of the `options` that have been taken least often. It counts as
    /// taken.
    pub(super) fn least_used(&mut self, options: &[(Id, usize)]) -> Option<usize> {
        let uses = |option| self.uses.get(option).copied().unwrap_or(0);
        let least = options.iter().map(uses).min()?;
        let rarest: Vec<usize> =
            (0..options.len()).filter(|&position| uses(&options[position]) == least).collect();
        let position = self.pick(&rarest)?;
        *self.uses.entry(options[position]).or_default() += 1;
        Some(position)
    }

    /// Returns whether the property whose schema is `id` has been tried fewer than twice.
    pub(super) fn is_fresh(&self, id: Id) -> bool {
        self.uses.get(&(id, usize::MAX)).is_none_or(|&uses| uses < 2)
    }

    pub(super) fn note_tried(&mut self, id: Id) {
        *self.uses.entry((id, usize::MAX)).or_default() += 1;
    }
}
