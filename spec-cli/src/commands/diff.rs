//! The `diff` command.

use std::collections::HashSet;
use std::fmt::Write as _;

use serde::Serialize;
use serde_json::Value;
use spec::{Change, ChangeKind, Changes, Input, ObjectKind, Report};
use spec_document::words::count;
use spec_schema::__private::markdown_code;

use super::snapshots;
use crate::args::{Diff, DiffFormat};
use crate::console::{Console, GREEN, RED, Status, YELLOW};
use crate::printer::escaping::{json_line, omitted, with_slashes};

pub(crate) fn run(args: &Diff, console: &mut Console) -> Status {
    let (old, new) = match snapshots::read(args.old.as_deref(), args.new.as_deref(), console) {
        Ok(inputs) => inputs,
        Err(status) => return status,
    };
    let (changes, report) = match new.diff(old.as_ref(), args.kind, args.by) {
        Ok(changes) => {
            let changes = args.levels.apply_to_changes(changes);
            let report = changes.report().clone();
            (Some(changes), report)
        }
        Err(report) => (None, report),
    };
    let report = super::for_display(report);
    match (args.format, &changes) {
        (DiffFormat::Json, _) => console.line(json(old.as_ref(), &new, changes.as_ref(), &report)),
        (_, None) => console.eprint(report.colored()),
        (DiffFormat::Human, Some(changes)) => human(changes, &report, console),
        (DiffFormat::Markdown, Some(changes)) => console.print(markdown(changes, &report)),
    }
    if report.is_valid() { Status::SUCCESS } else { Status::INVALID }
}

fn summary(changes: &Changes, report: &Report) -> String {
    if changes.is_empty() {
        return "no changes".to_owned();
    }
    let tables: HashSet<_> = changes.iter().filter_map(|change| change.table.as_ref()).collect();
    format!(
        "{} in {}, {}",
        count(changes.iter().len(), "change"),
        count(tables.len(), "table"),
        count(report.diagnostics().len() + omitted(report), "hazard")
    )
}

fn human(changes: &Changes, report: &Report, console: &mut Console) {
    for line in changes.to_string().lines() {
        let (indent, rest) = line.split_at(line.len() - line.trim_start().len());
        let (sign, rest) = rest.split_at(1);
        let style = match sign {
            "+" => GREEN,
            "-" => RED,
            _ => YELLOW,
        };
        let sign = console.styled(style, sign);
        console.line(format_args!("{indent}{sign}{rest}"));
    }
    if !report.diagnostics().is_empty() {
        console.line("");
        console.report(report);
    }
    if !changes.is_empty() {
        console.line("");
    }
    console.line(summary(changes, report));
}

/// Programs rely on these fields: more may be added, but none changed.
#[derive(Serialize)]
struct Json<'a> {
    old: Option<String>,
    new: String,
    /// It is `None` if a file is invalid.
    changes: Option<&'a [Change]>,
    #[serde(flatten)]
    report: &'a Report,
}

fn json(old: Option<&Input>, new: &Input, changes: Option<&Changes>, report: &Report) -> String {
    let current = super::current_dir();
    let path = |input: &Input| {
        with_slashes(Some(input.path().strip_prefix(&current).unwrap_or(input.path())))
    };
    json_line(&Json {
        old: old.map(path),
        new: path(new),
        changes: changes.map(|changes| changes.iter().as_slice()),
        report,
    })
}

/// Text from the files stands only in code spans. A message has none but names, which are between
/// backticks already.
fn markdown(changes: &Changes, report: &Report) -> String {
    let mut text = format!("**Schema:** {}\n", summary(changes, report));
    if !report.diagnostics().is_empty() {
        text += "\n### Hazards\n\n";
    }
    for hazard in report.diagnostics() {
        let place = format!("{}:{}", with_slashes(report.path()), hazard.line().unwrap_or(1));
        let (code, place) = (hazard.code(), markdown_code(&place));
        _ = writeln!(text, "- **{code}** at {place}: {}", hazard.message());
        if let Some(help) = hazard.help() {
            _ = writeln!(text, "  - Help: {help}");
        }
    }
    for group in changes.iter().as_slice().chunk_by(|a, b| a.table == b.table) {
        let title = group[0].table.as_ref().map(|name| format!("Table {}", markdown_code(name)));
        _ = writeln!(text, "\n### {}\n", title.as_deref().unwrap_or("Snapshot"));
        text += "| Object | Change | Before | After | Hazards |\n| --- | --- | --- | --- | --- |\n";
        text.extend(group.iter().map(markdown_row));
    }
    text
}

fn markdown_row(change: &Change) -> String {
    let mut object = change.object.as_str().to_owned();
    if let Some(name) = change.constraint.as_ref().or(change.column.as_ref()) {
        _ = write!(object, " {}", markdown_code(name));
    }
    if let Some(column) = change.column.as_ref().filter(|_| change.object == ObjectKind::Bound) {
        _ = write!(object, " of {}", markdown_code(column));
    }
    let [before, after] = [&change.before, &change.after].map(|value| match value {
        Value::Null => String::new(),
        // Quotes tell the default "5" from 5.
        Value::String(text) if change.kind != ChangeKind::Default => markdown_code(text),
        other => markdown_code(&other.to_string()),
    });
    let hazards: Vec<_> =
        change.hazards.iter().map(|found| format!("**{}**", found.code)).collect();
    format!(
        "| {object} | {} | {before} | {after} | {} |\n",
        change.kind.as_str(),
        hazards.join(", ")
    )
}
