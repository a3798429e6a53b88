//! Checking a file against any JSON Schema, and saying what is wrong in the user's words.
//!
//! ```text
//! bytes ─ reading ─► document ─ checker ─► verdict ─ explain ─► findings ─ slips ─ report
//! ```
//!
//! What only a caller knows comes in as an argument: the options for reading, which say what YAML
//! is allowed and what is secret, and an [`Advisor`].

mod advisor;
mod aliases;
mod checker;
mod custom;
mod explain;
mod finding;
pub(crate) mod fixes;
mod kept;
pub(crate) mod modeline;
mod reach;
mod reading;
mod report;
pub(crate) mod secrets;
mod slips;
pub(crate) mod suggestion;
pub(crate) mod writing;

pub(crate) use advisor::Advisor;
pub(crate) use checker::Checker;
pub use custom::{CustomSchema, SchemaLoader};
pub(crate) use finding::Finding;
pub(crate) use kept::Kept;
pub(crate) use reading::Reading;
pub use report::{Diagnostic, Fix, Related, Report, TextEdit};
pub(crate) use report::{Place, without_controls};
