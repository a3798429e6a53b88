//! From nodes and bytes to pointers, lines, columns and source lines.
//!
//! Each look-up takes time that does not grow with the file, however long its lines are.

use std::ops::Range;

use spec_document::{Document, Position, Secrets, Span, Spot};

use super::printable::without_controls;

/// The most bytes of a line to show before a mark, of the mark, and after it.
const BEFORE: usize = 72;
const MARKED: usize = 80;
const AFTER: usize = 48;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Place {
    pub(super) pointer: String,
    /// Line and column.
    pub(super) position: Option<(usize, usize)>,
    pub(super) end: (usize, usize),
    pub(super) excerpt: Option<Box<Excerpt>>,
}

/// A source line, cut to fit and without secrets.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Excerpt {
    pub text: String,
    pub mark: Range<usize>,
}

impl Place {
    pub(crate) fn of(document: &Document<'_>, spot: Spot, with_excerpt: bool) -> Self {
        let pointer = spot.node.map(|node| document.node(node).pointer()).unwrap_or_default();
        let Some((text, span)) = document.text().zip(spot.span) else {
            return Self { pointer, ..Self::default() };
        };
        let position = |at| {
            let Position { line, column } = document.position(at);
            (line, column)
        };
        let (line, column) = position(span.start);
        let secrets = document.secrets();
        Self {
            pointer,
            position: Some((line, column)),
            // The end of a secret would tell its length.
            end: position(if secrets.touch(span) { span.start } else { span.end }),
            excerpt: with_excerpt.then(|| excerpt(text, secrets, document.line(line), span).into()),
        }
    }

    /// The place in a file that has `lines` more above its document.
    pub(super) fn below(self, lines: usize) -> Self {
        if lines == 0 {
            return self;
        }
        let (line, column) = self.position.unwrap_or((1, 1));
        Self {
            position: Some((line + lines, column)),
            end: (self.end.0.max(1) + lines, self.end.1.max(1)),
            ..self
        }
    }
}

fn excerpt(text: &str, secrets: &Secrets, line: Range<usize>, span: Span) -> Excerpt {
    let mark = secrets.widen(span).range();
    let start = mark.start.max(line.start);
    let end = text.floor_char_boundary(mark.end.min(line.end).min(start + MARKED));
    let (first, last) = match line.len() {
        length if length <= BEFORE + MARKED => (line.start, line.end),
        _ => (
            text.ceil_char_boundary(start.saturating_sub(BEFORE).max(line.start)),
            text.floor_char_boundary((end + AFTER).min(line.end)),
        ),
    };
    let piece = |range| without_controls(&secrets.mask(text, Span::new(range)));
    let before = format!("{}{}", if first > line.start { "…" } else { "" }, piece(first..start));
    let marked = piece(start..end);
    let after = piece(end..last);
    // A secret that is longer than the mark has one mask, not two.
    let after = if secrets.widen(Span::new(end..end)).is_empty() {
        &after
    } else {
        after.trim_start_matches('*')
    };
    let text = format!("{before}{marked}{after}{}", if last < line.end { "…" } else { "" });
    Excerpt { text, mark: before.len()..before.len() + marked.len() }
}
