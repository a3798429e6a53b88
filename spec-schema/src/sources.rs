//! Reading source files: from a folder, from memory, or from the standard meta-schemas.

pub(crate) mod uris;

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde_json::Value;
use spec_document::{Cause, Document, Format, Node, Options, ParseError, Yaml};

use crate::error::{Error, ErrorKind, Problem, Remedy, Result};
use crate::file_uri;
use uris::Folders;

/// Files held in memory, by their path below the source folder.
pub(crate) type Memory = BTreeMap<PathBuf, Vec<u8>>;

/// The reason why a file could not be loaded. The caller knows the location to report it at.
#[derive(Debug)]
pub struct NotLoaded {
    pub(crate) kind: ErrorKind,
    pub(crate) cause: String,
    pub(crate) remedy: Option<Remedy>,
}

impl NotLoaded {
    /// Fails with the problem that `blame` makes of the cause.
    pub fn fail(self, blame: impl FnOnce(String) -> Problem) -> Error {
        blame(self.cause).with_remedy(self.remedy).fail(self.kind)
    }
}

/// The files of one run, each read once.
#[derive(Debug)]
pub struct Sources<'a> {
    folder: PathBuf,
    folder_uri: String,
    folders: Folders,
    memory: Option<&'a Memory>,
    /// The file that the caller named. Only that one may be a pipe.
    named: Option<PathBuf>,
    read: BTreeMap<PathBuf, Arc<File>>,
    tried: BTreeSet<PathBuf>,
}

impl<'a> Sources<'a> {
    /// Returns the files in `folder`, or those in `memory` under that folder's name.
    pub(crate) fn new(folder: &Path, mut folders: Folders, memory: Option<&'a Memory>) -> Self {
        let folder_uri = uris::of_folder(folder);
        folders.add(&folder_uri, folder.to_owned());
        // A schema on a network share may refer to the rest of that share.
        if file_uri::to_path(&folder_uri).is_none()
            && let Some(path) = file_uri::to_path_or_share(&folder_uri)
            && let Some(share) = path.ancestors().last()
        {
            folders.add(&file_uri::from_path(share), share.to_owned());
        }
        let (folder, read) = (folder.to_owned(), BTreeMap::new());
        Self { folder, folder_uri, folders, memory, named: None, read, tried: BTreeSet::new() }
    }

    /// Returns the URI of a path below the source folder.
    pub fn uri(&self, path: &str) -> String {
        format!("{}{}", self.folder_uri, file_uri::encode_path(path))
    }

    /// Returns the URI of the schema `stem`, in whichever format it is there; as JSON if in none.
    pub fn uri_of_stem(&self, stem: &str) -> String {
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

    /// Returns the paths of the files that have been read.
    pub fn paths_read(&self) -> impl Iterator<Item = &PathBuf> {
        self.read.keys()
    }

    /// Returns the paths of the files that have been asked for, even if they are missing or broken.
    pub(crate) fn paths_tried(&self) -> impl Iterator<Item = &PathBuf> {
        self.tried.iter()
    }

    /// Returns the warnings from parsing the files that have been read.
    pub(crate) fn warnings(&self) -> Vec<Problem> {
        self.read.values().flat_map(|file| file.warnings.clone()).collect()
    }

    /// Returns whether there is a file at `uri`.
    pub(crate) fn has(&self, uri: &str) -> bool {
        self.locate(uri).is_some_and(|path| self.exists(&path))
    }

    /// Returns the file at `uri`. The inner error says why there is none.
    ///
    /// # Errors
    ///
    /// Fails if the file does not parse.
    pub fn get(&mut self, uri: &str) -> Result<Result<Arc<File>, NotLoaded>> {
        if let Some(value) = meta_schema(uri) {
            return Ok(Ok(Arc::new(File { standard: true, ..File::of_value(uri, &value)? })));
        }
        let Some(path) = self.locate(uri) else {
            let cause =
                format!("`{uri}` is not mapped to a folder, and nothing is ever downloaded");
            return Ok(Err(NotLoaded {
                kind: ErrorKind::InvalidSchema,
                cause,
                remedy: Some(Remedy::Map),
            }));
        };
        if let Some(file) = self.read.get(&path) {
            return Ok(Ok(file.clone()));
        }
        self.tried.insert(path.clone());
        let name = path.display().to_string();
        let file = match self.bytes(&path) {
            Ok(bytes) => Arc::new(File::read(&name, &bytes)?),
            Err(error) => return Ok(Err(absent(&name, &error))),
        };
        self.read.insert(path, file.clone());
        Ok(Ok(file))
    }

    /// Returns the file at `uri`, which nothing refers to.
    ///
    /// # Errors
    ///
    /// Fails if the file is missing or does not parse.
    pub fn require(&mut self, uri: &str) -> Result<Arc<File>> {
        self.get(uri)?.map_err(|absent| absent.fail(Problem::new))
    }

    /// Returns the path for `uri`, also trying `.json` after it, since servers often leave that
    /// out.
    fn locate(&self, uri: &str) -> Option<PathBuf> {
        let candidates = self.folders.candidates(uri);
        let spellings = candidates.iter().flat_map(|path| {
            let as_json = (!uri.starts_with("file:")).then(|| path.with_added_extension("json"));
            [path.clone()].into_iter().chain(as_json)
        });
        let existing = spellings.into_iter().find(|path| self.exists(path));
        existing.or_else(|| candidates.into_iter().next())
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
            spec_document::read_stream(spec_document::open_stream(path)?)
        } else {
            spec_document::read_file(path)
        }
    }
}

