//! From the graph to one self-contained schema.
//!
//! A reference is replaced by its target wherever that keeps the meaning. The rest are *shared*:
//! they stand once among the root's definitions, and references point there.

mod layout;
mod order;

use std::collections::HashMap;
use std::rc::Rc;

use referencing::Draft;

use crate::error::{ErrorKind, Result};
use crate::graph::keywords::{self, Role};
use crate::graph::{Body, Graph, Id, Keyword};
use crate::json::{Json, Member};
use crate::sources::SIZE_LIMIT;
use layout::Layout;
use order::Order;

/// A schema taller than this is shared, so that the result stays within what parsers read.
const TALLEST_INLINED: usize = 100;

#[derive(Clone, Copy, Default)]
pub(crate) struct Options<'a> {
    /// The `$id` to give the result, which then also names its draft.
    pub id: Option<&'a str>,
    /// Shares every target, so that the result is no larger than its sources.
    pub share_all: bool,
}

/// The text of the schema `root`, standing alone.
pub(crate) fn to_text(graph: &Graph, root: Id, options: Options<'_>) -> Result<String> {
    to_json(graph, root, options).to_pretty(SIZE_LIMIT).ok_or_else(|| {
        let message = "with its references inlined, the schema is larger than the limit of 64 MiB";
        graph[root].problem(message).fail(ErrorKind::InvalidSchema)
    })
}

pub(crate) fn to_json(graph: &Graph, root: Id, options: Options<'_>) -> Json {
    let order = Order::of(graph, root);
    let layout = Layout::new(graph, root, &order, options);
    let mut inliner = Inliner { graph, layout, dynamic: order.dynamic, built: HashMap::new() };
    for &id in &order.leaves_first {
        let json = inliner.schema(id);
        inliner.built.insert(id, json);
    }
    inliner.layout.assemble(&inliner.built)
}

struct Inliner<'a> {
    graph: &'a Graph,
    layout: Layout<'a>,
    dynamic: bool,
    built: HashMap<Id, Json>,
}

impl Inliner<'_> {
    fn schema(&mut self, id: Id) -> Json {
        let node = &self.graph[id];
        if node.json.as_bool().is_some() {
            return node.json.clone();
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

    /// A reference with nothing but annotations beside it: the target, with those laid over it.
    fn replaced(&mut self, id: Id, keywords: &[&Keyword], target: Id) -> Json {
        let target = self.reach(id, target);
        if keywords.len() == 1 && self.graph[id].draft != Draft::Draft4 {
            return target;
        }
        let mut members = Vec::new();
        for keyword in keywords {
            if keyword.role == Role::Annotation {
                members.push((keyword.name.clone(), keyword.json.clone()));
            } else {
                let overridden = |key: &str| {
                    keywords.iter().any(|k| k.role == Role::Annotation && &*k.name == key)
                };
                members.extend(members_of(&target).into_iter().filter(|(key, _)| !overridden(key)));
            }
        }
        Json::object(members)
    }

    /// Any other schema. Its references join `allOf`, which applies them the same way.
    fn combined(&mut self, id: Id, keywords: &[&Keyword]) -> Json {
        let mut members: Vec<Member> = Vec::new();
        for keyword in keywords {
            let (name, json) = match keyword.body {
                Body::Reference(target) => {
                    (Rc::from("allOf"), Json::array([self.reach(id, target)]))
                }
                _ => (keyword.name.clone(), self.value(id, keyword)),
            };
            match members.iter_mut().find(|(earlier, _)| &*name == "allOf" && *earlier == name) {
                Some((_, all)) => *all = Json::array([all.items(), json.items()].concat()),
                None => members.push((name, json)),
            }
        }
        Json::object(members)
    }

    fn value(&mut self, id: Id, keyword: &Keyword) -> Json {
        match &keyword.body {
            Body::Data => keyword.json.clone(),
            Body::One(inner) | Body::Reference(inner) => self.reach(id, *inner),
            Body::List(inner) => Json::array(inner.iter().map(|&inner| self.reach(id, inner))),
            Body::Named(inner) => Json::object(keyword.json.members().iter().zip(inner).map(
                |((key, data), inner)| {
                    (key.clone(), inner.map_or_else(|| data.clone(), |inner| self.reach(id, inner)))
                },
            )),
            Body::DynamicReference(target) => {
                let anchor = self.graph[*target].data("$dynamicAnchor").and_then(Json::as_str);
                let resource = self.layout.resource_of(*target, id);
                Json::string(&format!("{resource}#{}", anchor.unwrap_or_default()))
            }
        }
    }

    /// What stands for `target` inside `from`: its content, or a reference to where it is shared.
    fn reach(&mut self, from: Id, target: Id) -> Json {
        match self.built.get(&target) {
            Some(json) if !self.layout.is_shared(target) && json.height() <= TALLEST_INLINED => {
                json.clone()
            }
            _ => Json::object([("$ref", Json::string(&self.layout.reference_to(target, from)))]),
        }
    }
}

/// The keywords of a schema, or those that mean the same as a boolean one.
fn members_of(schema: &Json) -> Vec<Member> {
    match schema.as_bool() {
        Some(false) => vec![("not".into(), Json::object::<&str>([]))],
        _ => schema.members().to_vec(),
    }
}

/// The keyword under which `draft` keeps definitions.
fn definitions_keyword(draft: Draft) -> &'static str {
    if keywords::reference_stands_alone(draft) { "definitions" } else { "$defs" }
}
