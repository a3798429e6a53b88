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
                // Only spaces, commas and comments stand between the two.
                bytes[last_end.min(range.start)..range.start].fill(b' ');
                last_end = range.start + 1;
            }
            Event::SequenceStart { .. } | Event::MappingStart { .. } => last_end = range.start + 1,
            _ => last_end = last_end.max(range.end),
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

#[cfg(test)]
mod tests {
    use super::pulled_up;

    #[test]
    fn only_what_stands_before_a_closing_bracket_is_blanked() {
        assert_eq!(pulled_up("a: [\n  b, # c\n]\nd: 1"), "a: [\n  b      ]\nd: 1");
        assert_eq!(pulled_up("a: {\n}"), "a: { }");
        assert_eq!(pulled_up("a: \"x\n]\""), "a: \"x\n]\"");
    }
}
