//! Findings as users get them: placed, free of secrets, and rendered.

mod assembly;
mod diagnostic;
mod fix;
mod locate;
mod paths;
mod printable;
mod problems;
mod render;
mod whole;

pub(crate) use assembly::Assembly;
pub use diagnostic::{Diagnostic, Related};
pub use fix::{Fix, TextEdit};
pub(crate) use locate::Place;
pub(crate) use printable::without_controls;
pub use whole::Report;
