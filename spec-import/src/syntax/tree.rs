//! [`Tree`]: the syntax tree of one statement, as a flat list without white space and comments.

use std::ops::Range;
use std::sync::Arc;

use spec::import::codes;
use spec_document::Span;
use spec_document::words::quote;
use squawk_parser::SyntaxKind;

use super::Node;
use crate::dialect;
use crate::error::Error;

pub(crate) struct Tree<'s> {
    /// The text of the whole script.
    pub(super) text: &'s str,
    pub(super) shape: Arc<Shape>,
    /// The span of each of the lexer's tokens, and an empty one after them.
    pub(super) spans: Vec<Span>,
    pub(super) has_escapes: bool,
}

/// What the trees of all statements with one normal form have in common.
pub(super) struct Shape {
    /// Each node comes before its children, and the root is first.
    pub slots: Vec<Slot>,
    /// The first syntax error, as the position of its token and the parser's message.
    pub error: Option<(usize, String)>,
}

pub(super) struct Slot {
    pub kind: SyntaxKind,
    pub is_token: bool,
    /// The positions of the lexer's tokens that it covers.
    pub tokens: Range<usize>,
    /// The number of slots of the node, with its own.
    pub size: usize,
}

impl Tree<'_> {
    /// Returns the statements in the tree. There are several only if one lacks its semicolon.
    pub(crate) fn statements(&self) -> impl Iterator<Item = Node<'_>> {
        Node::new(self, 0).nodes()
    }

    pub(crate) fn syntax_error(&self) -> Option<Error> {
        let (token, message) = self.shape.error.as_ref()?;
        let span = self.spans[*token];
        if let Some((database, evidence)) = dialect::of_statement(Node::new(self, 0).text()) {
            return Some(dialect::error(span, database, evidence));
        }
        let found = match &self.text[span.range()] {
            "" => "the end of the input".to_owned(),
            text if text.contains(['\'', '$']) => "this string".to_owned(),
            text => quote(text),
        };
        let message = match expectation(message) {
            Some(expected) => format!("syntax error at {found}: expected {expected}"),
            None => format!("syntax error at {found}"),
        };
        Some(Error::new(codes::SYNTAX, span, message).help(
            "if PostgreSQL accepts the script, load it and import what `pg_dump --schema-only` prints",
        ))
    }
}

/// Returns what the parser's `message` says is missing, unless it does so in terms of its own.
fn expectation(message: &str) -> Option<String> {
    let expected = message.strip_prefix("expected ")?.split(',').next()?;
    let symbol = match expected {
        "COMMA" => ",",
        "L_PAREN" => "(",
        "R_PAREN" => ")",
        "R_BRACK" => "]",
        "SEMICOLON" => ";",
        "EQ" => "=",
        "command" => return Some("a statement".to_owned()),
        _ => expected.strip_suffix("_KW").filter(|word| !word.contains(' '))?,
    };
    Some(quote(symbol))
}
