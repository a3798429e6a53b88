//! [`Report`]: findings as users get them, with positions and without secrets.

mod diagnostic;
mod display;
mod fix;
mod json;
mod render;
mod source_location;

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::{fmt, io};

use serde::{Serialize, Serializer};
use spec_document::{Document, MAX_FINDINGS, Position};
use spec_schema::{Error, Problem};

use super::finding::Finding;
use crate::Kind;
use crate::code::{self, Code, Severity};
use render::MAX_SHOWN;

pub use diagnostic::{Diagnostic, Related};
pub(crate) use display::{printable, without_controls};
pub use fix::{Fix, TextEdit};
pub use source_location::SourceLocation;

/// The errors and warnings of one file.
///
/// It displays as a compiler's messages do, and is an [`Error`](std::error::Error). It holds no
/// secret, and no control character from the file.
///
/// ```
/// let report = spec::postgresql::v15_0::stored().validate("tabels: []").with_path("v1.yml");
/// assert!(!report.is_valid());
/// assert_eq!(report.errors().next().unwrap().code(), "unknown-key");
/// assert!(report.to_string().contains("v1.yml:1:1"));
/// ```
#[derive(Clone, PartialEq, Eq)]
#[must_use]
pub struct Report {
    path: Option<PathBuf>,
    kind: Option<Kind>,
    diagnostics: Vec<Diagnostic>,
    omitted: Vec<Omitted>,
    /// The most diagnostics that the display shows.
    max_shown: usize,
}

/// The findings with one code that are only counted.
#[derive(Clone, PartialEq, Eq)]
struct Omitted {
    pub code: &'static Code,
    pub severity: Severity,
    pub count: usize,
}

impl Report {
    pub(crate) fn new(document: &Document<'_>, findings: Vec<Finding>) -> Self {
        let mut builder = ReportBuilder::default();
        builder.add(document, findings, 0);
        builder.finish()
    }

    pub(crate) fn of(diagnostics: Vec<Diagnostic>) -> Self {
        Self { path: None, kind: None, diagnostics, omitted: Vec::new(), max_shown: MAX_SHOWN }
    }

    /// Returns a report that shows all of `findings`, each at its place in a text that is no document.
    pub(crate) fn unabridged(findings: impl Iterator<Item = (Finding, SourceLocation)>) -> Self {
        let diagnostics =
            findings.map(|(finding, source)| Diagnostic::new(finding, |_| source.clone()));
        Self { max_shown: usize::MAX, ..Self::of(diagnostics.collect()) }
    }

    /// Returns a report of one finding about a file that was not read.
    pub(crate) fn about(path: &Path, finding: Finding) -> Self {
        Self::without_file(finding).with_path(path)
    }

    /// Returns the report of a finding about an argument, which is in no file.
    pub(crate) fn without_file(finding: Finding) -> Self {
        Self::of(vec![Diagnostic::new(finding, |_| SourceLocation::default())])
    }

    /// Returns the report of a file that cannot be read, for the command too.
    #[doc(hidden)]
    pub fn unreadable(path: &Path, error: &io::Error) -> Self {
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

    /// Returns the report of a folder that cannot be read, for the command.
    #[doc(hidden)]
    pub fn unlistable(path: &Path, error: &io::Error) -> Self {
        let message = format!("cannot read the folder, so its files are not checked: {error}");
        let finding = Finding::unplaced(&code::UNREADABLE_FILE, message);
        Self::about(path, finding.help("make it readable, or skip it").setting("exclude", "GLOB"))
    }

    pub(crate) fn unwritable(path: &Path, error: &io::Error) -> Self {
        Self::about(path, Finding::unwritable(error))
    }

    /// Returns whether there is no error. Warnings do not count.
    pub fn is_valid(&self) -> bool {
        self.errors().next().is_none() && self.omitted(Severity::Error) == 0
    }

    /// Fails with the report if it has an error.
    pub(crate) fn into_result(self) -> Result<(), Self> {
        if self.is_valid() { Ok(()) } else { Err(self) }
    }

    /// Returns the diagnostics as those of an argument, which is in no file.
    pub(crate) fn without_locations(mut self) -> Self {
        for diagnostic in &mut self.diagnostics {
            diagnostic.source = SourceLocation::default();
        }
        self.of_kind(None)
    }

    /// Returns the errors and warnings, in the order of their places. Past 100,000 of either, see
    /// [`Report::omitted`].
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Returns how many more findings of `severity` the file has than are kept as
    /// [diagnostics](Report::diagnostics).
    pub fn omitted(&self, severity: Severity) -> usize {
        self.omitted
            .iter()
            .filter(|omitted| omitted.severity == severity)
            .map(|omitted| omitted.count)
            .sum()
    }

    /// Returns the diagnostics that make the file invalid.
    pub fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter().filter(|diagnostic| diagnostic.severity() == Severity::Error)
    }

