//! What a source tree compiles to, as the macro and `smap.json` need to know it.

use serde::{Deserialize, Serialize};

use crate::json::Json;
use crate::model::types::Module;

/// Every schema of a tree with its types.
#[derive(Debug, Serialize, Deserialize)]
pub struct Index {
    /// The manifest, which all engines share.
    pub manifest: Module,
    /// In the registry's order.
    pub engines: Vec<Engine>,
}

/// A database engine.
#[derive(Debug, Serialize, Deserialize)]
pub struct Engine {
    /// As the registry spells it.
    pub name: String,
    /// Its configuration file.
    pub config: Module,
    /// In the registry's order.
    pub versions: Vec<Version>,
}

/// A version of an engine.
#[derive(Debug, Serialize, Deserialize)]
pub struct Version {
    /// As the registry spells it.
    pub name: String,
    /// Its tables and snapshots.
    pub module: Module,
}

impl Index {
    /// The content of `smap.json`.
    pub(crate) fn smap(&self) -> Json {
        let id = |module: &Module, kind: &str| {
            Json::string(
                module.roots.iter().find(|root| root.kind == kind).map_or("", |root| &root.id),
            )
        };
        let by_engine = |value: &dyn Fn(&Engine) -> Json| {
            Json::object(
                self.engines.iter().map(|engine| (engine.name.to_lowercase(), value(engine))),
            )
        };
        let version = |Version { name, module }: &Version| {
            let snapshot = Json::object(["stored", "working"].map(|kind| (kind, id(module, kind))));
            (name.clone(), Json::object([("tables", id(module, "tables")), ("snapshot", snapshot)]))
        };
        let project = Json::object([
            ("manifest", id(&self.manifest, "manifest")),
            ("config", by_engine(&|engine| id(&engine.config, "config"))),
        ]);
        let engines = by_engine(&|engine| Json::object(engine.versions.iter().map(version)));
        Json::object([("project", project), ("engines", engines)])
    }
}
