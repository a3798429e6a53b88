//! [`ParseError`]: an error in the syntax or the encoding of a file.

use crate::span::Location;

/// An error in the syntax or the encoding of a file.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ParseError {
    /// The kind of mistake.
    pub cause: Cause,
    /// The location of the error.
    pub at: Location,
    /// What is wrong, in one line.
    pub message: String,
    /// How to fix the error.
    pub help: Option<String>,
    /// A related location and its label.
    pub related: Option<(Location, &'static str)>,
    /// How many more of this cause are left out, for being past the [limit](crate::MAX_FINDINGS).
    pub omitted: usize,
}

/// The kind of a [`ParseError`]. After the last three, there is still a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// The bytes are neither UTF-8 nor UTF-16.
    Encoding,
    /// The file is too large or too deep.
    Limit,
    /// The text is not of its format.
    Syntax,
    /// The text is not YAML, and the indentation of a line is the likely cause.
    Indentation,
    /// The text is not of its format, but may be of this one.
    OtherFormat(crate::Format),
    /// The file holds no value.
    Empty,
    /// YAML that may hold one document holds more.
    SecondDocument,
    /// A map has a key twice.
    RepeatedKey,
    /// A YAML tag is unknown, or its value does not fit it.
    Tag,
    /// A number is infinite or no number. It reads as null.
    NotFinite,
}

impl ParseError {
    pub(crate) fn new(cause: Cause, at: impl Into<Location>, message: impl Into<String>) -> Self {
        Self {
            cause,
            at: at.into(),
            message: message.into(),
            help: None,
            related: None,
            omitted: 0,
        }
    }

    pub(crate) fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub(crate) fn related(self, at: impl Into<Location>, label: &'static str) -> Self {
        Self { related: Some((at.into(), label)), ..self }
    }
}
