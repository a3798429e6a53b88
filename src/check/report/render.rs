//! Renders a report for people.

use std::fmt;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Padding, Renderer, Snippet};
use spec_document::Position;
use spec_document::words::count;

use super::Report;
use super::diagnostic::{Diagnostic, Related};
use super::display::{self, printable};
use super::source_location::{Excerpt, SourceLocation};
use crate::code::Severity;

/// The most diagnostics of one file that are shown.
pub(super) const MAX_SHOWN: usize = 100;

/// What a text without a path is called.
const UNNAMED_INPUT: &str = "<input>";

pub(super) fn report(report: &Report, colored: bool, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let diagnostics = report.diagnostics();
    // Excerpts are cut to fit already.
    let renderer = if colored { Renderer::styled() } else { Renderer::plain() }
        .term_width(usize::from(u16::MAX));
    let path = report.path().map(|path| printable(display::display(path)));
    let is_error = diagnostics.iter().map(|diagnostic| diagnostic.severity() == Severity::Error);
    let shown = select_shown(is_error, report.max_shown);
    let mut separator = "";
    for (diagnostic, _) in diagnostics.iter().zip(&shown).filter(|(_, shown)| **shown) {
        let text = renderer.render(&groups(diagnostic, path.as_deref()));
        writeln!(f, "{separator}{}", text.trim_start_matches('\n'))?;
        separator = "\n";
    }
    match report.total_omitted() + shown.iter().filter(|&&shown| !shown).count() {
        0 => Ok(()),
        hidden => {
            let message = format!(
                "{} in {} not shown",
                count(hidden, "more finding"),
                path.as_deref().unwrap_or(UNNAMED_INPUT)
            );
            writeln!(
                f,
                "\n{}",
                renderer.render(&[Group::with_title(Level::NOTE.primary_title(message))])
            )
        }
    }
}

/// Returns whether each diagnostic is shown, given whether each is an error. Errors have priority,
/// so that warnings cannot hide why a file is invalid.
fn select_shown(is_error: impl Iterator<Item = bool> + Clone, max_shown: usize) -> Vec<bool> {
    let errors = is_error.clone().filter(|&is_error| is_error).count().min(max_shown);
    let mut room = [max_shown - errors, errors];
    let mut take = |is_error: bool| {
        let left = &mut room[usize::from(is_error)];
        left.checked_sub(1).map(|fewer| *left = fewer).is_some()
    };
    is_error.map(&mut take).collect()
}

/// Returns the groups to render. A snippet with a path would count its column in the excerpt, which
/// may be cut or masked. So the location is given separately, and each line is a group of its own.
fn groups<'a>(diagnostic: &'a Diagnostic, path: Option<&'a str>) -> Vec<Group<'a>> {
    let level =
        if diagnostic.severity() == Severity::Error { Level::ERROR } else { Level::WARNING };
    let group = || Group::with_level(level.clone());
    let title = level.clone().primary_title(diagnostic.message()).id(diagnostic.code());
    // The first group would get a rule below it; this one is empty.
    let mut groups =
        vec![group(), Group::with_title(title).elements(origin(&diagnostic.source, path))];

    let (here, elsewhere): (Vec<_>, _) = diagnostic
        .related
        .iter()
        .partition(|related| related.path.is_none() && related.source.excerpt.is_some());
    let primary = mark(&diagnostic.source, AnnotationKind::Primary, None);
    let mut marks: Vec<_> =
        primary.into_iter().chain(here.into_iter().filter_map(related_mark)).collect();
    marks.sort_by_key(|mark| mark.line);
    let lines = marks.chunk_by(|a, b| a.line == b.line && a.excerpt.text == b.excerpt.text);
    groups.extend(lines.map(|marks| group().element(snippet(marks))));

    let mut footers = Vec::new();
    for related in elsewhere {
        if let Some((path, mark)) = related.path().zip(related_mark(related)) {
            let origin = origin(&related.source, Some(&printable(display::display(path))));
            groups.extend([group().elements(origin), group().element(snippet(&[mark]))]);
        } else {
            footers.push(Level::NOTE.message(printable(format!(
                "{}: #{}",
                related.message(),
                related.pointer()
            ))));
        }
    }
    footers.extend(diagnostic.help().map(|help| Level::HELP.message(help)));
    footers.extend(diagnostic.note().map(|note| Level::NOTE.message(note)));
    groups.extend((!footers.is_empty()).then(|| group().element(Padding).elements(footers)));
    groups
}

fn origin<'a>(source: &SourceLocation, path: Option<&str>) -> Option<Origin<'a>> {
    Some(match (source.start, source.pointer.as_str()) {
        (Some(Position { line, column }), _) => {
            Origin::path(path.unwrap_or(UNNAMED_INPUT).to_owned()).line(line).char_column(column)
        }
        (None, "") => Origin::path(path?.to_owned()),
        (None, pointer) => {
            Origin::path(printable(format!("{}#{pointer}", path.unwrap_or_default())))
        }
    })
}

struct Mark<'a> {
    line: usize,
    excerpt: &'a Excerpt,
    kind: AnnotationKind,
    label: Option<&'a str>,
}

fn mark<'a>(
    source: &'a SourceLocation,
    kind: AnnotationKind,
    label: Option<&'a str>,
) -> Option<Mark<'a>> {
    Some(Mark { line: source.start?.line, excerpt: source.excerpt.as_deref()?, kind, label })
}

fn related_mark(related: &Related) -> Option<Mark<'_>> {
    mark(&related.source, AnnotationKind::Context, Some(related.message()))
}

fn snippet<'a>(marks: &[Mark<'a>]) -> Snippet<'a, annotate_snippets::Annotation<'a>> {
    let annotations =
        marks.iter().map(|mark| mark.kind.span(mark.excerpt.mark.clone()).label(mark.label));
    Snippet::source(&marks[0].excerpt.text).line_start(marks[0].line).annotations(annotations)
}
