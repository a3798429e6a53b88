//! Finds the project that a file belongs to.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use spec_document::{Document, Format, Node, Options, read_file};

use crate::check::InvalidNodes;
use crate::file::paths::{self, HISTORY, SNAPSHOTS};
use crate::file::rules::manifest::Manifest;
use crate::{Dialect, Kind};

/// A file's place in a project.
#[derive(Clone, Debug)]
pub(crate) struct Membership {
    pub root: PathBuf,
    pub path: PathBuf,
    pub kind: Kind,
    /// The dialect of the project's configuration.
    pub dialect: Dialect,
    /// Whether the file is the working file of a schema that sets no `dir`.
    pub lacks_dir: bool,
}

/// The snapshot that a working file was made from.
pub(crate) enum Parent {
    File(PathBuf),
    /// The working file is the first snapshot, so it follows one without tables.
    Empty,
    Unknown,
}

impl Membership {
    /// Returns the role of the file at `path` in the projects around it. The file need not exist.
    pub(crate) fn find(path: &Path) -> Option<Self> {
        let folder = paths::canonical(path.parent().filter(|_| paths::is_yaml(path))?).ok()?;
        let path = folder.join(path.file_name()?);
        let mut membership = None;
        for root in folder.ancestors() {
            for (config, dialect) in paths::configs(root) {
                let as_kind = |kind, lacks_dir| {
                    Some(Self {
                        root: root.to_owned(),
                        path: path.clone(),
                        kind,
                        dialect,
                        lacks_dir,
                    })
                };
                if config.with_extension("") == path.with_extension("") {
                    // A project further up may still have a schema called `bfloo`.
                    membership = membership.or(as_kind(Kind::Config, false));
                } else if let Some(lacks_dir) = as_working_file(root, &config, dialect, &path) {
                    return as_kind(Kind::Working, lacks_dir);
                } else if let Some(kind) = kind_in_history(root, &path) {
                    membership = membership.or(as_kind(kind, false));
                }
            }
        }
        membership
    }

    /// Returns whether any change to what the file says would break its recorded hash.
    pub(crate) fn is_frozen(&self) -> bool {
        self.kind == Kind::Stored
    }

    /// Returns the history folder of a working file's schema.
    fn history(&self) -> Option<PathBuf> {
        let name = self.path.file_stem().filter(|_| self.kind == Kind::Working)?;
        Some(self.root.join(HISTORY).join(name))
    }

    /// Returns the YAML files in the history of a working file's schema, listed or not.
    pub(crate) fn history_files(&self) -> impl Iterator<Item = PathBuf> {
        let folders = self.history().map(|history| paths::stored_folders(&history, self.dialect));
        let paths = folders.into_iter().flatten().flat_map(|folder| paths::entries(&folder));
        paths.filter(|path| paths::is_yaml(path))
    }

    pub(crate) fn parent(&self) -> Parent {
        self.known_parent().unwrap_or(Parent::Unknown)
    }

    fn known_parent(&self) -> Option<Parent> {
        let history = self.history()?;
        let bytes = read_file(&paths::yaml_file(&history, "manifest")?).ok()?;
        let (document, _) = Document::read(&bytes, Options::of(Format::Yaml));
        let manifest = Manifest::read(document.root()?, InvalidNodes::none());
        let current = manifest.current()?;
        if current.is_root {
            return Some(Parent::Empty);
        }
        let file = manifest.parent(current)?.file?.value;
        let folders = paths::stored_folders(&history, self.dialect);
        let mut paths = folders.iter().map(|folder| folder.join(file));
        paths.find(|path| paths::is_plain_name(file) && paths::exists(path)).map(Parent::File)
    }
}

/// Returns `None` unless `path` is the working file of a schema in `config`, and otherwise whether
/// that schema sets no `dir`.
fn as_working_file(root: &Path, config: &Path, dialect: Dialect, path: &Path) -> Option<bool> {
    let bytes = read_file(config).ok()?;
    let (document, _) = Document::read(&bytes, Options::of(Format::Yaml));
    let schema = document.root()?.get("schemas")?.get(path.file_stem()?.to_str()?)?;
    let dir = schema.get("dir").and_then(Node::as_str);
    let folders = paths::working_folders(root, dir, dialect);
    let mut folders = folders.iter().filter_map(|folder| paths::canonical(folder).ok());
    folders.any(|folder| Some(&*folder) == path.parent()).then_some(dir.is_none())
}

/// Returns the kind of a file in a schema's history folder.
fn kind_in_history(root: &Path, path: &Path) -> Option<Kind> {
    let parts: Vec<&OsStr> = path.strip_prefix(root.join(HISTORY)).ok()?.iter().collect();
    match parts[..] {
        [_schema, _] if path.file_stem()? == "manifest" => Some(Kind::Manifest),
        [_schema, _] => Some(Kind::Stored),
        [_schema, folder, _] if folder == SNAPSHOTS => Some(Kind::Stored),
        _ => None,
    }
}
