//! Suggestions for a misspelt word.

use std::cell::Cell;

use crate::words::{normalize_word, segments};

/// Finds the candidate that a misspelt word was meant to be. It stops suggesting once its budget is
/// spent, so that many unknown names among many known ones take linear time. Use a new one for each
/// file.
#[derive(Debug)]
pub struct Speller {
    budget: Cell<usize>,
}

/// How two words differ, the nearest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Similarity {
    /// The words differ only in case and separators.
    SameWord,
    /// One character is wrong, missing, extra or swapped.
    OneEdit,
    Distant,
}

impl Default for Speller {
    fn default() -> Self {
        Self { budget: Cell::new(20_000_000) }
    }
}

impl Speller {
    /// Returns the nearest of `candidates` that `word` can stand for.
    pub fn nearest<'a>(
        &self,
        word: &str,
        candidates: impl IntoIterator<Item = &'a str>,
    ) -> Option<&'a str> {
        self.near(word, candidates).first().map(|&(_, candidate)| candidate)
    }

    /// Returns whether `word` can only be `meant`: it differs in case and separators alone, or in
    /// one character in a way that leads to no other of `candidates`.
    pub fn is_sure<'a>(
        &self,
        word: &str,
        meant: &str,
        candidates: impl IntoIterator<Item = &'a str>,
    ) -> bool {
        let similarity = compare(word, meant);
        let is_rival = |other: &str| other != meant && compare(word, other) <= similarity;
        // The search that found `meant` has paid for this pass over the candidates.
        similarity != Similarity::Distant
            && self.budget.get() > 0
            && !candidates.into_iter().any(is_rival)
    }

    /// Returns the candidates that `word` can stand for, each with its distance, the nearest first.
    fn near<'a>(
        &self,
        word: &str,
        candidates: impl IntoIterator<Item = &'a str>,
    ) -> Vec<(usize, &'a str)> {
        let mut near = Vec::new();
        if word.len() > 128 {
            return near;
        }
        let own = normalize_word(word);
        for candidate in candidates {
            let cost = 100 + own.len() * candidate.len() + candidate.len();
            self.budget.set(self.budget.get().saturating_sub(cost));
            if self.budget.get() == 0 {
                return Vec::new();
            }
            if let Some(edits) = distance(&own, &normalize_word(candidate))
                && !adds_meaning_to(word, candidate)
            {
                near.push((edits, candidate));
            }
        }
        // Of `log-file` and `logfile`, the first is nearer to `log_file`.
        let punctuation = |word: &str| word.chars().filter(|c| !c.is_alphanumeric()).count();
        near.sort_by_key(|&(edits, candidate)| {
            let punctuation = punctuation(candidate).abs_diff(punctuation(word));
            (edits, punctuation, candidate.len().abs_diff(word.len()))
        });
        near
    }
}

/// Compares two words alone. Unlike [normalized](normalize_word) forms, it keeps the punctuation
/// that has a meaning, as in `-name`, `!admin` and `c++`.
fn compare(word: &str, other: &str) -> Similarity {
    // Different digits make a different number: `1.50` is not `15.0`.
    let numbers =
        |word| str::split(word, |c: char| !c.is_ascii_digit()).filter(|run| !run.is_empty());
    let [word_rest, other_rest] =
        [word, other].map(|word| segments(word).concat().chars().collect::<Vec<_>>());
    let symbols = |word: &[char]| word.iter().filter(|c| !c.is_alphanumeric()).collect::<String>();
    if !numbers(word).eq(numbers(other)) || symbols(&word_rest) != symbols(&other_rest) {
        Similarity::Distant
    } else if word_rest == other_rest {
        Similarity::SameWord
    } else if is_one_edit_apart(&word_rest, &other_rest) {
        Similarity::OneEdit
    } else {
        Similarity::Distant
    }
}

fn is_one_edit_apart(one: &[char], other: &[char]) -> bool {
    let common = one.iter().zip(other).take_while(|(a, b)| a == b).count();
    let (one, other) = (&one[common..], &other[common..]);
    let is_swap = matches!((one, other), ([a, b, rest @ ..], [c, d, other_rest @ ..]) if a == d && b == c && rest == other_rest);
    is_swap
        || one.get(1..) == other.get(1..)
        || one.get(1..) == Some(other)
        || other.get(1..) == Some(one)
}

/// Returns whether `word` is `candidate` and then something with a meaning of its own, as in
/// `text[]`.
fn adds_meaning_to(word: &str, candidate: &str) -> bool {
    let Some((start, rest)) = word.trim().split_at_checked(candidate.len()) else { return false };
    let adds_meaning = rest.starts_with([' ', '[', '(', '<', '?']) && rest != "()";
    adds_meaning && start.eq_ignore_ascii_case(candidate)
}

/// Returns how far apart two words are, if near enough for one to stand for the other.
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
    fn a_word_is_sure_if_one_character_differs_and_it_has_one_reading() {
        let known = ["text", "date", "min_value", "max_value", "cascade", "v15.0", "c", "Mb", "MB"];
        for (word, meant, expected) in [
            ("Min Value", "min_value", true),
            ("minValue", "min_value", true),
            ("txt", "text", true),
            ("Textt", "text", true),
            ("txet", "text", true),
            ("data", "date", true),
            ("mix_value", "min_value", false),
            ("no_cascade", "cascade", false),
            ("!cascade", "cascade", false),
            ("-date", "date", false),
            ("c++", "c", false),
            ("mb", "Mb", false),
            ("v16.0", "v15.0", false),
            ("v1.50", "v15.0", false),
        ] {
            assert_eq!(Speller::default().is_sure(word, meant, known), expected, "{word}");
        }
    }
}
