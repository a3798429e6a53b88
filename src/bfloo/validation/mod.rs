//! The stages in a row: read, structure, rules, report; and the ways to ask for that.

mod changing;
mod detect;
mod exporting;
mod input;
mod methods;
mod named;
mod recognition;
mod run;
mod spelling;
pub(super) mod structure;
mod typed;

pub use input::Input;
pub(super) use run::{Validation, candidates};
