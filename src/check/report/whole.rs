//! All that was found in one file.

use std::path::{Path, PathBuf};
use std::{fmt, io};

use super::diagnostic::{Diagnostic, Related};
use super::locate::Place;
use super::{paths, render};
use crate::check::finding::Finding;
use crate::code::{self, Severity};

/// All that was found in one file.
///
/// It displays as a compiler's messages do, and is an [`Error`](std::error::Error). It holds no
/// secret, and no control character from the file.
#[derive(Clone, PartialEq, Eq)]
#[must_use]
pub struct Report {
    path: Option<PathBuf>,
    /// The name of what the file was checked as.
    pub(crate) label: Option<&'static str>,
    diagnostics: Vec<Diagnostic>,
    pub(super) omitted: Vec<Omitted>,
}

/// The findings with one code that are only counted.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Omitted {
    pub code: &'static crate::Code,
    pub severity: Severity,
    pub count: usize,
}

impl Report {
    pub(super) fn of(diagnostics: Vec<Diagnostic>) -> Self {
        Self { path: None, label: None, diagnostics, omitted: Vec::new() }
    }

    /// A report of one finding about a file that was not read.
    pub(crate) fn about(path: &Path, finding: Finding) -> Self {
        Self::of(vec![Diagnostic::new(finding, |_| Place::default())]).with_path(path)
    }

    pub(crate) fn unreadable(path: &Path, error: &io::Error) -> Self {
        let cause = match error.kind() {
            io::ErrorKind::NotFound if path.is_symlink() => "it is a link to nothing".to_owned(),
            io::ErrorKind::NotFound => "it does not exist".to_owned(),
            _ => error.to_string(),
        };
        Self::about(
            path,
            Finding::unplaced(&code::UNREADABLE_FILE, format!("cannot read the file: {cause}")),
        )
    }

    pub(crate) fn unwritable(path: &Path, error: &io::Error) -> Self {
        Self::about(
            path,
            Finding::unplaced(&code::UNWRITABLE_FILE, format!("cannot write the file: {error}")),
        )
    }

    /// Gives the diagnostic with `code` a related place in the file at `path`.
    pub(crate) fn relate(&mut self, code: &crate::Code, path: &Path, place: &Place, label: &str) {
        for diagnostic in self.diagnostics.iter_mut().filter(|diagnostic| diagnostic.code == code) {
            diagnostic.related.push(Related::elsewhere(path, place.clone(), label));
        }
    }

    /// Whether there is no error. Warnings do not count.
    pub fn is_valid(&self) -> bool {
        self.errors().next().is_none() && self.omitted(Severity::Error) == 0
    }

    /// The errors and warnings, in the order of their places. Past 100,000 of either, see [`Report::omitted`].
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// How many more findings of `severity` the file has than are kept as [diagnostics](Report::diagnostics).
    pub fn omitted(&self, severity: Severity) -> usize {
        self.omitted
            .iter()
            .filter(|omitted| omitted.severity == severity)
            .map(|omitted| omitted.count)
            .sum()
    }

    /// The diagnostics that make the file invalid.
    pub fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter().filter(|diagnostic| diagnostic.severity() == Severity::Error)
    }

    /// The diagnostics that do not.
    pub fn warnings(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter().filter(|diagnostic| diagnostic.severity() == Severity::Warning)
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
        self.omitted.retain(|found| found.code != code || found.severity == Severity::Error);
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
        for omitted in self.omitted.iter_mut().filter(|found| found.code == code) {
            omitted.severity = Severity::Error;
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

    /// Says how to change a setting, after each help that speaks of one. `how` is given the name
    /// (`kind`, `format` or `map`) and the value, and returns a program's own words for that.
    ///
    /// ```
    /// let report = spec::postgresql::v15_0::working().validate("tables: []");
    /// let report = report.name_settings(|name, value| format!("`--{name} {value}`"));
    /// assert!(report.diagnostics()[0].help().unwrap().ends_with("(`--kind stored`)"));
    /// ```
    pub fn name_settings(mut self, how: impl Fn(&str, &str) -> String) -> Self {
        for diagnostic in &mut self.diagnostics {
            if let (Some((name, value)), Some(help)) =
                (diagnostic.setting.take(), &mut diagnostic.help)
            {
                *help = format!("{help} ({})", how(name, value));
            }
        }
        self
    }

    /// The display, with the escape sequences that colour it in a terminal.
    pub fn colored(&self) -> impl fmt::Display {
        fmt::from_fn(|f| self.render(true, f))
    }

    fn render(&self, colored: bool, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let omitted = self.omitted.iter().map(|omitted| omitted.count).sum();
        render::report(&self.diagnostics, omitted, self.path(), colored, f)
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.render(false, f)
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
