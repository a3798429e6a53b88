//! JSON as RFC 8259 has it, and JSONC, which adds comments and trailing commas.

use super::builder::{Builder, Result};
use super::json_errors::{self, ExpectedToken};
use super::scalar::{self, Scalar};
use super::scan::{plain_length, spaces};
use crate::format::Format;
use crate::span::Span;
use crate::tree::{SlotKind, Tree};

pub(super) fn read(text: &str, format: Format) -> Result<Tree> {
    let mut reader = Reader { text, format, builder: Builder::new(text), at: 0 };
    reader.value()?;
    match reader.peek()? {
        None => Ok(reader.builder.finish()),
        Some(_) => reader.refuse(ExpectedToken::End),
    }
}

struct Reader<'t> {
    text: &'t str,
    format: Format,
    builder: Builder<'t>,
    at: usize,
}

impl<'t> Reader<'t> {
    #[inline]
    fn rest(&self) -> &'t [u8] {
        &self.text.as_bytes()[self.at..]
    }

    #[cold]
    fn refuse<T>(&self, expected: ExpectedToken) -> Result<T> {
        Err(json_errors::explain(self.text, self.at, expected, self.format).into())
    }

    /// Steps over spaces and comments, and returns the next byte.
    #[inline(always)]
    fn peek(&mut self) -> Result<Option<u8>> {
        match self.rest().first() {
            Some(&byte) if starts_token(byte) => return Ok(Some(byte)),
            Some(b'\n') => self.at += 1 + spaces(&self.rest()[1..]),
            _ => {}
        }
        match self.rest().first() {
            Some(&byte) if starts_token(byte) => Ok(Some(byte)),
            _ => self.skip_blanks(),
        }
    }

    fn skip_blanks(&mut self) -> Result<Option<u8>> {
        loop {
            self.at += spaces(self.rest());
            match self.rest() {
                [b'\n' | b'\t', ..] => self.at += 1,
                [b'/', b'/' | b'*', ..] if self.format == Format::Jsonc => self.comment()?,
                rest => return Ok(rest.first().copied()),
            }
        }
    }

    fn comment(&mut self) -> Result {
        let rest = self.rest();
        if rest[1] == b'/' {
            self.at += memchr::memchr(b'\n', rest).unwrap_or(rest.len());
        } else if let Some(length) = memchr::memmem::find(&rest[2..], b"*/") {
            self.at += length + 4;
        } else {
            return self.refuse(ExpectedToken::EndOfComment);
        }
        Ok(())
    }

    // The builder's limit on depth bounds this recursion.
    #[inline(always)]
    fn value(&mut self) -> Result {
        match self.peek()? {
            Some(b'"') => self.string(),
            Some(b'{') => self.collection(SlotKind::Map, b'}'),
            Some(b'[') => self.collection(SlotKind::List, b']'),
            _ => self.word(),
        }
    }

    fn collection(&mut self, form: SlotKind, closer: u8) -> Result {
        let opener = self.at;
        self.builder.open(form, opener)?;
        self.at += 1;
        while self.peek()? != Some(closer) {
            if form == SlotKind::Map {
                self.key()?;
            }
            self.value()?;
            let end = self.at;
            match self.peek()? {
                Some(b',') => self.comma(closer)?,
                Some(byte) if byte == closer => {}
                _ => return self.refuse(ExpectedToken::Comma { opener, end }),
            }
        }
        self.at += 1;
        self.builder.close(Some(self.at));
        Ok(())
    }

    #[inline(always)]
    fn comma(&mut self, closer: u8) -> Result {
        let comma = self.at;
        self.at += 1;
        if self.peek()? == Some(closer) && self.format != Format::Jsonc {
            return self.refuse(ExpectedToken::AfterComma { comma });
        }
        Ok(())
    }

    #[inline(always)]
    fn key(&mut self) -> Result {
        if !self.rest().starts_with(b"\"") {
            return self.refuse(ExpectedToken::Key);
        }
        self.string()?;
        if self.peek()? != Some(b':') {
            return self.refuse(ExpectedToken::Colon);
        }
        self.at += if self.rest().starts_with(b": ") { 2 } else { 1 };
        Ok(())
    }

    /// Parses `true`, `false`, `null` or a number.
    fn word(&mut self) -> Result {
        let is_in_word =
            |byte: &&u8| byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'-' | b'.');
        let end = self.at + self.rest().iter().take_while(is_in_word).count();
        let scalar = match &self.text[self.at..end] {
            "true" => Scalar::Bool(true),
            "false" => Scalar::Bool(false),
            "null" => Scalar::Null,
            word if is_number(word) => scalar::resolve(word),
            _ => return self.refuse(ExpectedToken::Value),
        };
        self.builder.typed(Span::new(self.at..end), scalar);
        self.at = end;
        Ok(())
    }

    #[inline(always)]
    fn string(&mut self) -> Result {
        let start = self.at;
        self.at += 1;
        self.at += plain_length(self.rest());
        if !self.rest().starts_with(b"\"") {
            return self.string_with_escapes(start);
        }
        self.at += 1;
        self.builder.quoted(Span::new(start..self.at))
    }

    fn string_with_escapes(&mut self, start: usize) -> Result {
        let mut value = self.text[start + 1..self.at].to_owned();
        loop {
            match self.rest() {
                [b'"', ..] => break,
                [b'\\', ..] => value.push(self.escape()?),
                _ => return self.refuse(ExpectedToken::Quote { start }),
            }
            let end = self.at + plain_length(self.rest());
            value += &self.text[self.at..end];
            self.at = end;
        }
        self.at += 1;
        self.builder.string(Span::new(start..self.at), &value)
    }

    fn escape(&mut self) -> Result<char> {
        let character = match self.rest().get(1) {
            Some(&byte @ (b'"' | b'\\' | b'/')) => byte.into(),
            Some(b'b') => '\u{8}',
            Some(b'f') => '\u{c}',
            Some(b'n') => '\n',
            Some(b'r') => '\r',
            Some(b't') => '\t',
            _ => return self.unicode_escape(),
        };
        self.at += 2;
        Ok(character)
    }

    /// Parses one `\uXXXX`, or two for a character beyond the first plane.
    fn unicode_escape(&mut self) -> Result<char> {
        let units = [self.at, self.at + 6].into_iter().map_while(|at| {
            let digits = self.text.get(at..at + 6)?.strip_prefix("\\u")?;
            u16::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))
        });
        match char::decode_utf16(units).next() {
            Some(Ok(character)) => {
                self.at += 6 * character.len_utf16();
                Ok(character)
            }
            Some(Err(_)) => self.refuse(ExpectedToken::OtherHalf),
            None => self.refuse(ExpectedToken::Escape),
        }
    }
}

/// Returns whether `byte` is plainly neither a space nor the start of a comment.
#[inline]
fn starts_token(byte: u8) -> bool {
    byte > b' ' && byte != b'/'
}

fn is_number(word: &str) -> bool {
    let unsigned = word.strip_prefix('-').unwrap_or(word);
    let Some(mut rest) = unsigned.strip_prefix('0').or_else(|| after_digits(unsigned)) else {
        return false;
    };
    if let Some(fraction) = rest.strip_prefix('.') {
        let Some(after) = after_digits(fraction) else { return false };
        rest = after;
    }
    match rest.strip_prefix(['e', 'E']) {
        Some(power) => after_digits(power.strip_prefix(['+', '-']).unwrap_or(power)) == Some(""),
        None => rest.is_empty(),
    }
}

/// Returns what follows the digits that `text` starts with, or `None` if there are none.
fn after_digits(text: &str) -> Option<&str> {
    let count = text.bytes().take_while(u8::is_ascii_digit).count();
    (count > 0).then(|| &text[count..])
}
