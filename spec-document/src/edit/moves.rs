//! Moving keys to another level, with their values and their comments.

use std::collections::HashSet;
use std::ops::Range;

use super::Edit;
use super::block::{Block, content_end};
use super::comments::CommentSyntax;
use super::flow::Flow;
use super::lines::{indent, line_end, line_start, shifted, spaces};
use super::scalar::{is_bare, one_line};
use super::style::Style;
use super::writer::{has_entries, to_flow};
use crate::format::Format;
use crate::node::Node;

/// Returns the edits that move `keys` of one map into the map under its key `inner`, which need
/// not be there yet. Returns `None` if the way in which they are written does not allow that.
pub fn move_inside(keys: &[Node<'_>], inner: &str) -> Option<Vec<Edit>> {
    let moved = Extraction::of(keys)?;
    let Some(target) = moved.map.get(inner) else { return Some(moved.into_new_map(inner)) };
    if target.is_map() && has_entries(target) {
        return moved.insert_after(target.members().last()?.0);
    }
    let insertion = if target.is_map() {
        let (start, end) = (target.span().range().start + 1, target.span().range().end - 1);
        Edit::new(start..end, moved.between_braces(line_indent(moved.text, start)))
    } else if target.is_blank() && moved.map.is_block() {
        let end = line_end(moved.text, target.span().range().end);
        Edit::new(end..end, moved.as_block(moved.column + moved.indent_step()))
    } else {
        return None;
    };
    Some(moved.with([insertion]))
}

/// Returns the edits that move `keys` of one map to right after the entry of the outer key
/// `beside`. Returns `None` if the way in which they are written does not allow that.
pub fn move_outside(keys: &[Node<'_>], beside: Node<'_>) -> Option<Vec<Edit>> {
    Extraction::of(keys)?.insert_after(beside.as_written()?)
}

/// Entries that are taken out of one map.
struct Extraction<'d> {
    text: &'d str,
    map: Node<'d>,
    /// The indentation of the map's keys.
    column: usize,
    entries: Vec<MovedEntry<'d>>,
    /// The edits that take the entries out. The first is at the place of the first entry.
    removals: Vec<Edit>,
    /// The last key that stays in the map.
    last_kept: Option<Node<'d>>,
}

struct MovedEntry<'d> {
    key: Node<'d>,
    comments_above: Vec<&'d str>,
    /// The key and the value.
    body: &'d str,
    /// The comment after the value and, in block style, those indented below it.
    trail: &'d str,
}

