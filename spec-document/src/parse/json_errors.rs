//! Syntax errors of JSON in terms of their usual causes.
//!
//! No message quotes the text, since the reader may have stopped inside a secret.

use super::{character_at, syntax_error};
use crate::format::Format;
use crate::parse_error::{Cause, ParseError};
use crate::span::Span;

/// The token that the parser expected, with the offsets of the constructs that required it.
#[derive(Clone, Copy)]
pub(super) enum ExpectedToken {
    Value,
    Key,
    Colon,
    Comma { opener: usize, end: usize },
    AfterComma { comma: usize },
    Quote { start: usize },
    Escape,
    OtherHalf,
    EndOfComment,
    End,
}

pub(super) fn explain(
    text: &str,
    at: usize,
    expected: ExpectedToken,
    format: Format,
) -> ParseError {
    let mut error = explain_as_json(text, at, expected, format);
    if let Some(help) = &mut error.help
        && format == Format::Jsonc
        && may_be_json5(&text[at..], expected)
    {
        *help += "; only JSONC is read, and not the rest of JSON5";
    }
    error
}

/// Returns whether JSON5 may allow `rest` where the parser has stopped.
fn may_be_json5(rest: &str, expected: ExpectedToken) -> bool {
    matches!(expected, ExpectedToken::Escape)
        || rest.starts_with(|c: char| c.is_alphanumeric() || "'+-.$_".contains(c))
}

fn explain_as_json(text: &str, at: usize, expected: ExpectedToken, format: Format) -> ParseError {
    let rest = &text[at..];
    let here = character_at(text, at);
    if rest.starts_with("//") || rest.starts_with("/*") {
        return match expected {
            ExpectedToken::EndOfComment => {
                syntax_error(here, "this comment is not closed", "end it with `*/`")
            }
            _ => only_in_jsonc(Span::new(at..at + 2), "a comment", format),
        };
    }
    match expected {
        ExpectedToken::Value if text.trim_ascii().is_empty() || (format == Format::Jsonc && rest.is_empty() && !text.contains(['[', '{'])) => {
            ParseError::new(Cause::Empty, Span::default(), "the file is empty, or holds only comments")
        }
        ExpectedToken::Comma { opener, .. } if rest.is_empty() || rest.starts_with([']', '}']) => {
            syntax_error(character_at(text, opener), "this bracket is not closed", "close it with a bracket of its own kind")
                .related(character_at(text, at.min(text.trim_end().len())), "it is still open here")
        }
        ExpectedToken::Quote { start } if rest.is_empty() || rest.starts_with('\n') => {
            syntax_error(character_at(text, start), "this quote is not closed", "end the string on its line; write `\\n` for a line break")
        }
        _ if rest.is_empty() => {
            let end = character_at(text, text.trim_end().len());
            syntax_error(end, "the text ends before its value does", "add what is cut off")
        }
        ExpectedToken::Comma { end, .. } if !rest.starts_with(':') => {
            syntax_error(Span::new(end..end), "expected a comma or a closing bracket", "put a comma between two entries")
        }
        ExpectedToken::AfterComma { comma } => only_in_jsonc(character_at(text, comma), "a comma before a closing bracket", format),
        ExpectedToken::End if format == Format::Json && rest.starts_with(['{', '[']) => {
            ParseError::new(Cause::OtherFormat(Format::JsonLines), here, "a second value starts here")
                .help("put the values in a list, or have the file read as JSON Lines, as one named `*.jsonl` is")
        }
        _ => {
            let (message, help) = words(expected, rest);
            syntax_error(here, message, help)
        }
    }
}

fn words(expected: ExpectedToken, rest: &str) -> (&'static str, &'static str) {
    match expected {
        ExpectedToken::Value | ExpectedToken::Key if rest.starts_with('\'') => {
            ("JSON has no single quotes", "use double quotes")
        }
        ExpectedToken::Value
            if rest.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c)) =>
        {
            (
                "this is not a number as JSON writes it",
                "write it like `-0.5` or `1e3`, with no leading zero; text needs double quotes",
            )
        }
        ExpectedToken::Value => (
            "expected a value",
            "put double quotes around text; the only bare words are `true`, `false` and `null`",
        ),
        ExpectedToken::Key => {
            ("expected a key in double quotes", "write each entry as `\"key\": value`")
        }
        ExpectedToken::Colon => {
            ("expected a colon after the key", "write each entry as `\"key\": value`")
        }
        ExpectedToken::Quote { .. } => {
            ("a string cannot hold a raw control character", "write an escape, such as `\\t`")
        }
        ExpectedToken::Escape => ("unknown escape", "write `\\\\` for a backslash"),
        ExpectedToken::OtherHalf => {
            ("this escape is half of a surrogate pair", "add the other half, or remove it")
        }
        ExpectedToken::Comma { .. } | ExpectedToken::AfterComma { .. } => {
            ("a colon cannot stand here", "keys belong between `{` and `}`")
        }
        ExpectedToken::End | ExpectedToken::EndOfComment => {
            ("text follows the value", "remove it, or check the brackets above")
        }
    }
}

fn only_in_jsonc(at: Span, what: &str, format: Format) -> ParseError {
    let message = format!("JSON does not allow {what}");
    if format == Format::JsonLines {
        return syntax_error(at, &message, "remove it");
    }
    ParseError::new(Cause::OtherFormat(Format::Jsonc), at, message)
        .help("remove it, or have the file read as JSONC, as one named `*.jsonc` is")
}

#[cfg(test)]
mod tests {
    use crate::{Document, Format, Options};

    #[test]
    fn json5_is_named_only_where_it_may_be_the_cause() {
        let names_json5 = |text: &str| {
            let (_, errors) = Document::read(text.as_bytes(), Options::of(Format::Jsonc));
            errors[0].help.as_ref().unwrap().contains("JSON5")
        };
        for text in ["{a: 1}", "['a']", "[0x1F]", "[.5]", "[+1]", "[Infinity]", "[\"a\\\nb\"]"] {
            assert!(names_json5(text), "{text}");
        }
        for text in [r#"["a" "b"]"#, "[1", "[1}"] {
            assert!(!names_json5(text), "{text}");
        }
    }
}
