//! Chance, and the memory of what earlier samples have used.

use std::collections::HashMap;

use fastrand::Rng;

use crate::graph::Id;

#[derive(Debug)]
pub(super) struct Choices {
    pub rng: Rng,
    /// How often each option of a schema has been taken.
    uses: HashMap<(Id, usize), u32>,
}

impl Choices {
    pub(super) fn new(seed: u64) -> Self {
        Self { rng: Rng::with_seed(seed), uses: HashMap::new() }
    }

    /// A number below `end`, or 0. Unlike `Rng::usize`, it is the same on every machine.
    pub(super) fn below(&mut self, end: usize) -> usize {
        usize::try_from(self.rng.u64(..end.max(1) as u64)).unwrap_or(0)
    }

    pub(super) fn chance(&mut self, percent: usize) -> bool {
        self.below(100) < percent
    }

    pub(super) fn pick<T: Copy>(&mut self, options: &[T]) -> Option<T> {
        options.get(self.below(options.len())).copied()
    }

    /// The position of one of the `options` that have been taken least often. It counts as taken.
    pub(super) fn least_used(&mut self, options: &[(Id, usize)]) -> Option<usize> {
        let uses = |option| self.uses.get(option).copied().unwrap_or(0);
        let least = options.iter().map(uses).min()?;
        let rarest: Vec<usize> =
            (0..options.len()).filter(|&position| uses(&options[position]) == least).collect();
        let position = self.pick(&rarest)?;
        *self.uses.entry(options[position]).or_default() += 1;
        Some(position)
    }

    /// Whether the property whose schema is `id` has been tried fewer than twice.
    pub(super) fn is_fresh(&self, id: Id) -> bool {
        self.uses.get(&(id, usize::MAX)).is_none_or(|&uses| uses < 2)
    }

    pub(super) fn note_tried(&mut self, id: Id) {
        *self.uses.entry((id, usize::MAX)).or_default() += 1;
    }
}
