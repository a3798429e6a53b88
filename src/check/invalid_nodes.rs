//! Tracks the nodes that have errors, so that the rules can skip them.

use spec_document::{Location, Node, NodeId};

use super::Finding;

/// The nodes that already have an error, in order.
pub(crate) struct InvalidNodes(Vec<NodeId>);

/// A value, and the node that it was read from.
#[derive(Clone, Copy)]
pub(crate) struct Located<'d, T> {
    pub value: T,
    pub node: Node<'d>,
}

impl<T> From<Located<'_, T>> for Location {
    fn from(located: Located<'_, T>) -> Self {
        located.node.into()
    }
}

impl InvalidNodes {
    pub(crate) fn new(findings: &[Finding]) -> Self {
        let mut nodes: Vec<_> = findings
            .iter()
            .filter(|finding| finding.is_error())
            .filter_map(|finding| finding.at.node)
            .collect();
        nodes.sort_unstable();
        Self(nodes)
    }

    /// Returns the set for a valid file.
    pub(crate) fn none() -> &'static Self {
        static NONE: InvalidNodes = InvalidNodes(Vec::new());
        &NONE
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Returns whether `node` itself has an error.
    pub(crate) fn at(&self, node: Node<'_>) -> bool {
        self.0.binary_search(&node.id()).is_ok()
    }

    /// Returns whether `node` or any descendant has an error.
    pub(crate) fn within(&self, node: Node<'_>) -> bool {
        self.0
            .get(self.0.partition_point(|&id| id < node.id()))
            .is_some_and(|id| node.subtree().contains(id))
    }

    /// Returns whether `map` may lack a key that its author meant it to have.
    pub(crate) fn affects_keys(&self, map: Node<'_>) -> bool {
        self.within(map) && (self.at(map) || map.members().any(|(key, _)| self.at(key)))
    }

    /// Returns whether `map` has no `key`, and no mistake can be hiding it.
    pub(crate) fn lacks(&self, map: Node<'_>, key: &str) -> bool {
        map.is_map() && map.get(key).is_none() && !self.affects_keys(map)
    }

    /// Returns the text of `node`, if it is a string without an error.
    pub(crate) fn text<'d>(&self, node: Option<Node<'d>>) -> Option<Located<'d, &'d str>> {
        self.read(node, Node::as_str)
    }

    /// Returns what `read` makes of `node`, unless it has an error.
    pub(crate) fn read<'d, T>(
        &self,
        node: Option<Node<'d>>,
        read: impl FnOnce(Node<'d>) -> Option<T>,
    ) -> Option<Located<'d, T>> {
        let node = node.filter(|&node| !self.at(node))?;
        Some(Located { value: read(node)?, node })
    }
}
