//! A verdict on a schema that a build script has prepared.

use jsonschema::{PatternCache, PatternSyntax};
use referencing::Draft;
use spec_document::Node;

use super::compile::compile;
use super::instance::{Instance, Tree};
use crate::prepare::{Prepared, Stored};

/// Gives the verdict of a [`Judge`](crate::Judge), and nothing else. It needs no graph, which would
/// take most of the time for a small file.
#[derive(Debug)]
pub struct Gate(jsonschema::Validator<Tree>);

impl Gate {
    /// `None` if the schema does not compile.
    pub fn new(prepared: &str) -> Option<Self> {
        let Stored { entry, dialect, resources, has_plain_patterns } =
            serde_json::from_str(prepared).ok()?;
        let with_draft = |(uri, value)| (uri, Draft::default().detect(&value), value);
        let resources = resources.into_iter().map(with_draft).collect();
        let prepared = Prepared { resources, entry, draft: Draft::default().detect(&dialect) };
        // In JavaScript's syntax, `jsonschema` matches simple patterns without building an engine.
        let syntax =
            if has_plain_patterns { PatternSyntax::Ecma262 } else { PatternSyntax::Engine };
        compile(prepared, syntax, PatternCache::default()).ok().map(Self)
    }

    /// Whether the schema accepts `value`.
    pub fn is_valid(&self, value: Node<'_>) -> bool {
        self.0.is_valid(Instance::of(value))
    }
}
