//! Where the files of a project are, in the layouts of both dialects.

use std::fs;
use std::path::{Component, Path, PathBuf};

pub(super) const HISTORY: &str = ".bfloo";
pub(super) const DEFAULT_DIRS: [&str; 2] = ["db-schemas", ".db-schemas"];

/// Whether anything is at `path`, or may be. A link to nothing counts, and so does what cannot
/// be looked at: both are findings about that file, not reasons to look elsewhere.
pub(super) fn exists(path: &Path) -> bool {
    path.symlink_metadata()
        .map_or_else(|error| error.kind() == std::io::ErrorKind::PermissionDenied, |_| true)
}

/// `<stem>.yml` in `folder`, or else `<stem>.yaml`.
pub(super) fn yaml_file(folder: &Path, stem: &str) -> Option<PathBuf> {
    ["yml", "yaml"]
        .iter()
        .map(|extension| folder.join(format!("{stem}.{extension}")))
        .find(|path| exists(path))
}

/// The configuration files of `root`, the bfloo CLI's first.
pub(super) fn configs(root: &Path) -> Vec<PathBuf> {
    [yaml_file(root, "bfloo"), yaml_file(&root.join(HISTORY), "config")]
        .into_iter()
        .flatten()
        .collect()
}

/// The folders that may hold the stored files of the schema whose history is in `history`. That
/// of the same dialect as the configuration file `config` comes first.
pub(super) fn stored_folders(history: &Path, config: &Path) -> [PathBuf; 2] {
    let mut folders = [history.join("snapshots"), history.to_owned()];
    if config.file_stem().is_some_and(|stem| stem == "config") {
        folders.reverse();
    }
    folders
}

/// Whether joining `name` to a folder stays right inside it. The schemas see to that, except for
/// what only one system reads as a path, such as `C:`.
pub(super) fn is_plain_name(name: &str) -> bool {
    Path::new(name).components().eq([Component::Normal(name.as_ref())])
}

/// What is in `folder`, sorted; nothing if it cannot be listed.
pub(super) fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> =
        fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    paths.sort();
    paths
}
