//! A value that is kept until it is known which variant it is.
//!
//! A `serde_json::Value` would lose the order of the keys, and copy each string.

use std::borrow::Cow;
use std::{fmt, iter};

use serde::de::value::{self, MapDeserializer, SeqDeserializer};
use serde::de::{
    Deserialize, Deserializer, Error, IntoDeserializer, MapAccess, SeqAccess, Visitor,
};

/// With its feature `arbitrary_precision`, which any crate in the build may turn on, `serde_json`
/// passes each number that is no 64-bit integer as a map with this one key.
const ARBITRARY_PRECISION_KEY: &str = "$serde_json::private::Number";

/// Any JSON value.
pub struct Buffer<'de>(Content<'de>);

enum Content<'de> {
    Null,
    Bool(bool),
    Signed(i64),
    Unsigned(u64),
    Float(f64),
    Text(Cow<'de, str>),
    List(Vec<Buffer<'de>>),
    Map(Vec<(Buffer<'de>, Buffer<'de>)>),
}

impl<'de> Buffer<'de> {
    /// Reads a map, and takes the string under `tag` out of it.
    pub fn tagged<D: Deserializer<'de>>(
        deserializer: D,
        tag: &'static str,
    ) -> Result<(Cow<'de, str>, Self), D::Error> {
        let Content::Map(mut members) = Self::deserialize(deserializer)?.0 else {
            return Err(Error::custom(format_args!("expected a map with a `{tag}`")));
        };
        let position = members
            .iter()
            .position(|(key, _)| key.is_word(tag))
            .ok_or_else(|| Error::missing_field(tag))?;
        match members.remove(position).1.0 {
            Content::Text(value) => Ok((value, Self(Content::Map(members)))),
            _ => Err(Error::custom(format_args!("`{tag}` must be a string"))),
        }
    }

    /// Reads it as a `T`.
    pub fn read<T: Deserialize<'de>, E: Error>(&self) -> Result<T, E> {
        T::deserialize(self).map_err(E::custom)
    }

    /// Returns the value as `variant`, if it `could_fit` and deserializes.
    pub fn attempt<T: Deserialize<'de>, U>(
        &self,
        could_fit: bool,
        variant: fn(T) -> U,
    ) -> Option<U> {
        if could_fit { T::deserialize(self).ok().map(variant) } else { None }
    }

    /// Returns whether it is of one of the JSON types with these `names`.
    pub fn is_of(&self, names: &[&str]) -> bool {
        names.contains(&match self.0 {
            Content::Null => "null",
            Content::Bool(_) => "boolean",
            Content::Signed(_) | Content::Unsigned(_) | Content::Float(_) => "number",
            Content::Text(_) => "string",
            Content::List(_) => "array",
            Content::Map(_) => "object",
        })
    }

    /// Returns whether it is a map with each key, and under that one of its words, if it has any.
    pub fn has(&self, keys: &[(&str, &[&str])]) -> bool {
        let Content::Map(members) = &self.0 else { return false };
        keys.iter().all(|(key, words)| {
            let member = members.iter().find(|(own, _)| own.is_word(key));
            member.is_some_and(|(_, value)| {
                words.is_empty() || words.iter().any(|word| value.is_word(word))
            })
        })
    }

    fn is_word(&self, word: &str) -> bool {
        match &self.0 {
            Content::Text(text) => text == word,
            Content::Bool(flag) => word.parse() == Ok(*flag),
            _ => self.whole().is_some_and(|whole| word.parse() == Ok(whole)),
        }
    }

    /// Converts a whole float to an integer. A schema takes `5.0` for an integer, so the types must
    /// too.
    fn whole(&self) -> Option<i128> {
        match self.0 {
            Content::Signed(whole) => Some(whole.into()),
            Content::Unsigned(whole) => Some(whole.into()),
            #[expect(clippy::cast_possible_truncation, reason = "it is whole and in range")]
            Content::Float(float) if float.fract() == 0.0 && float.abs() < 2f64.powi(64) => {
                Some(float as i128)
            }
            _ => None,
        }
    }
}

