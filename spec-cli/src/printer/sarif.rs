//! `--format sarif`: a log of SARIF 2.1.0, for code scanning.

use std::path::Path;

use serde_json::{Value, json};
use spec::{Code, Diagnostic, Fix, Report, Severity, TextEdit};
use spec_document::words::count;

use super::escaping::{json_line, with_slashes};
use crate::console::Console;

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

/// GitHub refuses a log with more results.
const MAX_RESULTS: usize = 25_000;

/// The results so far, each with its number among all findings.
#[derive(Default)]
pub(super) struct Log {
    errors: Vec<(usize, String)>,
    warnings: Vec<(usize, String)>,
    findings: usize,
}

impl Log {
    pub(super) fn add(&mut self, report: &Report) {
        self.findings += super::escaping::omitted(report);
        for diagnostic in report.diagnostics() {
            let is_error = diagnostic.severity() == Severity::Error;
            let kept = if is_error { &mut self.errors } else { &mut self.warnings };
            if kept.len() < MAX_RESULTS {
                kept.push((self.findings, json_line(&result(report, diagnostic))));
            }
            self.findings += 1;
        }
    }

    /// Prints the log. If not all results fit, warnings give way to errors.
    pub(super) fn print(self, console: &mut Console) {
        let mut results: Vec<_> =
            self.errors.into_iter().chain(self.warnings).take(MAX_RESULTS).collect();
        results.sort();
        console.print(start());
        for (index, (_, result)) in results.iter().enumerate() {
            console.print(format_args!("{}\n{result}", if index == 0 { "" } else { "," }));
        }
        console.line("\n]}]}");
        if self.findings > results.len() {
            let left_out = count(self.findings - results.len(), "finding");
            console.warning(format_args!("the log leaves out {left_out}: GitHub takes 25,000"));
        }
    }
}

/// Returns all that comes before the results.
fn start() -> String {
    let rule = |code: &Code| {
        json!({
            "id": code.name(),
            "shortDescription": { "text": code.summary() },
            "fullDescription": { "text": code.explanation() },
            "help": { "text": code.explanation(), "markdown": code.explanation() },
            "defaultConfiguration": { "level": code.severity().as_str() },
        })
    };
    let rules: Value = Code::all().map(rule).collect();
    let driver =
        json!({ "name": "bfloo-spec", "version": env!("CARGO_PKG_VERSION"), "rules": rules });
    let run = format!(r#""tool":{{"driver":{driver}}},"columnKind":"unicodeCodePoints""#);
    format!(r#"{{"version":"2.1.0","$schema":"{SCHEMA}","runs":[{{{run},"results":["#)
}

fn result(report: &Report, diagnostic: &Diagnostic) -> Value {
    let related = diagnostic.related().iter().enumerate().map(|(id, related)| {
        let place = place(
            related.path().or(report.path()),
            related.line().zip(related.column()),
            related.end(),
        );
        json!({ "id": id, "message": message(related.message()), "physicalLocation": place })
    });
    let place = place(report.path(), diagnostic.line().zip(diagnostic.column()), diagnostic.end());
    let mut result = json!({
        "ruleId": diagnostic.code(),
        "level": diagnostic.severity().as_str(),
        "message": message(&diagnostic.full_message()),
        "locations": [{ "physicalLocation": place }],
        "relatedLocations": related.collect::<Value>(),
    });
    if let Some(own) = diagnostic.fix() {
        result["fixes"] = json!([fix(report, diagnostic, own)]);
    }
    result
}

fn fix(report: &Report, diagnostic: &Diagnostic, fix: &Fix) -> Value {
    let replacement = |edit: &TextEdit| {
        let region = place(None, Some(edit.start()), Some(edit.end()))["region"].take();
        json!({ "deletedRegion": region, "insertedContent": { "text": edit.text_for_file() } })
    };
    let file = place(report.path(), None, None)["artifactLocation"].take();
    json!({
        "description": message(diagnostic.help().unwrap_or_default()),
        "artifactChanges": [{ "artifactLocation": file, "replacements": fix.edits().iter().map(replacement).collect::<Value>() }],
        "properties": { "safe": fix.is_safe() },
    })
}

/// Escapes a message, in which braces mark placeholders (§3.11.5) and `[text](target)` is a link
/// (§3.11.6).
fn message(text: &str) -> Value {
    json!({ "text": text.replace('{', "{{").replace('}', "}}").replace("](", "\\](") })
}

/// Returns a location. GitHub requires all four numbers of a region, so a finding about a whole
/// file is placed at its start.
fn place(path: Option<&Path>, start: Option<(usize, usize)>, end: Option<(usize, usize)>) -> Value {
    let uri = spec_schema::file_uri::encode_path(with_slashes(path));
    let (start_line, start_column) = start.unwrap_or((1, 1));
    let (end_line, end_column) = end.unwrap_or((1, 1));
    json!({
        "artifactLocation": { "uri": uri },
        "region": {
            "startLine": start_line, "startColumn": start_column,
            "endLine": end_line, "endColumn": end_column,
        },
    })
}
