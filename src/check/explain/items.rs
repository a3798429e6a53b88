//! Findings about the items of a list.

use spec_document::Node;
use spec_document::words::count;
use spec_schema::{Id, applicable};

use super::collector::Collector;
use super::context::Context;
use super::frame::{AppliedSchema, Frame};
use super::members::Enter;
use super::values::{length, size};
use crate::check::finding::Finding;
use crate::code;

pub(super) fn check<'a>(
    cx: &Context<'a>,
    collector: &mut Collector<'_>,
    frame: &Frame<'a>,
    enter: &mut Enter<'_, 'a>,
) {
    let graph = cx.graph;
    for id in frame.ids() {
        contains(cx, collector, frame, id);
    }
    for (index, item) in frame.node.items().enumerate() {
        let mut schemas = Vec::new();
        for part in &frame.parts {
            let own = applicable::for_item(&graph[part.id], index);
            let rest = unevaluated(cx, frame, part.id, index, item);
            if rest.is_some_and(|id| graph.is_never(id)) {
                let message =
                    format!("{} has more items than its schema describes", frame.subject());
                return collector
                    .add(Finding::new(&code::FORBIDDEN_VALUE, frame.node, message), frame.node);
            }
            if graph[part.id]
                .subschemas("additionalItems")
                .any(|id| own == Some(id) && graph.is_never(id))
            {
                return collector.add(length(frame, "at most", index), frame.node);
            }
            schemas.extend(own.into_iter().chain(rest).map(|id| part.leading_to(id)));
        }
        enter(collector, item, &schemas);
        // If a list is too long, only the first surplus item is reported.
        if schemas
            .iter()
            .any(|part: &AppliedSchema<'_>| graph[part.id].source().as_bool() == Some(false))
        {
            return;
        }
    }
}

/// Returns the `unevaluatedItems` of `id`, if it applies to `item`.
fn unevaluated(
    cx: &Context<'_>,
    frame: &Frame<'_>,
    id: Id,
    index: usize,
    item: Node<'_>,
) -> Option<Id> {
    let graph = cx.graph;
    let rest = graph[id].subschemas("unevaluatedItems").next()?;
    let covers = |other: Id| {
        applicable::for_item(&graph[other], index).is_some()
            || graph[other].subschemas("contains").any(|wanted| cx.accepts(wanted, item))
            || (other != id && graph[other].data("unevaluatedItems").is_some())
    };
    (!frame.applying_within(id).into_iter().any(covers)).then_some(rest)
}

fn contains(cx: &Context<'_>, collector: &mut Collector<'_>, frame: &Frame<'_>, id: Id) {
    let schema = &cx.graph[id];
    let Some(wanted) = schema.subschemas("contains").next() else { return };
    let found = frame.node.items().filter(|&item| cx.accepts(wanted, item)).count();
    let least = schema.data("minContains").map_or(1, size);
    let most = schema.data("maxContains").map_or(usize::MAX, size);
    let (relation, limit) = match found {
        _ if found < least => ("at least", least),
        _ if found > most => ("at most", most),
        _ => return,
    };
    let kind = match cx.graph.values(wanted) {
        Some(_) => format!(
            "that {} {}",
            if limit == 1 { "is" } else { "are" },
            cx.expected(&[wanted]).in_words
        ),
        None => "of the kind that its schema asks for".to_owned(),
    };
    let message = format!(
        "{} must have {relation} {} {kind}, but has {found}",
        frame.subject(),
        count(limit, "item")
    );
    collector.add(Finding::new(&code::FORBIDDEN_VALUE, frame.node, message), frame.node);
}
