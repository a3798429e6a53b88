//! A sample string.

use std::ops::RangeInclusive;

use spec_document::Node;
use spec_document::words::normalize_word;

use super::generator::{Context, Generator, Outcome, counts};
use super::intersection::{self, Constraint};
use super::{Choices, from_pattern};
use crate::conjunction::Conjunction;

const MAX_LENGTH: usize = 1_000_000;

const WORDS: [&str; 24] = [
    "amber", "birch", "cedar", "delta", "ember", "fjord", "garden", "harbor", "island", "juniper",
    "kite", "lantern", "meadow", "north", "orchard", "pebble", "quartz", "river", "summit",
    "timber", "umber", "valley", "willow", "zenith",
];

/// The form of each format. `W` stands for a word, `D` for a digit from 1 to 9, and `H` for a hex
/// digit.
#[rustfmt::skip]
const FORMATS: [(&[&str], &str); 15] = [
    (&["date-time"], "202D-0D-1DT1D:3D:0DZ"),
    (&["date"], "202D-0D-1D"),
    (&["time"], "1D:3D:0DZ"),
    (&["duration"], "PTDDM"),
    (&["email", "idn-email"], "W@example.com"),
    (&["hostname", "idn-hostname"], "W.example.com"),
    (&["ipv4"], "192.0.2.DD"),
    (&["ipv6"], "2001:db8::HHHH"),
    (&["uri", "url", "iri", "uri-reference", "iri-reference"], "https://example.com/W"),
    (&["uri-template"], "https://example.com/W/{id}"),
    (&["uuid"], "HHHHHHHH-HHHH-4HHH-8HHH-HHHHHHHHHHHH"),
    (&["json-pointer"], "/W/D"),
    (&["relative-json-pointer"], "D/W"),
    (&["regex"], "^W.*$"),
    (&["color"], "#HHHHHH"),
];

/// For a format, a pattern that only its texts match, and enough of them to meet another pattern.
#[rustfmt::skip]
const FORMAT_PATTERNS: [(&[&str], &str); 10] = [
    (&["date-time"], r"^(19|20)\d\d-(0[1-9]|1[0-2])-(0[1-9]|1\d|2[0-8])T([01]\d|2[0-3])(:[0-5]\d){2}(\.\d{1,9})?(Z|[+-]0\d:00)$"),
    (&["date"], r"^(19|20)\d\d-(0[1-9]|1[0-2])-(0[1-9]|1\d|2[0-8])$"),
    (&["time"], r"^([01]\d|2[0-3])(:[0-5]\d){2}(\.\d{1,9})?(Z|[+-]0\d:00)$"),
    (&["duration"], r"^P([1-9]\d?[DWMY]|T[1-9]\d?[HMS])$"),
    (&["email", "idn-email"], r"^\w+([.+-]\w+)*@[a-zA-Z\d]+([.-][a-zA-Z\d]+)*\.[a-zA-Z]{2,}$"),
    (&["hostname", "idn-hostname"], r"^[a-zA-Z\d]+([.-][a-zA-Z\d]+)*$"),
    (&["ipv4"], r"^((1?[1-9]?\d|2[0-4]\d|25[0-5])\.){3}(1?[1-9]?\d|2[0-4]\d|25[0-5])$"),
    (&["uri", "url", "iri"], r"^(https://|[a-z][a-z\d+]*:)[\w.~/:@?=&+-]+(#[\w-]*)?$"),
    (&["uri-reference", "iri-reference"], r"^([a-z]+:)?[\w.~/?=&-]*(#[\w/-]*)?$"),
    (&["uuid"], r"^[\da-fA-F]{8}(-[\da-fA-F]{4}){3}-[\da-fA-F]{12}$"),
];

