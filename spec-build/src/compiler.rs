//! Compiling a source tree: registry, graph, lints, types, output.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use referencing::Draft;
use spec_document::NodeId;
use spec_schema::__private::{LoadOptions, Module, Purpose, ResolveOptions, Root, Sources};
use spec_schema::{__private as schema, Error, ErrorKind, Problem, Resolver, file_uri};

use crate::Result;
use crate::index::{self, Index};
use crate::output::Output;
use crate::registry::{Engine, Registry};

/// Compiles a tree of modular bfloo schemas into self-contained ones.
///
/// | Source | Output |
/// | --- | --- |
/// | `_registry_.json` | `smap.json` |
/// | `project/manifest.json` | `manifest.json` |
/// | `project/config/base.json` | `config/<engine>.json` |
/// | `engines/<engine>/<version>/tables.json` | `<engine>/<version>/tables.json` |
/// | `engines/<engine>/<version>/snapshot/{stored,working}.json` | `<engine>/<version>/snapshot/…` |
///
/// A source may also end in `.jsonc`, `.yaml` or `.yml`. The [crate's page](crate) has an example.
#[derive(Clone, Debug)]
pub struct Compiler {
    source: PathBuf,
    resolver: Resolver,
    base_url: String,
    typescript: bool,
    markdown: bool,
    deny_warnings: bool,
}

impl Compiler {
    /// Creates a compiler for the tree in the folder `source`. Each `$id` will be `base_url`, `/`
    /// and the output's path.
    pub fn new(source: impl Into<PathBuf>, base_url: impl Into<String>) -> Self {
        let (source, base_url) = (source.into(), base_url.into());
        Self {
            source,
            resolver: Resolver::new(),
            base_url,
            typescript: false,
            markdown: false,
            deny_warnings: false,
        }
    }

    /// Reads the URLs that start with `url_prefix` from `folder`. The longest prefix wins.
    #[must_use]
    pub fn map(self, url_prefix: &str, folder: impl Into<PathBuf>) -> Self {
        Self { resolver: self.resolver.map(url_prefix, folder), ..self }
    }

    /// Reads `files`, by their paths below the source folder, instead of the disk.
    #[must_use]
    pub fn in_memory(self, files: impl IntoIterator<Item = (PathBuf, Vec<u8>)>) -> Self {
        Self { resolver: self.resolver.in_memory(files), ..self }
    }

    /// Sets whether to put TypeScript declarations, a `.d.ts` file, beside each schema.
    #[must_use]
    pub fn typescript(self, typescript: bool) -> Self {
        Self { typescript, ..self }
    }

    /// Sets whether to put a reference page, a `.md` file, beside each schema.
    #[must_use]
    pub fn markdown(self, markdown: bool) -> Self {
        Self { markdown, ..self }
    }

    /// Sets whether a warning fails the run.
    #[must_use]
    pub fn deny_warnings(self, deny_warnings: bool) -> Self {
        Self { deny_warnings, ..self }
    }

    /// Compiles the tree in memory; [`Output::write`] stores the result.
    ///
    /// # Errors
    ///
    /// Fails if the base URL is not absolute, a source is missing or broken, or a denied lint
    /// fails.
    pub fn compile(&self) -> Result<Output, Error> {
        let mut sources = self.resolver.sources(&self.source);
        let base_url = base_url(&self.base_url)?;
        let registry = Registry::read(&mut sources)?;
        let (files, untyped, warnings) = Default::default();
        let mut run = Compilation {
            compiler: self,
            base_url,
            registry: &registry,
            sources,
            files,
            untyped,
            warnings,
        };

        let manifest =
            run.module(&[Target::new("manifest", "project/manifest", "manifest")], None)?;
        let engines =
            registry.engines.iter().map(|engine| run.engine(engine)).collect::<Result<_>>()?;
        let index = Index { manifest, engines };

        let Compilation { sources, mut files, untyped, mut warnings, .. } = run;
        files.insert("smap.json".to_owned(), format!("{:#}\n", index.smap()));
        if self.typescript || self.markdown {
            warnings.extend(untyped.iter().cloned());
        }
        let warnings = schema::sorted(warnings);
        if self.deny_warnings {
            Error::unless_empty(ErrorKind::ValidationFailed, warnings.clone())?;
        }
        Ok(Output {
            files,
            index,
            untyped,
            inputs: sources.paths_read().cloned().collect(),
            warnings,
        })
    }
}

