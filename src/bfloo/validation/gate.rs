//! The verdicts that the build script has written as code, and the helpers that it calls.

use spec_document::Node;

use crate::embedded::Entry;

/// Whether `schema` has a gate that accepts `root`. This is all that most valid files need.
pub(crate) fn passes(schema: &Entry, root: Node<'_>) -> bool {
    generated::gate(schema.path).is_some_and(|accepts| accepts(root))
}

#[allow(
    unused,
    clippy::all,
    clippy::pedantic,
    reason = "it is written in one way for every schema"
)]
mod generated {
    use spec_document::{Content, Node};

    /// A character has one to four bytes, so most lengths need no counting.
    #[inline]
    fn is_long_enough(node: Node<'_>, least: usize) -> bool {
        node.as_str()
            .is_none_or(|text| text.len().div_ceil(4) >= least || text.chars().count() >= least)
    }

    #[inline]
    fn is_short_enough(node: Node<'_>, most: usize) -> bool {
        node.bytes().len() <= most || node.text().chars().count() <= most
    }

    include!(concat!(env!("OUT_DIR"), "/gates.rs"));
}
