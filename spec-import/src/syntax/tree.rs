//! [`Tree`]: the syntax tree of one statement, as a flat list without white space and comments.

use spec::import::codes;
use spec_document::Span;
use spec_document::words::quote;
use squawk_lexer::TokenKind;
use squawk_parser::{EntryPoint, LexedStr, StrStep, SyntaxKind};

use super::{Node, tokens};
use crate::dialect;
use crate::error::Error;
use crate::script::Statement;

pub(crate) struct Tree<'s> {
    /// The text of the whole script.
    pub(super) text: &'s str,
    /// Each node comes before its children, and the root is first.
    pub(super) slots: Vec<Slot>,
    pub(super) has_escapes: bool,
    /// The offset and the parser's message of the first syntax error.
    error: Option<(usize, String)>,
}

pub(super) struct Slot {
    pub kind: SyntaxKind,
    pub is_token: bool,
    pub span: Span,
    /// The number of slots of the node, with its own.
    pub size: usize,
}

impl<'s> Tree<'s> {
    pub(super) fn parse(text: &'s str, statement: &Statement) -> Self {
        let source = &text[statement.span.range()];
        let tree = Self::build(text, source, statement);
        match tree.error.as_ref().and_then(|_| with_names_masked(source)) {
            Some(masked) => Self::build(text, &masked, statement),
            None => tree,
        }
    }

    /// Parses `source`, whose tokens are where those of `statement` are.
    fn build(text: &'s str, source: &str, statement: &Statement) -> Self {
        let lexed = LexedStr::new(source);
        let output = EntryPoint::SourceFile.parse(&lexed.to_input());
        let offset = statement.span.range().start;
        let mut error = lexed
            .errors()
            .next()
            .map(|(range, message)| (offset + range.start as usize, message.to_owned()));
        let (mut slots, mut open) = (Vec::with_capacity(3 * statement.tokens), Vec::new());
        // White space after the last token of a node is no part of it.
        let (mut at, mut token_end) = (offset, offset);
        lexed.intersperse_trivia(&output, &mut |step| match step {
            StrStep::Token { kind, text } => {
                let start = at;
                at += text.len();
                if !kind.is_trivia() {
                    slots.push(Slot { kind, is_token: true, span: Span::new(start..at), size: 1 });
                    token_end = at;
                }
            }
            StrStep::Enter { kind } => {
                open.push((slots.len(), at));
                slots.push(Slot { kind, is_token: false, span: Span::default(), size: 1 });
            }
            StrStep::Exit => {
                if let Some((index, start)) = open.pop() {
                    slots[index].span = Span::new(start..token_end.max(start));
                    slots[index].size = slots.len() - index;
                }
            }
            StrStep::Error { msg, pos } => {
                if error.as_ref().is_none_or(|&(first, _)| offset + pos < first) {
                    error = Some((offset + pos, msg.to_owned()));
                }
            }
        });
        Self { text, slots, has_escapes: statement.has_escapes, error }
    }

    /// Returns the statements in the tree. There are several only if one lacks its semicolon.
    pub(crate) fn statements(&self) -> impl Iterator<Item = Node<'_>> {
        Node::new(self, 0).nodes()
    }

    pub(crate) fn syntax_error(&self) -> Option<Error> {
        let ((offset, message), root) = (self.error.as_ref()?, Node::new(self, 0));
        let token = root.tokens().find(|token| token.span().range().end > *offset);
        let span = token.map_or(Span::new(*offset..*offset), Node::span);
        if let Some((database, evidence)) = dialect::of_statement(root.text()) {
            return Some(dialect::error(span, database, evidence));
        }
        let found = match token {
            None => "the end of the input".to_owned(),
            Some(token) if token.text().contains(['\'', '$']) => "this string".to_owned(),
            Some(token) => quote(token.text()),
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

/// Returns `source` with another word for each `exclude` that is a name, if it has one. The parser
/// takes a column of that name for an exclusion constraint.
fn with_names_masked(source: &str) -> Option<String> {
    let (mut masked, mut all) = (None, tokens(source).peekable());
    while let Some((kind, text)) = all.next() {
        let starts_constraint =
            all.peek().is_some_and(|&(_, next)| next == "(" || next.eq_ignore_ascii_case("using"));
        if kind == TokenKind::Ident && text.eq_ignore_ascii_case("exclude") && !starts_constraint {
            let start = text.as_ptr().addr() - source.as_ptr().addr();
            masked.get_or_insert_with(|| source.to_owned()).replace_range(start..=start, "_");
        }
    }
    masked
}
