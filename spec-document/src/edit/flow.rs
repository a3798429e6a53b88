//! A list or a map between brackets, as its entries and what stands between them.

use super::comments::CommentSyntax;
use crate::node::Node;

pub(super) struct Flow<'d> {
    pub entries: Vec<FlowEntry<'d>>,
    /// A comment right after the opening bracket.
    pub opening: &'d str,
    /// What stands between the last entry's line and the closing bracket.
    pub closing: &'d str,
}

pub(super) struct FlowEntry<'d> {
    pub key: Option<Node<'d>>,
    pub value: Node<'d>,
    /// The spaces, line ends and comments before the entry.
    pub lead: &'d str,
    /// This and the next offset are those of the entry's first token and of the end of its value.
    pub start: usize,
    pub value_end: usize,
    /// The offset of the comma after the entry.
    pub comma: Option<usize>,
    /// The comments between its value and its comma, with the white space around them.
    pub before_comma: &'d str,
    /// The comments that end its line, and the offset after them.
    pub trail: &'d str,
    pub end: usize,
}

impl<'d> Flow<'d> {
    pub(super) fn of(node: Node<'d>) -> Self {
        let text = node.document().text().unwrap_or_default();
        let syntax = CommentSyntax::of(node.document());
        let after_bracket = node.span().range().start + 1;
        let opening = trailing_comments(&text[after_bracket..], syntax);
        let mut at = after_bracket + opening.len();
        let mut entries = Vec::new();
        let members = node.members().map(|(key, value)| (Some(key), value));
        for (key, value) in members.chain(node.items().map(|item| (None, item))) {
            let start = syntax.next_token(text, at);
            let mut value_end = value.span().range().end.max(start);
            if value.is_blank() && text[value_end..].starts_with(':') {
                value_end += 1;
            }
            let next = syntax.next_token(text, value_end);
            let comma = text[next..].starts_with(',').then_some(next);
            let gap = &text[value_end..comma.unwrap_or(value_end)];
            let before_comma = if gap.trim().is_empty() { "" } else { gap };
            let trail_start = comma.map_or(value_end, |comma| comma + 1);
            let trail = trailing_comments(&text[trail_start..], syntax);
            let (lead, end) = (&text[at..start], trail_start + trail.len());
            entries.push(FlowEntry {
                key,
                value,
                lead,
                start,
                value_end,
                comma,
                before_comma,
                trail,
                end,
            });
            at = end;
        }
        let closing = text.get(at..node.span().range().end - 1).unwrap_or_default();
        Self { entries, opening, closing }
    }

    pub(super) fn has_trailing_comma(&self) -> bool {
        self.entries.last().is_some_and(|last| last.comma.is_some())
    }

    /// Returns what stands before an entry at `index` that has no comment above it.
    pub(super) fn lead_at(&self, index: usize) -> &'d str {
        let model =
            self.entries.get(index.min(1)).or(self.entries.first()).map_or("", |entry| entry.lead);
        let own_line = &model[model.rfind('\n').unwrap_or(0)..];
        // A comment on the line of the entry that is imitated stays with that entry.
        let space = &own_line[..own_line.len() - own_line.trim_start().len()];
        if !space.starts_with('\n') && index > 0 && self.entries.len() < 2 { " " } else { space }
    }
}

/// Returns the comments that `rest` starts with, if no token follows them on their line.
fn trailing_comments(rest: &str, syntax: CommentSyntax) -> &str {
    let mut length = 0;
    loop {
        let next = rest[length..].trim_start_matches([' ', '\t']);
        match syntax.comment_at_start(next) {
            Some(comment) => length = rest.len() - next.len() + comment.len(),
            None if next.starts_with(['\n', ']', '}']) => return &rest[..length],
            None => return "",
        }
    }
}
