//! Findings about what a schema rules out, by being `false` or by its `not`.

use spec_build::Id;
use spec_document::Node;
use spec_document::words::quoted_list;

use super::frame::{Because, Frame, Part, author_help};
use super::idle;
use super::oracle::Oracle;
use super::said::Said;
use crate::check::finding::Finding;
use crate::code;

pub(super) fn check(oracle: &Oracle<'_>, said: &mut Said<'_>, frame: &Frame<'_>, part: Part<'_>) {
    let (node, schema) = (frame.node, &oracle.graph[part.id]);
    let negated = schema.under("not").find(|&id| oracle.accepts(id, node));
    if negated.is_none() && schema.source().as_bool() != Some(false) {
        return;
    }
    let mut keys = negated.map(|id| telling_keys(oracle, node, id)).unwrap_or_default();
    let is_never = oracle.graph.is_never(part.id);
    if let Because::Key(other) = part.because {
        keys.extend(node.key().filter(|_| is_never && node.parent() == other.parent()));
        keys.extend((keys.len() == 1 && keys[0] != other).then_some(other));
    }
    keys.sort_by_key(|key| key.id());
    if let [first, second] = keys[..] {
        let message = format!("{} and {} cannot both be given", first.quoted(), second.quoted());
        let finding = Finding::new(&code::CONFLICTING_KEYS, second, message)
            .related(first, "the other is here");
        return said.add(finding.help("remove one of the two"), second);
    }
    let subject = frame.subject();
    let message = match keys[..] {
        [] if is_never => format!("{subject} is not allowed here"),
        [] if node.is_collection() => format!("{subject} has a form that its schema rules out"),
        [] => format!("{subject} cannot be {}", node.quoted()),
        _ => format!(
            "{subject} cannot have {} here",
            quoted_list(keys.iter().map(|key| key.text()), "and")
        ),
    };
    let finding = Finding::new(&code::FORBIDDEN_VALUE, node, message)
        .maybe_help(author_help(oracle.graph, part.id));
    said.add(finding.maybe_note(idle_cause(frame, negated)), node);
}

/// The keys of `node` that `negated`, or the first of its branches that fits, requires.
fn telling_keys<'a>(oracle: &Oracle<'_>, node: Node<'a>, negated: Id) -> Vec<Node<'a>> {
    let graph = oracle.graph;
    let mut branches = graph[negated].under("anyOf").chain(graph[negated].under("oneOf"));
    let fitting = branches.find(|&id| oracle.accepts(id, node)).unwrap_or(negated);
    let required = graph.conjuncts(fitting).into_iter().flat_map(|part| graph[part].required());
    required.filter_map(|name| node.get(name)?.key()).collect()
}

/// A `not` of nothing but idle keywords refuses all, and so does `items: false` beside an idle
/// `prefixItems`.
fn idle_cause(frame: &Frame<'_>, negated: Option<Id>) -> Option<String> {
    match negated {
        Some(id) => idle::near(frame.graph, &[id]),
        None => idle::mentioning(frame.graph, frame.outer?.ids(), "prefixItems"),
    }
}
