//! Questions about the graph that several stages ask.

use std::collections::HashSet;

use super::{Graph, Id, Node};
use crate::json::Json;

/// Keeps the questions that are asked of every schema linear on endless chains of `allOf`.
const MOST_NEIGHBOURS: usize = 512;

impl Graph {
    /// Every schema that `starts` lead to, themselves first.
    pub(crate) fn reachable(&self, starts: &[Id]) -> Vec<Id> {
        self.closure(starts, usize::MAX, |node| node.schemas().collect())
    }

    /// `starts`, and the schemas near them that `step` leads to, each once.
    pub(crate) fn neighbourhood(
        &self,
        starts: &[Id],
        step: impl FnMut(&Node) -> Vec<Id>,
    ) -> Vec<Id> {
        self.closure(starts, MOST_NEIGHBOURS, step)
    }

    fn closure(
        &self,
        starts: &[Id],
        most: usize,
        mut step: impl FnMut(&Node) -> Vec<Id>,
    ) -> Vec<Id> {
        let mut seen = HashSet::new();
        let mut found: Vec<Id> = starts.iter().copied().filter(|&id| seen.insert(id)).collect();
        let mut next = 0;
        while next < found.len().min(most) {
            found.extend(step(&self[found[next]]).into_iter().filter(|&id| seen.insert(id)));
            next += 1;
        }
        found
    }

    /// The schemas that every instance of `id` meets: itself, its references and its `allOf`.
    pub(crate) fn conjuncts(&self, id: Id) -> Vec<Id> {
        self.neighbourhood(&[id], |node| node.references().chain(node.under("allOf")).collect())
    }

    /// The values that `const` or `enum` limits `id` to.
    pub(crate) fn values(&self, id: Id) -> Option<&[Json]> {
        self.conjuncts(id).into_iter().find_map(|part| self[part].values())
    }

    /// The values that `id` limits its property `key` to.
    pub(crate) fn tag(&self, id: Id, key: &str) -> Option<&[Json]> {
        self.properties(id)
            .filter(|&(name, _)| name == key)
            .find_map(|(_, schema)| self.values(schema))
    }

    /// The properties of all conjuncts of `id`.
    pub(crate) fn properties(&self, id: Id) -> impl Iterator<Item = (&str, Id)> {
        self.conjuncts(id).into_iter().flat_map(|part| self[part].named("properties"))
    }

    /// The properties that each of `branches` fixes to one value, with those values.
    pub(crate) fn tags(&self, branches: &[Id]) -> Vec<(&str, Vec<&Json>)> {
        let keys = branches.first().into_iter().flat_map(|&first| self.properties(first));
        let value =
            |branch, key| if let [only] = self.tag(branch, key)? { Some(only) } else { None };
        keys.filter_map(|(key, _)| {
            Some((key, branches.iter().map(|&b| value(b, key)).collect::<Option<_>>()?))
        })
        .collect()
    }

    /// Whether `id` accepts nothing, by being `false` or `{"not": {}}`.
    pub(crate) fn is_never(&self, id: Id) -> bool {
        let accepts_all = |id: Id| self[id].json.as_bool().unwrap_or(self[id].keywords.is_empty());
        self.conjuncts(id).into_iter().any(|part| {
            self[part].json.as_bool() == Some(false) || self[part].under("not").any(accepts_all)
        })
    }

    /// Whether the schema itself says `additionalProperties: false`.
    pub(crate) fn is_closed(&self, id: Id) -> bool {
        self[id].under("additionalProperties").any(|rest| self.is_never(rest))
    }
}

impl Node {
    /// The values of its own `const` or `enum`.
    pub(crate) fn values(&self) -> Option<&[Json]> {
        self.data("const").map(std::slice::from_ref).or_else(|| self.data("enum").map(Json::items))
    }
}
