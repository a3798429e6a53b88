//! Findings in what an alias has copied point to where they can be mended, once.

use std::collections::HashSet;

use crate::check::finding::Finding;
use crate::code;
use spec_document::{Document, Span, Spot};

/// A mistake in the anchored value itself stays there. One that the value only makes where it is
/// used again moves to that alias.
pub(super) fn relocate(document: &Document<'_>, findings: &mut Vec<Finding>) {
    if !document.has_aliases() {
        return;
    }
    let alias_of = |spot: Spot| document.alias_of(spot.node?);
    let written = |spot: Spot| spot.node.map(|id| document.node(id).span());
    let originals = findings.iter().filter(|finding| alias_of(finding.at).is_none());
    let mut reported: HashSet<_> =
        originals.clone().map(|finding| (finding.code.name(), written(finding.at), None)).collect();
    // Nothing looked at these, so a mistake in them shows only through their aliases.
    let unknown_keys = originals
        .filter(|finding| *finding.code == code::UNKNOWN_KEY)
        .filter_map(|finding| finding.at.node);
    let mut unchecked: Vec<Span> =
        unknown_keys.map(|key| document.node(key).value().span()).collect();
    unchecked.sort();

    findings.retain_mut(|finding| {
        for (spot, _) in &mut finding.related {
            spot.span = alias_of(*spot).or(spot.span);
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
        if !finding.related.iter().any(|(spot, _)| spot.span == Some(origin)) {
            finding.related.push((
                Spot { span: Some(origin), ..finding.at },
                "the alias brings it from here".to_owned(),
            ));
        }
        finding.at.span = Some(alias);
        // It would change the anchored value, which is right where it stands.
        finding.fix = None;
        true
    });
}
