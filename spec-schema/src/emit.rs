//! Texts that are made from the compiled schemas and their type model.

pub(crate) mod markdown;
pub(crate) mod typescript;

/// Escapes `text` as Markdown that shows exactly its characters, in rustdoc too.
pub fn markdown_text(text: &str) -> Vec<String> {
    // Indentation would start a code block, which rustdoc would run as a test.
    text.trim().replace("\r\n", "\n").split(['\n', '\r']).map(|line| escape(line.trim())).collect()
}

fn escape(line: &str) -> String {
    let mut escaped = String::new();
    for (index, c) in line.char_indices() {
        let (before, after) = (&line[..index], &line[index + c.len_utf8()..]);
        let special = match c {
            '\\' | '`' | '*' | '[' | ']' | '|' | '~' | '$' => true,
            '_' => {
                !(before.ends_with(char::is_alphanumeric)
                    && after.starts_with(char::is_alphanumeric))
            }
            // These characters start a heading or a list.
            '#' | '-' | '+' | '=' => before.is_empty(),
            '.' | ')' => !before.is_empty() && before.bytes().all(|b| b.is_ascii_digit()),
            // The colon of a scheme would make a URL a link.
            ':' => after.starts_with("//"),
            _ => false,
        };
        match c {
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '&' => escaped.push_str("&amp;"),
            _ if is_invisible(c) => escaped.push(' '),
            _ => escaped.extend(special.then_some('\\').into_iter().chain([c])),
        }
    }
    escaped
}

/// Returns whether `c` is a control character or changes the direction of text, which rustc
/// refuses.
pub(super) fn is_invisible(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Returns `text` as a code span that is safe in a table's cell.
pub fn code(text: &str) -> String {
    let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run + 1);
    let pad = if longest_run > 0 || text.is_empty() { " " } else { "" };
    format!("{fence}{pad}{}{pad}{fence}", text.replace('|', "\\|").replace(is_invisible, " "))
}
