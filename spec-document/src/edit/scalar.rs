//! Writes strings as YAML scalars.

use std::fmt::Write as _;

use super::Edit;
use super::block_scalar::BlockScalar;
use super::lines::spaces;
use crate::format::Format;
use crate::json::json_string;
use crate::node::Node;

const LINE_WIDTH: usize = 80;
/// However deep the indentation is, a folded line may have this many characters.
const MIN_WIDTH: usize = 20;
/// The words that some reader takes for another value than a string.
const RESERVED_WORDS: [&str; 15] = [
    "", "~", "null", "true", "false", "y", "n", "yes", "no", "on", "off", "<<", "=", ".inf", ".nan",
];

/// Returns whether every YAML reader, of version 1.1 or 1.2, takes `text` without quotes for that
/// string.
pub fn is_bare(text: &str, in_brackets: bool) -> bool {
    // Nearly all keys and most values are words, which are neither numbers nor dates.
    if let [b'a'..=b'z' | b'A'..=b'Z', .., last] = *text.as_bytes()
        && last != b' '
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b' '))
    {
        return !RESERVED_WORDS.iter().any(|word| word.eq_ignore_ascii_case(text));
    }
    let has_safe_ends = !text
        .starts_with(|c: char| c.is_whitespace() || "-?:,[]{}#&*!|>'\"%@`".contains(c))
        && !text.ends_with(|c: char| c.is_whitespace() || c == ':')
        && !text.starts_with("...");
    let has_safe_inside =
        !text.contains(": ") && !text.contains(" #") && text.chars().all(is_printable);
    has_safe_ends
        && has_safe_inside
        && !(in_brackets && text.contains([',', '[', ']', '{', '}', ':', '?']))
        && !has_other_meaning(text)
}

fn is_printable(c: char) -> bool {
    !c.is_control() && !matches!(c, '\u{2028}' | '\u{2029}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}')
}

fn has_other_meaning(text: &str) -> bool {
    let lower = text.to_ascii_lowercase();
    let unsigned = lower.strip_prefix('+').unwrap_or(&lower);
    RESERVED_WORDS.contains(&lower.as_str())
        || unsigned == ".inf"
        || is_like_a_number(unsigned)
        || is_like_a_date(&lower)
}

fn is_like_a_number(text: &str) -> bool {
    let consists_of = |text: &str, characters: &str| text.chars().all(|c| characters.contains(c));
    if let Some(digits) = ["0x", "0o", "0b"].iter().find_map(|prefix| text.strip_prefix(prefix)) {
        return consists_of(digits, "0123456789abcdef_");
    }
    let (mantissa, power) = text.split_once('e').unwrap_or((text, ""));
    consists_of(mantissa, "0123456789_.:,")
        && !mantissa.is_empty()
        && consists_of(power.trim_start_matches(['+', '-']), "0123456789")
}

/// Returns whether `text` is `YYYY-M-D`, alone or before a time.
fn is_like_a_date(text: &str) -> bool {
    let day = text.split(['t', ' ']).next().unwrap_or_default();
    let lengths: Vec<_> = day.split('-').map(str::len).collect();
    let time = text[day.len()..].trim_start_matches(['t', ' ']);
    matches!(lengths[..], [4, 1 | 2, 1 | 2])
        && day.chars().all(|c| c.is_ascii_digit() || c == '-')
        && time.chars().all(|c| "0123456789:.+-z ".contains(c))
}

/// Returns `text` as a one-line scalar: between `quote`s if those are given and can hold it, and
/// otherwise in the plainest style that can.
pub(super) fn one_line(text: &str, quote: Option<char>, in_brackets: bool) -> String {
    let spares_escapes = text.contains('"') && !text.contains('\'');
    match quote {
        None if is_bare(text, in_brackets) => text.to_owned(),
        Some('\'') | None
            if (quote.is_some() || spares_escapes) && text.chars().all(is_printable) =>
        {
            format!("'{}'", text.replace('\'', "''"))
        }
        _ => json_string(text).chars().fold(String::new(), |mut written, c| {
            _ = if is_printable(c) {
                written.write_char(c)
            } else {
                write!(written, "\\u{:04x}", u32::from(c))
            };
            written
        }),
    }
}

/// Returns the quote that `node` is written in.
pub(super) fn quote_of(node: Node<'_>) -> Option<char> {
    node.as_str().and(node.source().chars().next()).filter(|&c| c == '"' || c == '\'')
}

