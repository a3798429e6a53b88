//! A node as JSON.

use std::fmt::{self, Write as _};

use serde_json::Value;

use crate::node::{Content, Node};
use crate::number::Number;

/// `text` as a JSON string. All control characters are escaped, so that a terminal can show it.
pub fn json_string(text: &str) -> String {
    let json = Value::from(text).to_string();
    if !json.contains(char::is_control) {
        return json;
    }
    let mut written = String::with_capacity(json.len());
    for c in json.chars() {
        if c.is_control() {
            _ = write!(written, "\\u{:04x}", u32::from(c));
        } else {
            written.push(c);
        }
    }
    written
}

impl Node<'_> {
    /// The node as a value, with numbers beyond 64 bits rounded.
    pub fn to_value(self) -> Value {
        match self.content() {
            Content::Null => Value::Null,
            Content::Bool(value) => value.into(),
            Content::Number(number) => number.to_json().into(),
            Content::String(text) => text.into(),
            Content::List => self.items().map(Self::to_value).collect(),
            Content::Map => {
                self.members().map(|(key, value)| (key.text(), value.to_value())).collect()
            }
        }
    }

    /// A number with the digits that its author wrote, where JSON allows those.
    fn write_number(self, number: Number, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if serde_json::from_str::<serde::de::IgnoredAny>(self.source()).is_ok() {
            return f.write_str(self.source());
        }
        match (number, self.integer_digits()) {
            (Number::Huge(_), Some(digits)) => f.write_str(&digits),
            _ => write!(f, "{}", number.to_json()),
        }
    }
}

/// JSON on one line, secrets included.
impl fmt::Display for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let comma = |index| if index == 0 { "" } else { ", " };
        match self.content() {
            Content::Null => f.write_str("null"),
            Content::Bool(value) => write!(f, "{value}"),
            Content::Number(number) => self.write_number(number, f),
            Content::String(text) => f.write_str(&json_string(text)),
            Content::List => {
                f.write_char('[')?;
                for (index, item) in self.items().enumerate() {
                    write!(f, "{}{item}", comma(index))?;
                }
                f.write_char(']')
            }
            Content::Map => {
                f.write_char('{')?;
                for (index, (key, value)) in self.members().enumerate() {
                    write!(f, "{}{key}: {value}", comma(index))?;
                }
                f.write_char('}')
            }
        }
    }
}