/// The form of the text under a key that ends in one of these words.
#[rustfmt::skip]
const KEYS: &[(&[&str], &str)] = &[
    (&["email", "emails", "emailaddress"], "W@example.com"),
    (&["url", "urls", "uri", "homepage", "link", "endpoint"], "https://example.com/W"),
    (&["host", "hosts", "hostname", "domain"], "W.example.com"),
    (&["path", "paths", "dir", "directory", "folder"], "W/W"),
    (&["file", "files", "filename"], "W.txt"),
    (&["version"], "D.D.D"),
    (&["color", "colour"], "#HHHHHH"),
    (&["description", "summary", "message", "comment", "text"], "A W by the W"),
    (&["title"], "The W"),
    (&["at", "timestamp", "datetime", "created", "updated", "modified", "expires"], "202D-0D-1DT1D:3D:0DZ"),
    (&["date", "birthday", "birthdate", "dob"], "202D-0D-1D"),
    (&["time"], "1D:3D:00"),
    // The North American numbers 555-0100 to 555-0199 are reserved for fiction.
    (&["phone", "phonenumber", "telephone", "tel", "mobile", "fax"], "+1-202-555-01DD"),
    (&["uuid", "guid"], "HHHHHHHH-HHHH-4HHH-8HHH-HHHHHHHHHHHH"),
    (&["ip", "ipaddress"], "192.0.2.DD"),
    (&["address", "street"], "DD W street"),
    (&["city", "town"], "Wton"),
    (&["zip", "zipcode", "postcode", "postalcode"], "DDDDD"),
    (&["country", "countrycode"], "NZ"),
    (&["currency", "currencycode"], "EUR"),
    (&["language", "lang", "locale"], "en-US"),
    (&["timezone", "tz"], "UTC"),
    (&["hash", "sha", "checksum", "digest"], "HHHHHHHHHHHHHHHH"),
    (&["mimetype", "contenttype", "mediatype"], "text/plain"),
];

impl Generator<'_> {
    pub(super) fn text(
        &mut self,
        conjunction: &Conjunction<'_>,
        context: Context<'_>,
    ) -> Outcome<String> {
        let length = self.least(conjunction, "minLength", MAX_LENGTH)?
            ..=counts(conjunction, "maxLength").min().unwrap_or(MAX_LENGTH);
        let text = self.text_for_one_keyword(conjunction, context, length.clone())?;
        let constraints = constraints(conjunction);
        if constraints.is_empty() || self.accepts(&conjunction.parts, &text.as_str().into()) {
            return Ok(text);
        }
        // An object may ask for the same impossible key thousands of times.
        if self.unmatchable.contains(&conjunction.parts) {
            return Ok(text);
        }
        let preferred = 8 + self.choices.below(8);
        let mut cost = 0;
        let found = intersection::text(&constraints, &length, preferred, self.choices, &mut cost);
        self.spend(conjunction, cost)?;
        self.unmatchable.extend(found.is_none().then(|| conjunction.parts.clone()));
        Ok(found.unwrap_or(text))
    }

    /// Returns a plausible text for the key, the format or one of the patterns.
    fn text_for_one_keyword(
        &mut self,
        conjunction: &Conjunction<'_>,
        context: Context<'_>,
        length: RangeInclusive<usize>,
    ) -> Outcome<String> {
        self.spend(conjunction, length.start() / 100)?;
        let format = conjunction.data("format").find_map(|name| form_of_format(name.text()));
        let mut text = filled(format.unwrap_or_else(|| form_of_key(context.key)), self.choices);
        if format.is_none() && self.variety > 0 {
            text += &self.choices.below(100 * self.variety).to_string();
        }

        let patterns: Vec<&str> = conjunction.data("pattern").map(Node::text).collect();
        let is_plausible = context.attempt < 2
            && patterns.iter().all(|pattern| self.validator.matches(pattern, &text));
        if let Some(pattern) = self.choices.pick(&patterns).filter(|_| !is_plausible) {
            text = self.matching(conjunction, pattern, length.clone())?.unwrap_or(text);
        } else if format.is_some() {
            // The length of a word can be adjusted in any format that contains one.
            return Ok(stretched(text, &length));
        }
        let mut count = text.chars().count();
        while count < *length.start() {
            let word = filled("W", self.choices);
            count += word.len();
            text += &word;
        }
        Ok(text.chars().take(*length.end()).collect())
    }

    /// Returns a text that `pattern` is likely to match.
    pub(super) fn matching(
        &mut self,
        conjunction: &Conjunction<'_>,
        pattern: &str,
        length: RangeInclusive<usize>,
    ) -> Outcome<Option<String>> {
        let text = from_pattern::text(pattern, length.clone(), self.variety, self.choices);
        self.spend(conjunction, (pattern.len() + text.as_ref().map_or(0, String::len)) / 100)?;
        let Some(mut text) = text else { return Ok(None) };
        // Without an anchor at its end, a pattern lets any text follow.
        let is_open = !pattern.contains('$');
        if is_open && (self.variety > 0 || !text.ends_with(char::is_alphanumeric)) {
            let end = filled(if self.variety > 0 { "WHHH" } else { "W" }, self.choices);
            text.extend(end.chars().take(length.end().saturating_sub(text.len())));
        }
        Ok(Some(text))
    }
}

