//! What advice comes to.

use spec_document::Node;

use crate::check::Finding;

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
                let was_sure = draft.fix.as_ref().is_some_and(|fix| {
                    fix.is_safe && fix.edits[0].text.trim_matches(['"', '\'']) == word
                });
                draft.suggest(node, &word, was_sure || word.eq_ignore_ascii_case(node.text()))
            }
        }
    }
}
