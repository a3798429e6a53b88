//! Where a scalar or an anchor ends, for the fast reader.

use crate::read::scan::spaces;

/// For each byte, whether it means nothing inside an unquoted scalar.
const IS_LETTER: [bool; 256] = {
    let mut table = [true; 256];
    let mut others: &[u8] = b" :#,[]{}-\t\n";
    while let [byte, rest @ ..] = others {
        table[*byte as usize] = false;
        others = rest;
    }
    table
};

/// The length of the unquoted scalar that `bytes` start with; `None` if it is an unusual one.
#[inline(always)]
pub(super) fn plain(bytes: &[u8], in_flow: bool) -> Option<usize> {
    match bytes {
        [b'-', b'0'..=b'9', ..]
        | [b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'$' | b'/' | b'~' | 0x80.., ..] => {}
        [b'.', next, ..] if *next != b'.' => {}
        _ => return None,
    }
    let mut end = 1;
    loop {
        end += bytes[end..].iter().take_while(|&&byte| IS_LETTER[usize::from(byte)]).count();
        let next = if bytes.get(end) == Some(&b' ') { end + spaces(&bytes[end..]) } else { end };
        match bytes[next..] {
            [] | [b'\n', ..] | [b':'] | [b':', b' ' | b'\n', ..] => return Some(end),
            [b'#', ..] if next > end => return Some(end),
            [b':' | b',' | b'[' | b']' | b'{' | b'}', ..] if in_flow => return Some(end),
            [b'\t', ..] => return None,
            // After a space in a flow, a dash may be an indicator.
            [b'-', ..] if in_flow && next > end => return None,
            _ => end = next + 1,
        }
    }
}

/// The length and the value of the unquoted scalar that starts `text` and goes on in each line that
/// is indented by more than `indent`. `None` if one of them holds anything else.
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

/// The length of the quoted scalar that `bytes` start with, if it has one line and no escapes.
#[inline]
pub(super) fn quoted(bytes: &[u8]) -> Option<usize> {
    let (&quote, inner) = bytes.split_first()?;
    let length = memchr::memchr3(quote, b'\\', b'\n', inner)?;
    (inner[length] == quote).then_some(length + 2)
}

/// The length of the name after the `&` or `*` that `bytes` start with, if a space or the line's end follows.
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
