//! Conditions that one key of an object decides, such as an `if` on its `type`.

use std::collections::HashSet;

use spec_document::Node;

use super::members::{Member, Members};
use super::object::Object;
use super::types::Type;
use crate::graph::{Id, Subschema};
use crate::view::{Kinds, View, asks_only, just_values};

/// The cases of an object, by what one key holds.
pub(super) struct Split<'g> {
    pub key: &'g str,
    /// The schemas whose `if` it decides.
    pub decided: Vec<Id>,
    pub cases: Vec<(State, View<'g>)>,
}

#[derive(Clone, PartialEq)]
pub(super) enum State {
    Absent,
    Present,
    /// One of these, as JSON.
    OneOf(Vec<String>),
}

struct Condition<'g> {
    key: &'g str,
    /// As JSON; `None` if any value will do.
    values: Option<HashSet<String>>,
    is_required: bool,
    holder: Option<Id>,
    then: Option<Id>,
    otherwise: Option<Id>,
}

pub(super) fn splits<'g>(view: &View<'g>) -> Vec<Split<'g>> {
    let mut conditions: Vec<Condition<'g>> = Vec::new();
    for &id in &view.parts[..view.own] {
        let node = &view.graph[id];
        conditions.extend(of_if(view, id).filter(|_| !view.settled.contains(&(id, "if"))));
        for (key, then) in node.named("dependencies").chain(node.named("dependentSchemas")) {
            conditions.push(Condition {
                key,
                values: None,
                is_required: true,
                holder: None,
                then: Some(then),
                otherwise: None,
            });
        }
    }
    if conditions.is_empty() {
        return Vec::new();
    }
    conditions.sort_by_key(|condition| condition.key);
    let object = Object::new(view);
    conditions
        .chunk_by(|a, b| a.key == b.key)
        .filter_map(|group| split(view, &object, group))
        .collect()
}

fn of_if<'g>(view: &View<'g>, holder: Id) -> Option<Condition<'g>> {
    let node: &'g Subschema = &view.graph[holder];
    let test: &'g Subschema = &view.graph[node.under("if").next()?];
    let takes_objects = test.data("type").is_none_or(|ty| Kinds::of_keyword(ty).has(Kinds::OBJECT));
    let mut keys = test.named("properties").map(|(key, _)| key).chain(test.required());
    let key = keys
        .next()
        .filter(|_| takes_objects && asks_only(test, &["properties", "required", "type"]))?;
    if keys.any(|other| other != key) {
        return None;
    }
    let values = match test.under("properties").next() {
        Some(schema) => Some(
            just_values(&view.graph[schema])?
                .into_iter()
                .map(scalar_json)
                .collect::<Option<_>>()?,
        ),
        None => None,
    };
    let [then, otherwise] = ["then", "else"].map(|keyword| node.under(keyword).next());
    Some(Condition {
        key,
        values,
        is_required: test.required().next().is_some(),
        holder: Some(holder),
        then,
        otherwise,
    })
}

/// The same text for equal values.
fn scalar_json(value: Node<'_>) -> Option<String> {
    (!value.is_collection()).then(|| value.integer_digits().unwrap_or_else(|| value.to_string()))
}

fn split<'g>(
    view: &View<'g>,
    object: &Object<'g>,
    conditions: &[Condition<'g>],
) -> Option<Split<'g>> {
    let key = conditions[0].key;
    let mut states = if conditions.iter().all(|condition| condition.values.is_none()) {
        vec![State::Present]
    } else {
        all_values(&object.value(key))?.into_iter().map(|value| State::OneOf(vec![value])).collect()
    };
    states.extend((!object.requires(key)).then_some(State::Absent));

    let mut outcomes: Vec<(State, Vec<Id>)> = Vec::new();
    for state in states {
        let schemas: Vec<Id> =
            conditions.iter().filter_map(|condition| condition.outcome(&state)).collect();
        match (outcomes.iter_mut().find(|(_, known)| *known == schemas), state) {
            (Some((State::OneOf(values), _)), State::OneOf(more)) => values.extend(more),
            (_, state) => outcomes.push((state, schemas)),
        }
    }
    let decided: Vec<Id> = conditions.iter().filter_map(|condition| condition.holder).collect();
    let case = |(state, schemas): (State, Vec<Id>)| {
        let mut case = view.with(&schemas);
        case.settled.extend(decided.iter().map(|&id| (id, "if")));
        (case.kinds != Kinds::NONE).then_some((state, case))
    };
    let cases = outcomes.into_iter().filter_map(case).collect();
    Some(Split { key, decided, cases })
}

/// Every value of `views` as JSON, if they can be listed.
fn all_values(views: &[View<'_>]) -> Option<Vec<String>> {
    const BUDGET: usize = 10_000;
    let members = Members::of(views, BUDGET);
    let mut values: Vec<String> =
        members.values.into_iter().map(scalar_json).collect::<Option<_>>()?;
    values.extend(members.has_null.then(|| "null".to_owned()));
    for member in members.typed {
        let Member::Scalar(Type::Boolean) = member else { return None };
        values.extend(["true", "false"].map(str::to_owned));
    }
    (members.open == Kinds::NONE).then_some(values)
}

impl Condition<'_> {
    fn outcome(&self, state: &State) -> Option<Id> {
        let is_met = match (state, &self.values) {
            (State::Absent, _) => !self.is_required,
            (State::OneOf(own), Some(values)) => values.contains(&own[0]),
            _ => true,
        };
        if is_met { self.then } else { self.otherwise }
    }
}
