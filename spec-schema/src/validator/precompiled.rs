//! [`PrecompiledValidator`]: validates against a schema that a build script has prepared.

use jsonschema::PatternCache;
use referencing::Draft;
use spec_document::Node;

use super::compile;
use super::instance::{Instance, Tree};
use crate::prepare::{Precompiled, Prepared};

/// Decides validity as a [`Validator`](crate::Validator) does for the root schema. It needs no
/// graph, which would take most of the time for a small file.
#[derive(Debug)]
pub struct PrecompiledValidator(jsonschema::Validator<Tree>);

impl PrecompiledValidator {
    /// Compiles the text that [`precompile`](crate::__private::precompile) returned. Returns `None`
    /// if that fails.
    pub fn new(prepared: &str) -> Option<Self> {
        let Precompiled { entry, dialect, resources, engine, has_plain_patterns } =
            serde_json::from_str(prepared).ok()?;
        let with_draft = |(uri, value)| (uri, Draft::default().detect(&value), value);
        let resources = resources.into_iter().map(with_draft).collect();
        let prepared = Prepared { resources, entry, draft: Draft::default().detect(&dialect) };
        // In JavaScript's syntax, `jsonschema` matches simple patterns without building an engine.
        let engine = Some(engine).filter(|_| !has_plain_patterns);
        compile(prepared, engine, PatternCache::default()).ok().map(Self)
    }

    /// Returns whether the schema accepts `value`.
    pub fn is_valid(&self, value: Node<'_>) -> bool {
        self.0.is_valid(Instance::of(value))
    }
}
