//! One schema, ready for a macro to embed.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::error::{Error, Problem};
use crate::model::types::{Module, Root};
use crate::model::{self, Purpose};
use crate::resolver::Resolver;
use crate::{lint, resolve};

/// What `include_schema!` expands from.
#[derive(Debug)]
pub struct Included {
    /// The schema with all that it refers to.
    pub json: String,
    /// Its types.
    pub module: Module,
    /// The files that were read.
    pub inputs: Vec<PathBuf>,
    /// The warnings of the lints.
    pub lints: Vec<Problem>,
    /// The places that stay untyped.
    pub untyped: Vec<Problem>,
}

impl Included {
    /// Compiles the schema in `file`, and names its type after `name`.
    ///
    /// # Errors
    ///
    /// Fails where [`Resolver::resolve`] does.
    pub fn new(resolver: &Resolver, file: &Path, name: &str) -> Result<Self, Error> {
        let (graph, inputs) = resolver.load_for_types(file)?;
        let graph = Arc::new(graph);
        let json =
            resolve::to_text(&graph, graph.root(), resolve::Options { id: None, share_all: true })?;
        let lints = lint::grouped(lint::all_warnings(&graph)?);
        let roots = model::roots_of(
            &graph,
            Root { kind: name.to_owned(), path: String::new(), id: String::new(), ty: 0 },
        );
        let mut untyped = Vec::new();
        let module = model::derive(&graph, roots, Purpose::Rust, &mut untyped);
        Ok(Self { json, module, inputs, lints, untyped: lint::grouped(lint::sorted(untyped)) })
    }
}
