//! The limits that keep any file from exhausting time or memory.

use crate::parse_error::{Cause, ParseError};
use crate::span::{Location, Span};

/// The most bytes in a file, or in a line of JSON Lines.
pub const MAX_FILE_SIZE: usize = 64 << 20;
/// The most levels of lists and maps.
pub const MAX_DEPTH: usize = 128;
/// The most characters in a key, which is YAML's limit for a key without `?`. It bounds the size of
/// a report, since each pointer below a key repeats that key.
pub(crate) const MAX_KEY_LENGTH: usize = 1024;

/// The most errors of one file that are kept, and the most warnings. Further ones are only counted.
pub const MAX_FINDINGS: usize = 100_000;

/// Returns the error for an input past [`MAX_FILE_SIZE`]. `what` names the file or the line.
pub(crate) fn too_large(what: &str) -> ParseError {
    let message = format!("the {what} is larger than the limit of 64 MiB");
    ParseError::new(Cause::Limit, Location::default(), message)
}

pub(crate) fn too_deep(at: Span) -> ParseError {
    let message = format!("lists and maps are nested deeper than the limit of {MAX_DEPTH} levels");
    ParseError::new(Cause::Limit, at, message)
}

pub(crate) fn key_too_long(at: Span) -> ParseError {
    let message = format!("a key is longer than the limit of {MAX_KEY_LENGTH} characters");
    ParseError::new(Cause::Limit, at, message)
}
