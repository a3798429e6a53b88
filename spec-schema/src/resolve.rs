//! From the graph to one self-contained schema.
//!
//! A reference is replaced by its target wherever that keeps the meaning. The rest are *shared*:
//! they stand once among the root's definitions, and references point there.

mod layout;

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use referencing::Draft;
use spec_document::{MAX_DEPTH, MAX_FILE_SIZE, Node};

use crate::error::{ErrorKind, Remedy, Result};
use crate::graph::keywords::Role;
use crate::graph::{Body, Graph, Id, Keyword};
use crate::shared_json::{Member, SharedJson};
use layout::{Layout, members_of};

pub use layout::Options;

/// A schema taller than this is shared, so that the result stays within what parsers read.
const MAX_INLINED_DEPTH: usize = 100;

/// Returns the text of the schema `root`, standing alone.
///
/// # Errors
///
/// Fails if the result is too large or too deep.
pub fn to_text(graph: &Graph, root: Id, options: Options<'_>) -> Result<String> {
    let order = Order::of(graph, root);
    let layout = Layout::new(graph, root, &order, options);
    let mut inliner = Inliner { graph, layout, dynamic: order.dynamic, built: HashMap::new() };
    for &id in &order.leaves_first {
        let json = inliner.schema(id);
        inliner.built.insert(id, json);
    }
    let whole = inliner.layout.assemble(&inliner.built);
    let problem = if whole.height() > MAX_DEPTH {
        graph[root]
            .problem(format!("the result is nested deeper than the limit of {MAX_DEPTH} levels"))
    } else if let Some(text) = whole.to_pretty(MAX_FILE_SIZE) {
        return Ok(text);
    } else if options.share_all {
        graph[root].problem("the bundle is larger than the limit of 64 MiB")
    } else {
        let message = "with its references inlined, the schema is larger than the limit of 64 MiB; \
                       a bundle would hold each shared part once";
        graph[root].problem(message).with_remedy(Some(Remedy::Bundle))
    };
    Err(problem.fail(ErrorKind::InvalidSchema))
}

struct Inliner<'a> {
    graph: &'a Graph,
    layout: Layout<'a>,
    dynamic: bool,
    built: HashMap<Id, SharedJson<'a>>,
}

