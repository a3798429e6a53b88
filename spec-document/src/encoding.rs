//! Decodes bytes to text. No later stage depends on the encoding or the line ends of a file.

use std::borrow::Cow;

use crate::parse_error::{Cause, ParseError};
use crate::span::Span;

/// How characters are stored as bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    /// UTF-8, which includes ASCII.
    Utf8,
    /// UTF-16 with the low byte first, as Windows writes it.
    Utf16Le,
    /// UTF-16 with the high byte first.
    Utf16Be,
}

impl Encoding {
    /// Returns the encoding of a file that starts with `bytes`.
    pub fn of(bytes: &[u8]) -> Self {
        // Each format starts with an ASCII character, so a zero byte gives UTF-16 away.
        match bytes {
            [0xFF, 0xFE, ..] | [_, 0, ..] => Self::Utf16Le,
            [0xFE, 0xFF, ..] | [0, _, ..] => Self::Utf16Be,
            _ => Self::Utf8,
        }
    }

    /// Decodes `bytes` as far as possible. Returns the characters and the error that stopped it.
    pub(crate) fn characters(self, bytes: &[u8]) -> (Cow<'_, str>, Option<&'static str>) {
        match self {
            _ if is_utf32(bytes) => {
                ("".into(), Some("the file's encoding is UTF-32, or it is not text"))
            }
            Self::Utf8 => utf8(bytes),
            Self::Utf16Le => utf16(bytes, u16::from_le_bytes),
            Self::Utf16Be => utf16(bytes, u16::from_be_bytes),
        }
    }
}

/// Decodes `bytes` to a text with `\n` line ends and no byte order mark. Returns as much text as
/// could be read, and the error that stopped it.
pub fn decode(bytes: &[u8]) -> (Cow<'_, str>, Option<ParseError>) {
    decode_as(bytes, Encoding::of(bytes))
}

pub(crate) fn decode_as(bytes: &[u8], encoding: Encoding) -> (Cow<'_, str>, Option<ParseError>) {
    let (text, cause) = encoding.characters(bytes);
    let mut text = match text {
        Cow::Borrowed(text) => Cow::Borrowed(text.trim_start_matches('\u{feff}')),
        Cow::Owned(text) => Cow::Owned(text.trim_start_matches('\u{feff}').to_owned()),
    };
    if memchr::memchr(b'\r', text.as_bytes()).is_some() {
        text = with_line_feeds(&text).into();
    }
    let end = Span::new(text.len()..text.len());
    (text, cause.map(|cause| wrong_encoding(end, cause)))
}

/// Returns the first line end of a file, or `\n` if it has none.
pub(crate) fn first_line_end(bytes: &[u8]) -> &'static str {
    match Encoding::of(bytes) {
        Encoding::Utf8 => line_end_in(bytes),
        utf16 => line_end_in(utf16.characters(bytes).0.as_bytes()),
    }
}

pub(crate) fn line_end_in(utf8: &[u8]) -> &'static str {
    match &utf8[memchr::memchr2(b'\r', b'\n', utf8).unwrap_or(utf8.len())..] {
        [b'\r', b'\n', ..] => "\r\n",
        [b'\r', ..] => "\r",
        _ => "\n",
    }
}

/// Returns `text` with `\n` for each line end, as a document has it.
pub fn with_line_feeds(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    let mut start = 0;
    for at in memchr::memchr_iter(b'\r', text.as_bytes()) {
        plain.push_str(&text[start..at]);
        start = at + 1;
        if !text[start..].starts_with('\n') {
            plain.push('\n');
        }
    }
    plain + &text[start..]
}

/// Returns the error for a text with a NUL, which no format allows.
pub(crate) fn nul_byte(text: &str) -> Option<ParseError> {
    let at = memchr::memchr(0, text.as_bytes())?;
    let cause = "the file holds a NUL byte: it is not text, or its encoding changes midway";
    Some(wrong_encoding(Span::new(at..at + 1), cause))
}

fn wrong_encoding(at: Span, cause: &str) -> ParseError {
    ParseError::new(Cause::Encoding, at, cause).help("save the file as UTF-8")
}

fn is_utf32(bytes: &[u8]) -> bool {
    matches!(
        bytes,
        [0xFF, 0xFE, 0, 0, ..] | [_, 0, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, _, ..]
    )
}

fn utf8(bytes: &[u8]) -> (Cow<'_, str>, Option<&'static str>) {
    const CAUSE: &str = "the file's encoding is neither UTF-8 nor UTF-16; it may be a code page \
                         such as Windows-1252";
    match str::from_utf8(bytes) {
        Ok(text) => (text.into(), None),
        Err(error) => (String::from_utf8_lossy(&bytes[..error.valid_up_to()]), Some(CAUSE)),
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> (Cow<'static, str>, Option<&'static str>) {
    const CAUSE: &str = "the file's encoding is UTF-16 up to here, but not after";
    let (pairs, odd) = bytes.as_chunks();
    let mut text = String::with_capacity(pairs.len());
    for character in char::decode_utf16(pairs.iter().copied().map(unit)) {
        let Ok(character) = character else { return (text.into(), Some(CAUSE)) };
        text.push(character);
    }
    (text.into(), (!odd.is_empty()).then_some(CAUSE))
}
