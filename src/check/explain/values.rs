//! Findings about a single value: its type, range, length or form.

use std::collections::HashMap;

use spec_document::words::{count, quote};
use spec_document::{Content, Node};
use spec_schema::Id;

use super::collector::Collector;
use super::context::Context;
use super::frame::{Frame, author_help, noun};
use crate::check::finding::Finding;
use crate::code;

/// Checks the keywords of `id` that hold no schemas, apart from those about missing keys.
pub(super) fn check(cx: &Context<'_>, collector: &mut Collector<'_>, frame: &Frame<'_>, id: Id) {
    let schema = &cx.graph[id];
    for keyword in cx.validator.failed_keywords(id, frame.node) {
        let Some(limit) = schema.data(keyword) else { continue };
        let has_flag = |flag| schema.data(flag).and_then(Node::as_bool) == Some(true);
        let finding = match keyword {
            "type" | "enum" | "const" => cx.expected(&[id]).finding(cx, frame),
            "minimum" if !has_flag("exclusiveMinimum") => range(frame, "at least", limit),
            "maximum" if !has_flag("exclusiveMaximum") => range(frame, "at most", limit),
            "minimum" | "exclusiveMinimum" => range(frame, "above", limit),
            "maximum" | "exclusiveMaximum" => range(frame, "below", limit),
            "multipleOf" => range(frame, "a multiple of", limit),
            "minLength" | "minItems" | "minProperties" => length(frame, "at least", size(limit)),
            "maxLength" | "maxItems" | "maxProperties" => length(frame, "at most", size(limit)),
            "pattern" => {
                malformed(frame, id, format!("it must match the pattern {}", limit.quoted()))
            }
            "format" => malformed(frame, id, format_rule(limit.text())),
            "uniqueItems" => {
                repeated_items(collector, frame);
                continue;
            }
            _ => continue,
        };
        collector.add(finding, frame.node);
    }
}

pub(super) fn size(limit: Node<'_>) -> usize {
    limit.as_i64().and_then(|whole| whole.try_into().ok()).unwrap_or(usize::MAX)
}

fn range(frame: &Frame<'_>, relation: &str, limit: Node<'_>) -> Finding {
    let message =
        format!("{} must be {relation} {limit}, but is {}", frame.subject(), frame.node.quoted());
    Finding::new(&code::OUT_OF_RANGE, frame.node, message)
}

pub(super) fn length(frame: &Frame<'_>, relation: &str, limit: usize) -> Finding {
    let (node, subject) = (frame.node, frame.subject());
    let (length, unit) = match node.content() {
        Content::List => (node.items().count(), "item"),
        Content::Map => (node.members().count(), "entry"),
        _ => (node.text().chars().count(), "character"),
    };
    let message = match length {
        0 if limit == 1 => format!("{subject} must not be empty"),
        _ if node.as_str().is_some() && node.is_secret() => {
            format!("{subject} must have {relation} {}", count(limit, unit))
        }
        _ => format!("{subject} must have {relation} {}, but has {length}", count(limit, unit)),
    };
    Finding::new(&code::WRONG_LENGTH, node, message)
}

fn malformed(frame: &Frame<'_>, id: Id, rule: String) -> Finding {
    let node = frame.node;
    let message = match noun(frame.graph, id) {
        Some(noun) => format!("{} is not a valid {noun}", node.quoted()),
        None => format!("{} is not valid for {}", node.quoted(), frame.subject()),
    };
    Finding::new(&code::WRONG_FORMAT, node, message)
        .help(author_help(frame.graph, id).unwrap_or(rule))
}

fn format_rule(format: &str) -> String {
    let example = match format {
        "date" => "2026-01-31",
        "date-time" => "2026-01-31T09:30:00Z",
        "time" => "09:30:00Z",
        "duration" => "PT90M",
        "email" => "name@example.com",
        "uri" | "iri" => "https://example.com/page",
        _ => return format!("it must have the format {}", quote(format)),
    };
    format!("it must have the format {}, such as `{example}`", quote(format))
}

fn repeated_items(collector: &mut Collector<'_>, frame: &Frame<'_>) {
    // `repeats` would need the fingerprints of all items at once, and there may be millions.
    let mut seen = HashMap::new();
    for again in frame.node.items() {
        let first = *seen.entry(again.fingerprint()).or_insert(again);
        if first == again {
            continue;
        }
        if collector.is_full() {
            collector.omit(again);
            continue;
        }
        let message = format!("{} is in {} twice", again.quoted(), frame.subject());
        collector.add(
            Finding::new(&code::DUPLICATE_ITEM, again, message).related(first, "first given here"),
            again,
        );
    }
}
