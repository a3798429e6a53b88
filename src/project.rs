//! Whole projects: finding their files, and checking them against each other.

pub(crate) mod declared_file;
mod file_locations;
mod history;
pub(crate) mod ids;
pub(crate) mod manifest_cache;
mod manifest_record;
pub(crate) mod membership;
mod migration_path;
mod project_file;
mod project_report;
mod project_schema;
mod project_snapshot;
mod target_schema;
pub(super) mod verified_file;

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use spec_document::words::quote;

use crate::check::Finding;
use crate::embedded::Scope;
use crate::file::declaration::Declaration;
use crate::file::paths::{self, DEFAULT_DIRS, HISTORY, display_path};
use crate::file::rules::config::{self, Dir, SchemaEntry};
use crate::file::validation::read;
use crate::file::{selection, variables};
use crate::{Dialect, Kind, Report, Root, SqlOptions, code};
use history::History;
use manifest_record::ManifestRecord;
use membership::Membership;

pub use project_file::ProjectFile;
pub use project_report::ProjectReport;
pub use project_schema::ProjectSchema;
pub use project_snapshot::ProjectSnapshot;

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

impl Project {
    /// Finds the project around `folder`: the nearest folder, going up, with a configuration file.
    ///
    /// The configuration and the manifests are read now, to list the other files. What is wrong
    /// with them shows in [`Project::validate`].
    ///
    /// # Errors
    ///
    /// Fails if `folder` does not exist, or is in no project.
    pub fn discover(folder: impl AsRef<Path>) -> Result<Self, Report> {
        discover(folder.as_ref(), None)
    }

    /// Works like [`Project::discover`], with another dialect than the configuration's name
    /// implies.
    ///
    /// # Errors
    ///
    /// Fails if `folder` does not exist, or is in no project.
    pub fn discover_for(folder: impl AsRef<Path>, dialect: Dialect) -> Result<Self, Report> {
        discover(folder.as_ref(), Some(dialect))
    }

    /// Returns the dialect. By default it is the bfloo CLI's if the configuration is `bfloo.yml` or
    /// `bfloo.yaml`.
    pub fn dialect(&self) -> Dialect {
        self.dialect
    }

    /// Returns the project for a program that must read its files even if PostgreSQL would refuse them.
    /// The `read` methods of its schemas and their snapshots, and [`ProjectSchema::is_edited`], then
    /// check [the structure alone](crate::Schema::structure_only). [`Project::validate`] does not change.
    #[must_use]
    pub fn structure_only(mut self) -> Self {
        for schema in &mut self.schemas {
            schema.scope = Scope::Structure;
            for snapshot in &mut schema.snapshots {
                snapshot.scope = Scope::Structure;
            }
        }
        self
    }

    fn membership(&self, path: PathBuf, kind: Kind) -> Membership {
        let (root, dialect) = (self.root.clone(), self.dialect);
        Membership { root, path, kind, dialect, lacks_dir: false }
    }

    /// Returns the folder that the configuration belongs to. This and all other paths of a project
    /// are absolute.
    pub fn root(&self) -> &Path {
        &self.root
    }

    /// Returns the path of the configuration.
    pub fn config_path(&self) -> &Path {
        self.files[0].path()
    }

    /// Reads the configuration into a type such as `postgresql::Config`.
    ///
    /// # Errors
    ///
    /// Returns the report, with the file's path, if the configuration is invalid.
    pub fn read_config<T: Root>(&self) -> Result<T, Report> {
        T::schema().open(self.config_path())
    }

    /// Returns the schema with this name.
    pub fn schema(&self, name: &str) -> Option<&ProjectSchema> {
        self.schemas.iter().find(|schema| schema.name() == name)
    }

    /// Returns the schemas, in the order of the configuration. One whose name or engine is invalid
    /// is left out.
    pub fn schemas(&self) -> &[ProjectSchema] {
        &self.schemas
    }

    /// Works like [`ProjectSchema::sql_options`], for a file that may be of any of the schemas.
    #[doc(hidden)]
    pub fn sql_options(&self, env: Option<&str>) -> Result<SqlOptions, Report> {
        target_schema::sql_options(self.config_path(), None, env)
    }

    /// Returns the files to check: the configuration, and then each schema's files. The checks do
    /// not depend on each other, so they can run on several threads.
    pub fn files(&self) -> &[ProjectFile] {
        &self.files
    }

    /// Checks every file, on its own and against the others.
    pub fn validate(&self) -> ProjectReport {
        ProjectReport { files: self.files.iter().map(ProjectFile::validate).collect() }
    }

    /// Adds the schemas of the configuration and their files, and returns the configuration's
    /// report.
    fn add_schemas(&mut self, config: &Path, bytes: &[u8]) -> Report {
        let declared = Declaration { kind: Kind::Config, engine: None, version: None };
        let mut validation = self
            .membership(config.to_owned(), Kind::Config)
            .validate_declared(bytes, &declared, None);
        let mut findings = Vec::new();
        if let Some(root) = validation.root() {
            let invalid = validation.invalid();
            let entries = config::schemas(root, &invalid);
            for entry in &entries {
                self.add_schema(entry, config, &mut findings);
            }
            if !entries.is_empty() && entries.iter().all(|entry| entry.has_valid_name) {
                self.add_unlisted_histories(&entries);
            }
        }
        validation.add(findings);
        validation.report().with_path(config)
    }

