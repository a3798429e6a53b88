//! Reading and writing the items of a tuple struct.

use std::marker::PhantomData;
use std::vec;

use serde::de::{self, Deserialize, Deserializer};
use serde::ser::{self, Serialize, SerializeSeq, Serializer};

use super::buffer::Buffer;

/// The items of a list that have not been read yet.
pub struct ItemReader<'de, E>(vec::IntoIter<Buffer<'de>>, PhantomData<E>);

impl<'de, E: de::Error> ItemReader<'de, E> {
    /// Takes a list from `deserializer`.
    pub fn new<D: Deserializer<'de, Error = E>>(deserializer: D) -> Result<Self, E> {
        Ok(Self(Vec::deserialize(deserializer)?.into_iter(), PhantomData))
    }

    /// The next item, if there is one.
    pub fn optional<T: Deserialize<'de>>(&mut self) -> Result<Option<T>, E> {
        self.0.next().map(|item| item.read()).transpose()
    }

    /// The next item.
    pub fn required<T: Deserialize<'de>>(&mut self) -> Result<T, E> {
        self.optional()?.ok_or_else(|| E::custom("the list is too short"))
    }

    /// All further items.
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

    /// Writes `item`. After one that is left out there can be none, since it would move up.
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
