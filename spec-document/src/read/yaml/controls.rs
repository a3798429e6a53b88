//! The control characters that JSON and YAML allow inside quotes, but the general parser nowhere.
//!
//! JavaScript writes them that way. So the parser reads a copy of the text with stand-ins, and
//! each scalar that had one is read again, with escapes.

use std::borrow::Cow;
use std::fmt::Write as _;

use granit_parser::{Event, Parser};

use crate::read::builder::Result;
use crate::remark::{Cause, Remark};
use crate::span::Span;

fn needs_quotes(c: char) -> bool {
    matches!(c, '\u{7f}'..='\u{84}' | '\u{86}'..='\u{9f}' | '\u{fffe}' | '\u{ffff}')
}

/// Whether `text` has a character for which `is_meant` holds. For speed, only those are tried whose
/// first byte is that of a control character or of a byte order mark.
fn has(text: &str, is_meant: fn(char) -> bool) -> bool {
    memchr::memchr3_iter(0x7f, 0xc2, 0xef, text.as_bytes())
        .any(|at| text[at..].starts_with(is_meant))
}

/// Whether `text` has a character that needs quotes. A byte order mark counts as one.
pub(super) fn has_any_that_needs_quotes(text: &str) -> bool {
    has(text, |c| needs_quotes(c) || c == '\u{feff}')
}

/// `text` with an underscore for each byte of a character that needs quotes, so that no offset changes.
pub(super) fn with_stand_ins(text: &str) -> Cow<'_, str> {
    if !has(text, needs_quotes) {
        return text.into();
    }
    let stand_in = |c: char| if needs_quotes(c) { ('_', c.len_utf8()) } else { (c, 1) };
    text.chars().map(stand_in).flat_map(|(c, count)| std::iter::repeat_n(c, count)).collect()
}

/// The value of the scalar at `span`, if it holds such a character.
pub(super) fn restore(text: &str, span: Span, is_quoted: bool) -> Result<Option<String>> {
    let written = &text[span.range()];
    let Some((offset, c)) = written.char_indices().find(|&(_, c)| needs_quotes(c)) else {
        return Ok(None);
    };
    let at = span.start as usize + offset;
    let refusal = || forbidden_character(Span::new(at..at + c.len_utf8())).into();
    let double_quoted = match written.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\'')) {
        _ if !is_quoted => return Err(refusal()),
        Some(inner) => {
            format!("\"{}\"", inner.replace('\\', r"\\").replace('"', "\\\"").replace("''", "'"))
        }
        None => written.to_owned(),
    };
    let mut escaped = String::new();
    for c in double_quoted.chars() {
        _ = if needs_quotes(c) {
            write!(escaped, "\\u{:04x}", u32::from(c))
        } else {
            escaped.write_char(c)
        };
    }
    let value =
        Parser::new_from_str(&escaped).map_while(std::result::Result::ok).find_map(|(event, _)| {
            match event {
                Event::Scalar { value, .. } => Some(value.into_owned()),
                _ => None,
            }
        });
    value.map(Some).ok_or_else(refusal)
}

/// The remark for the first control character that YAML allows nowhere.
pub(super) fn never_allowed(text: &str) -> Option<Remark> {
    let is_control = |byte: &u8| *byte < b' ' && *byte != b'\n' && *byte != b'\t';
    // Without an early exit, the compiler checks many bytes at once.
    if !text.as_bytes().iter().fold(false, |found, byte| found | is_control(byte)) {
        return None;
    }
    let at = text.as_bytes().iter().position(is_control)?;
    Some(forbidden_character(Span::new(at..at + 1)))
}

fn forbidden_character(span: Span) -> Remark {
    Remark::new(Cause::Syntax, span, "YAML does not allow this control character")
        .help("remove it, or write it as an escape inside double quotes")
}
