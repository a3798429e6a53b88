//! [`Fix`]: the edits that correct a mistake.

use spec_document::edit::Edit;
use spec_document::words::quote;
use spec_document::{Document, Format, Position};

use super::display::printable;
use crate::check::fixes::Suggestion;

/// The edits that a [`Diagnostic`](crate::Diagnostic)'s help asks for.
///
/// The edited text has been read back. It differs in the intended keys and values alone, and has
/// all its comments.
///
/// ```
/// let report = spec::postgresql::v15_0::stored().validate("tabels: []");
/// let fix = report.diagnostics()[0].fix().unwrap();
/// assert!(fix.is_safe());
/// assert_eq!((fix.edits()[0].start(), fix.edits()[0].text()), ((1, 1), "tables"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    edits: Vec<TextEdit>,
    pub(in crate::check) suggestion: Suggestion,
    /// The format that the file was read as.
    pub(in crate::check) format: Format,
}

/// A replacement for a range of a file's text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TextEdit {
    text: String,
    line_end: &'static str,
    start: Position,
    end: Position,
}

impl Fix {
    /// Returns `None` if the document has no text.
    pub(super) fn new(document: &Document<'_>, suggestion: Suggestion) -> Option<Self> {
        let placed = |edit: &Edit| TextEdit {
            text: edit.text.clone(),
            line_end: document.line_end(),
            start: document.position(edit.span.start),
            end: document.position(edit.span.end),
        };
        let mut edits: Vec<_> = suggestion.edits.iter().map(placed).collect();
        edits.sort_by_key(|edit| (edit.start, edit.end));
        Some(Self { edits, suggestion, format: document.format()? })
    }

    /// Returns the fix's edits, in the order of the file. No two overlap.
    pub fn edits(&self) -> &[TextEdit] {
        &self.edits
    }

    /// Returns whether the fix is one of the few kinds that cannot change what the user meant. Any
    /// other is a guess for the user to confirm.
    pub fn is_safe(&self) -> bool {
        self.suggestion.is_safe()
    }

    /// Returns the word that the fix writes for a misspelt one, as a message quotes it. It is for
    /// the command and the server.
    #[doc(hidden)]
    pub fn correction(&self) -> Option<String> {
        self.suggestion.correction.as_deref().map(|word| printable(quote(word)))
    }
}

impl TextEdit {
    /// Returns the line and the column in characters, both from 1, where the old text starts.
    pub fn start(&self) -> (usize, usize) {
        (self.start.line, self.start.column)
    }

    /// Returns the line and column just after the old text.
    pub fn end(&self) -> (usize, usize) {
        (self.end.line, self.end.column)
    }

    /// Returns the new text, with `\n` for each line end.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Returns the new text, with the line ends that the file has.
    pub fn text_for_file(&self) -> String {
        self.text.replace('\n', self.line_end)
    }
}
