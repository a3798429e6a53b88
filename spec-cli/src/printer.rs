//! Printing the reports of a `validate` run, file by file, in one of the formats.

pub(crate) mod escaping;
pub(crate) mod github;
mod json;
mod sarif;

use spec::{Diagnostic, Report, Severity};
use spec_document::words::count;

use crate::args::{Format, Validate};
use crate::console::{Console, GREEN, RED, Status, YELLOW};

/// A number of fixes, by whether they are safe.
#[derive(Clone, Copy, Default)]
pub(crate) struct FixCounts {
    safe: usize,
    not_safe: usize,
}

impl FixCounts {
    pub(crate) fn add(&mut self, diagnostics: &[Diagnostic]) {
        for fix in diagnostics.iter().filter_map(Diagnostic::fix) {
            *if fix.is_safe() { &mut self.safe } else { &mut self.not_safe } += 1;
        }
    }
}

/// Returns the lines that count the fixes which were applied, and those which could be.
fn fix_summary(fixed: FixCounts, left: FixCounts, has_run: bool) -> Vec<String> {
    let mut lines = Vec::new();
    if fixed.safe + fixed.not_safe > 0 {
        let all = count(fixed.safe + fixed.not_safe, "finding");
        lines.push(format!("fixed {all}: {} safe, {} unsafe", fixed.safe, fixed.not_safe));
    }
    let [safe, not_safe] = [left.safe, left.not_safe].map(|number| count(number, "finding"));
    // After a run of `--fix`, a safe fix is left only in a file that could not be written.
    lines.extend(match (left.safe > 0 && !has_run, left.not_safe) {
        (false, 0) => None,
        (true, 0) => Some(format!("`--fix` would fix {safe}")),
        (true, more) => {
            Some(format!("`--fix` would fix {safe}, and {more} more with `--unsafe-fixes`"))
        }
        (false, _) => Some(format!("`--fix --unsafe-fixes` would fix {not_safe}")),
    });
    lines
}

/// The numbers of files that were found and not checked.
#[derive(Clone, Copy)]
pub(crate) struct Skipped {
    pub excluded: usize,
    pub without_schema: usize,
}

impl Skipped {
    fn total(self) -> usize {
        self.excluded + self.without_schema
    }

    fn summary(self) -> Option<String> {
        let reasons =
            [(self.without_schema, "for lack of a schema"), (self.excluded, "by `--exclude`")];
        let reasons = reasons.iter().filter(|(number, _)| *number > 0);
        let reasons: Vec<_> = reasons.map(|(number, why)| format!("{number} {why}")).collect();
        let files = count(self.total(), "file");
        (self.total() > 0).then(|| format!("{files} skipped: {}", reasons.join(", ")))
    }
}

pub(crate) struct Printer<'a> {
    args: &'a Validate,
    console: &'a mut Console,
    annotations: github::Annotations,
    log: sarif::Log,
    /// The entries of the JSON report for schemas that have warnings.
    schemas: Vec<String>,
    files: usize,
    errors: usize,
    warnings: usize,
    unreadable: usize,
    /// The fixes that have been applied, and those of the findings that are left.
    fixed: FixCounts,
    fixable: FixCounts,
}

impl<'a> Printer<'a> {
    pub(crate) fn start(args: &'a Validate, fixed: FixCounts, console: &'a mut Console) -> Self {
        if let Format::Json = args.format {
            console.print(json::START);
        }
        let (annotations, log, schemas) = Default::default();
        Self {
            args,
            console,
            annotations,
            log,
            schemas,
            files: 0,
            errors: 0,
            warnings: 0,
            unreadable: 0,
            fixed,
            fixable: FixCounts::default(),
        }
    }

