//! New YAML, in the style of a model where there is one.

use super::block::is_block;
use super::layout::{self, AsGiven, Layout, Path, step};
use super::scalar::{folded, is_bare, literal, one_line, quote_of};
use super::style::{Style, is_spaced};
use super::text::spaces;
use crate::node::Node;

/// `value` as a YAML file: in block style, indented by two, and with long texts folded at 80
/// columns. A string that any reader could take for something else is in quotes.
pub fn to_yaml(value: Node<'_>, layout: &dyn Layout) -> String {
    let writer = Writer { layout, style: Style::of_new_file(), has_literals: true };
    writer.root(value) + "\n"
}

/// Returns `value` as YAML on one line, which can stand between brackets.
pub(super) fn to_flow(value: Node<'_>) -> String {
    let writer = Writer { layout: &AsGiven, style: Style::of_new_file(), has_literals: false };
    writer.inline(value, Slot { key: None, column: 0, model: None }, &mut Vec::new())
}

pub(super) struct Writer<'a> {
    pub layout: &'a dyn Layout,
    pub style: Style<'a>,
    /// Whether a text of several lines may be a literal block.
    pub has_literals: bool,
}

/// Where a value is written.
#[derive(Clone, Copy)]
pub(super) struct Slot<'a, 'n> {
    /// `None` for an item.
    pub key: Option<Node<'n>>,
    /// The indentation of its key or dash; between brackets, that of its line.
    pub column: usize,
    pub model: Option<Node<'a>>,
}

pub(super) fn is_filled(node: Node<'_>) -> bool {
    node.subtree().len() > 1
}

impl<'a> Writer<'a> {
    pub(super) fn root(&self, value: Node<'_>) -> String {
        let slot = Slot { key: None, column: 0, model: None };
        if is_filled(value) && !self.style.is_json {
            self.block(value, slot, &mut Vec::new())
        } else {
            self.inline(value, slot, &mut Vec::new())
        }
    }

