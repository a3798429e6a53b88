//! Text that all machine formats write alike.

use std::fmt::Write as _;
use std::path::{MAIN_SEPARATOR, Path};

use serde::Serialize;
use spec::{Report, Severity};

/// Returns an entry of a JSON array, on one line.
pub(crate) fn json_line(entry: &impl Serialize) -> String {
    // The entries have only strings as keys, so this cannot fail.
    escape(serde_json::to_string(entry).unwrap_or_default())
}

/// Returns a path with `/` on every system.
pub(crate) fn with_slashes(path: Option<&Path>) -> String {
    path.map(|path| path.to_string_lossy().replace(MAIN_SEPARATOR, "/")).unwrap_or_default()
}

/// Returns how many findings `report` has only counted.
pub(crate) fn omitted(report: &Report) -> usize {
    report.omitted(Severity::Error) + report.omitted(Severity::Warning)
}

/// Escapes as `\uXXXX` the characters that could control a terminal. Paths and pointers may hold
/// them, and JSON itself only escapes those below U+0020.
pub(super) fn escape(text: String) -> String {
    let is_unprintable =
        |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    if !text.contains(is_unprintable) {
        return text;
    }
    text.chars().fold(String::new(), |mut escaped, c| {
        _ = if is_unprintable(c) {
            write!(escaped, "\\u{:04x}", u32::from(c))
        } else {
            escaped.write_char(c)
        };
        escaped
    })
}
