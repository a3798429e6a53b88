//! Keeping a user's words text, in SQL and in Mermaid.

use std::fmt::Write as _;

/// Always in quotes, since each version of PostgreSQL reserves more words.
pub(super) fn sql_name(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

/// A literal on one line, which means the same under any `standard_conforming_strings`.
pub(super) fn sql_text(text: &str) -> String {
    let mut body = String::new();
    for c in text.chars() {
        match c {
            '\'' => body += "''",
            '\\' => body += r"\\",
            '\n' => body += r"\n",
            '\t' => body += r"\t",
            // No text in PostgreSQL can hold it. In a default it is an error before it gets here.
            '\0' => body.push(char::REPLACEMENT_CHARACTER),
            _ if is_unseen(c) => _ = write!(body, "\\u{:04X}", u32::from(c)),
            _ => body.push(c),
        }
    }
    format!("{}'{body}'", if body.contains('\\') { "E" } else { "" })
}

pub(super) fn sql_comment(text: &str) -> String {
    let line = |line: &str| format!("-- {}", line.replace(is_unseen, " ")).trim_end().to_owned();
    text.trim().lines().map(line).collect::<Vec<_>>().join("\n")
}

/// A string in which nothing is Mermaid, Markdown or HTML.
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

/// Control characters, and those that end a line or turn the direction of text.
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
    fn mermaid_text_is_one_line_of_words_and_entities() {
        assert_eq!(mermaid_text("Zoë's \"a\"\n<b>."), "\"Zoë's #34;a#34; #60;b#62;.\"");
        assert_eq!(mermaid_text("1. a"), "\"1#46; a\"");
    }
}
