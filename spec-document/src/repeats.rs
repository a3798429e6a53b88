//! Finding what is given twice.

use std::collections::HashMap;
use std::hash::Hash;

/// Below this, comparing all pairs beats hashing, and nearly all lists in a file are below it.
const FEW: usize = 16;

/// Each item whose key an earlier one has, as the pair of the first such item and itself.
pub fn repeats<T: Copy, K: Eq + Hash>(items: &[T], key: impl Fn(T) -> K) -> Vec<(T, T)> {
    let mut seen = (items.len() > FEW).then(|| HashMap::with_capacity(items.len()));
    let mut pairs = Vec::new();
    for (index, &item) in items.iter().enumerate() {
        let own = key(item);
        let first = match &mut seen {
            Some(seen) => *seen.entry(own).or_insert(index),
            None => items[..index].iter().position(|&earlier| key(earlier) == own).unwrap_or(index),
        };
        if first < index {
            pairs.push((items[first], item));
        }
    }
    pairs
}
