//! Whole projects: finding their files, and checking them against each other.

mod discover;
mod file;
mod history;
mod schema;
mod snapshot;

use std::fmt;
use std::path::{Path, PathBuf};

pub use file::ProjectFile;
pub use schema::ProjectSchema;
pub use snapshot::ProjectSnapshot;

use crate::{Dialect, Report, Root};

/// A bfloo project in either layout. It only ever reads files.
///
/// ```
/// let project = spec::Project::discover("examples/shop/db-schemas")?;
/// for schema in project.schemas() {
///     println!("{}: {} past snapshots", schema.name(), schema.stored().len());
/// }
/// assert!(project.validate().is_valid());
/// # Ok::<(), spec::Report>(())
/// ```
#[derive(Debug)]
pub struct Project {
    root: PathBuf,
    dialect: Dialect,
    schemas: Vec<ProjectSchema>,
    files: Vec<ProjectFile>,
}

/// All that was found in a [`Project`]. It displays like a [`Report`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct ProjectReport {
    files: Vec<Report>,
}

impl Project {
    /// Finds the project around `folder`: the nearest folder, going up, with a configuration file.
    ///
    /// The configuration and the manifests are read now, to list the other files. What is wrong
    /// with them shows in [`Project::validate`].
    ///
    /// # Errors
    ///
    /// If `folder` does not exist, or is in no project.
    pub fn discover(folder: impl AsRef<Path>) -> Result<Self, Report> {
        discover::discover(folder.as_ref(), None)
    }

    /// [`Project::discover`], for a reader other than the one that the configuration's name implies.
    ///
    /// # Errors
    ///
    /// If `folder` does not exist, or is in no project.
    pub fn discover_for(folder: impl AsRef<Path>, dialect: Dialect) -> Result<Self, Report> {
        discover::discover(folder.as_ref(), Some(dialect))
    }

    /// Who reads it: by default the bfloo CLI if the configuration is `bfloo.yml` or `bfloo.yaml`.
    pub fn dialect(&self) -> Dialect {
        self.dialect
    }

    fn member(&self, path: PathBuf, kind: crate::Kind) -> crate::bfloo::layout::Member {
        let (root, dialect) = (self.root.clone(), self.dialect);
        crate::bfloo::layout::Member { root, path, kind, dialect, lacks_dir: false }
    }

    /// The folder that the configuration belongs to. This and all its other paths are absolute.
    pub fn root(&self) -> &Path {
        &self.root
    }

    /// Where its configuration is.
    pub fn config_path(&self) -> &Path {
        self.files[0].path()
    }

    /// Reads its configuration, such as into `postgresql::Config`.
    ///
    /// # Errors
    ///
    /// The report, with the file's path, if that is invalid.
    pub fn read_config<T: Root>(&self) -> Result<T, Report> {
        T::schema().open(self.config_path())
    }

    /// The schema with this name.
    pub fn schema(&self, name: &str) -> Option<&ProjectSchema> {
        self.schemas.iter().find(|schema| schema.name() == name)
    }

    /// The schemas, in the order of the configuration. One whose name or engine is invalid is
    /// left out.
    pub fn schemas(&self) -> &[ProjectSchema] {
        &self.schemas
    }

    /// What there is to check: the configuration, and then each schema's files. The checks do not
    /// depend on each other, so they can run on several threads.
    pub fn files(&self) -> &[ProjectFile] {
        &self.files
    }

    /// Checks every file, on its own and against the others.
    pub fn validate(&self) -> ProjectReport {
        ProjectReport { files: self.files.iter().map(ProjectFile::validate).collect() }
    }
}

impl ProjectReport {
    /// Whether no file has an error.
    pub fn is_valid(&self) -> bool {
        self.files.iter().all(Report::is_valid)
    }

    /// A report for each of [`Project::files`].
    pub fn files(&self) -> &[Report] {
        &self.files
    }
}

impl fmt::Display for ProjectReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let reports = self.files.iter().filter(|report| !report.diagnostics().is_empty());
        reports.enumerate().try_for_each(|(index, report)| {
            write!(f, "{}{report}", if index == 0 { "" } else { "\n" })
        })
    }
}

impl std::error::Error for ProjectReport {}
