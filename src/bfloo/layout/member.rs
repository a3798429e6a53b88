//! From a file to the project that it belongs to.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use super::paths::{self, HISTORY, SNAPSHOTS};
use crate::{Dialect, Kind};
use spec_document::{Document, Format, Node, Options, read_file};

/// A file's place in a project.
#[derive(Clone, Debug)]
pub(crate) struct Member {
    pub root: PathBuf,
    pub path: PathBuf,
    pub kind: Kind,
    /// The dialect of the project's configuration.
    pub dialect: Dialect,
    /// Whether it is the working file of a schema that sets no `dir`.
    pub lacks_dir: bool,
}

impl Member {
    /// What the file at `path` is to the projects around it. It need not exist.
    pub(crate) fn find(path: &Path) -> Option<Self> {
        path.extension().filter(|&extension| extension == "yml" || extension == "yaml")?;
        let folder = paths::canonical(path.parent()?).ok()?;
        let path = folder.join(path.file_name()?);
        let mut member = None;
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
                    member = member.or(as_kind(Kind::Config, false));
                } else if let Some(lacks_dir) = as_working_file(root, &config, dialect, &path) {
                    return as_kind(Kind::Working, lacks_dir);
                } else if let Some(kind) = kind_in_history(root, &path) {
                    member = member.or(as_kind(kind, false));
                }
            }
        }
        member
    }
}

/// If `path` is the working file of a schema in `config`: whether that schema sets no `dir`.
fn as_working_file(root: &Path, config: &Path, dialect: Dialect, path: &Path) -> Option<bool> {
    let bytes = read_file(config).ok()?;
    let (document, _) = Document::read(&bytes, Options::of(Format::Yaml));
    let schema = document.root()?.get("schemas")?.get(path.file_stem()?.to_str()?)?;
    let dir = schema.get("dir").and_then(Node::as_str);
    let folders = paths::working_folders(root, dir, dialect);
    let mut folders = folders.iter().filter_map(|folder| paths::canonical(folder).ok());
    folders.any(|folder| Some(&*folder) == path.parent()).then_some(dir.is_none())
}

/// The kind of a file in a schema's history folder.
fn kind_in_history(root: &Path, path: &Path) -> Option<Kind> {
    let parts: Vec<&OsStr> = path.strip_prefix(root.join(HISTORY)).ok()?.iter().collect();
    match parts[..] {
        [_schema, _] if path.file_stem()? == "manifest" => Some(Kind::Manifest),
        [_schema, _] => Some(Kind::Stored),
        [_schema, folder, _] if folder == SNAPSHOTS => Some(Kind::Stored),
        _ => None,
    }
}
