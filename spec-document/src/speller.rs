//! Suggestions for a misspelt word.

use std::cell::Cell;

use crate::words::letters;

/// Finds what a word was meant to be. It stops suggesting once its budget is spent, so that many
/// unknown names among many known ones take linear time. Use a new one for each file.
#[derive(Debug)]
pub struct Speller {
    budget: Cell<usize>,
}

impl Default for Speller {
    fn default() -> Self {
        Self { budget: Cell::new(20_000_000) }
    }
}

impl Speller {
    /// The nearest of `candidates` that `word` can stand for.
    pub fn nearest<'a>(
        &self,
        word: &str,
        candidates: impl IntoIterator<Item = &'a str>,
    ) -> Option<&'a str> {
        self.near(word, candidates).first().map(|&(_, candidate)| candidate)
    }

    /// Whether `word` can only be `meant`: it differs in case and punctuation alone, or by a slip
    /// of the finger that leads to no other of `candidates`.
    pub fn is_sure<'a>(
        &self,
        word: &str,
        meant: &str,
        candidates: impl IntoIterator<Item = &'a str>,
    ) -> bool {
        let is_slip = |edits| edits == 1 || (edits == 2 && word.len() >= 8);
        // Another digit is another number.
        let digits = |word: &str| word.replace(|c: char| !c.is_ascii_digit(), "");
        match self.near(word, candidates)[..] {
            [(edits, only)] => {
                only == meant && (edits == 0 || is_slip(edits)) && digits(word) == digits(meant)
            }
            [(0, first), (1.., _), ..] => first == meant && digits(word) == digits(meant),
            _ => false,
        }
    }

    /// The candidates that `word` can stand for, each with its distance, the nearest first.
    fn near<'a>(
        &self,
        word: &str,
        candidates: impl IntoIterator<Item = &'a str>,
    ) -> Vec<(usize, &'a str)> {
        let mut near = Vec::new();
        if word.len() > 128 {
            return near;
        }
        let own = letters(word);
        for candidate in candidates {
            let cost = 100 + own.len() * candidate.len() + candidate.len();
            self.budget.set(self.budget.get().saturating_sub(cost));
            if self.budget.get() == 0 {
                return Vec::new();
            }
            if let Some(edits) = distance(&own, &letters(candidate))
                && !says_more(word, candidate)
            {
                near.push((edits, candidate));
            }
        }
        // Of `log-file` and `logfile`, the first is nearer to `log_file`.
        near.sort_by_key(|&(edits, candidate)| (edits, candidate.len().abs_diff(word.len())));
        near
    }
}

/// Whether `word` is `candidate` and then something with a meaning of its own, as in `text[]`.
fn says_more(word: &str, candidate: &str) -> bool {
    let Some((start, rest)) = word.trim().split_at_checked(candidate.len()) else { return false };
    let adds_meaning = rest.starts_with([' ', '[', '(', '<', '?']) && rest != "()";
    adds_meaning && start.eq_ignore_ascii_case(candidate)
}

/// How far apart two words are, if near enough for one to stand for the other.
#[cfg(feature = "suggest")]
fn distance(word: &str, candidate: &str) -> Option<usize> {
    let (short, long) =
        if word.len() < candidate.len() { (word, candidate) } else { (candidate, word) };
    let edits = strsim::osa_distance(word, candidate);
    let is_typo = edits <= long.len().div_ceil(4).min(3) && edits < short.len();
    let mut rest = long.chars();
    let is_contraction = long.len() <= 3 * short.len()
        && long.chars().next() == short.chars().next()
        && short.chars().all(|c| rest.any(|own| own == c));
    let is_abbreviation = short.len() >= 3 && (long.starts_with(short) || is_contraction);
    (is_typo || is_abbreviation).then_some(edits)
}

#[cfg(not(feature = "suggest"))]
fn distance(word: &str, candidate: &str) -> Option<usize> {
    (word == candidate).then_some(0)
}

#[cfg(all(test, feature = "suggest"))]
mod tests {
    use super::*;

    #[test]
    fn near_words_are_suggested_and_far_ones_are_not() {
        let known = ["id", "name", "text", "integer", "date", "set_null", "no_action"];
        for (word, expected) in [
            ("txt", Some("text")),
            ("TEXT", Some("text")),
            ("SET NULL", Some("set_null")),
            ("ｔｅｘｔ", Some("text")),
            ("nmae", Some("name")),
            ("int", Some("integer")),
            ("intgr", Some("integer")),
            ("no_act", Some("no_action")),
            ("uuid", None),
            ("text[]", None),
            ("text NOT NULL", None),
            ("text?", None),
            ("x", None),
            ("", None),
        ] {
            assert_eq!(Speller::default().nearest(word, known), expected, "{word}");
        }
    }

    #[test]
    fn a_spent_budget_ends_the_search() {
        let speller = Speller::default();
        assert_eq!(speller.nearest("txt", std::iter::repeat("text")), None);
    }

    #[test]
    fn only_a_small_slip_with_one_reading_is_sure() {
        let known = ["text", "date", "min_value", "max_value", "timestamp", "v15.0"];
        for (word, meant, sure) in [
            ("txt", "text", true),
            ("Min Value", "min_value", true),
            ("mix_value", "min_value", false),
            ("time", "timestamp", false),
            ("v16.0", "v15.0", false),
        ] {
            assert_eq!(Speller::default().is_sure(word, meant, known), sure, "{word}");
        }
    }
}
