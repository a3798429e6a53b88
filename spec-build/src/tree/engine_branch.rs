//! Narrowing the configuration schema to one engine.

use crate::graph::keywords::Role;
use crate::graph::{Body, Graph, Id, Keyword};
use spec_document::Node;

const TAG: &str = "engine";

/// Removes what concerns other engines than `engine`. Returns whether a branch is left for it.
pub(crate) fn keep(graph: &mut Graph, engine: &str) -> bool {
    let mut branches = Branches { graph, engine, found: false, emptied: false };
    let schemas = branches.graph.reachable(&branches.graph.roots);
    for &id in &schemas {
        branches.prune_lists(id);
    }
    for &id in &schemas {
        branches.prune_condition(id);
        branches.prune_examples(id);
    }
    // Last, since the steps above tell branches apart by these values.
    for id in branches.graph.reachable(&branches.graph.roots) {
        branches.narrow_enum(id);
    }
    branches.found && !branches.emptied
}

struct Branches<'a> {
    graph: &'a mut Graph,
    engine: &'a str,
    found: bool,
    emptied: bool,
}

impl Branches<'_> {
    fn is_ours(&self, value: Node<'_>) -> bool {
        value.as_str() == Some(self.engine)
    }

    /// Whether `id` fixes the engine to others only.
    fn is_foreign(&mut self, id: Id) -> bool {
        let ours = self
            .graph
            .tag(id, TAG)
            .map(|values| values.into_iter().any(|value| self.is_ours(value)));
        self.found |= ours == Some(true);
        ours == Some(false)
    }

    fn has_foreign_condition(&mut self, id: Id) -> bool {
        let condition = self.graph[id].under("if").next();
        condition.is_some_and(|condition| self.is_foreign(condition))
    }

    /// Whether `id` is nothing but an `if` and a `then` for another engine.
    fn is_foreign_case(&mut self, id: Id) -> bool {
        let only_case =
            |k: &Keyword| k.role == Role::Annotation || matches!(&*k.name, "if" | "then");
        self.graph[id].keywords.iter().all(only_case) && self.has_foreign_condition(id)
    }

    fn prune_lists(&mut self, id: Id) {
        for name in ["allOf", "anyOf", "oneOf"] {
            let mut branches: Vec<Id> = self.graph[id].under(name).collect();
            let before = branches.len();
            branches.retain(|&branch| {
                !(self.is_foreign_case(branch) || (name != "allOf" && self.is_foreign(branch)))
            });
            if branches.len() < before {
                self.emptied |= branches.is_empty() && name != "allOf";
                self.set_list(id, name, branches);
            }
        }
    }

    fn prune_condition(&mut self, id: Id) {
        if self.has_foreign_condition(id) {
            let node = self.graph.get_mut(id);
            let all = node.under("allOf").chain(node.under("else")).collect();
            node.keywords.retain(|keyword| !matches!(&*keyword.name, "if" | "then" | "else"));
            self.set_list(id, "allOf", all);
        }
    }

    fn set_list(&mut self, id: Id, name: &str, schemas: Vec<Id>) {
        let node = self.graph.get_mut(id);
        if schemas.is_empty() {
            node.keywords.retain(|keyword| &*keyword.name != name);
        } else if let Some(keyword) =
            node.keywords.iter_mut().find(|keyword| &*keyword.name == name)
        {
            keyword.body = Body::List(schemas);
        } else {
            let (value, body) = (node.node, Body::List(schemas));
            node.keywords.push(Keyword {
                name: name.into(),
                role: Role::Schemas,
                applies: true,
                value,
                body,
            });
        }
    }

    fn prune_examples(&mut self, id: Id) {
        self.retain_items(id, "examples", |branches, example| {
            !branches.names_another_engine(example)
        });
    }

    fn names_another_engine(&self, data: Node<'_>) -> bool {
        let mut tags = data.descendants().filter_map(|inner| inner.get(TAG));
        tags.any(|value| value.as_str().is_some() && !self.is_ours(value))
    }

    fn narrow_enum(&mut self, id: Id) {
        let tag = self.graph[id].named("properties").find(|&(key, _)| key == TAG);
        for part in tag.map(|(_, schema)| self.graph.conjuncts(schema)).unwrap_or_default() {
            if self.graph[part].data("enum").is_some() {
                self.retain_items(part, "enum", Self::is_ours);
                self.retain_items(part, "examples", Self::is_ours);
                self.emptied |= self.graph[part].data("enum").is_none();
            }
        }
    }

    /// Filters the array under `name`, and drops the keyword if that empties it.
    fn retain_items(&mut self, id: Id, name: &str, keep: impl Fn(&Self, Node<'_>) -> bool) {
        let Some(index) = self.graph[id].keywords.iter().position(|keyword| &*keyword.name == name)
        else {
            return;
        };
        let items = self.graph[id].items(name);
        let kept: Vec<_> =
            items.iter().filter(|&&item| keep(self, item)).map(|item| item.id()).collect();
        if kept.len() == items.len() {
            return;
        }
        let keywords = &mut self.graph.get_mut(id).keywords;
        if kept.is_empty() {
            keywords.remove(index);
        } else {
            keywords[index].body = Body::Kept(kept);
        }
    }
}
