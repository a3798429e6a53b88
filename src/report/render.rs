//! The human format.

use std::fmt;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::diagnostic::printable;
use super::locate::Excerpt;
use super::{Diagnostic, Related, Report, paths, shown};
use crate::code::Severity;
use crate::words::count;

/// What a text without a path is called.
const NAMELESS: &str = "<input>";

pub(super) fn report(report: &Report, colored: bool, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    // Excerpts are cut to fit already.
    let renderer = if colored { Renderer::styled() } else { Renderer::plain() }
        .term_width(usize::from(u16::MAX));
    let path = report.path().map(|path| printable(paths::display(path)));
    let shown =
        shown(report.diagnostics.iter().map(|diagnostic| diagnostic.severity() == Severity::Error));
    let mut separator = "";
    for (diagnostic, _) in report.diagnostics.iter().zip(&shown).filter(|(_, shown)| **shown) {
        writeln!(f, "{separator}{}", renderer.render(&[group(diagnostic, path.as_deref())]))?;
        separator = "\n";
    }
    match shown.iter().filter(|&&shown| !shown).count() {
        0 => Ok(()),
        hidden => {
            let message = format!(
                "{} in {} not shown",
                count(hidden as u64, "more finding"),
                path.as_deref().unwrap_or(NAMELESS)
            );
            writeln!(
                f,
                "\n{}",
                renderer.render(&[Group::with_title(Level::NOTE.primary_title(message))])
            )
        }
    }
}

fn group<'a>(diagnostic: &'a Diagnostic, path: Option<&'a str>) -> Group<'a> {
    let level =
        if diagnostic.severity() == Severity::Error { Level::ERROR } else { Level::WARNING };
    let mut group =
        Group::with_title(level.primary_title(diagnostic.message()).id(diagnostic.code()));
    group = match (diagnostic.place.position, path, diagnostic.pointer()) {
        (Some((line, column)), ..) => {
            group.element(Origin::path(path.unwrap_or(NAMELESS)).line(line).char_column(column))
        }
        (None, None, "") => group,
        (None, _, "") => group.element(Origin::path(path.unwrap_or(NAMELESS))),
        (None, _, pointer) => group
            .element(Origin::path(printable(format!("{}#{pointer}", path.unwrap_or_default())))),
    };

    let (here, elsewhere): (Vec<_>, _) = diagnostic
        .related
        .iter()
        .partition(|related| related.path.is_none() && related.place.excerpt.is_some());
    let primary = mark(&diagnostic.place, AnnotationKind::Primary, None);
    let mut marks: Vec<_> =
        primary.into_iter().chain(here.into_iter().filter_map(related_mark)).collect();
    marks.sort_by_key(|mark| mark.line);
    for on_one_line in marks.chunk_by(|a, b| a.line == b.line && a.excerpt.text == b.excerpt.text) {
        group = group.element(snippet(on_one_line));
    }
    for related in elsewhere {
        group = match (related.path(), related.place.position, related_mark(related)) {
            (Some(path), Some((line, column)), Some(mark)) => group
                .element(
                    Origin::path(printable(paths::display(path))).line(line).char_column(column),
                )
                .element(snippet(&[mark])),
            _ => group.element(Level::NOTE.message(printable(format!(
                "{}: #{}",
                related.message(),
                related.pointer()
            )))),
        };
    }
    group
        .elements(diagnostic.help().map(|help| Level::HELP.message(help)))
        .elements(diagnostic.note().map(|note| Level::NOTE.message(note)))
}

struct Mark<'a> {
    line: usize,
    excerpt: &'a Excerpt,
    kind: AnnotationKind,
    label: Option<&'a str>,
}

fn mark<'a>(
    place: &'a super::Place,
    kind: AnnotationKind,
    label: Option<&'a str>,
) -> Option<Mark<'a>> {
    Some(Mark { line: place.position?.0, excerpt: place.excerpt.as_deref()?, kind, label })
}

fn related_mark(related: &Related) -> Option<Mark<'_>> {
    mark(&related.place, AnnotationKind::Context, Some(related.message()))
}

fn snippet<'a>(marks: &[Mark<'a>]) -> Snippet<'a, annotate_snippets::Annotation<'a>> {
    let annotations =
        marks.iter().map(|mark| mark.kind.span(mark.excerpt.mark.clone()).label(mark.label));
    Snippet::source(&marks[0].excerpt.text).line_start(marks[0].line).annotations(annotations)
}
