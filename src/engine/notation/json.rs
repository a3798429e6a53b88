//! JSON as the types `json` and `jsonb` take it.

use std::collections::BTreeMap;

use serde::de::IgnoredAny;

use super::{Datum, Mistake, require};
use crate::engine::number;

/// PostgreSQL's limit depends on its stack, and is far above this one.
const MAX_DEPTH: usize = 128;

/// A value of `jsonb`. A `serde_json::Value` would round its numbers.
#[derive(Debug, PartialEq)]
pub(crate) enum Jsonb {
    /// A number in one spelling, or `true`, `false` or `null`.
    Word(String),
    String(String),
    Array(Vec<Self>),
    Object(BTreeMap<String, Self>),
}

/// The type `json` keeps its text as it is.
pub(super) fn json(text: &str) -> Result<Datum, Mistake> {
    check_syntax(text).map(|()| Datum::Bytes(text.into()))
}

fn check_syntax(text: &str) -> Result<(), Mistake> {
    // `IgnoredAny` checks the syntax alone, whatever features `serde_json` has.
    require(serde_json::from_str::<IgnoredAny>(text).is_ok())?;
    let mut depth = 0;
    for token in tokens(text) {
        match token {
            "[" | "{" if depth == MAX_DEPTH => {
                return Err(Mistake::Invalid("nest it no deeper than 128 levels"));
            }
            "[" | "{" => depth += 1,
            "]" | "}" => depth -= 1,
            _ => {}
        }
    }
    Ok(())
}

/// Checks also that each string is a `text` and each number a `numeric`.
pub(super) fn jsonb(text: &str) -> Result<Datum, Mistake> {
    check_syntax(text)?;
    let mut tokens = tokens(text).filter(|token| !matches!(token.trim(), "" | "," | ":"));
    next_value(&mut tokens)?.map(Datum::Jsonb).ok_or(Mistake::Malformed)
}

/// Returns `None` at the end of an array or an object.
fn next_value(tokens: &mut dyn Iterator<Item = &str>) -> Result<Option<Jsonb>, Mistake> {
    let Some(token) = tokens.next() else { return Ok(None) };
    Ok(Some(match token.as_bytes()[0] {
        b']' | b'}' => return Ok(None),
        b'[' => {
            let items = std::iter::from_fn(|| next_value(tokens).transpose());
            Jsonb::Array(items.collect::<Result<_, _>>()?)
        }
        b'{' => {
            let mut members = BTreeMap::new();
            while let Some(Jsonb::String(key)) = next_value(tokens)? {
                members.extend(next_value(tokens)?.map(|value| (key, value)));
            }
            Jsonb::Object(members)
        }
        b'"' => {
            let text = serde_json::from_str::<String>(token).ok().filter(|own| !own.contains('\0'));
            Jsonb::String(text.ok_or(Mistake::Invalid(
                r"remove `\u0000` and each half of a surrogate pair, which `jsonb` cannot store",
            ))?)
        }
        b'-' | b'0'..=b'9' => {
            let value = number::parse(token).ok_or(Mistake::Invalid(
                "give each number at most 1,000 digits, and an exponent below 1,000",
            ))?;
            Jsonb::Word(number::to_text(&number::shortened(value)))
        }
        _ => Jsonb::Word(token.to_owned()),
    }))
}

/// Splits valid JSON into strings, numbers, words and single other characters.
fn tokens(mut rest: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let length = if rest.as_bytes().first()? == &b'"' {
            let mut is_escaped = true;
            1 + rest.bytes().position(|byte| {
                let is_end = byte == b'"' && !is_escaped;
                is_escaped = byte == b'\\' && !is_escaped;
                is_end
            })?
        } else {
            let is_in_word = |byte: &u8| byte.is_ascii_alphanumeric() || b"+-.".contains(byte);
            rest.bytes().take_while(is_in_word).count().max(1)
        };
        let token;
        (token, rest) = rest.split_at_checked(length)?;
        Some(token)
    })
}
