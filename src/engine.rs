//! PostgreSQL: its types, the model of its tables, their rules, SQL, diagrams and migrations.
//!
//! This layer is given the nodes of a snapshot, and knows no files or projects.

pub(crate) mod advice;
mod cast;
mod column_type;
mod constraint_kind;
pub(crate) mod diagram;
pub(crate) mod diff;
pub(crate) mod id_history;
pub(crate) mod model;
mod name_index;
mod partial_model;
mod quoting;
mod relations;
pub(crate) mod rules;
#[cfg(feature = "sample")]
pub(crate) mod sample;
pub(crate) mod sql;
pub(crate) mod sql_options;

/// The engine's name in the registry.
pub(crate) const NAME: &str = "PostgreSQL";

/// What other tools call the engine.
pub(crate) const ALIASES: [&str; 4] = ["pg", "postgres", "psql", "pgsql"];
