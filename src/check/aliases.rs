//! Moves the findings in aliased values to where they can be fixed, and reports each once.

use std::collections::HashSet;

use spec_document::{Document, Location, Span};

use super::finding::Finding;
use crate::code;

/// Relocates the findings. A mistake in the anchored value itself stays there. One that arises only
/// where the value is reused moves to that alias.
pub(super) fn relocate(document: &Document<'_>, findings: &mut Vec<Finding>) {
    if !document.has_aliases() {
        return;
    }
    let alias_of = |location: Location| document.alias_of(location.node?);
    let written = |location: Location| location.node.map(|id| document.node(id).span());
    let originals = findings.iter().filter(|finding| alias_of(finding.at).is_none());
    let mut reported: HashSet<_> =
        originals.clone().map(|finding| (finding.code.name(), written(finding.at), None)).collect();
    // The values of unknown keys were not checked, so a mistake in them shows only through their
    // aliases.
    let unknown_keys = originals
        .filter(|finding| *finding.code == code::UNKNOWN_KEY)
        .filter_map(|finding| finding.at.node);
    let mut unchecked: Vec<Span> =
        unknown_keys.map(|key| document.node(key).value().span()).collect();
    unchecked.sort_unstable();

    findings.retain_mut(|finding| {
        for (location, _) in &mut finding.related {
            location.span = alias_of(*location).or(location.span);
        }
        let (Some(alias), Some(origin)) = (alias_of(finding.at), written(finding.at)) else {
            return true;
        };
        let identity = |alias| (finding.code.name(), Some(origin), alias);
        let before =
            unchecked[..unchecked.partition_point(|value| value.start <= origin.start)].last();
        if before.is_some_and(|value| origin.end <= value.end) {
            return reported.insert(identity(None));
        }
        if reported.contains(&identity(None)) || !reported.insert(identity(Some(alias))) {
            return false;
        }
        if !finding.related.iter().any(|(location, _)| location.span == Some(origin)) {
            finding.related.push((
                Location { span: Some(origin), ..finding.at },
                "the alias brings it from here".to_owned(),
            ));
        }
        finding.at.span = Some(alias);
        // The fix would change the anchored value, which is correct where it is.
        finding.fix = None;
        true
    });
}
