//! Typing an array.

use spec_document::Node;

use super::Model;
use super::naming::Wish;
use super::types::{Tuple, Type};
use crate::view::View;

impl<'g> Model<'g> {
    pub(super) fn list(&mut self, view: &View<'g>, wish: &Wish, depth: usize) -> Type {
        Type::List(Box::new(self.ty(
            &[View::new(self.graph, &view.item(0))],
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
            match self.ty(
                &[View::new(self.graph, &view.item(position))],
                &Wish::inside(owner, "").member(&role),
                1,
            ) {
                Type::Never => break,
                ty => items.push(ty),
            }
        }
        let rest = if items.len() > length { items.pop() } else { None };
        Tuple { required: bounds("minItems").max().unwrap_or(0).min(items.len()), items, rest }
    }
}
