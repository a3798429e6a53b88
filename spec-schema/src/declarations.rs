//! The types of one schema, as text.

use std::path::Path;
use std::sync::Arc;

use spec_document::Node;

use crate::error::{Error, ErrorKind, Problem};
use crate::graph::Graph;
use crate::model::types::{Module, Root};
use crate::model::{self, Purpose};
use crate::names::Names;
use crate::resolver::Resolver;
use crate::{emit, lint};

/// The types of a schema and of all that it refers to. None refuses what its schema accepts.
///
/// ```no_run
/// let types = spec_schema::Resolver::new().types("order.json", Some("Order"))?;
/// print!("{}", types.typescript());
/// # Ok::<(), spec_schema::Error>(())
/// ```
#[derive(Debug)]
pub struct Declarations {
    module: Module,
    warnings: Vec<Problem>,
}

impl Declarations {
    pub(crate) fn new(resolver: &Resolver, file: &Path, name: Option<&str>) -> Result<Self, Error> {
        if let Some(name) = name.filter(|name| !is_type_name(name)) {
            let message = format!(
                "`{name}` cannot name a type: start with a capital letter, and go on with letters, digits and `_`"
            );
            return Err(Problem::new(message).fail(ErrorKind::InvalidSchema));
        }
        let graph = Arc::new(resolver.load_for_types(file)?.0);
        let mut warnings = lint::all_warnings(&graph)?;
        let path = file.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let kind = name.map_or_else(|| own_name(&graph), str::to_owned);
        let roots = model::roots_of(&graph, Root { kind, path, id: String::new(), ty: 0 });
        let mut module = model::derive(&graph, roots, Purpose::Declarations, &mut warnings);
        if let Some(name) = name {
            rename_root(&mut module, name);
        }
        Ok(Self { module, warnings: lint::grouped(lint::sorted(warnings)) })
    }

    /// Returns TypeScript with an exported type for each definition and each object.
    pub fn typescript(&self) -> String {
        emit::typescript::declarations(&self.module, &self.module.roots)
    }

    /// Returns TypeScript in which nested types are inlined, apart from recursive ones.
    ///
    /// # Errors
    ///
    /// Fails if the result would be larger than 64 MiB.
    pub fn typescript_inline(&self) -> Result<String, Error> {
        emit::typescript::inlined(&self.module, &self.module.roots).ok_or_else(|| {
            let message = "written in place, the types would be larger than the limit of 64 MiB";
            Problem::in_file(&self.module.roots[0].path, message).fail(ErrorKind::InvalidSchema)
        })
    }

    /// Returns a reference page, with a section for each type.
    pub fn markdown(&self) -> String {
        emit::markdown::reference(&self.module, &self.module.roots)
    }

    /// Returns the warnings of the lints and the places that stay untyped. Each gives the first
    /// place of its cause and the number of all.
    pub fn warnings(&self) -> &[Problem] {
        &self.warnings
    }
}

fn is_type_name(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_uppercase())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

fn own_name(graph: &Graph) -> String {
    let root = &graph[graph.root()];
    let title = root.data("title").and_then(Node::as_str).filter(|title| model::is_name(title));
    title.or(root.name()).unwrap_or("Root").trim_end_matches(".schema").to_owned()
}

/// Names the root's type exactly `name`. Another type of that name gets a number.
fn rename_root(module: &mut Module, name: &str) {
    let root = module.roots[0].ty;
    let mut names =
        Names::without(&module.types.iter().map(|other| &*other.name).collect::<Vec<_>>());
    for other in module.types.iter_mut().filter(|other| other.name == name) {
        other.name = names.claim(name, "");
    }
    name.clone_into(&mut module.types[root].name);
}
