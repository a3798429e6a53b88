//! From the graph to one self-contained schema.
//!
//! A reference is replaced by its target wherever that keeps the meaning. The rest are *shared*:
//! they stand once among the root's definitions, and references point there.

mod layout;
mod order;

use std::collections::HashMap;
use std::rc::Rc;

use referencing::Draft;
use spec_document::{DEPTH_LIMIT, Node, SIZE_LIMIT};

use crate::error::{ErrorKind, Remedy, Result};
use crate::graph::keywords::Role;
use crate::graph::{Body, Graph, Id, Keyword};
use crate::piece::{Member, Piece};
pub(crate) use layout::Options;
use layout::{Layout, members_of};
use order::Order;

/// A schema taller than this is shared, so that the result stays within what parsers read.
const TALLEST_INLINED: usize = 100;

/// The text of the schema `root`, standing alone.
pub(crate) fn to_text(graph: &Graph, root: Id, options: Options<'_>) -> Result<String> {
    let order = Order::of(graph, root);
    let layout = Layout::new(graph, root, &order, options);
    let mut inliner = Inliner { graph, layout, dynamic: order.dynamic, built: HashMap::new() };
    for &id in &order.leaves_first {
        let piece = inliner.schema(id);
        inliner.built.insert(id, piece);
    }
    let whole = inliner.layout.assemble(&inliner.built);
    let problem = if whole.height() > DEPTH_LIMIT {
        graph[root]
            .problem(format!("the result is nested deeper than the limit of {DEPTH_LIMIT} levels"))
    } else if let Some(text) = whole.to_pretty(SIZE_LIMIT) {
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
    built: HashMap<Id, Piece<'a>>,
}

impl<'a> Inliner<'a> {
    fn schema(&mut self, id: Id) -> Piece<'a> {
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

    /// A reference with nothing but annotations beside it: the target, with those laid over it.
    fn replaced(&mut self, id: Id, keywords: &[&Keyword], target: Id) -> Piece<'a> {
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
        Piece::map(members)
    }

    /// Any other schema. Its references join `allOf`, which applies them the same way.
    fn combined(&mut self, id: Id, keywords: &[&Keyword]) -> Piece<'a> {
        let mut members: Vec<Member<'a>> = Vec::new();
        for keyword in keywords {
            let (name, piece) = match keyword.body {
                Body::Reference(target) => {
                    (Rc::from("allOf"), Piece::list([self.reach(id, target)]))
                }
                _ => (Rc::from(&*keyword.name), self.value(id, keyword)),
            };
            match members.iter_mut().find(|(earlier, _)| &*name == "allOf" && *earlier == name) {
                Some((_, all)) => *all = Piece::list([all.items(), piece.items()].concat()),
                None => members.push((name, piece)),
            }
        }
        Piece::map(members)
    }

    fn value(&mut self, id: Id, keyword: &Keyword) -> Piece<'a> {
        let schema = &self.graph[id];
        match &keyword.body {
            Body::Data => schema.at(keyword.value).into(),
            Body::Kept(items) => Piece::list(items.iter().map(|&item| schema.at(item).into())),
            Body::One(inner) | Body::Reference(inner) => self.reach(id, *inner),
            Body::List(inner) => Piece::list(inner.iter().map(|&inner| self.reach(id, inner))),
            Body::Named(members) => Piece::map(members.iter().map(|&(key, inner)| {
                let key = schema.at(key);
                (
                    key.text(),
                    inner.map_or_else(|| key.value().into(), |inner| self.reach(id, inner)),
                )
            })),
            Body::DynamicReference(target) => {
                let anchor = self.graph[*target].data("$dynamicAnchor").and_then(Node::as_str);
                let resource = self.layout.resource_of(*target, id);
                Piece::text(&format!("{resource}#{}", anchor.unwrap_or_default()))
            }
        }
    }

    /// What stands for `target` inside `from`: its content, or a reference to where it is shared.
    fn reach(&mut self, from: Id, target: Id) -> Piece<'a> {
        match self.built.get(&target) {
            Some(piece) if !self.layout.is_shared(target) && piece.height() <= TALLEST_INLINED => {
                piece.clone()
            }
            _ => Piece::map([("$ref", Piece::text(&self.layout.reference_to(target, from)))]),
        }
    }
}
