//! A fix before it has been reviewed and given lines and columns.

use serde_json::Value;
use spec_document::edit::{self, Edit};
use spec_document::{Node, Span};

use super::applicability::Applicability;

/// Text edits, and the change to the tree that they are meant to make.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Suggestion {
    pub edits: Vec<Edit>,
    pub change: TreeEdit,
    pub basis: Basis,
    /// The word that a misspelt key or value is taken to mean, if that is what the suggestion is.
    pub correction: Option<String>,
    /// Every suggestion starts as unsafe, and only the review can change that.
    pub(super) applicability: Applicability,
}

/// What a stage knows about its suggestion that the edits do not show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Basis {
    /// The stage knows nothing more.
    Guess,
    /// The schema lists all the words that can stand at this place, and no other of them is as near
    /// to what was typed.
    SoleCandidate,
    /// The new value is the old text, read as the type that the schema asks for.
    TypeConversion,
    /// The new key is the old one as the file's dialect spells it.
    DialectSpelling,
    /// `nullable` or a bound moves into the `constraints` of its own column.
    ColumnConstraint,
}

/// A change to the tree. It names nodes by their spans, which hold in every reading of one text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum TreeEdit {
    /// The scalar at `span` becomes `value`.
    Replace { span: Span, value: Value },
    /// The key at `span` becomes `name`.
    Rename { span: Span, name: String },
    /// The key at this span, which has no value, is split into a key and a value at its colon.
    Split(Span),
    /// These keys of one map move to another with their values.
    Move { keys: Vec<Span>, to: Destination },
    /// Lines get another indentation or dash, which may rebuild the tree around them.
    Indent,
}

/// The map that moved keys go to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Destination {
    /// The map under this key of their own map, which is created if need be.
    Inside(String),
    /// The map that has the key at this span.
    Beside(Span),
}

impl Suggestion {
    pub(crate) fn new(edits: Vec<Edit>, change: TreeEdit) -> Self {
        Self {
            edits,
            change,
            basis: Basis::Guess,
            correction: None,
            applicability: Applicability::Unsafe,
        }
    }

    pub(crate) fn with_basis(self, basis: Basis) -> Self {
        Self { basis, ..self }
    }

    /// Makes the key or scalar `node` the string `text`, in the style that it has.
    pub(crate) fn set_text(node: Node<'_>, text: &str) -> Self {
        let span = node.span();
        let change = if node.is_key() {
            TreeEdit::Rename { span, name: text.to_owned() }
        } else {
            TreeEdit::Replace { span, value: text.into() }
        };
        Self::new(vec![edit::set_text(node, text)], change)
    }

    /// Corrects the misspelt key or scalar `node` to `word`.
    pub(crate) fn correct(node: Node<'_>, word: &str) -> Self {
        Self { correction: Some(word.to_owned()), ..Self::set_text(node, word) }
    }

    /// Writes `source`, which means `value`, in place of the scalar `node`.
    pub(crate) fn set_value(node: Node<'_>, source: String, value: Value) -> Self {
        let span = node.span();
        Self::new(vec![Edit { span, text: source }], TreeEdit::Replace { span, value })
    }

    /// Moves `keys` into the map under `inner`, a key of their own map.
    pub(crate) fn move_inside(keys: &[Node<'_>], inner: &str) -> Option<Self> {
        let edits = edit::move_inside(keys, inner)?;
        Some(Self::moving(keys, Destination::Inside(inner.to_owned()), edits))
    }

    /// Moves `keys` out to the map that has the key `beside`.
    pub(crate) fn move_outside(keys: &[Node<'_>], beside: Node<'_>) -> Option<Self> {
        let edits = edit::move_outside(keys, beside)?;
        Some(Self::moving(keys, Destination::Beside(beside.span()), edits))
    }

    fn moving(keys: &[Node<'_>], to: Destination, edits: Vec<Edit>) -> Self {
        let keys = keys.iter().map(|key| key.span()).collect();
        Self::new(edits, TreeEdit::Move { keys, to })
    }

    pub(crate) fn make_unsafe(&mut self) {
        self.applicability = Applicability::Unsafe;
    }

    pub(crate) fn is_safe(&self) -> bool {
        self.applicability == Applicability::Safe
    }
}
