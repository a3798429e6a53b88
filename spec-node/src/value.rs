//! [`FileValue`]: the value of any bfloo file, with its keys in order.

use std::collections::HashMap;
use std::{fmt, iter};

use serde::Serialize;
use serde::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use spec_document::{Document, Format, Json, Node, Options};

#[derive(Clone, Serialize)]
pub(crate) struct FileValue(Json);

impl FileValue {
    /// Reads what `JSON.stringify` wrote. The error has a position, and quotes no value.
    pub(crate) fn from_json(json: &str) -> napi::Result<Self> {
        serde_json::from_str(json).map_err(|error| {
            napi::Error::from_reason(format!("the value is not a file's data: {error}"))
        })
    }

    pub(crate) fn to_value(&self) -> napi::Result<serde_json::Value> {
        serde_json::to_value(self).map_err(|error| napi::Error::from_reason(error.to_string()))
    }

    /// Restores the order that `text` gives to names such as `2024`. JavaScript moves those to the
    /// front of an object, and an update would move them in the file.
    pub(crate) fn with_order_of(mut self, text: &[u8]) -> Self {
        if let Some(old) = Document::read(text, Options::of(Format::Yaml)).0.root() {
            restore_order(&mut self.0, old);
        }
        self
    }
}

fn restore_order(new: &mut Json, old: Node<'_>) {
    let Json::Map(members) = new else { return };
    let old: HashMap<_, _> = old
        .members()
        .enumerate()
        .map(|(index, (key, value))| (key.text(), (index, value)))
        .collect();
    if members.iter().any(|(key, _)| key.parse::<u32>().is_ok()) {
        members.sort_by_key(|(key, _)| old.get(&**key).map_or(usize::MAX, |&(index, _)| index));
    }
    for (key, value) in members {
        if let Some(&(_, old)) = old.get(&**key) {
            restore_order(value, old);
        }
    }
}

impl<'de> Deserialize<'de> for FileValue {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(JsonVisitor).map(Self)
    }
}

struct JsonVisitor;

impl<'de> Visitor<'de> for JsonVisitor {
    type Value = Json;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a JSON value")
    }

    fn visit_unit<E>(self) -> Result<Json, E> {
        Ok(Json::Null)
    }

    fn visit_bool<E>(self, flag: bool) -> Result<Json, E> {
        Ok(flag.into())
    }

    fn visit_i64<E>(self, integer: i64) -> Result<Json, E> {
        Ok(Json::Number(integer.into()))
    }

    fn visit_u64<E>(self, integer: u64) -> Result<Json, E> {
        Ok(Json::Number(integer.into()))
    }

    fn visit_f64<E>(self, float: f64) -> Result<Json, E> {
        Ok(float.into())
    }

    fn visit_str<E>(self, text: &str) -> Result<Json, E> {
        Ok(text.into())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Json, A::Error> {
        let items = iter::from_fn(|| items.next_element::<FileValue>().transpose());
        items.map(|item| Ok(item?.0)).collect()
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<Json, A::Error> {
        let members = iter::from_fn(|| members.next_entry::<String, FileValue>().transpose());
        let members = members.map(|member| member.map(|(key, FileValue(value))| (key, value)));
        members.collect::<Result<_, _>>().map(Json::Map)
    }
}
