//! Valid YAML that the bfloo CLI's parser, npm's `yaml` 2.8.2, reads in its own way.
//!
//! The bfloo CLI lets the parser continue after an error, so each of these cases silently gives it
//! another value. `tests/cli_parser` compares the two parsers on random edits.

use std::collections::HashMap;

use spec_document::edit::{BlockScalar, line_start};
use spec_document::{Node, NodeId, Span};

use super::{may_misread, misreads};
use crate::check::Finding;
use crate::file::line_queries::{
    continuation_indent, is_in_brackets, lines_with, nodes_around, scalar_at,
};

/// Returns the warnings for the file `bytes`, which has the `text` and the written tree `root`.
pub(super) fn check(bytes: &[u8], text: &str, root: Node<'_>) -> Vec<Finding> {
    let (mut warnings, mut blocks) = (Vec::new(), BlockScalarCache::default());
    warnings.extend(byte_order_mark(bytes, text));
    warnings.extend(late_byte_order_mark(text, root));
    warnings.extend(leading_document_end(text, root));
    warnings.extend(
        lines_with(text, b'\t')
            .filter_map(|(start, line)| tab(text, root, start, line, &mut blocks)),
    );
    warnings.extend(
        lines_with(text, b'#')
            .filter_map(|(start, line)| outdented_comment(text, root, start, line)),
    );
    warnings.extend(
        lines_with(text, b'\\').filter_map(|(start, line)| {
            escaped_line_end(text, root, start + line.len(), &mut blocks)
        }),
    );
    warnings
}

/// Without this cache, a long scalar would be measured once for each of its lines.
#[derive(Default)]
struct BlockScalarCache(HashMap<NodeId, Option<BlockScalar>>);

impl BlockScalarCache {
    fn of(&mut self, node: Node<'_>) -> Option<&BlockScalar> {
        self.0.entry(node.id()).or_insert_with(|| BlockScalar::of(node)).as_ref()
    }
}

fn one_byte(at: usize) -> Span {
    Span::new(at..at + 1)
}

/// Checks for a byte order mark that the parser misreads. It takes a second mark for text, and
/// miscounts the indentation after the first.
fn byte_order_mark(bytes: &[u8], text: &str) -> Option<Finding> {
    const MARK: &[u8] = "\u{feff}".as_bytes();
    let rest = bytes.strip_prefix(MARK)?;
    let first_line = text.lines().next()?;
    let content = first_line.trim_start_matches([' ', '\t']);
    let is_indented = content.len() < first_line.len()
        && !content.is_empty()
        && !content.starts_with(['#', '[', '{']);
    let is_item = content.starts_with(['-', '?']) && !content.starts_with("---");
    if !rest.starts_with(MARK) && !is_indented && !is_item {
        return None;
    }
    let warning = misreads(Span::default(), "misreads this line after the byte order mark");
    Some(warning.help("save the file as UTF-8 without a byte order mark"))
}

/// Checks for a byte order mark below the first line and before the content.
fn late_byte_order_mark(text: &str, root: Node<'_>) -> Option<Finding> {
    let at = text[..root.span().range().start].find("\n\u{feff}")? + 1;
    let warning = may_misread(Span::new(at..at), "a byte order mark after the first line");
    Some(warning.help("remove this invisible character"))
}

fn leading_document_end(text: &str, root: Node<'_>) -> Option<Finding> {
    let header = &text[..root.span().range().start];
    let (start, _) = lines_with(header, b'.')
        .find(|(_, line)| line.trim_start_matches('\u{feff}').starts_with("..."))?;
    let warning = misreads(Span::new(start..start + 3), "stops here, and takes the file for empty");
    Some(warning.help("remove this line"))
}

/// Checks for tabs. One in place of a value's indentation ends that value, even on an otherwise
/// empty line. Before a comment that follows a block scalar, it makes the comment part of the value.
/// Before `---` or `...`, it does not keep those from ending the document.
fn tab(
    text: &str,
    root: Node<'_>,
    start: usize,
    line: &str,
    blocks: &mut BlockScalarCache,
) -> Option<Finding> {
    let spaces = line.len() - line.trim_start_matches(' ').len();
    if !line[spaces..].starts_with('\t') {
        return None;
    }
    let at = start + spaces;
    let before = nodes_around(root, at).0.filter(|node| !node.is_collection())?;
    let is_marker = ["---", "..."].iter().any(|marker| line.trim_start().starts_with(marker));
    let is_misread = match blocks.of(before) {
        _ if spaces == 0 && is_marker => true,
        // `yaml_constructs` has the warning for such a line.
        Some(_) if line.trim().is_empty() => false,
        Some(block) if block.end <= at => text[block.end..at].trim_end().is_empty(),
        _ => at < before.span().range().end && spaces < continuation_indent(text, before),
    };
    let warning = misreads(one_byte(at), "reads the value around this tab differently");
    is_misread.then(|| warning.help("remove the tab, or write spaces for it"))
}

/// Checks for a comment between a key and its scalar that has no space after its `#`, or follows an
/// empty line with no indentation. It lowers the indentation at which the parser ends the scalar,
/// which then swallows the following keys.
fn outdented_comment(text: &str, root: Node<'_>, start: usize, line: &str) -> Option<Finding> {
    let content = line.trim_start_matches(' ');
    let is_comment = content.trim_start_matches([' ', '\t']).starts_with('#');
    let lacks_space = || content[1..].starts_with(|c| c != ' ' && c != '\t');
    let follows_gap = || {
        line.starts_with('#')
            && text[..start.saturating_sub(1)].trim_end_matches(' ').ends_with('\n')
    };
    if !is_comment || !(lacks_space() || follows_gap()) {
        return None;
    }
    let at = start + line.len() - content.len();
    let value = nodes_around(root, at).1.filter(|node| !node.is_collection() && !node.is_key())?;
    let has_own_line =
        text[line_start(text, value.span().range().start)..].trim_start().starts_with("- ");
    if scalar_at(root, at).is_some()
        || has_own_line
        || value.is_blank()
        || value.alias_target().is_some()
        || value.source().starts_with(['"', '\''])
        || is_in_brackets(value)
        || at - start >= continuation_indent(text, value)
    {
        return None;
    }
    let warning = misreads(one_byte(at), "loses track of the indentation after this comment");
    Some(warning.help("indent the comment with spaces, as far as the value below it"))
}

/// Checks for an empty line after an escaped line end. YAML reads it as a line break, and the
/// parser as a space.
fn escaped_line_end(
    text: &str,
    root: Node<'_>,
    end: usize,
    blocks: &mut BlockScalarCache,
) -> Option<Finding> {
    let backslashes = end - text[..end].trim_end_matches('\\').len();
    let next_line = text.get(end + 1..)?.trim_start_matches([' ', '\t']);
    if backslashes.is_multiple_of(2) || !next_line.starts_with('\n') {
        return None;
    }
    let is_double_quoted =
        |node: &Node<'_>| node.source().starts_with('"') && blocks.of(*node).is_none();
    scalar_at(root, end).filter(is_double_quoted)?;
    let warning =
        misreads(one_byte(end - 1), "drops a line break from the empty lines after this `\\`");
    Some(warning.help("write `\\n` for each line break, and remove the empty lines"))
}
