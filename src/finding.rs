//! What the stages find, as plain data. Only `report` knows lines, columns and colours.

use std::ops::Range;

use crate::code::{Code, Severity};

/// A range of bytes in a document's text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub(crate) fn new(range: Range<usize>) -> Self {
        Self { start: narrow(range.start), end: narrow(range.end) }
    }

    pub(crate) fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub(crate) fn is_empty(self) -> bool {
        self.start == self.end
    }
}

/// An offset or a count in 32 bits, in which the limit on a file's size keeps it.
pub(crate) fn narrow(number: usize) -> u32 {
    u32::try_from(number).unwrap_or(u32::MAX)
}

/// A node's position in its document. A node comes before what it holds.
pub(crate) type NodeId = u32;

/// Where a finding is: a node, a stretch of text, both, or the file as a whole.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Spot {
    pub node: Option<NodeId>,
    pub span: Option<Span>,
}

impl From<Span> for Spot {
    fn from(span: Span) -> Self {
        Self { node: None, span: Some(span) }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Finding {
    pub code: &'static Code,
    pub at: Spot,
    pub message: String,
    pub help: Option<String>,
    pub note: Option<String>,
    /// Other places in the same document, each with what it has to do with this one.
    pub related: Vec<(Spot, String)>,
}

impl Finding {
    pub(crate) fn new(
        code: &'static Code,
        at: impl Into<Spot>,
        message: impl Into<String>,
    ) -> Self {
        Self {
            code,
            at: at.into(),
            message: message.into(),
            help: None,
            note: None,
            related: Vec::new(),
        }
    }

    /// A finding about the file as a whole.
    pub(crate) fn unplaced(code: &'static Code, message: impl Into<String>) -> Self {
        Self::new(code, Spot::default(), message)
    }

    pub(crate) fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub(crate) fn maybe_help(self, help: Option<String>) -> Self {
        Self { help: help.or(self.help), ..self }
    }

    pub(crate) fn note(self, note: impl Into<String>) -> Self {
        Self { note: Some(note.into()), ..self }
    }

    pub(crate) fn related(mut self, at: impl Into<Spot>, label: impl Into<String>) -> Self {
        self.related.push((at.into(), label.into()));
        self
    }

    pub(crate) fn is_error(&self) -> bool {
        self.code.severity() == Severity::Error
    }
}
