//! One node of the tree, and how it is stored.

use crate::limits::SIZE_LIMIT;
use crate::span::Span;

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

/// A slot in 12 bytes, not 16. Getting fresh memory is much of the time that a large file takes.
///
/// The form is in the top bits of `start`, and the two flags in those of `end`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Packed {
    start: u32,
    end: u32,
    pub payload: u32,
}

const OFFSET_BITS: u32 = 28;
const OFFSET: u32 = (1 << OFFSET_BITS) - 1;
const IS_KEY: u32 = 1 << OFFSET_BITS;
const IS_ROOT: u32 = 2 << OFFSET_BITS;

// Decoding UTF-16 can make a text half as long again.
const _: () = assert!(2 * SIZE_LIMIT < OFFSET as usize);

impl Slot {
    #[inline(always)]
    pub(crate) fn pack(self) -> Packed {
        let Self { span, payload, form, is_key, is_root } = self;
        let flags = (u32::from(is_key) * IS_KEY) | (u32::from(is_root) * IS_ROOT);
        Packed { start: span.start | (form as u32) << OFFSET_BITS, end: span.end | flags, payload }
    }
}

impl Packed {
    #[inline(always)]
    pub(crate) fn unpack(self) -> Slot {
        let form = match self.start >> OFFSET_BITS {
            0 => Form::Null,
            1 => Form::Bool,
            2 => Form::Natural,
            3 => Form::Number,
            4 => Form::Plain,
            5 => Form::Quoted,
            6 => Form::Stored,
            7 => Form::List,
            8 => Form::Map,
            _ => Form::Alias,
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
    use super::Form::*;
    use super::*;

    #[test]
    fn a_slot_comes_back_as_it_was_packed() {
        for form in [Null, Bool, Natural, Number, Plain, Quoted, Stored, List, Map, Alias] {
            for (is_key, is_root) in [(true, false), (false, true)] {
                let span = Span::new(SIZE_LIMIT..2 * SIZE_LIMIT);
                let slot = Slot { span, payload: u32::MAX, form, is_key, is_root };
                assert_eq!(slot.pack().unpack(), slot);
            }
        }
    }
}
