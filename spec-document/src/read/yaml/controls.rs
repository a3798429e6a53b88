//! The characters that JavaScript's YAML writer leaves unescaped, but the general parser refuses.
//!
//! The parser reads a copy of the text with stand-ins, and each scalar then gets its own back.

use std::borrow::Cow;
use std::fmt::Write as _;

use granit_parser::{Event, Parser};

use crate::read::builder::Result;
use crate::remark::{Cause, Remark};
use crate::span::Span;

/// Whether `c` is allowed only between quotes.
fn needs_quotes(c: char) -> bool {
    matches!(c, '\u{7f}'..='\u{84}' | '\u{86}'..='\u{9f}')
}

fn needs_stand_in(c: char) -> bool {
    needs_quotes(c) || matches!(c, '\u{feff}' | '\u{fffe}' | '\u{ffff}')
}

/// Whether `text` has a character that needs a stand-in.
pub(super) fn has_any_that_needs_stand_in(text: &str) -> bool {
    // Each of them starts with one of these bytes.
    memchr::memchr3_iter(0x7f, 0xc2, 0xef, text.as_bytes())
        .any(|at| text[at..].starts_with(needs_stand_in))
}

/// Returns `text` with an underscore for each byte of such a character, so that no offset changes.
/// A byte order mark at the start of a line stays, since it may start a document.
pub(super) fn with_stand_ins(text: &str) -> Cow<'_, str> {
    if !has_any_that_needs_stand_in(text) {
        return text.into();
    }
    let mut readable = String::with_capacity(text.len());
    for c in text.chars() {
        if needs_stand_in(c) && !(c == '\u{feff}' && readable.ends_with('\n')) {
            readable.extend(std::iter::repeat_n('_', c.len_utf8()));
        } else {
            readable.push(c);
        }
    }
    readable.into()
}

/// Returns the true value of the scalar at `span`, if the parser's `value` has a stand-in.
pub(super) fn restore(
    text: &str,
    span: Span,
    value: &str,
    is_quoted: bool,
) -> Result<Option<String>> {
    let written = &text[span.range()];
    let Some((offset, c)) = written.char_indices().find(|&(_, c)| needs_stand_in(c)) else {
        return Ok(None);
    };
    let refusal = |(offset, c): (usize, char)| {
        let at = span.range().start + offset;
        forbidden_character(Span::new(at..at + c.len_utf8())).into()
    };
    if is_quoted {
        return read_with_escapes(written).map(Some).ok_or_else(|| refusal((offset, c)));
    }
    match written.char_indices().find(|&(_, c)| needs_quotes(c)) {
        Some(control) => Err(refusal(control)),
        None => Ok(Some(without_stand_ins(value, written))),
    }
}

/// Reads the quoted scalar `written` again, with an escape for each character that needs a stand-in.
fn read_with_escapes(written: &str) -> Option<String> {
    let double_quoted = match written.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\'')) {
        Some(inner) => {
            format!("\"{}\"", inner.replace('\\', r"\\").replace('"', "\\\"").replace("''", "'"))
        }
        None => written.to_owned(),
    };
    let (mut escaped, mut is_in_escape) = (String::new(), false);
    for c in double_quoted.chars() {
        // The parser has taken a backslash before a stand-in for the escape `\_`.
        if is_in_escape && needs_stand_in(c) {
            return None;
        }
        is_in_escape = c == '\\' && !is_in_escape;
        _ = if needs_stand_in(c) {
            write!(escaped, "\\u{:04x}", u32::from(c))
        } else {
            escaped.write_char(c)
        };
    }
    let mut events = Parser::new_from_str(&escaped).map_while(std::result::Result::ok);
    events.find_map(|(event, _)| match event {
        Event::Scalar { value, .. } => Some(value.into_owned()),
        _ => None,
    })
}

/// An unquoted scalar has no escapes, so the underscores of `value` are, in order, the underscores
/// and the stand-ins of `written`.
fn without_stand_ins(value: &str, written: &str) -> String {
    let mut originals = written.chars().filter(|&c| c == '_' || needs_stand_in(c));
    let (mut restored, mut rest) = (String::new(), value);
    while let (Some(at), Some(original)) = (rest.find('_'), originals.next()) {
        restored.push_str(&rest[..at]);
        restored.push(original);
        rest = rest.get(at + original.len_utf8()..).unwrap_or_default();
    }
    restored + rest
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
