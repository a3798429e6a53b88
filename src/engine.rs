//! PostgreSQL: its types, the model of its tables, their rules, SQL, diagrams and migrations.
//!
//! This layer is given the nodes of a snapshot, and knows no files or projects.

pub(crate) mod advice;
mod cast;
pub(crate) mod column_type;
mod constraint_kind;
pub(crate) mod data_type;
pub(crate) mod diagram;
pub(crate) mod diff;
pub(crate) mod id_history;
mod index_method;
mod literal;
pub(crate) mod model;
mod name_index;
mod notation;
pub(crate) mod number;
mod partial_model;
mod quoting;
pub(crate) mod relations;
pub(crate) mod rules;
#[cfg(feature = "sample")]
pub(crate) mod sample;
pub(crate) mod search_path;
mod sizes;
pub(crate) mod sql;
pub(crate) mod sql_options;
mod time_zone;

use spec_document::Node;

/// The engine's name in the registry.
pub(crate) const NAME: &str = "PostgreSQL";

/// What other tools call the engine.
pub(crate) const ALIASES: [&str; 4] = ["pg", "postgres", "psql", "pgsql"];

/// The version that is bfloo's published format, and the only one that the bfloo CLI reads.
pub const PUBLISHED_VERSION: &str = "v15.0";

/// The version that extends it, and serves every later server.
pub const EXTENDED_VERSION: &str = "v16.0";

/// The lists of a snapshot, as its file has them.
#[derive(Clone, Copy)]
pub(crate) struct SnapshotNodes<'d> {
    /// The map that holds the lists, which a bare list of tables has not.
    pub map: Option<Node<'d>>,
    pub tables: Node<'d>,
}

impl<'d> SnapshotNodes<'d> {
    pub(crate) fn enums(self) -> Option<Node<'d>> {
        self.map?.get("enums")
    }
}
