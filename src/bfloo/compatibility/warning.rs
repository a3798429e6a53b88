//! The two ways in which a warning starts.

use crate::check::Finding;
use crate::code;
use spec_document::Spot;

/// The bfloo CLI stops with an error at `what`.
pub(crate) fn refuses(at: impl Into<Spot>, what: &str) -> Finding {
    Finding::new(&code::CLI_INCOMPATIBLE, at, format!("the bfloo CLI refuses {what}"))
}

/// The bfloo CLI goes on, but it `does` something else than the file says.
pub(crate) fn misreads(at: impl Into<Spot>, does: &str) -> Finding {
    Finding::new(&code::CLI_INCOMPATIBLE, at, format!("the bfloo CLI {does}"))
}
