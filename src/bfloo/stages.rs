//! Each stage on its own, for the benchmarks. Any of it may change in any release.

use spec_document::{Document, Format};

use super::hash::Snapshot;
use super::validation::structure;
use super::{reading, rules};
use crate::Schema;
use crate::embedded::Entry;

/// A file that has been read, on which each later stage can run alone.
#[expect(missing_debug_implementations, reason = "the text may hold secrets")]
pub struct Stages<'t>(Document<'t>, &'static Entry);

impl<'t> Stages<'t> {
    /// Reads `bytes`.
    pub fn read<T>(schema: &Schema<T>, bytes: &'t [u8]) -> Self {
        Self(reading::read(bytes, Format::Yaml).document, schema.entry)
    }

    /// Whether the schema accepts it.
    pub fn structure(&self) -> Option<bool> {
        Some(structure::passes(self.1, self.0.root()?))
    }

    /// The number of findings of the rules.
    pub fn rules(&self) -> Option<usize> {
        Some(rules::check(self.1.kind, self.1.engine, self.0.root()?, &[]).len())
    }

    /// The content hash.
    pub fn hash(&self) -> Option<String> {
        Some(Snapshot::of(self.1, self.0.root()?)?.hash())
    }

    /// The typed value.
    pub fn parse<T: serde::de::DeserializeOwned>(&self) -> Option<T> {
        T::deserialize(self.0.root()?).ok()
    }
}
