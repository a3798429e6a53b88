//! The tree: one flat list of small slots that point into the text.

use crate::number::Number;
use crate::slot::Packed;
use crate::span::{NodeId, Span};

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Tree {
    /// Each node before what it holds; a map holds key, value, key, value.
    pub slots: Vec<Packed>,
    /// The strings that differ from how they are written.
    pub strings: Vec<Box<str>>,
    /// The numbers that do not fit a slot.
    pub numbers: Vec<Number>,
    /// What is wrong with single nodes, though the rest can be read.
    pub flaws: Vec<(NodeId, Flaw)>,
    /// The maps that may repeat a key, in order. No other does.
    pub suspects: Vec<NodeId>,
    pub has_aliases_or_merges: bool,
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
