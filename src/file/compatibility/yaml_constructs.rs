//! Rare constructs of YAML that the bfloo CLI's parser can get wrong.
//!
//! Each gets a warning wherever it occurs, since the exact cases are many and depend on that parser's
//! bugs. `tests/cli_parser` shows that a file without them reads the same there.

use std::cell::LazyCell;
use std::collections::HashSet;
use std::ops::Range;

use spec_document::edit::{BlockScalar, line_start};
use spec_document::{Document, Node, Span};

use super::may_misread;
use crate::check::{CappedFindings, Finding, InvalidNodes};
use crate::file::line_queries::{indent_of, lines_with};

/// Returns the warnings for the file that has the `text` and the written tree `root`.
pub(super) fn check(text: &str, root: Node<'_>, invalid: &InvalidNodes) -> Vec<Finding> {
    let mut warnings = Vec::new();
    warnings.extend(version_1_1(&text[..root.span().range().start]));
    warnings.extend(tags(root.document(), invalid));
    // Most files have none of the characters that the other constructs need.
    if text.contains('*') {
        warnings.extend(root.descendants().filter_map(alias_as_key));
    }
    let mut line_ends = memchr::memchr_iter(b'\n', text.as_bytes()).chain([text.len()]);
    if line_ends.any(|end| text[..end].ends_with([' ', '\t'])) {
        warnings.extend(root.descendants().filter_map(|node| blank_line(text, node)));
    }
    if memchr::memchr2(b']', b'}', text.as_bytes()).is_some() && root.is_block() {
        outdented_brackets(text, root, &mut warnings);
    }
    warnings.into_iter().collect::<CappedFindings>().into_vec()
}

fn version_1_1(header: &str) -> Option<Finding> {
    let is_directive = |line: &str| line.split_whitespace().take(2).eq(["%YAML", "1.1"]);
    let (start, line) = lines_with(header, b'%').find(|(_, line)| is_directive(line))?;
    let warning = may_misread(Span::new(start..start + line.len()), "a file of YAML 1.1")
        .help("remove the `%YAML 1.1` line")
        .note("it reads `on` as true there, and `010` as 8");
    Some(warning)
}

fn tags(document: &Document<'_>, invalid: &InvalidNodes) -> Vec<Finding> {
    if document.tags().next().is_none() {
        return Vec::new();
    }
    // The errors are about the expanded tree, whose nodes have other ids but the same spans.
    let nodes = document.roots().flat_map(Node::descendants);
    let with_error: HashSet<_> = nodes.filter(|&node| invalid.at(node)).map(Node::span).collect();
    let warning = |(_, tag)| {
        may_misread(tag, "a value with a tag").help("remove the tag; quotes make a value text")
    };
    document.tags().filter(|(node, _)| !with_error.contains(&node.span())).map(warning).collect()
}

fn alias_as_key(node: Node<'_>) -> Option<Finding> {
    let is_alias = node.is_key() && node.source().starts_with('*');
    is_alias.then(|| may_misread(node.span(), "an alias as a key").help("write the key out"))
}

/// Checks a block scalar for a line of only white space, up to the next line that has more.
fn blank_line(text: &str, node: Node<'_>) -> Option<Finding> {
    let block = BlockScalar::of(node)?;
    let after = text[block.end..].trim_start_matches([' ', '\t', '\n']);
    let end =
        if after.is_empty() { text.len() } else { line_start(text, text.len() - after.len()) };
    let is_blank = |line: &str| !line.is_empty() && line.trim_matches([' ', '\t']).is_empty();
    let (start, line) =
        continuation_lines(text, block.header.end..end).find(|(_, line)| is_blank(line))?;
    let at = Span::new(start..start + line.len());
    let warning = may_misread(at, "a `|` or `>` block with a line of only white space");
    Some(warning.help("empty this line, or write the value between double quotes"))
}

/// Checks that the lines between brackets are to the right of the key or dash that they belong to.
fn outdented_brackets(text: &str, block: Node<'_>, warnings: &mut Vec<Finding>) {
    let indent = LazyCell::new(|| indent_of(text, block));
    let values = block.items().chain(block.members().map(|(_, value)| value));
    for value in values.filter(|value| value.is_collection()) {
        if value.is_block() {
            outdented_brackets(text, value, warnings);
        } else if value.source().contains('\n') {
            warnings.extend(outdented_line(text, value, *indent));
        }
    }
}

/// Checks the lines of `flow`, whose key or dash is at the column `indent`. Only its own closing
/// bracket may be level with that, as is usual in JSON.
fn outdented_line(text: &str, flow: Node<'_>, indent: usize) -> Option<Finding> {
    let at = continuation_lines(text, flow.span().range()).find_map(|(start, line)| {
        let column = line.len() - line.trim_start_matches(' ').len();
        let content = line.trim_start_matches([' ', '\t']);
        let is_closing = start + column + 1 == flow.span().range().end;
        let least = if is_closing { indent } else { indent + 1 };
        let is_outdented = column < least && !content.is_empty() && !content.starts_with('#');
        is_outdented.then_some(start + line.len() - content.len())
    })?;
    let warning = may_misread(Span::new(at..at), "brackets with a line this far left");
    Some(warning.help("indent it further than the key or dash that the brackets belong to"))
}

/// Returns the offset and the text of each line in `range` but the first.
fn continuation_lines(text: &str, range: Range<usize>) -> impl Iterator<Item = (usize, &str)> {
    let lines = text[range.clone()].split('\n').scan(range.start, |next, line| {
        let start = *next;
        *next += line.len() + 1;
        Some((start, line))
    });
    lines.skip(1)
}
