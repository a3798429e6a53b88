//! The ways in which a typed word can differ from the one that a safe fix writes.

use spec_document::words::segments;

pub(super) fn differs_in_case(typed: &str, word: &str) -> bool {
    typed.to_lowercase() == word.to_lowercase()
}

/// Returns whether the words differ in case and separators alone.
pub(super) fn differs_in_style(typed: &str, word: &str) -> bool {
    segments(typed).concat() == segments(word).concat()
}

/// Returns whether `typed` is `keyword` with a typo in one of its segments, in any case and with
/// any or no separators between them. Neither that segment nor the whole may be one of
/// `real_words`: `no_delete` is no typo for `on_delete`.
pub(super) fn is_typo(typed: &str, keyword: &str, real_words: &[&str]) -> bool {
    let (typed, meant) = (segments(typed), segments(keyword));
    let is_real = |word: &str| real_words.contains(&word);
    let has_typo_in = |index: usize| {
        typos(&meant[index]).filter(|typo| !is_real(typo)).any(|typo| {
            let misspelt = [&meant[..index], &[typo], &meant[index + 1..]].concat();
            typed == misspelt || typed == [misspelt.concat()]
        })
    };
    !is_real(&typed.concat()) && (0..meant.len()).any(has_typo_in)
}

/// Returns `word` with each letter left out, doubled, and swapped with the next one.
fn typos(word: &str) -> impl Iterator<Item = String> {
    let letters = word.char_indices().filter(|(_, letter)| letter.is_ascii_alphabetic());
    letters.flat_map(|(at, letter)| {
        let (before, after) = (&word[..at], &word[at + 1..]);
        let next = after.chars().next().filter(char::is_ascii_alphabetic);
        let swapped = next.map(|next| format!("{before}{next}{letter}{}", &after[1..]));
        [format!("{before}{after}"), format!("{before}{letter}{letter}{after}")]
            .into_iter()
            .chain(swapped)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_typo_leaves_out_doubles_or_swaps_letters_and_is_no_real_word() {
        let is_typo = |typed, keyword| is_typo(typed, keyword, &["daft", "no", "inlay"]);
        for (typed, keyword) in [
            ("txt", "text"),
            ("Textt", "text"),
            ("txet", "text"),
            ("onDelte", "on_delete"),
            ("15.0", "v15.0"),
        ] {
            assert!(is_typo(typed, keyword), "{typed}");
        }
        for (typed, keyword) in [
            ("data", "date"),
            ("timestampz", "timestamp"),
            ("ssh-mode", "ssl-mode"),
            ("targets-schema", "target-schema"),
            ("tx", "text"),
            ("v1.0", "v15.0"),
            ("v51.0", "v15.0"),
            ("Daft", "draft"),
            ("noDelete", "on_delete"),
            ("inlay", "in-play"),
        ] {
            assert!(!is_typo(typed, keyword), "{typed}");
        }
    }
}
