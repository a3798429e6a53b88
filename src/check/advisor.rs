//! What a caller knows about its users' habits, beyond what its schema says.

use spec_document::Node;

use super::finding::Finding;

/// Is asked while a mistake is put into words.
pub(crate) trait Advisor {
    /// The keys that the unknown `key` may be another word for, the likeliest first.
    fn synonyms(&self, _key: &str) -> &'static [&'static str] {
        &[]
    }

    /// What to say of the mistake at `node`. `draft` is what the schema alone suggests.
    fn word(&self, draft: Finding, _node: Node<'_>) -> Finding {
        draft
    }
}

/// Leaves all to the schema.
pub(crate) struct NoAdvice;

impl Advisor for NoAdvice {}
