//! Writes new YAML, imitating an existing node (the model) where there is one.

use super::layout::{self, AsGiven, Layout, Path, step};
use super::lines::spaces;
use super::scalar::{folded, is_bare, literal, one_line, quote_of};
use super::style::{Style, is_spaced};
use crate::node::Node;

/// Returns `value` as a YAML file: in block style, indented by two, and with long texts folded at
/// 80 columns. A string that any reader could take for something else is in quotes.
pub fn to_yaml(value: Node<'_>, layout: &dyn Layout) -> String {
    let writer = Writer { layout, style: Style::of_new_file(), has_literals: true };
    writer.root(value) + "\n"
}

/// Returns `value` as YAML on one line, which can stand between brackets.
pub(super) fn to_flow(value: Node<'_>) -> String {
    let writer = Writer { layout: &AsGiven, style: Style::of_new_file(), has_literals: false };
    writer.inline(value, Target { key: None, column: 0, model: None }, &mut Vec::new())
}

pub(super) struct Writer<'a> {
    pub layout: &'a dyn Layout,
    pub style: Style<'a>,
    /// Whether a text of several lines may be a literal block.
    pub has_literals: bool,
}

/// Where a value is written.
#[derive(Clone, Copy)]
pub(super) struct Target<'a, 'n> {
    /// The value's key, or `None` for an item of a list.
    pub key: Option<Node<'n>>,
    /// The indentation of the key or dash. In a flow collection it is that of the line.
    pub column: usize,
    pub model: Option<Node<'a>>,
}

pub(super) fn has_entries(node: Node<'_>) -> bool {
    node.subtree().len() > 1
}

fn start_line(written: &mut String, column: usize) {
    written.push('\n');
    written.extend(std::iter::repeat_n(' ', column));
}

impl<'a> Writer<'a> {
    pub(super) fn root(&self, value: Node<'_>) -> String {
        let target = Target { key: None, column: 0, model: None };
        if has_entries(value) && !self.style.is_json {
            let mut written = String::new();
            self.write_block(value, target, &mut Vec::new(), &mut written);
            written
        } else {
            self.inline(value, target, &mut Vec::new())
        }
    }

