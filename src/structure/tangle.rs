//! Schemas whose errors cannot be listed.
//!
//! A verdict is remembered for each reference, but errors are collected along every path. Where
//! references to the same value double at each level, those would fill any memory.

use serde_json::Value;

/// Far more than any schema that people write has.
const MOST_PATHS: usize = 250_000;

/// Whether the root and its definitions reach too many schemas without descending into a value.
pub(super) fn is_tangled(root: &Value) -> bool {
    let definitions =
        ["definitions", "$defs"].iter().filter_map(|&keyword| root[keyword].as_object());
    let mut pending: Vec<_> = definitions.flat_map(|named| named.values()).chain([root]).collect();
    for _ in 0..MOST_PATHS {
        let Some(schema) = pending.pop() else { return false };
        let lists =
            ["allOf", "anyOf", "oneOf"].iter().filter_map(|&keyword| schema[keyword].as_array());
        pending.extend(lists.flatten());
        pending.extend(["then", "else"].iter().filter_map(|&keyword| schema.get(keyword)));
        pending.extend(super::dispatch::referent(schema, root));
    }
    true
}
