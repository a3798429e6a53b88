//! Finds duplicates in a list.

use std::collections::HashMap;
use std::hash::Hash;

/// Up to this length, comparing all pairs is faster than hashing. Nearly all lists in a file are
/// this short.
const MAX_LINEAR_SEARCH: usize = 16;

/// Returns a pair for each item whose key is a duplicate: the first item with that key, and the
/// item.
pub fn repeats<T: Copy, K: Eq + Hash>(
    items: &[T],
    key: impl Fn(T) -> K,
) -> impl Iterator<Item = (T, T)> {
    // A list of millions may have a few distinct keys, and then needs no more room than that.
    let mut seen =
        (items.len() > MAX_LINEAR_SEARCH).then(|| HashMap::with_capacity(items.len().min(1 << 16)));
    items.iter().enumerate().filter_map(move |(index, &item)| {
        let own = key(item);
        let first = match &mut seen {
            Some(seen) => *seen.entry(own).or_insert(index),
            None => items[..index].iter().position(|&earlier| key(earlier) == own)?,
        };
        (first < index).then(|| (items[first], item))
    })
}
