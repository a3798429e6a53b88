//! Finds the names that two snapshots have under different ids.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use spec_document::NodeId;
use spec_document::words::quote;

use super::pair::Pair;
use super::pairing::Pairing;
use crate::check::Finding;
use crate::code;
use crate::engine::model::Object;

/// An old and a new object that have the same name and different ids.
struct Renumbered<'a> {
    old: Object<'a>,
    new: Object<'a>,
}

/// Returns a warning for each such name, by the node of its object in the new snapshot.
pub(super) fn find(pairing: &Pairing<'_>, old_path: Option<&Path>) -> HashMap<NodeId, Finding> {
    let mut findings = HashMap::new();
    let mut warn = |noun: &str, objects: &[Renumbered<'_>]| {
        findings.extend(
            objects.iter().map(|found| (found.new.node.id(), found.warning(noun, old_path))),
        );
    };
    let enums = renumbered(pairing.enums.iter().map(|own| own.pair));
    let tables = renumbered(pairing.tables.iter().map(|table| table.pair));
    warn("enum", &enums);
    warn("table", &tables);
    // An owner with a changed id may be paired with an unrelated one. Warnings about their members
    // would only repeat that one mistake.
    let names: HashSet<_> = enums.iter().chain(&tables).map(|owner| owner.new.name()).collect();
    let is_sound = |owner: Pair<Object<'_>>| {
        ![owner.earliest(), owner.latest()].iter().any(|own| names.contains(own.name()))
    };
    for own in pairing.enums.iter().filter(|own| is_sound(own.pair.map(Object::from))) {
        warn("value", &renumbered(own.values.iter().copied()));
    }
    for table in pairing.tables.iter().filter(|own| is_sound(own.pair.map(Object::from))) {
        warn("column", &renumbered(table.columns.iter().copied()));
        warn("constraint", &renumbered(table.constraints.iter().copied()));
        warn("index", &renumbered(table.indexes.iter().copied()));
    }
    findings
}

fn renumbered<'a, T: Copy + Into<Object<'a>>>(
    pairs: impl Iterator<Item = Pair<T>> + Clone,
) -> Vec<Renumbered<'a>> {
    let changed = pairs
        .map(|pair| pair.map(T::into))
        .filter(|pair| !matches!(pair, Pair::Both(old, new) if old.name() == new.name()));
    let old_by_name: HashMap<_, _> =
        changed.clone().filter_map(Pair::before).map(|old| (old.name(), old)).collect();
    changed
        .filter_map(Pair::after)
        .filter_map(|new| Some(Renumbered { old: *old_by_name.get(new.name())?, new }))
        // If an invalid parent uses an id twice, one of the two objects is left without a pair
        // although its id has not changed.
        .filter(|found| found.old.id.value != found.new.id.value)
        .collect()
}

impl Renumbered<'_> {
    fn warning(&self, noun: &str, old_path: Option<&Path>) -> Finding {
        let (name, old, new) = (quote(self.new.name()), self.old.id, self.new.id);
        let message = format!("the {noun} {name} has the id {}, but had {}", new.value, old.value);
        Finding::new(&code::CHANGED_ID, new, message)
            .related_in(old_path, old.node, "its id before")
            .help(format!("if it is the same {noun}, restore the id {}", old.value))
            .note(format!("under another id it is another {noun}, and a migration treats it so"))
    }
}
