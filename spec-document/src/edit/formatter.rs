//! The formatter, which normalizes a file's indentation, spacing and order of keys.

use super::Edit;
use super::block::{Block, BlockEntry, content_end};
use super::block_scalar::BlockScalar;
use super::comments::have_same_comments;
use super::layout::{self, AsGiven, Layout, Path, step};
use super::lines::{comment, indent, line_end, next_token, shifted, spaces};
use crate::document::Document;
use crate::format::Format;
use crate::options::Options;

/// Returns the edits that indent `document` by two and put its keys in the order of `layout`.
/// Comments, single empty lines, quotes and flow collections are preserved.
///
/// The result is parsed again to verify it. Returns `None` if its value differs, or if there is no
/// root.
pub fn format(document: &Document<'_>, layout: &dyn Layout) -> Option<Vec<Edit>> {
    let (text, root) = (document.text()?, document.source_roots().next()?);
    if !root.is_block() {
        return Some(Vec::new());
    }
    let before = document.root()?.fingerprint();
    // Another order could put an alias before its anchor.
    for layout in [layout, &AsGiven] {
        let block = Block::of_root(root);
        let mut printer = Printer { text, layout, out: String::new(), kept_end: 0 };
        printer.comment_lines(&text[..block.start], 0);
        printer.block(&block, 0, &mut Vec::new());
        printer.comment_lines(text.get(block.end() + 1..).unwrap_or_default(), 0);
        let result = printer.finish();
        let (back, errors) = Document::read(result.as_bytes(), Options::of(Format::Yaml));
        if errors.is_empty()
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
    /// Where in `out` the last block scalar with `+` ends. An empty line there would join its value.
    kept_end: usize,
}

impl<'a> Printer<'a> {
    fn finish(mut self) -> String {
        self.out.truncate(self.kept_end.max(self.out.trim_end_matches('\n').len() + 1));
        self.out
    }

    fn empty_line(&mut self) {
        if self.out.len() > self.kept_end && !self.out.ends_with("\n\n") {
            self.out.push('\n');
        }
    }

    /// Writes lines that hold only comments or white space.
    fn comment_lines(&mut self, lines: &str, column: usize) {
        for line in lines.lines().map(str::trim) {
            if line.is_empty() {
                self.empty_line();
            } else {
                self.start_line(column);
                self.out.extend([line, "\n"]);
            }
        }
    }

    /// Writes the indentation, unless a dash has already started the line.
    fn start_line(&mut self, column: usize) {
        if self.out.is_empty() || self.out.ends_with('\n') {
            self.out += &spaces(column);
        }
    }

    fn sorted<'b>(&self, block: &'b Block<'a>, path: &Path<'a>) -> Vec<&'b BlockEntry<'a>> {
        let mut entries: Vec<_> = block.entries.iter().collect();
        layout::sort(&mut entries, self.layout.key_order(path), |entry| step(entry.key));
        entries
    }

    fn block(&mut self, block: &Block<'a>, column: usize, path: &mut Path<'a>) {
        for (index, entry) in self.sorted(block, path).into_iter().enumerate() {
            // When an entry moves to the top, the empty line above it goes to the former first
            // entry.
            let was_first = entry.start == block.entries[0].start;
            let gap = if was_first && index > 0 { block.entries[index].gap } else { entry.gap };
            if index > 0 && !gap.is_empty() {
                self.empty_line();
            }
            let mut comments = entry.comments;
            // A comment on a dash's line reads back as the dash's own, with no empty line after it.
            if index == 0 && self.out.ends_with(' ') {
                let (first, rest) = comments.split_once('\n').unwrap_or_default();
                self.comment_lines(first, column);
                comments = rest.trim_start();
            }
            self.comment_lines(comments, column);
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

    /// Writes everything after the colon or dash of `entry`, which moves from the indentation
    /// `from` to `column`.
    fn value(&mut self, entry: &BlockEntry<'a>, from: usize, column: usize, path: &mut Path<'a>) {
        let first_end = line_end(self.text, entry.inner);
        let header = &self.text[entry.inner..first_end];
        let mut tail_column = column + 2;
        let end = if entry.value.is_block() {
            let block = Block::inside(entry);
            let can_share_line = entry.key.is_none()
                && header.trim().is_empty()
                && self.sorted(&block, path)[0].comments.is_empty();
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
                self.comment_lines(self.text[first_end + 1..start].trim(), column + 2);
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
        self.comment_lines(self.text.get(end + 1..entry.end).unwrap_or_default(), tail_column);
    }

    /// Writes the anchors, tags and comment that end a line.
    fn rest_of_line(&mut self, rest: &str) {
        let error = comment(rest);
        for word in rest[..rest.len() - error.len()].split_whitespace().chain([error.trim()]) {
            self.out.extend([if word.is_empty() { "" } else { " " }, word]);
        }
        self.out.push('\n');
    }

    /// Writes a scalar, an alias or a flow collection. Returns whether it is a block scalar.
    fn leaf(&mut self, entry: &BlockEntry<'a>, start: usize, from: usize, column: usize) -> bool {
        let end = content_end(entry.value).max(start);
        let source = &self.text[start..end];
        let block = BlockScalar::of(entry.value);
        let states_indentation = |block: &BlockScalar| {
            self.text[block.header.clone()].contains(|c: char| c.is_ascii_digit())
        };
        let has_own_indentation =
            entry.value.is_collection() || block.as_ref().is_some_and(states_indentation);
        let filled_lines = source.split('\n').skip(1).filter(|line| indent(line) < line.len());
        self.out += &match filled_lines.map(indent).min() {
            Some(least) if !has_own_indentation => shifted(source, least, column + 2),
            _ => shifted(source, from, column),
        };
        let Some(block) = block else {
            self.rest_of_line(&self.text[end..entry.body_end.max(end)]);
            return false;
        };
        self.out.push('\n');
        if block.keeps_empty_lines {
            self.kept_end = self.out.len();
        }
        true
    }
}
