//! Compares the source tree, aliases and merges included, with a plain value.

use std::collections::{HashMap, HashSet};

use super::layout::{Layout, Path};
use crate::node::{Content, Node};

pub(super) fn resolve_alias(node: Node<'_>) -> Node<'_> {
    node.alias_target().unwrap_or(node)
}

/// Returns the members of a source map with its merges applied. The map's own keys take precedence,
/// then those of earlier merge sources.
pub(super) fn members(map: Node<'_>) -> Vec<(&str, Node<'_>)> {
    let own = map.members().filter(|(key, _)| !key.is_merge_key());
    let mut all: Vec<_> = own.map(|(key, value)| (key.text(), value)).collect();
    if let Some((_, sources)) = map.members().find(|(key, _)| key.is_merge_key()) {
        let mut taken: HashSet<_> = all.iter().map(|&(key, _)| key).collect();
        all.extend(merged(sources).into_iter().filter(|(key, _)| taken.insert(key)));
    }
    all
}

/// Returns the members that the value of a `<<` contributes, in order of precedence.
pub(super) fn merged(sources: Node<'_>) -> Vec<(&str, Node<'_>)> {
    let sources = resolve_alias(sources);
    sources.items().chain([sources]).flat_map(|source| members(resolve_alias(source))).collect()
}

pub(super) fn same<'n>(
    written: Node<'_>,
    plain: Node<'n>,
    layout: &dyn Layout,
    path: &mut Path<'n>,
) -> bool {
    let written = resolve_alias(written);
    let mut inner = |step: &'n str, written, plain| {
        path.push(step);
        let is_same = same(written, plain, layout, path);
        path.pop();
        is_same
    };
    match (written.content(), plain.content()) {
        (Content::List, Content::List) => {
            written.items().count() == plain.items().count()
                && written.items().zip(plain.items()).all(|(old, new)| inner("-", old, new))
        }
        (Content::Map, Content::Map) => {
            let old = members(written);
            let by_key: HashMap<_, _> = old.iter().copied().collect();
            let is_there = |(key, new): (Node<'n>, _)| {
                by_key.get(key.text()).is_some_and(|&old| inner(key.text(), old, new))
            };
            let is_equal = old.len() == plain.members().count() && plain.members().all(is_there);
            let keeps_order =
                || old.iter().map(|&(key, _)| key).eq(plain.members().map(|(key, _)| key.text()));
            is_equal && (!layout.is_named(path) || written.get("<<").is_some() || keeps_order())
        }
        (Content::Number(_), Content::Number(_)) => written.fingerprint() == plain.fingerprint(),
        (old, new) => old == new,
    }
}
