//! A reader for plain YAML, several times faster than the general parser.
//!
//! It knows maps and lists, comments, scalars that fit on their line without escapes, and folded
//! text without quotes. Any other entry of a block goes to the general parser on its own.
//! Where that is not enough, as for an error, it gives up, and the general parser reads the whole
//! file. A property test and a fuzz target hold the two to the same tree and spans.

use super::entry::{Block, Entry};
use super::general::{self, Anchors};
use super::{controls, markers, tokens};
use crate::read::builder::Builder;
use crate::read::options::Yaml;
use crate::read::scan::spaces;
use crate::slot::Form;
use crate::span::Span;
use crate::tree::Tree;

/// Well below YAML's limit on the distance from a key's start to its colon.
const LONGEST_KEY: usize = 256;

/// `text` has `\n` line ends and no other control characters but tabs.
pub(super) fn read(text: &str, yaml: Yaml) -> Option<Tree> {
    if controls::has_any_that_needs_stand_in(text) {
        return None;
    }
    let text = markers::without_end(text);
    let mut reader = Reader {
        text,
        yaml,
        builder: Builder::new(text),
        blocks: Vec::new(),
        anchors: Anchors::new(),
        awaits_value: false,
        last: None,
        at: markers::body_start(text),
    };
    while reader.at < text.len() {
        reader.line()?;
    }
    reader.finish()
}

struct Reader<'t> {
    text: &'t str,
    yaml: Yaml,
    builder: Builder<'t>,
    blocks: Vec<Block>,
    anchors: Anchors<'t>,
    /// Whether the last key had nothing after it on its line.
    awaits_value: bool,
    last: Option<Entry>,
    at: usize,
}