impl<'d> Extraction<'d> {
    fn of(keys: &[Node<'d>]) -> Option<Self> {
        let keys: Vec<_> = keys.iter().map(|key| key.as_written()).collect::<Option<_>>()?;
        let map = keys.first()?.parent()?;
        let text = map.document().text()?;
        if map.document().format() == Some(Format::Toml) {
            return None;
        }
        let ids: HashSet<_> = keys.iter().map(|key| key.id()).collect();
        let is_moved = |key: Option<Node<'_>>| key.is_some_and(|key| ids.contains(&key.id()));
        let mut extraction = Self {
            text,
            map,
            column: line_indent(text, keys[0].span().range().start),
            entries: Vec::new(),
            removals: Vec::new(),
            last_kept: map.members().map(|(key, _)| key).filter(|&key| !is_moved(Some(key))).last(),
        };
        if map.is_block() {
            extraction.take_from_block(is_moved);
        } else {
            extraction.take_from_flow(is_moved);
        }
        (extraction.entries.len() == keys.len()).then_some(extraction)
    }

    fn take_from_block(&mut self, is_moved: impl Fn(Option<Node<'_>>) -> bool) {
        let (text, block) = (self.text, Block::of_map(self.map));
        self.column = block.column;
        // The first entries may share a line with a dash, so the next one moves up to their place.
        let leading = block.entries.iter().take_while(|entry| is_moved(entry.key)).count();
        if leading > 0 {
            let end = block.entries.get(leading).map_or(block.end(), |kept| kept.first_text(text));
            self.remove(block.entries[0].first_text(text)..end);
        }
        for (index, entry) in block.entries.iter().enumerate() {
            let Some(key) = entry.key.filter(|_| is_moved(entry.key)) else { continue };
            if index >= leading {
                self.remove(block.entries[index - 1].end..entry.end);
            }
            let body_end = content_end(entry.value).max(entry.inner);
            self.entries.push(MovedEntry {
                key,
                comments_above: CommentSyntax::Hash.comments_in(entry.comments).collect(),
                body: &text[entry.start..body_end],
                trail: &text[body_end..entry.end],
            });
        }
    }

    fn take_from_flow(&mut self, is_moved: impl Fn(Option<Node<'_>>) -> bool) {
        let (flow, syntax) = (Flow::of(self.map), CommentSyntax::of(self.map.document()));
        for entry in &flow.entries {
            let Some(key) = entry.key.filter(|_| is_moved(entry.key)) else { continue };
            self.remove(entry.start - entry.lead.len()..entry.end);
            let gaps = [entry.lead, entry.before_comma];
            self.entries.push(MovedEntry {
                key,
                comments_above: gaps.into_iter().flat_map(|gap| syntax.comments_in(gap)).collect(),
                body: &self.text[entry.start..entry.value_end],
                trail: entry.trail,
            });
        }
        let mut kept = flow.entries.iter().filter(|entry| !is_moved(entry.key));
        let first_lead = flow.entries[0].lead;
        if let Some(first) =
            kept.clone().next().filter(|first| first.lead == " " && first_lead.is_empty())
        {
            self.remove(first.start - 1..first.start);
        }
        if let Some(comma) = kept.next_back().and_then(|last| last.comma)
            && !flow.has_trailing_comma()
        {
            self.remove(comma..comma + 1);
        }
    }

    fn remove(&mut self, range: Range<usize>) {
        self.removals.push(Edit::new(range, ""));
    }

    /// Returns the removals and `insertions`.
    fn with(self, insertions: impl IntoIterator<Item = Edit>) -> Vec<Edit> {
        self.removals.into_iter().chain(insertions).collect()
    }

    fn indent_step(&self) -> usize {
        Style::map_indent_near(self.map)
    }

    /// Returns the edits that put the entries under the new key `name` of their own map.
    fn into_new_map(mut self, name: &str) -> Vec<Edit> {
        let is_yaml = self.map.document().format() == Some(Format::Yaml);
        let name = one_line(name, (!is_yaml).then_some('"'), true);
        if self.map.is_block() {
            let entry = format!("{name}:{}", self.as_block(self.column + self.indent_step()));
            let new_line = format!("\n{}", spaces(self.column));
            let is_first = self.entries[0].key.id() == self.map.id() + 1;
            self.removals[0].text = match (is_first, self.last_kept) {
                (false, _) => new_line + &entry,
                (true, Some(_)) => entry + &new_line,
                (true, None) => entry,
            };
            return self.removals;
        }
        let flow = Flow::of(self.map);
        let first = self.entries[0].key;
        let position = flow.entries.iter().position(|entry| entry.key == Some(first)).unwrap_or(0);
        let is_last = self.last_kept.is_none_or(|kept| kept.id() < first.id());
        let comma = if is_last && !flow.has_trailing_comma() { "" } else { "," };
        let inner = self.between_braces(self.column);
        // The new entry takes the place of the first, so the text around that place stays.
        self.removals.truncate(self.entries.len());
        self.removals[0].text = format!("{}{name}: {{{inner}}}{comma}", flow.lead_at(position));
        let last_kept = flow.entries.iter().rfind(|entry| entry.key == self.last_kept);
        if let Some(comma) = last_kept.and_then(|entry| entry.comma)
            && !is_last
            && !flow.has_trailing_comma()
        {
            self.remove(comma..comma + 1);
        }
        self.removals
    }

    /// Returns the edits that put the entries after that of `key`, in another map.
    fn insert_after(self, key: Node<'_>) -> Option<Vec<Edit>> {
        let target = key.parent()?;
        if target.is_block() {
            let block = Block::of_map(target);
            let end = block.entries.iter().find(|entry| entry.key == Some(key))?.end;
            let insertion = Edit::new(end..end, self.as_block(block.column));
            return Some(self.with([insertion]));
        }
        let flow = Flow::of(target);
        let entry = flow.entries.iter().find(|entry| entry.key == Some(key))?;
        let own_indent = line_indent(self.text, entry.start);
        let is_tall = entry.lead.contains('\n');
        let needs_lines = is_tall || self.has_comments() || !entry.trail.is_empty();
        let column = needs_lines.then(|| own_indent + if is_tall { 0 } else { 2 });
        let mut text = self.as_flow(column, entry.comma.is_some());
        let ends_in_comment = self.entries.last().is_some_and(|last| !last.trail.trim().is_empty());
        if ends_in_comment && !self.text[entry.end..].starts_with('\n') {
            text.extend(["\n", &spaces(own_indent + 1)]);
        }
        let comma = entry.comma.is_none().then(|| Edit::new(entry.value_end..entry.value_end, ","));
        Some(self.with(comma.into_iter().chain([Edit::new(entry.end..entry.end, text)])))
    }

    fn has_comments(&self) -> bool {
        let has_comments = |entry: &MovedEntry<'_>| {
            !entry.comments_above.is_empty() || !entry.trail.trim().is_empty()
        };
        self.entries.iter().any(has_comments)
    }

    /// Returns the entries as lines with the indentation `column`, each after a line end.
    fn as_block(&self, column: usize) -> String {
        let mut text = String::new();
        for entry in &self.entries {
            let lines = [entry.body, entry.trail].concat();
            for line in entry.comments_above.iter().copied().chain([lines.as_str()]) {
                text.extend(["\n", &spaces(column), &shifted(line, self.column, column)]);
            }
        }
        text
    }

    /// Returns the entries for a place between brackets. With a `column`, each has its own line.
    fn as_flow(&self, column: Option<usize>, ends_with_comma: bool) -> String {
        let lead = column.map_or_else(|| " ".to_owned(), |column| format!("\n{}", spaces(column)));
        let shifted = |text: &str| shifted(text, self.column, column.unwrap_or(self.column));
        let mut text = String::new();
        for (index, entry) in self.entries.iter().enumerate() {
            for comment in &entry.comments_above {
                text.extend([lead.as_str(), &shifted(comment)]);
            }
            let comma = if ends_with_comma || index + 1 < self.entries.len() { "," } else { "" };
            let trail = shifted(entry.trail.trim_end());
            text.extend([lead.as_str(), &shifted(&self.flow_body(entry)), comma, &trail]);
        }
        text
    }

    /// Returns the entries as all that is in a map whose braces are on a line indented by `column`.
    fn between_braces(&self, column: usize) -> String {
        let is_tall = !self.map.is_block() && Flow::of(self.map).lead_at(1).starts_with('\n');
        if !is_tall && !self.has_comments() {
            return self.as_flow(None, false).trim_start().to_owned();
        }
        let lines = self.as_flow(Some(column + self.indent_step()), false);
        format!("{lines}\n{}", spaces(column))
    }

    /// Returns the key and value of `entry` in a form that can stand between brackets.
    fn flow_body(&self, entry: &MovedEntry<'_>) -> String {
        let value = entry.key.value();
        let is_unquoted_text = value.as_str().is_some() && !value.source().starts_with(['"', '\'']);
        let needs_quotes =
            is_unquoted_text && (entry.body.contains('\n') || !is_bare(value.text(), true));
        if self.map.is_block() && (value.is_block() || needs_quotes) {
            return format!("{}: {}", entry.key.source(), to_flow(value));
        }
        entry.body.to_owned()
    }
}

/// Returns the indentation of the line that holds the offset `at`, with any dashes as spaces.
fn line_indent(text: &str, at: usize) -> usize {
    let line = &text[line_start(text, at)..];
    if line.trim_start_matches(' ').starts_with("- ") {
        return line.len() - line.trim_start_matches([' ', '-']).len();
    }
    indent(line)
}
