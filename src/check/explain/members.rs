//! The keys and values of a map.

use spec_build::Id;
use spec_document::Node;
use spec_document::words::{quoted_list, with_article};

use super::frame::{Because, Frame, Part, noun};
use super::keys;
use super::oracle::Oracle;
use super::said::Said;
use crate::check::finding::Finding;
use crate::check::reach;
use crate::code;

/// Explains an inner value, if one of the schemas refuses it.
pub(super) type Enter<'f, 'a> = dyn FnMut(&mut Said<'_>, Node<'a>, &[Part<'a>]) + 'f;

/// Returns whether the map has an unknown key.
pub(super) fn check<'a>(
    oracle: &Oracle<'a>,
    said: &mut Said<'_>,
    frame: &Frame<'a>,
    enter: &mut Enter<'_, 'a>,
) -> bool {
    let graph = oracle.graph;
    if let Some(finding) = frame.ids().find_map(|id| lacks_a_name(oracle, frame, id)) {
        said.add(finding, frame.node);
        return true;
    }
    let mut unknown = Vec::new();
    let mut known = Vec::new();
    for (key, value) in frame.node.members() {
        match schemas_of(oracle, frame, key) {
            Some(schemas) => known.push((key, value, schemas)),
            None => unknown.push(key),
        }
    }
    // First, since a stray key may be the one that is missing in an inner map.
    keys::unknown(oracle, said, frame, &unknown);

    let of_names = frame
        .parts
        .iter()
        .flat_map(|part| graph[part.id].under("propertyNames").map(|id| part.leading_to(id)));
    let of_names: Vec<_> = of_names.collect();
    for (key, value, schemas) in known {
        enter(said, key, &of_names);
        // Its keys stand beside it, and have their finding.
        if !(value.is_blank() && said.is_accounted_for(frame.node, key.text())) {
            enter(said, value, &schemas);
        }
    }
    !unknown.is_empty()
}

/// The schemas of the value of `key`; `None` if the map does not take that key.
fn schemas_of<'a>(oracle: &Oracle<'a>, frame: &Frame<'a>, key: Node<'a>) -> Option<Vec<Part<'a>>> {
    let graph = oracle.graph;
    let mut schemas = Vec::new();
    for part in &frame.parts {
        let mut own = reach::naming(oracle.judge, part.id, key.text());
        if own.is_empty() {
            own.extend(
                graph[part.id]
                    .under("additionalProperties")
                    .next()
                    .or_else(|| unevaluated(oracle, frame, part.id, key)),
            );
            if own.iter().any(|&id| graph.is_never(id)) {
                return None;
            }
        }
        schemas.extend(own.into_iter().map(|id| part.leading_to(id)));
    }
    schemas.extend(agreed(frame, key.text()).map(|id| Part { id, because: Because::Always }));
    Some(schemas)
}

/// The schema that `key` falls to, if `id` has an `unevaluatedProperties` that applies to it.
fn unevaluated(oracle: &Oracle<'_>, frame: &Frame<'_>, id: Id, key: Node<'_>) -> Option<Id> {
    let graph = oracle.graph;
    let rest = graph[id].under("unevaluatedProperties").next()?;
    let covers = |other: Id| {
        !reach::for_key(oracle.judge, other, key.text()).is_empty()
            || (other != id && graph[other].data("unevaluatedProperties").is_some())
    };
    if frame.applying_within(id).into_iter().any(covers) {
        return None;
    }
    // A branch that would have taken the key may have failed on its value.
    let mut named = reach::in_place(graph, [id])
        .into_iter()
        .flat_map(|other| reach::naming(oracle.judge, other, key.text()));
    let failed = named.find(|&inner| !oracle.accepts(inner, key.value()));
    failed.filter(|_| !oracle.accepts(rest, key.value())).or(Some(rest))
}

/// The schema that all undecided branches give `key` alike.
fn agreed(frame: &Frame<'_>, key: &str) -> Option<Id> {
    let graph = frame.graph;
    let of_branch =
        |&branch: &Id| graph.properties(branch).find(|&(name, _)| name == key).map(|(_, id)| id);
    let first = of_branch(frame.undecided.first()?)?;
    let print = graph[first].source().fingerprint();
    let is_alike = |id: Id| id == first || graph[id].source().fingerprint() == print;
    frame.undecided.iter().all(|branch| of_branch(branch).is_some_and(is_alike)).then_some(first)
}

/// `id` is a map from names of the user's choice to records, but has the keys of one record.
fn lacks_a_name(oracle: &Oracle<'_>, frame: &Frame<'_>, id: Id) -> Option<Finding> {
    let graph = oracle.graph;
    let record = graph[id].under("additionalProperties").next()?;
    let parts = reach::in_place(graph, [record]);
    let listed: Vec<_> = parts.iter().flat_map(|&part| graph[part].named("properties")).collect();
    if listed.is_empty() || graph[id].data("properties").is_some() {
        return None;
    }
    let is_field = |(key, value): &(Node<'_>, Node<'_>)| {
        !value.is_map()
            && listed.iter().any(|(name, _)| *name == key.text())
            && !oracle.accepts(record, *value)
    };
    let fields: Vec<_> = frame.node.members().filter(is_field).map(|(key, _)| key.text()).collect();
    let entries = frame.node.members().filter(|&(_, value)| oracle.accepts(record, value)).count();
    if !is_mostly_fields(fields.len(), entries, frame.node.members().count()) {
        return None;
    }
    let what =
        parts.iter().find_map(|&part| noun(graph, part)).unwrap_or_else(|| "entry".to_owned());
    let message = format!(
        "{} holds the keys of {} with no name above them",
        frame.subject(),
        with_article(&what)
    );
    let help = format!(
        "put a name of your choice above {}, and indent them below it",
        quoted_list(fields, "and")
    );
    Some(Finding::new(&code::WRONG_TYPE, frame.node, message).help(help))
}

/// One entry that happens to be called like a field, among proper ones, is a mistake of its own.
fn is_mostly_fields(fields: usize, proper_entries: usize, all: usize) -> bool {
    fields > 0 && proper_entries == 0 && 2 * fields >= all
}

#[cfg(test)]
mod tests {
    use super::is_mostly_fields;

    #[test]
    fn a_name_is_missing_only_if_fields_prevail() {
        assert!(is_mostly_fields(2, 0, 3));
        assert!(!is_mostly_fields(1, 0, 3));
        assert!(!is_mostly_fields(2, 1, 3));
    }
}
