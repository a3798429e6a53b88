//! Telling a map, whose keys are data, from a record.

use indexmap::IndexSet;

use super::strings::is_code;
use super::summary::{Group, Summary};

pub(super) fn is_map(group: &Group) -> bool {
    let keys = || group.fields.keys();
    // A key that is a random code may be a secret, and so must not be printed.
    keys().any(|key| key.len() >= 16 && is_code(key))
        || (has_one_kind(group)
            && (2 * keys().filter(|key| is_data(key)).count() > keys().len()
                || keys_vary(group)
                || values_are_alike(group)))
}

fn has_one_kind(group: &Group) -> bool {
    group
        .fields
        .values()
        .map(Summary::kinds)
        .filter(|kinds| kinds.contains(&true))
        .collect::<IndexSet<_>>()
        .len()
        == 1
}

/// Returns whether `key` is a number, a date, a path, an address or the like, which nobody calls a
/// field.
fn is_data(key: &str) -> bool {
    let digits = key.chars().filter(char::is_ascii_digit).count();
    key.starts_with(|c: char| c.is_ascii_digit())
        || digits >= 4
        || key.contains(['/', '*'])
        || key.rfind('@').is_some_and(|at| at > 0)
}

/// Returns whether there are many keys, and each object has only a few of them.
fn keys_vary(group: &Group) -> bool {
    let (keys, members): (usize, usize) =
        (group.fields.len(), group.fields.values().map(|field| field.count).sum());
    let has_fixed_key = group.fields.values().any(|field| field.count == group.count);
    group.count >= 3 && keys >= 5 && 5 * members <= 2 * keys * group.count && !has_fixed_key
}

/// Returns whether the values are records with the same keys. Under keys that every object has,
/// those are fields of one type, such as a `billing` and a `shipping` address.
fn values_are_alike(group: &Group) -> bool {
    let keys_of = |field: &Summary| -> Vec<String> {
        let groups = field.objects.iter().flat_map(|objects| objects.groups.values());
        let mut keys: Vec<_> = groups
            .flat_map(|group| group.fields.keys().cloned())
            .collect::<IndexSet<_>>()
            .into_iter()
            .collect();
        keys.sort();
        keys
    };
    let shapes: IndexSet<_> = group.fields.values().map(keys_of).collect();
    let are_fixed =
        group.count > 1 && group.fields.values().all(|field| field.count == group.count);
    group.fields.len() >= if group.count > 1 { 3 } else { 4 }
        && shapes.len() == 1
        && !shapes[0].is_empty()
        && !are_fixed
}

#[cfg(test)]
mod tests {
    #[test]
    fn numbers_paths_and_addresses_are_data() {
        assert!(
            ["1042", "2026-01-15", "src/a.rs", "a@example.com", "u10423"]
                .into_iter()
                .all(super::is_data)
        );
        assert!(!["name", "@type", "sha256", "editor.fontSize"].into_iter().any(super::is_data));
    }
}
