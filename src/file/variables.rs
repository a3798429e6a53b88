//! The `${…}` placeholders in the strings of a configuration. They are never expanded here.

/// Returns what stands between each `${` and the next `}`.
pub(crate) fn placeholders(text: &str) -> impl Iterator<Item = &str> {
    let closed = text.split_inclusive('}').filter_map(|part| part.strip_suffix('}'));
    closed.filter_map(|part| Some(part.split_once("${")?.1))
}

pub(crate) fn has_any(text: &str) -> bool {
    placeholders(text).next().is_some()
}

/// Returns whether `placeholder` is the name of a variable, and nothing more.
pub(crate) fn is_name(placeholder: &str) -> bool {
    placeholder.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && placeholder.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

/// Returns whether `placeholder` has a text to use when the variable is not set, as in a shell's
/// `${NAME:-text}`. Another variable does not count as such a text.
pub(crate) fn has_fallback(placeholder: &str) -> bool {
    let mut fallbacks = placeholder.split(":-").skip(1);
    fallbacks.any(|text| !text.is_empty() && !text.starts_with("${"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_closed_placeholders_count() {
        let found: Vec<_> = placeholders("a}${B}/$C/${D:-e}/${F").collect();
        assert_eq!(found, ["B", "D:-e"]);
    }

    #[test]
    fn a_fallback_is_text_and_not_another_variable() {
        for (text, expected) in [
            ("${A:-x}", true),
            ("${A:-${B:-x}}", true),
            ("${A:-${B}}", false),
            ("${A:-}", false),
            ("${A:?missing}", false),
            ("${A-B}", false),
        ] {
            assert_eq!(placeholders(text).any(has_fallback), expected, "{text}");
        }
    }
}
