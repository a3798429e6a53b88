//! The comment above a file that a program writes.

use spec_document::edit::Edit;

/// Returns `header` as lines of YAML comments. An empty line stays empty, and one that starts with
/// `#` gets no second one.
pub(crate) fn comment(header: &str) -> String {
    // Readers of YAML 1.1 end a comment at the last three of these too.
    let header =
        header.replace("\r\n", "\n").replace(['\r', '\u{85}', '\u{2028}', '\u{2029}'], "\n");
    let is_forbidden = |c: char| {
        (c.is_control() && c != '\t') || matches!(c, '\u{feff}' | '\u{fffe}' | '\u{ffff}')
    };
    let commented = |line: &str| {
        let marker = if line.is_empty() || line.starts_with('#') { "" } else { "# " };
        format!("{marker}{}\n", line.replace(is_forbidden, "\u{fffd}"))
    };
    header.lines().map(str::trim_end).map(commented).collect()
}

/// Returns the edit that puts `header` above `text`, unless the comments at its top have it already.
pub(super) fn insertion(text: &str, header: &str) -> Option<Edit> {
    let comment = comment(header);
    let wanted: Vec<_> = comment.lines().filter(|line| !line.is_empty()).collect();
    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty() && *line != "---");
    let top: Vec<_> = lines.take_while(|line| line.starts_with(['#', '%'])).collect();
    let is_present = wanted.is_empty() || top.windows(wanted.len()).any(|lines| lines == wanted);
    (!is_present).then(|| Edit::new(0..0, comment))
}
