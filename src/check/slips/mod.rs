//! Lines of YAML that have slipped sideways, or that lack a dash or have one too many.
//!
//! One such slip moves whole parts of a file, and its errors say nothing of the cause. So near each
//! error, small repairs are tried on an excerpt of the file. The one that leaves the fewest errors
//! is what the author meant.

mod lines;
mod repair;
mod search;
mod wording;

pub(super) use search::{badness, find};
