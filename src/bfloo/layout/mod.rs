//! Where the files of a project are, in the layouts of both dialects.

mod homes;
mod member;
mod misplaced;
pub(crate) mod paths;

pub(crate) use member::Member;
pub(crate) use misplaced::{absolute_dir, misplaced};
