//! One schema of a project, and its files as their types.

use std::path::{Path, PathBuf};

use super::snapshot::ProjectSnapshot;
use crate::check::Report;
use crate::{Manifest, Root};

/// One schema of a [`Project`](crate::Project), with those of its files that exist.
#[derive(Clone, Debug)]
pub struct ProjectSchema {
    pub(super) name: String,
    pub(super) engine: &'static str,
    pub(super) working: Option<PathBuf>,
    pub(super) manifest: Option<PathBuf>,
    pub(super) stored: Vec<PathBuf>,
    pub(super) snapshots: Vec<ProjectSnapshot>,
    /// Where the schema's working file and its manifest belong if they do not exist.
    pub(super) default_working: PathBuf,
    pub(super) default_manifest: PathBuf,
}

impl ProjectSchema {
    /// Returns the schema's name in the configuration.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Returns the schema's engine, such as `PostgreSQL`.
    pub fn engine(&self) -> &'static str {
        self.engine
    }

    /// Returns the path of the working file, if it exists.
    pub fn working(&self) -> Option<&Path> {
        self.working.as_deref()
    }

    /// Returns the path of the manifest, if it exists.
    pub fn manifest(&self) -> Option<&Path> {
        self.manifest.as_deref()
    }

    /// Returns the paths of the stored files, in the order of the manifest.
    pub fn stored(&self) -> &[PathBuf] {
        &self.stored
    }

    /// Returns the entries of the manifest, in order. An entry whose id, label or file is invalid
    /// is left out.
    pub fn snapshots(&self) -> &[ProjectSnapshot] {
        &self.snapshots
    }

    /// Returns the entry that describes the working file.
    pub fn current(&self) -> Option<&ProjectSnapshot> {
        self.snapshots.iter().find(|snapshot| snapshot.is_current())
    }

    /// Returns the entry that `snapshot` was made from.
    pub fn parent(&self, snapshot: &ProjectSnapshot) -> Option<&ProjectSnapshot> {
        self.snapshots.iter().find(|other| Some(other.id()) == snapshot.parent_id())
    }

    /// Returns the path of the working file, or where it belongs if it does not exist.
    pub fn working_path(&self) -> &Path {
        self.working().unwrap_or(&self.default_working)
    }

    /// Reads the working file into a type such as `postgresql::v15_0::Working`.
    ///
    /// # Errors
    ///
    /// Returns the report, with the file's path, if the file is missing or invalid.
    pub fn read_working<T: Root>(&self) -> Result<T, Report> {
        T::schema().open(self.working_path())
    }

    /// Reads the manifest.
    ///
    /// # Errors
    ///
    /// Returns the report, with the file's path, if the file is missing or invalid.
    pub fn read_manifest(&self) -> Result<Manifest, Report> {
        crate::manifest().open(self.manifest().unwrap_or(&self.default_manifest))
    }

    /// Returns whether the working file differs from what the [current](ProjectSchema::current)
    /// entry has recorded. Without such an entry, it counts as edited.
    ///
    /// # Errors
    ///
    /// Returns the report if the working file is missing or invalid.
    pub fn is_edited(&self) -> Result<bool, Report> {
        self.current().map_or(Ok(true), |current| current.has_changed(self.engine))
    }
}
