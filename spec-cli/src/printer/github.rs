//! `--format github`: the workflow commands that GitHub Actions shows as annotations.

use std::collections::HashMap;
use std::fmt::Write as _;

use spec::{Diagnostic, Report};
use spec_document::words::count;

use super::escaping::{escape, omitted, with_slashes};
use crate::console::Console;

/// GitHub shows this many annotations of each level for a step. The rest are in its log alone.
const MAX_SHOWN: usize = 10;

/// How many commands of each level have been written.
#[derive(Default)]
pub(crate) struct Annotations {
    written: HashMap<&'static str, usize>,
}

impl Annotations {
    /// Prints a command for each finding of `report`.
    pub(crate) fn print(&mut self, report: &Report, console: &mut Console) {
        self.print_at(|diagnostic| diagnostic.severity().as_str(), report, console);
    }

    /// Works like [`Annotations::print`], for findings that are only information.
    pub(crate) fn print_as_notices(&mut self, report: &Report, console: &mut Console) {
        self.print_at(|_| "notice", report, console);
    }

    fn print_at(
        &mut self,
        level: fn(&Diagnostic) -> &'static str,
        report: &Report,
        console: &mut Console,
    ) {
        for diagnostic in report.diagnostics() {
            console.line(self.command(level(diagnostic), report, diagnostic));
        }
        if let Some(notice) = omission(report) {
            console.line(notice);
        }
    }

    fn command(&mut self, level: &'static str, report: &Report, diagnostic: &Diagnostic) -> String {
        let written = self.written.entry(level).or_default();
        *written += 1;

        let path = with_slashes(report.path());
        let mut properties = format!("title={},file={}", diagnostic.code(), property(&path));
        let mut message = diagnostic.full_message();
        let mut place = path;
        if let (Some(line), Some(column)) = (diagnostic.line(), diagnostic.column()) {
            _ = write!(properties, ",line={line},col={column}");
            _ = write!(place, ":{line}:{column}");
        }
        // The log shows a command's message without its properties.
        if *written > MAX_SHOWN {
            message = format!("{place}: {message}");
        }
        for related in diagnostic.related() {
            if let Some(line) = related.line() {
                let path = with_slashes(related.path().or(report.path()));
                _ = write!(message, "\n{path}:{line}: {}", related.message());
            }
        }
        format!("::{level} {properties}::{}", data(&message))
    }

    /// Prints how many annotations GitHub leaves out, if it leaves any out.
    pub(crate) fn finish(self, console: &mut Console) {
        let hidden = self.written.values().map(|count| count.saturating_sub(MAX_SHOWN)).sum();
        if hidden > 0 {
            let findings = count(hidden, "more finding");
            console.line(format_args!("::notice::The log of this step has {findings}."));
        }
    }
}

/// Returns the command that counts the findings which `report` has not kept, if there are any.
fn omission(report: &Report) -> Option<String> {
    let (omitted, path) = (omitted(report), with_slashes(report.path()));
    let message = format!("{} in {path} not shown", count(omitted, "more finding"));
    (omitted > 0).then(|| format!("::notice file={}::{}", property(&path), data(&message)))
}

fn data(text: &str) -> String {
    escape(text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A"))
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}
