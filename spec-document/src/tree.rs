//! The tree: one flat list of small slots that point into the text.

use crate::number::Number;
use crate::span::{NodeId, Span};

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Tree {
    /// Each node before what it holds; a map holds key, value, key, value.
    pub slots: Vec<Slot>,
    /// The strings that differ from how they are written.
    pub strings: Vec<Box<str>>,
    /// The numbers that do not fit a slot.
    pub numbers: Vec<Number>,
    /// What is wrong with single nodes, though the rest can be read.
    pub flaws: Vec<(NodeId, Flaw)>,
    pub has_aliases_or_merges: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Slot {
    pub span: Span,
    /// See [`Form`].
    pub payload: u32,
    pub form: Form,
    pub is_key: bool,
    pub is_root: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    Null,
    /// The payload is 0 or 1.
    Bool,
    /// The payload is the number.
    Natural,
    /// The payload is an index into `numbers`.
    Number,
    /// The string is the span's text.
    Plain,
    /// The string is the span's text without its first and last byte.
    Quoted,
    /// The payload is an index into `strings`.
    Stored,
    /// The payload is the id after its last node.
    List,
    /// The payload is the id after its last node.
    Map,
    /// The payload is the id of the anchored node. Only in the tree as written.
    Alias,
}

#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(not(feature = "yaml"), expect(dead_code, reason = "only YAML has tags"))]
pub(crate) enum Flaw {
    /// A tag outside the core schema, and where it is written.
    UnknownTag(Span),
    /// A core tag that the value does not fit.
    WrongTag(Span),
    NotFinite,
}