    /// Prints the reports of files. An error stands for an argument that could not be read.
    pub(crate) fn files(&mut self, outcomes: &[Result<Report, Report>]) {
        for outcome in outcomes {
            let (Ok(report) | Err(report)) = outcome;
            self.files += usize::from(outcome.is_ok());
            self.unreadable += usize::from(outcome.is_err());
            let is_shown = self.count(report);
            if outcome.is_err() {
                self.console.eprint(format_args!("{}\n", report.colored()));
            }
            match self.args.format {
                Format::Human if is_shown && outcome.is_ok() => {
                    self.console.report(report);
                    self.console.line("");
                }
                Format::Github if is_shown => self.annotations.print(report, self.console),
                Format::Json => {
                    let comma = if self.files + self.unreadable > 1 { "," } else { "" };
                    let entry = escaping::json_line(report);
                    self.console.print(format_args!("{comma}\n{entry}"));
                }
                Format::Sarif => self.log.add(report),
                Format::Human | Format::Github => {}
            }
        }
        self.console.flush();
    }

    /// Prints the warnings about schemas. They count, but the schemas are no files that were
    /// checked.
    pub(crate) fn schemas(&mut self, reports: impl Iterator<Item = Report>) {
        for report in reports.filter(|report| !report.diagnostics().is_empty()) {
            let is_shown = self.count(&report);
            match self.args.format {
                Format::Human if is_shown => {
                    self.console.eprint(format_args!("{}\n", report.colored()));
                }
                Format::Github if is_shown => self.annotations.print(&report, self.console),
                Format::Json => self.schemas.push(escaping::json_line(&report)),
                Format::Sarif => self.log.add(&report),
                Format::Human | Format::Github => {}
            }
        }
    }

    /// Adds the findings of `report` to the totals, and returns whether to show them.
    fn count(&mut self, report: &Report) -> bool {
        self.errors += report.errors().count() + report.omitted(Severity::Error);
        self.warnings += report.warnings().count() + report.omitted(Severity::Warning);
        self.fixable.add(report.diagnostics());
        let is_wanted = self.args.deny_warnings || !self.args.quiet;
        !report.is_valid() || (is_wanted && !report.diagnostics().is_empty())
    }

    /// Fails the run if every file has been skipped.
    pub(crate) fn require_a_file(&mut self, skipped: Skipped) {
        if self.files + self.unreadable == 0 {
            self.console.error(if skipped.without_schema == 0 {
                "`--exclude` leaves no file to check"
            } else {
                "no file has a schema that is available, by itself or by the catalogue"
            });
            self.errors += 1;
            self.unreadable += 1;
        }
    }

    pub(crate) fn finish(self, skipped: Skipped) -> Status {
        let denied = self.args.deny_warnings && self.warnings > 0;
        self.annotations.finish(self.console);
        match self.args.format {
            Format::Json => {
                self.console.line(json::end(&self.schemas, skipped.total(), self.errors == 0));
            }
            Format::Sarif => self.log.print(self.console),
            Format::Human | Format::Github if self.args.quiet => {}
            Format::Human | Format::Github if self.files == 0 => {
                if let Some(line) = skipped.summary() {
                    self.console.line(line);
                }
            }
            Format::Human | Format::Github => {
                let lines = fix_summary(self.fixed, self.fixable, self.args.fix);
                for line in lines.into_iter().chain(skipped.summary()) {
                    self.console.line(line);
                }
                let (style, verdict) = match (self.errors, denied) {
                    (0, false) => (GREEN, "valid"),
                    (0, true) => (YELLOW, "warnings denied"),
                    _ => (RED, "invalid"),
                };
                let [files, errors, warnings] =
                    [(self.files, "file"), (self.errors, "error"), (self.warnings, "warning")]
                        .map(|(n, noun)| count(n, noun));
                self.console.line(format_args!(
                    "{}: {files} checked, {errors}, {warnings}",
                    self.console.styled(style, verdict)
                ));
            }
        }
        match (self.unreadable, self.errors, denied) {
            (0, 0, false) => Status::SUCCESS,
            (0, ..) => Status::INVALID,
            _ => Status::USAGE,
        }
    }
}
