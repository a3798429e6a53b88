//! Wording that all messages share, and suggestions for a misspelt word.

use std::cell::Cell;

const LONGEST_QUOTE: usize = 72;
const MOST_LISTED: usize = 20;

/// `text` between backticks, cut short if it is long.
pub(crate) fn quote(text: &str) -> String {
    match text.char_indices().nth(LONGEST_QUOTE) {
        Some((end, _)) => format!("`{}…`", &text[..end]),
        None if text.is_empty() => "`\"\"`".to_owned(),
        None => format!("`{text}`"),
    }
}

/// "a, b or c", with `conjunction` for "or".
pub(crate) fn list(items: impl IntoIterator<Item = String>, conjunction: &str) -> String {
    let mut items = items.into_iter();
    let mut shown: Vec<_> = items.by_ref().take(MOST_LISTED).collect();
    let last = if items.next().is_some() { Some("others".to_owned()) } else { shown.pop() };
    match last {
        Some(last) if !shown.is_empty() => format!("{} {conjunction} {last}", shown.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// "`a`, `b` or `c`", with `conjunction` for "or".
pub(crate) fn quoted_list<'a>(
    items: impl IntoIterator<Item = &'a str>,
    conjunction: &str,
) -> String {
    list(items.into_iter().map(quote), conjunction)
}

/// "1 column", "2 columns".
pub(crate) fn count(number: impl Into<u64>, noun: &str) -> String {
    match (number.into(), noun.strip_suffix('y')) {
        (1, _) => format!("1 {noun}"),
        (number, Some(stem)) => format!("{number} {stem}ies"),
        (number, None) => format!("{number} {noun}s"),
    }
}

/// "a column", "an integer".
pub(crate) fn with_article(noun: &str) -> String {
    format!("{} {noun}", if noun.starts_with(['a', 'e', 'i', 'o']) { "an" } else { "a" })
}

pub(crate) fn did_you_mean(word: &str) -> String {
    format!("did you mean {}?", quote(word))
}

/// Finds what a word was meant to be. It stops suggesting once its budget for one file is spent,
/// so that many unknown names among many known ones take linear time.
pub(crate) struct Speller {
    budget: Cell<usize>,
}

impl Speller {
    pub(crate) fn new() -> Self {
        Self { budget: Cell::new(20_000_000) }
    }

    pub(crate) fn nearest<'a>(
        &self,
        word: &str,
        candidates: impl IntoIterator<Item = &'a str>,
    ) -> Option<&'a str> {
        if word.len() > 128 {
            return None;
        }
        let word = letters(word);
        let mut best = None;
        for candidate in candidates {
            let cost = 100 + word.len() * candidate.len() + candidate.len();
            self.budget.set(self.budget.get().saturating_sub(cost));
            if self.budget.get() == 0 {
                return None;
            }
            if let Some(distance) = distance(&word, &letters(candidate))
                && best.is_none_or(|(least, _)| distance < least)
            {
                best = Some((distance, candidate));
            }
        }
        best.map(|(_, candidate)| candidate)
    }
}

/// The word without what people vary freely: case, width, punctuation and spaces.
pub(crate) fn letters(word: &str) -> String {
    let narrow = |c: char| match c {
        '！'..='～' => char::from_u32(u32::from(c) - 0xFEE0).unwrap_or(c),
        _ => c,
    };
    word.chars().map(narrow).filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// How far apart two words are, if near enough for one to stand for the other.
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

#[cfg(test)]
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
            ("x", None),
            ("", None),
        ] {
            assert_eq!(Speller::new().nearest(word, known), expected, "{word}");
        }
    }

    #[test]
    fn a_spent_budget_ends_the_search() {
        let speller = Speller::new();
        assert_eq!(speller.nearest("txt", std::iter::repeat("text")), None);
    }

    #[test]
    fn lists_read_as_english() {
        assert_eq!(quoted_list(["a"], "or"), "`a`");
        assert_eq!(quoted_list(["a", "b", "c"], "or"), "`a`, `b` or `c`");
        assert!(quoted_list(["a"; 30], "and").ends_with("`a` and others"));
    }
}
