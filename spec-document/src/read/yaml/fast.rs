//! A reader for plain YAML, several times faster than the general parser.
//!
//! It knows block maps and lists, comments, and values that fit on their line without escapes. Any
//! other entry of a block goes to the general parser on its own. Where that is not enough, as for an
//! error, it gives up, and the general parser reads the whole file. A property test and a fuzz
//! target hold the two to the same tree and spans.

use std::collections::HashMap;

use super::{general, tokens};
use crate::read::builder::Builder;
use crate::read::options::Yaml;
use crate::read::scan::spaces;
use crate::span::{NodeId, Span};
use crate::tree::{Form, Tree};

/// Well below YAML's limit on the distance from a key's start to its colon.
const LONGEST_KEY: usize = 256;

/// `text` has `\n` line ends and no other control characters but tabs.
pub(super) fn read(text: &str, yaml: Yaml) -> Option<Tree> {
    let is_special = |c| {
        matches!(
            c,
            '\u{7f}'..='\u{9f}' | '\u{2028}' | '\u{2029}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}'
        )
    };
    let has_high_bytes = text.bytes().fold(0, u8::max) >= 0x7f;
    if has_high_bytes && text.contains(is_special) {
        return None;
    }
    let (blocks, anchors, at) =
        (Vec::new(), Some(HashMap::new()), if text.starts_with("---\n") { 4 } else { 0 });
    let mut reader = Reader {
        text,
        yaml,
        builder: Builder::new(text),
        blocks,
        anchors,
        awaits_value: false,
        last: None,
        at,
    };
    while reader.at < text.len() {
        reader.line()?;
    }
    reader.finish()
}

#[derive(Clone, Copy, PartialEq)]
struct Block {
    indent: usize,
    form: Form,
}

/// The start of a line that begins an entry of a block, and all that is needed to go back there.
#[derive(Clone, Copy)]
struct Entry {
    start: usize,
    block: Block,
    depth: usize,
    node: NodeId,
}

