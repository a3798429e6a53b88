//! Collects the findings of a walk.

use std::collections::BTreeMap;

use foldhash::HashSet;
use spec_document::{MAX_FINDINGS, Node, NodeId};

use crate::check::advisor::Advisor;
use crate::check::finding::Finding;
use crate::code;

pub(super) struct Collector<'a> {
    pub advisor: &'a dyn Advisor,
    /// How many mistakes were met, with or without a finding of their own.
    pub mistakes: usize,
    by_node: BTreeMap<NodeId, Finding>,
    /// The nodes whose findings are past the limit, and are only counted.
    omitted: HashSet<NodeId>,
    /// The missing keys that a finding about a stray key accounts for, each with its map.
    accounted: HashSet<(NodeId, String)>,
}

impl<'a> Collector<'a> {
    pub(super) fn new(advisor: &'a dyn Advisor) -> Self {
        Self {
            advisor,
            mistakes: 0,
            by_node: BTreeMap::new(),
            omitted: HashSet::default(),
            accounted: HashSet::default(),
        }
    }

    /// Adds `draft`, a finding about `node`. Only the most informative finding for each node is
    /// kept.
    pub(super) fn add(&mut self, draft: Finding, node: Node<'_>) {
        if self.is_full() {
            return self.omit(node);
        }
        self.mistakes += 1;
        let finding = self.advisor.refine(draft, node);
        let node = finding.at.node.unwrap_or_default();
        if self.by_node.get(&node).is_none_or(|kept| rank(&finding) < rank(kept)) {
            self.by_node.insert(node, finding);
        }
    }

    /// Returns whether further findings are only counted, and need no message.
    pub(super) fn is_full(&self) -> bool {
        self.by_node.len() > MAX_FINDINGS
    }

    /// Counts a finding about `node` that is past the limit.
    pub(super) fn omit(&mut self, node: Node<'_>) {
        self.mistakes += 1;
        if !self.by_node.contains_key(&node.id()) {
            self.omitted.insert(node.id());
        }
    }

    pub(super) fn account_for(&mut self, map: Node<'_>, key: &str) {
        self.accounted.insert((map.id(), key.to_owned()));
    }

    pub(super) fn is_accounted_for(&self, map: Node<'_>, key: &str) -> bool {
        self.accounted.contains(&(map.id(), key.to_owned()))
    }

    pub(super) fn into_findings(self) -> Vec<Finding> {
        let mut findings: Vec<_> = self.by_node.into_values().collect();
        if let Some(last) = findings.last_mut() {
            last.omitted += self.omitted.len();
        }
        findings
    }
}

fn rank(finding: &Finding) -> usize {
    let order = [
        &code::UNKNOWN_KEY,
        &code::CONFLICTING_KEYS,
        &code::UNKNOWN_VALUE,
        &code::WRONG_TYPE,
        &code::MISSING_KEY,
        &code::WRONG_LENGTH,
        &code::WRONG_FORMAT,
    ];
    order.iter().position(|&code| code == finding.code).unwrap_or(order.len())
}
