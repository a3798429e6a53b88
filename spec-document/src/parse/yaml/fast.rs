//! A reader for plain YAML, several times faster than the general parser.
//!
//! It knows maps and lists, comments, scalars that fit on their line without escapes, and folded
//! text without quotes. Any other entry of a block goes to the general parser on its own.
//! Where that is not enough, it gives up, and the general parser looks for an error from there on.
//! Only if it finds none does it read the whole file. A property test and a fuzz target hold the
//! two to the same tree, spans and errors.

use super::general::{self, Anchors};
use super::{tokens, workarounds};
use crate::options::Yaml;
use crate::parse::builder::{Builder, Result};
use crate::parse::scan::spaces;
use crate::span::{NodeId, Span};
use crate::tree::{SlotKind, Tree};

/// This bound is well below YAML's limit on the distance from a key's start to its colon.
const MAX_KEY_LENGTH: usize = 256;

/// Parses `whole`, which has `\n` line ends and no other control characters but tabs. Returns `None`
/// if the general parser has to.
pub(super) fn read(whole: &str, yaml: Yaml) -> Option<Result<Tree>> {
    if workarounds::needs_placeholders(whole) {
        return None;
    }
    let text = without_end(whole);
    let mut reader = Reader {
        text,
        yaml,
        builder: Builder::new(text),
        blocks: Vec::new(),
        anchors: Anchors::new(),
        awaits_value: false,
        last: None,
        at: body_start(text),
    };
    while reader.at < text.len() {
        if reader.line().is_none() {
            let Entry { start, depth, .. } = reader.last?;
            let context = opening_lines(&reader.blocks[..depth]);
            let error = general::error_near(whole, start..reader.at, &context, yaml)?;
            return Some(Err(error.into()));
        }
    }
    reader.finish().map(Ok)
}

/// Returns lines that open `blocks`, and give the innermost one a complete entry.
fn opening_lines(blocks: &[Block]) -> String {
    let lines = blocks.iter().map(|&Block { indent, form }| {
        format!("{:indent$}{}", "", if form == SlotKind::Map { "key:" } else { "-" })
    });
    lines.collect::<Vec<_>>().join("\n") + " value\n"
}

struct Reader<'t> {
    text: &'t str,
    yaml: Yaml,
    builder: Builder<'t>,
    blocks: Vec<Block>,
    anchors: Anchors<'t>,
    /// Whether the last key had nothing after it on its line.
    awaits_value: bool,
    /// The latest entry. After a line has failed, it is the latest one whose block is still open.
    last: Option<Entry>,
    at: usize,
}

