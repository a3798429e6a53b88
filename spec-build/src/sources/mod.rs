//! Reading source files: from a folder, from memory, or from the standard meta-schemas.

pub(crate) mod decode;
pub(crate) mod uris;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::{fs, io};

use crate::error::{ErrorKind, Problem, Result};
use crate::json::{self, Json, Position};
use uris::Folders;

/// The most bytes in a source file, and in a resolved schema.
pub(crate) const SIZE_LIMIT: usize = 64 << 20;

/// Files held in memory, by their path below the source folder.
pub(crate) type Memory = BTreeMap<PathBuf, Vec<u8>>;

/// A file that has been read.
#[derive(Debug)]
pub(crate) struct File {
    /// What messages call it.
    pub name: String,
    pub json: Json,
    /// Whether it is a standard meta-schema, which is not ours to lint.
    pub standard: bool,
}

impl File {
    pub(crate) fn problem(&self, at: Position, message: impl Into<String>) -> Problem {
        Problem::at(&self.name, at, message)
    }
}

/// Why a file is not at hand. Whoever asked for it knows the place to blame.
pub(crate) struct Absent {
    pub kind: ErrorKind,
    pub cause: String,
}

/// The files of one run, each read once.
pub(crate) struct Sources<'a> {
    folder: PathBuf,
    folder_uri: String,
    folders: Folders,
    memory: Option<&'a Memory>,
    read: BTreeMap<PathBuf, Rc<File>>,
    /// What was odd about the files read so far.
    pub warnings: Vec<Problem>,
}

impl<'a> Sources<'a> {
    /// The files in `folder`, or those in `memory` under that folder's name.
    pub(crate) fn new(folder: &Path, mut folders: Folders, memory: Option<&'a Memory>) -> Self {
        let folder_uri = uris::of_folder(folder);
        folders.add(&folder_uri, folder.to_owned());
        let (read, warnings) = Default::default();
        Self { folder: folder.to_owned(), folder_uri, folders, memory, read, warnings }
    }

    /// The URI of a path below the source folder.
    pub(crate) fn uri(&self, path: &str) -> String {
        format!("{}{}", self.folder_uri, uris::encode_path(path))
    }

    /// Makes `uri` stand for the file at `path`.
    pub(crate) fn alias(&mut self, uri: &str, path: &Path) {
        self.folders.add(uri, path.to_owned());
    }

    pub(crate) fn paths_read(&self) -> impl Iterator<Item = &PathBuf> {
        self.read.keys()
    }

    /// The file at `uri`. The outer error is a fault inside the file.
    pub(crate) fn get(&mut self, uri: &str) -> Result<Result<Rc<File>, Absent>> {
        if let Some(text) = meta_schema(uri) {
            let (json, _) = json::read(uri, &text)?;
            return Ok(Ok(Rc::new(File { name: uri.to_owned(), json, standard: true })));
        }
        let Some(path) = self.folders.locate(uri) else {
            let cause = format!(
                "`{uri}` is not mapped to a folder, and nothing is ever downloaded; \
                 `resolve --map URL_PREFIX=DIR` maps it"
            );
            return Ok(Err(Absent { kind: ErrorKind::InvalidSchema, cause }));
        };
        if let Some(file) = self.read.get(&path) {
            return Ok(Ok(file.clone()));
        }
        let name = path.display().to_string();
        let bytes = match self.bytes(&path) {
            Ok(bytes) => bytes,
            Err(error) => return Ok(Err(absent(&name, &error))),
        };
        let text = decode::decode(&bytes).map_err(|line| {
            let cause = "the encoding is neither UTF-8 nor UTF-16; save the file as UTF-8";
            Problem::at(&name, Position { line, column: 1 }, cause).fail(ErrorKind::InvalidSchema)
        })?;
        let (json, repeated_keys) = json::read(&name, &text)?;
        self.warnings.extend(repeated_keys);
        let file = Rc::new(File { name, json, standard: false });
        self.read.insert(path, file.clone());
        Ok(Ok(file))
    }

    /// The file at `uri`, which nothing refers to.
    pub(crate) fn require(&mut self, uri: &str) -> Result<Rc<File>> {
        self.get(uri)?.map_err(|absent| Problem::new(absent.cause).fail(absent.kind))
    }

    fn bytes(&self, path: &Path) -> io::Result<Vec<u8>> {
        if let Some(memory) = self.memory {
            let bytes = path.strip_prefix(&self.folder).ok().and_then(|path| memory.get(path));
            return bytes.cloned().ok_or_else(|| io::ErrorKind::NotFound.into());
        }
        // Opening a FIFO would wait for ever.
        let metadata = fs::metadata(path)?;
        if !metadata.is_file() {
            return Err(io::Error::other("it is not a regular file"));
        }
        if metadata.len() > SIZE_LIMIT as u64 {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        fs::read(path)
    }
}

fn absent(name: &str, error: &io::Error) -> Absent {
    let (kind, cause) = match error.kind() {
        io::ErrorKind::NotFound | io::ErrorKind::NotADirectory => {
            (ErrorKind::NotFound, format!("`{name}` does not exist"))
        }
        io::ErrorKind::FileTooLarge => {
            (ErrorKind::InvalidSchema, format!("`{name}` is larger than the limit of 64 MiB"))
        }
        _ => (ErrorKind::FileSystem, format!("cannot read `{name}`: {error}")),
    };
    Absent { kind, cause }
}

fn meta_schema(uri: &str) -> Option<String> {
    // Each has one official scheme, and people write both.
    let rest = uri.split_once("://json-schema.org/")?.1;
    ["http", "https"].iter().find_map(|scheme| {
        let uri = referencing::uri::from_str(&format!("{scheme}://json-schema.org/{rest}")).ok()?;
        Some(referencing::SPECIFICATIONS.resolver(uri).lookup("#").ok()?.contents().to_string())
    })
}
