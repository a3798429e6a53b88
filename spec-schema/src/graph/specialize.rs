//! Specializing a graph for one value of a tag.

use spec_document::Node;

use super::keywords::Role;
use super::{Body, Graph, Id, Keyword};

/// Removes the branches, conditions and examples for objects whose property `tag` has another
/// string than `value`. Returns whether a branch is left for `value`.
pub fn specialize(graph: &mut Graph, tag: &str, value: &str) -> bool {
    let mut branches = Branches { graph, tag, value, found: false, emptied: false };
    let schemas = branches.graph.reachable(&branches.graph.roots);
    for &id in &schemas {
        branches.prune_lists(id);
    }
    for &id in &schemas {
        branches.prune_condition(id);
        branches.prune_examples(id);
    }
    // This step comes last, since the steps above tell branches apart by these values.
    for id in branches.graph.reachable(&branches.graph.roots) {
        branches.narrow_enum(id);
    }
    branches.found && !branches.emptied
}

struct Branches<'a> {
    graph: &'a mut Graph,
    tag: &'a str,
    value: &'a str,
    found: bool,
    emptied: bool,
}

impl Branches<'_> {
    fn is_wanted(&self, value: Node<'_>) -> bool {
        value.as_str() == Some(self.value)
    }

    /// Returns whether `id` allows only other values of the tag.
    fn is_foreign(&mut self, id: Id) -> bool {
        let ours = self
            .graph
            .tag(id, self.tag)
            .map(|values| values.into_iter().any(|value| self.is_wanted(value)));
        self.found |= ours == Some(true);
        ours == Some(false)
    }

    fn has_foreign_condition(&mut self, id: Id) -> bool {
        let condition = self.graph[id].subschemas("if").next();
        condition.is_some_and(|condition| self.is_foreign(condition))
    }

    /// Returns whether `id` is nothing but an `if` and a `then` for another value of the tag.
    fn is_foreign_case(&mut self, id: Id) -> bool {
        let only_case =
            |k: &Keyword| k.role == Role::Annotation || matches!(&*k.name, "if" | "then");
        self.graph[id].keywords.iter().all(only_case) && self.has_foreign_condition(id)
    }

    fn prune_lists(&mut self, id: Id) {
        for name in ["allOf", "anyOf", "oneOf"] {
            let mut branches: Vec<Id> = self.graph[id].subschemas(name).collect();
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
            let all = node.subschemas("allOf").chain(node.subschemas("else")).collect();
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
        self.retain_items(id, "examples", |branches, example| !branches.has_other_value(example));
    }

    fn has_other_value(&self, data: Node<'_>) -> bool {
        let mut tags = data.descendants().filter_map(|inner| inner.get(self.tag));
        tags.any(|value| value.as_str().is_some() && !self.is_wanted(value))
    }

    fn narrow_enum(&mut self, id: Id) {
        let tag = self.graph[id].named("properties").find(|&(key, _)| key == self.tag);
        for part in tag.map(|(_, schema)| self.graph.conjuncts(schema)).unwrap_or_default() {
            if self.graph[part].data("enum").is_some() {
                self.retain_items(part, "enum", Self::is_wanted);
                self.retain_items(part, "examples", Self::is_wanted);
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
            keywords[index].body = Body::Filtered(kept);
        }
    }
}
