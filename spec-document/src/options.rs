//! The options for parsing a file.

use crate::document::Document;
use crate::format::Format;
use crate::span::Span;

/// How to read a file.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// The format to parse. With `None`, it is detected from the content.
    pub format: Option<Format>,
    /// How much of YAML is allowed.
    pub yaml: Yaml,
    /// Whether the last value of a repeated key counts, and not the first.
    pub last_key_wins: bool,
    /// A function that locates the secrets. It is called when they are first needed.
    pub secrets: Option<fn(&Document<'_>) -> Vec<Span>>,
}

/// How much of YAML a file may use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Yaml {
    /// Several documents, and tags of the file's own, under which the value counts. An empty file
    /// is null, and an empty document beside others is passed over.
    #[default]
    Any,
    /// One document that is not empty, and only the tags of the core schema.
    Plain,
}

impl Options {
    /// Returns the options for a file of `format`.
    pub fn of(format: Format) -> Self {
        Self { format: Some(format), ..Self::default() }
    }
}
