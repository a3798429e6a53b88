//! [`Script`]: the statements of an input that define something, without its rows.

mod client_encoding;
mod cursor;
mod lexer;
mod splitter;
mod transcoder;

use std::io::{self, Read};
use std::sync::OnceLock;

use spec::import::{DumpFinding, SourceLocation};
use spec_document::{LineIndex, Position, Span};

use crate::error::{Error, Place};

#[derive(Default)]
pub(crate) struct Script {
    /// The statements that are kept, each from the start of a line. All spans refer to this.
    pub text: String,
    pub statements: Vec<Statement>,
    pub skipped: Skipped,
    /// What has ended the reading. An error in one of the statements comes before it.
    pub error: Option<Error>,
    lines: OnceLock<LineIndex>,
}

pub(crate) struct Statement {
    pub span: Span,
    /// Where it starts in the input.
    start: Position,
    /// The part that an excerpt may show. The rest may hold a password.
    visible: Span,
    /// An upper bound of the number of its tokens.
    pub tokens: usize,
    /// Whether a backslash starts an escape in every string.
    pub has_escapes: bool,
    /// Whether psql connects to a database just before it.
    pub follows_connect: bool,
}

/// What the input has that is no part of any snapshot.
#[derive(Clone, Copy, Default)]
pub(crate) struct Skipped {
    pub rows: bool,
    pub owners: bool,
    pub privileges: bool,
}

/// Why reading stops before the end.
enum Failure {
    Io(io::Error),
    Input(Box<Error>),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Input(Box::new(error))
    }
}

impl Script {
    pub(crate) fn read(stream: &mut dyn Read) -> io::Result<Self> {
        let mut script = Self::default();
        match splitter::split(stream, &mut script) {
            Ok(()) => {}
            Err(Failure::Input(error)) => script.error = Some(*error),
            Err(Failure::Io(error)) => return Err(error),
        }
        Ok(script)
    }

    /// Returns the place in the input of `span`.
    pub(crate) fn locate(&self, span: Span) -> SourceLocation {
        let following = self.statements.partition_point(|own| own.span.start <= span.start);
        let Some(statement) = self.statements[..following].last() else {
            return SourceLocation::default();
        };
        let lines = self.lines.get_or_init(|| LineIndex::new(&self.text));
        let first_line = lines.position(&self.text, statement.span.start).line;
        let in_input = |at| {
            let Position { line, column } = lines.position(&self.text, at);
            let indent = if line == first_line { statement.start.column - 1 } else { 0 };
            Position { line: statement.start.line + line - first_line, column: column + indent }
        };
        let location = SourceLocation::between(in_input(span.start), in_input(span.end));
        if span.start > statement.visible.end {
            return location;
        }
        let line = lines.range(&self.text, lines.position(&self.text, span.start).line);
        location.with_excerpt(
            &self.text,
            line.start..line.end.min(statement.visible.range().end),
            span,
        )
    }

    pub(crate) fn finding(&self, error: Error) -> DumpFinding {
        let source = match error.place {
            Place::File => SourceLocation::default(),
            Place::Position(position) => SourceLocation::between(position, position),
            Place::Span(span) => self.locate(span),
        };
        DumpFinding { code: error.code, source, message: error.message, help: error.help }
    }
}
