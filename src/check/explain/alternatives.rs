//! The finding for a value that fits several branches of a `oneOf`.

use spec_build::{Graph, Id};
use spec_document::words::{list, quote, quoted_list};

use super::expected::Expected;
use super::frame::{Frame, noun};
use super::idle;
use crate::check::finding::Finding;
use crate::code;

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
        .maybe_note(idle::near(graph, branches))
}

/// The keys of the value that `branch` requires, and not all `branches` do.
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
    match Expected::of(graph, &[branch]).in_words() {
        words if words.is_empty() => number,
        words => format!("{number} ({words})"),
    }
}