impl<'de> Deserialize<'de> for Buffer<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(ContentVisitor).map(Self)
    }
}

struct ContentVisitor;

impl<'de> Visitor<'de> for ContentVisitor {
    type Value = Content<'de>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a JSON value")
    }

    fn visit_unit<E>(self) -> Result<Self::Value, E> {
        Ok(Content::Null)
    }

    fn visit_none<E>(self) -> Result<Self::Value, E> {
        Ok(Content::Null)
    }

    fn visit_bool<E>(self, flag: bool) -> Result<Self::Value, E> {
        Ok(Content::Bool(flag))
    }

    fn visit_i64<E>(self, whole: i64) -> Result<Self::Value, E> {
        Ok(Content::Signed(whole))
    }

    fn visit_u64<E>(self, whole: u64) -> Result<Self::Value, E> {
        Ok(Content::Unsigned(whole))
    }

    fn visit_f64<E>(self, float: f64) -> Result<Self::Value, E> {
        Ok(Content::Float(float))
    }

    fn visit_borrowed_str<E>(self, text: &'de str) -> Result<Self::Value, E> {
        Ok(Content::Text(text.into()))
    }

    fn visit_str<E>(self, text: &str) -> Result<Self::Value, E> {
        Ok(Content::Text(text.to_owned().into()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Self::Value, A::Error> {
        iter::from_fn(|| items.next_element().transpose())
            .collect::<Result<_, _>>()
            .map(Content::List)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<Self::Value, A::Error> {
        let members: Vec<(Buffer<'_>, Buffer<'_>)> =
            iter::from_fn(|| members.next_entry().transpose()).collect::<Result<_, _>>()?;
        if let [(key, Buffer(Content::Text(digits)))] = &members[..]
            && key.is_word(ARBITRARY_PRECISION_KEY)
        {
            return digits.parse().map(Content::Float).map_err(Error::custom);
        }
        Ok(Content::Map(members))
    }
}

macro_rules! forward_to_integer {
    ($($method:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Self::Error> {
            match self.whole().map(|whole| (i64::try_from(whole), u64::try_from(whole))) {
                Some((Ok(whole), _)) => visitor.visit_i64(whole),
                Some((_, Ok(whole))) => visitor.visit_u64(whole),
                _ => self.deserialize_any(visitor),
            }
        }
    )*};
}

impl<'de> Deserializer<'de> for &Buffer<'de> {
    type Error = value::Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Self::Error> {
        match &self.0 {
            Content::Null => visitor.visit_unit(),
            Content::Bool(flag) => visitor.visit_bool(*flag),
            Content::Signed(whole) => visitor.visit_i64(*whole),
            Content::Unsigned(whole) => visitor.visit_u64(*whole),
            Content::Float(float) => visitor.visit_f64(*float),
            Content::Text(Cow::Borrowed(text)) => visitor.visit_borrowed_str(text),
            Content::Text(Cow::Owned(text)) => visitor.visit_str(text),
            Content::List(items) => SeqDeserializer::new(items.iter()).deserialize_any(visitor),
            Content::Map(members) => {
                MapDeserializer::new(members.iter().map(|(key, value)| (key, value)))
                    .deserialize_any(visitor)
            }
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Self::Error> {
        if matches!(self.0, Content::Null) {
            visitor.visit_none()
        } else {
            visitor.visit_some(self)
        }
    }

    forward_to_integer!(deserialize_u16 deserialize_u32 deserialize_u64 deserialize_i32 deserialize_i64 deserialize_i128);

    serde::forward_to_deserialize_any! {
        bool i8 i16 u8 u128 f32 f64 char str string bytes byte_buf unit unit_struct newtype_struct
        seq tuple tuple_struct map struct enum identifier ignored_any
    }
}

impl<'de> IntoDeserializer<'de> for &Buffer<'de> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}
