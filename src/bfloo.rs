//! Everything that is specific to bfloo's files. It builds on `check`.
//!
//! The embedded schemas need no feature. Everything that reads a file needs `validate`.

#[cfg(feature = "validate")]
mod advice;
#[cfg(feature = "validate")]
mod cli_layout;
#[cfg(feature = "validate")]
mod compatibility;
#[cfg(feature = "validate")]
mod connection;
mod dialect;
#[cfg(feature = "validate")]
mod diff;
mod embedded;
#[cfg(feature = "validate")]
mod export;
#[cfg(feature = "validate")]
mod hash;
#[cfg(feature = "validate")]
mod id_history;
#[cfg(feature = "validate")]
mod input;
#[cfg(feature = "validate")]
mod invalid_nodes;
mod kind;
#[cfg(feature = "validate")]
mod kind_detection;
#[cfg(feature = "validate")]
mod layout;
#[cfg(feature = "validate")]
mod membership;
#[cfg(feature = "validate")]
mod named_schema;
#[cfg(feature = "validate")]
mod open_file;
#[cfg(feature = "validate")]
mod project;
#[cfg(feature = "validate")]
mod rules;
#[cfg(feature = "sample")]
mod sample;
#[cfg(feature = "validate")]
mod save;
mod schema;
#[cfg(feature = "validate")]
mod secrets;
#[cfg(feature = "validate")]
mod snapshot;
#[cfg(feature = "validate")]
#[doc(hidden)]
pub mod stages;
#[cfg(feature = "validate")]
mod structure;
#[cfg(feature = "validate")]
mod tables;
#[cfg(feature = "validate")]
mod validation;
#[cfg(feature = "validate")]
mod variables;
#[cfg(feature = "validate")]
mod yaml_layout;
#[cfg(feature = "validate")]
mod yaml_warnings;

pub use dialect::Dialect;
#[cfg(feature = "validate")]
pub use diff::{Change, ChangeKind, Changes, Hazard, MatchBy, ObjectKind};
pub(crate) use embedded::text as embedded_text;
pub use embedded::{smap, sources};
#[cfg(feature = "validate")]
pub use export::sql_options::SqlOptions;
#[cfg(feature = "validate")]
pub use input::Input;
pub use kind::Kind;
#[cfg(feature = "validate")]
pub use open_file::OpenFile;
#[cfg(feature = "validate")]
pub use project::{Project, ProjectFile, ProjectReport, ProjectSchema, ProjectSnapshot};
pub(crate) use schema::EmbeddedSchema;
pub use schema::{Root, Schema, schema_by_id, schema_by_path, schema_for, schemas};
