//! Closing brackets that are not indented.
//!
//! The parser checks the indentation of a whole file or of none of it. So it checks a copy in
//! which no closing bracket starts a line.

use granit_parser::{Event, Parser};

/// `text` with each closing bracket on the line of what it follows. No offset changes.
pub(super) fn pulled_up(text: &str) -> String {
    let mut bytes = text.as_bytes().to_vec();
    let mut last_end = 0;
    for (event, span) in Parser::new_from_str(text).map_while(Result::ok) {
        let Some(range) = span.byte_range() else { continue };
        match event {
            Event::SequenceEnd { .. } | Event::MappingEnd { .. }
                if matches!(bytes.get(range.start), Some(b']' | b'}')) =>
            {
                join_lines(&mut bytes[last_end.min(range.start)..range.start]);
                last_end = range.start + 1;
            }
            Event::SequenceStart { .. } | Event::MappingStart { .. } => last_end = range.start + 1,
            _ => last_end = last_end.max(range.end),
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

/// Blanks the comments and line ends in `gap`, which holds no scalar.
fn join_lines(gap: &mut [u8]) {
    let (mut in_comment, mut after_space) = (false, false);
    for byte in gap {
        in_comment = *byte != b'\n' && (in_comment || (after_space && *byte == b'#'));
        after_space = byte.is_ascii_whitespace();
        if in_comment || after_space {
            *byte = b' ';
        }
    }
}

#[cfg(test)]
mod tests {
    use super::pulled_up;

    #[test]
    fn only_comments_and_line_ends_before_a_closing_bracket_are_blanked() {
        assert_eq!(pulled_up("a: [\n  b, # c\n]\nd: 1"), "a: [\n  b,     ]\nd: 1");
        assert_eq!(pulled_up("a: {-:\n}"), "a: {-: }");
        assert_eq!(pulled_up("a: {\n}"), "a: { }");
        assert_eq!(pulled_up("a: \"x\n]\""), "a: \"x\n]\"");
    }
}
