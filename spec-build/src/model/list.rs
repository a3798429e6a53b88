//! Typing an array.

use spec_document::Node;

use super::Model;
use super::naming::Wish;
use super::types::{Tuple, Type};
use super::view::{FORK_KEYWORDS, View, positions};
use crate::graph::{Id, Subschema};

impl<'g> Model<'g> {
    pub(super) fn list(&mut self, view: &View<'g>, wish: &Wish, depth: usize) -> Type {
        Type::List(Box::new(self.ty(
            &[item(view, 0)],
            &wish.element("item", self.purpose),
            depth + 1,
        )))
    }

    pub(super) fn tuple(&mut self, view: &View<'g>, owner: usize) -> Tuple {
        let bounds = |keyword| {
            view.data(keyword)
                .filter_map(Node::as_whole)
                .filter_map(|bound| usize::try_from(bound).ok())
        };
        let most = bounds("maxItems").min().unwrap_or(usize::MAX);
        let length = view.tuple_length();
        let mut items = Vec::new();
        for position in 0..most.min(length + 1) {
            let role = if position < length {
                format!("item {}", position + 1)
            } else {
                "item".to_owned()
            };
            match self.ty(&[item(view, position)], &Wish::inside(owner, "").member(&role), 1) {
                Type::Never => break,
                ty => items.push(ty),
            }
        }
        let rest = if items.len() > length { items.pop() } else { None };
        Tuple { required: bounds("minItems").max().unwrap_or(0).min(items.len()), items, rest }
    }
}

/// The view of the item at `position`.
fn item<'g>(view: &View<'g>, position: usize) -> View<'g> {
    let mut schemas: Vec<Id> = view.nodes().filter_map(|node| at(node, position)).collect();
    // Otherwise it takes more to know which items are evaluated.
    if schemas.is_empty()
        && !view.has_any(&FORK_KEYWORDS)
        && !view.has_any(&["contains", "$dynamicRef", "$recursiveRef"])
    {
        schemas = view.under("unevaluatedItems");
        schemas.retain(|_| view.data("unevaluatedItems").count() == 1);
    }
    View::new(view.graph, &schemas)
}

fn at(node: &Subschema, position: usize) -> Option<Id> {
    let rest =
        if node.data("items").is_some_and(Node::is_list) { "additionalItems" } else { "items" };
    positions(node).get(position).copied().or_else(|| node.under(rest).next())
}
