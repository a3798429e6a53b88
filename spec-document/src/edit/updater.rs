//! Updates a document to a new value by rewriting only the entries that differ.

use std::cell::RefCell;
use std::collections::HashSet;

use super::Edit;
use super::block::{self, Block, content_end};
use super::block_scalar::BlockScalar;
use super::comments::CommentSyntax;
use super::compare::{merged, resolve_alias, same};
use super::flow::{Flow, FlowEntry};
use super::layout::{Layout, Path, step};
use super::lines::{comment, indent, line_end, spaces};
use super::matching::{self, Pair};
use super::scalar::quote_of;
use super::style::Style;
use super::writer::{Target, Writer, has_entries};
use crate::document::Document;
use crate::node::Node;
use crate::options::Options;
use crate::span::NodeId;

/// Returns the edits that give `old`, a YAML or JSON document with one root, the value `new`.
/// Comments, empty lines, quotes and brackets are preserved. A comment is moved or removed with its
/// entry.
///
/// The result is parsed again to verify it. Returns `None` if it does not equal `new`, or if `old`
/// has no root.
pub fn update(old: &Document<'_>, new: Node<'_>, layout: &dyn Layout) -> Option<Vec<Edit>> {
    let (text, root) = (old.text()?, old.source_roots().next()?);
    for attempt in [Attempt::Faithful, Attempt::WithoutKeptLines, Attempt::Plain] {
        let is_plain = attempt == Attempt::Plain;
        let writer = Writer { layout, style: Style::of(root), has_literals: !is_plain };
        let mut updater =
            Updater { text, writer, attempt, intact: None, unchanged: RefCell::default() };
        let mut result = updater.root(root, new);
        if old.has_aliases() {
            updater.intact = Some(if is_plain { HashSet::new() } else { updater.unchanged.take() });
            result = updater.root(root, new);
        }
        let (back, errors) = Document::read(result.as_bytes(), Options::of(old.format()?));
        if errors.is_empty()
            && back
                .source_roots()
                .next()
                .is_some_and(|root| same(root, new, layout, &mut Vec::new()))
        {
            return Some(Edit::between(text, &result));
        }
    }
    None
}

/// How much of the old style an update gives up. Each attempt gives up more than the one before.
#[derive(Clone, Copy, PartialEq)]
enum Attempt {
    Faithful,
    /// Block scalars with `+` are written anew, since an empty line that comes to follow one would
    /// join its value.
    WithoutKeptLines,
    /// No aliases are written, which could precede their anchors, and no literal blocks.
    Plain,
}

struct Updater<'a> {
    text: &'a str,
    attempt: Attempt,
    writer: Writer<'a>,
    /// The nodes whose values do not change, so that aliases of them can stay. It is `None` until
    /// those are known.
    intact: Option<HashSet<NodeId>>,
    unchanged: RefCell<HashSet<NodeId>>,
}

/// An entry of the result: an old entry that is unchanged, or one that is written anew.
enum Outcome<'n> {
    Merge(usize),
    Pair(Pair<'n>),
}

impl<'a> Updater<'a> {
    fn root(&self, old: Node<'a>, new: Node<'_>) -> String {
        let path = &mut Vec::new();
        let (range, written) = if self.stays(old, new, path) {
            return self.text.to_owned();
        } else if old.is_block() {
            let block = Block::of_root(old);
            let written = if are_same_nonempty_kind(old, new) {
                self.block(old, &block, new, path)
            } else {
                self.writer.root(new)
            };
            (block.start..block.end(), written)
        } else if has_entries(old) {
            (old.span().range(), self.inline(old, new, path))
        } else {
            (old.span().range(), self.writer.root(new))
        };
        [&self.text[..range.start], &written, &self.text[range.end..]].concat()
    }

