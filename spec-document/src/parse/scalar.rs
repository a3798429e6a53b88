//! What an unquoted scalar means in the core schema of YAML 1.2.

use crate::number::Number;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Scalar {
    Null,
    Bool(bool),
    Number(Number),
    /// `.inf`, `.nan`, or an exponent beyond the range of a float.
    NotFinite,
    String,
}

/// Returns false if `text` is certainly a string. This quick test rules out most strings.
#[cfg(feature = "yaml")]
#[inline]
pub(super) fn may_be_typed(text: &[u8]) -> bool {
    matches!(
        text,
        [] | [..=b'9' | b'~', ..]
            | [_, _, _, b'e' | b'E' | b'l' | b'L']
            | [_, _, _, _, b'e' | b'E']
    )
}

#[inline]
pub(super) fn resolve(text: &str) -> Scalar {
    match text.as_bytes() {
        &[digit @ b'0'..=b'9'] => Scalar::Number(Number::Integer((digit - b'0').into())),
        b"" | b"~" | b"null" | b"Null" | b"NULL" => Scalar::Null,
        b"true" | b"True" | b"TRUE" => Scalar::Bool(true),
        b"false" | b"False" | b"FALSE" => Scalar::Bool(false),
        b".nan" | b".NaN" | b".NAN" => Scalar::NotFinite,
        [b'0', b'x', ..] => in_radix(&text[2..], 16),
        [b'0', b'o', ..] => in_radix(&text[2..], 8),
        [b'0'..=b'9' | b'+' | b'-' | b'.', ..] => decimal(text),
        _ => Scalar::String,
    }
}

fn in_radix(digits: &str, radix: u32) -> Scalar {
    if digits.is_empty() || !digits.chars().all(|c| c.is_digit(radix)) {
        return Scalar::String;
    }
    match u64::from_str_radix(digits, radix) {
        Ok(number) => {
            Scalar::Number(i64::try_from(number).map_or(Number::Large(number), Number::Integer))
        }
        Err(_) => float(
            digits
                .chars()
                .filter_map(|c| c.to_digit(radix))
                .fold(0.0, |sum, digit| sum * f64::from(radix) + f64::from(digit)),
        ),
    }
}

fn decimal(text: &str) -> Scalar {
    if let Ok(number) =
        text.parse().map(Number::Integer).or_else(|_| text.parse().map(Number::Large))
    {
        return Scalar::Number(number);
    }
    match text.strip_prefix(['+', '-']).unwrap_or(text) {
        ".inf" | ".Inf" | ".INF" => Scalar::NotFinite,
        // Rust's syntax of floats is YAML's, except that it also takes `inf` and `nan`.
        unsigned if unsigned.starts_with(char::is_alphabetic) => Scalar::String,
        unsigned if unsigned.bytes().all(|byte| byte.is_ascii_digit()) => {
            text.parse().map_or(Scalar::String, |rounded: f64| {
                Scalar::Number(Number::Huge(rounded.clamp(f64::MIN, f64::MAX)))
            })
        }
        _ => text.parse().map_or(Scalar::String, float),
    }
}

pub(super) fn float(number: f64) -> Scalar {
    if number.is_finite() { Scalar::Number(Number::Float(number)) } else { Scalar::NotFinite }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_core_schema_turns_words_into_other_types() {
        for text in [
            "no",
            "on",
            "yes",
            "2024-01-15",
            "12:30:45",
            "1_000",
            "0b1",
            "0x",
            "-0x1",
            "+inf",
            "nan",
            "1e",
            ".",
            "-",
            "1.2.3",
            "tRue",
        ] {
            assert_eq!(resolve(text), Scalar::String, "{text}");
        }
        for (text, whole) in [
            ("010", 10),
            ("0x1F", 31),
            ("0o17", 15),
            ("5.0", 5),
            ("5.", 5),
            ("+7", 7),
            ("-7", -7),
            ("1e3", 1000),
            (".5e1", 5),
        ] {
            assert!(
                matches!(resolve(text), Scalar::Number(number) if number.as_i64() == Some(whole)),
                "{text}"
            );
        }
        for text in [".inf", "-.Inf", ".NaN", "1e999"] {
            assert_eq!(resolve(text), Scalar::NotFinite, "{text}");
        }
    }
}