/// Returns the edit that makes the scalar or key `node` the string `text`, in the style that it
/// has.
pub fn set_text(node: Node<'_>, text: &str) -> Edit {
    let written = match node.document().format() {
        Some(Format::Yaml) => {
            if let Some(edit) = set_block_scalar(node, text) {
                return edit;
            }
            let mut ancestors = std::iter::successors(node.parent(), |outer| outer.parent());
            one_line(text, quote_of(node), ancestors.any(|outer| !outer.is_block()))
        }
        Some(Format::Toml) => toml_string(node, text),
        _ => one_line(text, Some('"'), true),
    };
    Edit { span: node.span(), text: written }
}

/// Returns the edit that sets the text of `node`, or `None` unless it is a block scalar. The span
/// of a block scalar covers only its content and trailing line ends, so quotes written there would
/// become text.
fn set_block_scalar(node: Node<'_>, text: &str) -> Option<Edit> {
    let source = node.document().text()?;
    let BlockScalar { header, end, .. } = BlockScalar::of(node)?;
    let content = node.span().range().end - node.source().trim_start().len();
    // Only with `-` does the value lack the last line end.
    let stripping = source[header.clone()].replace(['+', '-'], "") + "-";
    let between =
        source.get(header.end..content).filter(|_| header.end < content && content < end)?;
    if source[header.clone()].contains('-') {
        return Some(Edit::new(content..end, text));
    }
    Some(Edit::new(header.start..end, [&stripping, between, text].concat()))
}

/// Returns `text` as TOML for the place of `node`, with the quotes of that where they can hold it.
fn toml_string(node: Node<'_>, text: &str) -> String {
    let is_bare_key = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '-';
    match quote_of(node) {
        None if node.is_key() && !text.is_empty() && text.chars().all(is_bare_key) => {
            text.to_owned()
        }
        Some('\'') if !text.contains('\'') && text.chars().all(is_printable) => format!("'{text}'"),
        _ => json_string(text),
    }
}

/// Returns `text` as a literal block whose lines have the indentation `column`, if one can hold it.
pub(super) fn literal(text: &str, column: usize) -> Option<String> {
    let body = text.strip_suffix('\n').unwrap_or(text);
    let is_plain_line = |line: &str| line.chars().all(is_printable) && !line.ends_with(' ');
    if !text.contains('\n')
        || body.is_empty()
        || body.starts_with([' ', '\n'])
        || body.ends_with('\n')
        || !body.split('\n').all(is_plain_line)
    {
        return None;
    }
    let mut written = String::from(if body == text { "|-" } else { "|" });
    for line in body.split('\n') {
        written.extend(["\n", &spaces(if line.is_empty() { 0 } else { column }), line]);
    }
    Some(written)
}

/// Returns the bare `text`, broken at single spaces. Its first line has `before` characters before
/// it, and the others have the indentation `column`.
pub(super) fn folded(text: &str, before: usize, column: usize) -> String {
    let width = LINE_WIDTH.saturating_sub(column).max(MIN_WIDTH);
    let length = |text: &str| text.encode_utf16().count();
    if text.len() <= width + 1 || length(text) <= width + 1 {
        return text.to_owned();
    }
    let (mut written, mut used, mut room) = (String::new(), 0, LINE_WIDTH.saturating_sub(before));
    for word in words(text) {
        if used > 0 && used + 1 + length(word) > room {
            written.extend(["\n", &spaces(column)]);
            (used, room) = (0, width);
        } else if used > 0 {
            written.push(' ');
            used += 1;
        }
        written += word;
        used += length(word);
    }
    written
}

/// Returns the parts of `text` between the spaces that stand alone. Only those survive a fold.
fn words(text: &str) -> Vec<&str> {
    let stands_alone = |at: usize| !text[..at].ends_with(' ') && !text[at + 1..].starts_with(' ');
    let (mut words, mut start) = (Vec::new(), 0);
    for (at, _) in text.match_indices(' ').filter(|&(at, _)| stands_alone(at)) {
        words.push(&text[start..at]);
        start = at + 1;
    }
    words.push(&text[start..]);
    words
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_a_reader_could_mistake_is_quoted() {
        for text in [
            "no",
            "Off",
            "1.10",
            "1e3",
            "0x1F",
            "1_000",
            "12:30",
            "2024-01-15",
            "2024-01-15T10:30:00Z",
            "null",
            "",
            "a: b",
            "- a",
            "a #b",
        ] {
            assert!(!is_bare(text, false), "{text}");
        }
        for text in [
            "v1.10",
            "2026-01-15_v1.yml",
            "75284e5f-a994-4225-8ab0-3a444976b520",
            "${KEY}",
            "sha256:ab",
            "it's",
            "none",
            "e",
        ] {
            assert!(is_bare(text, false), "{text}");
        }
        assert!(!is_bare("${KEY}", true));
    }
}
