//! JSON as the types `json` and `jsonb` take it.

use serde::de::IgnoredAny;

use super::{Mistake, require};
use crate::engine::number;

/// PostgreSQL's limit depends on its stack, and is far above this one.
const MAX_DEPTH: usize = 128;

pub(super) fn json(text: &str) -> Result<(), Mistake> {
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
pub(super) fn jsonb(text: &str) -> Result<(), Mistake> {
    json(text)?;
    for token in tokens(text) {
        let is_text = || serde_json::from_str::<String>(token).is_ok_and(|own| !own.contains('\0'));
        match token.as_bytes()[0] {
            b'"' if !is_text() => {
                return Err(Mistake::Invalid(
                    r"remove `\u0000` and each half of a surrogate pair, which `jsonb` cannot store",
                ));
            }
            b'-' | b'0'..=b'9' if number::parse(token).is_none() => {
                return Err(Mistake::Invalid(
                    "give each number at most 1,000 digits, and an exponent below 1,000",
                ));
            }
            _ => {}
        }
    }
    Ok(())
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