    /// Returns the text of a key or a dash and its value.
    pub(super) fn entry<'n>(
        &self,
        value: Node<'n>,
        target: Target<'a, 'n>,
        path: &mut Path<'n>,
    ) -> String {
        let mut written = String::new();
        self.write_entry(value, target, path, &mut written);
        written
    }

    fn write_entry<'n>(
        &self,
        value: Node<'n>,
        target: Target<'a, 'n>,
        path: &mut Path<'n>,
        written: &mut String,
    ) {
        match target.key {
            Some(key) => written.extend([&self.key(key, target.model, false), ":"]),
            None => written.push('-'),
        }
        self.write_after_indicator(value, target, path, written);
    }

    /// Returns what follows the colon or the dash of an entry of the collection at `path`.
    pub(super) fn after_indicator<'n>(
        &self,
        value: Node<'n>,
        target: Target<'a, 'n>,
        path: &mut Path<'n>,
    ) -> String {
        let mut written = String::new();
        self.write_after_indicator(value, target, path, &mut written);
        written
    }

    fn write_after_indicator<'n>(
        &self,
        value: Node<'n>,
        target: Target<'a, 'n>,
        path: &mut Path<'n>,
        written: &mut String,
    ) {
        let wants_brackets =
            target.model.is_some_and(|model| has_entries(model) && !model.is_block());
        let indent = match target.key {
            None => 2,
            Some(_) if value.is_list() => self.style.list_indent,
            Some(_) => self.style.map_indent,
        };
        let inner = Target { column: target.column + indent, ..target };
        path.push(step(target.key));
        if !value.is_collection() {
            written.extend([" ", &self.scalar_in_block(value, inner)]);
        } else if wants_brackets || !has_entries(value) {
            written.extend([" ", &self.inline(value, target, path)]);
        } else {
            match target.key {
                Some(_) => start_line(written, inner.column),
                None => written.push(' '),
            }
            self.write_block(value, inner, path, written);
        }
        path.pop();
    }

    /// Writes the entries of `node`, without the indentation of the first.
    fn write_block<'n>(
        &self,
        node: Node<'n>,
        target: Target<'a, 'n>,
        path: &mut Path<'n>,
        written: &mut String,
    ) {
        for (position, (key, value)) in
            layout::entries(node, self.layout, path).into_iter().enumerate()
        {
            if position > 0 {
                written.extend(self.is_spaced(target.model, path, key).then_some('\n'));
                start_line(written, target.column);
            }
            let model = self.style.model(target.model, path, key);
            self.write_entry(value, Target { key, column: target.column, model }, path, written);
        }
    }

    /// Returns whether an empty line comes before a new entry of the collection at `path`.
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

    /// Returns a scalar or a collection as it can stand between brackets.
    pub(super) fn inline<'n>(
        &self,
        node: Node<'n>,
        target: Target<'a, 'n>,
        path: &mut Path<'n>,
    ) -> String {
        if !node.is_collection() {
            return self.scalar(node, self.preferred_quote(target.model), true);
        }
        let (open, close) = if node.is_list() { ('[', ']') } else { ('{', '}') };
        let model = target.model.filter(|&model| has_entries(model)).map(Node::source);
        let is_tall = self.style.is_json && model.is_none_or(|source| source.contains('\n'));
        let column = target.column + if is_tall { self.style.map_indent } else { 0 };
        let entries = layout::entries(node, self.layout, path).into_iter().map(|(key, value)| {
            let model = self.style.model(target.model, path, key);
            self.inline_entry(value, Target { key, column, model }, path)
        });
        let entries: Vec<_> = entries.collect();
        let pad = if model.is_some_and(|source| source.get(1..2) == Some(" ")) { " " } else { "" };
        match is_tall {
            _ if entries.is_empty() => format!("{open}{close}"),
            true => format!(
                "{open}\n{0}{1}\n{2}{close}",
                spaces(column),
                entries.join(&format!(",\n{}", spaces(column))),
                spaces(target.column)
            ),
            false => format!("{open}{pad}{}{pad}{close}", entries.join(", ")),
        }
    }

    pub(super) fn inline_entry<'n>(
        &self,
        value: Node<'n>,
        target: Target<'a, 'n>,
        path: &mut Path<'n>,
    ) -> String {
        let start =
            target.key.map(|key| self.key(key, target.model, true) + ": ").unwrap_or_default();
        path.push(step(target.key));
        let written = start + &self.inline(value, target, path);
        path.pop();
        written
    }

    fn key(&self, key: Node<'_>, model: Option<Node<'a>>, in_brackets: bool) -> String {
        one_line(key.text(), self.preferred_quote(model.and_then(Node::key)), in_brackets)
    }

    /// Returns the quote character of `model`, if its author chose quotes that were not needed.
    fn preferred_quote(&self, model: Option<Node<'_>>) -> Option<char> {
        if self.style.is_json {
            Some('"')
        } else {
            model.filter(|model| is_bare(model.text(), true)).and_then(quote_of)
        }
    }

    fn scalar_in_block(&self, node: Node<'_>, target: Target<'a, '_>) -> String {
        let quote = self.preferred_quote(target.model);
        match node.as_str() {
            Some(text)
                if self.has_literals
                    && quote.is_none()
                    && let Some(block) = literal(text, target.column) =>
            {
                block
            }
            Some(text) if self.style.is_new && is_bare(text, false) => folded(
                text,
                target.key.map_or(target.column, |key| key.text().len() + 2),
                target.column,
            ),
            _ => self.scalar(node, quote, false),
        }
    }

    pub(super) fn scalar(&self, node: Node<'_>, quote: Option<char>, in_brackets: bool) -> String {
        let quote = if self.style.is_json { Some('"') } else { quote };
        node.as_str().map_or_else(|| node.to_string(), |text| one_line(text, quote, in_brackets))
    }
}
