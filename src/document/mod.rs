//! From bytes to a tree with positions.
//!
//! ```text
//! bytes ─ decode ─► text ─ fast, or else general ─► tree as written ─ inspect ─ expand ─► tree
//! ```

mod brackets;
mod builder;
mod controls;
mod decode;
mod deserialize;
mod expand;
mod fast;
mod file;
mod from_value;
mod general;
mod inspect;
mod node;
mod scalar;
mod secrets;
mod syntax;
mod tree;

use std::borrow::Cow;
use std::cell::OnceCell;
use std::ops::Range;

pub(crate) use decode::is_utf16;
pub(crate) use file::{read_file, read_stream};
pub(crate) use node::{Content, Items, Members, Node};
pub(crate) use scalar::Number;
pub(crate) use secrets::{MASK, Secrets};
use serde_json::Value;
use tree::Tree;

use crate::code;
use crate::finding::{Finding, NodeId, Span};

/// The most bytes in a file.
pub(crate) const SIZE_LIMIT: usize = 64 << 20;
/// The most levels of lists and maps.
const DEPTH_LIMIT: usize = 128;

/// A file's text and, unless it could not be read, its tree.
#[derive(Default)]
pub(crate) struct Document<'t> {
    /// With `\n` for every line end and no byte order mark; `None` if made from a value.
    text: Option<Cow<'t, str>>,
    tree: Tree,
    /// The nodes that are copies made by an alias, in order, each run with that alias.
    copies: Vec<(Range<NodeId>, Span)>,
    secrets: OnceCell<Secrets>,
    /// The document before its aliases and merges were expanded, if it has any.
    written: Option<Box<Document<'static>>>,
}

impl<'t> Document<'t> {
    /// Reads YAML or JSON. The findings are about the YAML itself, not about what it says.
    pub(crate) fn read(bytes: &'t [u8]) -> (Self, Vec<Finding>) {
        Self::read_with(bytes, |text| fast::read(text).map_or_else(|| general::read(text), Ok))
    }

    /// [`Document::read`] without the fast reader.
    pub(crate) fn read_slowly(bytes: &'t [u8]) -> (Self, Vec<Finding>) {
        Self::read_with(bytes, general::read)
    }

    fn read_with(
        bytes: &'t [u8],
        reader: fn(&str) -> Result<Tree, Box<Finding>>,
    ) -> (Self, Vec<Finding>) {
        if bytes.len() > SIZE_LIMIT {
            let finding = Finding::unplaced(
                &code::LIMIT_EXCEEDED,
                "the file is larger than the limit of 64 MiB",
            );
            return (Self::default(), vec![finding]);
        }
        let (text, fault) = decode::decode(bytes);
        let tree = fault.map_or_else(|| reader(&text), |fault| Err(fault.into()));
        Self { text: Some(text), ..Self::default() }.with(tree)
    }

    pub(crate) fn from_value(value: &Value) -> (Self, Vec<Finding>) {
        Self::default().with(from_value::read(value))
    }

    fn with(mut self, tree: Result<Tree, Box<Finding>>) -> (Self, Vec<Finding>) {
        self.tree = match tree {
            Ok(tree) => tree,
            Err(finding) => return (self, vec![*finding]),
        };
        let (mut findings, repeated) = inspect::inspect(&self);
        if self.tree.has_aliases_or_merges || !repeated.is_empty() {
            // Expanding drops keys and moves values, so secrets are found in what was written.
            self.secrets();
            let text = self.text().map(|text| Cow::Owned(text.to_owned()));
            let written = Document { text, tree: self.tree.clone(), ..Document::default() };
            self.written = Some(Box::new(written));
            if let Err(finding) = expand::expand(&mut self, &repeated, &mut findings) {
                self.tree = Tree::default();
                findings = vec![*finding];
            }
        }
        (self, findings)
    }

    pub(crate) fn text(&self) -> Option<&str> {
        self.text.as_deref()
    }

    pub(crate) fn root(&self) -> Option<Node<'_>> {
        self.get(0)
    }

    /// The root with its aliases, merges and repeated keys as they are in the text.
    pub(crate) fn written(&self) -> Option<Node<'_>> {
        let root = self.root()?;
        self.written.as_deref().map_or(Some(root), Document::root)
    }

    fn get(&self, id: NodeId) -> Option<Node<'_>> {
        ((id as usize) < self.tree.slots.len()).then(|| self.node(id))
    }

    pub(crate) fn node(&self, id: NodeId) -> Node<'_> {
        Node::new(self, id)
    }

    /// Every node, each before what it holds.
    pub(crate) fn nodes(&self) -> impl Iterator<Item = Node<'_>> {
        self.root().into_iter().flat_map(Node::subtree).map(|id| self.node(id))
    }

    /// The alias that brought the node `id` to where it is.
    pub(crate) fn alias_of(&self, id: NodeId) -> Option<Span> {
        let (nodes, alias) =
            self.copies.get(self.copies.partition_point(|(nodes, _)| nodes.end <= id))?;
        nodes.contains(&id).then_some(*alias)
    }

    pub(crate) fn has_aliases(&self) -> bool {
        !self.copies.is_empty()
    }

    /// What must not be shown. Found on first use, since a valid file needs none of it.
    pub(crate) fn secrets(&self) -> &Secrets {
        self.secrets.get_or_init(|| Secrets::find(self))
    }
}

/// `None` if the fast reader gives up on `text`; else whether the general one reads the same.
pub(crate) fn readers_agree(bytes: &[u8]) -> Option<bool> {
    let (text, None) = decode::decode(bytes) else { return None };
    fast::read(&text).map(|tree| general::read(&text).is_ok_and(|general| general == tree))
}

fn too_deep(at: Span) -> Finding {
    let message =
        format!("lists and maps are nested deeper than the limit of {DEPTH_LIMIT} levels");
    Finding::new(&code::LIMIT_EXCEEDED, at, message)
}
