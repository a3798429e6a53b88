//! From the findings in one document, or in many lines, to a report.

use std::collections::HashMap;

use spec_document::Document;

use super::aliases;
use super::diagnostic::Diagnostic;
use super::fix::Fix;
use super::locate::Place;
use super::render::MOST_SHOWN;
use super::whole::Report;
use crate::check::finding::Finding;

#[derive(Default)]
pub(crate) struct Assembly {
    diagnostics: Vec<Diagnostic>,
    /// Any code may be allowed or denied later, so each keeps the source lines of its first.
    counts: HashMap<&'static str, usize>,
}

impl Assembly {
    /// Adds the findings in `document`, which has `lines_before` it in its file.
    pub(crate) fn add(
        &mut self,
        document: &Document<'_>,
        mut findings: Vec<Finding>,
        lines_before: usize,
    ) {
        aliases::relocate(document, &mut findings);
        findings.sort_by_key(|finding| (finding.at.span.map(|span| span.start), finding.at.node));
        for finding in findings {
            let count = self.counts.entry(finding.code.name()).or_insert(0);
            *count += 1;
            let place = |spot| Place::of(document, spot, *count <= MOST_SHOWN).below(lines_before);
            let fix = finding.fix.as_ref().and_then(|mend| Fix::of(document, mend));
            let mut diagnostic = Diagnostic::new(finding, place);
            diagnostic.fix = fix.map(Box::new);
            self.diagnostics.push(diagnostic);
        }
    }

    pub(crate) fn finish(self) -> Report {
        Report::of(self.diagnostics)
    }
}

impl Report {
    pub(crate) fn new(document: &Document<'_>, findings: Vec<Finding>) -> Self {
        let mut assembly = Assembly::default();
        assembly.add(document, findings, 0);
        assembly.finish()
    }
}
