//! Our tree as an instance that `jsonschema` can read without a copy.

use std::borrow::Cow;
use std::ops::ControlFlow;

use jsonschema::JsonType;
use jsonschema::json::{self, NodeIdentity};
use serde_json::Value;

use crate::document::{Content, Document, Items, Members, Node, Number};
use crate::repeats::repeats;

pub(super) struct Tree;

impl json::Json for Tree {
    type Node<'a> = Node<'a>;
    type PreparedKey = Box<str>;
    type StringBuffer = ();

    // Looking a key up is a pass over the map, so one pass over it always wins.
    const KEYS_PER_LOOKUP: usize = 1 << 16;
    const MEMBERS_PER_PROPERTY: usize = 1 << 16;
    const ACYCLIC: bool = true;

    fn prepare_key(key: &str) -> Box<str> {
        key.into()
    }

    fn with_string_node<T>((): &mut (), string: &str, f: impl FnOnce(Node<'_>) -> T) -> T {
        f(Document::from_value(&string.into()).0.node(0))
    }
}

impl<'a> json::Node<'a, Tree> for Node<'a> {
    type Object = Self;
    type Array = Self;
    type Number = Number;

    fn as_object(&self) -> Option<Self> {
        self.is_map().then_some(*self)
    }

    fn as_array(&self) -> Option<Self> {
        self.is_list().then_some(*self)
    }

    fn as_string(&self) -> Option<Cow<'a, str>> {
        self.as_str().map(Cow::Borrowed)
    }

    fn as_number(&self) -> Option<Number> {
        if let Content::Number(number) = self.content() { Some(number) } else { None }
    }

    fn as_boolean(&self) -> Option<bool> {
        self.as_bool()
    }

    fn is_null(&self) -> bool {
        Node::is_null(*self)
    }

    fn json_type(&self) -> JsonType {
        match self.content() {
            Content::Null => JsonType::Null,
            Content::Bool(_) => JsonType::Boolean,
            Content::Number(_) => JsonType::Number,
            Content::String(_) => JsonType::String,
            Content::List => JsonType::Array,
            Content::Map => JsonType::Object,
        }
    }

    fn equals_value(&self, expected: &Value) -> bool {
        match (self.content(), expected) {
            (Content::String(text), _) => expected == text,
            (Content::List, Value::Array(items)) => {
                self.items().count() == items.len()
                    && self.items().zip(items).all(|(own, item)| own.equals_value(item))
            }
            (Content::Map, Value::Object(members)) => {
                Node::members(*self).count() == members.len()
                    && Node::members(*self).all(|(key, own)| {
                        members.get(key.text()).is_some_and(|value| own.equals_value(value))
                    })
            }
            _ => json::cmp::equal(&self.to_value(), expected),
        }
    }

    /// Lists and maps come out empty. Equality and uniqueness have methods of their own here, so
    /// this only fills errors, and a copy of the file in each would take quadratic time.
    fn to_value(&self) -> Cow<'a, Value> {
        Cow::Owned(match self.content() {
            Content::Null => Value::Null,
            Content::Bool(value) => value.into(),
            Content::Number(number) => number.to_json().into(),
            Content::String(text) => text.into(),
            Content::List => Value::Array(Vec::new()),
            Content::Map => Value::Object(serde_json::Map::new()),
        })
    }

    fn identity(&self) -> Option<NodeIdentity> {
        Some(NodeIdentity::tagged(std::ptr::from_ref(self.document()).addr(), self.id()))
    }
}

impl<'a> json::Object<'a, Tree> for Node<'a> {
    type Node = Self;
    type MemberName = &'a str;
    type MembersIter = NamedMembers<'a>;

    fn len(&self) -> usize {
        Node::members(*self).count()
    }

    fn get(&self, key: &Box<str>) -> Option<Self> {
        Node::get(*self, key)
    }

    fn members(&self) -> NamedMembers<'a> {
        NamedMembers(Node::members(*self))
    }

    fn try_for_each_name_node<B>(
        &self,
        (): &mut (),
        mut f: impl FnMut(Node<'_>) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        Node::members(*self).try_for_each(|(key, _)| f(key))
    }
}

pub(crate) struct NamedMembers<'a>(Members<'a>);

impl<'a> Iterator for NamedMembers<'a> {
    type Item = (&'a str, Node<'a>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.0.next().map(|(key, value)| (key.text(), value))
    }
}

impl<'a> json::Array<'a, Tree> for Node<'a> {
    type Node = Self;
    type ElementsIter = Items<'a>;

    fn len(&self) -> usize {
        self.items().count()
    }

    fn elements(&self) -> Items<'a> {
        self.items()
    }

    fn is_unique(&self) -> bool {
        self.items().nth(1).is_none() || repeated_items(*self).is_empty()
    }
}

/// Each item of `list` that equals an earlier one, after that one.
pub(super) fn repeated_items(list: Node<'_>) -> Vec<(Node<'_>, Node<'_>)> {
    let prints: Vec<_> = list.items().map(fingerprint).collect();
    let items: Vec<_> = list.items().zip(&prints).collect();
    repeats(&items, |(_, print)| print)
        .into_iter()
        .map(|((first, _), (again, _))| (first, again))
        .collect()
}

/// A text that two nodes share exactly when JSON Schema calls them equal.
fn fingerprint(node: Node<'_>) -> String {
    match node.content() {
        Content::String(text) => format!("{}'{text}", text.len()),
        Content::Number(Number::Large(large)) => format!("{large};"),
        Content::Number(Number::Integer(integer)) => format!("{integer};"),
        // Adding zero turns -0 into 0.
        Content::Number(Number::Float(float)) if float.fract() == 0.0 => {
            format!("{:.0};", float + 0.0)
        }
        Content::List => format!("[{}]", node.items().map(fingerprint).collect::<String>()),
        Content::Map => {
            let mut members: Vec<_> =
                node.members().map(|(key, value)| fingerprint(key) + &fingerprint(value)).collect();
            members.sort();
            format!("{{{}}}", members.concat())
        }
        scalar => format!("{scalar:?};"),
    }
}

impl json::JsonNumber for Number {
    fn as_u64(&self) -> Option<u64> {
        match *self {
            Self::Integer(integer) => integer.try_into().ok(),
            Self::Large(large) => Some(large),
            Self::Float(_) => None,
        }
    }

    fn as_i64(&self) -> Option<i64> {
        if let Self::Integer(integer) = *self { Some(integer) } else { None }
    }

    fn as_f64(&self) -> Option<f64> {
        Some(Number::as_f64(*self))
    }

    fn as_str(&self) -> Cow<'_, str> {
        self.to_json().to_string().into()
    }

    fn to_number(&self) -> Cow<'_, serde_json::Number> {
        Cow::Owned(self.to_json())
    }

    fn is_integer(&self) -> bool {
        !matches!(self, Self::Float(float) if float.fract() != 0.0)
    }
}
