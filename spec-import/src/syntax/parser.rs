//! [`Parser`]: gives each statement the tree of its normal form.
//!
//! The normal form has a placeholder for each name, plain string and integer, none of which changes
//! the tree. A dump has thousands of statements with one form, and each form is parsed once.

use std::sync::Arc;

use foldhash::HashMap;
use spec_document::Span;
use squawk_lexer::{LiteralKind, TokenKind};
use squawk_parser::{EntryPoint, LexedStr, StrStep};

use super::tokens;
use super::tree::{Shape, Slot, Tree};
use crate::script::Statement;

/// The most bytes of normal forms whose trees are kept.
const MAX_CACHE_SIZE: usize = 1 << 20;

#[derive(Default)]
pub(super) struct Parser<'s> {
    shapes: HashMap<String, Arc<Shape>>,
    cache_size: usize,
    /// Whether each word that has been seen is a keyword.
    keywords: HashMap<&'s str, bool>,
    /// The normal form of the current statement, and the offset in that of each of its tokens.
    form: String,
    starts: Vec<usize>,
}

impl<'s> Parser<'s> {
    /// Parses `statement`, which is part of `text`.
    pub(super) fn parse(&mut self, text: &'s str, statement: &Statement) -> Tree<'s> {
        let spans = self.normalize(text, statement);
        let shape = self.shapes.get(&self.form).cloned().unwrap_or_else(|| {
            self.cache_size += self.form.len();
            if self.cache_size > MAX_CACHE_SIZE {
                (self.shapes, self.cache_size) = (HashMap::default(), self.form.len());
            }
            let shape = Arc::new(shape_of(&self.form, &self.starts));
            self.shapes.insert(self.form.clone(), Arc::clone(&shape));
            shape
        });
        Tree { text, shape, spans, has_escapes: statement.has_escapes }
    }

    /// Makes the normal form of `statement`. Returns the spans of its tokens, and an empty one at its end.
    fn normalize(&mut self, text: &'s str, statement: &Statement) -> Vec<Span> {
        self.form.clear();
        self.starts.clear();
        let mut spans: Vec<Span> = Vec::with_capacity(statement.tokens + 1);
        let mut all = tokens(&text[statement.span.range()]).peekable();
        while let Some((kind, token)) = all.next() {
            let start = token.as_ptr().addr() - text.as_ptr().addr();
            let placeholder =
                self.placeholder(kind, token, all.peek().map_or("", |&(_, next)| next));
            // The characters of an operator are tokens of their own, and must stay together.
            if placeholder.is_some() || spans.last().is_some_and(|last| last.range().end < start) {
                self.form.push(' ');
            }
            self.starts.push(self.form.len());
            self.form += placeholder.unwrap_or(token);
            spans.push(Span::new(start..start + token.len()));
        }
        spans.push(Span { start: statement.span.end, ..statement.span });
        spans
    }

    /// Returns what stands for `token` in the normal form, unless that is the token itself.
    fn placeholder(&mut self, kind: TokenKind, token: &'s str, next: &str) -> Option<&'static str> {
        let is_name = match kind {
            // The parser would take a column of this name for an exclusion constraint.
            TokenKind::Ident if token.eq_ignore_ascii_case("exclude") => {
                next != "(" && !next.eq_ignore_ascii_case("using")
            }
            TokenKind::Ident => !*self.keywords.entry(token).or_insert_with(|| is_keyword(token)),
            TokenKind::QuotedIdent { terminated: true, uescape: false } => token != "\"\"",
            TokenKind::Literal { kind: LiteralKind::Str { terminated: true } } => {
                return Some("'' ");
            }
            TokenKind::Literal { .. } if token.bytes().all(|byte| byte.is_ascii_digit()) => {
                return Some("0 ");
            }
            _ => false,
        };
        is_name.then_some("z ")
    }
}

/// Calls `visit` for each step of a walk through the tree of `text`, and for each error of its tokens.
fn walk(text: &str, visit: &mut dyn FnMut(StrStep<'_>)) {
    let lexed = LexedStr::new(text);
    for (range, msg) in lexed.errors() {
        visit(StrStep::Error { msg, pos: range.start as usize });
    }
    lexed.intersperse_trivia(&EntryPoint::SourceFile.parse(&lexed.to_input()), visit);
}

/// Asks the parser, which does not export its list of keywords.
fn is_keyword(word: &str) -> bool {
    let mut found = false;
    walk(word, &mut |step| {
        found |= matches!(step, StrStep::Token { kind, .. } if kind.is_keyword());
    });
    found
}

/// Parses a normal `form`, whose tokens are at `starts`.
fn shape_of(form: &str, starts: &[usize]) -> Shape {
    let (mut shape, mut open) =
        (Shape { slots: Vec::with_capacity(3 * starts.len()), error: None }, Vec::new());
    // These are the offset in the form, and the number of tokens that start before it.
    let (mut at, mut passed) = (0, 0);
    walk(form, &mut |step| match step {
        StrStep::Token { kind, text } => {
            let first = passed;
            at += text.len();
            passed += starts[first..].iter().take_while(|&&start| start < at).count();
            shape.slots.extend((!kind.is_trivia()).then_some(Slot {
                kind,
                is_token: true,
                tokens: first..passed,
                size: 1,
            }));
        }
        StrStep::Enter { kind } => {
            open.push(shape.slots.len());
            shape.slots.push(Slot { kind, is_token: false, tokens: passed..passed, size: 1 });
        }
        StrStep::Exit => {
            if let Some(index) = open.pop() {
                shape.slots[index].size = shape.slots.len() - index;
                shape.slots[index].tokens.end = passed;
            }
        }
        StrStep::Error { msg, pos } => {
            let token = starts.partition_point(|&start| start < pos);
            if shape.error.as_ref().is_none_or(|&(first, _)| token < first) {
                shape.error = Some((token, msg.to_owned()));
            }
        }
    });
    shape
}
