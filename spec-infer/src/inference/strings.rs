//! What the strings in one place have in common: a format, or a few words.

use indexmap::IndexMap;
use serde_json::json;
use spec_document::Node;
use spec_document::words::normalize_word;
use spec_schema::{Id, Resolver, Validator};

/// Each format, and a text that all its values hold. Without that, `a:b` would be a URI.
const FORMATS: [(&str, &str); 8] = [
    ("date-time", "T"),
    ("date", "-"),
    ("time", ":"),
    ("uuid", "-"),
    ("ipv4", "."),
    ("ipv6", ":"),
    ("uri", "://"),
    ("email", "@"),
];

const MAX_WORDS: usize = 12;

/// Detects formats with our own validator, so that the inferred schema is sure to accept each
/// sample.
pub(super) struct Formats(Option<(Validator, Vec<Id>)>);

#[derive(Clone, Default)]
pub(super) struct Strings {
    pub count: usize,
    /// For each of the formats, whether a string lacks it.
    lacks: [bool; FORMATS.len()],
    words: IndexMap<String, usize>,
    /// Whether there are too many distinct words, or any string is free text or a secret.
    is_open: bool,
}

impl Default for Formats {
    fn default() -> Self {
        let schema = json!({"anyOf": FORMATS.map(|(name, _)| json!({"format": name}))});
        let validator =
            Resolver::new().load_value(&schema).and_then(|graph| Validator::new(graph, true)).ok();
        Self(validator.map(|validator| {
            let ids = validator.graph()[validator.graph().root()].subschemas("anyOf").collect();
            (validator, ids)
        }))
    }
}

/// Returns whether `text` looks like the address of a person. The format also allows
/// `actions/checkout@v4` and `react@18.2`.
fn is_everyday_address(text: &str) -> bool {
    let Some((user, domain)) = text.rsplit_once('@') else { return false };
    let is_name = |(_, end): (&str, &str)| end.len() > 1 && end.chars().all(char::is_alphabetic);
    !user.contains('/') && domain.rsplit_once('.').is_some_and(is_name)
}

impl Strings {
    pub(super) fn add(&mut self, node: Node<'_>, formats: &Formats, is_secret: bool) {
        let text = node.text();
        self.count += 1;
        for (position, lacks) in self.lacks.iter_mut().enumerate().filter(|(_, lacks)| !**lacks) {
            let (name, sign) = FORMATS[position];
            let has = |(validator, ids): &(Validator, Vec<Id>)| {
                text.contains(sign)
                    && (name != "email" || is_everyday_address(text))
                    && validator.accepts(ids[position], node)
            };
            *lacks = !formats.0.as_ref().is_some_and(has);
        }
        self.is_open = self.is_open || is_secret || !is_word(text);
        self.add_word(text, 1);
    }

    pub(super) fn merge(&mut self, other: Self) {
        self.count += other.count;
        self.is_open |= other.is_open;
        for (own, other) in self.lacks.iter_mut().zip(other.lacks) {
            *own |= other;
        }
        for (word, count) in other.words {
            self.add_word(&word, count);
        }
    }

    fn add_word(&mut self, word: &str, count: usize) {
        if !self.is_open {
            *self.words.entry(word.to_owned()).or_default() += count;
            self.is_open = self.words.len() > MAX_WORDS;
        }
    }

    pub(super) fn format(&self) -> Option<&'static str> {
        FORMATS.iter().zip(self.lacks).find(|(_, lacks)| !lacks).map(|(&(name, _), _)| name)
    }

    /// Returns the words, if they have come up so often that no further one is likely.
    pub(super) fn closed_set(&self) -> Option<Vec<&str>> {
        let distinct = self.words.len();
        let is_settled = distinct >= 2
            && self.count >= 10.max(4 * distinct)
            && self.words.values().all(|&count| count >= 2);
        (!self.is_open && is_settled).then(|| self.words.keys().map(String::as_str).collect())
    }
}

/// Returns whether `text` could be a value of an enum: short, and neither a sentence nor a random
/// code.
pub(super) fn is_word(text: &str) -> bool {
    text.len() <= 32
        && text.starts_with(char::is_alphabetic)
        && text.chars().all(|c| c.is_alphanumeric() || "_-./ ".contains(c))
        && text.matches(' ').count() <= 1
        && text.chars().filter(char::is_ascii_digit).count() <= 3
        && !is_code(text)
}

/// Returns whether `text` switches between digits, small letters and capitals as a random code
/// does.
pub(super) fn is_code(text: &str) -> bool {
    let class = |c: char| (c.is_ascii_digit(), c.is_uppercase());
    let classes: Vec<_> = text.chars().filter(|c| c.is_alphanumeric()).map(class).collect();
    let switches = classes.windows(2).filter(|pair| pair[0] != pair[1]).count();
    switches >= 6 && 5 * switches >= 2 * classes.len()
}

/// Returns whether what stands under `key` may be a secret. A `value` may be that of any variable.
pub(super) fn names_a_secret(key: &str) -> bool {
    const PARTS: [&str; 12] = [
        "pass",
        "pwd",
        "secret",
        "token",
        "credential",
        "auth",
        "private",
        "cookie",
        "session",
        "signature",
        "salt",
        "bearer",
    ];
    let name = normalize_word(key);
    PARTS.iter().any(|part| name.replace("author", "").contains(part))
        || ["key", "keys", "authorization"].iter().any(|end| name.ends_with(end))
        || ["pw", "pin", "otp", "jwt", "dsn", "value"].contains(&&*name)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_versioned_name_is_no_address() {
        let texts =
            ["a.b@example.org", "actions/cache@v3", "org/tool@main.beta", "react@18.2", "a@v1.x"];
        assert_eq!(texts.map(super::is_everyday_address), [true, false, false, false, false]);
    }

    use super::*;

    #[test]
    fn sentences_and_codes_are_no_words() {
        for word in ["active", "in progress", "eu-west-1", "PullRequestEvent", "text/plain"] {
            assert!(is_word(word), "{word}");
        }
        for other in ["", "one two three", "sk_12345", "aZ3kQpXw9Lm", "a@b"] {
            assert!(!is_word(other), "{other}");
        }
    }

    #[test]
    fn secrets_are_told_by_their_keys() {
        assert_eq!(
            ["DB_PASSWORD", "apiKey", "Authorization", "author", "status"].map(names_a_secret),
            [true, true, true, false, false]
        );
    }
}