    /// A key or a dash, and its value.
    pub(super) fn entry<'n>(
        &self,
        value: Node<'n>,
        slot: Slot<'a, 'n>,
        path: &mut Path<'n>,
    ) -> String {
        let start =
            slot.key.map_or_else(|| "-".to_owned(), |key| self.key(key, slot.model, false) + ":");
        start + &self.after_indicator(value, slot, path)
    }

    /// What follows the colon or the dash of an entry of the collection at `path`.
    pub(super) fn after_indicator<'n>(
        &self,
        value: Node<'n>,
        slot: Slot<'a, 'n>,
        path: &mut Path<'n>,
    ) -> String {
        let wants_brackets = slot.model.is_some_and(|model| is_filled(model) && !is_block(model));
        let indent = match slot.key {
            None => 2,
            Some(_) if value.is_list() => self.style.list_indent,
            Some(_) => self.style.map_indent,
        };
        let inner = Slot { column: slot.column + indent, ..slot };
        path.push(step(slot.key));
        let written = if !value.is_collection() {
            format!(" {}", self.scalar_in_block(value, inner))
        } else if wants_brackets || !is_filled(value) {
            format!(" {}", self.inline(value, slot, path))
        } else if slot.key.is_some() {
            format!("\n{}{}", spaces(inner.column), self.block(value, inner, path))
        } else {
            format!(" {}", self.block(value, inner, path))
        };
        path.pop();
        written
    }

    /// The entries of `node`, without the indentation of the first.
    fn block<'n>(&self, node: Node<'n>, slot: Slot<'a, 'n>, path: &mut Path<'n>) -> String {
        let mut written = String::new();
        for (key, value) in layout::entries(node, self.layout, path) {
            if !written.is_empty() {
                let gap = if self.is_spaced(slot.model, path, key) { "\n\n" } else { "\n" };
                written.extend([gap, &spaces(slot.column)]);
            }
            let model = self.style.model(slot.model, path, key);
            written += &self.entry(value, Slot { key, column: slot.column, model }, path);
        }
        written
    }

    /// Whether an empty line comes before a new entry of the collection at `path`.
    pub(super) fn is_spaced(
        &self,
        model: Option<Node<'a>>,
        path: &[&str],
        key: Option<Node<'_>>,
    ) -> bool {
        let has_like_entries = key.is_none() || self.layout.is_named(path);
        let elsewhere =
            || path.split_last().and_then(|(key, above)| self.style.example(above, key));
        let habit = model.and_then(is_spaced).or_else(|| is_spaced(elsewhere()?));
        habit.filter(|_| has_like_entries).unwrap_or_else(|| self.layout.is_spaced(path, step(key)))
    }

    /// A scalar or a collection as it can stand between brackets.
    pub(super) fn inline<'n>(
        &self,
        node: Node<'n>,
        slot: Slot<'a, 'n>,
        path: &mut Path<'n>,
    ) -> String {
        if !node.is_collection() {
            return self.scalar(node, self.habitual_quote(slot.model), true);
        }
        let (open, close) = if node.is_list() { ('[', ']') } else { ('{', '}') };
        let model = slot.model.filter(|&model| is_filled(model)).map(Node::source);
        let is_tall = self.style.is_json && model.is_none_or(|source| source.contains('\n'));
        let column = slot.column + if is_tall { self.style.map_indent } else { 0 };
        let entries = layout::entries(node, self.layout, path).into_iter().map(|(key, value)| {
            let model = self.style.model(slot.model, path, key);
            self.inline_entry(value, Slot { key, column, model }, path)
        });
        let entries: Vec<_> = entries.collect();
        let pad = if model.is_some_and(|source| source.get(1..2) == Some(" ")) { " " } else { "" };
        match is_tall {
            _ if entries.is_empty() => format!("{open}{close}"),
            true => format!(
                "{open}\n{0}{1}\n{2}{close}",
                spaces(column),
                entries.join(&format!(",\n{}", spaces(column))),
                spaces(slot.column)
            ),
            false => format!("{open}{pad}{}{pad}{close}", entries.join(", ")),
        }
    }

    pub(super) fn inline_entry<'n>(
        &self,
        value: Node<'n>,
        slot: Slot<'a, 'n>,
        path: &mut Path<'n>,
    ) -> String {
        let start = slot.key.map(|key| self.key(key, slot.model, true) + ": ").unwrap_or_default();
        path.push(step(slot.key));
        let written = start + &self.inline(value, slot, path);
        path.pop();
        written
    }

    fn key(&self, key: Node<'_>, model: Option<Node<'a>>, in_brackets: bool) -> String {
        one_line(key.text(), self.habitual_quote(model.and_then(Node::key)), in_brackets)
    }

    /// The quote of a model that would not have needed one.
    fn habitual_quote(&self, model: Option<Node<'_>>) -> Option<char> {
        if self.style.is_json {
            Some('"')
        } else {
            model.filter(|model| is_bare(model.text(), true)).and_then(quote_of)
        }
    }

    fn scalar_in_block(&self, node: Node<'_>, slot: Slot<'a, '_>) -> String {
        let quote = self.habitual_quote(slot.model);
        match node.as_str() {
            Some(text)
                if self.has_literals
                    && quote.is_none()
                    && let Some(block) = literal(text, slot.column) =>
            {
                block
            }
            Some(text) if self.style.is_new && is_bare(text, false) => {
                folded(text, slot.key.map_or(slot.column, |key| key.text().len() + 2), slot.column)
            }
            _ => self.scalar(node, quote, false),
        }
    }

    pub(super) fn scalar(&self, node: Node<'_>, quote: Option<char>, in_brackets: bool) -> String {
        let quote = if self.style.is_json { Some('"') } else { quote };
        node.as_str().map_or_else(|| node.to_string(), |text| one_line(text, quote, in_brackets))
    }
}
