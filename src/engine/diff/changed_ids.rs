//! Finds the names that two snapshots have under different ids.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use spec_document::NodeId;
use spec_document::words::quote;

use super::pairing::{Pair, Pairing};
use crate::check::Finding;
use crate::code;
use crate::engine::model::Object;

/// An old and a new object that have the same name and different ids.
struct Renumbered<'a> {
    old: Object<'a>,
    new: Object<'a>,
}

/// Returns a warning for each such name, by the node of its table, column or constraint in the new
/// snapshot.
pub(super) fn find(pairing: &Pairing<'_>, old_path: Option<&Path>) -> HashMap<NodeId, Finding> {
    let mut findings = HashMap::new();
    let mut warn = |noun: &str, objects: &[Renumbered<'_>]| {
        findings.extend(
            objects.iter().map(|found| (found.new.node.id(), found.warning(noun, old_path))),
        );
    };
    let tables = renumbered(pairing.tables.iter().map(|table| table.pair.map(Object::from)));
    warn("table", &tables);
    let renumbered_names: HashSet<_> = tables.iter().map(|table| table.new.name()).collect();
    for table in &pairing.tables {
        // A table with a changed id may be paired with an unrelated one. Warnings about their
        // columns and constraints would only repeat that one mistake.
        let names = [table.pair.earliest().name(), table.pair.latest().name()];
        if !names.iter().any(|name| renumbered_names.contains(name)) {
            warn("column", &renumbered(table.columns.iter().map(|pair| pair.map(Object::from))));
            let constraints = table.constraints.iter().map(|pair| pair.map(Object::from));
            warn("constraint", &renumbered(constraints));
        }
    }
    findings
}

fn renumbered<'a>(pairs: impl Iterator<Item = Pair<Object<'a>>> + Clone) -> Vec<Renumbered<'a>> {
    let changed =
        pairs.filter(|pair| !matches!(pair, Pair::Both(old, new) if old.name() == new.name()));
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
