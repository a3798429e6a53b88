//! A verdict on a schema that a build script has prepared.

use jsonschema::PatternCache;
use referencing::Draft;
use serde_json::Value;
use spec_document::Node;

use super::compile::compile;
use super::instance::{Instance, Tree};
use crate::prepare::Prepared;

/// Gives the verdict of a [`Judge`](crate::Judge), and nothing else. It needs no graph, which would
/// take most of the time for a small file.
#[derive(Debug)]
pub struct Gate(jsonschema::Validator<Tree>);

impl Gate {
    /// `None` if the schema does not compile.
    pub fn new(prepared: &str) -> Option<Self> {
        let (entry, start, resources): (String, Value, Vec<(String, Value)>) =
            serde_json::from_str(prepared).ok()?;
        let with_draft = |(uri, value)| (uri, Draft::default().detect(&value), value);
        let resources: Vec<_> = resources.into_iter().map(with_draft).collect();
        let draft = Draft::default().detect(&start);
        compile(Prepared { resources, entry, draft }, PatternCache::default()).ok().map(Self)
    }

    /// Whether the schema accepts `value`.
    pub fn is_valid(&self, value: Node<'_>) -> bool {
        self.0.is_valid(Instance::of(value))
    }
}