fn base_url(given: &str) -> Result<&str> {
    let url = given.trim().trim_end_matches('/');
    match referencing::Uri::parse(url) {
        Ok(uri) if uri.has_authority() && !uri.has_query() && !uri.has_fragment() => Ok(url),
        _ => {
            let message = format!(
                "the base URL `{given}` must be absolute, like `https://schemas.example`, with no \
                 `?` or `#`"
            );
            Err(Problem::new(message).fail(ErrorKind::InvalidSchema))
        }
    }
}

/// One schema to produce.
struct Target {
    kind: &'static str,
    /// The paths of the source and of the output, without an extension.
    source: String,
    stem: String,
}

impl Target {
    fn new(kind: &'static str, source: impl Into<String>, stem: impl Into<String>) -> Self {
        Self { kind, source: source.into(), stem: stem.into() }
    }
}

struct Compilation<'a> {
    compiler: &'a Compiler,
    base_url: &'a str,
    registry: &'a Registry,
    sources: Sources<'a>,
    files: BTreeMap<String, String>,
    untyped: Vec<Problem>,
    warnings: Vec<Problem>,
}

impl Compilation<'_> {
    fn engine(&mut self, engine: &Engine) -> Result<index::Engine> {
        let folder = engine.folder();
        self.require(&format!("project/config/engines/{folder}"), &engine.name, engine.at)?;
        let mut versions = Vec::new();
        for (name, at) in &engine.versions {
            let targets = [
                ("tables", "tables"),
                ("stored", "snapshot/stored"),
                ("working", "snapshot/working"),
            ]
            .map(|(kind, path)| {
                Target::new(
                    kind,
                    format!("engines/{folder}/{name}/{path}"),
                    format!("{folder}/{name}/{path}"),
                )
            });
            for target in &targets {
                self.require(&target.source, &format!("{} {name}", engine.name), *at)?;
            }
            versions
                .push(index::Version { name: name.clone(), module: self.module(&targets, None)? });
        }
        let config = Target::new("config", "project/config/base", format!("config/{folder}"));
        Ok(index::Engine {
            name: engine.name.clone(),
            config: self.module(&[config], Some(engine))?,
            versions,
        })
    }

    /// Fails with an error at the registry entry `at` if the schema `stem` is missing.
    fn require(&mut self, stem: &str, entry: &str, at: NodeId) -> Result<()> {
        let Err(absent) = self.sources.get(&self.sources.uri_of_stem(stem))? else { return Ok(()) };
        let file = &self.registry.file;
        let at = file.document.node(at);
        Err(absent
            .fail(|cause| file.problem(at, format!("the entry for {entry} lacks a file: {cause}"))))
    }

    /// Compiles schemas that share their types, narrowed to `engine` if one is given.
    fn module(&mut self, targets: &[Target], engine: Option<&Engine>) -> Result<Module> {
        let uris: Vec<_> =
            targets.iter().map(|target| self.sources.uri_of_stem(&target.source)).collect();
        let options = LoadOptions { draft: Draft::Draft7, unmapped_reference: ErrorKind::NotFound };
        let mut graph = schema::load(&mut self.sources, &uris, options)?;
        if let Some(Engine { name, .. }) = engine
            && !schema::specialize(&mut graph, "engine", name)
        {
            let message = format!(
                "no `oneOf` or `if` branch accepts `engine: {name}`, which the registry lists"
            );
            return Err(graph[graph.root()].problem(message).fail(ErrorKind::InvalidSchema));
        }

        let mut roots = Vec::new();
        for (target, &root) in targets.iter().zip(graph.roots()) {
            let path = format!("{}.json", target.stem);
            let id = format!("{}/{}", self.base_url, file_uri::encode_path(&path));
            let options = ResolveOptions { id: Some(&id), share_all: false };
            self.files.insert(path.clone(), schema::resolve(&graph, root, options)?);
            roots.push(Root { kind: target.kind.to_owned(), path, id, ty: 0 });
        }
        schema::refuse_malformed(&graph)?;
        let graph = Arc::new(graph);
        self.warnings.extend(schema::all_warnings(&graph)?);

        let module = schema::derive_types(&graph, roots, Purpose::Tree, &mut self.untyped);
        for (root, Target { stem, .. }) in module.roots.chunks(1).zip(targets) {
            if self.compiler.typescript {
                self.files.insert(format!("{stem}.d.ts"), schema::emit_typescript(&module, root));
            }
            if self.compiler.markdown {
                self.files.insert(format!("{stem}.md"), schema::emit_markdown(&module, root));
            }
        }
        Ok(module)
    }
}