fn absent(name: &str, error: &io::Error) -> NotLoaded {
    let (kind, cause) = match error.kind() {
        io::ErrorKind::NotFound | io::ErrorKind::NotADirectory => {
            (ErrorKind::NotFound, format!("`{name}` does not exist"))
        }
        _ => (ErrorKind::FileSystem, format!("cannot read `{name}`: {error}")),
    };
    NotLoaded { kind, cause, remedy: None }
}

pub(crate) fn meta_schema(uri: &str) -> Option<Value> {
    // Each meta-schema has one official URL scheme, and people write both `http` and `https`.
    let rest = uri.split_once("://json-schema.org/")?.1;
    ["http", "https"].iter().find_map(|scheme| {
        let uri = referencing::uri::from_str(&format!("{scheme}://json-schema.org/{rest}")).ok()?;
        Some(referencing::SPECIFICATIONS.resolver(uri).lookup("#").ok()?.contents().clone())
    })
}

/// A file that has been read.
#[derive(Debug)]
pub struct File {
    /// The file's name in messages.
    pub name: String,
    /// The file's text and its tree.
    pub document: Document<'static>,
    /// Whether the file is a standard meta-schema, which is not ours to lint.
    pub standard: bool,
    /// The warnings about duplicate keys, of which the last counts.
    pub warnings: Vec<Problem>,
}

impl File {
    /// Reads `bytes` in the format that `name` stands for.
    pub(crate) fn read(name: &str, bytes: &[u8]) -> Result<Self> {
        let format = Format::of_path(Path::new(name));
        let options = Options { format, yaml: Yaml::Plain, last_key_wins: true, secrets: None };
        let (document, errors) = Document::read(bytes, options);
        Self::new(name, document.into_owned(), &errors)
    }

    pub(crate) fn of_value(name: &str, value: &Value) -> Result<Self> {
        let (document, errors) = Document::from_value(value);
        Self::new(name, document, &errors)
    }

    fn new(name: &str, document: Document<'static>, errors: &[ParseError]) -> Result<Self> {
        let mut warnings = Vec::new();
        for error in errors {
            let span = error.at.span.filter(|_| document.text().is_some());
            let position = span.map(|span| document.position(span.start));
            let problem = |message| Problem::in_file(name, message).at(position);
            if error.cause != Cause::RepeatedKey || document.root().is_none() {
                return Err(problem(cause(error, document.format())).fail(ErrorKind::InvalidSchema));
            }
            warnings.push(problem(format!("{}; the last one counts", error.message)));
        }
        Ok(Self { name: name.to_owned(), document, standard: false, warnings })
    }

    /// Returns the value of the whole file.
    pub fn root(&self) -> Node<'_> {
        self.document.root().unwrap_or_else(|| self.document.node(0))
    }

    /// Returns a problem at the node `at`.
    pub fn problem(&self, at: Node<'_>, message: impl Into<String>) -> Problem {
        Problem::in_file(&self.name, message).about(at)
    }
}

fn cause(error: &ParseError, format: Option<Format>) -> String {
    let is_syntax = matches!(error.cause, Cause::Syntax | Cause::OtherFormat(_) | Cause::Empty);
    let is_json = matches!(format, Some(Format::Json | Format::Jsonc));
    let start = if is_syntax && is_json { "invalid JSON: " } else { "" };
    match &error.help {
        Some(help) => format!("{start}{}; {help}", error.message),
        None => format!("{start}{}", error.message),
    }
}
