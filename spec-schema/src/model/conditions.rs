//! Conditions that one key of an object decides, such as an `if` on its `type`.

use std::collections::HashSet;

use spec_document::Node;

use super::members::{Member, Members};
use super::object::Object;
use super::types::Type;
use crate::conjunction::{Conjunction, TypeSet, as_value_set, asserts_only};
use crate::graph::{Id, Subschema};

/// The cases of an object, by what one key holds.
pub(super) struct Split<'g> {
    pub key: &'g str,
    /// The schemas whose `if` the key decides.
    pub decided: Vec<Id>,
    pub cases: Vec<(State, Conjunction<'g>)>,
}

#[derive(Clone, PartialEq)]
pub(super) enum State {
    NotLoaded,
    Present,
    /// The key has one of these values, given as JSON.
    OneOf(Vec<String>),
}

struct Condition<'g> {
    key: &'g str,
    /// The allowed values as JSON, or `None` if any value is allowed.
    values: Option<HashSet<String>>,
    is_required: bool,
    holder: Option<Id>,
    then: Option<Id>,
    otherwise: Option<Id>,
}

pub(super) fn splits<'g>(conjunction: &Conjunction<'g>) -> Vec<Split<'g>> {
    let mut conditions: Vec<Condition<'g>> = Vec::new();
    for &id in &conjunction.parts[..conjunction.own] {
        let node = &conjunction.graph[id];
        conditions
            .extend(of_if(conjunction, id).filter(|_| !conjunction.settled.contains(&(id, "if"))));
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
    let object = Object::new(conjunction);
    conditions
        .chunk_by(|a, b| a.key == b.key)
        .filter_map(|group| split(conjunction, &object, group))
        .collect()
}

fn of_if<'g>(conjunction: &Conjunction<'g>, holder: Id) -> Option<Condition<'g>> {
    let node: &'g Subschema = &conjunction.graph[holder];
    let test: &'g Subschema = &conjunction.graph[node.subschemas("if").next()?];
    let takes_objects = TypeSet::of_schema(test).has(TypeSet::OBJECT);
    let mut keys = test.named("properties").map(|(key, _)| key).chain(test.required());
    let key = keys
        .next()
        .filter(|_| takes_objects && asserts_only(test, &["properties", "required", "type"]))?;
    if keys.any(|other| other != key) {
        return None;
    }
    let values = match test.subschemas("properties").next() {
        Some(schema) => Some(
            as_value_set(&conjunction.graph[schema])?
                .into_iter()
                .map(scalar_json)
                .collect::<Option<_>>()?,
        ),
        None => None,
    };
    let [then, otherwise] = ["then", "else"].map(|keyword| node.subschemas(keyword).next());
    Some(Condition {
        key,
        values,
        is_required: test.required().next().is_some(),
        holder: Some(holder),
        then,
        otherwise,
    })
}

/// Returns a scalar as JSON, in a form that is the same for equal values.
fn scalar_json(value: Node<'_>) -> Option<String> {
    (!value.is_collection()).then(|| value.integer_digits().unwrap_or_else(|| value.to_string()))
}

fn split<'g>(
    conjunction: &Conjunction<'g>,
    object: &Object<'g>,
    conditions: &[Condition<'g>],
) -> Option<Split<'g>> {
    let key = conditions[0].key;
    let mut states = if conditions.iter().all(|condition| condition.values.is_none()) {
        vec![State::Present]
    } else {
        all_values(&object.value(key))?.into_iter().map(|value| State::OneOf(vec![value])).collect()
    };
    states.extend((!object.requires(key)).then_some(State::NotLoaded));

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
        let mut case = conjunction.with(&schemas);
        case.settled.extend(decided.iter().map(|&id| (id, "if")));
        (case.types != TypeSet::NONE).then_some((state, case))
    };
    let cases = outcomes.into_iter().filter_map(case).collect();
    Some(Split { key, decided, cases })
}

/// Returns every value of `conjunctions` as JSON, if they can be listed.
fn all_values(conjunctions: &[Conjunction<'_>]) -> Option<Vec<String>> {
    const BUDGET: usize = 10_000;
    let members = Members::of(conjunctions, BUDGET);
    let mut values: Vec<String> =
        members.values.into_iter().map(scalar_json).collect::<Option<_>>()?;
    values.extend(members.has_null.then(|| "null".to_owned()));
    for member in members.typed {
        let Member::Scalar(Type::Boolean) = member else { return None };
        values.extend(["true", "false"].map(str::to_owned));
    }
    (members.open == TypeSet::NONE).then_some(values)
}

impl Condition<'_> {
    fn outcome(&self, state: &State) -> Option<Id> {
        let is_met = match (state, &self.values) {
            (State::NotLoaded, _) => !self.is_required,
            (State::OneOf(own), Some(values)) => values.contains(&own[0]),
            _ => true,
        };
        if is_met { self.then } else { self.otherwise }
    }
}
