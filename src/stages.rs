//! Runs each stage on its own, for the benchmarks. This module may change in any release.

use spec_document::{Document, Format};

use crate::Schema;
use crate::check::InvalidNodes;
use crate::embedded::EmbeddedSchema;
use crate::engine::id_history::IdPolicy;
use crate::file::snapshot::Snapshot;
use crate::file::validation::parse;
use crate::file::{hash, rules, structure};

/// A file that has been read, on which each later stage can run alone.
#[expect(missing_debug_implementations, reason = "the text may hold secrets")]
pub struct Stages<'t>(Document<'t>, &'static EmbeddedSchema);

impl<'t> Stages<'t> {
    /// Reads `bytes`.
    pub fn read<T>(schema: &Schema<T>, bytes: &'t [u8]) -> Self {
        Self(parse(bytes, Format::Yaml).document, schema.entry)
    }

    /// Returns whether the schema accepts it.
    pub fn structure(&self) -> Option<bool> {
        Some(structure::passes(self.1, self.0.root()?))
    }

    /// Returns the number of findings of the rules.
    pub fn rules(&self) -> Option<usize> {
        let (schema, root, ids) = (self.1, self.0.root()?, IdPolicy::default());
        Some(rules::check(schema.kind, schema.engine, root, InvalidNodes::none(), ids).len())
    }

    /// Returns the content hash.
    pub fn hash(&self) -> Option<String> {
        Some(hash::content_hash(&Snapshot::of(self.1, self.0.root()?)?))
    }

    /// Returns the typed value.
    pub fn parse<T: serde::de::DeserializeOwned>(&self) -> Option<T> {
        T::deserialize(self.0.root()?).ok()
    }
}
