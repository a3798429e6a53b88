//! Trying repairs near the errors.

use spec_document::{Document, Format, Node, Options, Span};

use super::lines::{self, after, before, excerpt};
use super::repair::Repair;
use super::wording;
use crate::check::advisor::NoAdvice;
use crate::check::checker::Checker;
use crate::check::finding::Finding;
use crate::check::reach;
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
    let line_of = |finding: &Finding| {
        finding.at.span.map_or(0, |span| document.position(span.start).line - 1)
    };
    let mut slips = Vec::new();
    for suspect in &suspects {
        let Some(best) = search.near(line_of(suspect), document.root().is_some()) else { continue };
        // The error that is nearest to the slip lends it its code and its pointer.
        let nearest = suspects.iter().min_by_key(|other| {
            (line_of(other).abs_diff(best.index), other.code == &code::MISSING_KEY)
        });
        let original = nearest.unwrap_or(suspect);
        let line = document.line(best.index + 1);
        let text = &search.lines[best.index];
        let start = line.end - text.trim_start().len().min(line.len());
        let length =
            if lines::has_dash(text) { 1 } else { text.trim_start().find(':').unwrap_or(0) };
        let last = best.repair.apply(&mut search.lines, best.index);
        let help =
            wording::help(best.repair, start - line.start, (last > best.index).then_some(last + 1));
        let mut finding =
            Finding::new(original.code, Span::new(start..start + length), best.message).help(help);
        finding.pointer = original.at.node.map(|node| document.node(node).pointer());
        slips.push(finding);
    }
    (!slips.is_empty()).then(|| (search.lines.join("\n"), slips))
}

/// Whether a slip can be the cause of `finding`.
fn is_suspect(document: &Document<'_>, finding: &Finding) -> bool {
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
        let (excerpt, focus) = excerpt(&self.lines, index);
        let original = self.attempt(&excerpt);
        if original.is_some() != is_parsed {
            return None;
        }
        // A parser stops at the first line that cannot go on, which may be a few after the slip.
        let above = before(&excerpt, focus).take(if is_parsed { 1 } else { 4 });
        let neighbours = [focus].into_iter().chain(after(&excerpt, focus).take(1)).chain(above);
        let mut best: Option<Candidate> = None;
        for at in neighbours.filter(|&at| self.may_move(&excerpt[at])).collect::<Vec<_>>() {
            for repair in Repair::all(&excerpt, at) {
                let mut lines = excerpt.clone();
                repair.apply(&mut lines, at);
                let Some(trial) = self.attempt(&lines) else { continue };
                let badness = badness(&trial.findings);
                let is_better =
                    original.as_ref().is_none_or(|original| trial.improves_on(original));
                if is_better
                    && best.as_ref().is_none_or(|best| badness < best.badness)
                    && let Some(node) = trial.settled_node(self.checker, &lines[at], at)
                {
                    let message = wording::message(self.checker, node, repair, &excerpt[at]);
                    best = Some(Candidate { index: index + at - focus, repair, message, badness });
                }
            }
        }
        best
    }

    fn may_move(&self, line: &str) -> bool {
        let graph = self.checker.judge.graph();
        lines::has_content(line)
            && (lines::has_dash(line)
                || lines::key(line).is_some_and(|key| reach::is_known(graph, key)))
    }

    fn attempt(&mut self, lines: &[String]) -> Option<Trial> {
        self.budget = self.budget.saturating_sub(lines.iter().map(String::len).sum());
        let text = (self.budget > 0).then(|| lines.join("\n"))?;
        // Aliases could make a short excerpt large.
        let (document, remarks) = Document::read(text.as_bytes(), Options::of(Format::Yaml));
        self.budget = self.budget.saturating_sub(document.root()?.subtree().len());
        let errors = document.roots().flat_map(|root| self.checker.check(root, &NoAdvice));
        let findings = remarks.into_iter().map(Finding::from).chain(errors).collect();
        Some(Trial { document: document.into_owned(), findings })
    }
}

impl Trial {
    /// A repair that makes one text of several values would do harm, however few errors it left.
    fn improves_on(&self, original: &Self) -> bool {
        let scalars = |trial: &Self| {
            let nodes = trial.document.written().flat_map(Node::descendants);
            nodes.filter(|node| !node.is_collection() && !node.is_blank()).count()
        };
        badness(&self.findings) < badness(&original.findings) && scalars(self) >= scalars(original)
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
        reach::is_listed(&checker.judge, key).then_some(node)
    }
}