    /// Returns the diagnostics that do not make the file invalid.
    pub fn warnings(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter().filter(|diagnostic| diagnostic.severity() == Severity::Warning)
    }

    /// Returns the kind that the file was checked as, if it is known.
    pub fn kind(&self) -> Option<Kind> {
        self.kind
    }

    pub(crate) fn of_kind(self, kind: Option<Kind>) -> Self {
        Self { kind, ..self }
    }

    /// Returns the file's path, if it is known.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// Names the file, for the display.
    pub fn with_path(self, path: impl Into<PathBuf>) -> Self {
        Self { path: Some(path.into()), ..self }
    }

    /// Drops the warnings with `code`, which covers the same as in [`Report::deny`]. Errors stay.
    pub fn allow(mut self, code: &Code) -> Self {
        self.diagnostics
            .retain(|found| !code.covers(found.code) || found.severity == Severity::Error);
        self.omitted.retain(|found| !code.covers(found.code) || found.severity == Severity::Error);
        self
    }

    /// Makes errors of the warnings with `code`, so that they make the file invalid. As on the
    /// command line, `cli-incompatible` covers `merge-key` and `tab-indentation` too.
    ///
    /// ```
    /// let config = "schemas: {shop: {key: written-out, engine: PostgreSQL}}";
    /// let report = spec::postgresql::config().validate(config);
    /// assert!(report.is_valid());
    /// assert!(!report.deny(spec::Code::find("literal-secret").unwrap()).is_valid());
    /// ```
    pub fn deny(mut self, code: &Code) -> Self {
        for diagnostic in self.diagnostics.iter_mut().filter(|found| code.covers(found.code)) {
            diagnostic.severity = Severity::Error;
        }
        for omitted in self.omitted.iter_mut().filter(|found| code.covers(found.code)) {
            omitted.severity = Severity::Error;
        }
        self
    }

    /// Marks the findings as those of a schema that was guessed: each gets `note`, and no fix is safe.
    pub(crate) fn with_ambiguous_schema(mut self, note: &str) -> Self {
        for diagnostic in &mut self.diagnostics {
            diagnostic.add_note(note);
            if let Some(fix) = &mut diagnostic.fix {
                fix.suggestion.make_unsafe();
            }
        }
        self
    }

    /// Adds the findings of `other`, a report about the same file.
    pub(crate) fn merge(&mut self, other: Self) {
        self.diagnostics.extend(other.diagnostics);
        self.diagnostics.sort_by_key(|found| (found.line(), found.column()));
        self.omitted.extend(other.omitted);
    }

    /// Makes the report's paths relative to `folder`, an absolute path. Paths that are already
    /// relative are taken to start there.
    pub fn relative_to(mut self, folder: &Path) -> Self {
        let related = self.diagnostics.iter_mut().flat_map(|diagnostic| &mut diagnostic.related);
        for path in related.filter_map(|related| related.path.as_mut()).chain(&mut self.path) {
            *path = display::relative(path, folder);
        }
        self
    }

    /// Adds to each help that refers to a setting how to change it. `how` is given the setting's
    /// name (`engine-version`, `env`, `exclude`, `format`, `kind`, `map`, `match`, `online`, `schema`,
    /// `target-schema` or `time-zone`) and value, and returns the program's own instruction. A
    /// switch has an empty value.
    ///
    /// ```
    /// let report = spec::postgresql::v15_0::working().validate("tables: []");
    /// let report = report.name_settings(|name, value| format!("`--{name} {value}`"));
    /// assert!(report.diagnostics()[0].help().unwrap().ends_with("(`--kind stored`)"));
    /// ```
    pub fn name_settings(mut self, how: impl Fn(&str, &str) -> String) -> Self {
        for diagnostic in &mut self.diagnostics {
            let ways: Vec<_> =
                diagnostic.settings.drain(..).map(|(name, value)| how(name, value)).collect();
            if let Some(help) = diagnostic.help.as_mut().filter(|_| !ways.is_empty()) {
                *help = format!("{help} ({})", ways.join(" or "));
            }
        }
        self
    }

