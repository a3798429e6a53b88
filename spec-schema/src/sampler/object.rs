//! A sample object.

use std::collections::HashSet;

use spec_document::{Json, Node};

use super::generator::{Context, Generator, MAX_VALUES, Outcome, counts};
use crate::conjunction::{Conjunction, TypeSet};
use crate::graph::{Id, Subschema};

type Members = Vec<(String, Json)>;

/// An object that is being filled.
#[derive(Default)]
struct Draft {
    members: Members,
    keys: HashSet<String>,
}

impl<'a> Generator<'a> {
    /// Generates an object. It has the `wanted` keys if possible, and keeps the `earlier` members
    /// that are still valid.
    pub(super) fn object(
        &mut self,
        conjunction: &Conjunction<'a>,
        wanted: &[&'a str],
        earlier: Option<Members>,
        context: Context<'_>,
    ) -> Outcome {
        let least = self.least(conjunction, "minProperties", MAX_VALUES / 4)?;
        let max = counts(conjunction, "maxProperties").min().unwrap_or(usize::MAX);
        let mut draft = Draft::default();
        // An amendment adds only what the new parts of the conjunction declare.
        let declaring = if earlier.is_some() { conjunction.own } else { conjunction.parts.len() };
        for (key, value) in earlier.into_iter().flatten() {
            if self.accepts(&self.schemas_of(conjunction, &key), &value) {
                draft.add(key, value);
            } else {
                _ = self.add(&mut draft, conjunction, &key, context);
            }
        }
        for key in conjunction.nodes().flat_map(Subschema::required) {
            self.add(&mut draft, conjunction, key, context)?;
        }
        for key in wanted {
            _ = self.add(&mut draft, conjunction, key, context);
        }

        let mut optional: Vec<(&str, Id)> =
            conjunction.nodes().take(declaring).flat_map(|node| node.named("properties")).collect();
        let refused: Vec<&str> = conjunction
            .subschemas("not")
            .into_iter()
            .filter_map(|id| conjunction.graph[id].required().last())
            .collect();
        optional.retain(|(key, _)| !refused.contains(key));
        for position in (1..optional.len()).rev() {
            optional.swap(position, self.choices.below(position + 1));
        }
        for &(key, schema) in &optional {
            let density =
                self.density(context) * if self.choices.is_fresh(schema) { 3 } else { 2 } / 2;
            if draft.members.len() < least
                || (draft.members.len() < max && self.choices.chance(density))
            {
                self.choices.note_tried(schema);
                self.add_optional(&mut draft, conjunction, key, context);
            }
        }
        self.add_own_keys(&mut draft, conjunction, least..=max, context)?;
        self.add_dependent_keys(&mut draft, conjunction, context)?;
        Ok(draft.in_order_of(conjunction))
    }

    /// Adds keys that the schema does not name, if it has a schema for such or needs more.
    fn add_own_keys(
        &mut self,
        draft: &mut Draft,
        conjunction: &Conjunction<'a>,
        size: std::ops::RangeInclusive<usize>,
        context: Context<'_>,
    ) -> Outcome<()> {
        let patterns: Vec<&str> = conjunction
            .nodes()
            .flat_map(|node| node.named("patternProperties"))
            .map(|(pattern, _)| pattern)
            .collect();
        let others = [
            conjunction.subschemas("additionalProperties"),
            conjunction.subschemas("unevaluatedProperties"),
        ]
        .concat();
        let is_closed = others.iter().any(|&id| conjunction.graph.is_never(id));
        let has_values = !patterns.is_empty()
            || others.iter().any(|&id| conjunction.graph[id].as_bool().is_none());
        let is_map = !conjunction.has_any(&["properties"]);
        let tries = if !has_values {
            0
        } else if is_map {
            4
        } else {
            1
        };
        let count = draft.members.len()
            + (0..tries).filter(|_| self.choices.chance(self.density(context))).count();
        let count = count.min(*size.end()).max(*size.start());

        let (names, variety) = (conjunction.subschemas("propertyNames"), self.variety);
        let mut misses = 0;
        while draft.members.len() < count && misses < 20 {
            self.spend(conjunction, 1)?;
            self.variety = variety + misses / 2 + draft.members.len() / 16;
            let key =
                match self.choices.pick(&patterns).filter(|_| is_closed || self.choices.chance(70))
                {
                    Some(pattern) => self.matching(conjunction, pattern, 1..=40)?,
                    None => self.key(&names, context),
                };
            self.variety = variety;
            // A key that could not be made has had many attempts of its own.
            misses += if key.is_none() { 4 } else { 0 };
            let before = draft.members.len();
            if let Some(key) = key.filter(|key| self.accepts(&names, &key.as_str().into())) {
                self.add_optional(draft, conjunction, &key, context);
            }
            misses = if draft.members.len() > before { 0 } else { misses + 1 };
        }
        Ok(())
    }

    fn key(&mut self, names: &[Id], context: Context<'_>) -> Option<String> {
        let Ok(Json::String(key)) = self.value(names, TypeSet::STRING, context.inside("")) else {
            return None;
        };
        Some(key)
    }

    fn add_dependent_keys(
        &mut self,
        draft: &mut Draft,
        conjunction: &Conjunction<'a>,
        context: Context<'_>,
    ) -> Outcome<()> {
        let mut next = 0;
        while let Some((key, _)) = draft.members.get(next) {
            let lists = conjunction
                .data("dependencies")
                .chain(conjunction.data("dependentRequired"))
                .filter_map(|map| map.get(key));
            for needed in lists.flat_map(Node::items).collect::<Vec<_>>() {
                self.add(draft, conjunction, needed.text(), context)?;
            }
            next += 1;
        }
        Ok(())
    }

    fn add_optional(
        &mut self,
        draft: &mut Draft,
        conjunction: &Conjunction<'a>,
        key: &str,
        context: Context<'_>,
    ) {
        // Each top-level key gets a small budget of its own.
        self.budget =
            if context.depth == 0 { self.budget.max(4) } else { self.budget.saturating_sub(1) };
        _ = self.add(draft, conjunction, key, context);
    }

    fn add(
        &mut self,
        draft: &mut Draft,
        conjunction: &Conjunction<'a>,
        key: &str,
        context: Context<'_>,
    ) -> Outcome<()> {
        if !draft.keys.contains(key) {
            let value =
                self.value(&self.schemas_of(conjunction, key), TypeSet::ALL, context.inside(key))?;
            draft.add(key.to_owned(), value);
        }
        Ok(())
    }

    fn schemas_of(&self, conjunction: &Conjunction<'_>, key: &str) -> Vec<Id> {
        let mut all = Vec::new();
        for node in conjunction.nodes() {
            let declared = node.named("properties").filter(|&(name, _)| name == key);
            let matched = node
                .named("patternProperties")
                .filter(|(pattern, _)| self.validator.matches(pattern, key));
            let own: Vec<Id> = declared.chain(matched).map(|(_, schema)| schema).collect();
            all.extend(node.subschemas("additionalProperties").filter(|_| own.is_empty()));
            all.extend(own);
        }
        if all.is_empty() { conjunction.subschemas("unevaluatedProperties") } else { all }
    }
}

impl Draft {
    fn add(&mut self, key: String, value: Json) {
        self.keys.insert(key.clone());
        self.members.push((key, value));
    }

    fn in_order_of(mut self, conjunction: &Conjunction<'_>) -> Json {
        let order: Vec<&str> = conjunction
            .nodes()
            .flat_map(|node| node.named("properties"))
            .map(|(key, _)| key)
            .collect();
        self.members.sort_by_cached_key(|(key, _)| {
            order.iter().position(|own| own == key).unwrap_or(usize::MAX)
        });
        Json::Map(self.members)
    }
}
