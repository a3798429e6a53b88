//! Wording that all messages share.

#[expect(deprecated, reason = "it was released at this path")]
pub use crate::deprecated::letters;

/// The most characters that [`quote`] shows.
#[doc(hidden)]
pub const MAX_QUOTE_LENGTH: usize = 72;
const MAX_LISTED: usize = 20;

/// Returns `text` between backticks, cut short if it is long.
pub fn quote(text: &str) -> String {
    match text.char_indices().nth(MAX_QUOTE_LENGTH) {
        Some((end, _)) => format!("`{}…`", &text[..end]),
        None if text.is_empty() => "`\"\"`".to_owned(),
        None => format!("`{text}`"),
    }
}

/// Joins items as in "a, b or c", with `conjunction` in place of "or".
pub fn list(items: impl IntoIterator<Item = String>, conjunction: &str) -> String {
    let mut items = items.into_iter();
    let mut shown: Vec<_> = items.by_ref().take(MAX_LISTED).collect();
    let last = if items.next().is_some() { Some("others".to_owned()) } else { shown.pop() };
    match last {
        Some(last) if !shown.is_empty() => format!("{} {conjunction} {last}", shown.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// Joins items as in "`a`, `b` or `c`", with `conjunction` in place of "or".
pub fn quoted_list<'a>(items: impl IntoIterator<Item = &'a str>, conjunction: &str) -> String {
    list(items.into_iter().map(quote), conjunction)
}

/// Returns a count with its noun, as in "1 column" and "2 columns".
pub fn count(number: usize, noun: &str) -> String {
    match (number, noun.strip_suffix('y')) {
        (1, _) => format!("1 {noun}"),
        (number, Some(stem)) => format!("{number} {stem}ies"),
        (number, None) if noun.ends_with('x') => format!("{number} {noun}es"),
        (number, None) => format!("{number} {noun}s"),
    }
}

/// Returns "a" or "an", whichever goes before `noun`.
#[doc(hidden)]
pub fn article(noun: &str) -> &'static str {
    if noun.starts_with(['a', 'e', 'i', 'o']) { "an" } else { "a" }
}

/// Returns a noun with its article, as in "a column" and "an integer".
pub fn with_article(noun: &str) -> String {
    format!("{} {noun}", article(noun))
}

/// Returns the help "did you mean `word`?".
pub fn did_you_mean(word: &str) -> String {
    format!("did you mean {}?", quote(word))
}

/// Returns the word without what people vary freely: case, width, punctuation and spaces.
pub fn normalize_word(word: &str) -> String {
    let to_halfwidth = |c: char| match c {
        '！'..='～' => char::from_u32(u32::from(c) - 0xFEE0).unwrap_or(c),
        _ => c,
    };
    word.chars()
        .map(to_halfwidth)
        .filter(|c| c.is_alphanumeric())
        .flat_map(char::to_lowercase)
        .collect()
}

/// Splits `word` at its separators, and returns the segments in lower case. Punctuation that has a
/// meaning stays: at either end, as in `-name`, and between digits, as in `1.5`.
pub fn segments(word: &str) -> Vec<String> {
    let word = word.trim();
    let first = word.find(char::is_alphanumeric).unwrap_or(word.len());
    let last = word.rfind(char::is_alphanumeric).unwrap_or(0);
    let is_between_digits = |at: usize| {
        word[..at].ends_with(char::is_numeric) && word[at + 1..].starts_with(char::is_numeric)
    };
    let mut segments = Vec::new();
    let mut start = 0;
    for (at, _) in word.match_indices([' ', '_', '-', '.']) {
        if first < at && at < last && !is_between_digits(at) {
            segments.push(word[start..at].to_lowercase());
            start = at + 1;
        }
    }
    segments.push(word[start..].to_lowercase());
    segments
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_read_as_english() {
        assert_eq!(quoted_list(["a"], "or"), "`a`");
        assert_eq!(quoted_list(["a", "b", "c"], "or"), "`a`, `b` or `c`");
        assert!(quoted_list(["a"; 30], "and").ends_with("`a` and others"));
    }

    #[test]
    fn a_word_is_split_only_at_punctuation_without_a_meaning() {
        assert_eq!(segments(" Set NULL"), ["set", "null"]);
        assert_eq!(segments("sha-256_sum"), ["sha", "256", "sum"]);
        for word in ["-name", "c++", "name_", "1-5", "v15.0", ""] {
            assert_eq!(segments(word), [word]);
        }
    }
}
