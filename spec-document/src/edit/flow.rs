//! A list or a map between brackets, as its entries and what stands between them.

use super::text::{comment, line_end, next_token};
use crate::node::Node;

pub(super) struct Flow<'d> {
    pub entries: Vec<Entry<'d>>,
    /// A comment right after the opening bracket.
    pub opening: &'d str,
    pub has_last_comma: bool,
    /// What stands between the last entry's line and the closing bracket.
    pub closing: &'d str,
}

pub(super) struct Entry<'d> {
    pub key: Option<Node<'d>>,
    pub value: Node<'d>,
    /// The spaces, line ends and comment lines before it.
    pub lead: &'d str,
    pub start: usize,
    /// A comment after it on its line.
    pub trail: &'d str,
}

impl<'d> Flow<'d> {
    pub(super) fn of(node: Node<'d>) -> Self {
        let text = node.document().text().unwrap_or_default();
        let (opening, mut at) = comment_at(text, node.span().range().start + 1);
        let mut entries = Vec::new();
        let mut has_last_comma = false;
        let members = node.members().map(|(key, value)| (Some(key), value));
        for (key, value) in members.chain(node.items().map(|item| (None, item))) {
            let start = next_token(text, at);
            let lead = &text[at..start];
            at = value.span().range().end.max(start);
            if value.is_blank() && text[at..].starts_with(':') {
                at += 1;
            }
            let after = next_token(text, at);
            has_last_comma = text[after..].starts_with(',');
            let (trail, next) = comment_at(text, if has_last_comma { after + 1 } else { at });
            entries.push(Entry { key, value, lead, start, trail });
            at = next;
        }
        let closing = text.get(at..node.span().range().end - 1).unwrap_or_default();
        Self { entries, opening, has_last_comma, closing }
    }

    /// What stands before an entry that has no comment above it.
    pub(super) fn lead_at(&self, index: usize) -> &'d str {
        let model =
            self.entries.get(index.min(1)).or(self.entries.first()).map_or("", |entry| entry.lead);
        match model.rfind('\n') {
            Some(end) => &model[end..],
            None if index > 0 && self.entries.len() < 2 => " ",
            None => model,
        }
    }
}

/// The comment that is all that follows `at` on its line, and where that ends.
fn comment_at(text: &str, at: usize) -> (&str, usize) {
    if !text[at..].trim_start_matches([' ', '\t']).starts_with('#') {
        return ("", at);
    }
    let end = line_end(text, at);
    (comment(&text[at..end]), end)
}
