//! JSON as its author wrote it: keys in order, numbers by their digits, each value with its place.
//!
//! `serde_json::Value` keeps order and digits only under features that would change `serde_json`
//! for every crate in a user's build.

mod read;
mod write;

use std::rc::Rc;

pub(crate) use read::read;
use serde_json::Value;

/// A line and a column in characters, both from 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Position {
    pub line: usize,
    pub column: usize,
}

/// A value. Clones share their content, so inlining a schema many times costs no memory.
#[derive(Clone, Debug)]
pub(crate) struct Json {
    /// Where the value starts; for an object's member, where its key does.
    pub at: Position,
    pub data: Data,
    /// Levels of arrays and objects, this one included.
    height: usize,
}

#[derive(Clone, Debug)]
pub(crate) enum Data {
    Null,
    Bool(bool),
    Number(Rc<str>),
    String(Rc<str>),
    Array(Rc<[Json]>),
    Object(Rc<[Member]>),
}

pub(crate) type Member = (Rc<str>, Json);

impl Json {
    fn new(data: Data) -> Self {
        let height = match &data {
            Data::Array(items) => 1 + items.iter().map(Self::height).max().unwrap_or(0),
            Data::Object(members) => 1 + members.iter().map(|(_, v)| v.height).max().unwrap_or(0),
            _ => 0,
        };
        Self { at: Position::default(), data, height }
    }

    pub(crate) fn string(text: &str) -> Self {
        Self::new(Data::String(text.into()))
    }

    pub(crate) fn array(items: impl IntoIterator<Item = Self>) -> Self {
        Self::new(Data::Array(items.into_iter().collect()))
    }

    pub(crate) fn object<K: Into<Rc<str>>>(members: impl IntoIterator<Item = (K, Self)>) -> Self {
        Self::new(Data::Object(members.into_iter().map(|(k, v)| (k.into(), v)).collect()))
    }

    pub(crate) fn placed(self, at: Position) -> Self {
        Self { at, ..self }
    }

    pub(crate) fn height(&self) -> usize {
        self.height
    }

    pub(crate) fn as_bool(&self) -> Option<bool> {
        if let Data::Bool(value) = self.data { Some(value) } else { None }
    }

    pub(crate) fn as_str(&self) -> Option<&str> {
        if let Data::String(text) = &self.data { Some(text) } else { None }
    }

    pub(crate) fn as_f64(&self) -> Option<f64> {
        if let Data::Number(digits) = &self.data { digits.parse().ok() } else { None }
    }

    pub(crate) fn is_null(&self) -> bool {
        matches!(self.data, Data::Null)
    }

    /// The items of an array; none for any other value.
    pub(crate) fn items(&self) -> &[Self] {
        if let Data::Array(items) = &self.data { items } else { &[] }
    }

    /// The members of an object; none for any other value.
    pub(crate) fn members(&self) -> &[Member] {
        if let Data::Object(members) = &self.data { members } else { &[] }
    }

    pub(crate) fn get(&self, key: &str) -> Option<&Self> {
        self.members().iter().find(|(name, _)| &**name == key).map(|(_, value)| value)
    }

    pub(crate) fn to_value(&self) -> Value {
        match &self.data {
            Data::Null => Value::Null,
            Data::Bool(value) => Value::Bool(*value),
            Data::Number(digits) => digits.parse().map_or(Value::Null, Value::Number),
            Data::String(text) => Value::from(&**text),
            Data::Array(items) => items.iter().map(Self::to_value).collect(),
            Data::Object(members) => members.iter().map(|(k, v)| (&**k, v.to_value())).collect(),
        }
    }
}
