//! Evening out a file's indentation, spacing and order of keys.

use super::block::{Block, Entry, content_end, is_block};
use super::change::Edit;
use super::comments::have_same_comments;
use super::layout::{self, AsGiven, Layout, Path, step};
use super::text::{comment, indent, line_end, next_token, shifted, spaces};
use crate::document::Document;
use crate::format::Format;
use crate::node::Node;
use crate::read::Options;

/// The edits that indent `document` by two and put its keys in the order of `layout`. Comments,
/// single empty lines, quotes and all between brackets stay.
///
/// The result has been read back. `None` means that it said something else, or that there is no root.
pub fn tidy(document: &Document<'_>, layout: &dyn Layout) -> Option<Vec<Edit>> {
    let (text, root) = (document.text()?, document.written().next()?);
    if !is_block(root) {
        return Some(Vec::new());
    }
    let before = document.root()?.fingerprint();
    // Another order could put an alias before its anchor.
    for layout in [layout, &AsGiven] {
        let block = Block::of_root(root);
        let mut printer = Printer { text, layout, out: String::new() };
        printer.loose_lines(&text[..block.start], 0);
        printer.block(&block, 0, &mut Vec::new());
        printer.loose_lines(text.get(block.end() + 1..).unwrap_or_default(), 0);
        let result = format!("{}\n", printer.out.trim_end_matches('\n'));
        let (back, remarks) = Document::read(result.as_bytes(), Options::of(Format::Yaml));
        if remarks.is_empty()
            && back.root().is_some_and(|root| root.fingerprint() == before)
            && have_same_comments(document, &back)
        {
            return Some(Edit::between(text, &result));
        }
    }
    None
}

struct Printer<'a> {
    text: &'a str,
    layout: &'a dyn Layout,
    out: String,
}

impl<'a> Printer<'a> {
    fn empty_line(&mut self) {
        if !self.out.is_empty() && !self.out.ends_with("\n\n") {
            self.out.push('\n');
        }
    }

    /// Lines that hold no value.
    fn loose_lines(&mut self, lines: &str, column: usize) {
        for line in lines.lines().map(str::trim) {
            if line.is_empty() {
                self.empty_line();
            } else {
                self.start_line(column);
                self.out.extend([line, "\n"]);
            }
        }
    }

    /// Indents, unless the line has been started by a dash.
    fn start_line(&mut self, column: usize) {
        if self.out.is_empty() || self.out.ends_with('\n') {
            self.out += &spaces(column);
        }
    }

    fn block(&mut self, block: &Block<'a>, column: usize, path: &mut Path<'a>) {
        let mut entries: Vec<_> = block.entries.iter().collect();
        layout::sort(&mut entries, self.layout.key_order(path), |entry| step(entry.key));
        for (index, entry) in entries.into_iter().enumerate() {
            // The empty line of an entry that has become the first goes to the one that was.
            let was_first = entry.start == block.entries[0].start;
            let gap = if was_first && index > 0 { block.entries[index].gap } else { entry.gap };
            if index > 0 && !gap.is_empty() {
                self.empty_line();
            }
            let mut comments = entry.comments;
            // A comment on a dash's line reads back as the dash's own, with no empty line after it.
            if index == 0 && self.out.ends_with(' ') {
                let (first, rest) = comments.split_once('\n').unwrap_or_default();
                self.loose_lines(first, column);
                comments = rest.trim_start();
            }
            self.loose_lines(comments, column);
            self.start_line(column);
            self.out.extend([
                self.text[entry.start..entry.inner - 1].trim_end(),
                if entry.key.is_some() { ":" } else { "-" },
            ]);
            path.push(step(entry.key));
            self.value(entry, block.column, column, path);
            path.pop();
        }
    }

    /// All after the colon or dash of `entry`, which moves from the indentation `from` to `column`.
    fn value(&mut self, entry: &Entry<'a>, from: usize, column: usize, path: &mut Path<'a>) {
        let first_end = line_end(self.text, entry.inner);
        let header = &self.text[entry.inner..first_end];
        let mut tail_column = column + 2;
        let end = if is_block(entry.value) {
            let block = Block::inside(entry);
            let can_share_line = entry.key.is_none()
                && header.trim().is_empty()
                && block.entries[0].comments.is_empty();
            if block.is_compact || can_share_line {
                self.out.push(' ');
            } else {
                self.rest_of_line(header);
            }
            self.block(&block, column + 2, path);
            block.end()
        } else if entry.value.is_blank() {
            self.rest_of_line(header);
            first_end
        } else {
            let start = next_token(self.text, entry.inner);
            if start > first_end {
                self.rest_of_line(header);
                self.loose_lines(self.text[first_end + 1..start].trim(), column + 2);
                self.start_line(column + 2);
            } else {
                self.out.push(' ');
            }
            // Below a literal block, a comment that is indented would become text.
            if self.leaf(entry, start, from, column) {
                tail_column = column;
            }
            entry.body_end
        };
        self.loose_lines(self.text.get(end + 1..entry.end).unwrap_or_default(), tail_column);
    }

    /// Ends a line with anchors, tags and a comment.
    fn rest_of_line(&mut self, rest: &str) {
        let remark = comment(rest);
        for word in rest[..rest.len() - remark.len()].split_whitespace().chain([remark.trim()]) {
            self.out.extend([if word.is_empty() { "" } else { " " }, word]);
        }
        self.out.push('\n');
    }

    /// A scalar, an alias or what has brackets. Returns whether it is a literal or folded block.
    fn leaf(&mut self, entry: &Entry<'a>, start: usize, from: usize, column: usize) -> bool {
        let end = content_end(entry.value).max(start);
        let source = &self.text[start..end];
        let header = source
            .split_whitespace()
            .find(|word| !word.starts_with(['&', '!']))
            .unwrap_or_default();
        let is_text_block = header.starts_with(['|', '>']);
        let filled_lines = source.split('\n').skip(1).filter(|line| !line.trim().is_empty());
        let has_own_indentation = entry.value.is_collection()
            || (is_text_block && header.contains(|c: char| c.is_ascii_digit()));
        self.out += &match filled_lines.map(indent).min() {
            Some(least) if !has_own_indentation => shifted(source, least, column + 2),
            _ => shifted(source, from, column),
        };
        let rest = &self.text[end..entry.body_end.max(end)];
        if is_text_block {
            self.out.extend([rest, "\n"]);
            self.kept_lines(entry.value, header);
        } else {
            self.rest_of_line(rest);
        }
        is_text_block
    }

    /// The empty lines at the end of a block that keeps them as text.
    fn kept_lines(&mut self, value: Node<'_>, header: &str) {
        if header.contains('+') {
            let count = value.text().len() - value.text().trim_end_matches('\n').len();
            self.out += &"\n".repeat(count.saturating_sub(1));
        }
    }
}
