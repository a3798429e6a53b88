//! Finds the ends of tokens in a stream, as psql does. The parser's own lexer needs its whole text in
//! memory, which a row may not fit.

use memchr::{memchr, memchr2};
use spec::import::codes;

use super::Failure;
use super::cursor::Cursor;
use crate::error::Error;

/// How many bytes decide what a token is. A longer tag does not start a dollar quote.
const LOOKAHEAD: usize = 256;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Token {
    Keyword(Keyword),
    /// Any other word, a number or a quoted name.
    Word,
    String,
    Symbol(u8),
    /// White space or a comment.
    Trivia,
    End,
}

/// The words that decide where a statement ends, and whether it is kept.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Keyword {
    Alter,
    Atomic,
    Begin,
    Case,
    Comment,
    Copy,
    Create,
    Default,
    End,
    From,
    /// `GRANT` or `REVOKE`.
    Grant,
    Index,
    /// `INSERT`, or another command that writes rows.
    Insert,
    Owner,
    Rename,
    Set,
    Stdin,
    Table,
    To,
    Type,
}

impl Keyword {
    fn of(word: &[u8]) -> Option<Self> {
        let mut buffer = [0; 8];
        let lower = buffer.get_mut(..word.len())?;
        lower.copy_from_slice(word);
        lower.make_ascii_lowercase();
        Some(match &*lower {
            b"alter" => Self::Alter,
            b"atomic" => Self::Atomic,
            b"begin" => Self::Begin,
            b"case" => Self::Case,
            b"comment" => Self::Comment,
            b"copy" => Self::Copy,
            b"create" => Self::Create,
            b"default" => Self::Default,
            b"end" => Self::End,
            b"from" => Self::From,
            b"grant" | b"revoke" => Self::Grant,
            b"index" => Self::Index,
            b"insert" | b"update" | b"delete" | b"merge" | b"truncate" => Self::Insert,
            b"owner" => Self::Owner,
            b"rename" => Self::Rename,
            b"set" => Self::Set,
            b"stdin" => Self::Stdin,
            b"table" => Self::Table,
            b"to" => Self::To,
            b"type" => Self::Type,
            _ => return None,
        })
    }
}

fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$' | 0x80..)
}

pub(super) fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

/// Moves past the next token. With `has_escapes`, a backslash starts an escape in every string.
#[inline]
pub(super) fn next(cursor: &mut Cursor<'_>, has_escapes: bool) -> Result<Token, Failure> {
    let ahead = cursor.peek(LOOKAHEAD)?;
    let ahead = &ahead[..ahead.len().min(LOOKAHEAD)];
    match *ahead {
        [] => Ok(Token::End),
        [first, ..] if is_space(first) => {
            cursor.advance_to(|bytes| bytes.iter().position(|&byte| !is_space(byte)))?;
            Ok(Token::Trivia)
        }
        [b'-', b'-', ..] => {
            cursor.advance_to(|bytes| memchr2(b'\n', b'\r', bytes)).map(|_| Token::Trivia)
        }
        [b'/', b'*', ..] => delimited(cursor, "comment", block_comment).map(|()| Token::Trivia),
        [b'"', ..] => {
            delimited(cursor, "name", |own| quoted(own, b'"', false)).map(|()| Token::Word)
        }
        [b'\'', ..] => string(cursor, has_escapes),
        [b'E' | b'e', b'\'', ..] => {
            cursor.advance(1);
            string(cursor, true)
        }
        [b'$', ..] if let Some(tag) = dollar_tag(ahead) => {
            let tag = tag.to_owned();
            delimited(cursor, "string", |own| dollar_quoted(own, &tag)).map(|()| Token::String)
        }
        [first, ..] if is_in_word(first) && first != b'$' => {
            let end = |bytes: &[u8]| bytes.iter().position(|&byte| !is_in_word(byte));
            let length = end(ahead).unwrap_or(ahead.len());
            let keyword = Keyword::of(&ahead[..length]);
            cursor.advance(length);
            cursor.advance_to(end)?;
            Ok(keyword.map_or(Token::Word, Token::Keyword))
        }
        [other, ..] => {
            cursor.advance(1);
            Ok(Token::Symbol(other))
        }
    }
}

/// Moves past the token that `skip` knows the end of, and fails if the input ends first.
fn delimited(
    cursor: &mut Cursor<'_>,
    noun: &str,
    skip: impl FnOnce(&mut Cursor<'_>) -> Result<bool, Failure>,
) -> Result<(), Failure> {
    let start = cursor.position();
    if skip(cursor)? {
        return Ok(());
    }
    let message = format!("the input ends within the {noun} that starts here");
    Err(Error::new(codes::SYNTAX, start, message)
        .help("close it, or dump the database again")
        .into())
}

fn string(cursor: &mut Cursor<'_>, has_escapes: bool) -> Result<Token, Failure> {
    delimited(cursor, "string", |own| quoted(own, b'\'', has_escapes)).map(|()| Token::String)
}

fn quoted(cursor: &mut Cursor<'_>, quote: u8, has_escapes: bool) -> Result<bool, Failure> {
    let escape = if has_escapes { b'\\' } else { quote };
    cursor.advance(1);
    while let Some(found) = cursor.advance_to(|bytes| memchr2(quote, escape, bytes))? {
        let next = cursor.peek(2)?.get(1).copied();
        if found == quote && next != Some(quote) {
            cursor.advance(1);
            return Ok(true);
        }
        cursor.advance(1 + usize::from(next.is_some()));
    }
    Ok(false)
}

/// Returns the tag with its two dollar signs, if `ahead` starts with one.
fn dollar_tag(ahead: &[u8]) -> Option<&[u8]> {
    let name = &ahead[1..=memchr(b'$', &ahead[1..])?];
    let is_name =
        name.iter().all(|&byte| is_in_word(byte)) && !name.first().is_some_and(u8::is_ascii_digit);
    is_name.then(|| &ahead[..name.len() + 2])
}

fn dollar_quoted(cursor: &mut Cursor<'_>, tag: &[u8]) -> Result<bool, Failure> {
    cursor.advance(tag.len());
    while cursor.advance_to(|bytes| memchr(b'$', bytes))?.is_some() {
        if cursor.peek(tag.len())?.starts_with(tag) {
            cursor.advance(tag.len());
            return Ok(true);
        }
        cursor.advance(1);
    }
    Ok(false)
}

fn block_comment(cursor: &mut Cursor<'_>) -> Result<bool, Failure> {
    let mut depth = 0_usize;
    while cursor.advance_to(|bytes| memchr2(b'/', b'*', bytes))?.is_some() {
        let length;
        (depth, length) = match cursor.peek(2)? {
            [b'/', b'*', ..] => (depth + 1, 2),
            [b'*', b'/', ..] => (depth - 1, 2),
            _ => (depth, 1),
        };
        cursor.advance(length);
        if depth == 0 {
            return Ok(true);
        }
    }
    Ok(false)
}
