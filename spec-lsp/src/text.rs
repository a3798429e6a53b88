//! A file's text, and its places as the editor counts them.

use lsp_types::{
    Position, PositionEncodingKind, Range, TextDocumentContentChangeEvent as Change, TextEdit,
};
use spec_document::edit::Edit;
use spec_document::{Span, decode, with_line_feeds};

/// What the editor counts the characters of a line in.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) enum Units {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

/// The text has `\n` for each line end and no byte order mark, as that of a `Document` has.
pub(crate) struct Text {
    pub content: String,
    units: Units,
    line_end: &'static str,
    /// The units of a byte order mark, which the editor counts if it has sent one.
    bom_units: usize,
    line_starts: Vec<usize>,
    /// The end of each character beyond ASCII, with the characters and the units up to there.
    wide: Vec<Count>,
}

#[derive(Clone, Copy, Default)]
struct Count {
    bytes: usize,
    characters: usize,
    units: usize,
}

impl Units {
    pub(crate) fn of(encoding: &PositionEncodingKind) -> Option<Self> {
        match encoding {
            PositionEncodingKind::UTF8 => Some(Self::Utf8),
            PositionEncodingKind::UTF16 => Some(Self::Utf16),
            PositionEncodingKind::UTF32 => Some(Self::Utf32),
            PositionEncodingKind::Custom(_) => None,
        }
    }

    fn len(self, c: char) -> usize {
        match self {
            Self::Utf8 => c.len_utf8(),
            Self::Utf16 => c.len_utf16(),
            Self::Utf32 => 1,
        }
    }
}

impl Text {
    pub(crate) fn new(sent: &str, units: Units) -> Self {
        let bom_units = if sent.starts_with('\u{feff}') { units.len('\u{feff}') } else { 0 };
        let line_end = if sent.contains("\r\n") { "\r\n" } else { "\n" };
        Self {
            line_end,
            bom_units,
            ..Self::of_content(with_line_feeds(sent.trim_start_matches('\u{feff}')), units)
        }
    }

    /// Returns a file that is not open, as an editor would show it.
    pub(crate) fn of_file(bytes: &[u8], units: Units) -> Self {
        Self::of_content(decode(bytes).0.into_owned(), units)
    }

    fn of_content(content: String, units: Units) -> Self {
        let line_starts =
            [0].into_iter().chain(content.match_indices('\n').map(|(at, _)| at + 1)).collect();
        let mut wide: Vec<Count> = Vec::new();
        let searched = if content.is_ascii() { "" } else { &content };
        for (at, c) in searched.char_indices().filter(|(_, c)| !c.is_ascii()) {
            let before = wide.last().copied().unwrap_or_default().moved_to(at);
            wide.push(Count {
                bytes: at + c.len_utf8(),
                characters: before.characters + 1,
                units: before.units + units.len(c),
            });
        }
        Self { content, units, line_end: "\n", bom_units: 0, line_starts, wide }
    }

    pub(crate) fn changed(&self, change: &Change) -> Self {
        let change = match change {
            Change::TextDocumentContentChangePartial(change) => change,
            Change::TextDocumentContentChangeWholeDocument(whole) => {
                return Self::new(&whole.text, self.units);
            }
        };
        let Range { start, end } = change.range;
        let (start, end) = (start.min(end), start.max(end));
        let (from, mut to) = (self.offset(start), self.offset(end));
        // An editor may cut a surrogate pair in two. U+FFFD stands for a half that is left.
        let half = |position| if self.splits_pair(position) { "\u{FFFD}" } else { "" };
        if self.splits_pair(end) {
            to = self.content.ceil_char_boundary(to + 1);
        }
        let (before, after) = (&self.content[..from], &self.content[to..]);
        let content =
            [before, half(start), &with_line_feeds(&change.text), half(end), after].concat();
        Self {
            bom_units: self.bom_units,
            line_end: self.line_end,
            ..Self::of_content(content, self.units)
        }
    }

