//! A JSON Schema of draft 7, from sample data or from TypeScript.
//!
//! [`Inference`] takes samples one at a time. With the feature `typescript`, `TypeScript`
//! reads declarations.

mod inference;
#[cfg(feature = "typescript")]
mod typescript;

pub use inference::Inference;
#[cfg(feature = "typescript")]
pub use typescript::{Error, TypeScript, TypeScriptSchema, from_typescript};

const DRAFT: &str = "http://json-schema.org/draft-07/schema#";
