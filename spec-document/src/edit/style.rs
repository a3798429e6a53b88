//! The style of an existing file, which new entries imitate.

use std::collections::HashMap;

use super::block::content_end;
use super::compare::resolve_alias;
use super::layout::step;
use super::lines::{indent, line_start};
use crate::format::Format;
use crate::node::Node;

pub(super) struct Style<'d> {
    /// How far a map is indented below its key, and how far the dashes of a list are.
    pub map_indent: usize,
    pub list_indent: usize,
    pub is_json: bool,
    /// Whether the file is new. Only in a new file are long texts folded.
    pub is_new: bool,
    /// An example value for each pair of a parent key and a key.
    examples: HashMap<(&'d str, &'d str), Node<'d>>,
}

impl<'d> Style<'d> {
    pub(super) fn of_new_file() -> Self {
        Self {
            map_indent: 2,
            list_indent: 2,
            is_json: false,
            is_new: true,
            examples: HashMap::new(),
        }
    }

    pub(super) fn of(root: Node<'d>) -> Self {
        let is_json = root.document().format() != Some(Format::Yaml);
        let indent_of = |is_list| {
            root.descendants().filter(|node| node.is_list() == is_list).find_map(indent_below_key)
        };
        let map_indent = indent_of(false).unwrap_or(2);
        let list_indent = indent_of(true).unwrap_or(map_indent);
        let mut style =
            Self { map_indent, list_indent, is_json, is_new: false, examples: HashMap::new() };
        style.learn(root, "");
        style
    }

    /// Returns how far `map`, or else the nearest map around it, is indented below its key.
    pub(super) fn map_indent_near(map: Node<'_>) -> usize {
        let outwards = std::iter::successors(Some(map), |node| node.parent());
        let mut steps = outwards.filter(|node| node.is_map()).filter_map(indent_below_key);
        steps.find(|&step| step > 0).unwrap_or(2)
    }

    /// Collects the examples in `node`. The first one with two entries is preferred, because it
    /// shows the spacing too.
    fn learn(&mut self, node: Node<'d>, above: &'d str) {
        for item in node.items() {
            self.learn(item, above);
        }
        for (key, value) in node.members() {
            let known = self.examples.entry((above, key.text())).or_insert(value);
            if count_up_to_two(*known) < count_up_to_two(value) {
                *known = value;
            }
            self.learn(value, key.text());
        }
    }

    /// Returns the existing node that a new entry `key` at `path` should imitate. `model` is the
    /// node that its parent imitates.
    pub(super) fn model(
        &self,
        model: Option<Node<'d>>,
        path: &[&str],
        key: Option<Node<'_>>,
    ) -> Option<Node<'d>> {
        let model = model.map(resolve_alias);
        let found = match key {
            None => model?.items().last(),
            Some(key) => model
                .and_then(|model| model.get(key.text()))
                .or_else(|| self.example(path, step(Some(key)))),
        };
        found.map(resolve_alias)
    }

    pub(super) fn example(&self, path: &[&str], key: &str) -> Option<Node<'d>> {
        let above = path.iter().rfind(|&&step| step != "-").copied().unwrap_or_default();
        let examples: &HashMap<(&str, &str), Node<'d>> = &self.examples;
        examples.get(&(above, key)).copied()
    }
}

fn count_up_to_two(node: Node<'_>) -> usize {
    node.items().take(2).count() + node.members().take(2).count()
}

/// Returns how much further than its key the first line of the list or map `node` is indented.
fn indent_below_key(node: Node<'_>) -> Option<usize> {
    let text = node.document().text()?;
    let (key, first) =
        (node.key()?.span().range().start, node.descendants().nth(1)?.span().range().start);
    let line = line_start(text, first);
    if line <= key || !(node.is_block() || node.document().format() != Some(Format::Yaml)) {
        return None;
    }
    indent(&text[line..]).checked_sub(key - line_start(text, key))
}

/// Returns whether an empty line parts the first two entries of `node`, or `None` if it has fewer.
pub(super) fn is_spaced(node: Node<'_>) -> Option<bool> {
    let mut values = node.items().chain(node.members().map(|(_, value)| value));
    let (first, second) = (values.next()?, values.next()?);
    let between = content_end(first)..second.key().unwrap_or(second).span().range().start;
    Some(node.document().text()?.get(between)?.contains("\n\n"))
}
