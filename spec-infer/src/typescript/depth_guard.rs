//! A guard for the parser, which has no limit of its own on how deep it recurses.

const MAX_NESTING: usize = 256;
/// The most tokens in a row that could each open another level, as in `keyof keyof …`.
const MAX_TOKEN_RUN: usize = 8000;

/// Returns the offset at which `text` nests too deep, if it does.
pub(super) fn too_deep(text: &str) -> Option<usize> {
    // Each level holds, for one open bracket, the number of tokens since the last separator and of
    // open `<`.
    let mut levels = vec![(0, 0)];
    let (mut total, mut at) = (0, 0);
    while let Some(c) = text[at..].chars().next() {
        let token = &text[at..at + token_length(&text[at..], c)];
        let depth = levels.len();
        let (run, angles) = levels.last_mut()?;
        match c {
            _ if c.is_whitespace() || token.starts_with("//") || token.starts_with("/*") => {}
            '(' | '[' | '{' => levels.push((0, 0)),
            ')' | ']' | '}' if depth > 1 => total -= levels.pop()?.0,
            '<' => *angles += 1,
            '>' if *angles > 0 => *angles -= 1,
            // Without semicolons, a comparison would leave its `<` open for good.
            _ if [";", "export", "const", "interface", "function"].contains(&token) => {
                (total, *run, *angles) = (total - *run, 0, 0);
            }
            _ if c == ',' || c == '|' || token == "type" => (total, *run) = (total - *run, 0),
            _ if ["?", "=", "!", "-", "+", "~", "*", ":"].contains(&token)
                || KEYWORDS.contains(&token) =>
            {
                (total, *run) = (total + 1, *run + 1);
            }
            _ => {}
        }
        if levels.len() + levels.last()?.1 > MAX_NESTING || total > MAX_TOKEN_RUN {
            return Some(at);
        }
        at += token.len();
    }
    None
}

/// The words after which the parser calls itself.
const KEYWORDS: [&str; 12] = [
    "keyof", "readonly", "unique", "typeof", "void", "new", "await", "yield", "delete", "else",
    "do", "extends",
];

/// Splits `text` into words, strings, comments and single characters.
pub(super) fn tokens(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let token;
        (token, text) = text.split_at(token_length(text, text.chars().next()?));
        Some(token)
    })
}

fn token_length(rest: &str, first: char) -> usize {
    let until = |end: &str, from: usize| {
        rest[from..].find(end).map_or(rest.len(), |at| from + at + end.len())
    };
    match first {
        '/' if rest.starts_with("//") => until("\n", 2),
        '/' if rest.starts_with("/*") => until("*/", 2),
        '"' | '\'' => {
            let mut is_escaped = false;
            let ends = |c: char| {
                let was_escaped = is_escaped;
                is_escaped = c == '\\' && !was_escaped;
                !was_escaped && (c == first || c == '\n')
            };
            rest[1..].find(ends).map_or(rest.len(), |at| at + 2)
        }
        _ if is_in_word(first) => rest.find(|c| !is_in_word(c)).unwrap_or(rest.len()),
        _ => first.len_utf8(),
    }
}

fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '$')
}

#[cfg(test)]
mod tests {
    use super::too_deep;

    #[test]
    fn only_real_nesting_counts() {
        for opener in ["(", "A<", "keyof ", "{a:", "() => "] {
            assert!(too_deep(&opener.repeat(10_000)).is_some(), "{opener}");
        }
        for piece in ["type A = B<C>\n", "'(' | ", "/* { */", "a < b;"] {
            assert_eq!(too_deep(&piece.repeat(10_000)), None, "{piece}");
        }
    }
}
