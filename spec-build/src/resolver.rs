//! Resolving one schema file.

use std::path::{Path, PathBuf};

use referencing::Draft;

use crate::error::{Error, Problem};
use crate::graph::{self, Graph};
use crate::sources::uris::Folders;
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
#[derive(Clone, Debug, Default)]
pub struct Resolver {
    folders: Folders,
    for_validation: bool,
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

    /// For a validator instead of a reader: inlines nothing, so that size is no concern, and
    /// looks for a relative reference beside its file even under an `$id`.
    #[doc(hidden)]
    #[must_use]
    pub fn for_validation(self) -> Self {
        Self { for_validation: true, ..self }
    }

    /// Reads `files`, by their paths below the resolved file's folder, instead of the disk.
    #[doc(hidden)]
    #[must_use]
    pub fn in_memory(self, files: impl IntoIterator<Item = (PathBuf, Vec<u8>)>) -> Self {
        Self { memory: Some(files.into_iter().collect()), ..self }
    }

    /// Resolves the schema in `file`. Without a `$schema` it is read as draft 2020-12.
    ///
    /// # Errors
    ///
    /// If a file is missing or no schema, a reference leads nowhere or only to itself, or the
    /// result would be larger than 64 MiB.
    pub fn resolve(&self, file: impl AsRef<Path>) -> Result<Resolved, Error> {
        let file = file.as_ref();
        let folder = file.parent().unwrap_or(file);
        let mut sources = Sources::new(folder, self.folders.clone(), self.memory.as_ref());
        let uri = sources.uri(&file.file_name().map_or("-".into(), |name| name.to_string_lossy()));
        // The name may not be UTF-8, and then the URI does not lead back to it.
        sources.alias(&uri, file);

        let options =
            graph::Options { draft: Draft::Draft202012, look_beside: self.for_validation };
        let graph = Graph::load(&mut sources, &[uri], options)?;
        let options = resolve::Options { id: None, share_all: self.for_validation };
        let text = resolve::to_text(&graph, graph.roots[0], options)?;
        sources.warnings.extend(lint::run(&graph, !self.for_validation)?);
        Ok(Resolved { text, warnings: lint::conclude(sources.warnings, false)? })
    }
}

impl Resolved {
    /// The schema as indented JSON.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// What the lints found.
    pub fn warnings(&self) -> &[Problem] {
        &self.warnings
    }
}
