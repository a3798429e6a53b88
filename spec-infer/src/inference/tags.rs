//! Finding the key that tells the shapes of objects apart.

use indexmap::IndexMap;

use super::summary::{Objects, TAG_NAMES};

/// The objects with one value of a key.
#[derive(Default)]
struct Variant<'a> {
    count: usize,
    /// For each other key, how many have it and with which kinds of value.
    fields: IndexMap<&'a str, (usize, [bool; 5])>,
}

pub(super) fn find(objects: &Objects) -> Option<String> {
    let is_tag = |&(position, key): &(usize, &String)| {
        tells_apart(&variants(objects, position), TAG_NAMES.contains(&key.as_str()))
    };
    objects.tags.iter().enumerate().find(is_tag).map(|(_, key)| key.clone())
}

fn variants(objects: &Objects, tag: usize) -> Vec<Variant<'_>> {
    let mut variants: IndexMap<&str, Variant<'_>> = IndexMap::new();
    for (values, group) in &objects.groups {
        let variant = variants.entry(&values[tag]).or_default();
        variant.count += group.count;
        for (key, field) in &group.fields {
            let (count, kinds) = variant.fields.entry(key).or_default();
            *count += field.count;
            *kinds = std::array::from_fn(|kind| kinds[kind] || field.kinds()[kind]);
        }
    }
    variants.into_values().collect()
}

/// Returns whether the key distinguishes the variants. With few samples, an optional key can
/// coincide with a value by chance. So more evidence is needed then, and more again if the key has
/// an unusual name for a tag.
fn tells_apart(variants: &[Variant<'_>], has_usual_name: bool) -> bool {
    let distinct = variants
        .iter()
        .filter(|one| variants.iter().any(|other| one.has_required_key_of_its_own(other)))
        .count();
    let count: usize = variants.iter().map(|variant| variant.count).sum();
    let repeats = count / variants.len().max(1);
    if has_usual_name {
        distinct >= 2 || (distinct == 1 && repeats >= 3)
    } else {
        distinct >= 2 && repeats >= 3 && variants.iter().all(|variant| variant.count >= 2)
    }
}

impl Variant<'_> {
    /// Returns whether all of these have a key that none of `other` has, or has with the same kind
    /// of value.
    fn has_required_key_of_its_own(&self, other: &Self) -> bool {
        self.fields.iter().any(|(key, &(count, own))| {
            let differs = |(_, theirs): &(usize, [bool; 5])| {
                own.contains(&true)
                    && theirs.contains(&true)
                    && !(0..5).any(|kind| own[kind] && theirs[kind])
            };
            count == self.count && other.fields.get(key).is_none_or(differs)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn variant(count: usize, key: &str) -> Variant<'_> {
        Variant { count, fields: [(key, (count, [true; 5]))].into() }
    }

    #[test]
    fn an_unusual_name_needs_repeats() {
        let [once, often] = [1, 3].map(|count| [variant(count, "radius"), variant(count, "width")]);
        assert!(
            tells_apart(&once, true) && !tells_apart(&once, false) && tells_apart(&often, false)
        );
        assert!(!tells_apart(&[variant(9, "size"), variant(9, "size")], true));
    }
}
