//! A quick test of whether a map may repeat a key.

/// A bit for each key so far. In most maps no two keys fall on one bit.
#[derive(Clone, Copy, Default)]
pub(super) struct KeyFilter {
    seen: [u64; 4],
    may_repeat: bool,
}

impl KeyFilter {
    #[inline(always)]
    pub(super) fn add(&mut self, key: &[u8]) {
        // Related keys tend to start and end alike, so the bytes come from between.
        let byte = |at: usize| key.get(at).map_or(0, |&byte| usize::from(byte));
        let bit = (byte(key.len() / 4) * 31 + byte(key.len() / 2) * 7 + key.len()) % 256;
        let (word, mask) = (&mut self.seen[bit / 64], 1 << (bit % 64));
        if *word & mask != 0 {
            self.may_repeat = true;
        }
        *word |= mask;
    }

    pub(super) fn may_repeat(&self) -> bool {
        self.may_repeat
    }
}

#[cfg(test)]
mod tests {
    use super::KeyFilter;

    fn may_repeat(keys: &[&str]) -> bool {
        let mut filter = KeyFilter::default();
        for key in keys {
            filter.add(key.as_bytes());
        }
        filter.may_repeat()
    }

    #[test]
    fn every_repeat_is_noticed_and_usual_keys_are_told_apart() {
        for key in ["", "a", "name", "größe"] {
            assert!(may_repeat(&[key, "other", key, "last"]), "{key}");
        }
        assert!(!may_repeat(&["id", "name", "type", "description", "default", "items"]));
        assert!(!may_repeat(&["min_length", "max_length", "on_delete", "on_update"]));
    }
}
