//! A report as the protocol's diagnostics.

use serde_json::{Value, json};
use spec::{Diagnostic, Related, Report, Severity};
use spec_document::read_file;

use super::protocol::Range;
use super::text::{Text, Units};
use super::uri;

pub(super) fn of(report: &Report, uri: &str, text: &Text, units: Units) -> Vec<Value> {
    let diagnostic = |found: &Diagnostic| {
        let mut diagnostic = brief(found, text);
        diagnostic["relatedInformation"] =
            found.related().iter().map(|place| related(place, uri, text, units)).collect();
        diagnostic
    };
    report.diagnostics().iter().map(diagnostic).collect()
}

/// `found` without its related places.
pub(super) fn brief(found: &Diagnostic, text: &Text) -> Value {
    let mut lines = vec![found.message().to_owned()];
    lines.extend(found.help().map(|help| format!("help: {help}")));
    lines.extend(found.note().map(|note| format!("note: {note}")));
    json!({
        "range": range_of(found, text),
        "severity": if found.severity() == Severity::Error { 1 } else { 2 },
        "code": found.code(),
        "source": "bfloo-spec",
        "message": lines.join("\n"),
    })
}

pub(super) fn range_of(found: &Diagnostic, text: &Text) -> Range {
    range(text, found.line().zip(found.column()), found.end())
}

fn related(place: &Related, uri: &str, text: &Text, units: Units) -> Value {
    let start = place.line().zip(place.column());
    let location = match place.path() {
        Some(path) => {
            let other = Text::of_file(&read_file(path).unwrap_or_default(), units);
            json!({"uri": uri::of_path(path), "range": range(&other, start, place.end())})
        }
        None => json!({"uri": uri, "range": range(text, start, place.end())}),
    };
    json!({"location": location, "message": place.message()})
}

/// A finding without a place stands at the start of its file.
fn range(text: &Text, start: Option<(usize, usize)>, end: Option<(usize, usize)>) -> Range {
    start.zip(end).map(|(start, end)| text.range(text.span(start, end))).unwrap_or_default()
}
