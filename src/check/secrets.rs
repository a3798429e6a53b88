//! Locates the secrets in a file: by its schema, by the names of keys, and by searching its text.

mod plain_names;
pub(crate) mod text_search;

use spec_document::{Document, Node, Span};
use spec_schema::{Id, Validator, applicable};

use super::finding::Finding;
use crate::code;

pub(super) use plain_names::by_plain_name;

/// Returns the values that a `writeOnly` or a `format: password` may apply to.
pub(super) fn by_schema(validator: &Validator, document: &Document<'_>) -> Vec<Span> {
    let graph = validator.graph();
    if document.root().is_none() {
        return all_but_keys(document.text().unwrap_or_default(), |key| {
            applicable::is_listed_anywhere(graph, key)
        });
    }
    let schemas = applicable::in_place(graph, [graph.root()]);
    let mut spans = Vec::new();
    // Only the expanded tree has what aliases bring, and only the source tree has a duplicate key's
    // value.
    for root in document.roots().chain(document.source_roots()) {
        collect(validator, &schemas, root, &mut spans);
    }
    spans
}

fn collect(validator: &Validator, schemas: &[Id], node: Node<'_>, spans: &mut Vec<Span>) {
    if schemas.iter().any(|&id| validator.graph()[id].is_secret()) {
        let scalars = node.descendants().filter(|inner| !inner.is_collection() && !inner.is_key());
        spans.extend(scalars.map(secret_span));
    } else if !schemas.is_empty() {
        for (index, inner) in node.items().chain(node.members().map(|(_, value)| value)).enumerate()
        {
            collect(
                validator,
                &applicable::for_child(validator, schemas, inner, index, applicable::Branches::All),
                inner,
                spans,
            );
        }
    }
}

/// Returns the span to hide for `value`. YAML reads a secret that starts with `!` as the tag of an
/// empty value.
fn secret_span(value: Node<'_>) -> Span {
    value.tag().filter(|_| value.is_blank()).unwrap_or(value.span())
}

/// Returns the values of the unknown keys. Any may be a secret's key, however far off its spelling.
pub(crate) fn of_unknown_keys(document: &Document<'_>, findings: &[Finding]) -> Vec<Span> {
    let unknown = findings.iter().filter(|finding| *finding.code == code::UNKNOWN_KEY);
    unknown
        .filter_map(|finding| Some(secret_span(document.node(finding.at.node?).value())))
        .collect()
}

/// Returns the span of each line after its indentation and a known key.
///
/// In a file that does not parse, nothing says where the values are, and a damaged key no longer
/// looks like a secret's. So only what is known to be harmless stays.
pub(crate) fn all_but_keys(text: &str, is_known: impl Fn(&str) -> bool) -> Vec<Span> {
    let mut spans = Vec::new();
    let mut start = 0;
    for line in text.split('\n') {
        let end = start + line.len();
        spans.push(Span::new(end - after_key(line, &is_known).len()..end));
        start = end + 1;
    }
    spans
}

fn after_key<'t>(line: &'t str, is_known: &impl Fn(&str) -> bool) -> &'t str {
    const MARKERS: [&str; 4] = ["<<<<<<<", "=======", ">>>>>>>", "---"];
    if let Some(rest) = MARKERS.iter().find_map(|marker| line.strip_prefix(marker)) {
        return rest.trim_start();
    }
    let content = line.trim_start();
    let entry = content.strip_prefix("- ").unwrap_or(content);
    match entry.split_once([':', '=']) {
        Some((key, value)) if is_known(key.trim_end().trim_matches('"')) => value.trim_start(),
        _ => entry,
    }
}

#[cfg(test)]
mod tests {
    use super::after_key;

    #[test]
    fn only_known_keys_are_left() {
        for (line, hidden) in [
            ("  pin: abc: def", "abc: def"),
            ("  \"pin\":abc", "abc"),
            ("pin = 'abc'", "'abc'"),
            ("  p]n: abc", "p]n: abc"),
            ("- abc", "abc"),
            ("<<<<<<< main", "main"),
        ] {
            assert_eq!(after_key(line, &|key| key == "pin"), hidden);
        }
    }
}
