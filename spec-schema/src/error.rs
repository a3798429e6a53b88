//! [`Error`] and the [`Problem`]s that it lists.

use std::fmt::{self, Write as _};

use spec_document::{Node, Position};

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// An error or a warning about a schema, shown as `file:line:column: cause`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Problem {
    file: Option<String>,
    position: Option<Position>,
    pointer: Box<str>,
    message: String,
    remedy: Option<Remedy>,
    /// The key by which warnings are grouped. Without one, they are grouped by message.
    topic: Option<&'static str>,
}

/// A setting that would resolve a [`Problem`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Remedy {
    /// Mapping the URL to a folder with [`Resolver::map`](crate::Resolver::map).
    Map,
    /// Keeping definitions with [`Resolver::bundle`](crate::Resolver::bundle).
    Bundle,
}

impl Problem {
    /// Returns a problem without a place.
    #[doc(hidden)]
    pub fn new(message: impl Into<String>) -> Self {
        let (message, pointer) = (message.into(), Box::default());
        Self { file: None, position: None, pointer, message, remedy: None, topic: None }
    }

    /// Returns a problem about a whole file.
    #[doc(hidden)]
    pub fn in_file(file: impl fmt::Display, message: impl Into<String>) -> Self {
        Self { file: Some(file.to_string()), ..Self::new(message) }
    }

    pub(crate) fn at(self, position: Option<Position>) -> Self {
        Self { position, ..self }
    }

    /// Locates the problem at `node`, or at its key if it has one.
    pub(crate) fn about(self, node: Node<'_>) -> Self {
        let document = node.document();
        let start = node.key().unwrap_or(node).span().start;
        let position = document.text().map(|_| document.position(start));
        Self { position, pointer: node.pointer().into(), ..self }
    }

    pub(crate) fn with_remedy(self, remedy: Option<Remedy>) -> Self {
        Self { remedy, ..self }
    }

    pub(crate) fn with_topic(self, topic: &'static str) -> Self {
        Self { topic: Some(topic), ..self }
    }

    pub(crate) fn topic(&self) -> &str {
        self.topic.unwrap_or(&self.message)
    }

    /// Adds to the message that the problem occurs `count` times.
    pub(crate) fn grouped(mut self, count: usize) -> Self {
        if count > 1 {
            _ = write!(self.message, " (the first of {count} such places)");
        }
        self
    }

    /// Returns an error that has this one problem.
    #[doc(hidden)]
    pub fn fail(self, kind: ErrorKind) -> Error {
        Error { kind, problems: vec![self] }
    }

    /// Returns the file that the problem is in, if there is one.
    pub fn file(&self) -> Option<&str> {
        self.file.as_deref()
    }

    /// Returns the problem's line and column, from 1, if it has a place in a text.
    pub fn position(&self) -> Option<(usize, usize)> {
        self.position.map(|Position { line, column }| (line, column))
    }

    /// Returns the problem's JSON Pointer in the file, or empty if it has none.
    pub fn pointer(&self) -> &str {
        &self.pointer
    }

    /// Returns the cause. Unlike the display, it may hold control characters from the file.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Returns the setting that would resolve the problem, if there is one.
    pub fn remedy(&self) -> Option<Remedy> {
        self.remedy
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

/// Writes `text` with control characters escaped. Messages quote the sources, which must not
/// control a terminal.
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
    /// A source does not parse or is no schema, a reference leads nowhere, or a limit is passed.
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
    #[doc(hidden)]
    pub fn unless_empty(kind: ErrorKind, problems: Vec<Problem>) -> Result<()> {
        if problems.is_empty() { Ok(()) } else { Err(Self { kind, problems }) }
    }

    /// Returns the class of the failure.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Returns the problems, of which there is at least one.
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
