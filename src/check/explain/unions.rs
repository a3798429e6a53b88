//! Which branch of a `oneOf` or `anyOf` the user had in mind.

use std::cmp::Reverse;
use std::collections::HashSet;

use spec_build::{Id, Tag};
use spec_document::Node;

use super::frame::Tagged;
use super::oracle::Oracle;
use crate::check::reach;

pub(super) enum Choice<'a> {
    /// Those that accept the value, or else the one that comes closest.
    Branches(Vec<Id>),
    Tagged(Id, Tagged<'a>),
    /// With the branches that are still in question.
    Failed(Failure<'a>, Vec<Id>),
}

pub(super) enum Failure<'a> {
    /// The value is of no type, and none of the values, that these schemas take.
    Unexpected(Vec<Id>),
    /// The tag has none of the values of these schemas.
    UnknownTag { value: Node<'a>, schemas: Vec<Id> },
    /// One of these keys would do.
    Lacks(Vec<&'a str>),
    /// These branches of a `oneOf` all accept it.
    Several(Vec<Id>),
}

pub(super) fn choose<'a>(
    oracle: &Oracle<'a>,
    node: Node<'a>,
    union: Id,
    keyword: &str,
) -> Choice<'a> {
    let branches: Vec<Id> = oracle.graph[union].under(keyword).collect();
    if branches.len() < 2 {
        return Choice::Branches(branches);
    }
    let accepting: Vec<Id> =
        branches.iter().copied().filter(|&id| oracle.accepts(id, node)).collect();
    match accepting.len() {
        0 => {}
        2.. if keyword == "oneOf" => {
            return Choice::Failed(Failure::Several(accepting.clone()), accepting);
        }
        _ => return Choice::Branches(accepting),
    }
    let mut alternatives = flattened(oracle, node, &branches);
    alternatives.retain(|&id| !oracle.graph.is_never(id));
    let candidates: Vec<Id> =
        alternatives.iter().copied().filter(|&id| oracle.refuser(id, node).is_none()).collect();
    let has_words = |&id: &Id| {
        oracle
            .graph
            .values(id)
            .is_some_and(|values| values.iter().any(|value| value.as_str().is_some()))
    };
    if alternatives.is_empty() {
        Choice::Branches(vec![branches[0]])
    } else if candidates.is_empty()
        || (node.as_str().is_some() && alternatives.iter().any(has_words))
    {
        // Beside fixed words, a branch with a pattern is seldom the one that was meant.
        Choice::Failed(Failure::Unexpected(alternatives), Vec::new())
    } else {
        among(oracle, node, &candidates)
    }
}

/// `branches`, with each that is nothing but a union replaced by its own branches.
fn flattened(oracle: &Oracle<'_>, node: Node<'_>, branches: &[Id]) -> Vec<Id> {
    let mut alternatives = Vec::new();
    let mut pending: Vec<Id> = branches.iter().rev().copied().collect();
    let mut seen = HashSet::new();
    while let Some(id) = pending.pop() {
        let inner = inner_branches(oracle, node, id);
        if inner.is_empty() {
            alternatives.push(id);
        }
        pending.extend(inner.into_iter().rev().filter(|&inner| seen.insert(inner)));
    }
    alternatives
}

/// The branches of `id`, if it refuses `node` only because they all do.
fn inner_branches(oracle: &Oracle<'_>, node: Node<'_>, id: Id) -> Vec<Id> {
    const SHAPING: [&str; 5] = ["properties", "required", "additionalProperties", "items", "if"];
    let graph = oracle.graph;
    let parts = graph.conjuncts(id);
    let unions = parts.iter().flat_map(|&part| {
        ["oneOf", "anyOf"].map(|keyword| graph[part].under(keyword).collect::<Vec<_>>())
    });
    let unions: Vec<Vec<Id>> = unions.filter(|branches| !branches.is_empty()).collect();
    let says_more = |&part: &Id| SHAPING.iter().any(|keyword| graph[part].data(keyword).is_some());
    match &unions[..] {
        [only]
            if !parts.iter().any(says_more)
                && !only.iter().any(|&inner| oracle.accepts(inner, node)) =>
        {
            only.clone()
        }
        _ => Vec::new(),
    }
}

/// Chooses among branches that all take a value of this type.
fn among<'a>(oracle: &Oracle<'a>, node: Node<'a>, candidates: &[Id]) -> Choice<'a> {
    let tags = if node.is_map() { oracle.graph.tags(candidates) } else { Vec::new() };
    let mut tags: Vec<_> = tags.into_iter().filter(tells_apart).collect();
    tags.sort_by_key(|tag| node.get(tag.key).is_none());
    if let Some(choice) = tags.into_iter().find_map(|tag| by_tag(oracle, node, candidates, tag)) {
        return choice;
    }
    let distances: Vec<_> = candidates.iter().map(|&id| Distance::of(oracle, node, id)).collect();
    let keys: Option<Vec<_>> = distances.iter().map(Distance::only_missing_key).collect();
    if let Some(mut keys) = keys.filter(|keys| keys.len() > 1) {
        let mut seen = HashSet::new();
        keys.retain(|key| seen.insert(*key));
        return Choice::Failed(Failure::Lacks(keys), candidates.to_vec());
    }
    let closest = candidates.iter().zip(&distances).min_by_key(|(_, distance)| distance.order());
    Choice::Branches(closest.map(|(&id, _)| id).into_iter().collect())
}

