//! A sample object.

use std::collections::HashSet;

use spec_document::{Json, Node};

use super::run::{EFFORT, Outcome, Place, Run, counts};
use crate::graph::{Id, Subschema};
use crate::view::{Kinds, View};

type Members = Vec<(String, Json)>;

/// An object that is being filled.
#[derive(Default)]
struct Draft {
    members: Members,
    keys: HashSet<String>,
}

impl<'a> Run<'a> {
    /// It has the keys that are `wanted` if it can, and those of the `earlier` members that still may stand.
    pub(super) fn object(
        &mut self,
        view: &View<'a>,
        wanted: &[&'a str],
        earlier: Option<Members>,
        place: Place<'_>,
    ) -> Outcome {
        let least = self.least(view, "minProperties", EFFORT / 4)?;
        let most = counts(view, "maxProperties").min().unwrap_or(usize::MAX);
        let mut draft = Draft::default();
        // An amendment adds only what the new parts of the view declare.
        let declaring = if earlier.is_some() { view.own } else { view.parts.len() };
        for (key, value) in earlier.into_iter().flatten() {
            if self.accepts(&self.schemas_of(view, &key), &value) {
                draft.add(key, value);
            } else {
                _ = self.add(&mut draft, view, &key, place);
            }
        }
        for key in view.nodes().flat_map(Subschema::required) {
            self.add(&mut draft, view, key, place)?;
        }
        for key in wanted {
            _ = self.add(&mut draft, view, key, place);
        }

        let mut optional: Vec<(&str, Id)> =
            view.nodes().take(declaring).flat_map(|node| node.named("properties")).collect();
        let refused: Vec<&str> = view
            .under("not")
            .into_iter()
            .filter_map(|id| view.graph[id].required().last())
            .collect();
        optional.retain(|(key, _)| !refused.contains(key));
        for position in (1..optional.len()).rev() {
            optional.swap(position, self.choices.below(position + 1));
        }
        for &(key, schema) in &optional {
            let density =
                self.density(place) * if self.choices.is_fresh(schema) { 3 } else { 2 } / 2;
            if draft.members.len() < least
                || (draft.members.len() < most && self.choices.chance(density))
            {
                self.choices.note_tried(schema);
                self.add_optional(&mut draft, view, key, place);
            }
        }
        self.add_own_keys(&mut draft, view, least..=most, place);
        self.add_dependent_keys(&mut draft, view, place)?;
        Ok(draft.in_order_of(view))
    }

    /// Adds keys that the schema does not name, if it has a schema for such or needs more.
    fn add_own_keys(
        &mut self,
        draft: &mut Draft,
        view: &View<'a>,
        size: std::ops::RangeInclusive<usize>,
        place: Place<'_>,
    ) {
        let patterns: Vec<&str> = view
            .nodes()
            .flat_map(|node| node.named("patternProperties"))
            .map(|(pattern, _)| pattern)
            .collect();
        let others =
            [view.under("additionalProperties"), view.under("unevaluatedProperties")].concat();
        let is_closed = others.iter().any(|&id| view.graph.is_never(id));
        let has_values =
            !patterns.is_empty() || others.iter().any(|&id| view.graph[id].as_bool().is_none());
        let is_map = !view.has_any(&["properties"]);
        let tries = if !has_values {
            0
        } else if is_map {
            4
        } else {
            1
        };
        let count = draft.members.len()
            + (0..tries).filter(|_| self.choices.chance(self.density(place))).count();
        let count = count.min(*size.end()).max(*size.start());

        let (names, variety) = (view.under("propertyNames"), self.variety);
        let mut misses = 0;
        while draft.members.len() < count && misses < 20 {
            self.variety = variety + misses / 2 + draft.members.len() / 16;
            let key =
                match self.choices.pick(&patterns).filter(|_| is_closed || self.choices.chance(70))
                {
                    Some(pattern) => self.matching(pattern, 1..=40),
                    None => self.key(&names, place),
                };
            self.variety = variety;
            let before = draft.members.len();
            if let Some(key) = key.filter(|key| self.accepts(&names, &key.as_str().into())) {
                self.add_optional(draft, view, &key, place);
            }
            misses = if draft.members.len() > before { 0 } else { misses + 1 };
        }
    }

    fn key(&mut self, names: &[Id], place: Place<'_>) -> Option<String> {
        let Ok(Json::String(key)) = self.value(names, Kinds::STRING, place.inside("")) else {
            return None;
        };
        Some(key)
    }

    fn add_dependent_keys(
        &mut self,
        draft: &mut Draft,
        view: &View<'a>,
        place: Place<'_>,
    ) -> Outcome<()> {
        let mut next = 0;
        while let Some((key, _)) = draft.members.get(next) {
            let lists = view
                .data("dependencies")
                .chain(view.data("dependentRequired"))
                .filter_map(|map| map.get(key));
            for needed in lists.flat_map(Node::items).collect::<Vec<_>>() {
                self.add(draft, view, needed.text(), place)?;
            }
            next += 1;
        }
        Ok(())
    }

    fn add_optional(&mut self, draft: &mut Draft, view: &View<'a>, key: &str, place: Place<'_>) {
        // Each key at the top gets a little room of its own.
        self.room = if place.depth == 0 { self.room.max(4) } else { self.room.saturating_sub(1) };
        _ = self.add(draft, view, key, place);
    }

    fn add(
        &mut self,
        draft: &mut Draft,
        view: &View<'a>,
        key: &str,
        place: Place<'_>,
    ) -> Outcome<()> {
        if !draft.keys.contains(key) {
            let value = self.value(&self.schemas_of(view, key), Kinds::ALL, place.inside(key))?;
            draft.add(key.to_owned(), value);
        }
        Ok(())
    }

    fn schemas_of(&self, view: &View<'_>, key: &str) -> Vec<Id> {
        let mut all = Vec::new();
        for node in view.nodes() {
            let declared = node.named("properties").filter(|&(name, _)| name == key);
            let matched = node
                .named("patternProperties")
                .filter(|(pattern, _)| self.judge.matches(pattern, key));
            let own: Vec<Id> = declared.chain(matched).map(|(_, schema)| schema).collect();
            all.extend(node.under("additionalProperties").filter(|_| own.is_empty()));
            all.extend(own);
        }
        if all.is_empty() { view.under("unevaluatedProperties") } else { all }
    }
}

impl Draft {
    fn add(&mut self, key: String, value: Json) {
        self.keys.insert(key.clone());
        self.members.push((key, value));
    }

    fn in_order_of(mut self, view: &View<'_>) -> Json {
        let order: Vec<&str> =
            view.nodes().flat_map(|node| node.named("properties")).map(|(key, _)| key).collect();
        self.members.sort_by_cached_key(|(key, _)| {
            order.iter().position(|own| own == key).unwrap_or(usize::MAX)
        });
        Json::Map(self.members)
    }
}
