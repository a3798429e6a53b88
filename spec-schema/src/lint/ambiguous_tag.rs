//! `oneOf` branches that their tag does not tell apart.

use std::collections::HashMap;

use crate::error::Problem;
use crate::graph::{Graph, Id};

pub(super) fn check(graph: &Graph, id: Id, warnings: &mut Vec<Problem>) {
    let branches: Vec<Id> = graph[id].subschemas("oneOf").collect();
    // Several properties may form the tag together, as `engine` and `version` do.
    let tags = graph.tags(&branches);
    let tags: Vec<_> =
        tags.iter().filter_map(|tag| Some((tag.key, tag.single_values()?))).collect();
    if tags.is_empty() {
        return;
    }
    let mut first_with = HashMap::new();
    for (index, &branch) in branches.iter().enumerate() {
        let tag: Vec<_> =
            tags.iter().map(|(key, values)| format!("`{key}`: {}", values[index])).collect();
        let tag = tag.join(", ");
        let first = *first_with.entry(tag.clone()).or_insert(branch);
        if first != branch {
            let message = format!(
                "this `oneOf` branch has the same tag ({tag}) as the one at {}",
                graph[first].place()
            );
            warnings.push(graph[branch].problem(message).with_topic("oneOf"));
        }
    }
}
