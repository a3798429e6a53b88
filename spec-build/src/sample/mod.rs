//! Valid data for a schema.
//!
//! Each value is made from the keywords that are easy to meet, and then shown to the judge. What it
//! refuses is made again in another way, and an optional part that fails is left out.

mod choice;
mod heights;
mod list;
mod number;
mod object;
mod regex;
mod run;
mod text;

use spec_document::Json;

use crate::error::{Error, ErrorKind};
use crate::graph::Graph;
use crate::judge::Judge;
use choice::Choices;
use run::Run;

/// Makes valid, plausible data for a schema. The same seed gives the same samples.
///
/// ```
/// let schema = serde_json::json!({"type": "integer", "minimum": 3, "exclusiveMaximum": 4});
/// let graph = spec_build::Resolver::new().load_value(&schema)?;
/// let mut sampler = spec_build::Sampler::new(graph, 1)?;
/// assert_eq!(sampler.sample()?.to_string(), "3");
/// # Ok::<(), spec_build::Error>(())
/// ```
#[derive(Debug)]
pub struct Sampler {
    judge: Judge,
    heights: Vec<u32>,
    choices: Choices,
}

impl Sampler {
    /// A sampler for the root of `graph`.
    ///
    /// # Errors
    ///
    /// If a pattern cannot be used.
    pub fn new(graph: Graph, seed: u64) -> Result<Self, Error> {
        Ok(Self {
            heights: heights::of(&graph),
            judge: Judge::new(graph, true)?,
            choices: Choices::new(seed),
        })
    }

    /// The next sample, which has been validated. It prefers the keys and branches that earlier ones lack.
    ///
    /// # Errors
    ///
    /// If none is found with a bounded effort. The error names the part of the schema that was not met.
    pub fn sample(&mut self) -> Result<Json, Error> {
        Run::new(&self.judge, &self.heights, &mut self.choices)
            .root()
            .map_err(|problem| problem.fail(ErrorKind::ValidationFailed))
    }
}
