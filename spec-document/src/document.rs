//! A text and its tree.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;
use std::sync::OnceLock;

use crate::format::Format;
use crate::lines::{Lines, Position};
use crate::secrets::Secrets;
use crate::span::{NodeId, Span};
use crate::tree::Tree;

/// A file's text and, unless it could not be read, its tree.
#[derive(Clone, Default)]
pub struct Document<'t> {
    pub(crate) text: Cow<'t, str>,
    /// `None` if there is no text.
    pub(crate) format: Option<Format>,
    /// The first line end as it was saved. It is `None` if there is no text.
    pub(crate) line_end: Option<&'static str>,
    pub(crate) tree: Tree,
    /// Where the expanded tree starts, after the written one; 0 if they are the same.
    pub(crate) expanded: NodeId,
    /// The nodes that are copies made by an alias, in order, each run with that alias.
    pub(crate) copies: Vec<(Range<NodeId>, Span)>,
    pub(crate) find_secrets: Option<fn(&Document<'_>) -> Vec<Span>>,
    // A file without mistakes needs none of these, so each is made on first use.
    secrets: OnceLock<Secrets>,
    lines: OnceLock<Lines>,
    /// For each node, the list or map that holds it and its position there.
    pub(crate) parents: OnceLock<Vec<(NodeId, u32)>>,
}

impl<'t> Document<'t> {
    pub(crate) fn of_text(text: Cow<'t, str>, format: Format) -> Self {
        Self { text, format: Some(format), ..Self::default() }
    }

    /// The text, with `\n` for every line end and no byte order mark; `None` if made from a value.
    pub fn text(&self) -> Option<&str> {
        self.format.map(|_| &*self.text)
    }

    /// The format that it was read as; `None` if made from a value.
    pub fn format(&self) -> Option<Format> {
        self.format
    }

    /// The line end that the file was saved with. Of several, it is the first.
    pub fn line_end(&self) -> &'static str {
        self.line_end.unwrap_or("\n")
    }

    /// The document with a copy of its text.
    pub fn into_owned(self) -> Document<'static> {
        Document {
            text: Cow::Owned(self.text.into_owned()),
            format: self.format,
            line_end: self.line_end,
            tree: self.tree,
            expanded: self.expanded,
            copies: self.copies,
            find_secrets: self.find_secrets,
            secrets: self.secrets,
            lines: self.lines,
            parents: self.parents,
        }
    }

    /// The line and column of an offset in the text.
    pub fn position(&self, at: u32) -> Position {
        self.lines().position(&self.text, at.min(crate::span::narrow(self.text.len())))
    }

    /// The bytes of the line with this number, from 1, without its end.
    pub fn line(&self, number: usize) -> Range<usize> {
        self.lines().range(&self.text, number)
    }

    fn lines(&self) -> &Lines {
        self.lines.get_or_init(|| Lines::new(&self.text))
    }

    /// The alias that brought the node `id` to where it is.
    pub fn alias_of(&self, id: NodeId) -> Option<Span> {
        let run = self.copies.partition_point(|(nodes, _)| nodes.end <= id);
        let (nodes, alias) = self.copies.get(run)?;
        nodes.contains(&id).then_some(*alias)
    }

    /// Whether an alias has copied any node.
    pub fn has_aliases(&self) -> bool {
        !self.copies.is_empty()
    }

    /// What must not be shown.
    pub fn secrets(&self) -> &Secrets {
        self.secrets.get_or_init(|| {
            Secrets::default().and(self.find_secrets.map(|find| find(self)).unwrap_or_default())
        })
    }

    /// Adds `spans` to its secrets.
    pub fn hide(&mut self, spans: impl IntoIterator<Item = Span>) {
        self.secrets = self.secrets().and(spans).into();
    }
}

// Without the text, which may hold secrets.
impl fmt::Debug for Document<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Document").field("format", &self.format).finish_non_exhaustive()
    }
}
