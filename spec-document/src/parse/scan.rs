//! Stepping over text eight bytes at a time.

const ONES: u64 = u64::MAX / 0xFF;

/// Returns the number of spaces that `bytes` start with.
#[inline(always)]
pub(super) fn spaces(bytes: &[u8]) -> usize {
    length_until(bytes, |word| word ^ each(b' '))
}

/// Returns the number of bytes before the first quote, backslash or control character.
#[inline(always)]
pub(super) fn plain_length(bytes: &[u8]) -> usize {
    length_until(bytes, |word| equal(word, b'"') | equal(word, b'\\') | below(word, b' '))
}

/// Returns the number of bytes before the first colon, space or control character.
#[cfg(feature = "yaml")]
#[inline(always)]
pub(super) fn word_length(bytes: &[u8]) -> usize {
    length_until(bytes, |word| equal(word, b':') | below(word, b' ' + 1))
}

/// Returns the number of bytes before the first in which `marks` sets a bit.
#[inline(always)]
fn length_until(bytes: &[u8], marks: impl Fn(u64) -> u64) -> usize {
    let first = |marked: u64| marked.trailing_zeros() as usize / 8;
    let mut rest = bytes;
    while let Some((&word, after)) = rest.split_first_chunk() {
        let marked = marks(u64::from_le_bytes(word));
        if marked != 0 {
            return bytes.len() - rest.len() + first(marked);
        }
        rest = after;
    }
    bytes.len() - rest.len() + first(marks(padded(rest))).min(rest.len())
}

/// Pads fewer than eight bytes to a word.
#[cold]
fn padded(tail: &[u8]) -> u64 {
    tail.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte))
}

fn each(byte: u8) -> u64 {
    ONES * u64::from(byte)
}

/// Marks the first byte of `word` that is below `limit`, and none before it.
#[inline(always)]
fn below(word: u64, limit: u8) -> u64 {
    word.wrapping_sub(each(limit)) & !word & each(0x80)
}

#[inline(always)]
fn equal(word: u64, byte: u8) -> u64 {
    below(word ^ each(byte), 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Tests `scan` with each byte at each position of a word and of a tail, and with a text that
    /// has no terminator.
    fn ends_where(scan: fn(&[u8]) -> usize, filler: u8, is_end: fn(u8) -> bool) {
        for length in 0..20 {
            let before = vec![filler; length];
            assert_eq!(scan(&before), length);
            for byte in 0..=u8::MAX {
                let text = [&before[..], &[byte, filler]].concat();
                let expected = if is_end(byte) { length } else { text.len() };
                assert_eq!(scan(&text), expected, "{text:?}");
            }
        }
    }

    #[test]
    fn each_scan_ends_at_its_own_bytes_and_no_others() {
        ends_where(spaces, b' ', |byte| byte != b' ');
        ends_where(plain_length, b'a', |byte| matches!(byte, b'"' | b'\\' | ..b' '));
        #[cfg(feature = "yaml")]
        ends_where(word_length, b'a', |byte| matches!(byte, b':' | ..=b' '));
    }
}
