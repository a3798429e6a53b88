//! The human format.

use std::fmt;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Padding, Renderer, Snippet};

use super::diagnostic::printable;
use super::locate::{Excerpt, Place};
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
        let text = renderer.render(&groups(diagnostic, path.as_deref()));
        writeln!(f, "{separator}{}", text.trim_start_matches('\n'))?;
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

/// A snippet with a path would count its column in the excerpt, which may be cut or masked. So
/// the place stands apart, and each line is a group of its own.
fn groups<'a>(diagnostic: &'a Diagnostic, path: Option<&'a str>) -> Vec<Group<'a>> {
    let level =
        if diagnostic.severity() == Severity::Error { Level::ERROR } else { Level::WARNING };
    let group = || Group::with_level(level.clone());
    let title = level.clone().primary_title(diagnostic.message()).id(diagnostic.code());
    // The first group would get a rule below it; this one is empty.
    let mut groups =
        vec![group(), Group::with_title(title).elements(origin(&diagnostic.place, path))];

    let (here, elsewhere): (Vec<_>, _) = diagnostic
        .related
        .iter()
        .partition(|related| related.path.is_none() && related.place.excerpt.is_some());
    let primary = mark(&diagnostic.place, AnnotationKind::Primary, None);
    let mut marks: Vec<_> =
        primary.into_iter().chain(here.into_iter().filter_map(related_mark)).collect();
    marks.sort_by_key(|mark| mark.line);
    let lines = marks.chunk_by(|a, b| a.line == b.line && a.excerpt.text == b.excerpt.text);
    groups.extend(lines.map(|marks| group().element(snippet(marks))));

    let mut remarks = Vec::new();
    for related in elsewhere {
        if let Some((path, mark)) = related.path().zip(related_mark(related)) {
            let origin = origin(&related.place, Some(&printable(paths::display(path))));
            groups.extend([group().elements(origin), group().element(snippet(&[mark]))]);
        } else {
            remarks.push(Level::NOTE.message(printable(format!(
                "{}: #{}",
                related.message(),
                related.pointer()
            ))));
        }
    }
    remarks.extend(diagnostic.help().map(|help| Level::HELP.message(help)));
    remarks.extend(diagnostic.note().map(|note| Level::NOTE.message(note)));
    groups.extend((!remarks.is_empty()).then(|| group().element(Padding).elements(remarks)));
    groups
}

fn origin<'a>(place: &Place, path: Option<&str>) -> Option<Origin<'a>> {
    Some(match (place.position, place.pointer.as_str()) {
        (Some((line, column)), _) => {
            Origin::path(path.unwrap_or(NAMELESS).to_owned()).line(line).char_column(column)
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

fn mark<'a>(place: &'a Place, kind: AnnotationKind, label: Option<&'a str>) -> Option<Mark<'a>> {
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
