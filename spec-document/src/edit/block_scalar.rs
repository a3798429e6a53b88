//! [`BlockScalar`]: where a value that starts with `|` or `>` is written.

use std::ops::Range;

use super::lines::{line_end, next_token};
use crate::format::Format;
use crate::node::Node;

/// The place of a block scalar. Its node's span does not tell that: it leaves out the header, and
/// may or may not cover the lines of white space around the text.
#[derive(Clone, Debug)]
pub struct BlockScalar {
    /// The `|` or `>`, with its indicators.
    pub header: Range<usize>,
    /// The end of the last line that is part of the value, before its line end.
    pub end: usize,
    /// Whether the header has a `+`, with which any empty line after the text is part of the value.
    pub keeps_empty_lines: bool,
}

impl BlockScalar {
    /// Returns `None` unless `node` is a block scalar.
    pub fn of(node: Node<'_>) -> Option<Self> {
        let document = node.document();
        if node.is_collection() || document.format() != Some(Format::Yaml) {
            return None;
        }
        let text = document.text()?;
        let header = header(text, node.as_written()?)?;
        let keeps_empty_lines = text[header.clone()].contains('+');
        Some(Self { end: end(text, node, &header), header, keeps_empty_lines })
    }

    /// Returns the block scalar that the text of `node` ends in, if it ends in one.
    pub(super) fn at_end_of(node: Node<'_>) -> Option<Self> {
        Self::of(node.document().node(node.subtree().end - 1))
    }
}

/// Searches the text between `node` and the scalar before it, which has only indicators, properties
/// and comments.
fn header(text: &str, node: Node<'_>) -> Option<Range<usize>> {
    let mut earlier = (0..node.id()).rev().map(|id| node.document().node(id));
    let previous = earlier.find(|earlier| !earlier.is_block() && earlier.subtree().len() == 1);
    let mut at = previous.map_or(0, |previous| previous.span().range().end);
    let start = node.span().range().start;
    let word_end = |at: usize, limit: usize| {
        text[at..limit].find([' ', '\t', '\n']).map_or(limit, |length| at + length)
    };
    loop {
        at = next_token(text, at);
        if at <= start && text[at..].starts_with(['|', '>']) {
            return Some(at..word_end(at, text.len()));
        }
        if at >= start {
            return None;
        }
        at = word_end(at, start);
    }
}

/// Finds the last line with text, and counts on from there by the line ends that the value has.
fn end(text: &str, node: Node<'_>, header: &Range<usize>) -> usize {
    const BLANK: [char; 2] = [' ', '\n'];
    let first_end = line_end(text, header.end);
    let text_end = text[..node.span().range().end].trim_end_matches(BLANK).len();
    let value = node.text();
    let tail = &value[value.trim_end_matches(BLANK).len()..];
    // After text, the first of these lines is the rest of its own line.
    let lines = tail.lines().count().saturating_sub(usize::from(text_end > first_end));
    (0..lines).fold(line_end(text, text_end.max(first_end)), |end, _| {
        line_end(text, text.len().min(end + 1))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Document, Options};

    #[test]
    fn a_block_scalar_ends_with_the_last_line_of_its_value() {
        for (before, block, after) in [
            ("a: ", "|\n  x ", "\n \n\nb: 1"),
            ("'#': !!str ", ">- # c\n\n  x\n    ", "\n\nb: 1"),
            ("- [] # |\n- &a ", "|+\n  x\n\n ", "\n# c\n\n- 1"),
            ("a: ", "|2\n     ", "\n"),
            ("a: ", "|+\n", "\n"),
            ("a: ", "| # c", "\nb: 1"),
        ] {
            let text = [before, block, after].concat();
            let (document, _) = Document::read(text.as_bytes(), Options::of(Format::Yaml));
            let found = document.root().unwrap().descendants().filter_map(BlockScalar::of);
            let found: Vec<_> = found.map(|found| &text[found.header.start..found.end]).collect();
            assert_eq!(found, [block]);
        }
    }
}
