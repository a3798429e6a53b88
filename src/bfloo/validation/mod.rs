//! The stages in a row: read, structure, rules, report; and the ways to ask for that.

mod detect;
mod input;
mod methods;
mod named;
mod run;
pub(super) mod structure;

pub use input::Input;
pub(super) use run::{Validation, candidates};
