//! [`Layout`]: the order and spacing of keys in one kind of file.

use crate::node::Node;

/// The keys that lead to a list or a map, with `-` for each item of a list.
pub(super) type Path<'a> = Vec<&'a str>;

/// The conventions of one kind of file. Each method gets the keys that lead to a list or a map,
/// with `-` for each item of a list.
pub trait Layout {
    /// Returns the keys of the map, in the order to write them in. Other keys stay where they are.
    fn key_order(&self, _path: &[&str]) -> &[&str] {
        &[]
    }

    /// Returns whether the keys of the map are names of the user's choice, whose order counts.
    fn is_named(&self, _path: &[&str]) -> bool {
        false
    }

    /// Returns whether an empty line comes before the entry `key`, unless it is the first.
    fn is_spaced(&self, _path: &[&str], _key: &str) -> bool {
        false
    }
}

/// The layout that keeps keys in the order given and adds no empty lines.
#[derive(Clone, Copy, Debug)]
pub struct AsGiven;

impl Layout for AsGiven {}

/// Returns the path segment for the entry `key`, which is `None` for an item of a list.
pub(super) fn step(key: Option<Node<'_>>) -> &str {
    key.map_or("-", Node::text)
}

/// Sorts `entries` by `order`. An entry whose key is not listed stays after its predecessor.
pub(super) fn sort<'k, T>(entries: &mut Vec<T>, order: &[&str], key: impl Fn(&T) -> &'k str) {
    let ranks = || {
        entries.iter().scan(None, |last, entry| {
            let key = key(entry);
            *last = order.iter().position(|&known| known == key).or(*last);
            Some(*last)
        })
    };
    if ranks().is_sorted() {
        return;
    }
    let ranks: Vec<_> = ranks().collect();
    let mut ranked: Vec<_> = ranks.into_iter().zip(entries.drain(..)).collect();
    ranked.sort_by_key(|&(rank, _)| rank);
    entries.extend(ranked.into_iter().map(|(_, entry)| entry));
}

/// Returns the items of a list, or the keys and values of a map in the order of `layout`.
pub(super) fn entries<'d>(
    node: Node<'d>,
    layout: &dyn Layout,
    path: &[&str],
) -> Vec<(Option<Node<'d>>, Node<'d>)> {
    let mut entries: Vec<_> = node.members().map(|(key, value)| (Some(key), value)).collect();
    sort(&mut entries, layout.key_order(path), |&(key, _)| step(key));
    entries.extend(node.items().map(|item| (None, item)));
    entries
}
