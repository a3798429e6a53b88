//! References that lead back to themselves without ever reaching a schema.

use std::collections::HashSet;

use super::keywords::Role;
use super::subschema::Id;
use super::whole::Graph;
use crate::error::{Error, ErrorKind, Result};

pub(super) fn refuse(graph: &Graph) -> Result<()> {
    let mut cleared = HashSet::new();
    for start in graph.ids() {
        let mut chain = Vec::new();
        let mut next = Some(start);
        while let Some(id) = next.filter(|&id| cleared.insert(id)) {
            chain.push(id);
            next = graph[id].references().next();
        }
        if let Some(first) = chain.iter().position(|&id| Some(id) == next) {
            return Err(circle(graph, &chain[first..]));
        }
    }
    Ok(())
}

fn circle(graph: &Graph, chain: &[Id]) -> Error {
    let link = |&id: &Id| {
        let node = &graph[id];
        let reference = node.keywords.iter().find(|keyword| keyword.role == Role::Reference);
        let written = reference.map_or("", |keyword| node.at(keyword.value).text());
        format!("`{written}` ({})", node.place())
    };
    let links: Vec<_> = chain.iter().chain(&chain[..1]).map(link).collect();
    let message = format!("circular reference: {}", links.join(" -> "));
    graph[chain[0]].problem(message).fail(ErrorKind::CircularReference)
}
