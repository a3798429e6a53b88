//! Wording that all messages share.

const MAX_QUOTE_LENGTH: usize = 72;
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
        (number, None) => format!("{number} {noun}s"),
    }
}

/// Returns a noun with its article, as in "a column" and "an integer".
pub fn with_article(noun: &str) -> String {
    format!("{} {noun}", if noun.starts_with(['a', 'e', 'i', 'o']) { "an" } else { "a" })
}

/// Returns the help "did you mean `word`?".
pub fn did_you_mean(word: &str) -> String {
    format!("did you mean {}?", quote(word))
}

/// Returns the word without what people vary freely: case, width, punctuation and spaces.
pub fn letters(word: &str) -> String {
    let to_u32 = |c: char| match c {
        '！'..='～' => char::from_u32(u32::from(c) - 0xFEE0).unwrap_or(c),
        _ => c,
    };
    word.chars().map(to_u32).filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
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
}
