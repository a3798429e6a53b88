//! One entry of a manifest, with its file.

use std::path::{Path, PathBuf};

use crate::bfloo::validation::{Input, Validation, candidates};
use crate::check::Report;
use crate::{Kind, Root};

/// An entry of a schema's manifest. [`ProjectSchema::read_manifest`](crate::ProjectSchema::read_manifest)
/// has all its fields, under its [id](ProjectSnapshot::id).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ProjectSnapshot {
    pub(super) id: String,
    pub(super) label: String,
    pub(super) parent_id: Option<String>,
    pub(super) is_draft: bool,
    pub(super) is_current: bool,
    pub(super) version: Option<String>,
    pub(super) hash: Option<String>,
    pub(super) path: PathBuf,
}

impl ProjectSnapshot {
    /// Its key in the manifest.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// Its label.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// The id of the snapshot that it was made from.
    pub fn parent_id(&self) -> Option<&str> {
        self.parent_id.as_deref()
    }

    /// Whether it may still change.
    pub fn is_draft(&self) -> bool {
        self.is_draft
    }

    /// Whether its file is the working file, and not a stored one.
    pub fn is_current(&self) -> bool {
        self.is_current
    }

    /// Where its file is, or else belongs.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Reads its file: into a `Working` if it [is current](ProjectSnapshot::is_current), and else
    /// into a `Stored`.
    ///
    /// # Errors
    ///
    /// The report, with the file's path, if that is missing or invalid.
    pub fn read<T: Root>(&self) -> Result<T, Report> {
        T::schema().open(&self.path)
    }

    /// Whether the working file lacks the recorded hash.
    pub(super) fn has_changed(&self, engine: &str) -> Result<bool, Report> {
        let input = Input::open_as(&self.path, Some(Kind::Working))?;
        let own = self
            .version
            .as_ref()
            .and_then(|version| crate::schema_for(engine, version, Kind::Working));
        let schemas = own
            .map_or_else(|| candidates(Kind::Working, Some(engine)), |schema| vec![schema.entry]);
        let validation = Validation::read(input.as_ref()).check(&schemas, None);
        if !validation.is_valid() {
            return Err(validation.report().with_path(&self.path));
        }
        let snapshot = validation.snapshot();
        Ok(
            !matches!((snapshot, &self.hash), (Some(snapshot), Some(hash)) if snapshot.has_hash(hash)),
        )
    }
}
