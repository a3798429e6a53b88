//! `_registry_.json`: which engines and versions a source tree holds.

use std::sync::Arc;

use spec_document::{Node, NodeId};
use spec_schema::__private::{File, Sources};
use spec_schema::{ErrorKind, Problem};

use crate::Result;

pub(crate) struct Registry {
    pub file: Arc<File>,
    /// The engines, in the order of their first entries.
    pub engines: Vec<Engine>,
}

pub(crate) struct Engine {
    pub name: String,
    pub at: NodeId,
    pub versions: Vec<(String, NodeId)>,
}

impl Engine {
    /// Returns the engine's name in paths.
    pub(crate) fn folder(&self) -> String {
        self.name.to_lowercase()
    }
}

impl Registry {
    pub(crate) fn read(sources: &mut Sources<'_>) -> Result<Self> {
        let file = sources.require(&sources.uri_of_stem("_registry_"))?;
        let engines = engines(&file).map_err(|problem| problem.fail(ErrorKind::InvalidSchema))?;
        Ok(Self { file, engines })
    }
}

fn engines(file: &File) -> Result<Vec<Engine>, Problem> {
    let entries: Vec<_> = file.root().get("oneOf").into_iter().flat_map(Node::items).collect();
    if entries.is_empty() {
        return Err(
            file.problem(file.root(), "the registry needs a `oneOf` list with at least one entry")
        );
    }
    let mut engines: Vec<Engine> = Vec::new();
    for entry in entries {
        let (name, version) = (name(file, entry, "engine")?, name(file, entry, "version")?);
        let version = (version.to_owned(), entry.id());
        let clash = match engines.iter_mut().find(|engine| engine.folder() == name.to_lowercase()) {
            Some(engine) if engine.name != name => {
                format!(
                    "the engines `{}` and `{name}` collide: both use the folder `{}`",
                    engine.name,
                    engine.folder()
                )
            }
            Some(engine) if engine.versions.iter().any(|(known, _)| *known == version.0) => {
                format!("{name} {} is listed twice", version.0)
            }
            Some(engine) => {
                engine.versions.push(version);
                continue;
            }
            None => {
                engines.push(Engine {
                    name: name.to_owned(),
                    at: entry.id(),
                    versions: vec![version],
                });
                continue;
            }
        };
        return Err(file.problem(entry, clash));
    }
    Ok(engines)
}

fn name<'a>(file: &File, entry: Node<'a>, key: &str) -> Result<&'a str, Problem> {
    let constant = entry.get("properties").and_then(|all| all.get(key)?.get("const"));
    let Some((at, name)) = constant.and_then(|node| Some((node, node.as_str()?))) else {
        return Err(
            file.problem(entry, format!("the entry needs a string at `properties.{key}.const`"))
        );
    };
    if matches!(name, "" | "." | "..")
        || name.contains(|c: char| c.is_control() || r"/\:".contains(c))
    {
        return Err(file.problem(at, format!("the {key} `{name}` cannot be the name of a folder")));
    }
    Ok(name)
}
