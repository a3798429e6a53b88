//! What is particular to bfloo's files, on top of `check`.

mod advice;
mod compatibility;
mod export;
mod hash;
mod layout;
mod project;
mod reading;
mod rules;
#[cfg(feature = "sample")]
mod sample;
mod secrets;
#[doc(hidden)]
pub mod stages;
mod validation;
mod written;
mod yaml_layout;

pub use project::{Project, ProjectFile, ProjectReport, ProjectSchema, ProjectSnapshot};
pub use validation::Input;
