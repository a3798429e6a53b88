//! Reading the tree.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

use crate::document::Document;
use crate::number::Number;
use crate::secrets::MASK;
use crate::slot::{Form, Slot};
use crate::span::{NodeId, Span, Spot, narrow};
use crate::words::quote;

/// A value or a key in a document.
#[derive(Clone, Copy)]
pub struct Node<'d> {
    document: &'d Document<'d>,
    id: NodeId,
}

/// What a node is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Content<'d> {
    /// Null, written out or not.
    Null,
    /// True or false.
    Bool(bool),
    /// A number.
    Number(Number),
    /// A string or a key.
    String(&'d str),
    /// A list, which has [`Node::items`].
    List,
    /// A map, which has [`Node::members`].
    Map,
}

impl Document<'_> {
    /// The first of its [roots](Document::roots).
    pub fn root(&self) -> Option<Node<'_>> {
        self.roots().next()
    }

    /// The value of each YAML document in the file, or its one value; none if it cannot be read.
    /// Aliases and merges are expanded, and a map has each key once.
    pub fn roots(&self) -> Items<'_> {
        Items(self, self.expanded..narrow(self.tree.slots.len()))
    }

    /// The roots with their aliases, merges and repeated keys as they are in the text.
    pub fn written(&self) -> Items<'_> {
        if self.expanded == 0 { self.roots() } else { Items(self, 0..self.expanded) }
    }

    /// The node with an id that this document gave out.
    #[inline]
    pub fn node(&self, id: NodeId) -> Node<'_> {
        Node { document: self, id }
    }
}

// Without the content, which may be a secret.
impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Node").field(&self.id).finish()
    }
}

/// Whether both are the same node. [`Node::fingerprint`] compares what they say.
impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id && std::ptr::eq(self.document, other.document)
    }
}

impl<'d> Node<'d> {
    #[inline(always)]
    pub(crate) fn slot(self) -> Slot {
        self.document.tree.slots[self.id as usize].unpack()
    }

    /// Its id in its document.
    #[inline]
    pub fn id(self) -> NodeId {
        self.id
    }

    /// The document that it is in.
    #[inline]
    pub fn document(self) -> &'d Document<'d> {
        self.document
    }

    /// Its text, with any quotes or brackets.
    #[inline]
    pub fn span(self) -> Span {
        self.slot().span
    }

    /// The ids of the node and of all that it holds.
    #[inline(always)]
    pub fn subtree(self) -> Range<NodeId> {
        let slot = self.slot();
        self.id..if matches!(slot.form, Form::List | Form::Map) {
            slot.payload
        } else {
            self.id + 1
        }
    }