/// Returns the patterns that a text must match and must not, with one for its format if there are any.
fn constraints<'g>(conjunction: &Conjunction<'g>) -> Vec<Constraint<'g>> {
    let required = |pattern| Constraint { pattern, must_match: true };
    let negated = conjunction
        .subschemas("not")
        .into_iter()
        .filter_map(|id| conjunction.graph[id].data("pattern"));
    let forbidden =
        negated.map(|pattern| Constraint { pattern: pattern.text(), must_match: false });
    let mut all: Vec<_> =
        conjunction.data("pattern").map(Node::text).map(required).chain(forbidden).collect();
    if !all.is_empty() {
        let known =
            |name: Node<'_>| FORMAT_PATTERNS.iter().find(|(names, _)| names.contains(&name.text()));
        all.extend(
            conjunction.data("format").filter_map(known).map(|&(_, pattern)| required(pattern)),
        );
    }
    all
}

fn form_of_format(name: &str) -> Option<&'static str> {
    FORMATS.iter().find(|(names, _)| names.contains(&name)).map(|&(_, form)| form)
}

fn form_of_key(key: &str) -> &'static str {
    let name = crate::names::snake_case(key);
    let words: Vec<_> = name.split('_').collect();
    // The last two words go first, so that `ipAddress` is no street.
    let form = |count: usize| {
        let end = normalize_word(&words[words.len().saturating_sub(count)..].concat());
        KEYS.iter().find(|(ends, _)| ends.contains(&&*end)).map(|&(_, form)| form)
    };
    form(2).or_else(|| form(1)).unwrap_or("W")
}

fn filled(form: &str, choices: &mut Choices) -> String {
    let mut text = String::new();
    for c in form.chars() {
        match c {
            'W' => text += choices.pick(&WORDS).unwrap_or_default(),
            'D' => text.push(choices.rng.char('1'..='9')),
            'H' => text.push(choices.rng.digit(16)),
            _ => text.push(c),
        }
    }
    text
}

/// Returns `text` with its first word made longer or shorter, towards `length`.
fn stretched(text: String, length: &RangeInclusive<usize>) -> String {
    let Some(word) = WORDS.into_iter().find(|word| text.contains(word)) else { return text };
    let wanted = text.len().max(*length.start()).min(*length.end());
    let own = (word.len() + wanted).saturating_sub(text.len()).max(1);
    text.replacen(word, &word.chars().cycle().take(own).collect::<String>(), 1)
}

#[cfg(test)]
mod tests {
    use super::form_of_key;

    #[test]
    fn the_last_word_of_a_key_tells_the_form() {
        assert_eq!(
            ["contactEmail", "out-dir", "profile", "ipAddress", "phone_number", "format"]
                .map(form_of_key),
            ["W@example.com", "W/W", "W", "192.0.2.DD", "+1-202-555-01DD", "W"]
        );
    }
}
