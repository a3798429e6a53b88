//! The reference graph: every schema that the roots reach, with each reference followed.
//!
//! Resolving, linting, typing and explaining all read this graph, so URIs and pointers are dealt
//! with once.

mod documents;
pub(crate) mod keywords;
mod load;
mod loops;
mod query;
mod subschema;
mod tags;
mod walk;
mod whole;

pub(crate) use documents::draft_of;
pub(crate) use load::Options;
pub(crate) use subschema::{Body, Keyword};
pub use subschema::{Id, Subschema};
pub use tags::Tag;
pub use whole::Graph;
