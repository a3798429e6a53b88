//! The limit that the YAML reader of the bfloo CLI puts on aliases.
//!
//! It multiplies the uses of an anchor, the anchored one included, by the weight of its value: 1,
//! or the highest such product among the aliases inside it. The product may be 100 at most.

use std::collections::HashMap;

use super::warning::refuses;
use crate::check::Finding;
use spec_document::Node;
use spec_document::NodeId;

const HIGHEST_PRODUCT: usize = 100;

#[derive(Clone, Copy)]
struct Anchor {
    uses: usize,
    weight: usize,
}

/// The warning for the first alias that passes the limit.
pub(super) fn check(written: Node<'_>) -> Option<Finding> {
    let mut anchors: HashMap<NodeId, Anchor> = HashMap::new();
    for alias in written.descendants() {
        let Some(target) = alias.alias_target() else { continue };
        let mut anchor = match anchors.get(&target.id()) {
            Some(&known) => known,
            None => Anchor { uses: 1, weight: weight(target, &anchors) },
        };
        anchor.uses += 1;
        if anchor.uses * anchor.weight > HIGHEST_PRODUCT {
            let warning = refuses(alias.span(), "more than 99 aliases of one anchor")
                .help("write the value out again here, under a new anchor")
                .note("an alias inside an anchored value counts again for each use of that value");
            return Some(warning);
        }
        anchors.insert(target.id(), anchor);
    }
    None
}

fn weight(value: Node<'_>, anchors: &HashMap<NodeId, Anchor>) -> usize {
    let weights = value.descendants().map(|node| match node.alias_target() {
        Some(target) => anchors.get(&target.id()).map_or(0, |inner| inner.uses * inner.weight),
        None => usize::from(!node.is_list() && !node.is_map()),
    });
    weights.max().unwrap_or(0)
}
