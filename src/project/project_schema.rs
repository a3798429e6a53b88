//! [`ProjectSchema`]: one schema of a project, and its files as their types.

use std::collections::{HashMap, HashSet};
use std::iter;
use std::path::{self, Path, PathBuf};

use super::declared_file::DeclaredFile;
use super::project_snapshot::ProjectSnapshot;
use super::target_schema;
use crate::check::Report;
use crate::embedded::Scope;
use crate::file::declaration::Declaration;
use crate::file::paths;
use crate::{Manifest, Project, Root, SqlOptions};

/// One schema of a [`Project`], with those of its files that exist.
#[derive(Clone, Debug)]
pub struct ProjectSchema {
    pub(super) name: String,
    pub(super) engine: &'static str,
    /// What the configuration and the manifest say about the working file.
    pub(super) declared: Declaration,
    pub(super) working: Option<PathBuf>,
    pub(super) manifest: Option<PathBuf>,
    pub(super) stored: Vec<PathBuf>,
    pub(super) snapshots: Vec<ProjectSnapshot>,
    /// Where the schema's working file and its manifest belong if they do not exist.
    pub(super) default_working: PathBuf,
    pub(super) default_manifest: PathBuf,
    pub(super) root: PathBuf,
    pub(super) config: PathBuf,
    pub(super) stored_folders: [PathBuf; 2],
    /// The manifest's report, if a mistake in it may hide an entry, a parent or a hash.
    pub(crate) manifest_error: Option<Report>,
    pub(super) scope: Scope,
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

    /// Reads the working file into a type such as `postgresql::v15_0::Working`. To change it, give
    /// [its path](ProjectSchema::working_path) to [`Schema::edit`](crate::Schema::edit).
    ///
    /// # Errors
    ///
    /// Returns the report, with the file's path, if the file is missing or invalid, or if the project
    /// gives it another engine or version than `T` has.
    pub fn read_working<T: Root>(&self) -> Result<T, Report> {
        self.working_file().read()
    }

    pub(crate) fn working_file(&self) -> DeclaredFile<'_> {
        DeclaredFile { path: self.working_path(), declared: &self.declared, scope: self.scope }
    }

    /// Returns the path of the manifest, or where it belongs if it does not exist.
    pub fn manifest_path(&self) -> &Path {
        self.manifest().unwrap_or(&self.default_manifest)
    }

    /// Reads the manifest.
    ///
    /// # Errors
    ///
    /// Returns the report, with the file's path, if the file is missing or invalid.
    pub fn read_manifest(&self) -> Result<Manifest, Report> {
        crate::manifest().with_scope(self.scope).open(self.manifest_path())
    }

    /// Returns whether the working file differs from what the [current](ProjectSchema::current)
    /// entry has recorded. Without such an entry, it counts as edited.
    ///
    /// # Errors
    ///
    /// Returns the report if the working file is missing or invalid.
    pub fn is_edited(&self) -> Result<bool, Report> {
        self.current().map_or(Ok(true), ProjectSnapshot::has_changed)
    }

    /// Returns the options with the `target-schema` of the environment `env`, or else with the one
    /// that all environments agree on. If they do not, the options have a
    /// [warning](SqlOptions::warning). With `public`, the default, the statements name no schema.
    ///
    /// # Errors
    ///
    /// Fails if the configuration cannot be read, if it has no environment `env`, or if the
    /// `target-schema` of that one is invalid or a variable.
    pub fn sql_options(&self, env: Option<&str>) -> Result<SqlOptions, Report> {
        target_schema::sql_options(&self.config, Some(&self.name), env)
    }

    /// Returns the schema whose working file or stored file is at `path`.
    #[doc(hidden)]
    pub fn of_file(path: &Path) -> Option<Self> {
        let folder = path.parent().filter(|_| paths::is_yaml(path) && path.is_file())?;
        // A folder of the project may be a link that leads out of it, or be reached through one.
        let starts = [paths::canonical(folder), path::absolute(Path::new(".").join(folder))];
        let mut seen = HashSet::new();
        let folders = starts.iter().flatten().flat_map(|start| start.ancestors());
        let roots = folders.filter(|&root| seen.insert(root) && !paths::configs(root).is_empty());
        let projects = roots.filter_map(|root| Project::discover(root).ok());
        projects.flat_map(|project| project.schemas).find(|schema| schema.has_file(path))
    }

    /// Returns whether `path` is the working file, or a file in the schema's history.
    #[doc(hidden)]
    pub fn has_file(&self, path: &Path) -> bool {
        let is_in = |folder: &PathBuf| {
            path.file_name().is_some_and(|name| paths::is_same_file(path, &folder.join(name)))
        };
        self.is_working_file(path) || self.stored_folders.iter().any(is_in)
    }

    /// Returns whether `path` is the working file.
    #[doc(hidden)]
    pub fn is_working_file(&self, path: &Path) -> bool {
        paths::is_same_file(path, self.working_path())
    }

    /// Returns the entry whose file is at `path`.
    pub(super) fn snapshot_at(&self, path: &Path) -> Option<&ProjectSnapshot> {
        self.snapshots.iter().find(|snapshot| paths::is_same_file(path, snapshot.path()))
    }

    /// Returns the snapshots from `old` up to its common ancestor with `new`, and from there down to
    /// `new`. Returns `None` if they have no common ancestor.
    pub(super) fn path_between<'a>(
        &'a self,
        old: &'a ProjectSnapshot,
        new: &'a ProjectSnapshot,
    ) -> Option<Vec<&'a ProjectSnapshot>> {
        let by_id: HashMap<_, _> = self.snapshots.iter().map(|own| (own.id(), own)).collect();
        let [mut up, mut down] = [old, new].map(|start| {
            let parent = |own: &&ProjectSnapshot| by_id.get(own.parent_id()?).copied();
            iter::successors(Some(start), parent).take(by_id.len()).collect::<Vec<_>>()
        });
        let shared = up.iter().rev().zip(down.iter().rev()).take_while(|(a, b)| a.id() == b.id());
        let shared = shared.count();
        up.truncate(up.len() - shared.checked_sub(1)?);
        down.truncate(down.len() - shared);
        up.extend(down.into_iter().rev());
        Some(up)
    }
}
