//! The index of a compiled tree, from which the macro and `smap.json` learn its schemas and types.

use serde::{Deserialize, Serialize};
use spec_document::Json;
use spec_schema::__private::Module;

/// Every schema of a tree with its types.
#[derive(Debug, Serialize, Deserialize)]
pub struct Index {
    /// The manifest, which all engines share.
    pub manifest: Module,
    /// The engines, in the registry's order.
    pub engines: Vec<Engine>,
}

/// A database engine.
#[derive(Debug, Serialize, Deserialize)]
pub struct Engine {
    /// The name as the registry spells it.
    pub name: String,
    /// The engine's configuration file.
    pub config: Module,
    /// The versions, in the registry's order.
    pub versions: Vec<Version>,
}

/// A version of an engine.
#[derive(Debug, Serialize, Deserialize)]
pub struct Version {
    /// The name as the registry spells it.
    pub name: String,
    /// The version's tables and snapshots.
    pub module: Module,
}

impl Index {
    /// Returns the content of `smap.json`.
    pub(crate) fn smap(&self) -> Json {
        let id = |module: &Module, kind: &str| {
            Json::from(
                module
                    .roots
                    .iter()
                    .find(|root| root.kind == kind)
                    .map_or("", |root| root.id.as_str()),
            )
        };
        let by_engine = |value: &dyn Fn(&Engine) -> Json| {
            Json::map(self.engines.iter().map(|engine| (engine.name.to_lowercase(), value(engine))))
        };
        let version = |Version { name, module }: &Version| {
            let snapshot = Json::map(["stored", "working"].map(|kind| (kind, id(module, kind))));
            (name.clone(), Json::map([("tables", id(module, "tables")), ("snapshot", snapshot)]))
        };
        let project = Json::map([
            ("manifest", id(&self.manifest, "manifest")),
            ("config", by_engine(&|engine| id(&engine.config, "config"))),
        ]);
        let engines = by_engine(&|engine| Json::map(engine.versions.iter().map(version)));
        Json::map([("project", project), ("engines", engines)])
    }
}
