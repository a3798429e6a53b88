//! Where the files of a project are, in the layouts of both dialects.

use std::fs;
use std::path::{Component, Path, PathBuf};

use spec_document::words::quote;

use crate::check::{Finding, Report};
use crate::{Dialect, code};

pub(crate) const HISTORY: &str = ".bfloo";
/// The folder in a schema's history where the bfloo CLI keeps stored files.
pub(crate) const SNAPSHOTS: &str = "snapshots";
/// The default folders of working files. The bfloo CLI knows only the first.
pub(crate) const DEFAULT_DIRS: [&str; 2] = ["db-schemas", ".db-schemas"];

// These methods are here since they need the feature `validate`, which the enum does not.
impl Dialect {
    /// Returns where the configuration of the project at `root` belongs.
    pub fn config_path(self, root: impl AsRef<Path>) -> PathBuf {
        match self {
            Self::Cli => root.as_ref().join("bfloo.yml"),
            Self::Spec => root.as_ref().join(HISTORY).join("config.yml"),
        }
    }

    /// Returns where the working file of `schema` belongs, whose `dir` may be set.
    ///
    /// # Errors
    ///
    /// Fails if `schema` is not a plain name.
    pub fn working_path(
        self,
        root: impl AsRef<Path>,
        schema: &str,
        dir: Option<&str>,
    ) -> Result<PathBuf, Report> {
        let folders = working_folders(root.as_ref(), Some(dir.unwrap_or(DEFAULT_DIRS[0])), self);
        Ok(inside(&folders[0], schema)?.with_added_extension("yml"))
    }

    /// Returns where the manifest of `schema` belongs.
    ///
    /// # Errors
    ///
    /// Fails if `schema` is not a plain name.
    pub fn manifest_path(self, root: impl AsRef<Path>, schema: &str) -> Result<PathBuf, Report> {
        Ok(inside(&root.as_ref().join(HISTORY), schema)?.join("manifest.yml"))
    }

    /// Returns where the stored snapshot belongs that the manifest of `schema` calls `file`.
    ///
    /// # Errors
    ///
    /// Fails if `schema` or `file` is not a plain name.
    pub fn stored_path(
        self,
        root: impl AsRef<Path>,
        schema: &str,
        file: &str,
    ) -> Result<PathBuf, Report> {
        let [folder, _] = stored_folders(&inside(&root.as_ref().join(HISTORY), schema)?, self);
        inside(&folder, file)
    }
}

/// Returns whether anything is at `path`, or may be. A link to nothing counts, and so does what
/// cannot be looked at: both are findings about that file, not reasons to look elsewhere.
pub(crate) fn exists(path: &Path) -> bool {
    path.symlink_metadata()
        .map_or_else(|error| error.kind() == std::io::ErrorKind::PermissionDenied, |_| true)
}

/// Returns `<stem>.yml` in `folder`, or else `<stem>.yaml`, if either exists.
pub(crate) fn yaml_file(folder: &Path, stem: &str) -> Option<PathBuf> {
    ["yml", "yaml"]
        .iter()
        .map(|extension| folder.join(format!("{stem}.{extension}")))
        .find(|path| exists(path))
}

/// Returns the configuration files of `root`, the bfloo CLI's first, each with the dialect of its
/// name.
pub(crate) fn configs(root: &Path) -> Vec<(PathBuf, Dialect)> {
    let cli = yaml_file(root, "bfloo").map(|path| (path, Dialect::Cli));
    let spec = yaml_file(&root.join(HISTORY), "config").map(|path| (path, Dialect::Spec));
    cli.into_iter().chain(spec).collect()
}

/// Returns the dialect whose configuration belongs at `path`, if any does. The file need not exist.
pub(crate) fn dialect_of_config(path: &Path) -> Option<Dialect> {
    let path = std::path::absolute(path).ok().filter(|path| is_yaml(path))?;
    match path.file_stem()?.to_str()? {
        "bfloo" => Some(Dialect::Cli),
        "config" if path.parent()?.ends_with(HISTORY) => Some(Dialect::Spec),
        _ => None,
    }
}

/// Returns the folders that may hold a working file, the likeliest for `dialect` first.
pub(crate) fn working_folders(root: &Path, dir: Option<&str>, dialect: Dialect) -> Vec<PathBuf> {
    let Some(dir) = dir else { return DEFAULT_DIRS.map(|dir| root.join(dir)).into() };
    let mut folders = vec![under_root(root, dir), root.join(dir)];
    folders.dedup();
    if dialect == Dialect::Spec {
        folders.reverse();
    }
    folders
}

/// Returns the folder `dir` as the bfloo CLI reads it: below the root, even with a leading `/`.
pub(crate) fn under_root(root: &Path, dir: &str) -> PathBuf {
    let below = Path::new(dir).components();
    root.join(
        below
            .filter(|part| !matches!(part, Component::RootDir | Component::Prefix(_)))
            .collect::<PathBuf>(),
    )
}

/// Returns the folders that may hold the stored files of the schema whose history is in `history`,
/// that of `dialect` first.
pub(crate) fn stored_folders(history: &Path, dialect: Dialect) -> [PathBuf; 2] {
    let mut folders = [history.join(SNAPSHOTS), history.to_owned()];
    if dialect == Dialect::Spec {
        folders.reverse();
    }
    folders
}

/// Returns whether joining `name` to a folder stays right inside it. The schemas see to that,
/// except for what only one system reads as a path, such as `C:`.
pub(crate) fn is_plain_name(name: &str) -> bool {
    Path::new(name).components().eq([Component::Normal(name.as_ref())])
}

pub(crate) fn is_yaml(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "yml" || extension == "yaml")
}

/// Returns the sorted paths in `folder`, or none if it cannot be listed.
pub(crate) fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> =
        fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    paths.sort();
    paths
}

/// Returns `folder` as an absolute path without links. On Windows it has no `\\?\` before it, so
/// that it compares with the current folder.
pub(crate) fn canonical(folder: &Path) -> std::io::Result<PathBuf> {
    dunce::canonicalize(Path::new(".").join(folder))
}

/// Returns whether both paths lead to one file that exists, and give it the same name.
pub(crate) fn is_same_file(one: &Path, other: &Path) -> bool {
    one.file_name() == other.file_name()
        && canonical(one).is_ok_and(|one| canonical(other).ok() == Some(one))
}

/// Returns a path below the project's root, for a message.
pub(crate) fn display_path(root: &Path, path: &Path) -> String {
    let parts: Vec<_> =
        path.strip_prefix(root).unwrap_or(path).iter().map(|part| part.to_string_lossy()).collect();
    format!("`{}`", parts.join("/"))
}

/// Returns `name` if it is a plain name. Names may come from a server, and must not lead out of
/// their folder.
fn inside(folder: &Path, name: &str) -> Result<PathBuf, Report> {
    if is_plain_name(name) && !name.contains('\\') {
        return Ok(folder.join(name));
    }
    let message = format!("{} cannot be the name of a file here", quote(name));
    Err(Report::about(folder, Finding::unplaced(&code::FORBIDDEN_VALUE, message)))
}
