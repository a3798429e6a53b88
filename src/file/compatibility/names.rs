//! The formats that the bfloo CLI requires of names, ids and keys.

use spec_document::words::quote;

use super::{misreads, refuses};
use crate::check::fixes::Suggestion;
use crate::check::{Finding, Located};
use crate::file::hash::is_javascript_space;

/// The ASCII letters, digits and punctuation that a name may have.
pub(super) struct Alphabet {
    pub what: &'static str,
    pub capitals: bool,
    pub punctuation: &'static str,
    pub max_length: usize,
}

const LABEL: Alphabet =
    Alphabet { what: "label", capitals: true, punctuation: "._+@-", max_length: 64 };

/// Checks a label. The bfloo CLI trims it before it checks the characters.
pub(super) fn label(label: Located<'_, &str>) -> Option<Finding> {
    let trimmed = label.value.trim_matches(is_javascript_space);
    if let Some(warning) = LABEL.check(Located { value: trimmed, ..label }) {
        return Some(warning);
    }
    if trimmed == label.value {
        return None;
    }
    let warning = misreads(label, &format!("silently trims this label to {}", quote(trimmed)));
    let fix = Suggestion::set_text(label.node, trimmed);
    Some(warning.help("remove the white space around it").fix(fix))
}

impl Alphabet {
    pub(super) fn check(&self, name: Located<'_, &str>) -> Option<Finding> {
        let fits = (1..=self.max_length).contains(&name.value.len());
        if fits && name.value.chars().all(|c| self.has(c)) {
            return None;
        }
        let letters = if self.capitals { "ASCII letters" } else { "lower-case ASCII letters" };
        let rule = format!(
            "it takes 1 to {} {letters}, digits and `{}`",
            self.max_length, self.punctuation
        );
        let warning = refuses(name, &format!("the {} {}", self.what, name.node.quoted()));
        Some(match self.nearest(&name.node.redacted()) {
            Some(near) => {
                warning.help(format!("rename it, such as to {}", quote(&near))).note(rule)
            }
            None => warning.help(format!("rename it: {rule}")),
        })
    }

    fn has(&self, c: char) -> bool {
        c.is_ascii_lowercase()
            || c.is_ascii_digit()
            || (self.capitals && c.is_ascii_uppercase())
            || self.punctuation.contains(c)
    }

    /// Returns `name` in the required case, with `-` for each forbidden character, if that is still
    /// readable.
    fn nearest(&self, name: &str) -> Option<String> {
        let name = if self.capitals { name.to_owned() } else { name.to_ascii_lowercase() };
        let words: Vec<_> = name.split(|c| !self.has(c)).filter(|word| !word.is_empty()).collect();
        let near = words.join("-");
        (name.is_ascii() && (1..=self.max_length).contains(&near.len())).then_some(near)
    }
}

/// Returns whether `text` is a UUID of version 4 and of the variant of RFC 9562.
pub(super) fn is_uuid_4(text: &str) -> bool {
    let groups: Vec<_> = text.split('-').collect();
    groups.iter().map(|group| group.len()).eq([8, 4, 4, 4, 12])
        && text.chars().all(|c| c == '-' || c.is_ascii_hexdigit())
        && groups[2].starts_with('4')
        && groups[3].starts_with(['8', '9', 'a', 'b', 'A', 'B'])
}

/// Returns whether `text` is `sk_`, a UUID of version 4, `_` and 64 lower-case hex digits.
pub(crate) fn is_api_key(text: &str) -> bool {
    let Some((id, secret)) = text.strip_prefix("sk_").and_then(|rest| rest.split_once('_')) else {
        return false;
    };
    let is_lower_hex = |c| matches!(c, '0'..='9' | 'a'..='f');
    is_uuid_4(id) && secret.len() == 64 && secret.chars().all(is_lower_hex)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_suggested_only_if_it_stays_readable() {
        assert_eq!(LABEL.nearest(" First try! ").as_deref(), Some("First-try"));
        let lower_case = Alphabet { capitals: false, ..LABEL };
        assert_eq!(lower_case.nearest("Shop EU").as_deref(), Some("shop-eu"));
        for hopeless in ["Läden", "???", &"a".repeat(65)] {
            assert_eq!(LABEL.nearest(hopeless), None, "{hopeless}");
        }
    }

    #[test]
    fn an_api_key_has_a_uuid_of_version_4_and_a_lower_case_secret() {
        let key = |id: &str, digit: &str| format!("sk_{id}_{}", digit.repeat(64));
        let id = "00000000-0000-4000-8000-000000000000";
        assert!(is_api_key(&key(id, "f")));
        assert!(!is_api_key(&key(id, "F")));
        assert!(!is_api_key(&key(&id.replace('4', "1"), "f")));
        assert!(!is_api_key(&key(&id.replace('8', "c"), "f")));
    }
}
