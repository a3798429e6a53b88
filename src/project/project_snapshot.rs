//! [`ProjectSnapshot`]: one entry of a manifest, with its file.

use std::path::{Path, PathBuf};

use spec_document::Format;

use super::declared_file::DeclaredFile;
use super::manifest_record::ManifestRecord;
use crate::check::Report;
use crate::embedded::Scope;
use crate::file::declaration::Declaration;
use crate::file::hash;
use crate::file::selection::{Request, select};
use crate::file::snapshot::Snapshot;
use crate::file::validation::{Settings, Validation, parse, read};
use crate::{Input, Root};

/// An entry of a schema's manifest.
/// [`ProjectSchema::read_manifest`](crate::ProjectSchema::read_manifest) has all its fields, under
/// its [id](ProjectSnapshot::id).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ProjectSnapshot {
    pub(super) id: String,
    pub(super) label: String,
    pub(super) parent_id: Option<String>,
    pub(super) is_draft: bool,
    pub(super) is_current: bool,
    pub(super) hash: Option<String>,
    pub(super) path: PathBuf,
    pub(super) declared: Declaration,
    pub(super) record: ManifestRecord,
    pub(super) scope: Scope,
}

impl ProjectSnapshot {
    /// Returns the snapshot's key in the manifest.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// Returns the snapshot's label.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// Returns the id of the snapshot that this one was made from.
    pub fn parent_id(&self) -> Option<&str> {
        self.parent_id.as_deref()
    }

    /// Returns whether the snapshot may still change.
    pub fn is_draft(&self) -> bool {
        self.is_draft
    }

    /// Returns whether the snapshot's file is the working file, and not a stored one.
    pub fn is_current(&self) -> bool {
        self.is_current
    }

    /// Returns the path of the snapshot's file, or where it belongs if it does not exist.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Reads the snapshot's file: into a `Working` if it [is current](ProjectSnapshot::is_current),
    /// and otherwise into a `Stored`.
    ///
    /// # Errors
    ///
    /// Returns the report, with the file's path, if the file is missing or invalid, or if the project
    /// gives it another engine or version than `T` has.
    pub fn read<T: Root>(&self) -> Result<T, Report> {
        self.file().read()
    }

    pub(crate) fn file(&self) -> DeclaredFile<'_> {
        DeclaredFile { path: &self.path, declared: &self.declared, scope: self.scope }
    }

    /// Opens the snapshot's file, as the snapshot that the manifest has recorded. So
    /// [`Input::diff`] and [`Input::sql`] refuse it if it is `done` and has been edited, even if it
    /// is the working file.
    ///
    /// # Errors
    ///
    /// Fails if the file cannot be read.
    pub fn open(&self) -> Result<Input, Report> {
        Input::open_entry(&self.path, &self.declared)
    }

    pub(super) fn read_bytes(&self) -> Result<Vec<u8>, Report> {
        read(&self.path, Some(self.declared.kind))
    }

    /// Validates `bytes`, which are those of the snapshot's file.
    pub(super) fn validate<'t>(&self, bytes: &'t [u8], scope: Scope) -> Validation<'t> {
        let parsed = parse(bytes, Format::Yaml);
        let selection =
            select(&self.path, &parsed.document, Some(&self.declared), Request::default());
        Validation::of(parsed, selection, Settings { scope, ..Settings::default() })
    }

    /// Returns whether `snapshot` has the recorded hash, which that of a draft need not.
    pub(super) fn has_hash_of(&self, snapshot: &Snapshot<'_>) -> bool {
        self.hash.as_ref().is_some_and(|recorded| hash::matches(snapshot, recorded))
    }

    /// Returns whether the file lacks the recorded hash.
    pub(super) fn has_changed(&self) -> Result<bool, Report> {
        let bytes = self.read_bytes()?;
        let validation = self.validate(&bytes, self.scope);
        if !validation.is_valid() {
            return Err(validation.report().with_path(&self.path));
        }
        Ok(validation.snapshot().is_none_or(|snapshot| !self.has_hash_of(&snapshot)))
    }
}
