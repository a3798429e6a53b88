//! Builds a tree. All parsers use this builder, so they agree on meanings, spans and limits.

use serde_json::Value;

#[cfg(feature = "yaml")]
use super::scalar;
use super::scalar::Scalar;
use crate::limits::{MAX_DEPTH, MAX_KEY_LENGTH, key_too_long, too_deep};
use crate::number::Number;
use crate::parse_error::{Cause, ParseError};
use crate::span::{NodeId, Span, to_u32};
use crate::tree::{NodeError, Slot, SlotKind, Tree};

pub(crate) type Result<T = ()> = std::result::Result<T, Box<ParseError>>;

pub(super) struct Builder<'t> {
    text: &'t str,
    tree: Tree,
    open: Vec<OpenCollection>,
    in_map: bool,
    expects_key: bool,
    /// Where the last node ended.
    end: u32,
    first_alias_or_merge: Option<NodeId>,
}

/// A list or a map that is not closed yet.
struct OpenCollection {
    id: NodeId,
    form: SlotKind,
}

impl<'t> Builder<'t> {
    pub(super) fn new(text: &'t str) -> Self {
        Self {
            text,
            // Growing the vector would copy the slots, while unused capacity costs no memory.
            tree: Tree { slots: Vec::with_capacity(text.len() / 8), ..Tree::default() },
            open: Vec::new(),
            in_map: false,
            expects_key: false,
            end: 0,
            first_alias_or_merge: None,
        }
    }

    pub(super) fn finish(self) -> Tree {
        Tree { has_aliases_or_merges: self.first_alias_or_merge.is_some(), ..self.tree }
    }

    #[inline]
    pub(super) fn next_id(&self) -> NodeId {
        to_u32(self.tree.slots.len())
    }

    #[cfg(feature = "yaml")]
    pub(super) fn expects_key(&self) -> bool {
        self.expects_key
    }

    /// Forgets the nodes from `node` on, which started an entry when `depth` lists and maps were
    /// open.
    #[cfg(feature = "yaml")]
    pub(super) fn rewind(&mut self, node: NodeId, depth: usize) {
        for slot in self.tree.slots.drain(node as usize..) {
            match slot.unpack().form {
                SlotKind::Number => _ = self.tree.numbers.pop(),
                SlotKind::Stored => _ = self.tree.strings.pop(),
                _ => {}
            }
        }
        self.tree.node_errors.truncate(self.tree.node_errors.partition_point(|&(id, _)| id < node));
        self.tree.tags.truncate(self.tree.tags.partition_point(|&(id, _)| id < node));
        self.first_alias_or_merge.take_if(|first| *first >= node);
        self.open.truncate(depth);
        self.enter_innermost();
    }

    /// Returns the span of the last node, if that is an unquoted string and no key.
    #[cfg(feature = "yaml")]
    pub(super) fn last_plain_value(&self) -> Option<Span> {
        let last = self.tree.slots.last()?.unpack();
        (last.form == SlotKind::Plain && !last.is_key).then_some(last.span)
    }

    /// Puts the string `value` in the place of the [last one](Builder::last_plain_value).
    #[cfg(feature = "yaml")]
    pub(super) fn replace_last_value(&mut self, span: Span, value: &str) -> Result {
        self.tree.slots.pop();
        self.expects_key = false;
        self.string(span, value)
    }

    /// Records `error` for the next node that is added.
    pub(super) fn node_error(&mut self, node_error: NodeError) {
        self.tree.node_errors.push((self.next_id(), node_error));
    }

    /// Records that the next node has the tag at `span`.
    #[cfg(feature = "yaml")]
    pub(super) fn tag(&mut self, span: Span) {
        self.tree.tags.push((self.next_id(), span));
    }

