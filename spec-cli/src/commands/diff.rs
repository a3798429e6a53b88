//! The `diff` command.

use std::collections::HashSet;
use std::fmt::Write as _;
use std::path::Path;

use serde::Serialize;
use serde_json::Value;
use spec::{Change, ChangeKind, Changes, Code, Cost, Diagnostic, ObjectKind, Report, SqlOptions};
use spec_document::words::count;
use spec_schema::__private::{markdown_code, markdown_text};

use super::old_side::OldSide;
use super::{snapshots, target_schema};
use crate::args::{Diff, DiffFormat, diff_options};
use crate::console::{Console, GREEN, RED, Status, YELLOW};
use crate::printer::escaping::{json_line, omitted, with_slashes};
use crate::printer::github::Annotations;

pub(crate) fn run(args: &Diff, console: &mut Console) -> Status {
    let options = match diff_options(args.by, args.time_zone.as_deref()) {
        Ok(options) => options.online(args.online),
        Err(report) => return super::fail(report, Status::USAGE, console),
    };
    let (old, new) = match snapshots::read_pair(args.old.as_deref(), args.new.as_deref(), console) {
        Ok((old, new)) => (old.with_version(&args.version), args.version.apply(new)),
        Err(status) => return status,
    };
    let target = match old {
        OldSide::Dump(_) => target_schema::options(&args.target, &[&new], &args.levels, console),
        OldSide::Empty | OldSide::Snapshot(_) => Ok(SqlOptions::default()),
    };
    let target = match target {
        Ok(target) => target,
        Err(status) => return status,
    };
    let (changes, report) = match old.diff(&new, args.kind, &options, &target, console) {
        Ok(changes) => {
            let changes = args.levels.apply_to_changes(changes);
            let report = changes.report().clone();
            (Some(changes), report)
        }
        Err(report) => (None, report),
    };
    let report = super::for_display(report);
    match (args.format, &changes) {
        (DiffFormat::Json, _) => {
            console.line(json(old.path(), new.path(), changes.as_ref(), &report));
        }
        (DiffFormat::Github, _) => github(changes.as_ref(), &report, console),
        (_, None) => console.eprint(report.colored()),
        (DiffFormat::Human, Some(changes)) => human(changes, &report, console),
        (DiffFormat::Markdown, Some(changes)) => console.print(markdown(changes, &report)),
    }
    let fails_on_changes = args.exit_code && changes.is_some_and(|changes| !changes.is_empty());
    if report.is_valid() && !fails_on_changes { Status::SUCCESS } else { Status::INVALID }
}

/// What a diagnostic of a comparison is about.
#[derive(Clone, Copy, PartialEq)]
enum Topic {
    History,
    Hazard,
    Cost,
}

impl Topic {
    fn of(diagnostic: &Diagnostic) -> Self {
        match Code::find(diagnostic.code()) {
            Some(code) if code.is_allowed_by_default() => Self::Cost,
            Some(code) if code.is_about_changes() => Self::Hazard,
            _ => Self::History,
        }
    }

    fn findings(self, report: &Report) -> impl Iterator<Item = &Diagnostic> {
        report.diagnostics().iter().filter(move |found| Self::of(found) == self)
    }
}

/// Returns the cost of `change`, unless it is instant.
fn slow_cost(change: &Change) -> Option<Cost> {
    change.cost.filter(|cost| cost.is_slow())
}

/// Returns a line about a step that blocks writers, if none of the net changes shows that.
fn unlisted_cost(changes: &Changes) -> Option<&'static str> {
    let is_listed = changes.iter().any(|change| change.cost.is_some_and(Cost::blocks_writes));
    (changes.blocking().is_some() && !is_listed)
        .then_some("A change that a later step undoes blocks writes.")
}

fn summary(changes: &Changes, report: &Report) -> String {
    let [others, hazards, denied] =
        [Topic::History, Topic::Hazard, Topic::Cost].map(|topic| topic.findings(report).count());
    let hazards = hazards + omitted(report);
    let owners: HashSet<_> = changes.iter().filter_map(Change::owner).collect();
    let enums = owners.iter().filter(|(kind, _)| *kind == ObjectKind::Enum).count();
    let places = match (owners.len() - enums, enums) {
        (tables, 0) => count(tables, "table"),
        (0, _) => count(enums, "enum"),
        (tables, _) => format!("{} and {}", count(tables, "table"), count(enums, "enum")),
    };
    let mut text = match (changes.iter().len(), hazards) {
        (0, 0) => "no changes".to_owned(),
        // A later step has undone the change that has the hazard.
        (0, _) => format!("no net changes, {}", count(hazards, "hazard")),
        (changes, _) => {
            format!("{} in {places}, {}", count(changes, "change"), count(hazards, "hazard"))
        }
    };
    if others > 0 {
        _ = write!(text, ", {} about the history", count(others, "finding"));
    }
    if denied > 0 {
        _ = write!(text, ", {} denied for blocking writes", count(denied, "change"));
    }
    text
}

