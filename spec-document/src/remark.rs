//! What a reader has to say about a text.

use crate::span::Spot;

/// A mistake in how a file is written, whatever it says.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Remark {
    /// The kind of mistake.
    pub cause: Cause,
    /// Where it is.
    pub at: Spot,
    /// What is wrong, in one line.
    pub message: String,
    /// How to mend it.
    pub help: Option<String>,
    /// Another place, and what it has to do with this one.
    pub related: Option<(Spot, &'static str)>,
    /// How many more of this cause are left out, for being past the [limit](crate::FINDING_LIMIT).
    pub omitted: usize,
}

/// The kind of a [`Remark`]. After the last three, there is still a tree.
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

impl Remark {
    pub(crate) fn new(cause: Cause, at: impl Into<Spot>, message: impl Into<String>) -> Self {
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

    pub(crate) fn related(self, at: impl Into<Spot>, label: &'static str) -> Self {
        Self { related: Some((at.into(), label)), ..self }
    }
}
