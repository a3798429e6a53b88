//! A list or a map in block style, as the lines of its entries.

use super::block_scalar::BlockScalar;
use super::lines::{indent, line_end, line_start, next_token};
use crate::node::Node;

pub(super) struct Block<'d> {
    pub entries: Vec<BlockEntry<'d>>,
    /// The offset of the first entry, including the comments and empty lines above it.
    pub start: usize,
    /// The indentation of its keys or dashes.
    pub column: usize,
    /// Whether the block's first entry shares a line with the dash before it.
    pub is_compact: bool,
}

pub(super) struct BlockEntry<'d> {
    pub key: Option<Node<'d>>,
    pub value: Node<'d>,
    /// The empty lines and then the comment lines above the entry.
    pub gap: &'d str,
    pub comments: &'d str,
    /// This and the next two offsets are those of the key or dash, the end of the colon or dash,
    /// and the end of the entry's last line.
    pub start: usize,
    pub inner: usize,
    pub body_end: usize,
    /// The end of the comments below the entry that are indented further than it is.
    pub end: usize,
}

/// Returns where the text of `node` ends.
pub(super) fn content_end(node: Node<'_>) -> usize {
    let text = node.document().text().unwrap_or_default();
    let trimmed = || text[..node.span().range().end].trim_end_matches([' ', '\n']).len();
    BlockScalar::at_end_of(node).map_or_else(trimmed, |block| block.end)
}

impl<'d> Block<'d> {
    /// Returns the block of a document's root. The comments at the very top belong to no entry.
    pub(super) fn of_root(root: Node<'d>) -> Self {
        let text = root.document().text().unwrap_or_default();
        let earlier = root.document().source_roots().take_while(|&other| other != root).last();
        let mut first = next_token(text, earlier.map_or(0, |earlier| earlier.span().range().end));
        while ["%", "---", "..."].iter().any(|marker| text[first..].starts_with(marker))
            || is_lone_property(text, first)
        {
            first = next_token(text, line_end(text, first));
        }
        let line = line_start(text, first);
        let last_gap =
            text[..line].rfind("\n\n").filter(|&at| !text[..at].trim().is_empty()).map(|at| at + 2);
        let start = last_gap
            .filter(|&at| text[at..line].lines().all(|line| line.trim_start().starts_with('#')));
        Self::at(root, start.unwrap_or(line), first, false)
    }

    /// Returns the block that is the value of `entry`.
    pub(super) fn inside(entry: &BlockEntry<'d>) -> Self {
        Self::after_indicator(entry.value, entry.inner)
    }

    /// Returns the block of `node`, whose colon or dash ends at `inner`.
    fn after_indicator(node: Node<'d>, inner: usize) -> Self {
        let text = node.document().text().unwrap_or_default();
        let mut first = next_token(text, inner);
        while is_lone_property(text, first) {
            first = next_token(text, line_end(text, first));
        }
        let below = line_end(text, inner) + 1;
        Self::at(node, below.min(first), first, first < below)
    }

    /// Returns the block of `map`, wherever that stands.
    pub(super) fn of_map(map: Node<'d>) -> Self {
        let text = map.document().text().unwrap_or_default();
        if map.is_root() {
            return Self::of_root(map);
        }
        let indicator = match map.key() {
            Some(key) => next_token(text, key.span().range().end),
            None => dash_before(text, map),
        };
        Self::after_indicator(map, indicator + 1)
    }

    fn at(node: Node<'d>, start: usize, first: usize, is_compact: bool) -> Self {
        let text = node.document().text().unwrap_or_default();
        let column = first - line_start(text, first);
        let members = node.members().map(|(key, value)| (Some(key), value));
        let mut entries: Vec<BlockEntry<'d>> = Vec::new();
        for (key, value) in members.chain(node.items().map(|item| (None, item))) {
            let (above, own) = entries
                .last()
                .map_or((start, first), |last| (last.end + 1, next_token(text, last.end)));
            let lead = text.get(above..line_start(text, own)).unwrap_or_default();
            let (gap, comments) =
                lead.split_at(line_start(lead, lead.len() - lead.trim_start().len()));
            let indicator = key.map_or(own, |key| next_token(text, key.span().range().end));
            let inner = text.ceil_char_boundary(indicator + 1);
            let body_end = line_end(
                text,
                if value.is_blank() { inner } else { content_end(value).max(inner) },
            );
            let end = end_of_tail(text, body_end, column);
            entries.push(BlockEntry {
                key,
                value,
                gap,
                comments,
                start: own,
                inner,
                body_end,
                end,
            });
        }
        Self { entries, start, column, is_compact }
    }

    pub(super) fn end(&self) -> usize {
        self.entries.last().map_or(self.start, |last| last.end)
    }
}

impl BlockEntry<'_> {
    /// Returns the offset of the entry's first comment, or else of its key or dash.
    pub(super) fn first_text(&self, text: &str) -> usize {
        match self.comments.trim_start().len() {
            0 => self.start,
            length => line_start(text, self.start) - length,
        }
    }
}

/// Returns the offset of the dash that starts `item` of a block list.
pub fn dash_before(text: &str, item: Node<'_>) -> usize {
    let mut end = item.span().range().start;
    // Only comments, an anchor and a tag can stand between the dash and its item.
    loop {
        let start = line_start(text, end);
        let line = &text[start..end];
        let margin = &line[..line.len() - line.trim_start_matches([' ', '-']).len()];
        match margin.rfind('-') {
            Some(dash) => return start + dash,
            None if start == 0 => return 0,
            None => end = start - 1,
        }
    }
}

/// Returns whether an anchor or a tag stands at `at` with no value after it on its line.
fn is_lone_property(text: &str, at: usize) -> bool {
    let rest = &text[at..line_end(text, at)];
    let mut words = rest.split_whitespace().take_while(|word| !word.starts_with('#'));
    rest.starts_with(['&', '!']) && words.all(|word| word.starts_with(['&', '!']))
}

fn end_of_tail(text: &str, body_end: usize, column: usize) -> usize {
    let (mut at, mut end) = (body_end, body_end);
    for line in text[body_end..].split('\n').skip(1) {
        at += 1 + line.len();
        if line.trim_start().starts_with('#') && indent(line) > column {
            end = at;
        } else if !line.trim().is_empty() {
            break;
        }
    }
    end
}
