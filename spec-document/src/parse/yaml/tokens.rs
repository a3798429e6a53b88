//! Where a scalar or an anchor ends, for the fast reader.

use crate::parse::scan::{plain_length, spaces, word_length};

/// Returns the byte at `at`. The end of the text counts as that of a line.
#[inline(always)]
pub(super) fn byte(bytes: &[u8], at: usize) -> u8 {
    bytes.get(at).copied().unwrap_or(b'\n')
}

/// Returns the length of the unquoted scalar that `bytes` start with, or `None` if it is an unusual
/// one.
#[inline(always)]
pub(super) fn plain(bytes: &[u8], in_flow: bool) -> Option<usize> {
    if !starts_plain(bytes) {
        return None;
    }
    let mut end = if in_flow { 1 } else { word_length(bytes) };
    loop {
        let next = if byte(bytes, end) == b' ' { end + spaces(&bytes[end..]) } else { end };
        match byte(bytes, next) {
            b'\n' => return Some(end),
            b':' if in_flow || matches!(byte(bytes, next + 1), b' ' | b'\n') => return Some(end),
            b'#' if next > end => return Some(end),
            b',' | b'[' | b']' | b'{' | b'}' if in_flow => return Some(end),
            b'\t' => return None,
            // After a space in a flow, a dash may be an indicator.
            b'-' if in_flow && next > end => return None,
            _ if in_flow => end = next + 1,
            _ => end = next + 1 + word_length(&bytes[next + 1..]),
        }
    }
}

#[inline(always)]
fn starts_plain(bytes: &[u8]) -> bool {
    let first = byte(bytes, 0);
    // Most scalars start with a letter, and this test is cheaper than the whole match.
    if first.is_ascii_lowercase() {
        return true;
    }
    match first {
        b'0'..=b'9' | b'A'..=b'Z' | b'_' | b'$' | b'/' | b'~' | 0x80.. => true,
        b'-' => byte(bytes, 1).is_ascii_digit(),
        b'.' => bytes.get(1).is_some_and(|&next| next != b'.'),
        _ => false,
    }
}

/// Returns the length and the value of the unquoted scalar that starts `text` and goes on in each
/// line that is indented by more than `indent`. Returns `None` if one of them holds anything else.
pub(super) fn folded(text: &str, indent: usize) -> Option<(usize, String)> {
    let mut lines = text.split('\n');
    let mut value = lines.next()?.to_owned();
    let mut length = value.len();
    for line in lines.take_while(|line| spaces(line.as_bytes()) > indent) {
        let words = line.trim_start_matches(' ');
        if plain(words.as_bytes(), false)? < words.len() {
            return None;
        }
        value.extend([" ", words]);
        length += 1 + line.len();
    }
    Some((length, value))
}

/// Returns the length of the quoted scalar that `bytes` start with, if it has one line and no
/// escapes.
#[inline]
pub(super) fn quoted(bytes: &[u8]) -> Option<usize> {
    let (&quote, inner) = bytes.split_first()?;
    let length = match quote {
        b'"' => plain_length(inner),
        _ => memchr::memchr2(quote, b'\n', inner)?,
    };
    (byte(inner, length) == quote).then_some(length + 2)
}

/// Returns the length of the name after the `&` or `*` that `bytes` start with, if a space or the
/// line's end follows.
pub(super) fn anchor(bytes: &[u8]) -> Option<usize> {
    let length = bytes[1..]
        .iter()
        .take_while(|&&byte| byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'-')
        .count();
    (length > 0 && matches!(bytes.get(1 + length), None | Some(b' ' | b'\n'))).then_some(length)
}

#[cfg(test)]
mod tests {
    use super::folded;

    #[test]
    fn folded_lines_are_joined_by_spaces_unless_one_is_more_than_text() {
        assert_eq!(folded("a\n   b c\n    d\n  key: 1", 2), Some((14, "a b c d".into())));
        for text in ["a\n   key: 1", "a\n   b # note", "a\n   \n   b"] {
            assert_eq!(folded(text, 2), None, "{text}");
        }
    }
}
