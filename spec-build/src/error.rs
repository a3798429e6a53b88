//! What can go wrong, and where.

use std::fmt::{self, Write as _};

use crate::json::Position;

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// One thing to mend, shown as `file:line:column: cause`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Problem {
    file: Option<String>,
    position: Option<Position>,
    message: String,
}

impl Problem {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self { file: None, position: None, message: message.into() }
    }

    pub(crate) fn in_file(file: impl fmt::Display, message: impl Into<String>) -> Self {
        Self { file: Some(file.to_string()), ..Self::new(message) }
    }

    pub(crate) fn at(file: &str, position: Position, message: impl Into<String>) -> Self {
        Self { position: Some(position), ..Self::in_file(file, message) }
    }

    pub(crate) fn fail(self, kind: ErrorKind) -> Error {
        Error { kind, problems: vec![self] }
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(file) = &self.file {
            write_escaped(f, file)?;
            if let Some(Position { line, column }) = self.position {
                write!(f, ":{line}:{column}")?;
            }
            f.write_str(": ")?;
        }
        write_escaped(f, &self.message)
    }
}

/// Messages quote the sources, whose control characters must not reach a terminal.
fn write_escaped(f: &mut fmt::Formatter<'_>, text: &str) -> fmt::Result {
    text.chars().try_for_each(|c| {
        if c.is_control() { write!(f, "{}", c.escape_default()) } else { f.write_char(c) }
    })
}

/// The class of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A source file does not exist.
    NotFound,
    /// A source is not JSON or not a schema, a reference leads nowhere, or a limit is passed.
    InvalidSchema,
    /// References lead back to themselves with no schema in between.
    CircularReference,
    /// A lint failed, or the output on disk is stale.
    ValidationFailed,
    /// A file could not be read or written.
    FileSystem,
}

/// Why a run failed. It is shown with one [`Problem`] a line.
#[derive(Clone, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    problems: Vec<Problem>,
}

impl Error {
    /// Fails if there are any `problems`.
    pub(crate) fn unless_empty(kind: ErrorKind, problems: Vec<Problem>) -> Result<()> {
        if problems.is_empty() { Ok(()) } else { Err(Self { kind, problems }) }
    }

    /// The class of the failure.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// What to mend: at least one thing.
    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<_> = self.problems.iter().map(Problem::to_string).collect();
        f.write_str(&lines.join("\n"))
    }
}

// A build script's `main` shows the error that it returns through `Debug`.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {self}", self.kind)
    }
}

impl std::error::Error for Error {}
