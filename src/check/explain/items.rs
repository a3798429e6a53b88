//! The items of a list.

use spec_build::Id;
use spec_document::Node;
use spec_document::words::count;

use super::expected::Expected;
use super::frame::{Frame, Part};
use super::members::Enter;
use super::oracle::Oracle;
use super::said::Said;
use super::values::{length, size};
use crate::check::finding::Finding;
use crate::check::reach;
use crate::code;

pub(super) fn check<'a>(
    oracle: &Oracle<'a>,
    said: &mut Said<'_>,
    frame: &Frame<'a>,
    enter: &mut Enter<'_, 'a>,
) {
    let graph = oracle.graph;
    for id in frame.ids() {
        contains(oracle, said, frame, id);
    }
    for (index, item) in frame.node.items().enumerate() {
        let mut schemas = Vec::new();
        for part in &frame.parts {
            let own = reach::for_item(graph, part.id, index);
            let rest = unevaluated(oracle, frame, part.id, index, item);
            if rest.is_some_and(|id| graph.is_never(id)) {
                let message =
                    format!("{} has more items than its schema describes", frame.subject());
                return said
                    .add(Finding::new(&code::FORBIDDEN_VALUE, frame.node, message), frame.node);
            }
            if graph[part.id]
                .under("additionalItems")
                .any(|id| own == Some(id) && graph.is_never(id))
            {
                return said.add(length(frame, "at most", index), frame.node);
            }
            schemas.extend(own.into_iter().chain(rest).map(|id| part.leading_to(id)));
        }
        enter(said, item, &schemas);
        // Where the list must end, its first item too many stands for all.
        if schemas.iter().any(|part: &Part<'_>| graph[part.id].source().as_bool() == Some(false)) {
            return;
        }
    }
}

/// The `unevaluatedItems` of `id`, if it applies to `item`.
fn unevaluated(
    oracle: &Oracle<'_>,
    frame: &Frame<'_>,
    id: Id,
    index: usize,
    item: Node<'_>,
) -> Option<Id> {
    let graph = oracle.graph;
    let rest = graph[id].under("unevaluatedItems").next()?;
    let covers = |other: Id| {
        reach::for_item(graph, other, index).is_some()
            || graph[other].under("contains").any(|wanted| oracle.accepts(wanted, item))
            || (other != id && graph[other].data("unevaluatedItems").is_some())
    };
    (!frame.applying_within(id).into_iter().any(covers)).then_some(rest)
}

fn contains(oracle: &Oracle<'_>, said: &mut Said<'_>, frame: &Frame<'_>, id: Id) {
    let schema = &oracle.graph[id];
    let Some(wanted) = schema.under("contains").next() else { return };
    let found = frame.node.items().filter(|&item| oracle.accepts(wanted, item)).count();
    let least = schema.data("minContains").map_or(1, size);
    let most = schema.data("maxContains").map_or(usize::MAX, size);
    let (relation, limit) = match found {
        _ if found < least => ("at least", least),
        _ if found > most => ("at most", most),
        _ => return,
    };
    let kind = match oracle.graph.values(wanted) {
        Some(_) => format!(
            "that {} {}",
            if limit == 1 { "is" } else { "are" },
            Expected::of(oracle.graph, &[wanted]).in_words()
        ),
        None => "of the kind that its schema asks for".to_owned(),
    };
    let message = format!(
        "{} must have {relation} {} {kind}, but has {found}",
        frame.subject(),
        count(limit, "item")
    );
    said.add(Finding::new(&code::FORBIDDEN_VALUE, frame.node, message), frame.node);
}
