//! A document, and what has been found in it so far.

use std::collections::HashSet;

use serde_json::Value;
use spec_document::{Cause, Document, FINDING_LIMIT, Format, Options, Remark, Span};

use super::checker::Checker;
use super::finding::Finding;
use super::report::Report;
use super::suggestion::Applicability;
use super::{aliases, fixes, slips};

pub(crate) struct Reading<'t> {
    pub document: Document<'t>,
    pub findings: Vec<Finding>,
    options: Options,
    /// Whether it does not parse for a reason that may be its indentation.
    is_misaligned: bool,
}

impl<'t> Reading<'t> {
    pub(crate) fn of_bytes(bytes: &'t [u8], options: Options) -> Self {
        Self::new(Document::read(bytes, options), options)
    }

    pub(crate) fn of_value(value: &Value, find_secrets: fn(&Document<'_>) -> Vec<Span>) -> Self {
        let options = Options { secrets: Some(find_secrets), ..Options::default() };
        Self::new(Document::from_value_with(value, options), options)
    }

    pub(super) fn new((document, remarks): (Document<'t>, Vec<Remark>), options: Options) -> Self {
        let is_misaligned = remarks.iter().any(|remark| remark.cause == Cause::Indentation);
        Self {
            document,
            findings: remarks.into_iter().map(Finding::from).collect(),
            options,
            is_misaligned,
        }
    }

    /// Adds a schema's errors, except about a node that could not be read as it was meant.
    pub(crate) fn add_errors(&mut self, errors: Vec<Finding>) {
        let misread: HashSet<_> =
            self.findings.iter().filter_map(|finding| finding.at.node).collect();
        let is_new = |error: &Finding| error.at.node.is_none_or(|node| !misread.contains(&node));
        self.findings.extend(errors.into_iter().filter(is_new));
    }

    /// Adds the errors that `structure` finds. Where a line has slipped or lost its dash, there is
    /// one error for that, and the document is what the author meant.
    pub(crate) fn check(&mut self, checker: &Checker, structure: impl Fn(&mut Self)) {
        structure(self);
        let is_parsed = self.document.root().is_some();
        if self.findings.is_empty()
            || self.document.format() != Some(Format::Yaml)
            || !(is_parsed || self.is_misaligned)
            || self.is_overwhelmed()
        {
            return;
        }
        let Some((mended, slips)) = slips::find(&self.document, &self.findings, checker) else {
            return;
        };
        if !is_parsed {
            self.findings = slips;
            return;
        }
        let mut meant =
            Self::new(self.document.clone().read_as(&mended, self.options), self.options);
        structure(&mut meant);
        if meant.document.root().is_some()
            && slips::badness(&meant.findings) < slips::badness(&self.findings)
        {
            // A fix that holds only after the guess at the indentation is a guess too.
            let safe = self.findings.iter().filter_map(|finding| finding.fix.as_deref());
            let safe: HashSet<_> = safe
                .filter(|fix| fix.is_safe())
                .map(|fix| (fix.edits[0].span, &fix.edits[0].text))
                .collect();
            for fix in meant.findings.iter_mut().filter_map(|finding| finding.fix.as_mut()) {
                if !safe.contains(&(fix.edits[0].span, &fix.edits[0].text)) {
                    fix.applicability = Applicability::Unsafe;
                }
            }
            meant.findings.extend(slips);
            *self = meant;
        }
    }

    /// Whether it has more errors than are kept, so that no later stage can tell what to trust.
    pub(crate) fn is_overwhelmed(&self) -> bool {
        self.findings.iter().filter(|finding| finding.is_error()).count() > FINDING_LIMIT
    }

    /// Returns the document and its findings as a report is to have them.
    pub(super) fn finish(mut self) -> (Document<'t>, Vec<Finding>) {
        aliases::relocate(&self.document, &mut self.findings);
        fixes::review(&self.document, self.options, &mut self.findings);
        (self.document, self.findings)
    }

    pub(crate) fn report(self) -> Report {
        let (document, findings) = self.finish();
        Report::new(&document, findings)
    }
}
