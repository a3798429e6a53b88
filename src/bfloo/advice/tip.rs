//! What advice comes to.

use spec_document::{Node, Similarity, Speller};

use crate::check::Finding;
use crate::check::suggestion::{Applicability, Change};

#[derive(Debug, PartialEq)]
pub(super) enum Tip {
    /// The value was probably to be this word.
    Word(String),
    Help(String),
}

impl Tip {
    pub(super) fn add_to(self, draft: Finding, node: Node<'_>) -> Finding {
        match self {
            Self::Help(help) => draft.help(help),
            Self::Word(word) => {
                let is_same_word =
                    Speller::default().similarity(node.text(), &word, []) == Similarity::SameWord;
                // The schema may have found the same word, and found it safe.
                let change = Change::Replace { span: node.span(), value: word.as_str().into() };
                let was_safe =
                    draft.fix.as_ref().is_some_and(|fix| fix.is_safe() && fix.change == change);
                draft.suggest(node, &word, Applicability::safe_if(is_same_word || was_safe))
            }
        }
    }
}