struct Reader<'t> {
    text: &'t str,
    yaml: Yaml,
    builder: Builder<'t>,
    blocks: Vec<Block>,
    /// `None` once the general parser has met an anchor, whose name it does not tell.
    anchors: Option<HashMap<&'t str, NodeId>>,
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

    #[inline]
    fn skip_spaces(&mut self) -> usize {
        let count = spaces(self.rest());
        self.at += count;
        count
    }

    #[inline]
    fn skip_line(&mut self) {
        let rest = self.rest();
        self.at += if rest.starts_with(b"\n") {
            1
        } else {
            memchr::memchr(b'\n', rest).map_or(rest.len(), |length| length + 1)
        };
    }

    #[inline]
    fn line(&mut self) -> Option<()> {
        let start = self.at;
        let indent = self.skip_spaces();
        let form = match self.rest() {
            [] | [b'#' | b'\n', ..] => {
                self.skip_line();
                return Some(());
            }
            [b'-'] | [b'-', b' ' | b'\n' | b'\t', ..] => Form::List,
            _ => Form::Map,
        };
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

    /// Has the general parser read `entry`, with all the lines that belong to it.
    #[cold]
    fn hand_over(&mut self, entry: Entry) -> Option<()> {
        let is_inside = |line: &&str| {
            let (indent, own) = (spaces(line.as_bytes()), line.trim_ascii_start());
            let is_level_list = entry.block.form == Form::Map
                && own
                    .strip_prefix('-')
                    .is_some_and(|rest| rest.starts_with([' ', '\n', '\t']) || rest.is_empty());
            own.is_empty()
                || own.starts_with('#')
                || indent > entry.block.indent
                || (indent == entry.block.indent && is_level_list)
        };
        let mut lines = self.text[entry.start..].split_inclusive('\n');
        // These belong with other lines at their own level.
        let first = lines.next().filter(|line| {
            !["?", ":", "%", "---", "...", "\t"]
                .iter()
                .any(|start| line.trim_start_matches(' ').starts_with(start))
        })?;
        let end =
            entry.start + first.len() + lines.take_while(is_inside).map(str::len).sum::<usize>();

        self.blocks.truncate(entry.depth);
        self.builder.go_back(entry.node, entry.depth);
        if general::read_entry(
            self.text,
            entry.start..end,
            entry.block.form,
            self.yaml,
            &mut self.builder,
        )? {
            self.anchors = None;
        }
        (self.at, self.awaits_value, self.last) = (end, false, None);
        Some(())
    }

    /// Reads the line that began at `start`, up to a comment or its end.
    #[inline]
    fn entry(&mut self, start: usize, form: Form) -> Option<()> {
        if form == Form::List {
            self.at += 1;
            self.skip_spaces();
            if matches!(self.rest(), [b'[' | b'{' | b'*', ..]) {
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
        if self.rest().starts_with(b"&") {
            let (name, node) = (self.anchor()?, self.builder.next_id());
            self.anchors.as_mut()?.insert(name, node);
            self.awaits_value = self.is_line_over();
            // An alias cannot have an anchor.
            if self.rest().starts_with(b"*") {
                return None;
            }
        }
        if self.awaits_value { Some(()) } else { self.last_value() }
    }

    /// Opens or closes blocks until `block` is the innermost.
    #[inline]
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
            self.builder.no_value(self.at);
        }
        for _ in self.blocks {
            self.builder.close(None);
        }
        Some(self.builder.finish())
    }

    /// Steps over the colon after `key`, if one follows.
    #[inline]
    fn colon(&mut self, key: Span) -> bool {
        let found = matches!(self.rest(), [b':'] | [b':', b' ' | b'\n', ..])
            && key.range().len() <= LONGEST_KEY;
        self.at += usize::from(found);
        found
    }

    /// Skips spaces, and says whether at most a comment is left.
    #[inline]
    fn is_line_over(&mut self) -> bool {
        let spaced = self.rest().starts_with(b" ") && self.skip_spaces() > 0;
        self.rest().first().is_none_or(|&byte| byte == b'\n' || (spaced && byte == b'#'))
    }

    #[inline]
    fn last_value(&mut self) -> Option<()> {
        self.value(false)?;
        self.is_line_over().then_some(())
    }

    #[inline]
    fn value(&mut self, in_flow: bool) -> Option<()> {
        match self.rest().first()? {
            b'[' => self.flow(Form::List, b']'),
            b'{' => self.flow(Form::Map, b'}'),
            b'*' => {
                let (start, name) = (self.at, self.anchor()?);
                self.builder
                    .alias(Span::new(start..self.at), *self.anchors.as_ref()?.get(name)?)
                    .ok()
            }
            _ => self.token(in_flow).and_then(|token| self.add(token)),
        }
    }

    fn flow(&mut self, form: Form, closer: u8) -> Option<()> {
        self.builder.open(form, self.at).ok()?;
        self.at += 1;
        self.skip_spaces();
        while *self.rest().first()? != closer {
            if form == Form::Map {
                let key = self.token(true).filter(|&key| self.colon(key))?;
                self.add(key)?;
                self.skip_spaces();
            }
            self.value(true)?;
            self.skip_spaces();
            match *self.rest().first()? {
                b',' => self.at += 1,
                other if other != closer => return None,
                _ => {}
            }
            self.skip_spaces();
        }
        self.at += 1;
        self.builder.close(Some(self.at));
        Some(())
    }

    /// Steps over an anchor or an alias, and returns its name.
    fn anchor(&mut self) -> Option<&'t str> {
        let start = self.at + 1;
        self.at = start + tokens::anchor(self.rest())?;
        Some(&self.text[start..self.at])
    }

    /// Steps over a scalar.
    #[inline]
    fn token(&mut self, in_flow: bool) -> Option<Span> {
        let (rest, start) = (self.rest(), self.at);
        self.at += if matches!(rest, [b'"' | b'\'', ..]) {
            tokens::quoted(rest)?
        } else {
            tokens::plain(rest, in_flow)?
        };
        Some(Span::new(start..self.at))
    }

    #[inline]
    fn add(&mut self, token: Span) -> Option<()> {
        let is_quoted = matches!(self.text.as_bytes()[token.range().start], b'"' | b'\'');
        if is_quoted { self.builder.quoted(token).ok() } else { self.builder.plain(token).ok() }
    }
}
