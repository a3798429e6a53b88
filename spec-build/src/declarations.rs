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
/// let types = spec_build::Resolver::new().types("order.json", Some("Order"))?;
/// print!("{}", types.typescript());
/// # Ok::<(), spec_build::Error>(())
/// ```
#[derive(Debug)]
pub struct Declarations {
    module: Module,
    warnings: Vec<Problem>,
}

impl Resolver {
    /// The types of the schema in `file`. The root's is called `name`, or else after its title or its file.
    ///
    /// # Errors
    ///
    /// As [`Resolver::load`], and if `name` is not one that a type can have.
    pub fn types(&self, file: impl AsRef<Path>, name: Option<&str>) -> Result<Declarations, Error> {
        if let Some(name) = name.filter(|name| !is_type_name(name)) {
            let message = format!(
                "`{name}` cannot name a type: start with a capital letter, and go on with letters, digits and `_`"
            );
            return Err(Problem::new(message).fail(ErrorKind::InvalidSchema));
        }
        let graph = Arc::new(self.load(&file)?);
        let mut warnings = lint::thorough(&graph)?;
        let path = file.as_ref().file_name().unwrap_or_default().to_string_lossy().into_owned();
        let kind = name.map_or_else(|| own_name(&graph), str::to_owned);
        let roots = vec![Root { kind, path, id: String::new(), ty: 0 }];
        let mut module = model::derive(&graph, roots, Purpose::Declarations, &mut warnings);
        if let Some(name) = name {
            rename_root(&mut module, name);
        }
        Ok(Declarations { module, warnings: lint::counted(lint::sorted(warnings)) })
    }
}

impl Declarations {
    /// TypeScript, with an exported type for each definition and each object.
    pub fn typescript(&self) -> String {
        emit::typescript::declarations(&self.module, 0)
    }

    /// TypeScript with nested types in place, apart from recursive ones.
    ///
    /// # Errors
    ///
    /// If that would be larger than 64 MiB.
    pub fn typescript_inline(&self) -> Result<String, Error> {
        emit::typescript::inlined(&self.module, 0).ok_or_else(|| {
            let message = "written in place, the types would be larger than the limit of 64 MiB";
            Problem::in_file(&self.module.roots[0].path, message).fail(ErrorKind::InvalidSchema)
        })
    }

    /// A reference page, with a section for each type.
    pub fn markdown(&self) -> String {
        emit::markdown::reference(&self.module, 0)
    }

    /// What the lints found, and what stays untyped: for each cause, the first place and the number of all.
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

/// Gives the root's type just this spelling. Another type that has it takes a number.
fn rename_root(module: &mut Module, name: &str) {
    let root = module.roots[0].ty;
    let mut names =
        Names::without(&module.types.iter().map(|other| &*other.name).collect::<Vec<_>>());
    for other in module.types.iter_mut().filter(|other| other.name == name) {
        other.name = names.claim(name, "");
    }
    name.clone_into(&mut module.types[root].name);
}
