//! What the command line, the benchmarks and the fuzz targets need beyond the public API. Any of
//! it may change in any release.

use std::path::PathBuf;

use include_dir::{Dir, DirEntry, include_dir};

/// The files of `schemas-src`, by their paths in it. Types are derived from these, since the
/// compiled schemas no longer show which parts are one definition.
pub fn sources() -> Vec<(PathBuf, Vec<u8>)> {
    static SOURCES: Dir<'static> = include_dir!("$CARGO_MANIFEST_DIR/schemas-src");
    let mut files = Vec::new();
    let mut pending: Vec<_> = SOURCES.entries().iter().collect();
    while let Some(entry) = pending.pop() {
        match entry {
            DirEntry::Dir(folder) => pending.extend(folder.entries()),
            DirEntry::File(file) => files.push((file.path().to_owned(), file.contents().to_vec())),
        }
    }
    files
}

#[cfg(feature = "validate")]
pub use stages::{Stages, readers_agree};

#[cfg(feature = "validate")]
mod stages {
    use crate::document::{self, Document};
    use crate::hash::Snapshot;
    use crate::schema::Entry;
    use crate::{Schema, rules};

    /// `None` if the fast reader gives up on `bytes`; else whether the general one reads the same
    /// tree with the same spans.
    pub fn readers_agree(bytes: &[u8]) -> Option<bool> {
        document::readers_agree(bytes)
    }

    /// A file that has been read, on which each later stage can run alone.
    #[expect(missing_debug_implementations, reason = "the text may hold secrets")]
    pub struct Stages<'t>(Document<'t>, &'static Entry);

    impl<'t> Stages<'t> {
        /// Reads `bytes`, with the fast reader in front or without it.
        pub fn read<T>(schema: &Schema<T>, bytes: &'t [u8], fast: bool) -> Self {
            Self(
                if fast { Document::read(bytes) } else { Document::read_slowly(bytes) }.0,
                schema.entry,
            )
        }

        /// The number of structural errors.
        pub fn structure(&self) -> Option<usize> {
            Some(self.1.checker().check(self.0.root()?).len())
        }

        /// The number of findings of the rules.
        pub fn rules(&self) -> Option<usize> {
            let mut findings = Vec::new();
            rules::check(self.1.kind, self.1.engine, self.0.root()?, &mut findings);
            Some(findings.len())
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
}
