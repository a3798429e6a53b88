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
    /// Where its working file and its manifest belong.
    pub(super) homes: [PathBuf; 2],
}

impl ProjectSchema {
    /// Its name in the configuration.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its engine, such as `PostgreSQL`.
    pub fn engine(&self) -> &'static str {
        self.engine
    }

    /// Its working file.
    pub fn working(&self) -> Option<&Path> {
        self.working.as_deref()
    }

    /// Its manifest.
    pub fn manifest(&self) -> Option<&Path> {
        self.manifest.as_deref()
    }

    /// Its stored files, in the order of the manifest.
    pub fn stored(&self) -> &[PathBuf] {
        &self.stored
    }

    /// The entries of its manifest, in order. One whose id, label or file is invalid is left out.
    pub fn snapshots(&self) -> &[ProjectSnapshot] {
        &self.snapshots
    }

    /// The entry that describes the working file.
    pub fn current(&self) -> Option<&ProjectSnapshot> {
        self.snapshots.iter().find(|snapshot| snapshot.is_current())
    }

    /// The entry that `snapshot` was made from.
    pub fn parent(&self, snapshot: &ProjectSnapshot) -> Option<&ProjectSnapshot> {
        self.snapshots.iter().find(|other| Some(other.id()) == snapshot.parent_id())
    }

    /// Where its working file is, or else belongs.
    pub fn working_path(&self) -> &Path {
        self.working().unwrap_or(&self.homes[0])
    }

    /// Reads its working file, such as into `postgresql::v15_0::Working`.
    ///
    /// # Errors
    ///
    /// The report, with the file's path, if that is missing or invalid.
    pub fn read_working<T: Root>(&self) -> Result<T, Report> {
        T::schema().open(self.working_path())
    }

    /// Reads its manifest.
    ///
    /// # Errors
    ///
    /// The report, with the file's path, if that is missing or invalid.
    pub fn read_manifest(&self) -> Result<Manifest, Report> {
        crate::manifest().open(self.manifest().unwrap_or(&self.homes[1]))
    }

    /// Whether the working file says something else than the [current](ProjectSchema::current)
    /// entry has recorded. Without such an entry, it does.
    ///
    /// # Errors
    ///
    /// The report, if the working file is missing or invalid.
    pub fn is_edited(&self) -> Result<bool, Report> {
        self.current().map_or(Ok(true), |current| current.has_changed(self.engine))
    }
}
