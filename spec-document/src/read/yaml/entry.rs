//! Which lines belong to an entry of a block, for the fast reader to hand it over.

use crate::read::scan::spaces;
use crate::slot::Form;
use crate::span::NodeId;

/// The halves of an explicit key, what stands between documents, a tab, and a merge conflict.
const UNSURE_STARTS: [&str; 8] = ["?", ":", "%", "---", "...", "\t", "<<<<<<<", "======="];

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Block {
    pub indent: usize,
    pub form: Form,
}

/// The start of a line that begins an entry of a block, and all that is needed to go back there.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub start: usize,
    pub block: Block,
    pub depth: usize,
    pub node: NodeId,
}

impl Entry {
    /// Where its last line ends in `text`; `None` if it makes no sense without the lines around it.
    pub(super) fn end(self, text: &str) -> Option<usize> {
        let mut lines = text[self.start..].split_inclusive('\n');
        let first = lines.next()?;
        let content = first.trim_start_matches(' ');
        if UNSURE_STARTS.iter().any(|start| content.starts_with(start)) {
            return None;
        }
        let others: usize = lines.take_while(|line| self.goes_on_in(line)).map(str::len).sum();
        Some(self.start + first.len() + others)
    }

    fn goes_on_in(self, line: &str) -> bool {
        let indent = spaces(line.as_bytes());
        match line.trim_ascii_start().as_bytes() {
            [] | [b'#', ..] => true,
            // A list may stand level with its key.
            [b'-'] | [b'-', b' ' | b'\n' | b'\t', ..] if self.block.form == Form::Map => {
                indent >= self.block.indent
            }
            _ => indent > self.block.indent,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_entry_ends_before_the_next_one_at_its_level() {
        for (form, own, rest) in [
            (Form::Map, "a: one\n  two\n\n# note\n", "b: 1\n"),
            (Form::Map, "a: !tag\n- 1\n- 2\n", "-b: 1\n"),
            (Form::List, "- |\n  - text\n", "- 2\n"),
        ] {
            let entry = Entry { start: 0, block: Block { indent: 0, form }, depth: 1, node: 1 };
            assert_eq!(entry.end(&format!("{own}{rest}")), Some(own.len()), "{own}");
        }
    }
}
