//! Our tree as an instance that `jsonschema` can read without a copy.

use std::borrow::Cow;
use std::ops::ControlFlow;

use jsonschema::JsonType;
use jsonschema::json::{self, NodeIdentity};
use serde_json::Value;
use spec_document::{Content, Document, Items, Members, Node, Number, repeats};

pub(super) struct Tree;

/// A node, or a map with nothing but that node in it.
///
/// The key of such a map selects one of a schema's properties, so one validator can answer many
/// queries. A validator for each query would compile shared definitions again and again.
#[derive(Clone, Copy)]
pub(super) struct Instance<'a> {
    pub node: Node<'a>,
    key: Option<&'a str>,
}

impl<'a> Instance<'a> {
    #[inline]
    pub(super) fn of(node: Node<'a>) -> Self {
        Self { node, key: None }
    }

    pub(super) fn in_map(key: &'a str, node: Node<'a>) -> Self {
        Self { node, key: Some(key) }
    }
}

impl json::Json for Tree {
    type Node<'a> = Instance<'a>;
    type PreparedKey = Box<str>;
    type StringBuffer = ();

    // Looking up one key takes a pass over the map, so iterating over the map is always faster.
    const KEYS_PER_LOOKUP: usize = 1 << 16;
    const MEMBERS_PER_PROPERTY: usize = 1 << 16;
    const ACYCLIC: bool = true;

    fn prepare_key(key: &str) -> Box<str> {
        key.into()
    }

    fn with_string_node<T>((): &mut (), string: &str, f: impl FnOnce(Instance<'_>) -> T) -> T {
        f(Instance::of(Document::from_value(&string.into()).0.node(0)))
    }
}

// A query map is only validated by `properties`, so only the methods which that calls handle its
// key.
impl<'a> json::Node<'a, Tree> for Instance<'a> {
    type Object = Self;
    type Array = Self;
    type Number = Numeral;

    #[inline]
    fn as_object(&self) -> Option<Self> {
        (self.node.is_map() || self.key.is_some()).then_some(*self)
    }

    #[inline]
    fn as_array(&self) -> Option<Self> {
        self.node.is_list().then_some(*self)
    }

    #[inline]
    fn as_string(&self) -> Option<Cow<'a, str>> {
        self.node.as_str().map(Cow::Borrowed)
    }

    #[inline]
    fn as_number(&self) -> Option<Numeral> {
        self.node.as_number().map(Numeral::of)
    }

    #[inline]
    fn as_boolean(&self) -> Option<bool> {
        self.node.as_bool()
    }

    #[inline]
    fn is_null(&self) -> bool {
        self.node.is_null()
    }

    #[inline]
    fn json_type(&self) -> JsonType {
        match self.node.content() {
            _ if self.key.is_some() => JsonType::Object,
            Content::Null => JsonType::Null,
            Content::Bool(_) => JsonType::Boolean,
            Content::Number(_) => JsonType::Number,
            Content::String(_) => JsonType::String,
            Content::List => JsonType::Array,
            Content::Map => JsonType::Object,
        }
    }

    #[inline]
    fn string_length_within(&self, least: u64, most: u64) -> Option<bool> {
        let text = self.node.as_str()?;
        // A character has one to four bytes, which mostly decides it without counting.
        let bytes = text.len() as u64;
        let surely_fits = least <= bytes.div_ceil(4) && bytes <= most;
        Some(surely_fits || (least..=most).contains(&(text.chars().count() as u64)))
    }

    fn equals_value(&self, expected: &Value) -> bool {
        let equals = |node, expected| Self::of(node).equals_value(expected);
        let node = self.node;
        match (node.content(), expected) {
            (Content::String(text), _) => expected == text,
            (Content::List, Value::Array(items)) => {
                node.items().count() == items.len()
                    && node.items().zip(items).all(|(own, item)| equals(own, item))
            }
            (Content::Map, Value::Object(members)) => {
                let is_there = |(key, own): (Node<'a>, _)| {
                    members.get(key.text()).is_some_and(|value| equals(own, value))
                };
                node.members().count() == members.len() && node.members().all(is_there)
            }
            (Content::List | Content::Map, _) => false,
            _ => json::cmp::equal(&self.to_value(), expected),
        }
    }

    fn to_value(&self) -> Cow<'a, Value> {
        Cow::Owned(match self.as_number() {
            Some(Numeral(number)) => number.to_json().into(),
            None => self.node.to_value(),
        })
    }

    #[inline]
    fn identity(&self) -> Option<NodeIdentity> {
        let document = std::ptr::from_ref(self.node.document()).addr();
        Some(NodeIdentity::tagged(
            document,
            if self.key.is_some() { u32::MAX } else { self.node.id() },
        ))
    }
}

