//! Filling a tree. All readers go through here, so they agree on meanings, spans and limits.

use super::key_filter::KeyFilter;
#[cfg(feature = "yaml")]
use super::scalar;
use super::scalar::Scalar;
use crate::limits::{DEPTH_LIMIT, too_deep};
use crate::number::Number;
use crate::remark::{Cause, Remark};
use crate::slot::{Form, Slot};
use crate::span::{NodeId, Span, narrow};
use crate::tree::{Flaw, Tree};

/// The most characters in a key, as YAML has it for one without `?`. Every message below a key
/// repeats it in its pointer.
const KEY_LIMIT: usize = 1024;

pub(super) type Result<T = ()> = std::result::Result<T, Box<Remark>>;

pub(super) struct Builder<'t> {
    text: &'t str,
    tree: Tree,
    open: Vec<Open>,
    in_map: bool,
    expects_key: bool,
    /// Where the last node ended.
    end: u32,
    first_alias_or_merge: Option<NodeId>,
}

/// A list or a map that is not closed yet.
struct Open {
    id: NodeId,
    form: Form,
    keys: KeyFilter,
}

impl<'t> Builder<'t> {
    pub(super) fn new(text: &'t str) -> Self {
        Self {
            text,
            // Growing copies the slots, and room that is not used costs nothing.
            tree: Tree { slots: Vec::with_capacity(text.len() / 8), ..Tree::default() },
            open: Vec::new(),
            in_map: false,
            expects_key: false,
            end: 0,
            first_alias_or_merge: None,
        }
    }

    pub(super) fn finish(mut self) -> Tree {
        self.tree.suspects.sort_unstable();
        Tree { has_aliases_or_merges: self.first_alias_or_merge.is_some(), ..self.tree }
    }

    #[inline]
    pub(super) fn next_id(&self) -> NodeId {
        narrow(self.tree.slots.len())
    }

    #[cfg(feature = "yaml")]
    pub(super) fn expects_key(&self) -> bool {
        self.expects_key
    }

    /// Forgets the nodes from `node` on, which started an entry when `depth` lists and maps were open.
    #[cfg(feature = "yaml")]
    pub(super) fn go_back(&mut self, node: NodeId, depth: usize) {
        for slot in self.tree.slots.drain(node as usize..) {
            match slot.unpack().form {
                Form::Number => _ = self.tree.numbers.pop(),
                Form::Stored => _ = self.tree.strings.pop(),
                _ => {}
            }
        }
        self.tree.flaws.truncate(self.tree.flaws.partition_point(|&(id, _)| id < node));
        // These maps were closed last. Looking at all suspects each time would be quadratic.
        while self.tree.suspects.pop_if(|map| *map >= node).is_some() {}
        self.first_alias_or_merge.take_if(|first| *first >= node);
        self.open.truncate(depth);
        self.enter_innermost();
    }

    /// The span of the last node, if that is an unquoted string and no key.
    #[cfg(feature = "yaml")]
    pub(super) fn last_plain_value(&self) -> Option<Span> {
        let last = self.tree.slots.last()?.unpack();
        (last.form == Form::Plain && !last.is_key).then_some(last.span)
    }

    /// Puts the string `value` in the place of the [last one](Builder::last_plain_value).
    #[cfg(feature = "yaml")]
    pub(super) fn replace_last_value(&mut self, span: Span, value: &str) -> Result {
        self.tree.slots.pop();
        self.expects_key = false;
        self.string(span, value)
    }

    /// Marks the next node.
    pub(super) fn flaw(&mut self, flaw: Flaw) {
        self.tree.flaws.push((self.next_id(), flaw));
    }

    #[inline(always)]
    fn push(&mut self, span: Span, form: Form, payload: u32) {
        let (is_key, is_root) = (self.expects_key, self.open.is_empty());
        self.tree.slots.push(Slot { span, payload, form, is_key, is_root }.pack());
        self.expects_key = self.in_map && !self.expects_key;
        self.end = span.end;
    }

    /// An unquoted scalar that is exactly the text at `span`.
    #[inline(always)]
    #[cfg(feature = "yaml")]
    pub(super) fn plain(&mut self, span: Span) -> Result {
        let bytes = &self.text.as_bytes()[span.range()];
        if self.expects_key {
            if bytes == b"<<" {
                self.first_alias_or_merge.get_or_insert(self.next_id());
            }
            self.note_key(span, bytes)?;
        } else if scalar::may_be_typed(bytes)
            && self.typed(span, scalar::resolve(&self.text[span.range()]))
        {
            return Ok(());
        }
        self.push(span, Form::Plain, 0);
        Ok(())
    }

    /// Adds `scalar` and returns true, unless it is a string.
    #[inline]
    pub(super) fn typed(&mut self, span: Span, scalar: Scalar) -> bool {
        let (form, payload) = match scalar {
            Scalar::String => return false,
            Scalar::Null => (Form::Null, 0),
            Scalar::Bool(value) => (Form::Bool, value.into()),
            Scalar::Number(Number::Integer(integer))
                if let Ok(natural) = u32::try_from(integer) =>
            {
                (Form::Natural, natural)
            }
            Scalar::Number(number) => {
                self.tree.numbers.push(number);
                (Form::Number, narrow(self.tree.numbers.len() - 1))
            }
            Scalar::NotFinite => {
                self.flaw(Flaw::NotFinite);
                (Form::Null, 0)
            }
        };
        self.push(span, form, payload);
        true
    }

