//! Quoting for SQL and Mermaid, so that a user's text is never read as code.

use std::fmt::Write as _;

/// Quotes an identifier. Every name is quoted, since each version of PostgreSQL reserves more
/// words.
pub(crate) fn sql_name(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

/// Returns a literal on one line, which means the same under any `standard_conforming_strings`.
pub(crate) fn sql_text(text: &str) -> String {
    let mut body = String::new();
    for c in text.chars() {
        match c {
            '\'' => body += "''",
            '\\' => body += r"\\",
            '\n' => body += r"\n",
            '\t' => body += r"\t",
            // PostgreSQL's text cannot hold a NUL. Validation has already refused one in a default.
            '\0' => body.push(char::REPLACEMENT_CHARACTER),
            _ if is_unseen(c) => _ = write!(body, "\\u{:04X}", u32::from(c)),
            _ => body.push(c),
        }
    }
    format!("{}'{body}'", if body.contains('\\') { "E" } else { "" })
}

/// Returns a `DO` statement that runs the PL/pgSQL `body`, between quotes that the body lacks.
pub(crate) fn sql_block(body: &str) -> String {
    let mut tag = String::new();
    while body.contains(&format!("${tag}$")) {
        tag.push('_');
    }
    format!("DO ${tag}$ BEGIN\n  {body}\nEND ${tag}$;")
}

pub(crate) fn sql_comment(text: &str) -> String {
    let line = |line: &str| format!("-- {}", line.replace(is_unseen, " ")).trim_end().to_owned();
    text.trim().lines().map(line).collect::<Vec<_>>().join("\n")
}

/// Returns a string in which nothing is Mermaid, Markdown or HTML.
pub(super) fn mermaid_text(text: &str) -> String {
    let words: Vec<&str> = text
        .split(|c: char| c.is_whitespace() || is_unseen(c))
        .filter(|word| !word.is_empty())
        .collect();
    let text = words.join(" ");
    // After a number, a point would start a list.
    let plain = if text.starts_with(char::is_alphabetic) { " ,.?'()/-" } else { " ," };
    let mut quoted = String::from('"');
    for c in text.chars() {
        if c.is_alphanumeric() || plain.contains(c) {
            quoted.push(c);
        } else {
            _ = write!(quoted, "#{};", u32::from(c));
        }
    }
    quoted + "\""
}

/// Returns whether `c` is a control character, ends a line or changes the direction of text.
fn is_unseen(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sql_text_has_escapes_only_where_it_needs_them() {
        assert_eq!(["it's", "a\\'\n\u{1b}"].map(sql_text), ["'it''s'", r"E'a\\''\n\u001B'"]);
        assert_eq!(sql_comment("a\rDROP TABLE t;\n\nb"), "-- a DROP TABLE t;\n--\n-- b");
    }

    #[test]
    fn no_text_ends_a_block() {
        assert_eq!(sql_block("'$$ $_$'"), "DO $__$ BEGIN\n  '$$ $_$'\nEND $__$;");
    }

    #[test]
    fn mermaid_text_is_one_line_of_words_and_entities() {
        assert_eq!(mermaid_text("Zoë's \"a\"\n<b>."), "\"Zoë's #34;a#34; #60;b#62;.\"");
        assert_eq!(mermaid_text("1. a"), "\"1#46; a\"");
    }
}
