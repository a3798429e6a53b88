//! Chooses the branch of a `oneOf` or `anyOf` that the user had in mind.

use std::cmp::Reverse;
use std::collections::HashSet;

use serde_json::Value;
use spec_document::Node;
use spec_document::words::{list, quote, quoted_list};
use spec_schema::{Graph, Id, Tag, applicable};

use super::context::Context;
use super::expected::Expected;
use super::frame::{Frame, Tagged, noun};
use super::ignored_keywords;
use crate::check::finding::Finding;
use crate::code;

pub(super) enum Choice<'a> {
    /// The branches that accept the value, or else the one that comes closest.
    Branches(Vec<Id>),
    Tagged(Id, Tagged<'a>),
    /// No branch could be chosen. The list has those that are still possible.
    Failed(Failure<'a>, Vec<Id>),
}

pub(super) enum Failure<'a> {
    /// The value is of no type, and none of the values, that these schemas take.
    Unexpected(Vec<Id>),
    /// The tag has none of the values of these schemas.
    UnknownTag { value: Node<'a>, schemas: Vec<Id> },
    /// One of these keys would do.
    Lacks(Vec<&'a str>),
    /// These branches of a `oneOf` all accept the value.
    Several(Vec<Id>),
}

pub(super) fn choose<'a>(cx: &Context<'a>, node: Node<'a>, union: Id, keyword: &str) -> Choice<'a> {
    let branches: Vec<Id> = cx.graph[union].subschemas(keyword).collect();
    if branches.len() < 2 {
        return Choice::Branches(branches);
    }
    let accepting: Vec<Id> = branches.iter().copied().filter(|&id| cx.accepts(id, node)).collect();
    match accepting.len() {
        0 => {}
        2.. if keyword == "oneOf" => {
            return Choice::Failed(Failure::Several(accepting.clone()), accepting);
        }
        _ => return Choice::Branches(accepting),
    }
    if node.is_map() {
        let candidates = cx.branches_for_maps.get(&*branches, || for_maps(cx, node, &branches));
        if !candidates.is_empty() {
            return among(cx, node, &candidates);
        }
    }
    let mut alternatives = flattened(cx, node, &branches);
    alternatives.retain(|&id| !cx.graph.is_never(id));
    let candidates: Vec<Id> =
        alternatives.iter().copied().filter(|&id| cx.rejecting_part(id, node).is_none()).collect();
    let has_words = |&id: &Id| {
        cx.graph
            .values(id)
            .is_some_and(|values| values.iter().any(|value| value.as_str().is_some()))
    };
    if alternatives.is_empty() {
        Choice::Branches(vec![branches[0]])
    } else if let Some(branch) = accepting_unquoted(cx, node, &alternatives)
        && (!candidates.is_empty() || alternatives.iter().any(has_words))
    {
        Choice::Branches(vec![branch])
    } else if candidates.is_empty()
        || (node.as_str().is_some() && alternatives.iter().any(has_words))
    {
        // Beside fixed words, a branch with a pattern is seldom the one that was meant.
        Choice::Failed(Failure::Unexpected(alternatives), Vec::new())
    } else {
        among(cx, node, &candidates)
    }
}

/// Returns the branches whose type allows a `map`, or none if the choice may differ from map to map.
fn for_maps(cx: &Context<'_>, map: Node<'_>, branches: &[Id]) -> Vec<Id> {
    let graph = cx.graph;
    if branches.iter().any(|&id| graph.values(id).is_some() || only_union(graph, id).is_some()) {
        return Vec::new();
    }
    let takes_maps = |&id: &Id| !graph.is_never(id) && cx.rejecting_part(id, map).is_none();
    branches.iter().copied().filter(takes_maps).collect()
}

/// Returns the branch that would accept the string `node` as a number or a boolean.
fn accepting_unquoted(cx: &Context<'_>, node: Node<'_>, branches: &[Id]) -> Option<Id> {
    let value: Value = serde_json::from_str(node.as_str()?).ok()?;
    let is_scalar = value.is_number() || value.is_boolean();
    branches.iter().copied().find(|&id| is_scalar && cx.would_accept(id, &value))
}

/// Returns `branches`, with each that is nothing but a union replaced by its own branches.
fn flattened(cx: &Context<'_>, node: Node<'_>, branches: &[Id]) -> Vec<Id> {
    let mut alternatives = Vec::new();
    let mut pending: Vec<Id> = branches.iter().rev().copied().collect();
    let mut seen = HashSet::new();
    while let Some(id) = pending.pop() {
        let inner = only_union(cx.graph, id)
            .filter(|inner| !inner.iter().any(|&branch| cx.accepts(branch, node)))
            .unwrap_or_default();
        if inner.is_empty() {
            alternatives.push(id);
        }
        pending.extend(inner.into_iter().rev().filter(|&inner| seen.insert(inner)));
    }
    alternatives
}

/// Returns the branches of `id`, if it is nothing but one union.
fn only_union(graph: &Graph, id: Id) -> Option<Vec<Id>> {
    const SHAPING: [&str; 5] = ["properties", "required", "additionalProperties", "items", "if"];
    let parts = graph.conjuncts(id);
    let unions = parts.iter().flat_map(|&part| {
        ["oneOf", "anyOf"].map(|keyword| graph[part].subschemas(keyword).collect::<Vec<_>>())
    });
    let mut unions: Vec<Vec<Id>> = unions.filter(|branches| !branches.is_empty()).collect();
    let says_more = |&part: &Id| SHAPING.iter().any(|keyword| graph[part].data(keyword).is_some());
    unions.pop().filter(|_| unions.is_empty() && !parts.iter().any(says_more))
}

/// Chooses among branches that all take a value of this type.
fn among<'a>(cx: &Context<'a>, node: Node<'a>, candidates: &[Id]) -> Choice<'a> {
    if node.is_map() {
        let tags = cx.discriminators.get(candidates, || Discriminator::all(cx.graph, candidates));
        let (given, absent): (Vec<_>, Vec<_>) =
            tags.iter().partition(|tag| node.get(&tag.key).is_some());
        let mut tags = given.into_iter().chain(absent);
        if let Some(choice) = tags.find_map(|tag| by_tag(cx, node, candidates, tag)) {
            return choice;
        }
    }
    let distances: Vec<_> = candidates.iter().map(|&id| Distance::of(cx, node, id)).collect();
    let keys: Option<Vec<_>> = distances.iter().map(Distance::only_missing_key).collect();
    if let Some(mut keys) = keys.filter(|keys| keys.len() > 1) {
        let mut seen = HashSet::new();
        keys.retain(|key| seen.insert(*key));
        return Choice::Failed(Failure::Lacks(keys), candidates.to_vec());
    }
    let closest = candidates.iter().zip(&distances).min_by_key(|(_, distance)| distance.order());
    Choice::Branches(closest.map(|(&id, _)| id).into_iter().collect())
}

/// A tag whose values tell the branches of a union apart.
pub(super) struct Discriminator {
    key: String,
    /// The fingerprints of its values in each branch.
    values: Vec<Vec<String>>,
    /// The schemas that fix those values.
    schemas: Vec<Id>,
    is_required: bool,
}

impl Discriminator {
    fn all(graph: &Graph, branches: &[Id]) -> Vec<Self> {
        let all = graph.tags(branches).into_iter().map(|tag| Self::new(graph, branches, &tag));
        all.filter(|tag| tag.values.iter().any(|values| *values != tag.values[0])).collect()
    }

    fn new(graph: &Graph, branches: &[Id], tag: &Tag<'_>) -> Self {
        let fingerprints =
            |values: &Vec<Node<'_>>| values.iter().map(|value| value.fingerprint()).collect();
        let properties = branches.iter().flat_map(|&id| graph.properties(id));
        let fixed = properties.filter(|&(key, id)| key == tag.key && graph.values(id).is_some());
        let requires = |&id: &Id| {
            let mut parts = graph.conjuncts(id).into_iter();
            parts.any(|part| graph[part].required().any(|key| key == tag.key))
        };
        Self {
            key: tag.key.to_owned(),
            values: tag.values.iter().map(fingerprints).collect(),
            schemas: fixed.map(|(_, id)| id).collect(),
            is_required: branches.iter().all(requires),
        }
    }
}

/// Chooses by the tag. Returns `None` if the tag is neither given nor required.
fn by_tag<'a>(
    cx: &Context<'a>,
    node: Node<'a>,
    candidates: &[Id],
    tag: &Discriminator,
) -> Option<Choice<'a>> {
    let failed = |failure| Choice::Failed(failure, candidates.to_vec());
    let Some(value) = node.get(&tag.key) else {
        let (key, _) = cx.graph.properties(candidates[0]).find(|&(key, _)| key == tag.key)?;
        return tag.is_required.then(|| failed(Failure::Lacks(vec![key])));
    };
    let given = value.fingerprint();
    let (mut named, mut others) = (Vec::new(), Vec::new());
    for (&id, values) in candidates.iter().zip(&tag.values) {
        if values.contains(&given) { named.push(id) } else { others.push(id) }
    }
    Some(match named[..] {
        [] => failed(Failure::UnknownTag { value, schemas: tag.schemas.clone() }),
        [only] => Choice::Tagged(only, Tagged { tag: value, others }),
        _ if others.is_empty() => return None,
        _ => among(cx, node, &named),
    })
}

