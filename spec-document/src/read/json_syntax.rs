//! Syntax errors of JSON in terms of their usual causes.
//!
//! No message quotes the text, since the reader may have stopped inside a secret.

use crate::format::Format;
use crate::remark::{Cause, Remark};
use crate::span::Span;

/// What the reader needed where it stopped, with the offsets that led there.
#[derive(Clone, Copy)]
pub(super) enum Wanted {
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

pub(super) fn explain(text: &str, at: usize, wanted: Wanted, format: Format) -> Remark {
    let rest = &text[at..];
    let here = character_at(text, at);
    if rest.starts_with("//") || rest.starts_with("/*") {
        return match wanted {
            Wanted::EndOfComment => syntax(here, "this comment is not closed", "end it with `*/`"),
            _ => only_in_jsonc(Span::new(at..at + 2), "a comment", format),
        };
    }
    match wanted {
        Wanted::Value if text.trim_ascii().is_empty() || (format == Format::Jsonc && rest.is_empty() && !text.contains(['[', '{'])) => {
            Remark::new(Cause::Empty, Span::default(), "the file is empty, or holds only comments")
        }
        Wanted::Comma { opener, .. } if rest.is_empty() || rest.starts_with([']', '}']) => {
            syntax(character_at(text, opener), "this bracket is not closed", "close it with a bracket of its own kind")
                .related(character_at(text, at.min(text.trim_end().len())), "it is still open here")
        }
        Wanted::Quote { start } if rest.is_empty() || rest.starts_with('\n') => {
            syntax(character_at(text, start), "this quote is not closed", "end the string on its line; write `\\n` for a line break")
        }
        _ if rest.is_empty() => {
            let end = character_at(text, text.trim_end().len());
            syntax(end, "the text ends before its value does", "add what is cut off")
        }
        Wanted::Comma { end, .. } if !rest.starts_with(':') => {
            syntax(Span::new(end..end), "expected a comma or a closing bracket", "put a comma between two entries")
        }
        Wanted::AfterComma { comma } => only_in_jsonc(character_at(text, comma), "a comma before a closing bracket", format),
        Wanted::End if format == Format::Json && rest.starts_with(['{', '[']) => {
            Remark::new(Cause::OtherFormat(Format::JsonLines), here, "a second value starts here")
                .help("put the values in a list, or have the file read as JSON Lines, as one named `*.jsonl` is")
        }
        _ => {
            let (message, help) = words(wanted, rest);
            syntax(here, message, help)
        }
    }
}

fn words(wanted: Wanted, rest: &str) -> (&'static str, &'static str) {
    match wanted {
        Wanted::Value | Wanted::Key if rest.starts_with('\'') => {
            ("JSON has no single quotes", "use double quotes")
        }
        Wanted::Value if rest.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c)) => (
            "this is not a number as JSON writes it",
            "write it like `-0.5` or `1e3`, with no leading zero; text needs double quotes",
        ),
        Wanted::Value => (
            "expected a value",
            "put double quotes around text; the only bare words are `true`, `false` and `null`",
        ),
        Wanted::Key => ("expected a key in double quotes", "write each entry as `\"key\": value`"),
        Wanted::Colon => ("expected a colon after the key", "write each entry as `\"key\": value`"),
        Wanted::Quote { .. } => {
            ("a string cannot hold a raw control character", "write an escape, such as `\\t`")
        }
        Wanted::Escape => ("unknown escape", "write `\\\\` for a backslash"),
        Wanted::OtherHalf => {
            ("this escape is half of a surrogate pair", "add the other half, or remove it")
        }
        Wanted::Comma { .. } | Wanted::AfterComma { .. } => {
            ("a colon cannot stand here", "keys belong between `{` and `}`")
        }
        Wanted::End | Wanted::EndOfComment => {
            ("text follows the value", "remove it, or check the brackets above")
        }
    }
}

fn only_in_jsonc(at: Span, what: &str, format: Format) -> Remark {
    let message = format!("JSON does not allow {what}");
    if format == Format::JsonLines {
        return syntax(at, &message, "remove it");
    }
    Remark::new(Cause::OtherFormat(Format::Jsonc), at, message)
        .help("remove it, or have the file read as JSONC, as one named `*.jsonc` is")
}

fn syntax(at: Span, message: &str, help: &str) -> Remark {
    Remark::new(Cause::Syntax, at, message).help(help)
}

fn character_at(text: &str, at: usize) -> Span {
    Span::new(at..at + text[at..].chars().next().filter(|&c| c != '\n').map_or(0, char::len_utf8))
}
