//! Edits that mend a mistake.

use spec_document::edit::Edit;
use spec_document::{Document, Format, Position};

use crate::check::finding::Mend;

/// The edits that a [`Diagnostic`](crate::Diagnostic)'s help asks for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    edits: Vec<TextEdit>,
    is_safe: bool,
}

/// New text for a stretch of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TextEdit {
    pub(crate) edit: Edit,
    start: Position,
    end: Position,
}

impl Fix {
    /// `None` if it cannot be made in this document, or would show a secret.
    pub(super) fn of(document: &Document<'_>, mend: &Mend) -> Option<Self> {
        let is_editable =
            matches!(document.format(), Some(Format::Yaml | Format::Json | Format::Jsonc));
        if !is_editable || mend.edits.iter().any(|edit| document.secrets().touch(edit.span)) {
            return None;
        }
        let placed = |edit: &Edit| TextEdit {
            edit: edit.clone(),
            start: document.position(edit.span.start),
            end: document.position(edit.span.end),
        };
        let mut edits: Vec<_> = mend.edits.iter().map(placed).collect();
        edits.sort_by_key(|edit| edit.edit.span);
        Some(Self { edits, is_safe: mend.is_safe })
    }

    /// Its edits, in the order of the file. No two overlap.
    pub fn edits(&self) -> &[TextEdit] {
        &self.edits
    }

    /// Whether it leaves no doubt about the meaning. If not, it is a guess for the user to confirm.
    pub fn is_safe(&self) -> bool {
        self.is_safe
    }
}

impl TextEdit {
    /// The line and the column in characters, both from 1, where the old text starts.
    pub fn start(&self) -> (usize, usize) {
        (self.start.line, self.start.column)
    }

    /// The line and column just after the old text.
    pub fn end(&self) -> (usize, usize) {
        (self.end.line, self.end.column)
    }

    /// The new text, with `\n` for each line end.
    pub fn text(&self) -> &str {
        &self.edit.text
    }
}