    /// Returns the display, with the escape sequences that colour it in a terminal.
    pub fn colored(&self) -> impl fmt::Display {
        fmt::from_fn(|f| self.render(true, f))
    }

    fn render(&self, colored: bool, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        render::report(self, colored, f)
    }

    fn total_omitted(&self) -> usize {
        self.omitted.iter().map(|omitted| omitted.count).sum()
    }

    /// Returns a report for each file that `problems`, which are sorted, are in.
    pub(crate) fn of_problems(code: &'static Code, problems: &[Problem]) -> Vec<Self> {
        let of_file = |problems: &[Problem]| {
            let report =
                Self::of(problems.iter().map(|problem| diagnostic(code, problem)).collect());
            match problems[0].file() {
                Some(file) => report.with_path(file),
                None => report,
            }
        };
        problems.chunk_by(|a, b| a.file() == b.file()).map(of_file).collect()
    }

    /// Returns the report of the first file that keeps a schema from being used.
    pub(crate) fn of_error(error: &Error) -> Self {
        Self::of_problems(&code::INVALID_SCHEMA, error.problems()).swap_remove(0)
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.render(false, f)
    }
}

/// The output is that of `Display`, since `unwrap` and a `main` that returns an error show `Debug`.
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

/// A report serializes as an entry of `files` in the output of `bfloo-spec validate --format json`.
impl Serialize for Report {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        json::File::of(self).serialize(serializer)
    }
}

fn diagnostic(code: &'static Code, problem: &Problem) -> Diagnostic {
    let start = problem.position().map(|(line, column)| Position { line, column });
    let source = |_| SourceLocation {
        pointer: problem.pointer().to_owned(),
        start,
        end: start.unwrap_or_default(),
        excerpt: None,
    };
    Diagnostic::new(Finding::unplaced(code, problem.message()).with_remedy(problem), source)
}

/// Towards the limit, a finding counts once more for each this many bytes of its pointer.
const POINTER_BYTES_PER_FINDING: usize = 1000;

#[derive(Default)]
pub(crate) struct ReportBuilder {
    diagnostics: Vec<Diagnostic>,
    /// The number of findings of each code. Any code may be allowed or denied later, so the first
    /// ones of each keep their source lines.
    counts: HashMap<&'static str, usize>,
    /// How much of their limits the warnings and the errors have used.
    taken: [usize; 2],
    omitted: Vec<Omitted>,
}

impl ReportBuilder {
    /// Adds the findings in `document`, which has `lines_before` it in its file.
    pub(crate) fn add(
        &mut self,
        document: &Document<'_>,
        mut findings: Vec<Finding>,
        lines_before: usize,
    ) {
        findings.sort_by_key(|finding| (finding.at.span.map(|span| span.start), finding.at.node));
        for mut finding in findings {
            let severity = usize::from(finding.is_error());
            let is_kept = self.taken[severity] < MAX_FINDINGS;
            self.omit(finding.code, finding.omitted + usize::from(!is_kept));
            if !is_kept {
                continue;
            }
            let count = self.counts.entry(finding.code.name()).or_insert(0);
            *count += 1;
            let source = |location| {
                SourceLocation::of(document, location, *count <= MAX_SHOWN).below(lines_before)
            };
            let fix = finding.fix.take().and_then(|fix| Fix::new(document, *fix));
            let mut diagnostic = Diagnostic::new(finding, source);
            diagnostic.fix = fix.map(Box::new);
            self.taken[severity] += 1 + diagnostic.pointer().len() / POINTER_BYTES_PER_FINDING;
            self.diagnostics.push(diagnostic);
        }
    }

    fn omit(&mut self, code: &'static Code, count: usize) {
        match self.omitted.iter_mut().find(|omitted| omitted.code == code) {
            Some(omitted) => omitted.count += count,
            None => self.omitted.extend((count > 0).then(|| Omitted {
                code,
                severity: code.severity(),
                count,
            })),
        }
    }

    pub(crate) fn finish(self) -> Report {
        let mut report = Report::of(self.diagnostics);
        report.omitted = self.omitted;
        report
    }
}
