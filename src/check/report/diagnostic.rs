//! One error or warning.

use std::path::{Path, PathBuf};

use spec_document::Location;

use super::display::printable;
use super::fix::Fix;
use super::source_location::SourceLocation;
use crate::check::finding::{Finding, Setting};
use crate::code::{Code, Severity};

/// One mistake, at the key or value to change.
///
/// ```
/// let report = spec::postgresql::v15_0::stored().validate("tables: 7");
/// let error = &report.diagnostics()[0];
/// assert_eq!((error.code(), error.pointer()), ("wrong-type", "/tables"));
/// assert_eq!((error.line(), error.column()), (Some(1), Some(9)));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub(super) code: &'static Code,
    pub(super) severity: Severity,
    message: String,
    pub(super) source: SourceLocation,
    pub(super) help: Option<String>,
    pub(super) settings: Vec<Setting>,
    pub(super) fix: Option<Box<Fix>>,
    note: Option<String>,
    pub(super) related: Vec<Related>,
}

/// A location that is related to a [`Diagnostic`], such as the other side of a conflict.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Related {
    pub(super) path: Option<PathBuf>,
    pub(super) source: SourceLocation,
    message: String,
}

impl Diagnostic {
    pub(super) fn new(finding: Finding, locate: impl Fn(Location) -> SourceLocation) -> Self {
        let related = |(location, message)| Related {
            path: None,
            source: locate(location),
            message: printable(message),
        };
        let source = locate(finding.at);
        Self {
            code: finding.code,
            severity: finding.code.severity(),
            message: printable(finding.message),
            source: SourceLocation { pointer: finding.pointer.unwrap_or(source.pointer), ..source },
            help: finding.help.map(printable),
            settings: finding.settings,
            fix: None,
            note: finding.note.map(printable),
            related: finding
                .related
                .into_iter()
                .map(related)
                .chain(finding.elsewhere.map(|boxed| *boxed))
                .collect(),
        }
    }

    pub(super) fn add_note(&mut self, note: &str) {
        let own = self.note.take().map(|own| own + "; ").unwrap_or_default();
        self.note = Some(printable(own + note));
    }

    /// Returns whether the diagnostic makes the file invalid.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// Returns the name of its [`Code`], such as `unknown-value`.
    pub fn code(&self) -> &'static str {
        self.code.name()
    }

    /// Returns what is wrong, in one line. The wording may change in any release.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Returns the JSON Pointer of the value or key, or empty for the file as a whole.
    pub fn pointer(&self) -> &str {
        &self.source.pointer
    }

    /// Returns the line, from 1, or `None` if the finding has no place in a text.
    pub fn line(&self) -> Option<usize> {
        self.source.start.map(|start| start.line)
    }

    /// Returns the column in characters, from 1, or `None` if the finding has no place in a text.
    pub fn column(&self) -> Option<usize> {
        self.source.start.map(|start| start.column)
    }

    /// Returns the line and column just after the key or value, or `None` if it has no place in a
    /// text.
    pub fn end(&self) -> Option<(usize, usize)> {
        self.source.start.and(Some((self.source.end.line, self.source.end.column)))
    }

    /// Returns how to fix the mistake.
    pub fn help(&self) -> Option<&str> {
        self.help.as_deref()
    }

    /// Returns the edits that carry out the help, if they are known.
    pub fn fix(&self) -> Option<&Fix> {
        self.fix.as_deref()
    }

    /// Returns background information, such as the values that are allowed.
    pub fn note(&self) -> Option<&str> {
        self.note.as_deref()
    }

    /// Returns the message, the help and the note, a line each, for the command and the server.
    #[doc(hidden)]
    pub fn full_message(&self) -> String {
        let mut lines = vec![self.message.clone()];
        lines.extend(self.help().map(|help| format!("help: {help}")));
        lines.extend(self.note().map(|note| format!("note: {note}")));
        lines.join("\n")
    }

    /// Returns the related locations.
    pub fn related(&self) -> &[Related] {
        &self.related
    }
}

impl Related {
    pub(in crate::check) fn elsewhere(
        path: Option<&Path>,
        source: SourceLocation,
        message: &str,
    ) -> Self {
        Self { path: path.map(Path::to_owned), source, message: message.to_owned() }
    }

    /// Returns how the location relates to the diagnostic.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Returns the location's file, if it differs from the diagnostic's.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// Returns the JSON Pointer, as [`Diagnostic::pointer`] does.
    pub fn pointer(&self) -> &str {
        &self.source.pointer
    }

    /// Returns the line, as [`Diagnostic::line`] does.
    pub fn line(&self) -> Option<usize> {
        self.source.start.map(|start| start.line)
    }

    /// Returns the column, as [`Diagnostic::column`] does.
    pub fn column(&self) -> Option<usize> {
        self.source.start.map(|start| start.column)
    }

    /// Returns the end, as [`Diagnostic::end`] does.
    pub fn end(&self) -> Option<(usize, usize)> {
        self.source.start.and(Some((self.source.end.line, self.source.end.column)))
    }
}
