//! `--format json`. Programs rely on these fields: more may be added, but none changed.

use serde::Serialize;
use spec::{Kind, Report};

use super::escaping::{omitted, with_slashes};

/// `valid` comes last, so that files can be printed as they are checked.
pub(super) const START: &str = r#"{"files":["#;

/// Returns the end of the report. `schemas` are the entries of the schemas that have warnings.
pub(super) fn end(schemas: &[String], valid: bool) -> String {
    let schemas = if schemas.is_empty() {
        String::new()
    } else {
        format!("\"schemas\":[\n{}\n],", schemas.join(",\n"))
    };
    format!("\n],{schemas}\"valid\":{valid}}}")
}

#[derive(Serialize)]
pub(crate) struct File<'a> {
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
    fn of(fix: &spec::Fix) -> Self {
        let edit = |edit: &spec::TextEdit| {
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
    pub(crate) fn of(report: &'a Report) -> Self {
        let related = |related: &'a spec::Related| Related {
            message: related.message(),
            path: with_slashes(related.path().or(report.path())),
            pointer: related.pointer(),
            line: related.line(),
            column: related.column(),
        };
        let diagnostic = |diagnostic: &'a spec::Diagnostic| Diagnostic {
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
            omitted: Some(omitted(report)).filter(|&count| count > 0),
        }
    }
}