    fn splits_pair(&self, position: Position) -> bool {
        let offset = self.offset(position);
        matches!(self.units, Units::Utf16)
            && self.position(offset).character.checked_add(1) == Some(position.character)
            && self.content[offset..].starts_with(|c: char| c.len_utf16() == 2)
    }

    /// Returns the bytes of the line `number`, from 0, without its end.
    pub(crate) fn line(&self, number: usize) -> std::ops::Range<usize> {
        let end = self
            .line_starts
            .get(number.saturating_add(1))
            .map_or(self.content.len(), |next| next - 1);
        self.line_starts.get(number).copied().unwrap_or(end)..end
    }

    /// Converts a position to an offset. A position past the end of its line or of the text is
    /// clamped.
    pub(crate) fn offset(&self, position: Position) -> usize {
        let line = self.line(position.line as usize);
        let character = (position.character as usize).saturating_sub(if position.line == 0 {
            self.bom_units
        } else {
            0
        });
        self.advance(line, character, |count| count.units)
    }

    pub(crate) fn position(&self, offset: usize) -> Position {
        let line = self.line_starts.partition_point(|&start| start <= offset) - 1;
        let character = self.count(offset).units - self.count(self.line_starts[line]).units;
        let character = character + if line == 0 { self.bom_units } else { 0 };
        let [line, character] = [line, character].map(|count| count.try_into().unwrap_or(u32::MAX));
        Position { line, character }
    }

    pub(crate) fn range(&self, span: Span) -> Range {
        Range { start: self.position(span.range().start), end: self.position(span.range().end) }
    }

    /// Returns the span between two places of a report: lines, and columns in characters, both from
    /// 1.
    pub(crate) fn span(&self, start: (usize, usize), end: (usize, usize)) -> Span {
        let offset = |(line, column): (usize, usize)| {
            self.advance(self.line(line.saturating_sub(1)), column.saturating_sub(1), |count| {
                count.characters
            })
        };
        Span::new(offset(start)..offset(end).max(offset(start)))
    }

    /// Converts `edit` for the editor, with the file's line ends.
    pub(crate) fn edit(&self, edit: &Edit) -> TextEdit {
        TextEdit { range: self.range(edit.span), new_text: edit.text.replace('\n', self.line_end) }
    }

    /// Returns the edits that turn it into `new`.
    pub(crate) fn edits_to(&self, new: &[u8]) -> Vec<TextEdit> {
        Edit::between(&self.content, &decode(new).0).iter().map(|edit| self.edit(edit)).collect()
    }

    /// Returns the offset that is `steps` of `measure` into `line`.
    fn advance(
        &self,
        line: std::ops::Range<usize>,
        steps: usize,
        measure: fn(&Count) -> usize,
    ) -> usize {
        let goal = measure(&self.count(line.start)).saturating_add(steps);
        let before = self.last_wide(|count| measure(count) <= goal);
        self.content
            .floor_char_boundary(before.bytes.saturating_add(goal - measure(&before)).min(line.end))
    }

    fn count(&self, offset: usize) -> Count {
        self.last_wide(|count| count.bytes <= offset).moved_to(offset)
    }

    fn last_wide(&self, is_before: impl Fn(&Count) -> bool) -> Count {
        self.wide[..self.wide.partition_point(is_before)].last().copied().unwrap_or_default()
    }
}

impl Count {
    /// Returns the count at `offset`, with only ASCII on the way there.
    fn moved_to(self, offset: usize) -> Self {
        let gap = offset - self.bytes;
        Self { bytes: offset, characters: self.characters + gap, units: self.units + gap }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_encoding_counts_in_its_own_units() {
        for (units, character) in [(Units::Utf8, 7), (Units::Utf16, 4), (Units::Utf32, 3)] {
            let text = Text::new("é\r\né🙂 x", units);
            let (offset, position) =
                (text.content.find('x').unwrap(), Position { line: 1, character });
            assert_eq!((text.position(offset), text.offset(position)), (position, offset));
            assert_eq!(text.span((2, 4), (2, 5)).range(), offset..offset + 1);
            assert_eq!(
                text.offset(Position { line: u32::MAX, character: u32::MAX }),
                text.content.len()
            );
        }
    }
}
