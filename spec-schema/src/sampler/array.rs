//! A sample array.

use std::collections::HashSet;

use spec_document::{Json, Node};

use super::generator::{Context, Generator, MAX_VALUES, Outcome, counts};
use crate::conjunction::{Conjunction, TypeSet};
use crate::graph::Id;

/// The maximum number of retries for an item that the list already has.
const MAX_REPEATS: usize = 20;

impl<'a> Generator<'a> {
    pub(super) fn list(&mut self, conjunction: &Conjunction<'a>, context: Context<'_>) -> Outcome {
        let mut contained: Vec<Id> = Vec::new();
        for schema in conjunction.subschemas("contains") {
            let times = if conjunction.has_any(&["minContains"]) {
                self.least(conjunction, "minContains", MAX_VALUES / 2)?
            } else {
                1
            };
            contained.extend(std::iter::repeat_n(schema, times));
        }
        let prefix = conjunction.tuple_length();
        // The first attempt puts the `contains` items after the positions that have their own
        // schemas.
        let first_contained = if context.attempt.is_multiple_of(2) { prefix } else { 0 };
        let for_contained =
            if contained.is_empty() { 0 } else { first_contained + contained.len() };
        let least = self.least(conjunction, "minItems", MAX_VALUES / 2)?.max(for_contained);
        let max = counts(conjunction, "maxItems").min().unwrap_or(usize::MAX);
        let more = (0..3).filter(|_| self.choices.chance(self.density(context))).count();
        let length = if more == 0 {
            least
        } else {
            least.max(more).max(prefix) + usize::from(prefix > 0 && more > 1)
        };

        let is_unique = conjunction.data("uniqueItems").any(|flag| flag.as_bool() == Some(true));
        let (mut items, mut seen) = (Vec::new(), is_unique.then(HashSet::new));
        for position in 0..length.min(max) {
            let mut schemas = conjunction.item(position);
            schemas.extend(
                position.checked_sub(first_contained).and_then(|index| contained.get(index)),
            );
            self.budget = self.budget.saturating_sub(1);
            match self.item(conjunction, &schemas, seen.as_mut(), context) {
                Ok(item) => items.push(item),
                Err(problem) if position < least => return Err(problem),
                Err(_) => break,
            }
        }
        Ok(Json::List(items))
    }

    /// Returns an item that is not among those `seen`, if that is given.
    fn item(
        &mut self,
        list: &Conjunction<'a>,
        schemas: &[Id],
        seen: Option<&mut HashSet<String>>,
        context: Context<'_>,
    ) -> Outcome {
        let Some(seen) = seen else {
            return self.value(schemas, TypeSet::ALL, context.inside(context.key));
        };
        let variety = self.variety;
        for repeats in 0..MAX_REPEATS {
            self.variety = variety + repeats + seen.len() / 16;
            let item = self.value(schemas, TypeSet::ALL, context.inside(context.key));
            self.variety = variety;
            let item = item?;
            if seen.insert(item.to_document().root().map(Node::fingerprint).unwrap_or_default()) {
                return Ok(item);
            }
        }
        Err(self.blame_keyword(list, "uniqueItems", "its items have too few values"))
    }
}
