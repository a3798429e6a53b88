//! Resolving or loading one schema.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use referencing::Draft;
use serde_json::Value;

use crate::error::{Error, ErrorKind, Problem};
use crate::graph::{self, Graph};
use crate::sources::uris::{self, Folders};
use crate::sources::{Memory, Sources};
use crate::{lint, resolve};

/// Turns a JSON Schema and all that it refers to into one schema with the same meaning.
///
/// ```no_run
/// let resolved = spec_build::Resolver::new()
///     .map("https://schemas.example/", "vendor/schemas")
///     .resolve("order.json")?;
/// print!("{}", resolved.as_str());
/// # Ok::<(), spec_build::Error>(())
/// ```
///
/// A schema is JSON, JSONC or YAML, by its file's name. Without a `$schema` it is of draft 2020-12.
/// A reference that an `$id` turns into a URL is also looked for beside its file.
#[derive(Clone, Debug, Default)]
pub struct Resolver {
    folders: Folders,
    bundle: bool,
    memory: Option<Memory>,
}

/// A schema that stands alone.
#[derive(Clone, Debug)]
pub struct Resolved {
    text: String,
    warnings: Vec<Problem>,
}

impl Resolver {
    /// A resolver that reads local files and knows the standard meta-schemas.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads the URLs that start with `url_prefix` from `folder`. The longest prefix wins.
    #[must_use]
    pub fn map(mut self, url_prefix: &str, folder: impl Into<PathBuf>) -> Self {
        self.folders.add(url_prefix, folder.into());
        self
    }

    /// Whether to keep what references point to as definitions, instead of inlining it. The result
    /// is then about as large as its sources.
    #[must_use]
    pub fn bundle(self, bundle: bool) -> Self {
        Self { bundle, ..self }
    }

    /// Reads `files`, by their paths below the resolved file's folder, instead of the disk.
    #[must_use]
    pub fn in_memory(self, files: impl IntoIterator<Item = (PathBuf, Vec<u8>)>) -> Self {
        Self { memory: Some(files.into_iter().collect()), ..self }
    }

    /// Resolves the schema in `file`.
    ///
    /// # Errors
    ///
    /// As [`Resolver::load`], and if the result would be larger than 64 MiB.
    pub fn resolve(&self, file: impl AsRef<Path>) -> Result<Resolved, Error> {
        let graph = Arc::new(self.load(file)?);
        let options = resolve::Options { id: None, share_all: self.bundle };
        let text = resolve::to_text(&graph, graph.root(), options)?;
        Ok(Resolved { text, warnings: lint::counted(lint::thorough(&graph)?) })
    }

    /// Loads the schema in `file`. After a `#`, the name may go on with a pointer into the file.
    ///
    /// # Errors
    ///
    /// If a file is missing or no valid schema, or a reference leads nowhere or only to itself.
    pub fn load(&self, file: impl AsRef<Path>) -> Result<Graph, Error> {
        self.load_with_inputs(file.as_ref()).map(|(graph, _)| graph)
    }

    /// Also returns the files that were read.
    pub(crate) fn load_with_inputs(&self, file: &Path) -> Result<(Graph, Vec<PathBuf>), Error> {
        let (file, fragment) = without_fragment(file);
        let mut sources = self.sources(file.parent().unwrap_or(file));
        let uri = sources.name(file);
        let graph = load(&mut sources, format!("{uri}#{}", uris::encode_reference(fragment)))?;
        Ok((graph, sources.paths_read().cloned().collect()))
    }

    /// Loads the schema that a file in `folder` names by `location`: a path or a URL.
    ///
    /// # Errors
    ///
    /// As [`Resolver::load`].
    pub fn load_named(&self, location: &str, folder: &Path) -> Result<Graph, Error> {
        let mut sources = self.sources(folder);
        let Some(uri) = uri_of(&sources, location) else {
            let message = format!("`{location}` is neither a path nor a URL");
            return Err(Problem::new(message).fail(ErrorKind::InvalidSchema));
        };
        load(&mut sources, uri)
    }

    /// Whether [`Resolver::load_named`] would find a file at `location`.
    pub fn has_named(&self, location: &str, folder: &Path) -> bool {
        let sources = self.sources(folder);
        uri_of(&sources, location).is_some_and(|uri| sources.has(uris::split_fragment(&uri).0))
    }

    /// Loads a schema as if it were a file in the current folder.
    ///
    /// # Errors
    ///
    /// As [`Resolver::load`].
    pub fn load_value(&self, schema: &Value) -> Result<Graph, Error> {
        let mut sources = self.sources(Path::new(""));
        let uri = sources.add_value(Path::new("<schema>"), schema)?;
        load(&mut sources, uri)
    }

    fn sources(&self, folder: &Path) -> Sources<'_> {
        Sources::new(folder, self.folders.clone(), self.memory.as_ref())
    }
}

fn load(sources: &mut Sources<'_>, uri: String) -> Result<Graph, Error> {
    let options =
        graph::Options { draft: Draft::Draft202012, lost_sibling: ErrorKind::InvalidSchema };
    let graph = Graph::load(sources, &[uri], options)?;
    lint::refuse_malformed(&graph)?;
    Ok(graph)
}

fn uri_of(sources: &Sources<'_>, location: &str) -> Option<String> {
    let mut location = location.replace('\\', "/");
    // A drive would pass for a scheme.
    if location.get(1..3) == Some(":/") {
        location.insert(0, '/');
    }
    uris::join(&sources.uri(""), &location)
}

/// The file and the fragment in `path`, unless a file has that whole name.
fn without_fragment(path: &Path) -> (&Path, &str) {
    match path.to_str().and_then(|name| name.rsplit_once('#')) {
        Some((file, fragment)) if !path.exists() && Path::new(file).is_file() => {
            (Path::new(file), fragment)
        }
        _ => (path, ""),
    }
}

impl Resolved {
    /// The schema as indented JSON.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// What the lints found: for each keyword, the first place and the number of all.
    pub fn warnings(&self) -> &[Problem] {
        &self.warnings
    }
}
