//! Findings as users get them: placed, free of secrets, and rendered.

mod aliases;
mod assembly;
mod diagnostic;
mod locate;
mod paths;
mod printable;
mod problems;
mod render;
mod whole;

pub(crate) use assembly::Assembly;
pub use diagnostic::{Diagnostic, Related};
pub(crate) use locate::Place;
pub use whole::Report;
