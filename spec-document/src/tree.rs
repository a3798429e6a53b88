//! The tree: one flat list of small slots that point into the text.

use crate::limits::MAX_FILE_SIZE;
use crate::number::Number;
use crate::span::{NodeId, Span};

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Tree {
    /// The nodes in pre-order. The children of a map alternate between key and value.
    pub slots: Vec<PackedSlot>,
    /// The strings that differ from how they are written.
    pub strings: Vec<Box<str>>,
    /// The numbers that do not fit a slot.
    pub numbers: Vec<Number>,
    /// The errors of single nodes, which leave the rest of the tree usable.
    pub node_errors: Vec<(NodeId, NodeError)>,
    /// The nodes that have a YAML tag, in order, each with the span of its tag.
    pub tags: Vec<(NodeId, Span)>,
    pub has_aliases_or_merges: bool,
}

#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(not(feature = "yaml"), expect(dead_code, reason = "only YAML has tags"))]
pub(crate) enum NodeError {
    /// A tag outside the core schema, and where it is written.
    UnknownTag(Span),
    /// A core tag that the value does not fit.
    WrongTag(Span),
    NotFinite,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Slot {
    pub span: Span,
    /// See [`SlotKind`].
    pub payload: u32,
    pub form: SlotKind,
    pub is_key: bool,
    pub is_root: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SlotKind {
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
    /// The payload is the id of the anchored node. Only the source tree has aliases.
    Alias,
}

/// A slot in 12 bytes instead of 16, because page faults take much of the time for a large file.
///
/// The form is in the top bits of `start`, and the two flags in those of `end`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct PackedSlot {
    start: u32,
    end: u32,
    pub payload: u32,
}

const OFFSET_BITS: u32 = 28;
const OFFSET: u32 = (1 << OFFSET_BITS) - 1;
const IS_KEY: u32 = 1 << OFFSET_BITS;
const IS_ROOT: u32 = 2 << OFFSET_BITS;

// Decoding UTF-16 can make a text half as long again.
const _: () = assert!(2 * MAX_FILE_SIZE < OFFSET as usize);

impl Slot {
    #[inline(always)]
    pub(crate) fn pack(self) -> PackedSlot {
        let Self { span, payload, form, is_key, is_root } = self;
        let flags = (u32::from(is_key) * IS_KEY) | (u32::from(is_root) * IS_ROOT);
        PackedSlot {
            start: span.start | (form as u32) << OFFSET_BITS,
            end: span.end | flags,
            payload,
        }
    }
}

impl PackedSlot {
    #[inline(always)]
    pub(crate) fn unpack(self) -> Slot {
        let form = match self.start >> OFFSET_BITS {
            0 => SlotKind::Null,
            1 => SlotKind::Bool,
            2 => SlotKind::Natural,
            3 => SlotKind::Number,
            4 => SlotKind::Plain,
            5 => SlotKind::Quoted,
            6 => SlotKind::Stored,
            7 => SlotKind::List,
            8 => SlotKind::Map,
            _ => SlotKind::Alias,
        };
        Slot {
            span: Span { start: self.start & OFFSET, end: self.end & OFFSET },
            payload: self.payload,
            form,
            is_key: self.end & IS_KEY != 0,
            is_root: self.end & IS_ROOT != 0,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tree::SlotKind::*;

    #[test]
    fn a_slot_comes_back_as_it_was_packed() {
        for form in [Null, Bool, Natural, Number, Plain, Quoted, Stored, List, Map, Alias] {
            for (is_key, is_root) in [(true, false), (false, true)] {
                let span = Span::new(MAX_FILE_SIZE..2 * MAX_FILE_SIZE);
                let slot = Slot { span, payload: u32::MAX, form, is_key, is_root };
                assert_eq!(slot.pack().unpack(), slot);
            }
        }
    }
}
