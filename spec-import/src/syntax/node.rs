//! [`Node`]: a node or a token of a syntax tree.

use std::iter;

use spec_document::Span;
use spec_document::words::quote;
use squawk_parser::SyntaxKind;

use super::tree::{Slot, Tree};
use super::{Name, text};

#[derive(Clone, Copy)]
pub(crate) struct Node<'t> {
    tree: &'t Tree<'t>,
    index: usize,
}

impl<'t> Node<'t> {
    pub(super) fn new(tree: &'t Tree<'t>, index: usize) -> Self {
        Self { tree, index }
    }

    fn slot(self) -> &'t Slot {
        &self.tree.shape.slots[self.index]
    }

    pub(crate) fn kind(self) -> SyntaxKind {
        self.slot().kind
    }

    pub(crate) fn is_token(self) -> bool {
        self.slot().is_token
    }

    pub(crate) fn span(self) -> Span {
        let (spans, tokens) = (&self.tree.spans, &self.slot().tokens);
        let start = spans[tokens.start].start;
        Span { start, end: spans[tokens.clone()].last().map_or(start, |last| last.end) }
    }

    pub(crate) fn text(self) -> &'t str {
        &self.tree.text[self.span().range()]
    }

    /// Returns its text for a message, on one line and between backticks.
    pub(crate) fn quoted(self) -> String {
        quote(&self.text().split_whitespace().collect::<Vec<_>>().join(" "))
    }

    /// Returns its nodes and tokens.
    pub(crate) fn children(self) -> impl Iterator<Item = Self> + Clone {
        let end = self.index + self.slot().size;
        let at = move |index| (index < end).then_some(Self { index, ..self });
        iter::successors(at(self.index + 1), move |child| at(child.index + child.slot().size))
    }

    /// Returns those of its children that are no tokens.
    pub(crate) fn nodes(self) -> impl Iterator<Item = Self> + Clone {
        self.children().filter(|child| !child.is_token())
    }

    pub(crate) fn child(self, kind: SyntaxKind) -> Option<Self> {
        self.children().find(|child| child.kind() == kind)
    }

    pub(crate) fn has(self, kind: SyntaxKind) -> bool {
        self.child(kind).is_some()
    }

    /// Returns itself and all below it, in the order of the text.
    pub(crate) fn descendants(self) -> impl Iterator<Item = Self> {
        (self.index..self.index + self.slot().size).map(move |index| Self { index, ..self })
    }

    /// Returns the first of its descendants that is of `kind`.
    pub(crate) fn find(self, kind: SyntaxKind) -> Option<Self> {
        self.descendants().find(|node| node.kind() == kind)
    }

    pub(crate) fn tokens(self) -> impl Iterator<Item = Self> {
        self.descendants().filter(|node| node.is_token())
    }

    /// Returns the name that the node is, as PostgreSQL keeps it.
    pub(crate) fn name(self) -> Name {
        let mut tokens = self.tokens();
        let name = tokens.next().map_or("", Self::text);
        text::identifier_with_escape(name, escape_character(tokens))
    }

    /// Returns the parts of the name that the node is, such as a schema and a table.
    pub(crate) fn path(self) -> Vec<Name> {
        use SyntaxKind::{NAME_REF, PATH_SEGMENT, PATH_SEGMENT_REF};
        let is_part =
            |node: &Self| matches!(node.kind(), PATH_SEGMENT | PATH_SEGMENT_REF | NAME_REF);
        self.descendants().filter(is_part).map(Self::name).collect()
    }

    /// Returns the names of the columns that are its children.
    pub(crate) fn column_names(self) -> Vec<Name> {
        self.nodes()
            .filter(|node| node.kind() == SyntaxKind::COLUMN_NAME_REF)
            .map(Self::name)
            .collect()
    }

    /// Returns the value of a literal that is a string, unless PostgreSQL would refuse it.
    pub(crate) fn string(self) -> Option<String> {
        let parts = self.tokens().take_while(|token| token.kind() != SyntaxKind::UESCAPE_KW);
        text::string(parts.map(Self::text), self.tree.has_escapes, escape_character(self.tokens()))
    }
}

/// Returns the character that starts a Unicode escape, which a clause among `tokens` may name.
fn escape_character<'t>(tokens: impl Iterator<Item = Node<'t>>) -> char {
    let named = tokens.skip_while(|token| token.kind() != SyntaxKind::UESCAPE_KW).nth(1);
    named.and_then(|token| token.text().chars().nth(1)).unwrap_or('\\')
}
