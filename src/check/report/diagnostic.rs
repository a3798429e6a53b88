//! One error or warning.

use std::path::{Path, PathBuf};

use spec_document::Spot;

use super::fix::Fix;
use super::locate::Place;
use super::printable::printable;
use crate::check::finding::{Finding, Setting};
use crate::code::{Code, Severity};

/// One mistake, at the key or value to change.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub(super) code: &'static Code,
    pub(super) severity: Severity,
    message: String,
    pub(super) place: Place,
    pub(super) help: Option<String>,
    pub(super) setting: Option<Setting>,
    pub(super) fix: Option<Box<Fix>>,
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
    pub(super) fn new(finding: Finding, locate: impl Fn(Spot) -> Place) -> Self {
        let related = |(spot, message)| Related {
            path: None,
            place: locate(spot),
            message: printable(message),
        };
        let place = locate(finding.at);
        Self {
            code: finding.code,
            severity: finding.code.severity(),
            message: printable(finding.message),
            place: Place { pointer: finding.pointer.unwrap_or(place.pointer), ..place },
            help: finding.help.map(printable),
            setting: finding.setting,
            fix: None,
            note: finding.note.map(printable),
            related: finding.related.into_iter().map(related).collect(),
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

    /// The edits that its help asks for, if they are known.
    pub fn fix(&self) -> Option<&Fix> {
        self.fix.as_deref()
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
