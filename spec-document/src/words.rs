//! Wording that all messages share.

const LONGEST_QUOTE: usize = 72;
const MOST_LISTED: usize = 20;

/// `text` between backticks, cut short if it is long.
pub fn quote(text: &str) -> String {
    match text.char_indices().nth(LONGEST_QUOTE) {
        Some((end, _)) => format!("`{}…`", &text[..end]),
        None if text.is_empty() => "`\"\"`".to_owned(),
        None => format!("`{text}`"),
    }
}

/// "a, b or c", with `conjunction` for "or".
pub fn list(items: impl IntoIterator<Item = String>, conjunction: &str) -> String {
    let mut items = items.into_iter();
    let mut shown: Vec<_> = items.by_ref().take(MOST_LISTED).collect();
    let last = if items.next().is_some() { Some("others".to_owned()) } else { shown.pop() };
    match last {
        Some(last) if !shown.is_empty() => format!("{} {conjunction} {last}", shown.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// "`a`, `b` or `c`", with `conjunction` for "or".
pub fn quoted_list<'a>(items: impl IntoIterator<Item = &'a str>, conjunction: &str) -> String {
    list(items.into_iter().map(quote), conjunction)
}

/// "1 column", "2 columns".
pub fn count(number: usize, noun: &str) -> String {
    match (number, noun.strip_suffix('y')) {
        (1, _) => format!("1 {noun}"),
        (number, Some(stem)) => format!("{number} {stem}ies"),
        (number, None) => format!("{number} {noun}s"),
    }
}

/// "a column", "an integer".
pub fn with_article(noun: &str) -> String {
    format!("{} {noun}", if noun.starts_with(['a', 'e', 'i', 'o']) { "an" } else { "a" })
}

/// "did you mean `word`?"
pub fn did_you_mean(word: &str) -> String {
    format!("did you mean {}?", quote(word))
}

/// The word without what people vary freely: case, width, punctuation and spaces.
pub fn letters(word: &str) -> String {
    let narrow = |c: char| match c {
        '！'..='～' => char::from_u32(u32::from(c) - 0xFEE0).unwrap_or(c),
        _ => c,
    };
    word.chars().map(narrow).filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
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
