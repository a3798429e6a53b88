//! [`Finding`]: what a stage reports, as plain data. Lines, columns and colours are added by
//! `report`.

use std::path::Path;

use spec_document::words::did_you_mean;
use spec_document::{Cause, Location, Node, ParseError};
use spec_schema::{Problem, Remedy};

use super::fixes::{Basis, Suggestion};
use super::report::{Related, SourceLocation};
use crate::code::{self, Code, Severity};

/// The name of a setting, and a value for it.
pub(crate) type Setting = (&'static str, &'static str);

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Finding {
    pub code: &'static Code,
    pub at: Location,
    pub message: String,
    pub help: Option<String>,
    pub note: Option<String>,
    /// The related locations in the same document, each with its label.
    pub related: Vec<(Location, String)>,
    /// A related location in another document.
    pub elsewhere: Option<Box<Related>>,
    /// The JSON Pointer, if it differs from that of the node.
    pub pointer: Option<String>,
    /// The settings that the help refers to.
    pub settings: Vec<Setting>,
    /// The fix that carries out the help.
    pub fix: Option<Box<Suggestion>>,
    /// How many more with this code were found but not kept.
    pub omitted: usize,
}

impl Finding {
    pub(crate) fn new(
        code: &'static Code,
        at: impl Into<Location>,
        message: impl Into<String>,
    ) -> Self {
        Self {
            code,
            at: at.into(),
            message: message.into(),
            help: None,
            note: None,
            related: Vec::new(),
            elsewhere: None,
            pointer: None,
            settings: Vec::new(),
            fix: None,
            omitted: 0,
        }
    }

    /// Returns a finding about the file as a whole.
    pub(crate) fn unplaced(code: &'static Code, message: impl Into<String>) -> Self {
        Self::new(code, Location::default(), message)
    }

    pub(crate) fn unwritable(error: &std::io::Error) -> Self {
        Self::unplaced(&code::UNWRITABLE_FILE, format!("cannot write the file: {error}"))
    }

    /// Sets the help, and drops the fix that belonged to the previous one.
    pub(crate) fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), fix: None, ..self }
    }

    pub(crate) fn maybe_help(self, help: Option<String>) -> Self {
        match help {
            Some(help) => self.help(help),
            None => self,
        }
    }

    pub(crate) fn fix(self, suggestion: impl Into<Option<Suggestion>>) -> Self {
        Self { fix: suggestion.into().map(Box::new), ..self }
    }

    /// Asks whether the key or scalar `node` was to be `word`, and offers to write that.
    pub(crate) fn suggest(self, node: Node<'_>, word: &str, basis: Basis) -> Self {
        self.help(did_you_mean(word)).fix(Suggestion::correct(node, word).with_basis(basis))
    }

    /// Suggests one of the user's own names for `node`. Such a guess is never a safe fix.
    pub(crate) fn guess(self, node: Node<'_>, name: Option<&str>) -> Self {
        match name {
            Some(name) => self.suggest(node, name, Basis::Guess),
            None => self,
        }
    }

    pub(crate) fn note(self, note: impl Into<String>) -> Self {
        Self { note: Some(note.into()), ..self }
    }

    pub(crate) fn maybe_note(self, note: Option<String>) -> Self {
        Self { note: note.or(self.note), ..self }
    }

    pub(crate) fn setting(mut self, name: &'static str, value: &'static str) -> Self {
        self.settings.push((name, value));
        self
    }

    pub(crate) fn related(mut self, at: impl Into<Location>, label: impl Into<String>) -> Self {
        self.related.push((at.into(), label.into()));
        self
    }

    /// Relates the finding to `node` of another document, which is the file at `path` if it has one.
    pub(crate) fn related_in(
        self,
        path: Option<&Path>,
        node: Node<'_>,
        label: impl AsRef<str>,
    ) -> Self {
        self.related_at(
            path,
            SourceLocation::of(node.document(), node.into(), true),
            label.as_ref(),
        )
    }

    /// Relates the finding to a location in another document, which need not be in memory any more.
    pub(crate) fn related_at(
        self,
        path: Option<&Path>,
        source: SourceLocation,
        label: &str,
    ) -> Self {
        Self { elsewhere: Some(Box::new(Related::elsewhere(path, source, label))), ..self }
    }

    pub(crate) fn is_error(&self) -> bool {
        self.code.severity() == Severity::Error
    }

    /// Adds the help for the remedy of `problem`.
    pub(crate) fn with_remedy(self, problem: &Problem) -> Self {
        if problem.remedy() == Some(Remedy::Map) { self.with_map_help() } else { self }
    }

    pub(crate) fn with_map_help(self) -> Self {
        self.help("save the schema in a folder, and map the start of its URL to that")
            .setting("map", "URL_PREFIX=DIR")
    }
}

impl From<ParseError> for Finding {
    fn from(error: ParseError) -> Self {
        let code = match error.cause {
            Cause::Encoding => &code::ENCODING,
            Cause::Limit => &code::LIMIT_EXCEEDED,
            Cause::Syntax | Cause::Indentation | Cause::OtherFormat(_) => &code::SYNTAX,
            Cause::Empty => &code::EMPTY_FILE,
            Cause::SecondDocument => &code::SECOND_DOCUMENT,
            Cause::RepeatedKey => &code::DUPLICATE_KEY,
            Cause::Tag => &code::UNKNOWN_TAG,
            Cause::NotFinite => &code::NON_FINITE_NUMBER,
        };
        let mut finding = Self::new(code, error.at, error.message).maybe_help(error.help);
        finding.omitted = error.omitted;
        finding.related.extend(error.related.map(|(location, label)| (location, label.to_owned())));
        finding
    }
}
