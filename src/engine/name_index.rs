//! Looking a table or a column up by its name, in a list that may hold mistakes.

use std::cmp::Ordering;

use crate::check::Located;

/// The result of looking a name up.
pub(crate) enum Lookup<T> {
    One(T),
    Missing,
    /// The name is used twice, or an invalid name may have been meant to be it. Either has an error
    /// already.
    Ambiguous,
}

impl<T> Lookup<T> {
    pub(crate) fn one(self) -> Option<T> {
        if let Self::One(found) = self { Some(found) } else { None }
    }
}

/// A name that sorts as its text does. Most names differ in their first eight bytes, which compare
/// as one number.
#[derive(Clone, Copy)]
struct Key<'d>(u64, &'d str);

impl Ord for Key<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        let (Self(start, name), Self(other_start, other_name)) = (self, other);
        start.cmp(other_start).then_with(|| {
            let are_short = name.len() <= 8 && other_name.len() <= 8;
            if are_short { name.len().cmp(&other_name.len()) } else { name.cmp(other_name) }
        })
    }
}

impl PartialOrd for Key<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Key<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Key<'_> {}

impl<'d> Key<'d> {
    fn of(name: &'d str) -> Self {
        let start =
            name.bytes().zip((0..8).rev()).map(|(byte, place)| u64::from(byte) << (8 * place));
        Self(start.sum(), name)
    }
}

/// Positions by name.
pub(crate) struct NameIndex<'d> {
    sorted: Vec<(Key<'d>, usize)>,
    is_complete: bool,
}

impl<'d> NameIndex<'d> {
    pub(crate) fn new(
        names: impl ExactSizeIterator<Item = Option<Located<'d, &'d str>>>,
        is_list_valid: bool,
    ) -> Self {
        let count = names.len();
        let mut sorted = Vec::with_capacity(count);
        sorted.extend(
            names.enumerate().filter_map(|(position, name)| Some((Key::of(name?.value), position))),
        );
        sorted.sort_unstable();
        Self { is_complete: is_list_valid && sorted.len() == count, sorted }
    }

    /// Returns the one of `items` that is at the position of `name`.
    pub(crate) fn find<'a, T>(&self, name: &str, items: &'a [T]) -> Lookup<&'a T> {
        match self.position(name) {
            Lookup::One(position) => Lookup::One(&items[position]),
            Lookup::Missing => Lookup::Missing,
            Lookup::Ambiguous => Lookup::Ambiguous,
        }
    }

    pub(crate) fn position(&self, name: &str) -> Lookup<usize> {
        let name = Key::of(name);
        match self.sorted[self.sorted.partition_point(|&(known, _)| known < name)..] {
            [_, (second, _), ..] if second == name => Lookup::Ambiguous,
            [(first, position), ..] if first == name => Lookup::One(position),
            _ if self.is_complete => Lookup::Missing,
            _ => Lookup::Ambiguous,
        }
    }

    /// Returns whether two items have one name.
    pub(crate) fn has_repeats(&self) -> bool {
        self.sorted.windows(2).any(|pair| pair[0].0 == pair[1].0)
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &'d str> {
        self.sorted.iter().map(|&(Key(_, name), _)| name)
    }
}

#[cfg(test)]
mod tests {
    use super::Key;

    #[test]
    fn keys_have_the_order_of_their_text() {
        let names = ["", "a", "a\0", "ab", "abcdefgh", "abcdefghi", "abcdefghj", "b", "é"];
        for one in names {
            for other in names {
                assert_eq!(Key::of(one).cmp(&Key::of(other)), one.cmp(other), "{one:?} {other:?}");
            }
        }
    }
}
