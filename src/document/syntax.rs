//! Syntax errors in terms of their usual causes.

use granit_parser::{ErrorKind, ScanError};

use super::too_deep;
use crate::code;
use crate::finding::{Finding, Span};

pub(super) const UNKNOWN_ANCHOR: &str = "this alias names no anchor that comes before it";
const QUOTE_IT: &str = "put quotes around the value";

/// The markers that git leaves in a file whose merge is not finished.
pub(super) fn merge_conflict(text: &str) -> Option<Finding> {
    let markers = ["<<<<<<<", "=======", ">>>>>>>"].iter().filter_map(|marker| {
        memchr::memmem::find_iter(text.as_bytes(), marker).find(|&at| {
            (at == 0 || text.as_bytes()[at - 1] == b'\n')
                && matches!(text.as_bytes().get(at + 7), None | Some(b' ' | b'\n'))
        })
    });
    let at = markers.min()?;
    let finding =
        Finding::new(&code::SYNTAX, Span::new(at..at + 7), "the file holds merge conflict markers");
    Some(finding.help(
        "finish the merge: keep one side, and remove the `<<<<<<<`, `=======` and `>>>>>>>` lines",
    ))
}

/// No message quotes the text, since the parser may have stopped inside a secret.
pub(super) fn explain(text: &str, error: &ScanError) -> Finding {
    let at = text.floor_char_boundary(error.marker().byte_offset().unwrap_or(0));
    // An error at the very end is about what was written last.
    let at = if text[at..].trim().is_empty() { at.min(text.trim_end().len()) } else { at };
    let line_start = text[..at].rfind('\n').map_or(0, |end| end + 1);
    let line = text[line_start..].split('\n').next().unwrap_or_default();
    let indentation = &line[..line.len() - line.trim_start().len()];
    let span = character_at(text, at);
    let finding =
        |span, message: &str, help: &str| Finding::new(&code::SYNTAX, span, message).help(help);

    if let Some((offset, space)) = indentation.char_indices().find(|&(_, c)| c != ' ') {
        let span = character_at(text, line_start + offset);
        let is_about_it =
            !matches!(error.kind(), ErrorKind::RecursionLimitExceeded) && !in_brackets(&text[..at]);
        match space {
            '\t' if is_about_it => {
                return finding(span, "a tab cannot indent YAML", "indent with spaces");
            }
            '\t' => {}
            _ => {
                return finding(
                    span,
                    "the line is indented with a character that only looks like a space",
                    "indent with plain spaces",
                );
            }
        }
    }
    let (message, help) = match error.kind() {
        ErrorKind::RecursionLimitExceeded => return too_deep(span),
        ErrorKind::TabNotAllowed
        | ErrorKind::TabInBlockIndentation
        | ErrorKind::TabInIndentation
        | ErrorKind::TabInPlainScalar => ("a tab cannot indent YAML", "use spaces"),
        ErrorKind::MappingValueNotAllowed | ErrorKind::InvalidColonPlacement
            if text[line_start..at].contains(": ") =>
        {
            ("an unquoted value cannot hold `: `", QUOTE_IT)
        }
        ErrorKind::MappingValueNotAllowed | ErrorKind::InvalidColonPlacement => (
            "this key continues the value above it",
            "line it up with the keys beside it, and check that the line above has `: ` after its key",
        ),
        ErrorKind::SimpleKeyExpected | ErrorKind::InvalidSimpleKey => {
            ("expected `key: value`", "put a colon and a space after the key")
        }
        ErrorKind::ExpectedBlockMappingKey
        | ErrorKind::ExpectedBlockSequenceEntry
        | ErrorKind::InvalidIndentation
            if at <= line_start + indentation.len() || line.trim_start().starts_with("- ") =>
        {
            (
                "this line's indentation fits nothing above it",
                "line it up with the keys or the `- ` items beside it",
            )
        }
        ErrorKind::UnclosedQuotedScalar
        | ErrorKind::InvalidQuotedScalarIndent
        | ErrorKind::DocumentIndicatorInQuotedScalar => {
            ("a quote is not closed", "end the value with the quote that starts it")
        }
        ErrorKind::InvalidTrailingSingleQuotedScalar
        | ErrorKind::InvalidTrailingDoubleQuotedScalar => (
            "text follows a closing quote",
            "put the whole value in quotes; inside, write `\\\"` for `\"`, and `''` for `'`",
        ),
        ErrorKind::UnknownQuotedScalarEscape | ErrorKind::InvalidQuotedScalarHexEscape => (
            "unknown escape in double quotes",
            "write `\\\\` for a backslash, or use single quotes",
        ),
        ErrorKind::UnknownAnchor => {
            (UNKNOWN_ANCHOR, "put quotes around a value that starts with `*`")
        }
        ErrorKind::UnexpectedCharacter { .. } => {
            ("an unquoted value cannot start with this character", QUOTE_IT)
        }
        ErrorKind::UnclosedFlowCollection { .. }
        | ErrorKind::MismatchedFlowCollectionEnd { .. } => (
            "a bracket is not closed",
            "close it; inside brackets, put quotes around a value that holds one, such as `\"${NAME}\"`",
        ),
        ErrorKind::ExpectedFlowMappingSeparator | ErrorKind::ExpectedFlowSequenceSeparator => (
            "expected a comma or a closing bracket",
            "inside brackets, put quotes around a value that holds one, such as `\"${NAME}\"`",
        ),
        _ => {
            return Finding::new(&code::SYNTAX, span, format!("invalid YAML: {}", error.kind()));
        }
    };
    finding(span, message, help)
}

/// A guess at whether the end of `text` is inside JSON's brackets, where tabs are fine.
fn in_brackets(text: &str) -> bool {
    text.trim_start().starts_with(['{', '['])
}

fn character_at(text: &str, at: usize) -> Span {
    Span::new(at..at + text[at..].chars().next().filter(|&c| c != '\n').map_or(0, char::len_utf8))
}
