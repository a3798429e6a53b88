//! Keeping a file's characters from steering a terminal.

/// Whether `c` would steer a terminal, or pass for nothing or for a plain space.
pub(super) fn is_unprintable(c: char) -> bool {
    c.is_control()
        || (c.is_whitespace() && c != ' ' && c != '\u{3000}')
        || matches!(c, '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{feff}')
        || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}')
}

/// `text` with an escape, such as `\u{1b}`, for each character that is not printable.
pub(super) fn printable(text: String) -> String {
    if !text.contains(is_unprintable) {
        return text;
    }
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        if is_unprintable(c) { escaped.extend(c.escape_default()) } else { escaped.push(c) }
    }
    escaped
}

/// Source text with `�` for each character that is not printable, apart from tabs and line ends.
pub(crate) fn without_controls(source: &str) -> String {
    source.replace(|c| c != '\t' && c != '\n' && is_unprintable(c), "\u{fffd}")
}
