//! [`Error`]: why a script cannot be imported.

use spec::Code;
use spec::import::codes;
use spec_document::{Position, Span};

pub(crate) type Result<T> = std::result::Result<T, Error>;

pub(crate) const LOAD_AND_DUMP: &str = "load the script into an empty database, and import what `pg_dump --schema-only` prints for that";

#[derive(Clone, Debug)]
pub(crate) struct Error {
    pub code: &'static Code,
    pub place: Place,
    pub message: String,
    pub help: Option<String>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Place {
    File,
    /// A place in the input whose text has not been kept.
    Position(Position),
    /// A part of the script's text.
    Span(Span),
}

impl Error {
    pub(crate) fn new(
        code: &'static Code,
        place: impl Into<Place>,
        message: impl Into<String>,
    ) -> Self {
        Self { code, place: place.into(), message: message.into(), help: None }
    }

    /// Returns the error for a statement that is not followed, which a message calls `what`.
    pub(crate) fn unsupported(place: impl Into<Place>, what: &str) -> Self {
        let message = format!("{what} could change a table, and the import does not follow it");
        Self::new(codes::UNSUPPORTED_STATEMENT, place, message).help(LOAD_AND_DUMP)
    }

    pub(crate) fn missing_semicolon(place: impl Into<Place>) -> Self {
        Self::new(codes::SYNTAX, place, "a statement starts before the one above it has ended")
            .help("end that one with `;`")
    }

    pub(crate) fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }
}

impl From<Position> for Place {
    fn from(position: Position) -> Self {
        Self::Position(position)
    }
}

impl From<Span> for Place {
    fn from(span: Span) -> Self {
        Self::Span(span)
    }
}
