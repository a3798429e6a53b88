//! Findings about unknown and missing keys.
//!
//! A key that is misspelt or at the wrong level is both unknown in one place and missing in
//! another, and gets one finding.

use std::collections::HashSet;

use spec_document::Node;
use spec_document::edit::Edit;
use spec_document::words::{list, quoted_list};

use super::collector::Collector;
use super::context::Context;
use super::expected::Expected;
use super::frame::{Frame, Reason};
use super::ignored_keywords;
use super::misplaced_keys::Placement;
use crate::check::finding::Finding;
use crate::check::fixes::{Basis, Suggestion, TreeEdit};
use crate::code;

pub(super) fn unknown<'a>(
    cx: &Context<'a>,
    collector: &mut Collector<'_>,
    frame: &Frame<'a>,
    keys: &[Node<'a>],
) {
    if keys.is_empty() {
        return;
    }
    let known = allowed_keys(cx, frame);
    let given: HashSet<_> = frame.node.members().map(|(key, _)| key.text()).collect();
    let free: Vec<_> = known.iter().copied().filter(|known| !given.contains(known)).collect();
    let mut misplaced: Vec<(Placement<'a>, Vec<Node<'a>>)> = Vec::new();
    for &key in keys {
        if let Some(placement) = Placement::of(frame, key.text()) {
            match misplaced.iter_mut().find(|(other, _)| *other == placement) {
                Some((_, keys)) => keys.push(key),
                None => misplaced.push((placement, vec![key])),
            }
        } else if !misspelt(cx, collector, frame, key, &free, &known) {
            let note = ignored_keywords::mentioning(frame.graph, frame.ids(), key.text())
                .or_else(|| expected_keys(frame, &known));
            collector.add(unknown_key(frame, key).maybe_note(note), key);
        }
    }
    for (placement, keys) in misplaced {
        placement.report(collector, frame, &keys);
    }
}

/// Returns the keys that one of the applied schemas lists and none rules out, each once.
fn allowed_keys<'a>(cx: &Context<'a>, frame: &Frame<'a>) -> Vec<&'a str> {
    let graph = cx.graph;
    let is_closed =
        |&id: &_| graph[id].subschemas("additionalProperties").any(|rest| graph.is_never(rest));
    let closed: Vec<_> = frame.ids().filter(is_closed).collect();
    let mut seen: HashSet<_> =
        frame.properties().filter(|&(_, id)| graph.is_never(id)).map(|(key, _)| key).collect();
    let is_allowed = |key: &&str| {
        closed.iter().all(|&id| graph[id].named("properties").any(|(name, _)| name == *key))
    };
    frame
        .properties()
        .map(|(key, _)| key)
        .filter(is_allowed)
        .filter(|key| seen.insert(key))
        .collect()
}

fn expected_keys(frame: &Frame<'_>, known: &[&str]) -> Option<String> {
    let patterns: Vec<_> = frame
        .ids()
        .flat_map(|id| frame.graph[id].named("patternProperties"))
        .map(|(pattern, _)| pattern)
        .collect();
    match (quoted_list(known.iter().copied(), "or"), quoted_list(patterns, "or")) {
        (keys, patterns) if keys.is_empty() && patterns.is_empty() => None,
        (keys, patterns) if patterns.is_empty() => Some(format!("expected {keys}")),
        (keys, patterns) if keys.is_empty() => {
            Some(format!("expected a key that matches {patterns}"))
        }
        (keys, patterns) => Some(format!("expected {keys}, or a key that matches {patterns}")),
    }
}

/// Reports `key` and returns true, if it stands for one of `wanted`. `known` are all keys of its
/// map, which it could be a misspelling of too.
fn misspelt(
    cx: &Context<'_>,
    collector: &mut Collector<'_>,
    frame: &Frame<'_>,
    key: Node<'_>,
    wanted: &[&str],
    known: &[&str],
) -> bool {
    let synonym = collector
        .advisor
        .synonyms(key.text())
        .iter()
        .copied()
        .find(|synonym| wanted.contains(synonym));
    let before_colon =
        key.text().split_once(':').map(|(name, _)| name).filter(|name| wanted.contains(name));
    let finding = unknown_key(frame, key);
    let (meant, finding) = if let Some(meant) = before_colon {
        (meant, finding.help("put a space after the colon").fix(split_at_colon(key, meant)))
    } else if let Some(meant) =
        synonym.or_else(|| cx.speller.nearest(&key.redacted(), wanted.iter().copied()))
    {
        // In an open map, the key may be meant as it is.
        let basis = if frame.is_closed() {
            cx.spelling_basis(key.text(), meant, known)
        } else {
            Basis::Guess
        };
        (meant, finding.suggest(key, meant, basis))
    } else {
        return false;
    };
    collector.account_for(frame.node, meant);
    collector.add(finding, key);
    true
}

/// Returns the fix for `name:value` between braces, which YAML reads as one key.
fn split_at_colon(key: Node<'_>, name: &str) -> Option<Suggestion> {
    if key.source() != key.text() || !key.value().is_blank() {
        return None;
    }
    let at = key.span().range().start + name.len() + 1;
    Some(Suggestion::new(vec![Edit::new(at..at, " ")], TreeEdit::Split(key.span())))
}