    /// Returns whether `old` already has the value `new` and depends on no anchor that changes.
    fn stays<'n>(&self, old: Node<'_>, new: Node<'n>, path: &mut Path<'n>) -> bool {
        if !same(old, new, self.writer.layout, path) {
            return false;
        }
        if old.document().has_aliases() {
            self.unchanged.borrow_mut().extend(old.subtree());
        }
        let mut blocks = old.descendants().filter_map(BlockScalar::of);
        self.has_valid_aliases(old)
            && (self.attempt == Attempt::Faithful || !blocks.any(|block| block.keeps_empty_lines))
    }

    fn has_valid_aliases(&self, old: Node<'_>) -> bool {
        let Some(intact) = &self.intact else { return true };
        old.descendants().filter_map(Node::alias_target).all(|target| intact.contains(&target.id()))
    }

    /// Returns the entries of the updated collection. A `<<` is kept if the map still has each key
    /// that it contributes; keys with other values override it.
    fn outcomes<'n>(&self, old: Node<'a>, new: Node<'n>, path: &mut Path<'n>) -> Vec<Outcome<'n>> {
        if old.is_list() {
            return matching::of_lists(old, new).into_iter().map(Outcome::Pair).collect();
        }
        let mut pairs = matching::of_maps(old, new, self.writer.layout, path);
        let merge = old.members().enumerate().find(|(_, (key, _))| key.is_merge_key());
        let Some((position, (_, sources))) = merge else {
            return pairs.into_iter().map(Outcome::Pair).collect();
        };
        let brought = merged(sources);
        if !self.has_valid_aliases(sources) || brought.iter().any(|(key, _)| new.get(key).is_none())
        {
            return pairs.into_iter().map(Outcome::Pair).collect();
        }
        pairs.retain(|pair| {
            let inherited = brought.iter().find(|&&(key, _)| key == step(pair.key));
            pair.old.is_some()
                || !inherited.is_some_and(|&(_, value)| {
                    same(value, pair.value, self.writer.layout, &mut Vec::new())
                })
        });
        let before = pairs
            .iter()
            .rposition(|pair| pair.old.is_some_and(|old| old < position))
            .map_or(0, |last| last + 1);
        let mut outcomes: Vec<_> = pairs.into_iter().map(Outcome::Pair).collect();
        outcomes.insert(before, Outcome::Merge(position));
        outcomes
    }

    /// Returns the node that a new entry of `old` should imitate. `last` is the old value before
    /// it.
    fn model(
        &self,
        old: Node<'a>,
        last: Option<Node<'a>>,
        key: Option<Node<'_>>,
        path: &[&str],
    ) -> Option<Node<'a>> {
        if old.is_list() || self.writer.layout.is_named(path) {
            last.map(resolve_alias)
        } else {
            self.writer.style.model(None, path, key)
        }
    }

    /// Returns the new text from the start of `block` to its end.
    fn block<'n>(
        &self,
        old: Node<'a>,
        block: &Block<'a>,
        new: Node<'n>,
        path: &mut Path<'n>,
    ) -> String {
        let margin = spaces(block.column);
        let mut lines = Vec::new();
        let mut last = block.entries.first().map(|entry| entry.value);
        let outcomes = self.outcomes(old, new, path);
        let mut orphans = self.comments_of_dropped_merge(block, &outcomes);
        let mut takes_no_gap = false;
        for outcome in outcomes {
            let (position, key, body) = match outcome {
                Outcome::Merge(position) => {
                    let entry = &block.entries[position];
                    (Some(position), None, self.text[entry.start..entry.end].to_owned())
                }
                Outcome::Pair(Pair { old: Some(position), key, value }) => {
                    last = Some(block.entries[position].value);
                    (
                        Some(position),
                        key,
                        self.block_entry(&block.entries[position], block.column, key, value, path),
                    )
                }
                Outcome::Pair(Pair { old: None, key, value }) => {
                    let target = Target {
                        key,
                        column: block.column,
                        model: self.model(old, last, key, path),
                    };
                    (None, key, self.writer.entry(value, target, path))
                }
            };
            // An empty line stays at its position, while a comment moves with its entry.
            let gap = match position {
                _ if lines.is_empty() => block.entries[0].gap,
                _ if takes_no_gap => "",
                Some(position @ 1..) => block.entries[position].gap,
                _ if self.writer.is_spaced(Some(old), path, key) => "\n",
                _ => "",
            };
            let comments = position.map_or("", |position| block.entries[position].comments);
            takes_no_gap = position
                .and_then(|position| BlockScalar::at_end_of(block.entries[position].value))
                .is_some_and(|last| {
                    last.keeps_empty_lines
                        && body.ends_with(&self.text[last.header.start..last.end])
                });
            lines.push([gap, &std::mem::take(&mut orphans), comments, &margin, &body].concat());
        }
        let written = lines.join("\n");
        if block.is_compact { written.trim_start().to_owned() } else { written }
    }

    /// Returns the comments of a `<<` whose keys are now written out, as whole lines.
    fn comments_of_dropped_merge(&self, block: &Block<'a>, outcomes: &[Outcome<'_>]) -> String {
        let merge = block.entries.iter().find(|entry| entry.key.is_some_and(Node::is_merge_key));
        let is_kept = outcomes.iter().any(|outcome| matches!(outcome, Outcome::Merge(_)));
        let Some(merge) = merge.filter(|_| !is_kept) else { return String::new() };
        let after = &self.text[content_end(merge.value).min(merge.end)..merge.end];
        let mut lines = String::new();
        for comment in [merge.comments, after]
            .map(|gap| CommentSyntax::Hash.comments_in(gap))
            .into_iter()
            .flatten()
        {
            lines.extend([&spaces(block.column), comment, "\n"]);
        }
        lines
    }

    fn block_entry<'n>(
        &self,
        entry: &block::BlockEntry<'a>,
        column: usize,
        key: Option<Node<'n>>,
        new: Node<'n>,
        path: &mut Path<'n>,
    ) -> String {
        let old = entry.value;
        path.push(step(key));
        let inner = if self.stays(old, new, path) {
            Some((entry.end..entry.end, String::new()))
        } else if old.is_block() && are_same_nonempty_kind(old, new) {
            let block = Block::inside(entry);
            Some((block.start..block.end(), self.block(old, &block, new, path)))
        } else if are_same_nonempty_kind(old, new) {
            Some((old.span().range(), self.inline(old, new, path)))
        } else if self.is_simple(entry)
            && !new.is_collection()
            && (quote_of(old).is_some() || !new.text().contains('\n'))
        {
            Some((old.span().range(), self.writer.scalar(new, quote_of(old), false)))
        } else {
            None
        };
        path.pop();
        match inner {
            Some((range, written)) => {
                [&self.text[entry.start..range.start], &written, &self.text[range.end..entry.end]]
                    .concat()
            }
            None => self.rewritten(entry, Target { key, column, model: None }, new, path),
        }
    }

    /// Returns whether the value of `entry` is a scalar on one line, with no tag.
    fn is_simple(&self, entry: &block::BlockEntry<'_>) -> bool {
        let old = entry.value;
        let before = self.text.get(entry.inner..old.span().range().start);
        !old.is_collection()
            && !old.is_blank()
            && old.alias_target().is_none()
            && !old.source().contains('\n')
            && BlockScalar::of(old).is_none()
            && before.is_some_and(|before| !before.contains('!'))
    }

    /// Returns the entry with a value of another form. The comments around the old value stay:
    /// the last one ends the first line, and any others go above that.
    fn rewritten<'n>(
        &self,
        entry: &block::BlockEntry<'a>,
        target: Target<'a, 'n>,
        new: Node<'n>,
        path: &mut Path<'n>,
    ) -> String {
        let old = entry.value;
        let model = Some(resolve_alias(old))
            .filter(|&model| has_entries(model))
            .or_else(|| self.writer.style.model(None, path, target.key));
        let written = self.writer.after_indicator(new, Target { model, ..target }, path);
        let (first_line, other_lines) = written.split_at(line_end(&written, 0));
        let (gaps, tail) = if old.is_block() {
            let header =
                entry.inner..line_end(self.text, entry.inner).min(old.span().range().start);
            ([header, 0..0], "")
        } else {
            let start = match BlockScalar::of(old) {
                Some(block) => line_end(self.text, block.header.end),
                None => old.span().range().start.max(entry.inner),
            };
            let after = content_end(old).max(start)..entry.body_end;
            ([entry.inner..start, after], &self.text[entry.body_end..entry.end])
        };
        let lines = gaps.into_iter().flat_map(|gap| self.text.get(gap).unwrap_or_default().lines());
        let mut comments: Vec<_> = lines.map(comment).filter(|found| !found.is_empty()).collect();
        let last = comments.pop().unwrap_or_default();
        let mut result = String::new();
        for above in comments {
            result.extend([above.trim_start(), "\n", &spaces(target.column)]);
        }
        let space = if last.starts_with('#') { " " } else { "" };
        result.extend([
            &self.text[entry.start..entry.inner],
            first_line,
            space,
            last,
            other_lines,
            tail,
        ]);
        result
    }

    /// Returns the new text of `old`, which is a flow collection or is inside one.
    fn inline<'n>(&self, old: Node<'a>, new: Node<'n>, path: &mut Path<'n>) -> String {
        let line = old.document().line(old.document().position(old.span().start).line);
        let column = indent(&self.text[line]);
        if self.stays(old, new, path) {
            old.source().to_owned()
        } else if are_same_nonempty_kind(old, new) && !old.is_block() {
            self.flow(old, new, column, path)
        } else if new.is_collection() {
            self.writer.inline(
                new,
                Target { key: None, column, model: Some(resolve_alias(old)) },
                path,
            )
        } else {
            self.writer.scalar(new, quote_of(old), true)
        }
    }

    fn flow<'n>(&self, old: Node<'a>, new: Node<'n>, column: usize, path: &mut Path<'n>) -> String {
        let flow = Flow::of(old);
        let outcomes = self.outcomes(old, new, path);
        let (open, close) = if old.is_list() { ("[", "]") } else { ("{", "}") };
        let mut written = [open, flow.opening].concat();
        let mut last = flow.entries.first().map(|entry| entry.value);
        let mut is_in_comment = !flow.opening.is_empty();
        for (index, outcome) in outcomes.iter().enumerate() {
            let (lead, body, trail) = match *outcome {
                Outcome::Merge(position) | Outcome::Pair(Pair { old: Some(position), .. }) => {
                    let entry = &flow.entries[position];
                    let keeps_lead = position == index || !entry.lead.trim().is_empty();
                    last = Some(entry.value);
                    (
                        if keeps_lead { entry.lead } else { flow.lead_at(index) },
                        self.flow_entry(entry, outcome, path) + entry.before_comma,
                        entry.trail,
                    )
                }
                Outcome::Pair(Pair { old: None, key, value }) => {
                    let lead = flow.lead_at(index);
                    let column = lead.strip_prefix('\n').map_or(column, str::len);
                    let target = Target { key, column, model: self.model(old, last, key, path) };
                    (lead, self.writer.inline_entry(value, target, path), "")
                }
            };
            let comma =
                if index + 1 < outcomes.len() || flow.has_trailing_comma() { "," } else { "" };
            written.extend([&after_comment(lead, is_in_comment, column), &body, comma, trail]);
            is_in_comment = !trail.is_empty();
        }
        written + &after_comment(flow.closing, is_in_comment, column) + close
    }

    fn flow_entry<'n>(
        &self,
        entry: &FlowEntry<'a>,
        outcome: &Outcome<'n>,
        path: &mut Path<'n>,
    ) -> String {
        let before =
            self.text.get(entry.start..entry.value.span().range().start).unwrap_or_default();
        let Outcome::Pair(pair) = outcome else { return [before, entry.value.source()].concat() };
        path.push(step(entry.key.and(pair.key)));
        let written = self.inline(entry.value, pair.value, path);
        path.pop();
        [before, if entry.value.is_blank() { ": " } else { "" }, &written].concat()
    }
}

/// Returns whether both are lists or both are maps, and neither is empty.
fn are_same_nonempty_kind(old: Node<'_>, new: Node<'_>) -> bool {
    has_entries(old) && has_entries(new) && old.is_list() == new.is_list()
}

/// Returns `lead`, with a line end added if a comment comes before it.
fn after_comment(lead: &str, is_in_comment: bool, column: usize) -> String {
    if is_in_comment && !lead.starts_with('\n') {
        format!("\n{}", spaces(column + 2))
    } else {
        lead.to_owned()
    }
}
