//! A report as the protocol's diagnostics.

use serde_json::{Value, json};
use spec::{Diagnostic, Related, Report, Severity};
use spec_document::read_file;
use spec_document::words::count;

use super::protocol::Range;
use super::text::{Text, Units};
use super::uri;
use crate::format::text::{full_message, omitted};

const MOST_PUBLISHED: usize = 5000;

pub(super) fn of(report: &Report, uri: &str, text: &Text, units: Units) -> Vec<Value> {
    let diagnostic = |found: &Diagnostic| {
        let mut diagnostic = brief(found, text);
        diagnostic["relatedInformation"] =
            found.related().iter().map(|place| related(place, uri, text, units)).collect();
        diagnostic
    };
    // No editor shows more, and each takes kilobytes while it is built.
    let mut shown: Vec<&Diagnostic> =
        report.errors().chain(report.warnings()).take(MOST_PUBLISHED).collect();
    shown.sort_by_key(|found| (found.line(), found.column()));
    let hidden = report.diagnostics().len() - shown.len() + omitted(report);
    let note = json!({"range": Range::default(), "severity": 3, "source": "bfloo-spec", "message": format!("{} not shown", count(hidden, "more finding"))});
    shown.into_iter().map(diagnostic).chain((hidden > 0).then_some(note)).collect()
}

/// `found` without its related places.
pub(super) fn brief(found: &Diagnostic, text: &Text) -> Value {
    json!({
        "range": range_of(found, text),
        "severity": if found.severity() == Severity::Error { 1 } else { 2 },
        "code": found.code(),
        "source": "bfloo-spec",
        "message": full_message(found),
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
