//! Printing the reports of a `validate` run, file by file, in one of the formats.

mod github;
mod json;
mod sarif;

use std::fmt::Write as _;
use std::path::{MAIN_SEPARATOR, Path};

use serde::Serialize;
use spec::{Diagnostic, Report};

use crate::args::{Format, Validate};
use crate::console::{Console, GREEN, RED, Status, YELLOW, count};

pub(crate) struct Printer<'a> {
    args: &'a Validate,
    console: &'a mut Console,
    /// The entries printed so far in a JSON array.
    entries: usize,
    files: usize,
    errors: usize,
    warnings: usize,
    unreadable: usize,
}

impl<'a> Printer<'a> {
    pub(crate) fn start(args: &'a Validate, console: &'a mut Console) -> Self {
        match args.format {
            Format::Json => console.print(json::START),
            Format::Sarif => console.print(sarif::start()),
            Format::Human | Format::Github => {}
        }
        Self { args, console, entries: 0, files: 0, errors: 0, warnings: 0, unreadable: 0 }
    }

    /// An error is about an argument that could not be read.
    pub(crate) fn files(&mut self, outcomes: &[Result<Report, Report>]) {
        for outcome in outcomes {
            let (Ok(report) | Err(report)) = outcome;
            self.files += usize::from(outcome.is_ok());
            self.unreadable += usize::from(outcome.is_err());
            self.errors += report.errors().count();
            self.warnings += report.warnings().count();

            let fails =
                !report.is_valid() || (self.args.deny_warnings && !report.diagnostics().is_empty());
            let is_told = fails || !(self.args.quiet || report.diagnostics().is_empty());
            if outcome.is_err() {
                self.console.complain(format_args!("{}\n", report.colored()));
            }
            match self.args.format {
                Format::Human if is_told && outcome.is_ok() => {
                    self.console.report(report);
                    self.console.line("");
                }
                Format::Github if is_told => {
                    github::commands(report).for_each(|command| self.console.line(command));
                }
                Format::Json => self.entry(&json::File::of(report)),
                Format::Sarif => report
                    .diagnostics()
                    .iter()
                    .for_each(|diagnostic| self.entry(&sarif::result(report, diagnostic))),
                Format::Human | Format::Github => {}
            }
        }
        self.console.flush();
    }

    fn entry(&mut self, entry: &impl Serialize) {
        // The entries have only strings as keys, so this cannot fail.
        let text = escape(serde_json::to_string(entry).unwrap_or_default());
        self.console.print(format_args!("{}\n{text}", if self.entries == 0 { "" } else { "," }));
        self.entries += 1;
    }

    pub(crate) fn finish(self) -> Status {
        let denied = self.args.deny_warnings && self.warnings > 0;
        match self.args.format {
            Format::Json => self.console.line(json::end(self.errors == 0)),
            Format::Sarif => self.console.line(sarif::END),
            Format::Human | Format::Github if self.args.quiet || self.files == 0 => {}
            Format::Human | Format::Github => {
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

/// A path with `/` on every system.
fn slashed(path: Option<&Path>) -> String {
    path.map(|path| path.to_string_lossy().replace(MAIN_SEPARATOR, "/")).unwrap_or_default()
}

/// The message, the help and the note, a line each.
fn full_message(diagnostic: &Diagnostic) -> String {
    let more = [("help", diagnostic.help()), ("note", diagnostic.note())];
    let more = more.into_iter().filter_map(|(label, text)| Some(format!("\n{label}: {}", text?)));
    std::iter::once(diagnostic.message().to_owned()).chain(more).collect()
}

/// Writes as `\uXXXX` what could steer a terminal. Messages hold none of it, but paths and
/// pointers may, and JSON itself only escapes what is below U+0020.
fn escape(text: String) -> String {
    let steers =
        |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    if !text.contains(steers) {
        return text;
    }
    text.chars().fold(String::new(), |mut escaped, c| {
        _ = if steers(c) {
            write!(escaped, "\\u{:04x}", u32::from(c))
        } else {
            escaped.write_char(c)
        };
        escaped
    })
}
