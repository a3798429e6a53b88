//! The stages in a row: read, structure, rules, report; and the ways to ask for that.

mod changing;
mod detect;
mod exporting;
pub(crate) mod gate;
mod input;
mod methods;
mod named;
mod recognition;
mod run;
mod spelling;
mod structure;
mod typed;

pub use input::Input;
pub(super) use run::{Validation, candidates};
