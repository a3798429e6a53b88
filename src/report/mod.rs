//! Findings as users get them: placed, free of secrets, and rendered.

mod aliases;
mod diagnostic;
mod locate;
mod paths;
mod render;
mod unparsed;

use std::collections::HashMap;
use std::fmt;
use std::path::{Path, PathBuf};

pub use diagnostic::{Diagnostic, Related};
pub(crate) use locate::{Locator, Place};

use crate::Kind;
use crate::code::Severity;
use crate::document::Document;
use crate::finding::Finding;

/// The most diagnostics of one file that the human format shows.
const MOST_SHOWN: usize = 100;

/// All that was found in one file.
///
/// It displays as a compiler's messages do, and is an [`Error`](std::error::Error). It holds no
/// value of a `key` or `password`, and no control character from the file.
#[derive(Clone, PartialEq, Eq)]
#[must_use]
pub struct Report {
    path: Option<PathBuf>,
    kind: Option<Kind>,
    diagnostics: Vec<Diagnostic>,
}

impl Report {
    pub(crate) fn new(
        document: &Document<'_>,
        kind: Option<Kind>,
        mut findings: Vec<Finding>,
    ) -> Self {
        let mut report = Self { path: None, kind, diagnostics: Vec::new() };
        if findings.is_empty() {
            return report;
        }
        aliases::relocate(document, &mut findings);
        findings.sort_by_key(|finding| (finding.at.span.map(|span| span.start), finding.at.node));
        let locator = Locator::new(document, kind, &findings);
        // Any code may be allowed or denied later, so each keeps the source lines of its first.
        let mut counts = HashMap::new();
        for finding in findings {
            let count = counts.entry(finding.code.name()).or_insert(0);
            *count += 1;
            report.diagnostics.push(Diagnostic::new(finding, &locator, *count <= MOST_SHOWN));
        }
        report
    }

    /// A report of one finding about a file that was not read.
    pub(crate) fn about(path: &Path, kind: Option<Kind>, finding: Finding) -> Self {
        Self::new(&Document::default(), kind, vec![finding]).with_path(path)
    }

    /// Gives the diagnostic with `code` a related place in the file at `path`.
    pub(crate) fn relate(&mut self, code: &crate::Code, path: &Path, place: &Place, label: &str) {
        for diagnostic in self.diagnostics.iter_mut().filter(|diagnostic| diagnostic.code == code) {
            diagnostic.related.push(Related::elsewhere(path, place.clone(), label));
        }
    }

    /// Whether there is no error. Warnings do not count.
    pub fn is_valid(&self) -> bool {
        self.errors().next().is_none()
    }

    /// Every error and warning, in the order of their places.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The diagnostics that make the file invalid.
    pub fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter().filter(|diagnostic| diagnostic.severity() == Severity::Error)
    }

    /// The diagnostics that do not.
    pub fn warnings(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter().filter(|diagnostic| diagnostic.severity() == Severity::Warning)
    }

    /// The kind that the file was checked as, if it is known.
    pub fn kind(&self) -> Option<Kind> {
        self.kind
    }

    /// The file's path, if it is known.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// Names the file, for the display.
    pub fn with_path(self, path: impl Into<PathBuf>) -> Self {
        Self { path: Some(path.into()), ..self }
    }

    /// Drops the warnings with `code`. Errors stay.
    pub fn allow(mut self, code: &crate::Code) -> Self {
        self.diagnostics.retain(|found| found.code != code || found.severity == Severity::Error);
        self
    }

    /// Makes errors of the warnings with `code`, so that they make the file invalid.
    ///
    /// ```
    /// let config = "schemas: {shop: {key: written-out, engine: PostgreSQL}}";
    /// let report = spec::postgresql::config().validate(config);
    /// assert!(report.is_valid());
    /// assert!(!report.deny(spec::Code::find("literal-secret").unwrap()).is_valid());
    /// ```
    pub fn deny(mut self, code: &crate::Code) -> Self {
        for diagnostic in self.diagnostics.iter_mut().filter(|found| found.code == code) {
            diagnostic.severity = Severity::Error;
        }
        self
    }

    /// Makes its paths relative to `folder`, an absolute path. Relative ones start there already.
    pub fn relative_to(mut self, folder: &Path) -> Self {
        let related = self.diagnostics.iter_mut().flat_map(|diagnostic| &mut diagnostic.related);
        for path in related.filter_map(|related| related.path.as_mut()).chain(&mut self.path) {
            *path = paths::relative(path, folder);
        }
        self
    }

    /// The display, with the escape sequences that colour it in a terminal.
    pub fn colored(&self) -> impl fmt::Display {
        fmt::from_fn(|f| render::report(self, true, f))
    }
}

/// For each diagnostic, by whether it is an error, whether it is shown. Errors go first, so that
/// warnings cannot hide why a file is invalid.
fn shown(is_error: impl Iterator<Item = bool> + Clone) -> Vec<bool> {
    let errors = is_error.clone().filter(|&is_error| is_error).count().min(MOST_SHOWN);
    let mut room = [MOST_SHOWN - errors, errors];
    let mut take = |is_error: bool| {
        let left = &mut room[usize::from(is_error)];
        left.checked_sub(1).map(|fewer| *left = fewer).is_some()
    };
    is_error.map(&mut take).collect()
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        render::report(self, false, f)
    }
}

/// The same as the display, since `unwrap` and a `main` that returns an error show this one.
impl fmt::Debug for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.diagnostics.is_empty() {
            f.write_str("Report(valid)")
        } else {
            write!(f, "Report(\n{self})")
        }
    }
}

impl std::error::Error for Report {}
