//! The habits of an existing file, for new parts to follow.

use std::collections::HashMap;

use super::block::{content_end, is_block};
use super::layout::step;
use super::same::follow;
use super::text::{indent, line_start};
use crate::format::Format;
use crate::node::Node;

pub(super) struct Style<'d> {
    /// How far a map is indented below its key, and how far the dashes of a list are.
    pub map_indent: usize,
    pub list_indent: usize,
    pub is_json: bool,
    /// Whether it is a new file, whose long texts are folded.
    pub is_new: bool,
    /// A value for each key, with the key above that.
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

    /// Of several examples, the first with two entries shows most.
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

    /// What the entry `key` of a new part at `path` should look like, if `model` is that part's.
    pub(super) fn model(
        &self,
        model: Option<Node<'d>>,
        path: &[&str],
        key: Option<Node<'_>>,
    ) -> Option<Node<'d>> {
        let model = model.map(follow);
        let found = match key {
            None => model?.items().last(),
            Some(key) => model
                .and_then(|model| model.get(key.text()))
                .or_else(|| self.example(path, step(Some(key)))),
        };
        found.map(follow)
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

/// How much further than its key the first line of the list or map `node` is indented.
fn indent_below_key(node: Node<'_>) -> Option<usize> {
    let text = node.document().text()?;
    let (key, first) =
        (node.key()?.span().range().start, node.descendants().nth(1)?.span().range().start);
    let line = line_start(text, first);
    if line <= key || !(is_block(node) || node.document().format() != Some(Format::Yaml)) {
        return None;
    }
    indent(&text[line..]).checked_sub(key - line_start(text, key))
}

/// Whether an empty line parts the first two entries of `node`; `None` if it has fewer.
pub(super) fn is_spaced(node: Node<'_>) -> Option<bool> {
    let mut values = node.items().chain(node.members().map(|(_, value)| value));
    let (first, second) = (values.next()?, values.next()?);
    let between = content_end(first)..second.key().unwrap_or(second).span().range().start;
    Some(node.document().text()?.get(between)?.contains("\n\n"))
}
