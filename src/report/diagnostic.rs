//! One error or warning.

use std::path::{Path, PathBuf};

use super::locate::{Locator, Place};
use crate::code::{Code, Severity};
use crate::finding::Finding;

/// One mistake, at the key or value to change.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub(super) code: &'static Code,
    pub(super) severity: Severity,
    message: String,
    pub(super) place: Place,
    help: Option<String>,
    note: Option<String>,
    pub(super) related: Vec<Related>,
}

/// Another place that has to do with a [`Diagnostic`], such as the other side of a conflict.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Related {
    pub(super) path: Option<PathBuf>,
    pub(super) place: Place,
    message: String,
}

impl Diagnostic {
    /// Only a diagnostic that will be `shown` keeps its source lines.
    pub(super) fn new(finding: Finding, locator: &Locator<'_>, shown: bool) -> Self {
        let related = finding.related.into_iter().map(|(spot, message)| Related {
            path: None,
            place: locator.place(spot, shown),
            message: printable(message),
        });
        Self {
            code: finding.code,
            severity: finding.code.severity(),
            message: printable(finding.message),
            place: locator.place(finding.at, shown),
            help: finding.help.map(printable),
            note: finding.note.map(printable),
            related: related.collect(),
        }
    }

    /// Whether it makes the file invalid.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// The name of its [`Code`], such as `unknown-value`.
    pub fn code(&self) -> &'static str {
        self.code.name()
    }

    /// What is wrong, in one line. The wording may change in any release.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The JSON Pointer of the value or key; empty for the file as a whole.
    pub fn pointer(&self) -> &str {
        &self.place.pointer
    }

    /// The line, from 1; `None` if the finding has no place in a text.
    pub fn line(&self) -> Option<usize> {
        self.place.position.map(|(line, _)| line)
    }

    /// The column in characters, from 1; `None` if the finding has no place in a text.
    pub fn column(&self) -> Option<usize> {
        self.place.position.map(|(_, column)| column)
    }

    /// The line and column just after the key or value; `None` if it has no place in a text.
    pub fn end(&self) -> Option<(usize, usize)> {
        self.place.position.and(Some(self.place.end))
    }

    /// How to mend it.
    pub fn help(&self) -> Option<&str> {
        self.help.as_deref()
    }

    /// Background, such as the values that are allowed.
    pub fn note(&self) -> Option<&str> {
        self.note.as_deref()
    }

    /// The other places that have to do with it.
    pub fn related(&self) -> &[Related] {
        &self.related
    }
}

impl Related {
    pub(super) fn elsewhere(path: &Path, place: Place, message: &str) -> Self {
        Self { path: Some(path.to_owned()), place, message: message.to_owned() }
    }

    /// What the place has to do with the diagnostic.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Its file, if that is another than the diagnostic's.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// As [`Diagnostic::pointer`].
    pub fn pointer(&self) -> &str {
        &self.place.pointer
    }

    /// As [`Diagnostic::line`].
    pub fn line(&self) -> Option<usize> {
        self.place.position.map(|(line, _)| line)
    }

    /// As [`Diagnostic::column`].
    pub fn column(&self) -> Option<usize> {
        self.place.position.map(|(_, column)| column)
    }

    /// As [`Diagnostic::end`].
    pub fn end(&self) -> Option<(usize, usize)> {
        self.place.position.and(Some(self.place.end))
    }
}

/// Whether `c` would steer a terminal, or pass for nothing or for a plain space.
pub(super) fn is_unprintable(c: char) -> bool {
    c.is_control()
        || (c.is_whitespace() && c != ' ' && c != '\u{3000}')
        || matches!(c, '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{feff}')
        || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}')
}

/// `text` with an escape, such as `\u{1b}`, for each character that is not printable.
pub(super) fn printable(text: String) -> String {
    if !text.contains(is_unprintable) {
        return text;
    }
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        if is_unprintable(c) { escaped.extend(c.escape_default()) } else { escaped.push(c) }
    }
    escaped
}
