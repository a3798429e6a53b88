//! Writing YAML, and changing a file so that all else in it stays as it is.

mod block;
mod change;
mod comments;
mod flow;
mod layout;
mod moves;
mod pairing;
mod same;
mod scalar;
mod style;
mod text;
mod tidy;
mod update;
mod writer;

pub use crate::staged_file::replace_file;
pub use change::{Edit, apply, apply_to_file};
#[doc(hidden)]
pub use comments::have_same_comments;
pub use layout::{AsGiven, Layout};
pub use moves::{move_inside, move_outside};
pub use scalar::{is_bare, set_text};
pub use tidy::tidy;
pub use update::update;
pub use writer::to_yaml;
