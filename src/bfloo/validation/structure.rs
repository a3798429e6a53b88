//! Checking a file against the embedded schemas of its kind.

use std::cell::Cell;
use std::sync::{LazyLock, OnceLock};

use spec_build::__private::Gate;
use spec_build::{Judge, Resolver};
use spec_document::Node;

use crate::bfloo::advice::Advice;
use crate::check::{Checker, Finding, Reading};
use crate::embedded::Entry;
use crate::{Kind, code};

/// Adds the errors of whichever of `schemas`, at least one and all of one kind, fits best, and
/// returns that schema.
pub(super) fn check(reading: &mut Reading<'_>, schemas: &[&'static Entry]) -> &'static Entry {
    if reading.findings.is_empty()
        && reading.document.root().is_some_and(|root| passes(schemas[0], root))
    {
        return schemas[0];
    }
    let best = Cell::new(schemas[0]);
    let structure = |reading: &mut Reading<'_>| {
        let Some(root) = reading.document.root() else { return };
        let (schema, errors) = match schemas[0].kind {
            Kind::Config => (schemas[0], config_errors(schemas, root)),
            _ => closest(schemas, root),
        };
        best.set(schema);
        reading.add_errors(errors);
    };
    match checker(schemas[0]) {
        Ok(checker) => reading.check(checker, structure),
        Err(_) => structure(reading),
    }
    best.get()
}

fn errors(schema: &'static Entry, root: Node<'_>) -> Vec<Finding> {
    match checker(schema) {
        Ok(checker) => checker.check(root, &Advice::new(schema)),
        Err(cause) => vec![Finding::unplaced(&code::INVALID_SCHEMA, cause)],
    }
}

/// Whether `schema` accepts `root`. This is all that a valid file needs.
pub(crate) fn passes(schema: &Entry, root: Node<'_>) -> bool {
    const PREPARED: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/gates.rs"));
    static GATES: [OnceLock<Option<Gate>>; PREPARED.len()] = [const { OnceLock::new() }; _];
    let Some(index) = PREPARED.iter().position(|&(path, _)| path == schema.path) else {
        return false;
    };
    GATES[index]
        .get_or_init(|| Gate::new(PREPARED[index].1))
        .as_ref()
        .is_some_and(|gate| gate.is_valid(root))
}

/// `schema`, which is compiled on its first use. The build has no validator, so only now can a
/// pattern turn out to be unusable.
fn checker(schema: &'static Entry) -> &'static Result<Checker, String> {
    static CHECKERS: LazyLock<Vec<OnceLock<Result<Checker, String>>>> =
        LazyLock::new(|| crate::schemas().iter().map(|_| OnceLock::new()).collect());
    let index = crate::schemas().iter().position(|known| known.path() == schema.path).unwrap_or(0);
    CHECKERS[index].get_or_init(|| {
        let file = ("schema.json".into(), schema.text.into());
        let graph = Resolver::new().in_memory([file]).load("/schema.json");
        graph
            .and_then(|graph| Judge::new(graph, true))
            .map(Checker::new)
            .map_err(|error| error.to_string())
    })
}

/// The first of `schemas` that accepts `root`, or else the one with the fewest errors.
fn closest(schemas: &[&'static Entry], root: Node<'_>) -> (&'static Entry, Vec<Finding>) {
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

/// A configuration may mix engines, and each engine's schema knows only its own entries.
fn config_errors(schemas: &[&'static Entry], root: Node<'_>) -> Vec<Finding> {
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

/// The index in `engines` of the one whose schema answers for `node`. The first answers for all
/// that lies outside the entries of the others.
fn responsible_engine(engines: &[&str], node: Node<'_>) -> usize {
    let named = entry_around(node).and_then(|entry| entry.get("engine")).map_or("", Node::text);
    engines.iter().position(|engine| engine.eq_ignore_ascii_case(named)).unwrap_or(0)
}

/// The value under `schemas` that holds `node`, or is it.
fn entry_around(node: Node<'_>) -> Option<Node<'_>> {
    let way_up: Vec<_> = std::iter::successors(Some(node), |inner| inner.parent()).collect();
    match way_up[..] {
        [.., entry, schemas, _root] if schemas.key()?.text() == "schemas" => Some(entry),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use spec_document::{Document, Options};

    use super::*;

    #[test]
    fn each_entry_is_judged_by_its_own_engine() {
        let text =
            "{other: top, schemas: {a: {engine: one, dir: first}, b: {engine: TWO, dir: second}}}";
        let (document, _) = Document::read(text.as_bytes(), Options::default());
        for (value, engine) in [("top", 0), ("first", 0), ("second", 1)] {
            let node = document.root().unwrap().descendants().find(|node| node.text() == value);
            assert_eq!(responsible_engine(&["One", "Two"], node.unwrap()), engine, "{value}");
        }
    }
}
