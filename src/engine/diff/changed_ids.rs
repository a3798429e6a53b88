//! Finds the names that two snapshots have under different ids.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use spec_document::NodeId;
use spec_document::words::quote;

use super::pairs::{Comparison, Object, Pair};
use crate::check::Finding;
use crate::code;

/// Returns a warning for each such name, by the node of its table, column or constraint in the new
/// snapshot.
pub(super) fn find(
    comparison: &Comparison<'_>,
    old_path: Option<&Path>,
) -> HashMap<NodeId, Finding> {
    let mut findings = HashMap::new();
    let mut warn = |noun: &str, namesakes: &[(Object<'_>, Object<'_>)]| {
        let warnings = namesakes.iter().filter_map(|&(old, new)| warning(noun, old, new, old_path));
        findings.extend(warnings);
    };
    let renumbered = namesakes(comparison.tables.iter().map(|table| table.pair.map(Object::from)));
    warn("table", &renumbered);
    let renumbered: HashSet<_> = renumbered.iter().map(|(_, new)| new.name()).collect();
    for table in &comparison.tables {
        // The ids of two unrelated tables would differ all over, for the one mistake.
        let names = [table.pair.earliest().name(), table.pair.latest().name()];
        if !names.iter().any(|name| renumbered.contains(name)) {
            warn("column", &namesakes(table.columns.iter().map(|pair| pair.map(Object::from))));
            let constraints = table.constraints.iter().map(|pair| pair.map(Object::from));
            warn("constraint", &namesakes(constraints));
        }
    }
    findings
}

/// Returns each old and new object that have the same name and are not a pair.
fn namesakes<'a>(
    pairs: impl Iterator<Item = Pair<Object<'a>>> + Clone,
) -> Vec<(Object<'a>, Object<'a>)> {
    let unlike =
        pairs.filter(|pair| !matches!(pair, Pair::Both(old, new) if old.name() == new.name()));
    let old: HashMap<_, _> =
        unlike.clone().filter_map(Pair::before).map(|old| (old.name(), old)).collect();
    unlike.filter_map(Pair::after).filter_map(|new| Some((*old.get(new.name())?, new))).collect()
}

fn warning(
    noun: &str,
    old: Object<'_>,
    new: Object<'_>,
    old_path: Option<&Path>,
) -> Option<(NodeId, Finding)> {
    let (old_id, new_id) = (old.id?, new.id?);
    // An invalid parent may use one id twice, and then pairs only one of its uses.
    if old_id.value == new_id.value {
        return None;
    }
    let message = format!(
        "the {noun} {} has the id {}, but had {}",
        quote(new.name()),
        new_id.value,
        old_id.value
    );
    let finding = Finding::new(&code::CHANGED_ID, new_id, message)
        .related_in(old_path, old_id.node, "its id before")
        .help(format!("if it is the same {noun}, restore the id {}", old_id.value))
        .note(format!("under another id it is another {noun}, and a migration treats it so"));
    Some((new.node.id(), finding))
}