impl<'t> Reader<'t> {
    #[inline]
    fn rest(&self) -> &'t [u8] {
        &self.text.as_bytes()[self.at..]
    }

    /// Returns the byte `ahead` of the next one.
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
            b'-' if matches!(self.peek(1), b' ' | b'\n' | b'\t') => SlotKind::List,
            _ => SlotKind::Map,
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
        // A line that is not an entry may continue the previous entry.
        let outer = self.last.filter(|last| last.block.indent < indent);
        if entry.zip(self.last).is_some_and(|(entry, last)| entry.depth < last.depth) {
            // A line with a tab may be an empty line inside the previous value.
            self.last = entry.filter(|_| self.text.as_bytes().get(start + indent) != Some(&b'\t'));
        }
        entry.and_then(|entry| self.delegate(entry)).or_else(|| self.delegate(outer?))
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
    fn delegate(&mut self, entry: Entry) -> Option<()> {
        let end = entry.end(self.text)?;
        self.blocks.truncate(entry.depth);
        self.builder.rewind(entry.node, entry.depth);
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
    fn entry(&mut self, start: usize, form: SlotKind) -> Option<()> {
        if form == SlotKind::List {
            self.at += 1;
            self.skip_spaces();
            if matches!(self.peek(0), b'[' | b'{' | b'*') {
                return self.last_value();
            }
        }
        let indent = self.at - start;
        let token = self.token(false)?;
        if !self.colon(token) {
            return if form == SlotKind::List && self.is_line_over() {
                self.add(token)
            } else {
                None
            };
        }
        if form == SlotKind::List {
            self.open(Block { indent, form: SlotKind::Map })?;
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
                || (block.indent == outer.indent && block.form == SlotKind::List)
            {
                return self.open(block);
            }
            self.builder.no_value(self.at);
        }
        let inner = self.blocks.iter().rposition(|inner| {
            inner.indent < block.indent
                || (inner.indent == block.indent
                    && (inner.form == block.form || inner.form == SlotKind::Map))
        })?;
        if self.blocks[inner] != block {
            return None;
        }
        while self.blocks.len() > inner + 1 {
            self.blocks.pop();
            self.builder.close(None);
        }
        Some(())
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
            && key.range().len() <= MAX_KEY_LENGTH;
        self.at += usize::from(found);
        found
    }

    /// Skips spaces, and says whether at most a comment is left.
    #[inline(always)]
    fn is_line_over(&mut self) -> bool {
        if self.peek(0) != b' ' {
            return self.peek(0) == b'\n';
        }
        // There is usually a single space, which needs no scan.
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
            b'[' => self.flow(SlotKind::List, b']'),
            b'{' => self.flow(SlotKind::Map, b'}'),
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

    fn flow(&mut self, form: SlotKind, closer: u8) -> Option<()> {
        self.builder.open(form, self.at).ok()?;
        self.at += 1;
        while self.next_in_flow()? != closer {
            if form == SlotKind::Map {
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

/// Lines that start with one of these cannot be parsed alone: the halves of an explicit key,
/// document markers, a tab and a merge conflict.
const CONTEXT_DEPENDENT_STARTS: [&str; 8] =
    ["?", ":", "%", "---", "...", "\t", "<<<<<<<", "======="];

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Block {
    pub indent: usize,
    pub form: SlotKind,
}

/// The start of an entry of a block, with the state that is needed to rewind to it.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub start: usize,
    pub block: Block,
    pub depth: usize,
    pub node: NodeId,
}

impl Entry {
    /// Returns the end of the entry's last line, or `None` if it cannot be parsed without its
    /// context.
    pub(super) fn end(self, text: &str) -> Option<usize> {
        let mut lines = text[self.start..].split_inclusive('\n');
        let first = lines.next()?;
        let content = first.trim_start_matches(' ');
        if CONTEXT_DEPENDENT_STARTS.iter().any(|start| content.starts_with(start)) {
            return None;
        }
        let others: usize = lines.take_while(|line| self.continues_in(line)).map(str::len).sum();
        Some(self.start + first.len() + others)
    }

    fn continues_in(self, line: &str) -> bool {
        let indent = spaces(line.as_bytes());
        match line.trim_ascii_start().as_bytes() {
            [] | [b'#', ..] => true,
            // A list may stand level with its key.
            [b'-'] | [b'-', b' ' | b'\n' | b'\t', ..] if self.block.form == SlotKind::Map => {
                indent >= self.block.indent
            }
            _ => indent > self.block.indent,
        }
    }
}

/// Returns where the line after a `---` starts, if only comments and a version stand before that;
/// else 0.
pub(super) fn body_start(text: &str) -> usize {
    let (mut at, mut has_version) = (0, false);
    for line in text.split_inclusive('\n') {
        at += line.len();
        match without_comment(line) {
            "" => {}
            "%YAML 1.1" | "%YAML 1.2" if !has_version => has_version = true,
            "---" => return at,
            _ => break,
        }
    }
    0
}

/// Returns `text` without a last line of `...`.
pub(super) fn without_end(text: &str) -> &str {
    let before = text.trim_end_matches('\n').strip_suffix("...");
    before.filter(|before| before.ends_with('\n')).unwrap_or(text)
}

fn without_comment(line: &str) -> &str {
    if line.starts_with('#') {
        return "";
    }
    line.split_once(" #").map_or(line, |(content, _)| content).trim_end_matches([' ', '\n'])
}

#[cfg(test)]
mod tests {

    use super::*;

    #[test]
    fn an_entry_ends_before_the_next_one_at_its_level() {
        for (form, own, rest) in [
            (SlotKind::Map, "a: one\n  two\n\n# note\n", "b: 1\n"),
            (SlotKind::Map, "a: !tag\n- 1\n- 2\n", "-b: 1\n"),
            (SlotKind::List, "- |\n  - text\n", "- 2\n"),
        ] {
            let entry = Entry { start: 0, block: Block { indent: 0, form }, depth: 1, node: 1 };
            assert_eq!(entry.end(&format!("{own}{rest}")), Some(own.len()), "{own}");
        }
    }

    #[test]
    fn the_body_lies_between_the_markers() {
        for start in ["", "---\n", "# note\n\n--- # more\n", "%YAML 1.2\n  # note\n---\n"] {
            let text = format!("{start}a: 1\n...\n");
            assert_eq!(&without_end(&text)[body_start(&text)..], "a: 1\n", "{start}");
        }
        for text in ["a: 1\n---\n", "--- a\n", "%TAG ! x\n---\n", "a: wait...\n"] {
            assert_eq!((body_start(text), without_end(text)), (0, text));
        }
    }
}
