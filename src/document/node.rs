//! Reading the tree.

use std::borrow::Cow;
use std::ops::Range;

use super::scalar::Number;
use super::tree::{Form, Slot};
use super::{Document, MASK};
use crate::finding::{NodeId, Span, Spot};
use crate::words::quote;

/// A value or a key in a document.
#[derive(Clone, Copy)]
pub(crate) struct Node<'d> {
    document: &'d Document<'d>,
    id: NodeId,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Content<'d> {
    Null,
    Bool(bool),
    Number(Number),
    String(&'d str),
    List,
    Map,
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl<'d> Node<'d> {
    pub(super) fn new(document: &'d Document<'d>, id: NodeId) -> Self {
        Self { document, id }
    }

    #[inline]
    pub(super) fn slot(self) -> Slot {
        self.document.tree.slots[self.id as usize]
    }

    pub(crate) fn id(self) -> NodeId {
        self.id
    }

    pub(crate) fn document(self) -> &'d Document<'d> {
        self.document
    }

    pub(crate) fn span(self) -> Span {
        self.slot().span
    }

    /// The ids of the node and of all that it holds.
    #[inline]
    pub(crate) fn subtree(self) -> Range<NodeId> {
        let slot = self.slot();
        self.id..if matches!(slot.form, Form::List | Form::Map) {
            slot.payload
        } else {
            self.id + 1
        }
    }

    #[inline]
    pub(crate) fn content(self) -> Content<'d> {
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
    #[inline]
    pub(crate) fn text(self) -> &'d str {
        let Slot { form, payload, span, .. } = self.slot();
        let source = self.document.text().unwrap_or_default();
        match form {
            Form::Plain => &source[span.range()],
            Form::Quoted => &source[span.start as usize + 1..span.end as usize - 1],
            Form::Stored => &self.document.tree.strings[payload as usize],
            _ => "",
        }
    }

    #[inline]
    pub(crate) fn as_str(self) -> Option<&'d str> {
        matches!(self.slot().form, Form::Plain | Form::Quoted | Form::Stored).then(|| self.text())
    }

    pub(crate) fn as_bool(self) -> Option<bool> {
        if let Content::Bool(value) = self.content() { Some(value) } else { None }
    }

    pub(crate) fn as_whole(self) -> Option<i64> {
        if let Content::Number(number) = self.content() { number.as_whole() } else { None }
    }

    pub(crate) fn is_null(self) -> bool {
        self.slot().form == Form::Null
    }

    pub(crate) fn is_list(self) -> bool {
        self.slot().form == Form::List
    }

    pub(crate) fn is_map(self) -> bool {
        self.slot().form == Form::Map
    }

    pub(crate) fn is_key(self) -> bool {
        self.slot().is_key
    }

    /// The text at its span.
    pub(crate) fn source(self) -> &'d str {
        self.document.text().map_or("", |text| &text[self.span().range()])
    }

    /// It and all that it holds, each before what that holds.
    pub(crate) fn descendants(self) -> impl Iterator<Item = Self> {
        self.subtree().map(move |id| self.document.node(id))
    }

    /// Whether it is the null of a key or a dash with nothing after it.
    pub(crate) fn is_blank(self) -> bool {
        self.is_null() && self.span().is_empty()
    }

    pub(super) fn is_merge_key(self) -> bool {
        self.is_key() && self.slot().form == Form::Plain && self.text() == "<<"
    }

    pub(crate) fn alias_target(self) -> Option<Self> {
        (self.slot().form == Form::Alias).then(|| self.document.node(self.slot().payload))
    }

    /// The key whose value it is.
    pub(crate) fn key(self) -> Option<Self> {
        Some(self.document.node(self.id.checked_sub(1)?)).filter(|before| before.is_key())
    }

    /// The value of a key; any other node is its own.
    pub(crate) fn value(self) -> Self {
        self.document.node(self.id + u32::from(self.is_key()))
    }

    /// The items of a list; none for anything else.
    #[inline]
    pub(crate) fn items(self) -> Items<'d> {
        Items(self.document, self.id + 1..if self.is_list() { self.slot().payload } else { 0 })
    }

    /// The keys and values of a map; none for anything else.
    #[inline]
    pub(crate) fn members(self) -> Members<'d> {
        Members(Items(
            self.document,
            self.id + 1..if self.is_map() { self.slot().payload } else { 0 },
        ))
    }

    #[inline]
    pub(crate) fn get(self, key: &str) -> Option<Self> {
        self.members().find(|(own, _)| own.text() == key).map(|(_, value)| value)
    }

    pub(crate) fn is_secret(self) -> bool {
        self.document.secrets().touch(self.span())
    }

    /// A scalar or a key for a message: as written if it is no string, and never a secret.
    pub(crate) fn shown(self) -> Cow<'d, str> {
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
    pub(crate) fn quoted(self) -> String {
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

#[derive(Clone)]
pub(crate) struct Items<'d>(&'d Document<'d>, Range<NodeId>);

impl<'d> Iterator for Items<'d> {
    type Item = Node<'d>;

    #[inline]
    fn next(&mut self) -> Option<Node<'d>> {
        let item = (!self.1.is_empty()).then(|| self.0.node(self.1.start))?;
        self.1.start = item.subtree().end;
        Some(item)
    }
}

#[derive(Clone)]
pub(crate) struct Members<'d>(Items<'d>);

impl<'d> Iterator for Members<'d> {
    type Item = (Node<'d>, Node<'d>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.0.next().zip(self.0.next())
    }
}
