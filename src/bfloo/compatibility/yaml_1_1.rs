//! Under a `%YAML 1.1` directive the bfloo CLI gives some unquoted words another meaning.

use spec_document::{Node, Span};

use super::misreads;
use crate::check::Finding;

/// Returns one warning, at the directive, if any word changes its meaning.
pub(super) fn check(text: &str, written: Node<'_>) -> Option<Finding> {
    let directive = directive(&text[..written.span().start as usize])?;
    let scalars = written.descendants().filter(|node| !node.is_list() && !node.is_map());
    for scalar in scalars {
        if let Some(meaning) = other_meaning(scalar.source()) {
            let warning = misreads(directive, "obeys this, and silently reads a value differently")
                .related(scalar.span(), format!("it takes this for {meaning}"))
                .help("remove the `%YAML 1.1` line");
            return Some(warning);
        }
    }
    None
}

fn directive(header: &str) -> Option<Span> {
    let mut start = 0;
    for line in header.split_inclusive('\n') {
        if line.starts_with('%') && line.split_whitespace().take(2).eq(["%YAML", "1.1"]) {
            return Some(Span::new(start..start + line.trim_end().len()));
        }
        start += line.len();
    }
    None
}

/// Returns what YAML 1.1 makes of the unquoted `word`, if YAML 1.2 makes something else of it.
fn other_meaning(word: &str) -> Option<&'static str> {
    const BOOLEANS: [&str; 16] = [
        "y", "Y", "yes", "Yes", "YES", "on", "On", "ON", "n", "N", "no", "No", "NO", "off", "Off",
        "OFF",
    ];
    let unsigned = word.strip_prefix(['+', '-']).unwrap_or(word);
    if BOOLEANS.contains(&word) {
        Some("a boolean")
    } else if is_date(word) {
        Some("a date, which is not text")
    } else if word.strip_prefix("0o").is_some_and(|digits| is_made_of(digits, "01234567")) {
        Some("text")
    } else if is_octal_above_seven(unsigned) {
        Some("an octal number")
    } else if is_number_only_in_1_1(word, unsigned) {
        Some("a number")
    } else {
        None
    }
}

fn is_made_of(word: &str, characters: &str) -> bool {
    !word.is_empty() && word.chars().all(|c| characters.contains(c))
}

fn is_octal_above_seven(digits: &str) -> bool {
    digits.starts_with('0')
        && is_made_of(digits, "01234567")
        && digits.trim_start_matches('0').len() > 1
}

/// Returns whether `word` is a number only in YAML 1.1: binary, signed hexadecimal, base 60, or
/// digits with `_` between them.
fn is_number_only_in_1_1(word: &str, unsigned: &str) -> bool {
    if let Some(digits) = unsigned.strip_prefix("0b") {
        return is_made_of(digits, "01_");
    }
    if let Some(digits) = unsigned.strip_prefix("0x") {
        return is_made_of(digits, "0123456789abcdefABCDEF_")
            && (word != unsigned || digits.contains('_'));
    }
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let mut places = whole.split(':');
    let is_below_sixty =
        |place: &str| place.len() <= 2 && place.parse::<u8>().is_ok_and(|n| n < 60);
    unsigned.starts_with(|c: char| c.is_ascii_digit())
        && unsigned.contains(['_', ':'])
        && places.next().is_some_and(|first| is_made_of(first, "0123456789_"))
        && places.all(is_below_sixty)
        && (fraction.is_empty() || is_made_of(fraction, "0123456789_"))
}

/// Returns whether `word` is `YYYY-M-D`, alone or before a time.
fn is_date(word: &str) -> bool {
    let (day, time) = word.split_once(['T', 't', ' ']).unwrap_or((word, "0:0"));
    let lengths: Vec<_> = day.split('-').map(str::len).collect();
    matches!(lengths[..], [4, 1 | 2, 1 | 2])
        && is_made_of(day, "0123456789-")
        && time.contains(':')
        && is_made_of(time, "0123456789:.+-Z ")
}

#[cfg(test)]
mod tests {
    use super::other_meaning;

    #[test]
    fn only_words_that_change_their_meaning_are_named() {
        let changed =
            "on N 010 -010 0o17 0b11 -0x1F 1_000 1_0.5 12:30 2024-1-5 2026-01-15T10:30:00Z";
        for word in changed.split(' ') {
            assert!(other_meaning(word).is_some(), "{word}");
        }
        let same = "oN 007 08 0x1F 5.0 _1 12:75 v1_2 2026-01-15_v1.yml 2026-01-15Tea 'on' true";
        for word in same.split(' ') {
            assert_eq!(other_meaning(word), None, "{word}");
        }
    }
}
