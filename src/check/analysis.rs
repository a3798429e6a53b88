//! A parsed file, and what has been found in it so far.

use std::collections::HashSet;

use serde_json::Value;
use spec_document::{Cause, Document, Format, MAX_FINDINGS, Options, ParseError};
use spec_schema::Validator;

use super::finding::Finding;
use super::fixes::{Baseline, Basis, Vocabulary};
use super::report::Report;
use super::{aliases, fixes, indent_recovery};

/// The result of parsing, before anything has been checked.
pub(crate) struct Parsed<'t> {
    pub document: Document<'t>,
    pub errors: Vec<ParseError>,
    pub options: Options,
    /// The file as it was saved. It is empty for a value and for a line of JSON Lines.
    pub bytes: &'t [u8],
}

impl<'t> Parsed<'t> {
    pub(crate) fn new(bytes: &'t [u8], options: Options) -> Self {
        let (document, errors) = Document::read(bytes, options);
        Self { document, errors, options, bytes }
    }

    pub(crate) fn from_value(value: &Value, options: Options) -> Self {
        let (document, errors) = Document::from_value_with(value, options);
        Self { document, errors, options, bytes: &[] }
    }
}

/// What the findings about a file may advise.
#[derive(Clone, Copy)]
pub(crate) struct Policy {
    /// Whether the user can have the file read in another format, such as JSONC.
    pub has_other_formats: bool,
    pub vocabulary: Vocabulary,
    /// Whether a hash of the file is recorded, which any fix would break.
    pub is_frozen: bool,
}

impl Default for Policy {
    fn default() -> Self {
        Self { has_other_formats: true, vocabulary: Vocabulary::Unknown, is_frozen: false }
    }
}

/// A document and its findings. Each stage adds findings, and never changes earlier ones.
pub(crate) struct Analysis<'t> {
    pub document: Document<'t>,
    findings: Vec<Finding>,
    options: Options,
    policy: Policy,
    /// Whether it does not parse for a reason that may be its indentation.
    is_misaligned: bool,
    /// The number of the parser's errors, or `None` if the tree is that of a repaired text.
    parse_errors: Option<usize>,
}

impl<'t> Analysis<'t> {
    /// Starts with a finding for each error of the parser.
    pub(crate) fn new(parsed: Parsed<'t>, policy: Policy) -> Self {
        let Parsed { document, errors, options, .. } = parsed;
        let is_misaligned = errors.iter().any(|error| error.cause == Cause::Indentation);
        let finding = |error: ParseError| match error.cause {
            Cause::OtherFormat(format) if policy.has_other_formats => {
                Finding::from(error).setting("format", format.as_str())
            }
            Cause::OtherFormat(_) => Finding::from(error).help("remove it"),
            _ => Finding::from(error),
        };
        let parse_errors = Some(errors.len());
        let findings = errors.into_iter().map(finding).collect();
        Self { document, findings, options, policy, is_misaligned, parse_errors }
    }

    pub(crate) fn findings(&self) -> &[Finding] {
        &self.findings
    }

    pub(crate) fn add(&mut self, findings: impl IntoIterator<Item = Finding>) {
        self.findings.extend(findings);
    }

    pub(crate) fn is_valid(&self) -> bool {
        !self.findings.iter().any(Finding::is_error)
    }

    /// Returns whether there are more errors than are kept, so that later stages cannot know which
    /// nodes are valid.
    pub(crate) fn exceeds_limit(&self) -> bool {
        self.findings.iter().filter(|finding| finding.is_error()).count() > MAX_FINDINGS
    }

    /// Adds the errors that `find_errors` returns for the document.
    ///
    /// If a wrong indentation or dash explains them better, the result has one error for each such
    /// line instead, and the document that its author meant. `validator` gives the schema for that search.
    pub(crate) fn check_structure<'v>(
        self,
        validator: impl FnOnce() -> Option<&'v Validator>,
        find_errors: impl Fn(&mut Document<'t>) -> Vec<Finding>,
    ) -> Self {
        let as_written = self.with_errors(&find_errors);
        as_written.recovered(validator, &find_errors).unwrap_or(as_written)
    }

    /// Adds what `find_errors` returns, except the errors about a node that the parser has already
    /// reported.
    fn with_errors(mut self, find_errors: impl Fn(&mut Document<'t>) -> Vec<Finding>) -> Self {
        let reported: HashSet<_> =
            self.findings.iter().filter_map(|finding| finding.at.node).collect();
        let is_new = |error: &Finding| error.at.node.is_none_or(|node| !reported.contains(&node));
        self.findings.extend(find_errors(&mut self.document).into_iter().filter(is_new));
        self
    }

    /// Returns the analysis of the file with its indentation repaired, if that has fewer errors.
    fn recovered<'v>(
        &self,
        validator: impl FnOnce() -> Option<&'v Validator>,
        find_errors: impl Fn(&mut Document<'t>) -> Vec<Finding>,
    ) -> Option<Self> {
        let is_parsed = self.document.root().is_some();
        if self.findings.is_empty()
            || self.document.format() != Some(Format::Yaml)
            || !(is_parsed || self.is_misaligned)
            || self.exceeds_limit()
        {
            return None;
        }
        let (repaired, misplaced_lines) =
            indent_recovery::find(&self.document, &self.findings, validator()?)?;
        if !is_parsed {
            return Some(Self {
                document: self.document.clone(),
                findings: misplaced_lines,
                ..*self
            });
        }
        let (options, policy) = (self.options, self.policy);
        let (document, errors) = self.document.clone().reparse(&repaired, options);
        let parsed = Parsed { document, errors, options, bytes: &[] };
        let mut recovered = Self::new(parsed, policy)
            .with_errors(|document| self.with_guesses_marked(find_errors(document)));
        let is_better =
            indent_recovery::cost(&recovered.findings) < indent_recovery::cost(&self.findings);
        recovered.add(misplaced_lines);
        recovered.parse_errors = None;
        (is_better && recovered.document.root().is_some()).then_some(recovered)
    }

    /// Marks each fix that depends on the guessed indentation as a guess.
    fn with_guesses_marked(&self, mut errors: Vec<Finding>) -> Vec<Finding> {
        let fixes = self.findings.iter().filter_map(|finding| finding.fix.as_deref());
        let as_written: HashSet<_> = fixes
            .filter(|fix| fix.basis != Basis::Guess)
            .map(|fix| (fix.edits[0].span, &fix.edits[0].text))
            .collect();
        for fix in errors.iter_mut().filter_map(|finding| finding.fix.as_mut()) {
            if !as_written.contains(&(fix.edits[0].span, &fix.edits[0].text)) {
                fix.basis = Basis::Guess;
            }
        }
        errors
    }

    /// Returns the document, and the findings at their final places and with their fixes confirmed.
    pub(super) fn finish(mut self) -> (Document<'t>, Vec<Finding>) {
        aliases::relocate(&self.document, &mut self.findings);
        let (document, options) = (&self.document, self.options);
        let reread = || {
            let text = document.text().unwrap_or_default();
            Baseline::read(text.as_bytes(), Options { format: document.format(), ..options })
        };
        let baseline = || {
            self.parse_errors.map_or_else(reread, |errors| Baseline::new(document, errors, options))
        };
        fixes::review(document, baseline, self.policy, &mut self.findings);
        (self.document, self.findings)
    }

    pub(crate) fn report(self) -> Report {
        let (document, findings) = self.finish();
        Report::new(&document, findings)
    }
}