    /// A string that is exactly the text between the quotes at `span`.
    #[inline(always)]
    pub(super) fn quoted(&mut self, span: Span) -> Result {
        if self.expects_key {
            self.note_key(
                span,
                &self.text.as_bytes()[span.start as usize + 1..span.end as usize - 1],
            )?;
        }
        self.push(span, Form::Quoted, 0);
        Ok(())
    }

    /// The string `value`, written at `span` in any style.
    pub(super) fn string(&mut self, span: Span, value: &str) -> Result {
        if self.expects_key {
            self.note_key(span, value.as_bytes())?;
        }
        let written = self.text.get(span.range()).unwrap_or_default();
        if written.starts_with(['"', '\'']) && written.get(1..written.len() - 1) == Some(value) {
            self.push(span, Form::Quoted, 0);
        } else {
            self.tree.strings.push(value.into());
            self.push(span, Form::Stored, narrow(self.tree.strings.len() - 1));
        }
        Ok(())
    }

    #[inline(always)]
    fn note_key(&mut self, span: Span, key: &[u8]) -> Result {
        if let Some(map) = self.open.last_mut() {
            map.keys.add(key);
        }
        if key.len() > KEY_LIMIT { check_long_key(span, key) } else { Ok(()) }
    }

    /// A null that is not written out: at the end of its key, or outside a map at `near`.
    #[cfg(feature = "yaml")]
    pub(super) fn no_value(&mut self, near: usize) {
        let at = if self.in_map { self.end as usize } else { near };
        self.push(Span::new(at..at), Form::Null, 0);
    }

    #[cfg(feature = "yaml")]
    pub(super) fn alias(&mut self, span: Span, target: NodeId) -> Result {
        let fail = |message| Err(Remark::new(Cause::Syntax, span, message).into());
        let anchored = self.tree.slots[target as usize].unpack();
        if self.open.iter().any(|open| open.id == target) {
            return fail("this alias stands inside the value that it names");
        }
        if self.expects_key {
            return match anchored.form {
                Form::List | Form::Map => fail(COMPLEX_KEY),
                Form::Stored => {
                    self.string(span, &self.tree.strings[anchored.payload as usize].clone())
                }
                Form::Quoted => self.string(
                    span,
                    &self.text[anchored.span.start as usize + 1..anchored.span.end as usize - 1],
                ),
                _ => self.string(span, &self.text[anchored.span.range()]),
            };
        }
        self.first_alias_or_merge.get_or_insert(self.next_id());
        self.push(span, Form::Alias, target);
        Ok(())
    }

    /// Starts a list or a map at `start`: its bracket, or where its first entry is about.
    #[inline]
    pub(super) fn open(&mut self, form: Form, start: usize) -> Result {
        let span = Span::new(start..start);
        if self.expects_key {
            return Err(Remark::new(Cause::Syntax, span, COMPLEX_KEY)
                .help("put quotes around a value that starts with `{` or `[`")
                .into());
        }
        if self.open.len() == DEPTH_LIMIT {
            return Err(too_deep(span).into());
        }
        let id = self.next_id();
        self.push(span, form, 0);
        self.open.push(Open { id, form, keys: KeyFilter::default() });
        self.in_map = form == Form::Map;
        self.expects_key = self.in_map;
        Ok(())
    }

    /// Ends a list or a map after its bracket. Without one, it spans just what it holds.
    #[inline]
    pub(super) fn close(&mut self, bracket_end: Option<usize>) {
        let Some(Open { id, keys, .. }) = self.open.pop() else { return };
        if keys.may_repeat() {
            self.tree.suspects.push(id);
        }
        let first = self.tree.slots.get(id as usize + 1).map(|first| first.unpack().span.start);
        let after = self.next_id();
        let mut slot = self.tree.slots[id as usize].unpack();
        slot.payload = after;
        match bracket_end {
            Some(end) => self.end = narrow(end),
            None => slot.span.start = first.unwrap_or(slot.span.start),
        }
        slot.span.end = self.end.max(slot.span.start);
        self.tree.slots[id as usize] = slot.pack();
        self.enter_innermost();
    }

    #[inline]
    fn enter_innermost(&mut self) {
        self.in_map = self.open.last().is_some_and(|inner| inner.form == Form::Map);
        self.expects_key = self.in_map;
    }
}

#[cold]
fn check_long_key(span: Span, key: &[u8]) -> Result {
    if String::from_utf8_lossy(key).chars().count() <= KEY_LIMIT {
        return Ok(());
    }
    let message = format!("a key is longer than the limit of {KEY_LIMIT} characters");
    Err(Remark::new(Cause::Limit, span, message).into())
}

const COMPLEX_KEY: &str = "a list or a map cannot be a key";
