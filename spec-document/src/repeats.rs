//! Finding what is given twice.

use std::collections::HashMap;
use std::hash::Hash;

/// Below this, comparing all pairs beats hashing, and nearly all lists in a file are below it.
const FEW: usize = 16;

/// Each item whose key an earlier one has, as the pair of the first such item and itself.
pub fn repeats<T: Copy, K: Eq + Hash>(
    items: &[T],
    key: impl Fn(T) -> K,
) -> impl Iterator<Item = (T, T)> {
    // A list of millions may have a few distinct keys, and then needs no more room than that.
    let mut seen = (items.len() > FEW).then(|| HashMap::with_capacity(items.len().min(1 << 16)));
    items.iter().enumerate().filter_map(move |(index, &item)| {
        let own = key(item);
        let first = match &mut seen {
            Some(seen) => *seen.entry(own).or_insert(index),
            None => items[..index].iter().position(|&earlier| key(earlier) == own)?,
        };
        (first < index).then(|| (items[first], item))
    })
}