impl<'a> Inliner<'a> {
    fn schema(&mut self, id: Id) -> SharedJson<'a> {
        let node = &self.graph[id];
        if node.as_bool().is_some() {
            return node.source().into();
        }
        let kept: Vec<_> = node
            .keywords
            .iter()
            .filter(|k| self.dynamic || k.role != Role::DynamicAnchor)
            .collect();
        let mut checks = kept.iter().filter(|keyword| keyword.role != Role::Annotation);
        match (checks.next().map(|keyword| &keyword.body), checks.next()) {
            (Some(&Body::Reference(target)), None) => self.replaced(id, &kept, target),
            _ => self.combined(id, &kept),
        }
    }

    /// Resolves a reference that has only annotations beside it to its target, overlaid with those.
    fn replaced(&mut self, id: Id, keywords: &[&Keyword], target: Id) -> SharedJson<'a> {
        let target = self.reach(id, target);
        if keywords.len() == 1 && self.graph[id].draft != Draft::Draft4 {
            return target;
        }
        let mut members = Vec::new();
        for keyword in keywords {
            if keyword.role == Role::Annotation {
                members.push((Rc::from(&*keyword.name), self.value(id, keyword)));
            } else {
                let overridden = |key: &str| {
                    keywords.iter().any(|k| k.role == Role::Annotation && &*k.name == key)
                };
                members.extend(members_of(&target).into_iter().filter(|(key, _)| !overridden(key)));
            }
        }
        SharedJson::map(members)
    }

    /// Resolves any other schema. Its references join `allOf`, which applies them the same way.
    fn combined(&mut self, id: Id, keywords: &[&Keyword]) -> SharedJson<'a> {
        let mut members: Vec<Member<'a>> = Vec::new();
        for keyword in keywords {
            let (name, json) = match keyword.body {
                Body::Reference(target) => {
                    (Rc::from("allOf"), SharedJson::list([self.reach(id, target)]))
                }
                _ => (Rc::from(&*keyword.name), self.value(id, keyword)),
            };
            match members.iter_mut().find(|(earlier, _)| &*name == "allOf" && *earlier == name) {
                Some((_, all)) => *all = SharedJson::list([all.items(), json.items()].concat()),
                None => members.push((name, json)),
            }
        }
        SharedJson::map(members)
    }

    fn value(&mut self, id: Id, keyword: &Keyword) -> SharedJson<'a> {
        let schema = &self.graph[id];
        match &keyword.body {
            Body::Data if schema.is_nullable && &*keyword.name == "type" => {
                SharedJson::list(schema.types().map(SharedJson::text))
            }
            Body::Data => schema.at(keyword.value).into(),
            Body::Filtered(items) => {
                SharedJson::list(items.iter().map(|&item| schema.at(item).into()))
            }
            Body::One(inner) | Body::Reference(inner) => self.reach(id, *inner),
            Body::List(inner) => SharedJson::list(inner.iter().map(|&inner| self.reach(id, inner))),
            Body::Named(members) => SharedJson::map(members.iter().map(|&(key, inner)| {
                let key = schema.at(key);
                (
                    key.text(),
                    inner.map_or_else(|| key.value().into(), |inner| self.reach(id, inner)),
                )
            })),
            Body::DynamicReference(target) => {
                let anchor = self.graph[*target].data("$dynamicAnchor").and_then(Node::as_str);
                let resource = self.layout.resource_of(*target, id);
                SharedJson::text(&format!("{resource}#{}", anchor.unwrap_or_default()))
            }
        }
    }

    /// Returns the schema to write for `target` inside `from`: its content, or a reference to the
    /// shared copy.
    fn reach(&mut self, from: Id, target: Id) -> SharedJson<'a> {
        match self.built.get(&target) {
            Some(json) if !self.layout.is_shared(target) && json.height() <= MAX_INLINED_DEPTH => {
                json.clone()
            }
            _ => SharedJson::map([(
                "$ref",
                SharedJson::text(&self.layout.reference_to(target, from)),
            )]),
        }
    }
}

pub(super) struct Order {
    /// The schemas in post-order: each after those inside it, except for the recursive ones.
    pub leaves_first: Vec<Id>,
    /// The schemas that are reached from inside themselves.
    pub recursive: Vec<Id>,
    /// Whether there is a dynamic reference, so that resources and their anchors matter.
    pub dynamic: bool,
}

impl Order {
    pub(super) fn of(graph: &Graph, root: Id) -> Self {
        let mut keywords = graph.reachable(&[root]).into_iter().flat_map(|id| &graph[id].keywords);
        let dynamic = keywords.any(|keyword| matches!(keyword.body, Body::DynamicReference(_)));
        let mut order = Self { leaves_first: Vec::new(), recursive: Vec::new(), dynamic };

        // The stack is explicit, since a long chain of references would overflow the thread's.
        let mut stack = vec![Step::Enter(root)];
        let (mut open, mut seen, mut resources) = (HashSet::new(), HashSet::new(), HashSet::new());
        let mut anchors: Vec<Id> = Vec::new();
        while let Some(step) = stack.pop().or_else(|| anchors.pop().map(Step::Enter)) {
            match step {
                Step::Enter(id) if open.contains(&id) => order.recursive.push(id),
                Step::Enter(id) if seen.insert(id) => {
                    open.insert(id);
                    stack.push(Step::Leave(id));
                    stack.extend(graph[id].schemas().rev().map(Step::Enter));
                    if dynamic && resources.insert(graph[id].resource) {
                        anchors.extend(&graph.dynamic_anchors[graph[id].resource]);
                    }
                }
                Step::Enter(_) => {}
                Step::Leave(id) => {
                    open.remove(&id);
                    order.leaves_first.push(id);
                }
            }
        }
        order
    }
}

enum Step {
    Enter(Id),
    Leave(Id),
}
