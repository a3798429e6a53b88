//! Checking a file against any JSON Schema, and saying what is wrong in the user's words.
//!
//! ```text
//! bytes ─► Parsed ─► Analysis ─ explain, indent_recovery ─► findings ─ aliases, fixes ─► Report
//! ```
//!
//! What only a caller knows comes in as an argument: the options for parsing, a [`Policy`] and an
//! [`Advisor`].

mod advisor;
mod aliases;
mod analysis;
mod capped_findings;
#[cfg(feature = "catalog")]
mod catalog;
pub(crate) mod catalog_choice;
mod custom_schema;
mod document_schemas;
mod explain;
mod finding;
pub(crate) mod fixes;
mod indent_recovery;
mod invalid_nodes;
pub(crate) mod modeline;
mod report;
mod rule_context;
mod schema_loader;
pub(crate) mod secrets;
pub(crate) mod serialize;

pub(crate) use advisor::Advisor;
pub(crate) use analysis::{Analysis, Parsed, Policy};
pub(crate) use capped_findings::CappedFindings;
pub use custom_schema::CustomSchema;
pub(crate) use document_schemas::DocumentSchemas;
pub(crate) use explain::explain_refusal;
pub(crate) use finding::Finding;
pub(crate) use invalid_nodes::{InvalidNodes, Located};
pub use report::{Diagnostic, Fix, Related, Report, SourceLocation, TextEdit};
pub(crate) use report::{printable, without_controls};
pub(crate) use rule_context::RuleContext;
pub use schema_loader::SchemaLoader;
pub(crate) use schema_loader::SchemaReference;
