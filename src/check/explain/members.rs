//! Findings about the keys and values of a map.

use foldhash::HashMap;
use spec_document::Node;
use spec_document::words::{quoted_list, with_article};
use spec_schema::{Graph, Id, applicable};

use super::collector::Collector;
use super::context::Context;
use super::frame::{AppliedSchema, Frame, Reason, noun};
use super::keys;
use crate::check::finding::Finding;
use crate::code;

/// Explains an inner value, if one of the schemas refuses it.
pub(super) type Enter<'f, 'a> = dyn FnMut(&mut Collector<'_>, Node<'a>, &[AppliedSchema<'a>]) + 'f;

/// Returns whether the map has an unknown key.
pub(super) fn check<'a>(
    cx: &Context<'a>,
    collector: &mut Collector<'_>,
    frame: &Frame<'a>,
    enter: &mut Enter<'_, 'a>,
) -> bool {
    let graph = cx.graph;
    if let Some(finding) = frame.ids().find_map(|id| missing_entry_name(cx, frame, id)) {
        collector.add(finding, frame.node);
        return true;
    }
    let mut unknown = Vec::new();
    let mut known = Vec::new();
    for (key, value) in frame.node.members() {
        match schemas_of(cx, frame, key) {
            Some(schemas) => known.push((key, value, schemas)),
            None => unknown.push(key),
        }
    }
    // Unknown keys come first, since a stray key may be the one that is missing in an inner map.
    keys::unknown(cx, collector, frame, &unknown);

    let of_names = frame
        .parts
        .iter()
        .flat_map(|part| graph[part.id].subschemas("propertyNames").map(|id| part.leading_to(id)));
    let of_names: Vec<_> = of_names.collect();
    for (key, value, schemas) in known {
        enter(collector, key, &of_names);
        // A blank value whose keys are beside it instead of below it already has a finding.
        if !(value.is_blank() && collector.is_accounted_for(frame.node, key.text())) {
            enter(collector, value, &schemas);
        }
    }
    !unknown.is_empty()
}

/// Returns the schemas of the value of `key`, or `None` if the map does not take that key.
fn schemas_of<'a>(
    cx: &Context<'a>,
    frame: &Frame<'a>,
    key: Node<'a>,
) -> Option<Vec<AppliedSchema<'a>>> {
    let graph = cx.graph;
    let mut schemas = Vec::new();
    for part in &frame.parts {
        let mut own = applicable::declared_for_key(cx.validator, part.id, key.text());
        if own.is_empty() {
            own.extend(
                graph[part.id]
                    .subschemas("additionalProperties")
                    .next()
                    .or_else(|| unevaluated(cx, frame, part.id, key)),
            );
            if own.iter().any(|&id| graph.is_never(id)) {
                return None;
            }
        }
        schemas.extend(own.into_iter().map(|id| part.leading_to(id)));
    }
    if !frame.undecided.is_empty() {
        let branches = &frame.undecided[..];
        let common = cx.common_properties.get(branches, || common_properties(graph, branches));
        let id = common.get(key.text());
        schemas.extend(id.map(|&id| AppliedSchema { id, reason: Reason::Always }));
    }
    Some(schemas)
}

/// Returns the schema that `key` falls to, if `id` has an `unevaluatedProperties` that applies to
/// it.
fn unevaluated(cx: &Context<'_>, frame: &Frame<'_>, id: Id, key: Node<'_>) -> Option<Id> {
    let graph = cx.graph;
    let rest = graph[id].subschemas("unevaluatedProperties").next()?;
    let covers = |other: Id| {
        !applicable::for_key(cx.validator, other, key.text()).is_empty()
            || (other != id && graph[other].data("unevaluatedProperties").is_some())
    };
    if frame.applying_within(id).into_iter().any(covers) {
        return None;
    }
    // A branch that would have taken the key may have failed on its value.
    let mut named = applicable::in_place(graph, [id])
        .into_iter()
        .flat_map(|other| applicable::declared_for_key(cx.validator, other, key.text()));
    let failed = named.find(|&inner| !cx.accepts(inner, key.value()));
    failed.filter(|_| !cx.accepts(rest, key.value())).or(Some(rest))
}

/// Returns the keys to which all `branches` give the same schema, each with that schema.
fn common_properties(graph: &Graph, branches: &[Id]) -> HashMap<String, Id> {
    let mut first: HashMap<String, Id> = HashMap::default();
    for (key, id) in graph.properties(branches[0]) {
        first.entry(key.to_owned()).or_insert(id);
    }
    let fingerprint = |id: Id| graph[id].source().fingerprint();
    first.retain(|key, &mut own| {
        branches[1..].iter().all(|&branch| {
            let other = graph.properties(branch).find(|(name, _)| name == key);
            other.is_some_and(|(_, id)| id == own || fingerprint(id) == fingerprint(own))
        })
    });
    first
}

/// Returns the finding for a map from names to records that has the keys of one record instead.
fn missing_entry_name(cx: &Context<'_>, frame: &Frame<'_>, id: Id) -> Option<Finding> {
    let graph = cx.graph;
    let record = graph[id].subschemas("additionalProperties").next()?;
    let parts = applicable::in_place(graph, [record]);
    let listed: Vec<_> = parts.iter().flat_map(|&part| graph[part].named("properties")).collect();
    let names_keys = ["properties", "patternProperties"].map(|keyword| graph[id].data(keyword));
    if listed.is_empty() || names_keys.iter().any(Option::is_some) {
        return None;
    }
    let is_field = |(key, value): &(Node<'_>, Node<'_>)| {
        !value.is_map()
            && listed.iter().any(|(name, _)| *name == key.text())
            && !cx.accepts(record, *value)
    };
    let fields: Vec<_> = frame.node.members().filter(is_field).map(|(key, _)| key.text()).collect();
    let entries = frame.node.members().filter(|&(_, value)| cx.accepts(record, value)).count();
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

/// Returns whether most keys are fields of the record. A single entry that is named like a field,
/// among proper ones, is a different mistake.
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
