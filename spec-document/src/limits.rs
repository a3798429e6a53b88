//! The limits that keep any file from exhausting time or memory.

use crate::remark::{Cause, Remark};
use crate::span::{Span, Spot};

/// The most bytes in a file, or in a line of JSON Lines.
pub const SIZE_LIMIT: usize = 64 << 20;
/// The most levels of lists and maps.
pub const DEPTH_LIMIT: usize = 128;

/// The most errors of one file that are kept, and the most warnings. Further ones are only counted.
pub const FINDING_LIMIT: usize = 100_000;

/// `what` is the file or the line.
pub(crate) fn too_large(what: &str) -> Remark {
    let message = format!("the {what} is larger than the limit of 64 MiB");
    Remark::new(Cause::Limit, Spot::default(), message)
}

pub(crate) fn too_deep(at: Span) -> Remark {
    let message =
        format!("lists and maps are nested deeper than the limit of {DEPTH_LIMIT} levels");
    Remark::new(Cause::Limit, at, message)
}
