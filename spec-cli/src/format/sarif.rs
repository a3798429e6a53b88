//! `--format sarif`: a log of SARIF 2.1.0, for code scanning.

use std::path::Path;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};
use spec::{Code, Diagnostic, Report};

use super::{full_message, slashed};

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";
const URI: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_');

/// All that comes before the results.
pub(super) fn start() -> String {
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

pub(super) const END: &str = "\n]}]}";

pub(super) fn result(report: &Report, diagnostic: &Diagnostic) -> Value {
    let related = diagnostic.related().iter().enumerate().map(|(id, related)| {
        let place = place(related.path().or(report.path()), related.line().zip(related.column()));
        json!({ "id": id, "message": message(related.message()), "physicalLocation": place })
    });
    let place = place(report.path(), diagnostic.line().zip(diagnostic.column()));
    json!({
        "ruleId": diagnostic.code(),
        "level": diagnostic.severity().as_str(),
        "message": message(&full_message(diagnostic)),
        "locations": [{ "physicalLocation": place }],
        "relatedLocations": related.collect::<Value>(),
    })
}

/// In a message, braces mark placeholders (§3.11.5), and `[text](target)` is a link (§3.11.6).
fn message(text: &str) -> Value {
    json!({ "text": text.replace('{', "{{").replace('}', "}}").replace("](", "\\](") })
}

fn place(path: Option<&Path>, position: Option<(usize, usize)>) -> Value {
    let uri = utf8_percent_encode(&slashed(path), URI).to_string();
    let mut place = json!({ "artifactLocation": { "uri": uri } });
    if let Some((line, column)) = position {
        place["region"] = json!({ "startLine": line, "startColumn": column });
    }
    place
}
