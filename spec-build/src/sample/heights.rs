//! How deep the smallest value of each schema is, which shows the way out of a recursion.

use spec_document::Node;

use crate::graph::{Graph, Id};

/// Each pass settles at least one more level.
const MOST_PASSES: usize = 64;

/// By the index of each schema; `u32::MAX` if no finite value is known.
pub(super) fn of(graph: &Graph) -> Vec<u32> {
    let ids: Vec<Id> = graph.ids().collect();
    let mut heights = vec![u32::MAX; ids.len()];
    for _ in 0..MOST_PASSES {
        let mut has_changed = false;
        for &id in ids.iter().rev() {
            let height = height(graph, id, &heights);
            has_changed |= std::mem::replace(&mut heights[id.0], height) != height;
        }
        if !has_changed {
            break;
        }
    }
    heights
}

fn height(graph: &Graph, id: Id, known: &[u32]) -> u32 {
    let node = &graph[id];
    let needs_items = node.data("minItems").and_then(Node::as_whole).is_some_and(|least| least > 0);
    let items = node.under("items").chain(node.under("prefixItems")).filter(|_| needs_items);
    let members =
        node.named("properties").filter(|&(key, _)| node.required().any(|name| name == key));
    let inner = members
        .map(|(_, schema)| schema)
        .chain(items)
        .map(|schema| known[schema.0].saturating_add(1));
    let included = graph.includes(id).into_iter().map(|part| known[part.0]);
    let unions = ["oneOf", "anyOf"]
        .into_iter()
        .filter_map(|keyword| node.under(keyword).map(|branch| known[branch.0]).min());
    inner.chain(included).chain(unions).max().unwrap_or(0)
}
