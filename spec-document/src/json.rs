//! [`Json`]: a JSON value with ordered keys, for building output.

use std::fmt::Write as _;

use serde::ser::{Serialize, Serializer};
use serde_json::Value;

use crate::document::Document;
use crate::format::Format;
use crate::node::{Content, Node};
use crate::options::Options;

/// Returns `text` as a JSON string. All control characters are escaped, so that a terminal can show
/// it.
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

/// A JSON value whose keys keep their order. Those of a `serde_json::Value` do so only with a
/// feature that would change it for every crate in the build.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the variants are JSON's")]
pub enum Json {
    #[default]
    Null,
    Bool(bool),
    Number(serde_json::Number),
    String(String),
    List(Vec<Json>),
    Map(Vec<(String, Json)>),
}

impl Json {
    /// Returns a map of `members`.
    pub fn map<K: Into<String>>(members: impl IntoIterator<Item = (K, Self)>) -> Self {
        Self::Map(members.into_iter().map(|(key, value)| (key.into(), value)).collect())
    }

    /// Returns the value under `key`, if this is a map that has it.
    pub fn get(&self, key: &str) -> Option<&Self> {
        let Self::Map(members) = self else { return None };
        members.iter().find(|(own, _)| own == key).map(|(_, value)| value)
    }

    /// Replaces the value of `key` in a map, or adds it at the end.
    pub fn set(&mut self, key: &str, value: impl Into<Self>) {
        let Self::Map(members) = self else { return };
        match members.iter_mut().find(|(own, _)| own == key) {
            Some((_, old)) => *old = value.into(),
            None => members.push((key.to_owned(), value.into())),
        }
    }

    /// Converts the value to a document, which has no root if the value exceeds the limits on a
    /// file.
    pub fn to_document(&self) -> Document<'static> {
        Document::read(self.to_string().as_bytes(), Options::of(Format::Json)).0.into_owned()
    }
}

/// The JSON is written on one line, or indented with `{:#}`.
impl std::fmt::Display for Json {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let text = if f.alternate() {
            serde_json::to_string_pretty(self)
        } else {
            serde_json::to_string(self)
        };
        f.write_str(&text.map_err(|_| std::fmt::Error)?)
    }
}

impl Serialize for Json {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Null => serializer.serialize_unit(),
            Self::Bool(flag) => flag.serialize(serializer),
            Self::Number(number) => number.serialize(serializer),
            Self::String(text) => text.serialize(serializer),
            Self::List(items) => items.serialize(serializer),
            Self::Map(members) => {
                serializer.collect_map(members.iter().map(|(key, value)| (key, value)))
            }
        }
    }
}

impl From<Node<'_>> for Json {
    fn from(node: Node<'_>) -> Self {
        match node.content() {
            Content::Null => Self::Null,
            Content::Bool(flag) => Self::Bool(flag),
            Content::Number(number) => Self::Number(number.to_json()),
            Content::String(text) => text.into(),
            Content::List => node.items().collect(),
            Content::Map => {
                Self::map(node.members().map(|(key, value)| (key.text(), value.into())))
            }
        }
    }
}

impl From<&str> for Json {
    fn from(text: &str) -> Self {
        Self::String(text.to_owned())
    }
}

impl From<bool> for Json {
    fn from(flag: bool) -> Self {
        Self::Bool(flag)
    }
}

impl From<usize> for Json {
    fn from(count: usize) -> Self {
        Self::Number(count.into())
    }
}

/// A whole number is written without a point. One that is not finite is null.
impl From<f64> for Json {
    fn from(number: f64) -> Self {
        match crate::Number::Float(number).as_i64() {
            Some(whole) => Self::Number(whole.into()),
            None => serde_json::Number::from_f64(number).map_or(Self::Null, Self::Number),
        }
    }
}

impl<T: Into<Self>> FromIterator<T> for Json {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }
}
