//! Matches the entries of a new list or map with those of the old one.

use std::collections::{HashMap, VecDeque};

use super::compare::{members, resolve_alias};
use super::layout::{self, Layout};
use crate::node::Node;

/// An entry of the result.
#[derive(Clone, Copy)]
pub(super) struct Pair<'n> {
    /// The position of the old entry that this one replaces or keeps.
    pub old: Option<usize>,
    pub key: Option<Node<'n>>,
    pub value: Node<'n>,
}

/// Matches the entries of two maps. Old keys keep their order, unless they are names that the user
/// chose. A new key follows its predecessor.
pub(super) fn of_maps<'n>(
    old: Node<'_>,
    new: Node<'n>,
    layout: &dyn Layout,
    path: &[&str],
) -> Vec<Pair<'n>> {
    let positions: HashMap<_, _> =
        old.members().enumerate().map(|(index, (key, _))| (key.text(), index)).collect();
    let pair = |(key, value)| Pair { old: positions.get(layout::step(key)).copied(), key, value };
    let pairs = layout::entries(new, layout, path).into_iter().map(pair);
    if layout.is_named(path) {
        return pairs.collect();
    }
    let mut last = None;
    let ranked = pairs.map(|pair| {
        last = pair.old.or(last);
        (last, pair)
    });
    let mut ranked: Vec<_> = ranked.collect();
    ranked.sort_by_key(|&(rank, _)| rank);
    ranked.into_iter().map(|(_, pair)| pair).collect()
}

/// Matches the items of two lists by `id`, else by `name`, else by value. The remaining items are
/// matched by position, except those with an `id`, which identifies a different item.
pub(super) fn of_lists<'n>(old: Node<'_>, new: Node<'n>) -> Vec<Pair<'n>> {
    const IDENTIFIERS: [fn(Node<'_>) -> Option<String>; 3] = [
        |item| field(item, "id"),
        |item| field(item, "name"),
        |item| Some(resolve_alias(item).fingerprint()),
    ];
    let mut pairs: Vec<_> = new.items().map(|value| Pair { old: None, key: None, value }).collect();
    let mut free: Vec<Option<Node<'_>>> = old.items().map(Some).collect();
    for identify in IDENTIFIERS {
        let mut by_identifier: HashMap<String, VecDeque<usize>> = HashMap::new();
        for (index, item) in free.iter().enumerate() {
            if let Some(identify) = item.and_then(identify) {
                by_identifier.entry(identify).or_default().push_back(index);
            }
        }
        for pair in pairs.iter_mut().filter(|pair| pair.old.is_none()) {
            pair.old = identify(pair.value)
                .and_then(|identify| by_identifier.get_mut(&identify)?.pop_front());
            if let Some(index) = pair.old {
                free[index] = None;
            }
        }
    }
    for (index, (pair, item)) in pairs.iter_mut().zip(free).enumerate() {
        if pair.old.is_none() && item.is_some_and(|item| field(item, "id").is_none()) {
            pair.old = Some(index);
        }
    }
    pairs
}

fn field(item: Node<'_>, key: &str) -> Option<String> {
    let (_, value) = members(resolve_alias(item)).into_iter().find(|&(own, _)| own == key)?;
    Some(resolve_alias(value).fingerprint())
}

#[cfg(test)]
mod tests {
    use super::of_lists;
    use crate::{Document, Options};

    #[test]
    fn an_item_is_known_by_the_best_mark_that_it_has() {
        for (old, new, expected) in [
            ("[{id: 1}, {id: 2}]", "[{id: 2}, {id: 3}]", [Some(1), None]),
            ("[{id: 1, name: a}]", "[{id: 5}, {id: 6, name: a}]", [None, Some(0)]),
            ("[a, b]", "[b, c]", [Some(1), None]),
            ("[a, b]", "[a, c]", [Some(0), Some(1)]),
        ] {
            let [old, new] =
                [old, new].map(|text| Document::read(text.as_bytes(), Options::default()).0);
            let pairs = of_lists(old.root().unwrap(), new.root().unwrap());
            assert_eq!(pairs.iter().map(|pair| pair.old).collect::<Vec<_>>(), expected);
        }
    }
}
