//! A report as the protocol's diagnostics.

use lsp_types::{
    Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, Location, Range, Uri,
};
use spec::{Related, Report, Severity};
use spec_document::read_file;
use spec_document::words::count;

use crate::text::Text;
use crate::workspace::Workspace;

/// No editor shows more diagnostics of one file, and each takes kilobytes while it is built.
const MAX_PUBLISHED: usize = 5000;
const SOURCE: &str = "bfloo-spec";

pub(crate) fn of(
    report: &Report,
    uri: &Uri,
    text: &Text,
    workspace: &Workspace<'_>,
) -> Vec<Diagnostic> {
    let mut shown: Vec<_> = report.errors().chain(report.warnings()).take(MAX_PUBLISHED).collect();
    shown.sort_by_key(|found| (found.line(), found.column()));
    let omitted = report.omitted(Severity::Error) + report.omitted(Severity::Warning);
    let hidden = report.diagnostics().len() - shown.len() + omitted;
    let mut diagnostics = Vec::new();
    for found in shown {
        let related = found.related().iter().map(|place| related(place, uri, text, workspace));
        diagnostics.push(Diagnostic {
            related_information: Some(related.collect()),
            ..without_related(found, text)
        });
    }
    if hidden > 0 {
        diagnostics.push(Diagnostic {
            severity: Some(DiagnosticSeverity::Information),
            source: Some(SOURCE.to_owned()),
            message: format!("{} not shown", count(hidden, "more finding")).into(),
            ..Diagnostic::default()
        });
    }
    diagnostics
}

pub(crate) fn without_related(found: &spec::Diagnostic, text: &Text) -> Diagnostic {
    let is_error = found.severity() == Severity::Error;
    Diagnostic {
        range: range_of(found, text),
        severity: Some(if is_error {
            DiagnosticSeverity::Error
        } else {
            DiagnosticSeverity::Warning
        }),
        code: Some(found.code().into()),
        source: Some(SOURCE.to_owned()),
        message: found.full_message().into(),
        ..Diagnostic::default()
    }
}

pub(crate) fn range_of(found: &spec::Diagnostic, text: &Text) -> Range {
    range(text, found.line().zip(found.column()), found.end())
}

fn related(
    place: &Related,
    uri: &Uri,
    text: &Text,
    workspace: &Workspace<'_>,
) -> DiagnosticRelatedInformation {
    let start = place.line().zip(place.column());
    let location = match place.path() {
        Some(path) => {
            let other = Text::of_file(&read_file(path).unwrap_or_default(), workspace.units);
            Location { uri: workspace.uri_of(path), range: range(&other, start, place.end()) }
        }
        None => Location { uri: uri.clone(), range: range(text, start, place.end()) },
    };
    DiagnosticRelatedInformation { location, message: place.message().to_owned() }
}

/// Returns the range of a finding. One without a position is placed at the start of its file.
fn range(text: &Text, start: Option<(usize, usize)>, end: Option<(usize, usize)>) -> Range {
    start.zip(end).map(|(start, end)| text.range(text.span(start, end))).unwrap_or_default()
}
