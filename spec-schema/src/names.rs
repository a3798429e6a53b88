//! Identifiers from the names in schemas.

use std::collections::HashMap;

/// Returns the ASCII words of `name`, split at punctuation and where the case changes.
fn words(name: &str) -> Vec<String> {
    let mut words = Vec::new();
    for run in name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|run| !run.is_empty()) {
        let bytes = run.as_bytes();
        let starts_word = |i: usize| {
            let ends_acronym = bytes.get(i + 1).is_some_and(u8::is_ascii_lowercase);
            bytes[i].is_ascii_uppercase() && (!bytes[i - 1].is_ascii_uppercase() || ends_acronym)
        };
        let mut start = 0;
        for end in (1..run.len()).filter(|&i| starts_word(i)).chain([run.len()]) {
            words.push(run[start..end].to_ascii_lowercase());
            start = end;
        }
    }
    words
}

/// Returns `name` in `snake_case`. It may be empty or start with a digit.
pub fn snake_case(name: &str) -> String {
    words(name).join("_")
}

/// Returns `name` in `PascalCase`, after `prefix` if it would be empty or start with a digit.
pub fn pascal_case(name: &str, prefix: &str) -> String {
    let mut pascal = String::new();
    for word in words(name) {
        // `v1.10` and `v11.0` must differ.
        if pascal.ends_with(|c: char| c.is_ascii_digit())
            && word.starts_with(|c: char| c.is_ascii_digit())
        {
            pascal.push('_');
        }
        pascal += &word[..1].to_ascii_uppercase();
        pascal += &word[1..];
    }
    if pascal.starts_with(|c: char| c.is_ascii_alphabetic()) {
        pascal
    } else {
        format!("{prefix}{pascal}")
    }
}

/// The names that are taken in one scope, each with the last number that was put after it.
#[derive(Debug, Default)]
pub struct Names(HashMap<String, usize>);

impl Names {
    /// Creates a scope in which `reserved` are already taken.
    pub fn without(reserved: &[&str]) -> Self {
        Self(reserved.iter().map(|&name| (name.to_owned(), 1)).collect())
    }

    /// Claims the name `hint`. If that is taken, appends `separator` and the lowest free number
    /// from 2.
    pub fn claim(&mut self, hint: &str, separator: &str) -> String {
        let mut name = hint.to_owned();
        while self.0.contains_key(&name) {
            let number = self.0.entry(hint.to_owned()).and_modify(|last| *last += 1).or_default();
            name = format!("{hint}{separator}{number}");
        }
        self.0.insert(name.clone(), 1);
        name
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_split_at_punctuation_and_case() {
        for (name, snake, pascal) in [
            ("parent-id", "parent_id", "ParentId"),
            ("envFile", "env_file", "EnvFile"),
            ("HTTPServer", "http_server", "HttpServer"),
            ("v15.0", "v15_0", "V15_0"),
            ("2fa", "2fa", "X2fa"),
            ("東京", "", "X"),
        ] {
            assert_eq!(
                (snake_case(name).as_str(), pascal_case(name, "X").as_str()),
                (snake, pascal)
            );
        }
    }

    #[test]
    fn a_taken_name_gets_the_next_free_number() {
        let mut names = Names::without(&["a_2"]);
        assert_eq!(["a", "a", "a"].map(|hint| names.claim(hint, "_")), ["a", "a_3", "a_4"]);
    }
}
