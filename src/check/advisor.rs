//! [`Advisor`]: a hook for refining findings with knowledge that the schema lacks.

use spec_document::Node;

use super::finding::Finding;

/// Refines the findings that a schema alone would give.
pub(crate) trait Advisor {
    /// Returns the keys that the unknown `key` may be another word for, the likeliest first.
    fn synonyms(&self, _key: &str) -> &'static [&'static str] {
        &[]
    }

    /// Returns whether `one` and `other` are two spellings that the schema takes for the same word.
    fn are_same_word(&self, one: &str, other: &str) -> bool {
        one == other
    }

    /// Returns the finding for the mistake at `node`. `draft` is the one that the schema alone
    /// gives.
    fn refine(&self, draft: Finding, _node: Node<'_>) -> Finding {
        draft
    }
}

/// The advisor that changes nothing.
pub(crate) struct NoAdvice;

impl Advisor for NoAdvice {}