/// Prints no list of changes, since a runner would take a line of a user's text for a command.
fn github(changes: Option<&Changes>, report: &Report, console: &mut Console) {
    let mut annotations = Annotations::default();
    annotations.print(report, console);
    if let Some(blocking) = changes.and_then(Changes::blocking) {
        annotations.print_as_notices(&super::for_display(blocking.clone()), console);
    }
    annotations.finish(console);
    if let Some(changes) = changes {
        console.line(summary(changes, report));
    }
}

fn human(changes: &Changes, report: &Report, console: &mut Console) {
    let colored = |kind, sign| {
        let style = match kind {
            ChangeKind::Added => GREEN,
            ChangeKind::Dropped => RED,
            _ => YELLOW,
        };
        console.styled(style, sign)
    };
    let list = changes.display_with(colored).to_string();
    console.print(list);
    if !report.diagnostics().is_empty() {
        if !changes.is_empty() {
            console.line("");
        }
        console.report(report);
    }
    if !changes.is_empty() || !report.diagnostics().is_empty() {
        console.line("");
    }
    if let Some(line) = unlisted_cost(changes) {
        console.line(line);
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

fn json(old: Option<&Path>, new: &Path, changes: Option<&Changes>, report: &Report) -> String {
    let current = super::current_dir();
    let path = |path: &Path| with_slashes(Some(path.strip_prefix(&current).unwrap_or(path)));
    json_line(&Json {
        old: old.map(path),
        new: path(new),
        changes: changes.map(|changes| changes.iter().as_slice()),
        report,
    })
}

/// Text from the files stands only in code spans, or is escaped.
fn markdown(changes: &Changes, report: &Report) -> String {
    let mut text = format!("**Schema:** {}\n", summary(changes, report));
    text.extend(unlisted_cost(changes).map(|line| format!("\n{line}\n")));
    for (title, topic) in
        [("History", Topic::History), ("Hazards", Topic::Hazard), ("Locks", Topic::Cost)]
    {
        let findings: Vec<_> = topic.findings(report).collect();
        if !findings.is_empty() {
            _ = writeln!(text, "\n### {title}\n");
        }
        text.extend(findings.into_iter().map(|found| markdown_item(found, report)));
    }
    for group in changes.iter().as_slice().chunk_by(|a, b| a.owner() == b.owner()) {
        let title = group[0].owner().map(|(kind, name)| {
            let noun = if kind == ObjectKind::Enum { "Enum" } else { "Table" };
            format!("{noun} {}", markdown_code(name))
        });
        _ = writeln!(text, "\n### {}\n", title.as_deref().unwrap_or("Snapshot"));
        let has_costs = group.iter().any(|change| slow_cost(change).is_some());
        let (heading, rule) = if has_costs { (" Cost |", " --- |") } else { ("", "") };
        _ = writeln!(text, "| Object | Change | Before | After | Hazards |{heading}");
        _ = writeln!(text, "| --- | --- | --- | --- | --- |{rule}");
        for change in group {
            let cost = slow_cost(change).map(|cost| cost.to_string()).unwrap_or_default();
            let last_cell = if has_costs { format!(" {cost} |") } else { String::new() };
            _ = writeln!(text, "{}{last_cell}", markdown_row(change));
        }
    }
    text
}

fn markdown_item(diagnostic: &Diagnostic, report: &Report) -> String {
    let line = diagnostic.line().map(|line| format!(":{line}")).unwrap_or_default();
    let place = code_in_list(&(with_slashes(report.path()) + &line));
    let (code, message) = (diagnostic.code(), markdown_message(diagnostic.message()));
    let mut item = format!("- **{code}** at {place}: {message}\n");
    for (label, text) in [("Help", diagnostic.help()), ("Note", diagnostic.note())] {
        item.extend(text.map(|text| format!("  - {label}: {}\n", markdown_message(text))));
    }
    item
}

/// Makes a code span of each quotation. A label may have a backtick, so the rest is escaped too.
fn markdown_message(message: &str) -> String {
    let prose = |part: &str| {
        let words: Vec<_> = part.split(' ').map(|word| markdown_text(word).join(" ")).collect();
        words.join(" ")
    };
    let parts = message.split('`').enumerate();
    parts
        .map(|(index, part)| if index % 2 == 0 { prose(part) } else { code_in_list(part) })
        .collect()
}

/// Only a table takes the backslash off an escaped `|` in a code span.
fn code_in_list(text: &str) -> String {
    markdown_code(text).replace("\\|", "|")
}

fn markdown_row(change: &Change) -> String {
    let mut object = change.object.as_str().to_owned();
    if let Some(name) =
        change.name().filter(|_| change.owner().is_some_and(|(kind, _)| kind != change.object))
    {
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
    format!("| {object} | {} | {before} | {after} | {} |", change.kind.as_str(), hazards.join(", "))
}
