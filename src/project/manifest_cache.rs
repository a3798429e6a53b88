//! [`ManifestCache`]: the versions that manifests record, read once for many files.

use std::collections::HashMap;
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use spec_document::{Format, read_file};

use crate::check::InvalidNodes;
use crate::embedded::registry::Version;
use crate::file::declaration::Recorded;
use crate::file::rules::manifest::Manifest;
use crate::file::validation::parse;

/// The version of each `file` of one manifest.
type Versions = HashMap<String, Recorded>;

/// What each manifest said when it was first needed. Clones share their entries.
///
/// A command that parsed the manifest again for each file of a history would take quadratic time.
#[derive(Clone, Debug, Default)]
pub struct ManifestCache(Arc<Mutex<HashMap<Arc<Path>, Versions>>>);

impl ManifestCache {
    /// Returns the version that `manifest` records for `file`, if it is well-formed.
    pub(super) fn version(&self, manifest: &Path, file: &str) -> Option<Recorded> {
        let mut manifests = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let versions = manifests
            .entry(manifest.into())
            .or_insert_with_key(|manifest| read(manifest).unwrap_or_default());
        versions.get(file).filter(|version| Version::parse(&version.value).is_some()).cloned()
    }
}

fn read(path: &Arc<Path>) -> Option<Versions> {
    let bytes = read_file(path).ok()?;
    let document = parse(&bytes, Format::Yaml).document;
    let Manifest { entries } = Manifest::read(document.root()?, InvalidNodes::none());
    // Of two entries for one file, the first counts.
    let versions = entries.iter().rev().filter_map(|entry| {
        Some((entry.file?.value.to_owned(), Recorded::new(entry.version?, path)))
    });
    Some(versions.collect())
}
