//! Where a rule puts what it finds.

use std::collections::HashSet;

use spec_document::Speller;

use crate::check::{Finding, Kept};

#[derive(Default)]
pub(super) struct Out {
    pub speller: Speller,
    found: Kept,
}

impl Out {
    pub(super) fn push(&mut self, finding: Finding) {
        self.found.push(finding);
    }

    /// The findings, without the warnings about what has an error.
    pub(super) fn finish(self) -> Vec<Finding> {
        let mut found = self.found.into_vec();
        let errors = found.iter().filter(|finding| finding.is_error());
        let broken: HashSet<_> = errors.filter_map(|finding| finding.at.node).collect();
        found.retain(|finding| {
            finding.is_error() || finding.at.node.is_none_or(|node| !broken.contains(&node))
        });
        found
    }
}
