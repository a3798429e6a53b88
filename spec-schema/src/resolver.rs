//! Resolving or loading one schema.

use std::path::{Path, PathBuf};
use std::slice;
use std::sync::Arc;

use referencing::Draft;
use serde_json::Value;
use spec_document::Node;

use crate::declarations::Declarations;
use crate::error::{Error, ErrorKind, Problem};
use crate::graph::keywords::Role;
use crate::graph::{self, Graph, Subschema};
use crate::sources::uris::{self, Folders};
use crate::sources::{Memory, Sources, meta_schema};
use crate::{file_uri, lint, resolve};

/// For each kind of document that describes an API: the key of its version, its name, and where its
/// schemas are.
const API_DESCRIPTIONS: [(&str, &str, &str); 3] = [
    ("openapi", "OpenAPI", "components/schemas"),
    ("swagger", "OpenAPI", "definitions"),
    ("asyncapi", "AsyncAPI", "components/schemas"),
];

/// Turns a JSON Schema and all that it refers to into one schema with the same meaning.
///
/// ```no_run
/// let resolved = spec_schema::Resolver::new()
///     .map("https://schemas.example/", "vendor/schemas")
///     .resolve("order.json")?;
/// print!("{}", resolved.as_str());
/// # Ok::<(), spec_schema::Error>(())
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
    /// Creates a resolver that reads local files and knows the standard meta-schemas.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads the URLs that start with `url_prefix` from `folder`. The longest prefix wins.
    #[must_use]
    pub fn map(mut self, url_prefix: &str, folder: impl Into<PathBuf>) -> Self {
        self.folders.add(url_prefix, folder.into());
        self
    }

    /// Sets whether to keep the targets of references as definitions, instead of inlining them. The
    /// result is then about as large as its sources.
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
    /// Fails where [`Resolver::load`] does, and if the result would be larger than 64 MiB.
    pub fn resolve(&self, file: impl AsRef<Path>) -> Result<Resolved, Error> {
        let graph = Arc::new(self.load(file)?);
        let options = resolve::Options { id: None, share_all: self.bundle };
        let text = resolve::to_text(&graph, graph.root(), options)?;
        Ok(Resolved { text, warnings: lint::grouped(lint::all_warnings(&graph)?) })
    }

    /// Loads the schema in `file`. That may also be a mapped URL, or one of a standard meta-schema.
    /// After a `#`, the name may go on with a pointer into the file.
    ///
    /// # Errors
    ///
    /// Fails if a file is missing or no valid schema, or a reference leads nowhere or only to
    /// itself. A whole OpenAPI document is no schema.
    pub fn load(&self, file: impl AsRef<Path>) -> Result<Graph, Error> {
        let (mut sources, uri) = self.locate(file.as_ref())?;
        load_schema(&mut sources, uri)
    }

    /// Works like [`Resolver::load`], and also returns the files that were read. If the schema is
    /// nothing but definitions, each of those is a further root.
    pub(crate) fn load_for_types(&self, file: &Path) -> Result<(Graph, Vec<PathBuf>), Error> {
        let (mut sources, uri) = self.locate(file)?;
        let mut graph = load(&mut sources, slice::from_ref(&uri))?;
        let (base, _) = uris::split_fragment(&uri);
        let definitions = lone_definitions(&graph[graph.root()])
            .map(|definition| format!("{base}#{}", file_uri::encode_path(definition.pointer())));
        let roots: Vec<_> = [uri.clone()].into_iter().chain(definitions).collect();
        if roots.len() > 1 {
            graph = load(&mut sources, &roots)?;
        }
        Ok((graph, sources.paths_read().cloned().collect()))
    }

    /// Returns a reader of the files around `file`, and the URI of the schema that it names.
    fn locate(&self, file: &Path) -> Result<(Sources<'_>, String), Error> {
        if let Some(url) = file.to_str().filter(|name| is_url(name) && !file.exists()) {
            let sources = self.sources(Path::new(""));
            let uri = uri_of(&sources, url).ok_or_else(|| not_a_location(url))?;
            return Ok((sources, uri));
        }
        let (file, fragment) = without_fragment(file);
        let mut sources = self.sources(file.parent().unwrap_or(file));
        let uri = format!("{}#{}", sources.name(file), uris::encode_reference(fragment));
        Ok((sources, uri))
    }

    /// Loads the schema that a file in `folder` names by `location`: a path or a URL.
    ///
    /// # Errors
    ///
    /// Fails where [`Resolver::load`] does.
    pub fn load_named(&self, location: &str, folder: &Path) -> Result<Graph, Error> {
        self.load_named_with_inputs(location, folder).0
    }

    /// Works like [`Resolver::load_named`], and also returns each file that it read or looked for.
    #[doc(hidden)]
    pub fn load_named_with_inputs(
        &self,
        location: &str,
        folder: &Path,
    ) -> (Result<Graph, Error>, Vec<PathBuf>) {
        let mut sources = self.sources(folder);
        let uri = uri_of(&sources, location).ok_or_else(|| not_a_location(location));
        let graph = uri.and_then(|uri| load_schema(&mut sources, uri));
        (graph, sources.paths_tried().cloned().collect())
    }

    /// Returns the absolute URI of `location`, which is the same from every `folder` that names it.
    #[doc(hidden)]
    pub fn uri_of_named(&self, location: &str, folder: &Path) -> Option<String> {
        uri_of(&self.sources(folder), location)
    }

    /// Returns whether `url` is remote, and is neither built in nor mapped to a file that exists.
    #[doc(hidden)]
    pub fn is_unavailable(&self, url: &str) -> bool {
        let (uri, _) = uris::split_fragment(url);
        is_url(url)
            && !url.starts_with("file:")
            && meta_schema(uri).is_none()
            && !self.has_named(url, Path::new(""))
    }

    /// Reads each of SchemaStore's URLs from `folder`, unless a map or an earlier folder has its file.
    #[doc(hidden)]
    #[must_use]
    pub fn or_map_schemastore(mut self, folder: &Path) -> Self {
        self.folders.schemastore.push(folder.to_owned());
        self
    }

    /// Returns whether [`Resolver::load_named`] would find a file at `location`.
    pub fn has_named(&self, location: &str, folder: &Path) -> bool {
        let sources = self.sources(folder);
        uri_of(&sources, location).is_some_and(|uri| sources.has(uris::split_fragment(&uri).0))
    }

    /// Loads a schema as if it were a file in the current folder.
    ///
    /// # Errors
    ///
    /// Fails where [`Resolver::load`] does.
    pub fn load_value(&self, schema: &Value) -> Result<Graph, Error> {
        let mut sources = self.sources(Path::new(""));
        let uri = sources.add_value(Path::new("<schema>"), schema)?;
        load(&mut sources, &[uri])
    }

    /// Returns a reader of the files in `folder`, for `bfloo-spec-build`.
    #[doc(hidden)]
    pub fn sources(&self, folder: &Path) -> Sources<'_> {
        Sources::new(folder, self.folders.clone(), self.memory.as_ref())
    }

    /// Returns the types of the schema in `file`. The root's is called `name`, or else after its
    /// title or its file.
    ///
    /// # Errors
    ///
    /// Fails where [`Resolver::load`] does, and if `name` is not one that a type can have.
    pub fn types(&self, file: impl AsRef<Path>, name: Option<&str>) -> Result<Declarations, Error> {
        Declarations::new(self, file.as_ref(), name)
    }
}

