//! What generated code calls. It may change in any release.

#![expect(clippy::missing_errors_doc, reason = "only generated code calls these functions")]

mod buffer;

use std::borrow::Cow;
use std::marker::PhantomData;
use std::{fmt, vec};

use serde::de::{self, Deserialize, Deserializer, Error, MapAccess, Visitor};
use serde::ser::{self, Serialize, SerializeSeq, Serializer};

pub use crate::included_schema::included;
pub use crate::map::Map;
pub use buffer::Buffer;
pub use serde;
pub use serde_json;
pub use spec_macros::include_schema;

/// The items of a list that have not been read yet.
pub struct ItemReader<'de, E>(vec::IntoIter<Buffer<'de>>, PhantomData<E>);

impl<'de, E: de::Error> ItemReader<'de, E> {
    /// Takes a list from `deserializer`.
    pub fn new<D: Deserializer<'de, Error = E>>(deserializer: D) -> Result<Self, E> {
        Ok(Self(Vec::deserialize(deserializer)?.into_iter(), PhantomData))
    }

    /// Returns the next item, if there is one.
    pub fn optional<T: Deserialize<'de>>(&mut self) -> Result<Option<T>, E> {
        self.0.next().map(|item| item.read()).transpose()
    }

    /// Returns the next item.
    pub fn required<T: Deserialize<'de>>(&mut self) -> Result<T, E> {
        self.optional()?.ok_or_else(|| E::custom("the list is too short"))
    }

    /// Returns all further items.
    pub fn rest<T: Deserialize<'de>>(&mut self) -> Result<Vec<T>, E> {
        self.0.by_ref().map(|item| item.read()).collect()
    }

    /// Fails if an item is left.
    pub fn end(self) -> Result<(), E> {
        if self.0.len() == 0 { Ok(()) } else { Err(E::custom("the list is too long")) }
    }
}

/// A list that is being written.
pub struct ItemWriter<S: Serializer> {
    list: S::SerializeSeq,
    has_gap: bool,
}

impl<S: Serializer> ItemWriter<S> {
    /// Starts a list.
    pub fn new(serializer: S) -> Result<Self, S::Error> {
        Ok(Self { list: serializer.serialize_seq(None)?, has_gap: false })
    }

    /// Writes `item`. No item may follow an absent one, since it would move up a position.
    pub fn write<T: Serialize>(&mut self, item: Option<&T>) -> Result<(), S::Error> {
        match item {
            Some(_) if self.has_gap => {
                Err(ser::Error::custom("an item of a tuple follows one that is left out"))
            }
            Some(item) => self.list.serialize_element(item),
            None => {
                self.has_gap = true;
                Ok(())
            }
        }
    }

    /// Ends the list.
    pub fn end(self) -> Result<S::Ok, S::Error> {
        self.list.end()
    }
}

/// A generated struct.
pub trait Record: Sized {
    /// Reads its fields.
    fn read<'de, A: MapAccess<'de>>(map: A) -> Result<Self, A::Error>;
}

/// Reads a struct.
pub fn record<'de, T: Record, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
    deserializer.deserialize_map(RecordVisitor(PhantomData))
}

/// Reads the next key of `map`.
pub fn next_key<'de, A: MapAccess<'de>>(map: &mut A) -> Result<Option<Cow<'de, str>>, A::Error> {
    Ok(map.next_key::<Text<'de>>()?.map(|text| text.0))
}

/// Reads the value of `key` into `slot`. A null is a value too, and not an absence.
pub fn fill<'de, T: Deserialize<'de>, A: MapAccess<'de>>(
    slot: &mut Option<T>,
    map: &mut A,
    key: &'static str,
) -> Result<(), A::Error> {
    match slot.replace(map.next_value()?) {
        Some(_) => Err(Error::duplicate_field(key)),
        None => Ok(()),
    }
}

/// Returns the value of `key`, which must have been given.
pub fn required<T, E: Error>(slot: Option<T>, key: &'static str) -> Result<T, E> {
    slot.ok_or_else(|| E::missing_field(key))
}

/// Reads one of `words`, and returns the variant at its position.
pub fn choice<'de, T: Copy, D: Deserializer<'de>>(
    deserializer: D,
    words: &'static [&'static str],
    variants: &[T],
) -> Result<T, D::Error> {
    let Text(word) = Text::deserialize(deserializer)?;
    match words.iter().position(|&own| own == word) {
        Some(position) => Ok(variants[position]),
        None => Err(Error::unknown_variant(&word, words)),
    }
}

/// Returns the error for a value that fits no variant of the enum `name`.
pub fn no_variant<E: Error>(name: &str) -> E {
    E::custom(format_args!("the value fits no variant of `{name}`"))
}

struct RecordVisitor<T>(PhantomData<T>);

impl<'de, T: Record> Visitor<'de> for RecordVisitor<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a map")
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<T, A::Error> {
        T::read(map)
    }
}

/// A string that is borrowed where the input allows that.
struct Text<'de>(Cow<'de, str>);

impl<'de> Deserialize<'de> for Text<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_str(TextVisitor)
    }
}

struct TextVisitor;

impl<'de> Visitor<'de> for TextVisitor {
    type Value = Text<'de>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a string")
    }

    fn visit_borrowed_str<E>(self, text: &'de str) -> Result<Self::Value, E> {
        Ok(Text(text.into()))
    }

    fn visit_str<E>(self, text: &str) -> Result<Self::Value, E> {
        Ok(Text(text.to_owned().into()))
    }
}
