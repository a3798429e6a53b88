//! A sample array.

use std::collections::HashSet;

use spec_document::{Json, Node};

use super::run::{EFFORT, Outcome, Place, Run, counts};
use crate::graph::Id;
use crate::view::{Kinds, View};

/// How often an item is made again because the list has it already.
const MOST_REPEATS: usize = 20;

impl<'a> Run<'a> {
    pub(super) fn list(&mut self, view: &View<'a>, place: Place<'_>) -> Outcome {
        let mut contained: Vec<Id> = Vec::new();
        for schema in view.under("contains") {
            let times = if view.has_any(&["minContains"]) {
                self.least(view, "minContains", EFFORT / 2)?
            } else {
                1
            };
            contained.extend(std::iter::repeat_n(schema, times));
        }
        let prefix = view.tuple_length();
        // At first after the positions that have schemas of their own.
        let first_contained = if place.attempt.is_multiple_of(2) { prefix } else { 0 };
        let for_contained =
            if contained.is_empty() { 0 } else { first_contained + contained.len() };
        let least = self.least(view, "minItems", EFFORT / 2)?.max(for_contained);
        let most = counts(view, "maxItems").min().unwrap_or(usize::MAX);
        let more = (0..3).filter(|_| self.choices.chance(self.density(place))).count();
        let length = if more == 0 {
            least
        } else {
            least.max(more).max(prefix) + usize::from(prefix > 0 && more > 1)
        };

        let is_unique = view.data("uniqueItems").any(|flag| flag.as_bool() == Some(true));
        let (mut items, mut seen) = (Vec::new(), is_unique.then(HashSet::new));
        for position in 0..length.min(most) {
            let mut schemas = view.item(position);
            schemas.extend(
                position.checked_sub(first_contained).and_then(|index| contained.get(index)),
            );
            self.room = self.room.saturating_sub(1);
            match self.item(view, &schemas, seen.as_mut(), place) {
                Ok(item) => items.push(item),
                Err(problem) if position < least => return Err(problem),
                Err(_) => break,
            }
        }
        Ok(Json::List(items))
    }

    /// An item that is not among those `seen`, if that is given.
    fn item(
        &mut self,
        list: &View<'a>,
        schemas: &[Id],
        seen: Option<&mut HashSet<String>>,
        place: Place<'_>,
    ) -> Outcome {
        let Some(seen) = seen else {
            return self.value(schemas, Kinds::ALL, place.inside(place.key));
        };
        let variety = self.variety;
        for repeats in 0..MOST_REPEATS {
            self.variety = variety + repeats + seen.len() / 16;
            let item = self.value(schemas, Kinds::ALL, place.inside(place.key));
            self.variety = variety;
            let item = item?;
            if seen.insert(item.to_document().root().map(Node::fingerprint).unwrap_or_default()) {
                return Ok(item);
            }
        }
        Err(self.blame_keyword(list, "uniqueItems", "its items have too few values"))
    }
}