fn tells_apart(tag: &Tag<'_>) -> bool {
    let prints =
        |values: &Vec<Node<'_>>| values.iter().map(|value| value.fingerprint()).collect::<Vec<_>>();
    let first = prints(&tag.values[0]);
    tag.values.iter().any(|values| prints(values) != first)
}

/// `None` if the tag is neither given nor required.
fn by_tag<'a>(
    oracle: &Oracle<'a>,
    node: Node<'a>,
    candidates: &[Id],
    tag: Tag<'a>,
) -> Option<Choice<'a>> {
    let graph = oracle.graph;
    let Some(value) = node.get(tag.key) else {
        let requires = |&id: &Id| {
            graph
                .conjuncts(id)
                .into_iter()
                .any(|part| graph[part].required().any(|key| key == tag.key))
        };
        let could_do_without = !candidates.iter().all(requires);
        return (!could_do_without)
            .then(|| Choice::Failed(Failure::Lacks(vec![tag.key]), candidates.to_vec()));
    };
    let given = value.fingerprint();
    let is_named =
        |(_, values): &(Id, Vec<Node<'_>>)| values.iter().any(|own| own.fingerprint() == given);
    let (named, others): (Vec<_>, Vec<_>) =
        candidates.iter().copied().zip(tag.values).partition(is_named);
    Some(match named[..] {
        [] => {
            let properties = candidates.iter().flat_map(|&id| graph.properties(id));
            let schemas =
                properties.filter(|&(key, id)| key == tag.key && graph.values(id).is_some());
            let schemas = schemas.map(|(_, id)| id).collect();
            Choice::Failed(Failure::UnknownTag { value, schemas }, candidates.to_vec())
        }
        [(only, _)] => Choice::Tagged(only, Tagged { tag: value, others }),
        _ if others.is_empty() => return None,
        _ => among(oracle, node, &named.iter().map(|&(id, _)| id).collect::<Vec<_>>()),
    })
}

/// How far a value is from a branch, judged by its own keys and by which values are refused.
#[derive(Default)]
struct Distance<'a> {
    /// Whether a key has another value than the one that the branch fixes it to.
    has_other_tag: bool,
    missing: Vec<&'a str>,
    /// Unknown keys, unmet keywords, and values of a wrong type.
    shallow: usize,
    /// The lists and maps that are refused for something inside them.
    deep: usize,
    listed: usize,
}

impl<'a> Distance<'a> {
    fn of(oracle: &Oracle<'a>, node: Node<'_>, branch: Id) -> Self {
        let graph = oracle.graph;
        let mut distance = Self::default();
        for part in graph.conjuncts(branch) {
            let unmet = oracle.judge.unmet(part, node);
            distance.shallow += unmet.iter().filter(|&&keyword| keyword != "required").count();
            distance.shallow +=
                graph[part].under("not").filter(|&id| oracle.accepts(id, node)).count();
            if node.is_map() {
                distance
                    .missing
                    .extend(graph[part].required().filter(|key| node.get(key).is_none()));
            }
            for (key, value) in node.members() {
                distance.listed += usize::from(
                    graph[part].named("properties").any(|(name, _)| name == key.text()),
                );
                for inner in reach::for_key(oracle.judge, part, key.text()) {
                    distance.add(oracle, inner, value);
                }
            }
            for (index, item) in node.items().enumerate() {
                if let Some(inner) = reach::for_item(graph, part, index) {
                    distance.add(oracle, inner, item);
                }
            }
        }
        distance
    }

    fn add(&mut self, oracle: &Oracle<'_>, schema: Id, value: Node<'_>) {
        if oracle.accepts(schema, value) {
            return;
        }
        let is_fixed = oracle.graph.values(schema).is_some_and(|values| values.len() == 1);
        self.has_other_tag |= is_fixed && value.key().is_some();
        if !value.is_collection()
            || oracle.graph.is_never(schema)
            || oracle.refuser(schema, value).is_some()
        {
            self.shallow += 1;
        } else {
            self.deep += 1;
        }
    }

    fn only_missing_key(&self) -> Option<&'a str> {
        if let ([only], 0, 0) = (&self.missing[..], self.shallow, self.deep) {
            Some(only)
        } else {
            None
        }
    }

    /// Mistakes deep inside show that the outside fitted, so they weigh least.
    fn order(&self) -> impl Ord + use<> {
        (self.has_other_tag, self.missing.len() + self.shallow, Reverse(self.listed), self.deep)
    }
}
