//! Comparing nodes by what they say.

use crate::node::{Content, Node};
use crate::number::Number;

impl Node<'_> {
    /// A text that two nodes share exactly when they are equal as JSON: the order of keys does not
    /// count, and `1.0` is `1`.
    pub fn fingerprint(self) -> String {
        match self.content() {
            Content::String(text) => format!("{}'{text}", text.len()),
            Content::Number(_) if let Some(digits) = self.integer_digits() => digits + ";",
            Content::List => {
                format!("[{}]", self.items().map(Self::fingerprint).collect::<String>())
            }
            Content::Map => {
                let member = |(key, value): (Self, Self)| key.fingerprint() + &value.fingerprint();
                let mut members: Vec<_> = self.members().map(member).collect();
                members.sort();
                format!("{{{}}}", members.concat())
            }
            scalar => format!("{scalar:?};"),
        }
    }

    /// A whole number of any size in decimal digits, after a `-` if it is below zero.
    pub fn integer_digits(self) -> Option<String> {
        match self.as_number()? {
            Number::Integer(integer) => Some(integer.to_string()),
            Number::Large(large) => Some(large.to_string()),
            Number::Huge(rounded) => {
                let sign = if rounded < 0.0 { "-" } else { "" };
                Some(format!("{sign}{}", self.source().trim_start_matches(['+', '-', '0'])))
            }
            // Adding zero turns -0 into 0. Rust writes the shortest digits that give this float,
            // which are those of `1e30`, and then zeros.
            Number::Float(float) => (float.fract() == 0.0).then(|| (float + 0.0).to_string()),
        }
    }
}
