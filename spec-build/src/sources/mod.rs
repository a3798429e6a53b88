//! Reading source files: from a folder, from memory, or from the standard meta-schemas.

mod file;
pub(crate) mod uris;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fs, io};

pub(crate) use file::File;
use serde_json::Value;
use uris::Folders;

use crate::error::{Error, ErrorKind, Problem, Remedy, Result};

/// Files held in memory, by their path below the source folder.
pub(crate) type Memory = BTreeMap<PathBuf, Vec<u8>>;

/// Why a file is not at hand. Whoever asked for it knows the place to blame.
pub(crate) struct Absent {
    pub kind: ErrorKind,
    pub cause: String,
    pub remedy: Option<Remedy>,
}

impl Absent {
    /// Fails with the problem that `blame` makes of the cause.
    pub(crate) fn fail(self, blame: impl FnOnce(String) -> Problem) -> Error {
        blame(self.cause).with_remedy(self.remedy).fail(self.kind)
    }
}

/// The files of one run, each read once.
pub(crate) struct Sources<'a> {
    folder: PathBuf,
    folder_uri: String,
    folders: Folders,
    memory: Option<&'a Memory>,
    /// The file that the caller named. Only that one may be a pipe.
    named: Option<PathBuf>,
    read: BTreeMap<PathBuf, Arc<File>>,
}

impl<'a> Sources<'a> {
    /// The files in `folder`, or those in `memory` under that folder's name.
    pub(crate) fn new(folder: &Path, mut folders: Folders, memory: Option<&'a Memory>) -> Self {
        let folder_uri = uris::of_folder(folder);
        folders.add(&folder_uri, folder.to_owned());
        let (folder, read) = (folder.to_owned(), BTreeMap::new());
        Self { folder, folder_uri, folders, memory, named: None, read }
    }

    /// The URI of a path below the source folder.
    pub(crate) fn uri(&self, path: &str) -> String {
        format!("{}{}", self.folder_uri, uris::encode_path(path))
    }

    /// The URI of the schema `stem`, in whichever format it is there; as JSON if in none.
    pub(crate) fn uri_of_stem(&self, stem: &str) -> String {
        let uris = ["json", "jsonc", "yaml", "yml"].map(|end| self.uri(&format!("{stem}.{end}")));
        uris.iter().find(|uri| self.has(uri)).unwrap_or(&uris[0]).clone()
    }

    /// Returns a URI for the file at `path`, which is in the source folder.
    pub(crate) fn name(&mut self, path: &Path) -> String {
        let uri = self.uri(&path.file_name().map_or("-".into(), |name| name.to_string_lossy()));
        // The name may not be UTF-8, and then the URI does not lead back to it.
        self.folders.add(&uri, path.to_owned());
        self.named = Some(path.to_owned());
        uri
    }

    /// Adds `value` as the file at `path`, and returns a URI for it.
    pub(crate) fn add_value(&mut self, path: &Path, value: &Value) -> Result<String> {
        let file = File::of_value(&path.display().to_string(), value)?;
        self.read.insert(path.to_owned(), Arc::new(file));
        Ok(self.name(path))
    }

    pub(crate) fn paths_read(&self) -> impl Iterator<Item = &PathBuf> {
        self.read.keys()
    }

    /// What is odd about how the files read so far are written.
    pub(crate) fn warnings(&self) -> Vec<Problem> {
        self.read.values().flat_map(|file| file.warnings.clone()).collect()
    }

    /// Whether there is a file at `uri`.
    pub(crate) fn has(&self, uri: &str) -> bool {
        self.locate(uri).is_some_and(|path| self.exists(&path))
    }

    /// The file at `uri`. The outer error is a fault inside the file.
    pub(crate) fn get(&mut self, uri: &str) -> Result<Result<Arc<File>, Absent>> {
        if let Some(value) = meta_schema(uri) {
            return Ok(Ok(Arc::new(File { standard: true, ..File::of_value(uri, &value)? })));
        }
        let Some(path) = self.locate(uri) else {
            let cause =
                format!("`{uri}` is not mapped to a folder, and nothing is ever downloaded");
            return Ok(Err(Absent {
                kind: ErrorKind::InvalidSchema,
                cause,
                remedy: Some(Remedy::Map),
            }));
        };
        if let Some(file) = self.read.get(&path) {
            return Ok(Ok(file.clone()));
        }
        let name = path.display().to_string();
        let file = match self.bytes(&path) {
            Ok(bytes) => Arc::new(File::read(&name, &bytes)?),
            Err(error) => return Ok(Err(absent(&name, &error))),
        };
        self.read.insert(path, file.clone());
        Ok(Ok(file))
    }

    /// The file at `uri`, which nothing refers to.
    pub(crate) fn require(&mut self, uri: &str) -> Result<Arc<File>> {
        self.get(uri)?.map_err(|absent| absent.fail(Problem::new))
    }

    /// A server often has a schema under a URL without `.json`.
    fn locate(&self, uri: &str) -> Option<PathBuf> {
        let path = self.folders.locate(uri)?;
        let as_json = path.with_added_extension("json");
        let is_short = !uri.starts_with("file:") && !self.exists(&path) && self.exists(&as_json);
        Some(if is_short { as_json } else { path })
    }

    fn exists(&self, path: &Path) -> bool {
        if self.memory.is_some() { self.in_memory(path).is_some() } else { path.is_file() }
    }

    fn in_memory(&self, path: &Path) -> Option<&'a Vec<u8>> {
        self.memory?.get(path.strip_prefix(&self.folder).ok()?)
    }

    fn bytes(&self, path: &Path) -> io::Result<Vec<u8>> {
        if self.memory.is_some() {
            self.in_memory(path).cloned().ok_or_else(|| io::ErrorKind::NotFound.into())
        } else if self.named.as_deref() == Some(path) && !path.is_dir() {
            spec_document::read_stream(fs::File::open(path)?)
        } else {
            spec_document::read_file(path)
        }
    }
}

fn absent(name: &str, error: &io::Error) -> Absent {
    let (kind, cause) = match error.kind() {
        io::ErrorKind::NotFound | io::ErrorKind::NotADirectory => {
            (ErrorKind::NotFound, format!("`{name}` does not exist"))
        }
        _ => (ErrorKind::FileSystem, format!("cannot read `{name}`: {error}")),
    };
    Absent { kind, cause, remedy: None }
}

fn meta_schema(uri: &str) -> Option<Value> {
    // Each has one official scheme, and people write both.
    let rest = uri.split_once("://json-schema.org/")?.1;
    ["http", "https"].iter().find_map(|scheme| {
        let uri = referencing::uri::from_str(&format!("{scheme}://json-schema.org/{rest}")).ok()?;
        Some(referencing::SPECIFICATIONS.resolver(uri).lookup("#").ok()?.contents().clone())
    })
}