/// How far a value is from a branch, measured by its own keys and by which values are refused.
#[derive(Default)]
struct Distance<'a> {
    /// Whether a key has another value than the one that the branch fixes it to.
    has_other_tag: bool,
    missing: Vec<&'a str>,
    /// The number of unknown keys, failed keywords, and values of a wrong type.
    shallow: usize,
    /// The number of lists and maps that are refused for something inside them.
    deep: usize,
    listed: usize,
}

impl<'a> Distance<'a> {
    fn of(cx: &Context<'a>, node: Node<'_>, branch: Id) -> Self {
        let graph = cx.graph;
        let mut distance = Self::default();
        for part in graph.conjuncts(branch) {
            let unmet = cx.validator.failed_keywords(part, node);
            distance.shallow += unmet.iter().filter(|&&keyword| keyword != "required").count();
            distance.shallow +=
                graph[part].subschemas("not").filter(|&id| cx.accepts(id, node)).count();
            if node.is_map() {
                distance
                    .missing
                    .extend(graph[part].required().filter(|key| node.get(key).is_none()));
            }
            for (key, value) in node.members() {
                distance.listed += usize::from(
                    graph[part].named("properties").any(|(name, _)| name == key.text()),
                );
                for inner in applicable::for_key(cx.validator, part, key.text()) {
                    distance.add(cx, inner, value);
                }
            }
            for (index, item) in node.items().enumerate() {
                if let Some(inner) = applicable::for_item(&graph[part], index) {
                    distance.add(cx, inner, item);
                }
            }
        }
        distance
    }