impl<'a> json::Object<'a, Tree> for Instance<'a> {
    type Node = Self;
    type MemberName = &'a str;
    type MembersIter = NamedMembers<'a>;

    #[inline]
    fn len(&self) -> usize {
        if self.key.is_some() { 1 } else { self.node.members().count() }
    }

    #[inline]
    fn get(&self, key: &Box<str>) -> Option<Self> {
        match self.key {
            None => self.node.get(key).map(Self::of),
            Some(own) => (own == &**key).then_some(Self::of(self.node)),
        }
    }

    #[inline]
    fn members(&self) -> NamedMembers<'a> {
        match self.key {
            None => NamedMembers::Written(self.node.members()),
            Some(key) => NamedMembers::Question(Some((key, self.node))),
        }
    }

    fn try_for_each_name_node<B>(
        &self,
        (): &mut (),
        mut f: impl FnMut(Instance<'_>) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        self.node.members().try_for_each(|(key, _)| f(Instance::of(key)))
    }
}

pub(super) enum NamedMembers<'a> {
    Written(Members<'a>),
    Question(Option<(&'a str, Node<'a>)>),
}

impl<'a> Iterator for NamedMembers<'a> {
    type Item = (&'a str, Instance<'a>);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        match self {
            Self::Written(members) => {
                members.next().map(|(key, value)| (key.text(), Instance::of(value)))
            }
            Self::Question(only) => only.take().map(|(key, value)| (key, Instance::of(value))),
        }
    }
}

impl<'a> json::Array<'a, Tree> for Instance<'a> {
    type Node = Self;
    type ElementsIter = Elements<'a>;

    #[inline]
    fn len(&self) -> usize {
        self.node.items().count()
    }

    #[inline]
    fn elements(&self) -> Elements<'a> {
        Elements(self.node.items())
    }

    fn is_unique(&self) -> bool {
        if self.node.items().nth(1).is_none() {
            return true;
        }
        // Most such lists hold strings, which need no copy to be compared.
        if let Some(texts) = self.node.items().map(Node::as_str).collect::<Option<Vec<_>>>() {
            return repeats(&texts, |text| text).next().is_none();
        }
        let prints: Vec<_> = self.node.items().map(Node::fingerprint).collect();
        repeats(&prints.iter().collect::<Vec<_>>(), |print| print).next().is_none()
    }
}

pub(super) struct Elements<'a>(Items<'a>);

impl<'a> Iterator for Elements<'a> {
    type Item = Instance<'a>;

    #[inline]
    fn next(&mut self) -> Option<Instance<'a>> {
        self.0.next().map(Instance::of)
    }
}

pub(super) struct Numeral(Number);

impl Numeral {
    /// Converts a number. An integer just below the 64-bit range must not be rounded into that
    /// range.
    #[inline]
    fn of(number: Number) -> Self {
        match number {
            Number::Huge(rounded) if rounded < 0.0 => {
                Self(Number::Huge(rounded.min((-2f64.powi(63)).next_down())))
            }
            _ => Self(number),
        }
    }
}

impl json::JsonNumber for Numeral {
    #[inline]
    fn as_u64(&self) -> Option<u64> {
        match self.0 {
            Number::Integer(integer) => integer.try_into().ok(),
            Number::Large(large) => Some(large),
            Number::Huge(_) | Number::Float(_) => None,
        }
    }

    #[inline]
    fn as_i64(&self) -> Option<i64> {
        if let Number::Integer(integer) = self.0 { Some(integer) } else { None }
    }

    #[inline]
    fn as_f64(&self) -> Option<f64> {
        Some(self.0.as_f64())
    }

    fn as_str(&self) -> Cow<'_, str> {
        self.0.to_json().to_string().into()
    }

    fn to_number(&self) -> Cow<'_, serde_json::Number> {
        Cow::Owned(self.0.to_json())
    }

    #[inline]
    fn is_integer(&self) -> bool {
        !matches!(self.0, Number::Float(float) if float.fract() != 0.0)
    }

    fn is_written_as_integer(&self) -> bool {
        !matches!(self.0, Number::Float(_))
    }
}

#[cfg(test)]
mod tests {
    use jsonschema::json::Node as _;

    use super::*;

    #[test]
    fn a_length_counts_characters_of_any_width() {
        for character in ["a", "é", "€", "🦀"] {
            for (count, fits) in [(1, false), (2, true), (8, true), (9, false)] {
                let (document, _) = Document::from_value(&character.repeat(count).into());
                let text = Instance::of(document.node(0));
                assert_eq!(text.string_length_within(2, 8), Some(fits), "{count} of {character}");
            }
        }
    }
}
