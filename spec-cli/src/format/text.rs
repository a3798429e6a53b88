//! Text that all machine formats write alike.

use std::fmt::Write as _;
use std::path::{MAIN_SEPARATOR, Path};

use serde::Serialize;
use spec::{Diagnostic, Report, Severity};

/// An entry of a JSON array, on one line.
pub(super) fn json_line(entry: &impl Serialize) -> String {
    // The entries have only strings as keys, so this cannot fail.
    escape(serde_json::to_string(entry).unwrap_or_default())
}

/// A path with `/` on every system.
pub(super) fn slashed(path: Option<&Path>) -> String {
    path.map(|path| path.to_string_lossy().replace(MAIN_SEPARATOR, "/")).unwrap_or_default()
}

/// How many findings `report` has only counted.
pub(crate) fn omitted(report: &Report) -> usize {
    report.omitted(Severity::Error) + report.omitted(Severity::Warning)
}

/// The message, the help and the note, a line each.
pub(crate) fn full_message(diagnostic: &Diagnostic) -> String {
    let more = [("help", diagnostic.help()), ("note", diagnostic.note())];
    let more = more.into_iter().filter_map(|(label, text)| Some(format!("\n{label}: {}", text?)));
    std::iter::once(diagnostic.message().to_owned()).chain(more).collect()
}

/// Writes as `\uXXXX` what could steer a terminal. Messages hold none of it, but paths and
/// pointers may, and JSON itself only escapes what is below U+0020.
pub(super) fn escape(text: String) -> String {
    let steers =
        |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    if !text.contains(steers) {
        return text;
    }
    text.chars().fold(String::new(), |mut escaped, c| {
        _ = if steers(c) {
            write!(escaped, "\\u{:04x}", u32::from(c))
        } else {
            escaped.write_char(c)
        };
        escaped
    })
}
