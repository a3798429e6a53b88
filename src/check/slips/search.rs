//! Trying repairs near the errors.

use std::ops::RangeInclusive;

use spec_document::edit::{Edit, have_same_comments};
use spec_document::{Document, Format, Node, Options, Span};

use super::lines::{self, Excerpt, MARGIN, after, ancestors, before, excerpt};
use super::repair::Repair;
use super::wording;
use crate::check::advisor::NoAdvice;
use crate::check::checker::Checker;
use crate::check::finding::Finding;
use crate::check::reach;
use crate::check::suggestion::{Applicability, Change, Suggestion};
use crate::code;

/// The most errors of a file near which repairs are tried, and the most bytes that all trials read.
const MOST_SUSPECTS: usize = 12;
const MOST_BYTES: usize = 2 << 20;

/// The text with its slips repaired, and a finding for each; `None` if there are none.
pub(crate) fn find(
    document: &Document<'_>,
    findings: &[Finding],
    checker: &Checker,
) -> Option<(String, Vec<Finding>)> {
    let mut suspects: Vec<_> =
        findings.iter().filter(|finding| is_suspect(document, finding)).collect();
    suspects.sort_by_key(|finding| finding.at.span);
    suspects.truncate(MOST_SUSPECTS);
    suspects.first()?;

    let lines = document.text()?.split('\n').map(String::from).collect();
    let mut search = Search { checker, lines, budget: MOST_BYTES };
    let mut slips = Vec::new();
    for suspect in &suspects {
        let Some(best) = search.near(line_index(document, suspect), document.root().is_some())
        else {
            continue;
        };
        // The error that is nearest to the slip lends it its code and its pointer.
        let nearest = suspects.iter().min_by_key(|other| {
            (line_index(document, other).abs_diff(best.index), other.code == &code::MISSING_KEY)
        });
        let original = nearest.unwrap_or(suspect);
        let line = document.line(best.index + 1);
        let text = &search.lines[best.index];
        let start = line.end - text.trim_start().len().min(line.len());
        let length =
            if lines::has_dash(text) { 1 } else { text.trim_start().find(':').unwrap_or(0) };
        let before = search.lines.clone();
        let last = best.repair.apply(&mut search.lines, best.index);
        let edits = (best.index..=last)
            .filter_map(|index| margin_edit(document, index, &before[index], &search.lines[index]));
        let edits: Vec<_> = edits.collect();
        let fix = (!edits.is_empty()).then_some(Suggestion {
            edits,
            change: Change::Indent,
            applicability: Applicability::Unsafe,
        });
        if document.root().is_none()
            && !search.is_sound(best.index.saturating_sub(MARGIN)..=last + MARGIN)
        {
            return None;
        }
        let help =
            wording::help(best.repair, start - line.start, (last > best.index).then_some(last + 1));
        let mut finding =
            Finding::new(original.code, Span::new(start..start + length), best.message)
                .help(help)
                .fix(fix);
        finding.pointer = original.at.node.map(|node| document.node(node).pointer());
        slips.push(finding);
    }
    (!slips.is_empty()).then(|| (search.lines.join("\n"), slips))
}

/// The edit of the spaces and the dash before the line at `index`, if those have changed.
fn margin_edit(document: &Document<'_>, index: usize, old: &str, new: &str) -> Option<Edit> {
    let margin = |line: &str| line.len() - lines::entry(line).len();
    let line = document.line(index + 1);
    (old != new && line.len() == old.len())
        .then(|| Edit::new(line.start..line.start + margin(old), &new[..margin(new)]))
}

fn line_index(document: &Document<'_>, finding: &Finding) -> usize {
    finding.at.span.map_or(0, |span| document.position(span.start).line - 1)
}

/// Whether a slip can be the cause of `finding`.
fn is_suspect(document: &Document<'_>, finding: &Finding) -> bool {
    // A key that can safely move to its place needs no guess at its indentation.
    if finding
        .fix
        .as_ref()
        .is_some_and(|fix| fix.is_safe() && matches!(fix.change, Change::Move { .. }))
    {
        return false;
    }
    let node = finding.at.node.map(|id| document.node(id));
    if *finding.code == code::WRONG_TYPE {
        return node.is_some_and(|node| {
            node.is_collection() || node.is_blank() || node.source().contains('\n')
        });
    }
    [&code::SYNTAX, &code::DUPLICATE_KEY, &code::UNKNOWN_KEY, &code::MISSING_KEY]
        .contains(&finding.code)
}

/// The repeated keys and the errors. Those keys count first, since each hides its value.
pub(crate) fn badness(findings: &[Finding]) -> (usize, usize) {
    (findings.iter().filter(|finding| *finding.code == code::DUPLICATE_KEY).count(), findings.len())
}

struct Search<'c> {
    checker: &'c Checker,
    lines: Vec<String>,
    budget: usize,
}

struct Candidate {
    index: usize,
    repair: Repair,
    message: String,
    badness: (usize, usize),
}

/// An excerpt that parses, and its errors.
struct Trial {
    document: Document<'static>,
    findings: Vec<Finding>,
}

