//! Moving keys to another level.

use std::ops::Range;

use super::block::{content_end, is_block};
use super::change::Edit;
use super::text::{line_end, line_start, shifted, spaces};
use super::writer::is_filled;
use crate::format::Format;
use crate::node::Node;

/// The edits that move `keys` of one map into the map under its key `inner`, which need not be
/// there yet. `None` if the way in which they are written does not allow that.
pub fn move_inside(keys: &[Node<'_>], inner: &str) -> Option<Vec<Edit>> {
    let map = keys.first()?.parent()?;
    let moved = Moved::of(keys)?;
    match map.get(inner) {
        Some(target) if is_filled(target) && target.is_map() => {
            moved.after(target.members().last()?.0)
        }
        Some(target) if target.is_blank() && is_block(map) => {
            let end = line_end(moved.text, target.span().range().end);
            Some(moved.with(Edit::new(end..end, moved.lines(moved.column + 2))))
        }
        Some(_) => None,
        None => {
            let written = if is_block(map) {
                format!("\n{}{inner}:{}", spaces(moved.column), moved.lines(moved.column + 2))
            } else if map.document().format() == Some(Format::Yaml) {
                format!(", {inner}: {{{}}}", moved.bare.join(", "))
            } else {
                format!(", {}: {{{}}}", crate::json_string(inner), moved.bare.join(", "))
            };
            let mut edits: Vec<_> =
                moved.ranges.iter().map(|range| Edit::new(range.clone(), "")).collect();
            edits[0].text = written;
            Some(edits)
        }
    }
}

/// The edits that move `keys` of one map to right after the entry of the outer key `beside`.
pub fn move_outside(keys: &[Node<'_>], beside: Node<'_>) -> Option<Vec<Edit>> {
    Moved::of(keys)?.after(beside)
}

/// Entries of one map, none of which is its first.
struct Moved<'d> {
    text: &'d str,
    column: usize,
    /// The text of each, from the end of the entry before it.
    ranges: Vec<Range<usize>>,
    /// Each with the comment on its line, and without that.
    whole: Vec<&'d str>,
    bare: Vec<&'d str>,
}

impl<'d> Moved<'d> {
    fn of(keys: &[Node<'d>]) -> Option<Self> {
        let map = keys.first()?.parent()?;
        let text = map.document().text().filter(|_| !map.document().has_aliases())?;
        let first = keys[0].span().range().start;
        let column = if is_block(map) { first - line_start(text, first) } else { 0 };
        let mut moved =
            Self { text, column, ranges: Vec::new(), whole: Vec::new(), bare: Vec::new() };
        for &key in keys {
            let (_, before) = map.members().take_while(|&(other, _)| other != key).last()?;
            let (start, end) = (key.span().range().start, content_end(key.value()));
            let range = if is_block(map) {
                line_start(text, start).checked_sub(1)?..line_end(text, end)
            } else {
                content_end(before)..end
            };
            if key.value().is_blank() || text.get(range.start..start)?.contains('#') {
                return None;
            }
            moved.whole.push(&text[start..range.end]);
            moved.bare.push(&text[start..end]);
            moved.ranges.push(range);
        }
        Some(moved)
    }

    /// The entries as lines with the indentation `column`, each after a line end.
    fn lines(&self, column: usize) -> String {
        let line =
            |entry: &&str| ["\n", &spaces(column), &shifted(entry, self.column, column)].concat();
        self.whole.iter().map(line).collect()
    }

    /// The edits that put them after the entry of `key`.
    fn after(&self, key: Node<'_>) -> Option<Vec<Edit>> {
        let (start, end) = (key.span().range().start, content_end(key.value()));
        if is_block(key.parent()?) {
            let end = line_end(self.text, end);
            return Some(
                self.with(Edit::new(end..end, self.lines(start - line_start(self.text, start)))),
            );
        }
        // Between brackets, these characters would mean something else.
        let fits = |entry: &&str| !entry.contains(['\n', ',', '$']);
        (self.whole == self.bare && self.bare.iter().all(fits))
            .then(|| self.with(Edit::new(end..end, format!(", {}", self.bare.join(", ")))))
    }

    /// `insertion`, and the removal of the entries.
    fn with(&self, insertion: Edit) -> Vec<Edit> {
        self.ranges.iter().map(|range| Edit::new(range.clone(), "")).chain([insertion]).collect()
    }
}
