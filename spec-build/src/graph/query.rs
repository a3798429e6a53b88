//! Questions about the graph that several stages ask.

use std::collections::BTreeSet;

use spec_document::Node;

use super::subschema::{Body, Id, Subschema};
use super::whole::Graph;

/// Keeps the questions that are asked of every schema linear on endless chains of `allOf`.
const MOST_NEIGHBOURS: usize = 512;

impl Graph {
    /// Every schema that `starts` lead to, themselves first.
    pub(crate) fn reachable(&self, starts: &[Id]) -> Vec<Id> {
        self.closure(starts, usize::MAX, |_, node| node.schemas().collect())
    }

    /// `starts`, and the schemas near them that `step` leads to, each once.
    pub(crate) fn neighbourhood(
        &self,
        starts: &[Id],
        mut step: impl FnMut(&Subschema) -> Vec<Id>,
    ) -> Vec<Id> {
        self.closure(starts, MOST_NEIGHBOURS, |_, node| step(node))
    }

    /// The same, after taking steps from `most` of them.
    pub(crate) fn closure(
        &self,
        starts: &[Id],
        most: usize,
        mut step: impl FnMut(Id, &Subschema) -> Vec<Id>,
    ) -> Vec<Id> {
        // Mostly it holds one schema or two, for which hashing would be most of the work.
        let mut seen = BTreeSet::new();
        let mut found: Vec<Id> = starts.iter().copied().filter(|&id| seen.insert(id)).collect();
        let mut next = 0;
        while next < found.len().min(most) {
            found.extend(
                step(found[next], &self[found[next]]).into_iter().filter(|&id| seen.insert(id)),
            );
            next += 1;
        }
        found
    }

    /// The schemas that `id` refers to or lists in its `allOf`. A dynamic reference counts as one
    /// to the anchor in the root's resource, if that has it.
    pub fn includes(&self, id: Id) -> Vec<Id> {
        self.included_by(&self[id])
    }

    fn included_by(&self, schema: &Subschema) -> Vec<Id> {
        let targets = schema.keywords.iter().filter_map(|keyword| match keyword.body {
            Body::Reference(target) => Some(target),
            Body::DynamicReference(target) => Some(self.outermost(target)),
            _ => None,
        });
        targets.chain(schema.under("allOf")).collect()
    }

    /// What `schema` includes on every path to it: without a dynamic reference that has several targets.
    pub(crate) fn certainly_included(&self, schema: &Subschema) -> Vec<Id> {
        let name = |id: Id| self[id].data("$dynamicAnchor").map(Node::text);
        let is_certain = |target: Id| {
            let mut rivals = self
                .dynamic_anchors
                .iter()
                .flatten()
                .filter(|&&other| other != target && name(other) == name(target));
            self[target].resource == self[self.root()].resource || rivals.next().is_none()
        };
        let targets = schema.keywords.iter().filter_map(|keyword| match keyword.body {
            Body::Reference(target) => Some(target),
            Body::DynamicReference(target) => {
                Some(self.outermost(target)).filter(|&target| is_certain(target))
            }
            _ => None,
        });
        targets.chain(schema.under("allOf")).collect()
    }

    fn outermost(&self, anchor: Id) -> Id {
        let name = |id: Id| self[id].data("$dynamicAnchor").map(Node::text);
        let of_root = &self.dynamic_anchors[self[self.root()].resource];
        of_root.iter().copied().find(|&other| name(other) == name(anchor)).unwrap_or(anchor)
    }

    /// The schemas that every instance of `id` meets: itself, and all that it
    /// [includes](Graph::includes), at any depth.
    pub fn conjuncts(&self, id: Id) -> Vec<Id> {
        self.neighbourhood(&[id], |schema| self.included_by(schema))
    }

    /// The values that `const` or `enum` limits `id` to.
    pub fn values(&self, id: Id) -> Option<Vec<Node<'_>>> {
        self.conjuncts(id).into_iter().filter_map(|part| self[part].values()).min_by_key(Vec::len)
    }

    /// The properties of all conjuncts of `id`.
    pub fn properties(&self, id: Id) -> impl Iterator<Item = (&str, Id)> {
        self.conjuncts(id).into_iter().flat_map(|part| self[part].named("properties"))
    }

    /// Whether `id` accepts nothing, by being `false` or `{"not": {}}`.
    pub fn is_never(&self, id: Id) -> bool {
        let accepts_all = |id: Id| self[id].as_bool().unwrap_or(self[id].keywords.is_empty());
        self.conjuncts(id).into_iter().any(|part| {
            self[part].as_bool() == Some(false) || self[part].under("not").any(accepts_all)
        })
    }

    /// Whether the schema itself says `additionalProperties: false`.
    pub(crate) fn is_closed(&self, id: Id) -> bool {
        self[id].under("additionalProperties").any(|rest| self.is_never(rest))
    }
}
