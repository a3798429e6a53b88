//! The serialized form of a report. Programs rely on these fields: more may be added, but none
//! changed.

use std::path::Path;

use serde::Serialize;

use crate::{Kind, Report};

#[derive(Serialize)]
pub(super) struct File<'a> {
    path: String,
    kind: Option<&'static str>,
    valid: bool,
    diagnostics: Vec<Diagnostic<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    omitted: Option<usize>,
}

#[derive(Serialize)]
struct Diagnostic<'a> {
    severity: &'static str,
    code: &'static str,
    message: &'a str,
    pointer: &'a str,
    line: Option<usize>,
    column: Option<usize>,
    help: Option<&'a str>,
    note: Option<&'a str>,
    related: Vec<Related<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    fix: Option<Fix>,
}

#[derive(Serialize)]
struct Fix {
    safe: bool,
    edits: Vec<Edit>,
}

#[derive(Serialize)]
struct Edit {
    line: usize,
    column: usize,
    end_line: usize,
    end_column: usize,
    text: String,
}

impl Fix {
    fn of(fix: &crate::Fix) -> Self {
        let edit = |edit: &crate::TextEdit| {
            let ((line, column), (end_line, end_column)) = (edit.start(), edit.end());
            Edit { line, column, end_line, end_column, text: edit.text_for_file() }
        };
        Self { safe: fix.is_safe(), edits: fix.edits().iter().map(edit).collect() }
    }
}

#[derive(Serialize)]
struct Related<'a> {
    message: &'a str,
    path: String,
    pointer: &'a str,
    line: Option<usize>,
    column: Option<usize>,
}

impl<'a> File<'a> {
    pub(super) fn of(report: &'a Report) -> Self {
        let related = |related: &'a crate::Related| Related {
            message: related.message(),
            path: with_slashes(related.path().or(report.path())),
            pointer: related.pointer(),
            line: related.line(),
            column: related.column(),
        };
        let diagnostic = |diagnostic: &'a crate::Diagnostic| Diagnostic {
            severity: diagnostic.severity().as_str(),
            code: diagnostic.code(),
            message: diagnostic.message(),
            pointer: diagnostic.pointer(),
            line: diagnostic.line(),
            column: diagnostic.column(),
            help: diagnostic.help(),
            note: diagnostic.note(),
            related: diagnostic.related().iter().map(related).collect(),
            fix: diagnostic.fix().map(Fix::of),
        };
        Self {
            path: with_slashes(report.path()),
            kind: report.kind().map(Kind::as_str),
            valid: report.is_valid(),
            diagnostics: report.diagnostics().iter().map(diagnostic).collect(),
            omitted: Some(report.total_omitted()).filter(|&count| count > 0),
        }
    }
}

fn with_slashes(path: Option<&Path>) -> String {
    path.map(super::display::display).unwrap_or_default()
}
