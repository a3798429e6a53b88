//! Bytes to text. Whatever depends on how a file was saved ends here.

use std::borrow::Cow;

use crate::code;
use crate::finding::{Finding, Span};

/// Whether `bytes` are read as UTF-16.
pub(crate) fn is_utf16(bytes: &[u8]) -> bool {
    matches!(bytes, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [_, 0, ..] | [0, _, ..])
}

/// The text with `\n` line ends and no byte order mark, as far as it can be read, and what is
/// wrong with it.
pub(super) fn decode(bytes: &[u8]) -> (Cow<'_, str>, Option<Finding>) {
    // A YAML file starts with an ASCII character, so zero bytes give the encoding away.
    let (text, cause) = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [_, 0, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, _, ..] => {
            ("".into(), Some("the file's encoding is UTF-32, or it is not text"))
        }
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [_, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0, _, ..] => utf16(bytes, u16::from_be_bytes),
        _ => utf8(bytes),
    };
    let mut text = match text {
        Cow::Borrowed(text) => Cow::Borrowed(text.trim_start_matches('\u{feff}')),
        Cow::Owned(text) => Cow::Owned(text.trim_start_matches('\u{feff}').to_owned()),
    };
    if memchr::memchr(b'\r', text.as_bytes()).is_some() {
        text = text.replace("\r\n", "\n").replace('\r', "\n").into();
    }
    let finding = match cause {
        Some(cause) => Some(
            Finding::new(&code::ENCODING, Span::new(text.len()..text.len()), cause)
                .help("save the file as UTF-8"),
        ),
        None => control_character(&text),
    };
    (text, finding)
}

type Decoded<'t> = (Cow<'t, str>, Option<&'static str>);

fn utf8(bytes: &[u8]) -> Decoded<'_> {
    match str::from_utf8(bytes) {
        Ok(text) => (text.into(), None),
        Err(error) => (
            String::from_utf8_lossy(&bytes[..error.valid_up_to()]),
            Some(
                "the file's encoding is neither UTF-8 nor UTF-16; it may be a code page such as \
                 Windows-1252",
            ),
        ),
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Decoded<'static> {
    let (pairs, odd) = bytes.as_chunks();
    let mut whole = odd.is_empty();
    let characters = char::decode_utf16(pairs.iter().copied().map(unit));
    let text: String = characters.map_while(|c| c.inspect_err(|_| whole = false).ok()).collect();
    (text.into(), (!whole).then_some("the file's encoding is UTF-16 up to here, but not after"))
}

fn control_character(text: &str) -> Option<Finding> {
    let is_control = |byte: &u8| *byte < b' ' && *byte != b'\n' && *byte != b'\t';
    // Without an early exit, the compiler checks many bytes at once.
    text.as_bytes().iter().fold(false, |found, byte| found | is_control(byte)).then_some(())?;
    let at = text.as_bytes().iter().position(is_control)?;
    let span = Span::new(at..at + 1);
    Some(if text.as_bytes()[at] == 0 {
        Finding::new(
            &code::ENCODING,
            span,
            "the file holds a NUL byte: it is not text, or its encoding changes midway",
        )
        .help("save the file as UTF-8")
    } else {
        forbidden_character(span)
    })
}

pub(super) fn forbidden_character(span: Span) -> Finding {
    Finding::new(&code::SYNTAX, span, "YAML does not allow this control character")
        .help("remove it, or write it as an escape inside double quotes")
}
