//! Deserializes typed values directly from the tree, without building a `Value` first.

use serde::de::value::{Error, MapDeserializer, SeqDeserializer};
use serde::de::{Deserializer, IntoDeserializer, Visitor};

use crate::node::{Content, Node};
use crate::number::Number;

/// A schema takes `5.0` for an integer, so the types must too.
macro_rules! forward_to_integer {
    ($($method:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
            if let Some(whole) = self.as_i64() {
                return visitor.visit_i64(whole);
            }
            match self.integer_digits().and_then(|digits| digits.parse().ok()) {
                Some(large) => visitor.visit_u64(large),
                None => self.deserialize_any(visitor),
            }
        }
    )*};
}

impl<'de> Deserializer<'de> for Node<'de> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.content() {
            Content::Null => visitor.visit_unit(),
            Content::Bool(value) => visitor.visit_bool(value),
            Content::Number(Number::Integer(whole)) => visitor.visit_i64(whole),
            Content::Number(Number::Large(large)) => visitor.visit_u64(large),
            Content::Number(number) => visitor.visit_f64(number.as_f64()),
            Content::String(text) => visitor.visit_borrowed_str(text),
            Content::List => SeqDeserializer::new(self.items()).deserialize_any(visitor),
            Content::Map => MapDeserializer::new(self.members()).deserialize_any(visitor),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if self.is_null() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        _: &[&str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        match self.as_str() {
            Some(variant) => visitor.visit_enum(variant.into_deserializer()),
            None => self.deserialize_any(visitor),
        }
    }

    forward_to_integer! {
        deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 deserialize_u128
        deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_i128
    }

    serde::forward_to_deserialize_any! {
        bool f32 f64 char str string bytes byte_buf unit
        unit_struct newtype_struct seq tuple tuple_struct map struct identifier ignored_any
    }
}

impl<'de> IntoDeserializer<'de, Error> for Node<'de> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}