    /// What it is.
    #[inline(always)]
    pub fn content(self) -> Content<'d> {
        let Slot { form, payload, .. } = self.slot();
        match form {
            Form::Null | Form::Alias => Content::Null,
            Form::Bool => Content::Bool(payload == 1),
            Form::Natural => Content::Number(Number::Integer(payload.into())),
            Form::Number => Content::Number(self.document.tree.numbers[payload as usize]),
            Form::Plain | Form::Quoted | Form::Stored => Content::String(self.text()),
            Form::List => Content::List,
            Form::Map => Content::Map,
        }
    }

    /// The text of a string or a key; empty for anything else.
    #[inline(always)]
    pub fn text(self) -> &'d str {
        let Slot { form, payload, span, .. } = self.slot();
        let range = match form {
            Form::Plain => span.range(),
            Form::Quoted => span.start as usize + 1..span.end as usize - 1,
            Form::Stored => return &self.document.tree.strings[payload as usize],
            _ => return "",
        };
        self.document.text.get(range).unwrap_or_default()
    }

    /// Its [text](Node::text) as bytes, which takes less checking.
    #[inline(always)]
    pub fn bytes(self) -> &'d [u8] {
        let Slot { form, span, .. } = self.slot();
        let quotes = match form {
            Form::Plain => 0,
            Form::Quoted => 1,
            _ => return self.text().as_bytes(),
        };
        &self.document.text.as_bytes()[span.start as usize + quotes..span.end as usize - quotes]
    }

    /// Its text, if it is a string or a key.
    #[inline(always)]
    pub fn as_str(self) -> Option<&'d str> {
        matches!(self.slot().form, Form::Plain | Form::Quoted | Form::Stored).then(|| self.text())
    }

    /// Its value, if it is a boolean.
    #[inline]
    pub fn as_bool(self) -> Option<bool> {
        let Slot { form, payload, .. } = self.slot();
        (form == Form::Bool).then_some(payload == 1)
    }

    /// Its value, if it is a number.
    #[inline(always)]
    pub fn as_number(self) -> Option<Number> {
        if let Content::Number(number) = self.content() { Some(number) } else { None }
    }

    /// Whether no list or map holds it.
    pub fn is_root(self) -> bool {
        self.slot().is_root
    }

    /// Whether it is a list or a map.
    #[inline]
    pub fn is_collection(self) -> bool {
        matches!(self.slot().form, Form::List | Form::Map)
    }

    /// Its value, if it is a whole number that fits.
    #[inline]
    pub fn as_whole(self) -> Option<i64> {
        self.as_number()?.as_whole()
    }

    /// Whether it is null.
    #[inline]
    pub fn is_null(self) -> bool {
        self.slot().form == Form::Null
    }

    /// Whether it is a list.
    #[inline]
    pub fn is_list(self) -> bool {
        self.slot().form == Form::List
    }

    /// Whether it is a map.
    #[inline]
    pub fn is_map(self) -> bool {
        self.slot().form == Form::Map
    }

    /// Whether it is a key of a map.
    #[inline]
    pub fn is_key(self) -> bool {
        self.slot().is_key
    }

    /// The text at its span.
    pub fn source(self) -> &'d str {
        self.document.text.get(self.span().range()).unwrap_or_default()
    }

    /// It and all that it holds, each before what that holds.
    pub fn descendants(self) -> impl Iterator<Item = Self> {
        self.subtree().map(move |id| self.document.node(id))
    }

    /// Whether it is the null of a key or a dash with nothing after it.
    pub fn is_blank(self) -> bool {
        self.is_null() && self.span().is_empty()
    }

    /// Whether it is the `<<` of a merge, in the tree as written.
    #[inline]
    pub fn is_merge_key(self) -> bool {
        self.is_key() && self.slot().form == Form::Plain && self.text() == "<<"
    }

    /// The anchored node, if it is an alias in the tree as written.
    #[inline]
    pub fn alias_target(self) -> Option<Self> {
        (self.slot().form == Form::Alias).then(|| self.document.node(self.slot().payload))
    }

    /// Returns the same key or scalar in the tree [as written](Document::written).
    #[cfg(feature = "yaml")]
    pub(crate) fn as_written(self) -> Option<Self> {
        let written = self.document.expanded;
        if self.id < written || written == 0 {
            return Some(self);
        }
        // Only TOML has nodes out of the order of their text, and it is never expanded.
        let slots = &self.document.tree.slots[..written as usize];
        let first = slots.partition_point(|slot| slot.unpack().span.start < self.span().start);
        let nodes = (narrow(first)..written).map(|id| self.document.node(id));
        nodes
            .take_while(|node| node.span().start == self.span().start)
            .find(|node| !node.is_collection() && node.span() == self.span())
    }

    /// The key whose value it is.
    pub fn key(self) -> Option<Self> {
        Some(self.document.node(self.id.checked_sub(1)?)).filter(|before| before.is_key())
    }

    /// The value of a key; any other node is its own.
    #[must_use]
    pub fn value(self) -> Self {
        self.document.node(self.id + u32::from(self.is_key()))
    }

    /// The items of a list; none for anything else.
    #[inline]
    pub fn items(self) -> Items<'d> {
        Items(self.document, self.id + 1..if self.is_list() { self.slot().payload } else { 0 })
    }

    /// The keys and values of a map; none for anything else.
    #[inline]
    pub fn members(self) -> Members<'d> {
        Members(Items(
            self.document,
            self.id + 1..if self.is_map() { self.slot().payload } else { 0 },
        ))
    }

    /// The value of `key`, if it is a map with that key. This takes a pass over the map.
    #[inline(always)]
    pub fn get(self, key: &str) -> Option<Self> {
        for (own, value) in self.members() {
            // For keys of a few bytes, a loop beats the call that `==` makes.
            let own = own.bytes();
            if own.len() == key.len() && own.iter().zip(key.as_bytes()).all(|(a, b)| a == b) {
                return Some(value);
            }
        }
        None
    }

    /// Whether any of its text is a secret.
    #[inline]
    pub fn is_secret(self) -> bool {
        self.document.secrets().touch(self.span())
    }

    /// A scalar or a key for a message: as written if it is no string, and never a secret.
    pub fn shown(self) -> Cow<'d, str> {
        match (self.content(), self.document.text()) {
            (_, Some(source)) if self.is_key() && self.is_secret() => {
                self.document.secrets().mask(source, self.span()).into()
            }
            _ if self.is_secret() => MASK.into(),
            (Content::String(text), _) => text.into(),
            (Content::List, _) => "[…]".into(),
            (Content::Map, _) => "{…}".into(),
            (_, Some(source)) if !self.span().is_empty() => source[self.span().range()].into(),
            (Content::Null, _) => "null".into(),
            (Content::Bool(value), _) => value.to_string().into(),
            (Content::Number(number), _) => number.to_json().to_string().into(),
        }
    }

    /// [`Node::shown`], between backticks.
    pub fn quoted(self) -> String {
        quote(&self.shown())
    }
}

/// A list, a map or a blank is pointed at by its key, or else by the first thing in it.
impl From<Node<'_>> for Spot {
    fn from(node: Node<'_>) -> Self {
        let mut head = node;
        if node.is_list() || node.is_map() || node.is_blank() {
            head = node.key().or_else(|| Some(node.members().next()?.0)).unwrap_or(node);
        }
        Self { node: Some(node.id), span: Some(head.span()) }
    }
}

/// The items of a list.
#[derive(Clone, Debug)]
pub struct Items<'d>(&'d Document<'d>, Range<NodeId>);

impl<'d> Iterator for Items<'d> {
    type Item = Node<'d>;

    #[inline]
    fn next(&mut self) -> Option<Node<'d>> {
        let item = (!self.1.is_empty()).then(|| self.0.node(self.1.start))?;
        self.1.start = item.subtree().end;
        Some(item)
    }
}

/// The keys and values of a map.
#[derive(Clone, Debug)]
pub struct Members<'d>(Items<'d>);

impl<'d> Iterator for Members<'d> {
    type Item = (Node<'d>, Node<'d>);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let Items(document, ids) = &mut self.0;
        if ids.start >= ids.end {
            return None;
        }
        // A key is never a list or a map.
        let (key, value) = (document.node(ids.start), document.node(ids.start + 1));
        ids.start = value.subtree().end;
        Some((key, value))
    }
}
