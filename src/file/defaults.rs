//! Fills in the defaults that a schema gives for the keys that a file leaves out.

use spec_document::{Json, Node};
use spec_schema::applicable::{self, Branches};
use spec_schema::{Graph, Id, Validator};

use super::connection;

/// Returns the value of `root` with the defaults of its maps. No map is added.
pub(crate) fn fill(validator: &Validator, root: Node<'_>) -> Json {
    filled(validator, &applicable::at(validator, root, Branches::Tagged), root)
}

fn filled(validator: &Validator, schemas: &[Id], node: Node<'_>) -> Json {
    let child = |(index, child): (usize, Node<'_>)| {
        if !child.is_collection() {
            return child.into();
        }
        let inner = applicable::for_child(validator, schemas, child, index, Branches::Tagged);
        filled(validator, &inner, child)
    };
    if !node.is_map() {
        return node.items().enumerate().map(child).collect();
    }
    let mut map = Json::map(node.members().map(|(key, value)| (key.text(), child((0, value)))));
    let graph = validator.graph();
    for (key, property) in schemas.iter().flat_map(|&id| graph.properties(id)) {
        if takes_default(node, key)
            && let Some(default) = default_of(graph, property)
        {
            map.set(key, default);
        }
    }
    map
}

fn takes_default(map: Node<'_>, key: &str) -> bool {
    // Only a B-tree takes an `order`, so even the default would make another index invalid.
    map.get(key).is_none() && key != "order" && !connection::prefers_other_spelling(map, key)
}

fn default_of(graph: &Graph, property: Id) -> Option<Node<'_>> {
    graph.conjuncts(property).into_iter().find_map(|id| graph[id].data("default"))
}
