//! A compiled schema.

use spec_build::Judge;
use spec_document::Node;

use super::advisor::Advisor;
use super::explain::explain;
use super::finding::Finding;

#[derive(Debug)]
pub(crate) struct Checker {
    pub(super) judge: Judge,
}

impl Checker {
    pub(crate) fn new(judge: Judge) -> Self {
        Self { judge }
    }

    /// Nothing if the schema accepts `root`, which costs one pass; else at least one error.
    pub(crate) fn check(&self, root: Node<'_>, advisor: &dyn Advisor) -> Vec<Finding> {
        if self.judge.is_valid(root) { Vec::new() } else { explain(&self.judge, advisor, root) }
    }
}