    #[inline(always)]
    fn push(&mut self, span: Span, form: SlotKind, payload: u32) {
        let (is_key, is_root) = (self.expects_key, self.open.is_empty());
        self.tree.slots.push(Slot { span, payload, form, is_key, is_root }.pack());
        self.expects_key = self.in_map && !self.expects_key;
        self.end = span.end;
    }

    /// Adds an unquoted scalar that is exactly the text at `span`.
    #[inline(always)]
    #[cfg(feature = "yaml")]
    pub(super) fn plain(&mut self, span: Span) -> Result {
        let bytes = &self.text.as_bytes()[span.range()];
        if self.expects_key {
            if bytes == b"<<" {
                self.first_alias_or_merge.get_or_insert(self.next_id());
            }
            check_key_length(span, bytes)?;
        } else if scalar::may_be_typed(bytes)
            && self.typed(span, scalar::resolve(&self.text[span.range()]))
        {
            return Ok(());
        }
        self.push(span, SlotKind::Plain, 0);
        Ok(())
    }

    /// Adds `scalar` and returns true. Returns false if it is a string, which the caller adds.
    #[inline]
    pub(super) fn typed(&mut self, span: Span, scalar: Scalar) -> bool {
        let (form, payload) = match scalar {
            Scalar::String => return false,
            Scalar::Null => (SlotKind::Null, 0),
            Scalar::Bool(value) => (SlotKind::Bool, value.into()),
            Scalar::Number(Number::Integer(integer))
                if let Ok(natural) = u32::try_from(integer) =>
            {
                (SlotKind::Natural, natural)
            }
            Scalar::Number(number) => {
                self.tree.numbers.push(number);
                (SlotKind::Number, to_u32(self.tree.numbers.len() - 1))
            }
            Scalar::NotFinite => {
                self.node_error(NodeError::NotFinite);
                (SlotKind::Null, 0)
            }
        };
        self.push(span, form, payload);
        true
    }

    /// Adds a string that is exactly the text between the quotes at `span`.
    #[inline(always)]
    pub(super) fn quoted(&mut self, span: Span) -> Result {
        if self.expects_key {
            check_key_length(
                span,
                &self.text.as_bytes()[span.start as usize + 1..span.end as usize - 1],
            )?;
        }
        self.push(span, SlotKind::Quoted, 0);
        Ok(())
    }

    /// Adds the string `value`, which is written at `span` in any style.
    pub(super) fn string(&mut self, span: Span, value: &str) -> Result {
        if self.expects_key {
            check_key_length(span, value.as_bytes())?;
        }
        let written = self.text.get(span.range()).unwrap_or_default();
        if written.starts_with(['"', '\'']) && written.get(1..written.len() - 1) == Some(value) {
            self.push(span, SlotKind::Quoted, 0);
        } else {
            self.tree.strings.push(value.into());
            self.push(span, SlotKind::Stored, to_u32(self.tree.strings.len() - 1));
        }
        Ok(())
    }

    /// Adds a null that is not written out. Its span is the end of its key, or `near` outside a
    /// map.
    #[cfg(feature = "yaml")]
    pub(super) fn no_value(&mut self, near: usize) {
        let at = if self.in_map { self.end as usize } else { near };
        self.push(Span::new(at..at), SlotKind::Null, 0);
    }

    #[cfg(feature = "yaml")]
    pub(super) fn alias(&mut self, span: Span, target: NodeId) -> Result {
        let fail = |message| Err(ParseError::new(Cause::Syntax, span, message).into());
        let anchored = self.tree.slots[target as usize].unpack();
        if self.open.iter().any(|open| open.id == target) {
            return fail("this alias stands inside the value that it names");
        }
        if self.expects_key {
            return match anchored.form {
                SlotKind::List | SlotKind::Map => fail(COMPLEX_KEY),
                SlotKind::Stored => {
                    self.string(span, &self.tree.strings[anchored.payload as usize].clone())
                }
                SlotKind::Quoted => self.string(
                    span,
                    &self.text[anchored.span.start as usize + 1..anchored.span.end as usize - 1],
                ),
                _ => self.string(span, &self.text[anchored.span.range()]),
            };
        }
        self.first_alias_or_merge.get_or_insert(self.next_id());
        self.push(span, SlotKind::Alias, target);
        Ok(())
    }