impl Search<'_> {
    /// The best repair of the line at `index` or of one beside it.
    fn near(&mut self, index: usize, is_parsed: bool) -> Option<Candidate> {
        let excerpt = excerpt(&self.lines, index);
        let (lines, focus) = (&excerpt.lines, excerpt.focus);
        // The width of a tab is unknown, so nothing can be lined up with a line that has one.
        if lines
            .iter()
            .any(|line| lines::has_content(line) && line.trim_start_matches(' ').starts_with('\t'))
        {
            return None;
        }
        let original = self.attempt(lines, excerpt.holders);
        if original.is_some() != is_parsed {
            return None;
        }
        // A parser stops at the first line that cannot go on, which may be a few after the slip.
        let above = before(lines, focus).take(if is_parsed { 1 } else { 4 });
        let holder = ancestors(lines, focus).into_iter().take(1);
        let mut movable = vec![focus];
        for at in after(lines, focus).take(1).chain(above).chain(holder) {
            movable.extend((at >= excerpt.holders && !movable.contains(&at)).then_some(at));
        }
        movable.retain(|&at| self.may_move(&lines[at]));
        let each = |repairs: fn(&[String], usize) -> Vec<Repair>| {
            let of_line =
                |&at: &usize| repairs(lines, at).into_iter().map(move |repair| (at, repair));
            movable.iter().flat_map(of_line).collect()
        };
        let mut best = self.best(&excerpt, original.as_ref(), each(Repair::all));
        // Swallowed lines make several errors, so trying each end is not worth it for one.
        let has_several = original.as_ref().is_none_or(|trial| trial.findings.len() > 1);
        if has_several && best.as_ref().is_none_or(|best| best.badness.1 > 0) {
            let partial = self.best(&excerpt, original.as_ref(), each(Repair::partial));
            best = best.into_iter().chain(partial).min_by_key(|candidate| candidate.badness);
        }
        best.map(|best| Candidate { index: index + best.index - focus, ..best })
    }

    /// The first of `repairs`, each with its line, that leaves the fewest errors.
    fn best(
        &mut self,
        excerpt: &Excerpt,
        original: Option<&Trial>,
        repairs: Vec<(usize, Repair)>,
    ) -> Option<Candidate> {
        let mut best: Option<Candidate> = None;
        for (index, repair) in repairs {
            let mut lines = excerpt.lines.clone();
            repair.apply(&mut lines, index);
            let Some(trial) = self.attempt(&lines, excerpt.holders) else { continue };
            let badness = badness(&trial.findings);
            if original.is_some_and(|original| !trial.improves_on(original))
                || best.as_ref().is_some_and(|best| badness >= best.badness)
            {
                continue;
            }
            let Some(node) = trial.settled_node(self.checker, &lines[index], index) else {
                continue;
            };
            let message = wording::message(self.checker, node, repair, &excerpt.lines[index]);
            best = Some(Candidate { index, repair, message, badness });
        }
        best
    }

    /// Whether the whole file parses, with no sign of a slip in the lines `near` the repair. In a file
    /// that did not parse, a block that has slipped to the left may seem to go on for too long.
    fn is_sound(&mut self, near: RangeInclusive<usize>) -> bool {
        let whole = self.attempt(&self.lines.clone(), 0);
        whole.is_some_and(|whole| !whole.suspects().iter().any(|(line, _)| near.contains(line)))
    }

    fn may_move(&self, line: &str) -> bool {
        let graph = self.checker.judge.graph();
        lines::has_content(line)
            && (lines::has_dash(line)
                || lines::awaits_value(line)
                || lines::key(line).is_some_and(|key| reach::is_known(graph, key)))
    }

    /// The first `holders` of the lines may lack keys.
    fn attempt(&mut self, lines: &[String], holders: usize) -> Option<Trial> {
        self.budget = self.budget.saturating_sub(lines.iter().map(String::len).sum());
        let text = (self.budget > 0).then(|| lines.join("\n"))?;
        // Aliases could make a short excerpt large.
        let (document, remarks) = Document::read(text.as_bytes(), Options::of(Format::Yaml));
        self.budget = self.budget.saturating_sub(document.root()?.subtree().len());
        let errors = document.roots().flat_map(|root| self.checker.check(root, &NoAdvice));
        let mut findings: Vec<_> = remarks.into_iter().map(Finding::from).chain(errors).collect();
        findings.retain(|finding| {
            *finding.code != code::MISSING_KEY || line_index(&document, finding) >= holders
        });
        Some(Trial { document: document.into_owned(), findings })
    }
}

impl Trial {
    /// A repair would do harm if it made one text of several values, or left a slip of its own.
    fn improves_on(&self, original: &Self) -> bool {
        let scalars = |trial: &Self| {
            let nodes = trial.document.written().flat_map(Node::descendants);
            nodes.filter(|node| !node.is_collection() && !node.is_blank()).count()
        };
        let known = original.suspects();
        badness(&self.findings) < badness(&original.findings)
            && scalars(self) >= scalars(original)
            && have_same_comments(&original.document, &self.document)
            && self.suspects().iter().all(|suspect| known.contains(suspect))
    }

    /// The line and the code of each error that a slip can cause.
    fn suspects(&self) -> Vec<(usize, &'static str)> {
        let suspects = self.findings.iter().filter(|finding| is_suspect(&self.document, finding));
        suspects.map(|finding| (line_index(&self.document, finding), finding.code.name())).collect()
    }

    /// The key or item that starts `line`, if the schema expects it there and it has no error.
    fn settled_node(&self, checker: &Checker, line: &str, index: usize) -> Option<Node<'_>> {
        let range = self.document.line(index + 1);
        let is_on_line = |finding: &Finding| {
            finding.at.span.is_some_and(|span| range.contains(&span.range().start))
        };
        if self.findings.iter().any(is_on_line) {
            return None;
        }
        let start = range.end - lines::entry(line).len();
        let nodes = self.document.roots().flat_map(Node::descendants);
        let node = nodes.filter(|node| node.span().range().start == start).last()?;
        let key = if node.is_key() { node } else { node.parent()?.key()? };
        // A name of the user's choice shows that it is in its place by the keys below it.
        let below = key.value().members().next().map(|(first, _)| first);
        [key]
            .into_iter()
            .chain(below)
            .any(|key| reach::is_listed(&checker.judge, key))
            .then_some(node)
    }
}
