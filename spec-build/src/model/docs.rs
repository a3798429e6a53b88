//! What a schema says for people: description, limits, default and examples.

use super::types::{Docs, Example};
use crate::piece::Piece;
use crate::view::View;
use spec_document::Node;

type Limit = (String, Option<String>);

pub(super) fn of(view: &View<'_>) -> Docs {
    let example = |json: Node<'_>| Example {
        one_line: json.to_string(),
        indented: Piece::from(json).to_pretty(usize::MAX).unwrap_or_default(),
    };
    let view = &view.past_null();
    let mut all = limits(view);
    let items = (view.tuple_length() == 0).then_some(("items", "each"));
    for (keyword, subject) in items.into_iter().chain([("propertyNames", "each key")]) {
        let inner = limits(&View::new(view.graph, &view.under(keyword)).past_null());
        all.extend(inner.into_iter().map(|(words, value)| (format!("{subject}: {words}"), value)));
    }
    let examples = view.nodes().map(|node| node.items("examples")).find(|all| !all.is_empty());
    Docs {
        description: view.data("description").find_map(Node::as_str).map(str::to_owned),
        limits: all,
        default: view.data("default").next().map(|value| value.to_string()),
        examples: examples.unwrap_or_default().into_iter().map(example).collect(),
    }
}

fn limits(view: &View<'_>) -> Vec<Limit> {
    let mut limits = Vec::new();
    for (least, most, unit) in [
        ("minimum", "maximum", None),
        ("minLength", "maxLength", Some(["character", "characters"])),
        ("minItems", "maxItems", Some(["item", "items"])),
        ("minProperties", "maxProperties", Some(["entry", "entries"])),
    ] {
        let (words, last) = match (view.data(least).next(), view.data(most).next()) {
            (Some(least), Some(most)) => (format!("{least} to {most}"), most),
            (Some(least), None) => (format!("at least {least}"), least),
            (None, Some(most)) => (format!("at most {most}"), most),
            (None, None) => continue,
        };
        let unit = unit
            .map(|[one, many]| format!(" {}", if last.to_string() == "1" { one } else { many }));
        limits.push((words + &unit.unwrap_or_default(), None));
    }
    for (keyword, words) in [
        ("exclusiveMinimum", "above"),
        ("exclusiveMaximum", "below"),
        ("multipleOf", "a multiple of"),
    ] {
        limits.extend(
            view.data(keyword)
                .filter(|n| n.as_number().is_some())
                .map(|n| (format!("{words} {n}"), None)),
        );
    }
    for (keyword, words) in [("format", "format"), ("pattern", "matches")] {
        limits.extend(
            view.data(keyword)
                .filter_map(Node::as_str)
                .map(|text| (words.to_owned(), Some(text.to_owned()))),
        );
    }
    if view.data("uniqueItems").any(|unique| unique.as_bool() == Some(true)) {
        limits.push(("no item twice".to_owned(), None));
    }
    for refused in view.under("not").into_iter().filter_map(|id| view.graph.values(id)) {
        let values: Vec<_> = refused.iter().map(ToString::to_string).collect();
        limits.push(("not".to_owned(), Some(values.join(", "))));
    }
    limits
}
