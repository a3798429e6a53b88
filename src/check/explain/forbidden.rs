//! Findings about what a schema rules out, by being `false` or by its `not`.

use spec_document::Node;
use spec_document::words::quoted_list;
use spec_schema::Id;

use super::collector::Collector;
use super::context::Context;
use super::frame::{AppliedSchema, Frame, Reason, author_help};
use super::ignored_keywords;
use crate::check::finding::Finding;
use crate::code;

pub(super) fn check(
    cx: &Context<'_>,
    collector: &mut Collector<'_>,
    frame: &Frame<'_>,
    part: AppliedSchema<'_>,
) {
    let (node, schema) = (frame.node, &cx.graph[part.id]);
    let negated = schema.subschemas("not").find(|&id| cx.accepts(id, node));
    if negated.is_none() && schema.source().as_bool() != Some(false) {
        return;
    }
    let mut keys = negated.map(|id| distinguishing_keys(cx, node, id)).unwrap_or_default();
    let is_never = cx.graph.is_never(part.id);
    if let Reason::Key(other) = part.reason {
        keys.extend(node.key().filter(|_| is_never && node.parent() == other.parent()));
        keys.extend((keys.len() == 1 && keys[0] != other).then_some(other));
    }
    keys.sort_unstable_by_key(|key| key.id());
    if let [first, second] = keys[..] {
        let message = format!("{} and {} cannot both be given", first.quoted(), second.quoted());
        let finding = Finding::new(&code::CONFLICTING_KEYS, second, message)
            .related(first, "the other is here");
        return collector.add(finding.help("remove one of the two"), second);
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
        .maybe_help(author_help(cx.graph, part.id));
    collector.add(finding.maybe_note(ignored_keyword_note(frame, negated)), node);
}

/// Returns the keys of `node` that `negated`, or the first of its branches that fits, requires.
fn distinguishing_keys<'a>(cx: &Context<'_>, node: Node<'a>, negated: Id) -> Vec<Node<'a>> {
    let graph = cx.graph;
    let mut branches = graph[negated].subschemas("anyOf").chain(graph[negated].subschemas("oneOf"));
    let fitting = branches.find(|&id| cx.accepts(id, node)).unwrap_or(negated);
    let required = graph.conjuncts(fitting).into_iter().flat_map(|part| graph[part].required());
    required.filter_map(|name| node.get(name)?.key()).collect()
}

/// Returns a note about an ignored keyword that causes the error. A `not` with only ignored
/// keywords refuses everything, as does `items: false` beside an ignored `prefixItems`.
fn ignored_keyword_note(frame: &Frame<'_>, negated: Option<Id>) -> Option<String> {
    match negated {
        Some(id) => ignored_keywords::near(frame.graph, &[id]),
        None => ignored_keywords::mentioning(frame.graph, frame.outer?.ids(), "prefixItems"),
    }
}
