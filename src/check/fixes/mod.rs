//! Fixes: checking that they do what they are meant to, and applying them.
//!
//! A stage attaches a suggestion to a finding. Before a report is made, [`review()`] reads the
//! edited text back and drops each suggestion that does anything but its intended change.

mod apply;
mod read_back;
mod review;

pub(crate) use apply::apply;
pub(super) use review::review;
