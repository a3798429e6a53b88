//! From the findings in one document, or in many lines, to a report.

use std::collections::HashMap;

use spec_document::{Document, FINDING_LIMIT};

use super::diagnostic::Diagnostic;
use super::fix::Fix;
use super::locate::Place;
use super::render::MOST_SHOWN;
use super::whole::{Omitted, Report};
use crate::check::finding::Finding;
use crate::code::Code;

/// A finding takes the room of one more for each so many bytes of its pointer.
const USUAL_POINTER: usize = 1000;

#[derive(Default)]
pub(crate) struct Assembly {
    diagnostics: Vec<Diagnostic>,
    /// Any code may be allowed or denied later, so each keeps the source lines of its first.
    counts: HashMap<&'static str, usize>,
    /// The room that the warnings and the errors have taken.
    taken: [usize; 2],
    omitted: Vec<Omitted>,
}

impl Assembly {
    /// Adds the findings in `document`, which has `lines_before` it in its file.
    pub(crate) fn add(
        &mut self,
        document: &Document<'_>,
        mut findings: Vec<Finding>,
        lines_before: usize,
    ) {
        findings.sort_by_key(|finding| (finding.at.span.map(|span| span.start), finding.at.node));
        for mut finding in findings {
            let severity = usize::from(finding.is_error());
            let is_kept = self.taken[severity] < FINDING_LIMIT;
            self.omit(finding.code, finding.omitted + usize::from(!is_kept));
            if !is_kept {
                continue;
            }
            let count = self.counts.entry(finding.code.name()).or_insert(0);
            *count += 1;
            let place = |spot| Place::of(document, spot, *count <= MOST_SHOWN).below(lines_before);
            let fix = finding.fix.take().and_then(|fix| Fix::new(document, *fix));
            let mut diagnostic = Diagnostic::new(finding, place);
            diagnostic.fix = fix.map(Box::new);
            self.taken[severity] += 1 + diagnostic.pointer().len() / USUAL_POINTER;
            self.diagnostics.push(diagnostic);
        }
    }

    fn omit(&mut self, code: &'static Code, count: usize) {
        match self.omitted.iter_mut().find(|omitted| omitted.code == code) {
            Some(omitted) => omitted.count += count,
            None => self.omitted.extend((count > 0).then(|| Omitted {
                code,
                severity: code.severity(),
                count,
            })),
        }
    }

    pub(crate) fn finish(self) -> Report {
        let mut report = Report::of(self.diagnostics);
        report.omitted = self.omitted;
        report
    }
}

impl Report {
    pub(crate) fn new(document: &Document<'_>, findings: Vec<Finding>) -> Self {
        let mut assembly = Assembly::default();
        assembly.add(document, findings, 0);
        assembly.finish()
    }
}
