//! Detects the format of a text whose file name does not give it.

use crate::format::Format;

/// Returns the formats to try in turn, before the [`fallback`].
pub(super) fn formats(text: &str) -> &'static [Format] {
    if may_be_json(text) || text.trim_start().starts_with('/') {
        // A `[` may also start a TOML table, as in `[server]`.
        if has_assignment(text) {
            &[Format::Json, Format::Jsonc, Format::Toml]
        } else {
            &[Format::Json, Format::Jsonc]
        }
    } else {
        &[]
    }
}

/// Returns the format that is tried last, and whose errors are reported.
pub(super) fn fallback(text: &str) -> Format {
    let first = text.lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with('#'));
    let first = first.unwrap_or_default();
    if is_assignment(first)
        || (first.starts_with('[') && first.ends_with(']') && has_assignment(text))
    {
        Format::Toml
    } else if !cfg!(feature = "yaml") {
        Format::Json
    } else if may_be_json(text) && text.lines().any(|line| line.trim_start().starts_with("//")) {
        // YAML would take the comment for the start of a key.
        Format::Jsonc
    } else {
        Format::Yaml
    }
}

pub(super) fn may_be_json(text: &str) -> bool {
    text.trim_ascii_start().starts_with(['{', '['])
}

fn has_assignment(text: &str) -> bool {
    text.lines().any(is_assignment)
}

/// Returns whether `line` starts as `key = value` does. YAML would read that as one string.
fn is_assignment(line: &str) -> bool {
    let is_in_key = |c: char| c.is_ascii_alphanumeric() || "_-.".contains(c);
    let line = line.trim_start();
    let rest = line.trim_start_matches(is_in_key);
    rest.len() < line.len() && !line.starts_with('-') && rest.trim_start().starts_with('=')
}

#[cfg(all(test, feature = "yaml", feature = "toml"))]
mod tests {
    use crate::{Document, Format, Options};

    #[test]
    fn content_tells_the_format() {
        for (text, format) in [
            ("{\"a\": 1}", Format::Json),
            ("// why\n{\"a\": 1,}", Format::Jsonc),
            ("{\n // why\n \"a\": x}", Format::Jsonc),
            ("{a: 1}", Format::Yaml),
            ("[a]", Format::Yaml),
            ("a: b = c", Format::Yaml),
            ("# why\na.b = 1", Format::Toml),
            ("[a]\nb = 1", Format::Toml),
        ] {
            let (document, _) = Document::read(text.as_bytes(), Options::default());
            assert_eq!(document.format(), Some(format), "{text}");
        }
    }
}
