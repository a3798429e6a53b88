//! What a source tree compiles to, as the macro and `smap.json` need to know it.

use serde::{Deserialize, Serialize};

use crate::model::types::Module;
use crate::piece::Piece;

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
    pub(crate) fn smap(&self) -> Piece<'static> {
        let id = |module: &Module, kind: &str| {
            Piece::text(
                module.roots.iter().find(|root| root.kind == kind).map_or("", |root| &root.id),
            )
        };
        let by_engine = |value: &dyn Fn(&Engine) -> Piece<'static>| {
            Piece::map(
                self.engines.iter().map(|engine| (engine.name.to_lowercase(), value(engine))),
            )
        };
        let version = |Version { name, module }: &Version| {
            let snapshot = Piece::map(["stored", "working"].map(|kind| (kind, id(module, kind))));
            (name.clone(), Piece::map([("tables", id(module, "tables")), ("snapshot", snapshot)]))
        };
        let project = Piece::map([
            ("manifest", id(&self.manifest, "manifest")),
            ("config", by_engine(&|engine| id(&engine.config, "config"))),
        ]);
        let engines = by_engine(&|engine| Piece::map(engine.versions.iter().map(version)));
        Piece::map([("project", project), ("engines", engines)])
    }
}