impl<'t> Reader<'t> {
    #[inline]
    fn rest(&self) -> &'t [u8] {
        &self.text.as_bytes()[self.at..]
    }

    /// The byte `ahead` of the next one.
    #[inline(always)]
    fn peek(&self, ahead: usize) -> u8 {
        tokens::byte(self.text.as_bytes(), self.at + ahead)
    }

    #[inline(always)]
    fn skip_spaces(&mut self) -> usize {
        let count = spaces(self.rest());
        self.at += count;
        count
    }

    #[inline]
    fn skip_line(&mut self) {
        if self.peek(0) != b'\n' {
            self.at += memchr::memchr(b'\n', self.rest()).unwrap_or(self.rest().len());
        }
        self.at += 1;
    }

    #[inline]
    fn line(&mut self) -> Option<()> {
        let start = self.at;
        let indent = self.skip_spaces();
        let form = match self.peek(0) {
            b'#' | b'\n' => {
                self.skip_line();
                return Some(());
            }
            b'-' if matches!(self.peek(1), b' ' | b'\n' | b'\t') => Form::List,
            _ => Form::Map,
        };
        if !self.awaits_value
            && let Some(&inner) = self.blocks.last()
            && inner.indent < indent
            && self.fold(start, inner.indent).is_some()
        {
            return Some(());
        }
        let block = Block { indent, form };
        let entry = self.enter(block).map(|()| Entry {
            start,
            block,
            depth: self.blocks.len(),
            node: self.builder.next_id(),
        });
        if entry.is_some() && self.entry(start, form).is_some() {
            self.last = entry;
            self.skip_line();
            return Some(());
        }
        // A line that is no entry of its own may go on with the one before it.
        let outer = self.last.filter(|last| last.block.indent < indent);
        entry.and_then(|entry| self.hand_over(entry)).or_else(|| self.hand_over(outer?))
    }

    /// Joins the lines from `start` on to the unquoted text that ends just before it.
    #[cold]
    fn fold(&mut self, start: usize, indent: usize) -> Option<()> {
        let first = self.builder.last_plain_value()?.range();
        if first.end + 1 != start {
            return None;
        }
        let (length, text) = tokens::folded(&self.text[first.start..], indent)?;
        self.at = first.start + length;
        self.builder.replace_last_value(Span::new(first.start..self.at), &text).ok()
    }

    /// Has the general parser read `entry`, with all the lines that belong to it.
    #[cold]
    fn hand_over(&mut self, entry: Entry) -> Option<()> {
        let end = entry.end(self.text)?;
        self.blocks.truncate(entry.depth);
        self.builder.go_back(entry.node, entry.depth);
        general::read_entry(
            self.text,
            entry.start..end,
            entry.block.form,
            self.yaml,
            &mut self.builder,
            &mut self.anchors,
        )?;
        (self.at, self.awaits_value, self.last) = (end, false, None);
        Some(())
    }

    /// Reads the line that began at `start`, up to a comment or its end.
    #[inline]
    fn entry(&mut self, start: usize, form: Form) -> Option<()> {
        if form == Form::List {
            self.at += 1;
            self.skip_spaces();
            if matches!(self.peek(0), b'[' | b'{' | b'*') {
                return self.last_value();
            }
        }
        let indent = self.at - start;
        let token = self.token(false)?;
        if !self.colon(token) {
            return if form == Form::List && self.is_line_over() { self.add(token) } else { None };
        }
        if form == Form::List {
            self.open(Block { indent, form: Form::Map })?;
        }
        self.add(token)?;
        self.awaits_value = self.is_line_over();
        if self.peek(0) == b'&' {
            let (name, node) = (self.anchor()?, self.builder.next_id());
            self.anchors.insert(name, node);
            self.awaits_value = self.is_line_over();
            // An alias cannot have an anchor.
            if self.peek(0) == b'*' {
                return None;
            }
        }
        if self.awaits_value { Some(()) } else { self.last_value() }
    }

    /// Opens or closes blocks until `block` is the innermost.
    #[inline(always)]
    fn enter(&mut self, block: Block) -> Option<()> {
        let Some(&outer) = self.blocks.last() else { return self.open(block) };
        if std::mem::take(&mut self.awaits_value) {
            // A list may stand level with its key.
            if block.indent > outer.indent
                || (block.indent == outer.indent && block.form == Form::List)
            {
                return self.open(block);
            }
            self.builder.no_value(self.at);
        }
        loop {
            let inner = *self.blocks.last()?;
            if inner == block {
                return Some(());
            }
            if inner.indent < block.indent
                || (inner.indent == block.indent && inner.form == Form::Map)
            {
                return None;
            }
            self.blocks.pop();
            self.builder.close(None);
        }
    }

    #[inline]
    fn open(&mut self, block: Block) -> Option<()> {
        self.blocks.push(block);
        self.builder.open(block.form, self.at).ok()
    }

    fn finish(mut self) -> Option<Tree> {
        self.blocks.first()?;
        if self.awaits_value {
            self.builder.no_value(self.text.len());
        }
        for _ in self.blocks {
            self.builder.close(None);
        }
        Some(self.builder.finish())
    }

    /// Steps over the colon after `key`, if one follows.
    #[inline]
    fn colon(&mut self, key: Span) -> bool {
        let found = self.peek(0) == b':'
            && matches!(self.peek(1), b' ' | b'\n')
            && key.range().len() <= LONGEST_KEY;
        self.at += usize::from(found);
        found
    }

    /// Skips spaces, and says whether at most a comment is left.
    #[inline(always)]
    fn is_line_over(&mut self) -> bool {
        if self.peek(0) != b' ' {
            return self.peek(0) == b'\n';
        }
        // A single space is the rule, and needs no scan.
        self.at += 1;
        if self.peek(0) == b' ' {
            self.skip_spaces();
        }
        matches!(self.peek(0), b'\n' | b'#')
    }

    #[inline(always)]
    fn last_value(&mut self) -> Option<()> {
        self.value(false)?;
        self.is_line_over().then_some(())
    }

    #[inline(always)]
    fn value(&mut self, in_flow: bool) -> Option<()> {
        match self.peek(0) {
            b'[' => self.flow(Form::List, b']'),
            b'{' => self.flow(Form::Map, b'}'),
            b'*' => self.alias(),
            _ => {
                let token = self.token(in_flow)?;
                self.add(token)
            }
        }
    }

    fn alias(&mut self) -> Option<()> {
        let (start, name) = (self.at, self.anchor()?);
        let target = *self.anchors.get(name)?;
        self.builder.alias(Span::new(start..self.at), target).ok()
    }

    fn flow(&mut self, form: Form, closer: u8) -> Option<()> {
        self.builder.open(form, self.at).ok()?;
        self.at += 1;
        while self.next_in_flow()? != closer {
            if form == Form::Map {
                let key = self.token(true).filter(|&key| self.colon(key))?;
                self.add(key)?;
                self.next_in_flow()?;
            }
            self.value(true)?;
            match self.next_in_flow()? {
                b',' => self.at += 1,
                other if other != closer => return None,
                _ => {}
            }
        }
        self.at += 1;
        self.builder.close(Some(self.at));
        Some(())
    }

    /// Steps over spaces and line ends between brackets, and returns the byte after them.
    #[inline]
    fn next_in_flow(&mut self) -> Option<u8> {
        self.skip_spaces();
        while self.rest().starts_with(b"\n") {
            self.at += 1;
            let indent = self.skip_spaces();
            // Only a closing bracket may stand level with the block, or left of it.
            let is_inside = indent > self.blocks.last()?.indent;
            if !is_inside && !matches!(self.rest(), [b']' | b'}' | b'\n', ..]) {
                return None;
            }
        }
        self.rest().first().copied()
    }

    /// Steps over an anchor or an alias, and returns its name.
    fn anchor(&mut self) -> Option<&'t str> {
        let start = self.at + 1;
        self.at = start + tokens::anchor(self.rest())?;
        Some(&self.text[start..self.at])
    }

    /// Steps over a scalar.
    #[inline(always)]
    fn token(&mut self, in_flow: bool) -> Option<Span> {
        let (rest, start) = (self.rest(), self.at);
        self.at += if matches!(self.peek(0), b'"' | b'\'') {
            tokens::quoted(rest)?
        } else {
            tokens::plain(rest, in_flow)?
        };
        Some(Span::new(start..self.at))
    }

    #[inline(always)]
    fn add(&mut self, token: Span) -> Option<()> {
        let is_quoted = matches!(self.text.as_bytes()[token.range().start], b'"' | b'\'');
        if is_quoted { self.builder.quoted(token).ok() } else { self.builder.plain(token).ok() }
    }
}