    /// Starts a list or a map. `start` is its bracket, or approximately its first entry.
    #[inline]
    pub(super) fn open(&mut self, form: SlotKind, start: usize) -> Result {
        let span = Span::new(start..start);
        if self.expects_key {
            return Err(ParseError::new(Cause::Syntax, span, COMPLEX_KEY)
                .help("put quotes around a value that starts with `{` or `[`")
                .into());
        }
        if self.open.len() == MAX_DEPTH {
            return Err(too_deep(span).into());
        }
        let id = self.next_id();
        self.push(span, form, 0);
        self.open.push(OpenCollection { id, form });
        self.in_map = form == SlotKind::Map;
        self.expects_key = self.in_map;
        Ok(())
    }

    /// Ends a list or a map after its bracket. Without one, it spans just what it holds.
    #[inline]
    pub(super) fn close(&mut self, bracket_end: Option<usize>) {
        let Some(OpenCollection { id, .. }) = self.open.pop() else { return };
        let first = self.tree.slots.get(id as usize + 1).map(|first| first.unpack().span.start);
        let after = self.next_id();
        let mut slot = self.tree.slots[id as usize].unpack();
        slot.payload = after;
        match bracket_end {
            Some(end) => self.end = to_u32(end),
            None => slot.span.start = first.unwrap_or(slot.span.start),
        }
        slot.span.end = self.end.max(slot.span.start);
        self.tree.slots[id as usize] = slot.pack();
        self.enter_innermost();
    }

    #[inline]
    fn enter_innermost(&mut self) {
        self.in_map = self.open.last().is_some_and(|inner| inner.form == SlotKind::Map);
        self.expects_key = self.in_map;
    }
}

#[inline]
fn check_key_length(span: Span, key: &[u8]) -> Result {
    // A key has no more characters than bytes, so few need to be counted.
    if key.len() <= MAX_KEY_LENGTH || String::from_utf8_lossy(key).chars().count() <= MAX_KEY_LENGTH
    {
        return Ok(());
    }
    Err(key_too_long(span).into())
}

const COMPLEX_KEY: &str = "a list or a map cannot be a key";

/// Builds the tree of a value. There is no text, so each node's span is its range of ids, which is
/// ordered and nested as real spans are.
pub(crate) fn from_value(value: &Value) -> Result<Tree> {
    let mut builder = Builder::new("");
    add(&mut builder, value)?;
    Ok(builder.finish())
}

fn next_span(builder: &Builder<'_>) -> Span {
    Span { start: builder.next_id(), end: builder.next_id().saturating_add(1) }
}

// The builder's limit on depth bounds this recursion.
fn add(builder: &mut Builder<'_>, value: &Value) -> Result {
    let span = next_span(builder);
    match value {
        Value::Null => _ = builder.typed(span, Scalar::Null),
        Value::Bool(value) => _ = builder.typed(span, Scalar::Bool(*value)),
        Value::Number(number) => {
            _ = builder
                .typed(span, Number::from_json(number).map_or(Scalar::NotFinite, Scalar::Number));
        }
        Value::String(text) => builder.string(span, text)?,
        Value::Array(items) => {
            builder.open(SlotKind::List, span.start as usize)?;
            items.iter().try_for_each(|item| add(builder, item))?;
            builder.close(Some(builder.next_id() as usize));
        }
        Value::Object(members) => {
            builder.open(SlotKind::Map, span.start as usize)?;
            for (key, value) in members {
                builder.string(next_span(builder), key)?;
                add(builder, value)?;
            }
            builder.close(Some(builder.next_id() as usize));
        }
    }
    Ok(())
}