fn unknown_key(frame: &Frame<'_>, key: Node<'_>) -> Finding {
    Finding::new(
        &code::UNKNOWN_KEY,
        key,
        format!("unknown key {} in {}", key.quoted(), frame.map_subject()),
    )
}

/// Reports the missing keys. Each list in `unions` holds keys of which a union needs one.
pub(super) fn missing<'a>(
    cx: &Context<'a>,
    collector: &mut Collector<'_>,
    frame: &Frame<'a>,
    unions: Vec<Vec<&'a str>>,
    has_unknown_keys: bool,
) {
    let map = frame.node;
    let required = required_keys(frame);
    let mut wanted: Vec<Vec<&str>> =
        required.iter().map(|&(key, _)| vec![key]).chain(unions).collect();
    let mut seen = HashSet::new();
    wanted.retain(|keys| seen.insert(keys.clone()));
    collector.mistakes += wanted.len();
    // An open map has no unknown keys, but one of its keys may still be the missing one.
    if !has_unknown_keys && !wanted.is_empty() {
        for (key, _) in map.members().filter(|(key, _)| !frame.lists(key.text())) {
            let open = wanted
                .iter()
                .flatten()
                .copied()
                .filter(|name| !collector.is_accounted_for(map, name));
            misspelt(cx, collector, frame, key, &open.collect::<Vec<_>>(), &[]);
        }
    }
    wanted.retain(|keys| !keys.iter().any(|key| collector.is_accounted_for(map, key)));
    let Some(first) = wanted.first() else { return };

    let names = wanted.iter().map(|alternatives| quoted_list(alternatives.iter().copied(), "or"));
    let keys = if wanted.len() == 1 { "key" } else { "keys" };
    let message = format!("{} lacks the {keys} {}", frame.map_subject(), list(names, "and"));
    let mut finding = Finding::new(&code::MISSING_KEY, map, message);
    if wanted.len() == 1 {
        finding = with_what_to_write(finding, frame, first[0]);
    }
    if let Some(key) = rest_of_item(map, &wanted) {
        finding = finding.related(key, "if this belongs to the item above, take away its dash");
    }
    match required.iter().find(|(key, _)| *key == first[0]) {
        Some((_, Reason::Key(cause))) => finding = finding.related(*cause, "this key asks for it"),
        Some((_, Reason::Condition(condition))) => {
            finding = finding.maybe_note(ignored_keywords::near(frame.graph, &[*condition]));
        }
        _ => {}
    }
    collector.add(finding, map);
}

/// Returns the first key of the next item of a block list, if that has all that the item `map` lacks
/// and repeats none of its keys. The two may then be one item with a dash too many.
fn rest_of_item<'d>(map: Node<'d>, wanted: &[Vec<&str>]) -> Option<Node<'d>> {
    let list = map.parent().filter(|list| list.is_list() && list.is_block() && map.is_block())?;
    let after = map.subtree().end;
    let next = list.subtree().contains(&after).then(|| map.document().node(after))?;
    let keys: HashSet<_> = next.members().map(|(key, _)| key.text()).collect();
    let completes = wanted.iter().all(|any_of| any_of.iter().any(|key| keys.contains(key)))
        && map.members().all(|(key, _)| !keys.contains(key.text()));
    Some(next.members().next()?.0).filter(|_| completes && next.is_block())
}

/// Returns the keys that the map must have and has not, each with the reason.
fn required_keys<'a>(frame: &Frame<'a>) -> Vec<(&'a str, Reason<'a>)> {
    let mut required = Vec::new();
    for part in &frame.parts {
        let schema = &frame.graph[part.id];
        required.extend(schema.required().map(|key| (key, part.reason)));
        let dependencies = ["dependencies", "dependentRequired"]
            .into_iter()
            .filter_map(|keyword| schema.data(keyword));
        for (name, needed) in dependencies.flat_map(Node::members) {
            if let Some(cause) = frame.node.get(name.text()).and_then(Node::key) {
                required.extend(needed.items().map(|key| (key.text(), Reason::Key(cause))));
            }
        }
    }
    required.retain(|(key, _)| frame.node.get(key).is_none());
    required
}

/// Adds a help for the missing `key` from its allowed values, or else a note from its description.
fn with_what_to_write(finding: Finding, frame: &Frame<'_>, key: &str) -> Finding {
    let graph = frame.graph;
    let schemas: Vec<_> =
        frame.properties().filter(|&(name, _)| name == key).map(|(_, id)| id).collect();
    if !schemas.is_empty() && schemas.iter().all(|&id| graph.values(id).is_some()) {
        return finding
            .help(format!("add `{key}` with {}", Expected::of(graph, &schemas).in_words));
    }
    let mut parts = schemas.into_iter().flat_map(|id| graph.conjuncts(id));
    let description = parts.find_map(|id| graph[id].data("description")?.as_str());
    finding.maybe_note(description.map(|text| format!("`{key}`: {}", first_sentence(text))))
}

fn first_sentence(text: &str) -> &str {
    let line = text.trim_start().lines().next().unwrap_or_default();
    line.split_inclusive(". ").next().unwrap_or_default().trim_end()
}
