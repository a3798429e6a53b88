//! What the arguments of `validate` stand for: files and projects.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use spec::{Dialect, Project, ProjectFile, Report, SchemaLoader};

use crate::args::Validate;
use crate::exclusions::Exclusions;
use crate::walk::{self, Listing};

pub(super) enum Target {
    File(PathBuf),
    Project(Project),
    /// A project that cannot be opened, or a folder that cannot be read.
    Failed(Report),
}

/// One file to check.
pub(super) enum Job<'a> {
    File(&'a Path),
    InProject(&'a ProjectFile),
    Failed(&'a Report),
}

impl Job<'_> {
    pub(super) fn path(&self) -> Option<&Path> {
        match self {
            Self::File(path) => Some(path),
            Self::InProject(file) => Some(file.path()),
            Self::Failed(_) => None,
        }
    }
}

impl Target {
    pub(super) fn jobs(&self) -> Vec<Job<'_>> {
        match self {
            Self::File(path) => vec![Job::File(path)],
            Self::Project(project) => project.files().iter().map(Job::InProject).collect(),
            Self::Failed(report) => vec![Job::Failed(report)],
        }
    }
}

/// Returns the arguments, or the current folder if there are none.
pub(super) fn arguments(args: &Validate) -> impl Iterator<Item = &Path> {
    args.paths.iter().map(PathBuf::as_path).chain(args.paths.is_empty().then_some(Path::new(".")))
}

/// Returns what the arguments stand for, or why they are wrong. Excluded files are among the
/// targets, so that they can be counted.
pub(super) fn find(
    args: &Validate,
    loader: &SchemaLoader,
    exclusions: &Exclusions<'_>,
) -> Result<Vec<Target>, String> {
    let mut finder = Finder { args, exclusions, targets: Vec::new(), seen: HashSet::new() };
    for path in arguments(args) {
        let shown = path.to_string_lossy().escape_debug().to_string();
        let unlistable = |cause: String| format!("cannot list `{shown}`: {}", cause.escape_debug());
        let is_walked = args.schema.is_some() || !args.catalog.is_empty();
        if super::is_stdin(path) && args.fix {
            return Err("`--fix` changes files, and cannot change standard input".to_owned());
        } else if super::is_stdin(path) {
            finder.targets.push(Target::File(path.to_owned()));
        } else if is_walked && walk::is_folder_or_glob(path) {
            let is_wanted =
                |path: &Path| walk::has_known_format(path) || loader.has_catalog_entry(path);
            let listing = walk::files(path, is_wanted).map_err(unlistable)?;
            if listing.files.is_empty() && listing.unreadable.is_empty() {
                return Err(format!(
                    "`{shown}` matches no file of a known format that git does not ignore"
                ));
            }
            finder.add_files(listing);
        } else if !path.is_dir() {
            finder.targets.push(Target::File(path.to_owned()));
            finder.seen.extend(is_walked.then(|| path.to_owned()));
        } else if args.kind.is_some() {
            return Err(format!("`--kind` is for files, and `{shown}` is a folder"));
        } else if args.recursive {
            finder.add_projects_below(path).map_err(unlistable)?;
        } else {
            finder.add_project(path);
        }
    }
    Ok(finder.targets)
}

struct Finder<'a> {
    args: &'a Validate,
    exclusions: &'a Exclusions<'a>,
    targets: Vec<Target>,
    /// The files that have a target, so that overlapping folders and globs add each once.
    seen: HashSet<PathBuf>,
}

impl Finder<'_> {
    /// Adds the files of a walk. With a catalogue, a bfloo project among them is checked as a whole.
    fn add_files(&mut self, listing: Listing) {
        let files = self.readable(listing);
        if !self.args.catalog.is_empty() {
            self.add_projects_of(&files);
        }
        let members: HashSet<PathBuf> = self
            .projects()
            .flat_map(Project::files)
            .filter_map(|file| dunce::canonicalize(file.path()).ok())
            .collect();
        for file in files {
            let is_member = !members.is_empty()
                && dunce::canonicalize(&file).is_ok_and(|real| members.contains(&real));
            if !is_member && self.seen.insert(file.clone()) {
                self.targets.push(Target::File(file));
            }
        }
    }

    /// Adds the project around `folder` and those below it. Only having none at all is an error.
    fn add_projects_below(&mut self, folder: &Path) -> Result<(), String> {
        let configs = self.readable(walk::files(folder, |file| project_root(file).is_some())?);
        let around = self.discover(folder);
        if around.is_ok() || configs.is_empty() {
            self.add_discovered(around);
        }
        self.add_projects_of(&configs);
        let excluded = configs.into_iter().filter(|config| self.exclusions.contains(config));
        self.targets.extend(excluded.map(Target::File));
        Ok(())
    }

    /// Returns the files of `listing`, and adds an error for each folder that hides others.
    fn readable(&mut self, listing: Listing) -> Vec<PathBuf> {
        for (folder, cause) in listing.unreadable {
            if !self.exclusions.contains(&folder) && self.seen.insert(folder.clone()) {
                self.targets.push(Target::Failed(Report::unlistable(&folder, &cause)));
            }
        }
        listing.files
    }

    /// Adds each project whose configuration is among `files` and is not excluded.
    fn add_projects_of(&mut self, files: &[PathBuf]) {
        for file in files {
            if let Some(root) = project_root(file).filter(|_| !self.exclusions.contains(file)) {
                self.add_project(&Path::new(".").join(root));
            }
        }
    }

    fn add_project(&mut self, folder: &Path) {
        self.add_discovered(self.discover(folder));
    }

    fn discover(&self, folder: &Path) -> Result<Project, Report> {
        match self.args.dialect {
            Some(dialect) => Project::discover_for(folder, dialect),
            None => Project::discover(folder),
        }
    }

    fn add_discovered(&mut self, project: Result<Project, Report>) {
        let root = project.as_ref().ok().map(Project::root);
        if !self.projects().any(|known| Some(known.root()) == root) {
            self.targets.push(project.map_or_else(Target::Failed, Target::Project));
        }
    }

    fn projects(&self) -> impl Iterator<Item = &Project> {
        self.targets.iter().filter_map(|target| match target {
            Target::Project(project) => Some(project),
            Target::File(_) | Target::Failed(_) => None,
        })
    }
}

/// Returns the root of the project whose configuration `file` is.
fn project_root(file: &Path) -> Option<&Path> {
    file.extension().filter(|&extension| extension == "yml" || extension == "yaml")?;
    let as_yml = file.with_extension("yml");
    let mut folders = file.ancestors().skip(1).take(2);
    folders.find(|root| Dialect::ALL.iter().any(|dialect| dialect.config_path(root) == as_yml))
}
