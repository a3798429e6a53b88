//! Collects the findings of a walk.

use std::collections::{BTreeMap, HashSet};

use spec_document::{MAX_FINDINGS, Node, NodeId};

use crate::check::advisor::Advisor;
use crate::check::capped_findings::CappedFindings;
use crate::check::finding::Finding;
use crate::code;

pub(super) struct Collector<'a> {
    pub advisor: &'a dyn Advisor,
    /// How many mistakes were met, with or without a finding of their own.
    pub mistakes: usize,
    by_node: BTreeMap<NodeId, Finding>,
    /// The findings past the limit, and their nodes.
    later: (CappedFindings, HashSet<NodeId>),
    /// The missing keys that a finding about a stray key accounts for, each with its map.
    accounted: HashSet<(NodeId, String)>,
}

impl<'a> Collector<'a> {
    pub(super) fn new(advisor: &'a dyn Advisor) -> Self {
        Self {
            advisor,
            mistakes: 0,
            by_node: BTreeMap::new(),
            later: (CappedFindings::full(), HashSet::new()),
            accounted: HashSet::new(),
        }
    }

    /// Adds `draft`, a finding about `node`. Only the most informative finding for each node is
    /// kept.
    pub(super) fn add(&mut self, draft: Finding, node: Node<'_>) {
        self.mistakes += 1;
        let finding = self.advisor.refine(draft, node);
        let node = finding.at.node.unwrap_or_default();
        if self.by_node.len() >= MAX_FINDINGS && !self.by_node.contains_key(&node) {
            if self.later.1.insert(node) {
                self.later.0.push(finding);
            }
        } else if self.by_node.get(&node).is_none_or(|kept| rank(&finding) < rank(kept)) {
            self.by_node.insert(node, finding);
        }
    }

    pub(super) fn account_for(&mut self, map: Node<'_>, key: &str) {
        self.accounted.insert((map.id(), key.to_owned()));
    }

    pub(super) fn is_accounted_for(&self, map: Node<'_>, key: &str) -> bool {
        self.accounted.contains(&(map.id(), key.to_owned()))
    }

    pub(super) fn into_findings(self) -> Vec<Finding> {
        self.by_node.into_values().chain(self.later.0.into_vec()).collect()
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
