//! What can go wrong, and where.

use std::fmt::{self, Write as _};

use spec_document::{Node, Position};

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// One thing to mend, shown as `file:line:column: cause`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Problem {
    file: Option<String>,
    position: Option<Position>,
    pointer: Box<str>,
    message: String,
    remedy: Option<Remedy>,
    /// What it has in common with the warnings that are counted with it, if not its message.
    topic: Option<&'static str>,
}

/// A setting that would do away with a [`Problem`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Remedy {
    /// [`Resolver::map`](crate::Resolver::map)
    Map,
    /// [`Resolver::bundle`](crate::Resolver::bundle)
    Bundle,
}

impl Problem {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        let (message, pointer) = (message.into(), Box::default());
        Self { file: None, position: None, pointer, message, remedy: None, topic: None }
    }

    pub(crate) fn in_file(file: impl fmt::Display, message: impl Into<String>) -> Self {
        Self { file: Some(file.to_string()), ..Self::new(message) }
    }

    pub(crate) fn at(self, position: Option<Position>) -> Self {
        Self { position, ..self }
    }

    /// Places it at `node`, or at the key of that.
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

    /// Says that it stands for `count` like it.
    pub(crate) fn counted(mut self, count: usize) -> Self {
        if count > 1 {
            _ = write!(self.message, " (the first of {count} such places)");
        }
        self
    }

    pub(crate) fn fail(self, kind: ErrorKind) -> Error {
        Error { kind, problems: vec![self] }
    }

    /// The file that it is in, if it is in one.
    pub fn file(&self) -> Option<&str> {
        self.file.as_deref()
    }

    /// Its line and column, from 1, if it has a place in a text.
    pub fn position(&self) -> Option<(usize, usize)> {
        self.position.map(|Position { line, column }| (line, column))
    }

    /// Its JSON Pointer in the file; empty if it has none.
    pub fn pointer(&self) -> &str {
        &self.pointer
    }

    /// The cause. Unlike the display, it may hold control characters from the file.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The setting that would do away with it, if there is one.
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