    fn add(&mut self, cx: &Context<'_>, schema: Id, value: Node<'_>) {
        if cx.accepts(schema, value) {
            return;
        }
        let is_fixed = cx.graph.values(schema).is_some_and(|values| values.len() == 1);
        self.has_other_tag |= is_fixed && value.key().is_some();
        if !value.is_collection()
            || cx.graph.is_never(schema)
            || cx.rejecting_part(schema, value).is_some()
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

    /// Returns the sort key. Mistakes deep inside weigh least, since they show that the outside
    /// fits.
    fn order(&self) -> impl Ord + use<> {
        (self.has_other_tag, self.missing.len() + self.shallow, Reverse(self.listed), self.deep)
    }
}

pub(super) fn several(frame: &Frame<'_>, branches: &[Id]) -> Finding {
    let graph = frame.graph;
    let own_keys: Vec<_> =
        branches.iter().map(|&branch| own_keys(frame, branch, branches)).collect();
    let names = branches.iter().zip(&own_keys).map(|(&branch, keys)| name(graph, branch, keys));
    let message = format!(
        "{} must fit exactly one alternative, but fits several: {}",
        frame.subject(),
        list(names, "and")
    );
    let keys: Option<Vec<_>> = own_keys.iter().map(|keys| keys.first().copied()).collect();
    Finding::new(&code::FORBIDDEN_VALUE, frame.node, message)
        .maybe_help(keys.map(|keys| format!("keep only one of {}", quoted_list(keys, "and"))))
        .maybe_note(ignored_keywords::near(graph, branches))
}

/// Returns the keys of the value that `branch` requires, and not all `branches` do.
fn own_keys<'a>(frame: &Frame<'a>, branch: Id, branches: &[Id]) -> Vec<&'a str> {
    let graph = frame.graph;
    let required = |id| graph.conjuncts(id).into_iter().flat_map(|part| graph[part].required());
    let is_common = |key: &str| branches.iter().all(|&other| required(other).any(|own| own == key));
    required(branch).filter(|key| frame.node.get(key).is_some() && !is_common(key)).collect()
}

fn name(graph: &Graph, branch: Id, own_keys: &[&str]) -> String {
    let parts = graph.conjuncts(branch);
    if !own_keys.is_empty() {
        return format!("the one with {}", quoted_list(own_keys.iter().copied(), "and"));
    }
    if let Some(title) = parts
        .iter()
        .find_map(|&part| noun(graph, part).or_else(|| graph[part].name().map(str::to_owned)))
    {
        return quote(&title);
    }
    let source = graph[branch].source();
    let position = source.parent().and_then(|list| list.items().position(|item| item == source));
    let number = format!("number {}", position.unwrap_or(0) + 1);
    match Expected::of(graph, &[branch]).in_words {
        words if words.is_empty() => number,
        words => format!("{number} ({words})"),
    }
}
