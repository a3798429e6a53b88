//! [`Advisor`]: a hook for refining findings with knowledge that the schema lacks.

use spec_document::{Node, Similarity, Speller};

use super::finding::Finding;
use super::suggestion::Applicability;

/// Refines the findings that a schema alone would give.
pub(crate) trait Advisor {
    /// Returns the keys that the unknown `key` may be another word for, the likeliest first.
    fn synonyms(&self, _key: &str) -> &'static [&'static str] {
        &[]
    }

    /// Returns how safe it is to correct one character. In a vocabulary that is not known to be
    /// free of near words it is unsafe, since `async` is no misspelling of `sync`.
    fn typo_applicability(&self) -> Applicability {
        Applicability::Unsafe
    }

    /// Returns whether `one` and `other` are two spellings that the schema takes for the same word.
    fn are_same_word(&self, one: &str, other: &str) -> bool {
        one == other
    }

    /// Returns how safe it is to write `meant`, one of the schema's `candidates`, for `word`.
    fn applicability(
        &self,
        speller: &Speller,
        word: &str,
        meant: &str,
        candidates: &[&str],
    ) -> Applicability {
        let rivals = candidates.iter().copied().filter(|other| !self.are_same_word(meant, other));
        match speller.similarity(word, meant, rivals) {
            Similarity::SameWord => Applicability::Safe,
            Similarity::Typo => self.typo_applicability(),
            Similarity::Distant => Applicability::Unsafe,
        }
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
