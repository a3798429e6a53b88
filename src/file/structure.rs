//! Checking a file against the embedded schemas of its kind.

use std::cell::Cell;
use std::sync::{Arc, LazyLock, OnceLock};

use spec_document::{Document, Node};
use spec_schema::__private::PrecompiledValidator;
use spec_schema::{Resolver, Validator};

use super::advice::Advice;
use crate::check::{Analysis, Finding, explain_refusal};
use crate::embedded::EmbeddedSchema;
use crate::{Kind, code};

/// Adds the errors of whichever of `schemas` fits best, and returns that schema too. `schemas` is
/// not empty, and all are of one kind.
pub(super) fn check<'t>(
    analysis: Analysis<'t>,
    schemas: &[&'static EmbeddedSchema],
) -> (Analysis<'t>, &'static EmbeddedSchema) {
    let best = Cell::new(schemas[0]);
    let find_errors = |document: &mut Document<'_>| {
        let Some(root) = document.root() else { return Vec::new() };
        let (schema, errors) = match schemas[0].kind {
            Kind::Config => (schemas[0], config_errors(schemas, root)),
            _ => closest(schemas, root),
        };
        best.set(schema);
        errors
    };
    let analysis = analysis.check_structure(|| validator(schemas[0]).as_ref().ok(), find_errors);
    (analysis, best.get())
}

fn errors(schema: &'static EmbeddedSchema, root: Node<'_>) -> Vec<Finding> {
    if passes(schema, root) {
        return Vec::new();
    }
    match validator(schema) {
        Ok(validator) => explain_refusal(validator, &Advice::new(schema), root),
        Err(cause) => vec![Finding::unplaced(&code::INVALID_SCHEMA, cause)],
    }
}

/// Returns whether `schema` accepts `root`. This is all that a valid file needs.
pub(crate) fn passes(schema: &'static EmbeddedSchema, root: Node<'_>) -> bool {
    match precompiled(schema) {
        Some(validator) => validator.is_valid(root),
        None => validator(schema).as_ref().is_ok_and(|validator| validator.is_valid(root)),
    }
}

fn precompiled(schema: &EmbeddedSchema) -> Option<&'static PrecompiledValidator> {
    const PREPARED: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/precompiled.rs"));
    static VALIDATORS: [OnceLock<Option<PrecompiledValidator>>; PREPARED.len()] =
        [const { OnceLock::new() }; _];
    let index = PREPARED.iter().position(|&(path, _)| path == schema.path)?;
    VALIDATORS[index].get_or_init(|| PrecompiledValidator::new(PREPARED[index].1)).as_ref()
}

/// Returns the validator of the parts of `schema`, which is loaded on first use. The build script
/// compiles no patterns, so an unusable one shows only here.
fn validator(schema: &'static EmbeddedSchema) -> &'static Result<Validator, String> {
    static VALIDATORS: LazyLock<Vec<OnceLock<Result<Validator, String>>>> =
        LazyLock::new(|| crate::schemas().iter().map(|_| OnceLock::new()).collect());
    let index = crate::schemas().iter().position(|known| known.path() == schema.path).unwrap_or(0);
    VALIDATORS[index].get_or_init(|| {
        let file = ("schema.json".into(), schema.text.into());
        let graph = Resolver::new().in_memory([file]).load("/schema.json");
        let validator = graph.and_then(|graph| match precompiled(schema) {
            Some(_) => Ok(Validator::lazy(Arc::new(graph), true)),
            None => Validator::new(graph, true),
        });
        validator.map_err(|error| error.to_string())
    })
}

/// Returns the first of `schemas` that accepts `root`, or else the one with the fewest errors.
fn closest(
    schemas: &[&'static EmbeddedSchema],
    root: Node<'_>,
) -> (&'static EmbeddedSchema, Vec<Finding>) {
    let mut best = (schemas[0], errors(schemas[0], root));
    for &schema in &schemas[1..] {
        if best.1.is_empty() {
            break;
        }
        let found = errors(schema, root);
        if found.len() < best.1.len() {
            best = (schema, found);
        }
    }
    best
}

/// Returns the errors of a configuration. It may mix engines, and each engine's schema checks only
/// its own entries.
fn config_errors(schemas: &[&'static EmbeddedSchema], root: Node<'_>) -> Vec<Finding> {
    let engines: Vec<_> = schemas.iter().filter_map(|schema| schema.engine).collect();
    let mut found = Vec::new();
    for (index, &schema) in schemas.iter().enumerate() {
        for error in errors(schema, root) {
            let node = error.at.node.map_or(root, |id| root.document().node(id));
            if responsible_engine(&engines, node) == index {
                found.push(error);
            }
        }
    }
    found
}

/// Returns the index in `engines` of the engine whose schema checks `node`. The first engine checks
/// everything outside the entries of the others.
fn responsible_engine(engines: &[&str], node: Node<'_>) -> usize {
    let named = entry_around(node).and_then(|entry| entry.get("engine")).map_or("", Node::text);
    engines.iter().position(|engine| engine.eq_ignore_ascii_case(named)).unwrap_or(0)
}

/// Returns the value under `schemas` that holds `node`, or is it.
fn entry_around(node: Node<'_>) -> Option<Node<'_>> {
    let way_up: Vec<_> = std::iter::successors(Some(node), |inner| inner.parent()).collect();
    match way_up[..] {
        [.., entry, schemas, _root] if schemas.key()?.text() == "schemas" => Some(entry),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use spec_document::Options;

    use super::*;

    #[test]
    fn each_entry_is_checked_by_its_own_engine() {
        let text =
            "{other: top, schemas: {a: {engine: one, dir: first}, b: {engine: TWO, dir: second}}}";
        let (document, _) = Document::read(text.as_bytes(), Options::default());
        for (value, engine) in [("top", 0), ("first", 0), ("second", 1)] {
            let node = document.root().unwrap().descendants().find(|node| node.text() == value);
            assert_eq!(responsible_engine(&["One", "Two"], node.unwrap()), engine, "{value}");
        }
    }
}
