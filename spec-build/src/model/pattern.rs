//! What can be told about a pattern for keys without running it.

/// The text that all matches start with, and whether all that starts so is a match.
///
/// `.` is taken to match any character and `+` an empty key, since a pattern such as `^.+$` is
/// meant for every key.
pub(super) fn prefix(pattern: &str) -> Option<(&str, bool)> {
    const ANYTHING: [&str; 6] = ["", ".", ".*", ".+", ".*$", ".+$"];
    let Some(anchored) = pattern.strip_prefix('^') else {
        return ANYTHING.contains(&pattern).then_some(("", true));
    };
    let is_letter = |c: char| c.is_ascii_alphanumeric() || "-_/:@#".contains(c);
    let (start, rest) =
        anchored.split_at(anchored.find(|c| !is_letter(c)).unwrap_or(anchored.len()));
    if rest.contains('|') || rest.starts_with(['*', '?', '{']) {
        return None;
    }
    let is_exact =
        if start.is_empty() { ANYTHING.contains(&rest) } else { ["", ".*", ".*$"].contains(&rest) };
    (is_exact || !start.is_empty()).then_some((start, is_exact))
}

pub(super) fn matches_every_key(pattern: &str) -> bool {
    prefix(pattern) == Some(("", true))
}

#[cfg(test)]
mod tests {
    use super::prefix;

    #[test]
    fn a_prefix_is_found_only_where_every_match_has_it() {
        for (pattern, expected) in [
            ("^x-", Some(("x-", true))),
            ("^x-.*$", Some(("x-", true))),
            ("^x-[a-z]+$", Some(("x-", false))),
            ("^.+$", Some(("", true))),
            (".*", Some(("", true))),
            ("^xy?", None),
            ("^a|b", None),
            ("x-", None),
            ("^[a-z]+$", None),
        ] {
            assert_eq!(prefix(pattern), expected, "{pattern}");
        }
    }
}
