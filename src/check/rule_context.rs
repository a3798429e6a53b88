//! [`RuleContext`]: where the rules beyond a schema put their findings.

use std::collections::HashSet;

use spec_document::Speller;

use super::{CappedFindings, Finding};

#[derive(Default)]
pub(crate) struct RuleContext {
    pub speller: Speller,
    found: CappedFindings,
}

impl RuleContext {
    pub(crate) fn push(&mut self, finding: Finding) {
        self.found.push(finding);
    }

    /// Returns the findings, without warnings about nodes that have an error.
    pub(crate) fn finish(self) -> Vec<Finding> {
        let mut found = self.found.into_vec();
        let errors = found.iter().filter(|finding| finding.is_error());
        let broken: HashSet<_> = errors.filter_map(|finding| finding.at.node).collect();
        found.retain(|finding| {
            finding.is_error() || finding.at.node.is_none_or(|node| !broken.contains(&node))
        });
        found
    }
}
