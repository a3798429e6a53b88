//! A fix before it has been reviewed and given lines and columns.

use serde_json::Value;
use spec_document::edit::{self, Edit};
use spec_document::{Node, Span};

/// Text edits, and the change to the tree that they are meant to make.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Suggestion {
    pub edits: Vec<Edit>,
    pub change: Change,
    pub applicability: Applicability,
}

/// Whether a fix may be applied without asking.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Applicability {
    /// The fix is a guess, which could change what the user meant.
    Unsafe,
    /// The fix cannot change what the user meant.
    Safe,
}

/// A change to the tree. It names nodes by their spans, which hold in every reading of one text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Change {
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

impl Applicability {
    pub(crate) fn safe_if(condition: bool) -> Self {
        if condition { Self::Safe } else { Self::Unsafe }
    }
}

impl Suggestion {
    /// Makes the key or scalar `node` the string `text`, in the style that it has.
    pub(crate) fn set_text(node: Node<'_>, text: &str, applicability: Applicability) -> Self {
        let span = node.span();
        let change = if node.is_key() {
            Change::Rename { span, name: text.to_owned() }
        } else {
            Change::Replace { span, value: text.into() }
        };
        Self { edits: vec![edit::set_text(node, text)], change, applicability }
    }

    /// Writes `source`, which means `value`, in place of the scalar `node`.
    pub(crate) fn set_value(
        node: Node<'_>,
        source: String,
        value: Value,
        applicability: Applicability,
    ) -> Self {
        let span = node.span();
        let edits = vec![Edit { span, text: source }];
        Self { edits, change: Change::Replace { span, value }, applicability }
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
        Self { edits, change: Change::Move { keys, to }, applicability: Applicability::Unsafe }
    }

    pub(crate) fn is_safe(&self) -> bool {
        self.applicability == Applicability::Safe
    }
}
