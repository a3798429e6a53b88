//! The documentation of a type: its description, limits, default and examples.

use spec_document::Node;

use super::types::{Docs, Example};
use crate::conjunction::Conjunction;
use crate::shared_json::SharedJson;

type Limit = (String, Option<String>);

pub(super) fn of(conjunction: &Conjunction<'_>) -> Docs {
    let example = |json: Node<'_>| Example {
        one_line: json.to_string(),
        indented: SharedJson::from(json).to_pretty(usize::MAX).unwrap_or_default(),
    };
    let conjunction = &conjunction.without_null_branches();
    let mut all = limits(conjunction);
    let items = (conjunction.tuple_length() == 0).then_some(("items", "each"));
    for (keyword, subject) in items.into_iter().chain([("propertyNames", "each key")]) {
        let inner = limits(
            &Conjunction::new(conjunction.graph, &conjunction.subschemas(keyword))
                .without_null_branches(),
        );
        all.extend(inner.into_iter().map(|(words, value)| (format!("{subject}: {words}"), value)));
    }
    let examples =
        conjunction.nodes().map(|node| node.items("examples")).find(|all| !all.is_empty());
    Docs {
        description: conjunction.data("description").find_map(Node::as_str).map(str::to_owned),
        deprecation: deprecation(conjunction),
        limits: all,
        default: conjunction.data("default").next().map(|value| value.to_string()),
        examples: examples.unwrap_or_default().into_iter().map(example).collect(),
    }
}

/// Reads the standard `deprecated`, and the `deprecationMessage` of editors.
fn deprecation(conjunction: &Conjunction<'_>) -> Option<String> {
    let message = conjunction.data("deprecationMessage").find_map(Node::as_str);
    let is_flagged = conjunction.data("deprecated").any(|flag| flag.as_bool() == Some(true));
    message.or(is_flagged.then_some("")).map(str::to_owned)
}

fn limits(conjunction: &Conjunction<'_>) -> Vec<Limit> {
    let mut limits = Vec::new();
    for (least, most, unit) in [
        ("minimum", "maximum", None),
        ("minLength", "maxLength", Some(["character", "characters"])),
        ("minItems", "maxItems", Some(["item", "items"])),
        ("minProperties", "maxProperties", Some(["entry", "entries"])),
    ] {
        let (words, last) = match (conjunction.data(least).next(), conjunction.data(most).next()) {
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
            conjunction
                .data(keyword)
                .filter(|n| n.as_number().is_some())
                .map(|n| (format!("{words} {n}"), None)),
        );
    }
    for (keyword, words) in [("format", "format"), ("pattern", "matches")] {
        limits.extend(
            conjunction
                .data(keyword)
                .filter_map(Node::as_str)
                .map(|text| (words.to_owned(), Some(text.to_owned()))),
        );
    }
    if conjunction.data("uniqueItems").any(|unique| unique.as_bool() == Some(true)) {
        limits.push(("no item twice".to_owned(), None));
    }
    for refused in
        conjunction.subschemas("not").into_iter().filter_map(|id| conjunction.graph.values(id))
    {
        let values: Vec<_> = refused.iter().map(ToString::to_string).collect();
        limits.push(("not".to_owned(), Some(values.join(", "))));
    }
    limits
}
