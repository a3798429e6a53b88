//! Workarounds for text that other YAML readers accept and the general parser refuses.
//!
//! JavaScript's YAML writer leaves some characters unescaped. The parser reads a copy of the text
//! with placeholders for those, and each scalar is restored afterwards.

use std::borrow::Cow;
use std::fmt::Write as _;

use granit_parser::{Event, Parser};

use crate::parse::builder::Result;
use crate::parse_error::{Cause, ParseError};
use crate::span::Span;

/// Returns whether `c` is allowed only between quotes.
fn needs_quotes(c: char) -> bool {
    matches!(c, '\u{7f}'..='\u{84}' | '\u{86}'..='\u{9f}')
}

fn needs_placeholder(c: char) -> bool {
    needs_quotes(c) || matches!(c, '\u{feff}' | '\u{fffe}' | '\u{ffff}')
}

/// Returns whether `text` has a character that needs a placeholder.
pub(super) fn needs_placeholders(text: &str) -> bool {
    // Each such character starts with one of these bytes.
    memchr::memchr3_iter(0x7f, 0xc2, 0xef, text.as_bytes())
        .any(|at| text[at..].starts_with(needs_placeholder))
}

/// Returns `text` with an underscore for each byte of such a character, so that no offset changes.
/// A byte order mark at the start of a line stays, since it may start a document.
pub(super) fn with_placeholders(text: &str) -> Cow<'_, str> {
    if !needs_placeholders(text) {
        return text.into();
    }
    let mut readable = String::with_capacity(text.len());
    for c in text.chars() {
        if needs_placeholder(c) && !(c == '\u{feff}' && readable.ends_with('\n')) {
            readable.extend(std::iter::repeat_n('_', c.len_utf8()));
        } else {
            readable.push(c);
        }
    }
    readable.into()
}

/// Returns the true value of the scalar at `span`, if the parser's `value` has a placeholder.
pub(super) fn restore(
    text: &str,
    span: Span,
    value: &str,
    is_quoted: bool,
) -> Result<Option<String>> {
    let written = &text[span.range()];
    let Some((offset, c)) = written.char_indices().find(|&(_, c)| needs_placeholder(c)) else {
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
        None => Ok(Some(without_placeholders(value, written))),
    }
}

/// Reads the quoted scalar `written` again, with an escape for each character that needs a
/// placeholder.
fn read_with_escapes(written: &str) -> Option<String> {
    let double_quoted = match written.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\'')) {
        Some(inner) => {
            format!("\"{}\"", inner.replace('\\', r"\\").replace('"', "\\\"").replace("''", "'"))
        }
        None => written.to_owned(),
    };
    let (mut escaped, mut is_in_escape) = (String::new(), false);
    for c in double_quoted.chars() {
        // The parser has taken a backslash before a placeholder for the escape `\_`.
        if is_in_escape && needs_placeholder(c) {
            return None;
        }
        is_in_escape = c == '\\' && !is_in_escape;
        _ = if needs_placeholder(c) {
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

/// Returns an unquoted scalar has no escapes, so the underscores of `value` are, in order, the
/// underscores and the placeholders of `written`.
fn without_placeholders(value: &str, written: &str) -> String {
    let mut originals = written.chars().filter(|&c| c == '_' || needs_placeholder(c));
    let (mut restored, mut rest) = (String::new(), value);
    while let (Some(at), Some(original)) = (rest.find('_'), originals.next()) {
        restored.push_str(&rest[..at]);
        restored.push(original);
        rest = rest.get(at + original.len_utf8()..).unwrap_or_default();
    }
    restored + rest
}

/// Returns the error for the first control character that YAML allows nowhere.
pub(super) fn never_allowed(text: &str) -> Option<ParseError> {
    let is_control = |byte: &u8| *byte < b' ' && *byte != b'\n' && *byte != b'\t';
    // Without an early exit, the compiler checks many bytes at once.
    if !text.as_bytes().iter().fold(false, |found, byte| found | is_control(byte)) {
        return None;
    }
    let at = text.as_bytes().iter().position(is_control)?;
    Some(forbidden_character(Span::new(at..at + 1)))
}

fn forbidden_character(span: Span) -> ParseError {
    ParseError::new(Cause::Syntax, span, "YAML does not allow this control character")
        .help("remove it, or write it as an escape inside double quotes")
}

/// Returns `text` with each closing bracket on the line of what it follows. No offset changes.
pub(super) fn with_closing_brackets_joined(text: &str) -> String {
    let mut bytes = text.as_bytes().to_vec();
    let mut last_end = 0;
    for (event, span) in Parser::new_from_str(text).map_while(std::result::Result::ok) {
        let Some(range) = span.byte_range() else { continue };
        match event {
            Event::SequenceEnd { .. } | Event::MappingEnd { .. }
                if matches!(bytes.get(range.start), Some(b']' | b'}')) =>
            {
                join_lines(&mut bytes[last_end.min(range.start)..range.start]);
                last_end = range.start + 1;
            }
            Event::SequenceStart { .. } | Event::MappingStart { .. } => last_end = range.start + 1,
            _ => last_end = last_end.max(range.end),
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

/// Blanks the comments and line ends in `gap`, which holds no scalar.
fn join_lines(gap: &mut [u8]) {
    let (mut in_comment, mut after_space) = (false, false);
    for byte in gap {
        in_comment = *byte != b'\n' && (in_comment || (after_space && *byte == b'#'));
        after_space = byte.is_ascii_whitespace();
        if in_comment || after_space {
            *byte = b' ';
        }
    }
}

#[cfg(test)]
mod tests {
    use super::with_closing_brackets_joined;

    #[test]
    fn only_comments_and_line_ends_before_a_closing_bracket_are_blanked() {
        assert_eq!(
            with_closing_brackets_joined("a: [\n  b, # c\n]\nd: 1"),
            "a: [\n  b,     ]\nd: 1"
        );
        assert_eq!(with_closing_brackets_joined("a: {-:\n}"), "a: {-: }");
        assert_eq!(with_closing_brackets_joined("a: {\n}"), "a: { }");
        assert_eq!(with_closing_brackets_joined("a: \"x\n]\""), "a: \"x\n]\"");
    }
}
