//! A reader for plain YAML, several times faster than the general parser.
//!
//! It knows block maps and lists, comments, and values that fit on their line without escapes.
//! On anything else, errors included, it gives up, and the general parser reads the whole file.
//! A property test and a fuzz target hold the two to the same tree and spans.

use crate::read::builder::Builder;
use crate::span::Span;
use crate::tree::{Form, Tree};

/// Well below YAML's limit on the distance from a key's start to its colon.
const LONGEST_KEY: usize = 256;

/// `text` has `\n` line ends and no other control characters but tabs.
pub(super) fn read(text: &str) -> Option<Tree> {
    let bytes = text.as_bytes();
    let is_special = |c| {
        matches!(
            c,
            '\u{80}'..='\u{9f}' | '\u{2028}' | '\u{2029}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}'
        )
    };
    if memchr::memchr2(b'\t', 0x7f, bytes).is_some()
        || (!text.is_ascii() && text.contains(is_special))
    {
        return None;
    }
    let mut reader = Reader {
        text,
        builder: Builder::new(text),
        blocks: Vec::new(),
        awaits_value: false,
        at: 0,
        end: 0,
    };
    let mut start = if text.starts_with("---\n") { 4 } else { 0 };
    while start < bytes.len() {
        (reader.at, reader.end) = (
            start,
            memchr::memchr(b'\n', &bytes[start..]).map_or(bytes.len(), |length| start + length),
        );
        reader.line()?;
        start = reader.end + 1;
    }
    reader.finish()
}

#[derive(Clone, Copy, PartialEq)]
struct Block {
    indent: usize,
    form: Form,
}

#[derive(Clone, Copy)]
enum Token {
    Plain(Span),
    Quoted(Span),
}

struct Reader<'t> {
    text: &'t str,
    builder: Builder<'t>,
    blocks: Vec<Block>,
    /// Whether the last key had nothing after it on its line.
    awaits_value: bool,
    /// The position in the current line, and that line's end.
    at: usize,
    end: usize,
}

impl<'t> Reader<'t> {
    fn rest(&self) -> &'t [u8] {
        &self.text.as_bytes()[self.at..self.end]
    }

    fn skip_spaces(&mut self) -> usize {
        let count = self.rest().iter().take_while(|&&byte| byte == b' ').count();
        self.at += count;
        count
    }

    fn line(&mut self) -> Option<()> {
        let start = self.at;
        let indent = self.skip_spaces();
        let form = match self.rest() {
            [] | [b'#', ..] => return Some(()),
            [b'-', b' ', ..] => Form::List,
            _ => Form::Map,
        };
        self.enter(Block { indent, form })?;
        if form == Form::List {
            self.at += 1;
            self.skip_spaces();
            if matches!(self.rest(), [b'[' | b'{', ..]) {
                return self.last_value();
            }
        }
        let indent = self.at - start;
        let token = self.token(false)?;
        if !self.colon(start + indent) {
            return (form == Form::List && self.is_line_over()).then(|| self.add(token))?;
        }
        if form == Form::List {
            self.open(Block { indent, form: Form::Map })?;
        }
        self.add(token)?;
        self.awaits_value = self.is_line_over();
        if self.awaits_value { Some(()) } else { self.last_value() }
    }

    /// Opens or closes blocks until `block` is the innermost.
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

    /// Steps over the colon after the key that began at `start`, if one follows.
    fn colon(&mut self, start: usize) -> bool {
        let found =
            matches!(self.rest(), [b':'] | [b':', b' ', ..]) && self.at - start <= LONGEST_KEY;
        self.at += usize::from(found);
        found
    }

    /// Skips spaces, and says whether at most a comment is left.
    fn is_line_over(&mut self) -> bool {
        let spaced = self.skip_spaces() > 0;
        self.rest().first().is_none_or(|&byte| spaced && byte == b'#')
    }

    fn last_value(&mut self) -> Option<()> {
        self.value(false)?;
        self.is_line_over().then_some(())
    }

    fn value(&mut self, in_flow: bool) -> Option<()> {
        match self.rest().first()? {
            b'[' => self.flow(Form::List, b']'),
            b'{' => self.flow(Form::Map, b'}'),
            _ => self.token(in_flow).and_then(|token| self.add(token)),
        }
    }

    fn flow(&mut self, form: Form, closer: u8) -> Option<()> {
        self.builder.open(form, self.at).ok()?;
        self.at += 1;
        self.skip_spaces();
        while *self.rest().first()? != closer {
            if form == Form::Map {
                let (start, key) = (self.at, self.token(true)?);
                self.colon(start).then(|| self.add(key))??;
                self.skip_spaces();
            }
            self.value(true)?;
            self.skip_spaces();
            if *self.rest().first()? != closer {
                self.rest().starts_with(b",").then(|| self.at += 1)?;
                self.skip_spaces();
            }
        }
        self.at += 1;
        self.builder.close(Some(self.at));
        Some(())
    }

    /// Reads a scalar, and stops right after it.
    fn token(&mut self, in_flow: bool) -> Option<Token> {
        let (rest, start) = (self.rest(), self.at);
        match rest {
            [quote @ (b'"' | b'\''), inner @ ..] => {
                let length = memchr::memchr2(*quote, b'\\', inner)
                    .filter(|&length| inner[length] == *quote)?;
                self.at += length + 2;
                return Some(Token::Quoted(Span::new(start..self.at)));
            }
            [b'-', b'0'..=b'9', ..]
            | [b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'$' | b'/' | b'~' | 0x80.., ..] => {
            }
            [b'.', next, ..] if *next != b'.' => {}
            _ => return None,
        }
        let mut length = 0;
        for (index, &byte) in rest.iter().enumerate() {
            match byte {
                b' ' => {}
                b':' if in_flow || rest.get(index + 1).is_none_or(|&next| next == b' ') => break,
                b'#' if length < index => break,
                b',' | b'[' | b']' | b'{' | b'}' if in_flow => break,
                // After a space in a flow, a dash may be an indicator.
                b'-' if in_flow && length < index => return None,
                _ => length = index + 1,
            }
        }
        self.at += length;
        Some(Token::Plain(Span::new(start..self.at)))
    }

    fn add(&mut self, token: Token) -> Option<()> {
        match token {
            Token::Plain(span) => self.builder.plain(span),
            Token::Quoted(span) => self.builder.quoted(span),
        }
        .ok()
    }
}