fn load(sources: &mut Sources<'_>, roots: &[String]) -> Result<Graph, Error> {
    let options =
        graph::Options { draft: Draft::Draft202012, unmapped_reference: ErrorKind::InvalidSchema };
    let graph = graph::load(sources, roots, options)?;
    lint::refuse_malformed(&graph)?;
    Ok(graph)
}

/// Loads the schema at `uri`. The description of an API is refused, since it would pass for a schema
/// that accepts anything.
fn load_schema(sources: &mut Sources<'_>, uri: String) -> Result<Graph, Error> {
    let (address, fragment) = uris::split_fragment(&uri);
    let file = sources.require(address)?;
    let root = file.root();
    let is_version = |value: &Node<'_>| value.text().starts_with(|c: char| c.is_ascii_digit());
    let api = API_DESCRIPTIONS
        .iter()
        .find_map(|&(key, name, schemas)| Some((root.get(key).filter(is_version)?, name, schemas)));
    let Some((version, name, schemas)) = api.filter(|_| fragment.is_empty()) else {
        return load(sources, &[uri]);
    };
    let map = schemas.split('/').try_fold(root, Node::get);
    let first = map.and_then(|map| map.members().next());
    let pointer = first.map_or_else(|| format!("/{schemas}/NAME"), |(_, schema)| schema.pointer());
    let message = format!(
        "this is an {name} document, and no JSON Schema; name one of its schemas, as in `{}#{pointer}`",
        file.name
    );
    Err(file.problem(version, message).fail(ErrorKind::InvalidSchema))
}

/// Returns the definitions of `root`, or an OpenAPI document's schemas, if it says nothing else of a
/// value than perhaps its type.
fn lone_definitions(root: &Subschema) -> impl Iterator<Item = Node<'_>> {
    let is_free =
        root.keywords.iter().all(|own| own.role == Role::Annotation || &*own.name == "type");
    let source = root.source();
    let components = source.get("components").and_then(|all| all.get("schemas"));
    let maps = [source.get("definitions"), source.get("$defs"), components].into_iter().flatten();
    let members = maps.filter(move |_| is_free).flat_map(Node::members).map(|(_, value)| value);
    members.filter(|value| value.is_map())
}

fn not_a_location(location: &str) -> Error {
    Problem::new(format!("`{location}` is neither a path nor a URL")).fail(ErrorKind::InvalidSchema)
}

fn is_url(location: &str) -> bool {
    location.contains("://")
}

fn uri_of(sources: &Sources<'_>, location: &str) -> Option<String> {
    let mut location = location.replace('\\', "/");
    // A drive would pass for a scheme.
    if location.get(1..3) == Some(":/") {
        location.insert(0, '/');
    }
    uris::join(&sources.uri(""), &location)
}

/// Returns the file and the fragment in `path`, unless a file has that whole name.
fn without_fragment(path: &Path) -> (&Path, &str) {
    match path.to_str().and_then(|name| name.rsplit_once('#')) {
        Some((file, fragment)) if !path.exists() && Path::new(file).is_file() => {
            (Path::new(file), fragment)
        }
        _ => (path, ""),
    }
}

impl Resolved {
    /// Returns the schema as indented JSON.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// Returns the warnings of the lints: for each keyword, the first place and the number of all.
    pub fn warnings(&self) -> &[Problem] {
        &self.warnings
    }
}