    fn add_schema(&mut self, entry: &SchemaEntry<'_>, config: &Path, findings: &mut Vec<Finding>) {
        let name = entry.key.text();
        // An engine in the wrong case has its error, and its files can be checked all the same.
        let engine = entry.engine.and_then(selection::engine_named);
        let Some(engine) = engine.filter(|_| entry.has_valid_name && paths::is_plain_name(name))
        else {
            return;
        };

        let folder = self.root.join(HISTORY).join(name);
        let manifest = paths::yaml_file(&folder, "manifest");
        let stored_folders = paths::stored_folders(&folder, self.dialect);
        let history = manifest.as_ref().map(|manifest| {
            History::read(
                &self.membership(manifest.clone(), Kind::Manifest),
                &stored_folders,
                engine,
            )
        });
        if history.is_none() {
            let message = format!(
                "the schema {} has no manifest, so its history is not checked",
                quote(name)
            );
            let note =
                format!("looked for {}", display_path(&self.root, &folder.join("manifest.yml")));
            findings.push(Finding::new(&code::MISSING_MANIFEST, entry.key, message).note(note));
        }
        let History { files, stored, mut snapshots, current, error } = history.unwrap_or_default();
        let working = self.working_file(entry, findings);
        let unlisted =
            Declaration { kind: Kind::Working, engine: Some(engine.to_owned()), version: None };
        let (declared, record) = current.unwrap_or((unlisted, ManifestRecord::default()));
        self.files.extend(files);
        if let Some(path) = working.clone() {
            let lacks_dir = matches!(entry.dir, Dir::Default);
            let membership = Membership { lacks_dir, ..self.membership(path, Kind::Working) };
            self.files.push(ProjectFile::snapshot(membership, declared.clone(), record));
        }
        let dir = if let Dir::Given(dir) = entry.dir { Some(dir.value) } else { None };
        let default_working = self.dialect.working_path(&self.root, name, dir).unwrap_or_default();
        for snapshot in snapshots.iter_mut().filter(|snapshot| snapshot.is_current) {
            snapshot.path.clone_from(working.as_ref().unwrap_or(&default_working));
        }
        self.schemas.push(ProjectSchema {
            name: name.to_owned(),
            engine,
            declared,
            working,
            manifest,
            stored,
            snapshots,
            default_working,
            default_manifest: folder.join("manifest.yml"),
            root: self.root.clone(),
            config: config.to_owned(),
            stored_folders,
            manifest_error: error,
            scope: Scope::Full,
        });
    }

    fn working_file(
        &self,
        entry: &SchemaEntry<'_>,
        findings: &mut Vec<Finding>,
    ) -> Option<PathBuf> {
        let name = entry.key.text();
        let given = if let Dir::Given(dir) = entry.dir { Some(dir.value) } else { None };
        let folders = paths::working_folders(&self.root, given, self.dialect);
        let found = folders.iter().find_map(|folder| paths::yaml_file(folder, name));
        match entry.dir {
            _ if found.is_some() => {}
            Dir::Unknown => {}
            Dir::Given(dir) if variables::has_any(dir.value) => {
                let message = format!(
                    "the working file of {} is not checked, since variables are not expanded",
                    quote(name)
                );
                findings.push(Finding::new(&code::VARIABLE_DIR, dir, message));
            }
            Dir::Given(_) | Dir::Default => {
                let expected = quote(&format!(
                    "{}/{name}.yml",
                    given.unwrap_or(DEFAULT_DIRS[0]).trim_end_matches('/')
                ));
                let mut finding = Finding::new(
                    &code::MISSING_WORKING_FILE,
                    entry.key,
                    format!("the working file {expected} does not exist"),
                );
                if let Dir::Given(dir) = entry.dir {
                    finding = finding.related(dir, "its folder, relative to the project's root");
                }
                findings.push(
                    finding.help("create the file, or set `dir` to the folder that holds it"),
                );
            }
        }
        found
    }

    fn add_unlisted_histories(&mut self, entries: &[SchemaEntry<'_>]) {
        let names: HashSet<_> = entries.iter().map(|entry| entry.key.text()).collect();
        for folder in paths::entries(&self.root.join(HISTORY)) {
            if folder.is_dir()
                && !folder
                    .file_name()
                    .and_then(|name| name.to_str())
                    .is_some_and(|name| names.contains(name))
            {
                let finding = Finding::unplaced(
                    &code::UNLISTED_FILE,
                    "no schema in the configuration has this history folder",
                );
                self.files.push(ProjectFile::checked(Report::about(&folder, finding)));
            }
        }
    }
}

fn discover(folder: &Path, dialect: Option<Dialect>) -> Result<Project, Report> {
    let start = paths::canonical(folder).map_err(|error| Report::unreadable(folder, &error))?;
    let found = start
        .ancestors()
        .map(|root| (root, paths::configs(root)))
        .find(|(_, configs)| !configs.is_empty());
    let Some((root, configs)) = found else {
        let message = "no bfloo project here: neither this folder nor any above it has `bfloo.yml` \
                       or `.bfloo/config.yml`";
        return Err(Report::about(folder, Finding::unplaced(&code::NO_PROJECT, message)));
    };

    let (config, own_dialect) = &configs[0];
    let dialect = dialect.unwrap_or(*own_dialect);
    let mut project =
        Project { root: root.to_owned(), dialect, schemas: Vec::new(), files: Vec::new() };
    let report = match read(config, Some(Kind::Config)) {
        Ok(bytes) => project.add_schemas(config, &bytes),
        Err(report) => report,
    };
    let seconds = configs[1..].iter().map(|(second, _)| {
        let message = format!(
            "the project has a second configuration file, beside {}",
            display_path(root, config)
        );
        let finding = Finding::unplaced(&code::TWO_CONFIGS, message).help("keep one of the two");
        ProjectFile::checked(Report::about(second, finding).of_kind(Some(Kind::Config)))
    });
    project.files.splice(..0, std::iter::once(ProjectFile::checked(report)).chain(seconds));
    Ok(project)
}
