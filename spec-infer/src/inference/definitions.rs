//! One definition for a record that stands in several places.

use std::collections::HashMap;

use indexmap::IndexMap;
use spec_document::{Json, Node};

/// Returns `root` with its repeated records replaced by references to `definitions`.
pub(super) fn shared(mut root: Json) -> Json {
    let mut sharing = Sharing::default();
    sharing.count(&mut root, "");
    for (_, inner) in parts(&mut root, "") {
        sharing.replace(inner);
    }
    if !sharing.definitions.is_empty() {
        root.set("definitions", Json::map(sharing.definitions));
    }
    root
}

#[derive(Default)]
struct Sharing {
    /// The nearest key above each occurrence of each record, by its identity.
    keys: HashMap<String, Vec<String>>,
    names: HashMap<String, String>,
    definitions: IndexMap<String, Json>,
}

impl Sharing {
    fn count(&mut self, schema: &mut Json, key: &str) {
        if let Some(identity) = identity(schema) {
            let keys = self.keys.entry(identity).or_default();
            keys.push(key.to_owned());
            // The parts of a repeated record are written only once, so they are not counted again.
            if keys.len() > 1 {
                return;
            }
        }
        for (key, inner) in parts(schema, key) {
            self.count(inner, &key);
        }
    }

    /// Replaces the repeated records in `schema`.
    fn replace(&mut self, schema: &mut Json) {
        let repeated =
            identity(schema).filter(|own| self.keys.get(own).is_some_and(|keys| keys.len() > 1));
        if repeated.as_ref().is_none_or(|identity| !self.names.contains_key(identity)) {
            for (_, inner) in parts(schema, "") {
                self.replace(inner);
            }
        }
        let Some(identity) = repeated else { return };
        let is_nullable = matches!(schema.get("type"), Some(Json::List(_)));
        let name = self.names.entry(identity).or_insert_with_key(|identity| {
            let name = free_name(&self.keys[identity], &self.definitions);
            schema.set("type", "object");
            self.definitions.insert(name.clone(), std::mem::take(schema));
            name
        });
        *schema = Json::map([("$ref", Json::String(format!("#/definitions/{name}")))]);
        if is_nullable {
            *schema = Json::map([(
                "anyOf",
                Json::List(vec![schema.clone(), Json::map([("type", "null".into())])]),
            )]);
        }
    }
}

/// Returns a text that is equal for records of two or more properties which differ at most in
/// order, or in allowing null.
fn identity(schema: &Json) -> Option<String> {
    let (Json::Map(properties), types) = (schema.get("properties")?, schema.get("type")?) else {
        return None;
    };
    if properties.len() < 2
        || (*types != "object".into() && *types != Json::from_iter(["object", "null"]))
    {
        return None;
    }
    let document = schema.to_document();
    let mut required: Vec<&str> = document
        .root()?
        .get("required")
        .into_iter()
        .flat_map(Node::items)
        .map(Node::text)
        .collect();
    required.sort_unstable();
    Some(format!("{}{required:?}", document.root()?.get("properties")?.fingerprint()))
}

/// Returns the schemas right inside `schema`, each with the nearest key above it that could name it.
fn parts<'a>(schema: &'a mut Json, key: &str) -> Vec<(String, &'a mut Json)> {
    let Json::Map(keywords) = schema else { return Vec::new() };
    let mut parts = Vec::new();
    for (keyword, value) in keywords {
        match (keyword.as_str(), value) {
            ("properties", Json::Map(members)) => {
                let nearest = |own: &str| if is_noun(own) { own } else { key }.to_owned();
                parts.extend(members.iter_mut().map(|(own, inner)| (nearest(own), inner)));
            }
            ("oneOf" | "anyOf", Json::List(branches)) => {
                parts.extend(branches.iter_mut().map(|inner| (key.to_owned(), inner)));
            }
            ("items" | "additionalProperties", inner) => {
                parts.push((key.strip_suffix('s').unwrap_or(key).to_owned(), inner));
            }
            _ => {}
        }
    }
    parts
}

/// Returns whether `key` may say what its value is. A literal or a number only says which one it is.
fn is_noun(key: &str) -> bool {
    const LITERALS: [&str; 8] = ["true", "false", "null", "yes", "no", "on", "off", "default"];
    key.contains(char::is_alphabetic) && !LITERALS.iter().any(|word| key.eq_ignore_ascii_case(word))
}

/// Returns an unused name from the word that most of `keys` end in, or else the first of those.
fn free_name(keys: &[String], taken: &IndexMap<String, Json>) -> String {
    let mut counts = IndexMap::<String, usize>::new();
    for word in keys.iter().filter_map(|key| last_word(key)) {
        *counts.entry(word).or_default() += 1;
    }
    let commonest = counts.into_iter().rev().max_by_key(|&(_, count)| count);
    let word = commonest.map_or("item".to_owned(), |(word, _)| word);
    if taken.contains_key(&word) { format!("{word}{}", taken.len() + 1) } else { word }
}

/// Returns `address` for `billing_address` and for `homeAddress`.
fn last_word(key: &str) -> Option<String> {
    let last = key.rsplit(|c: char| !c.is_ascii_alphabetic()).find(|word| !word.is_empty())?;
    let capital = last.rfind(|c: char| c.is_ascii_uppercase()).filter(|&at| at + 2 < last.len());
    Some(last[capital.unwrap_or(0)..].to_lowercase())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_definition_is_named_after_the_word_that_most_of_its_keys_end_in() {
        for (keys, name) in [
            (&["depot", "billing_address", "homeAddress"][..], "address"),
            (&["URL", "link"], "url"),
            (&["東京"], "item"),
        ] {
            let keys: Vec<_> = keys.iter().map(|&key| key.to_owned()).collect();
            assert_eq!(free_name(&keys, &IndexMap::new()), name);
        }
        assert_eq!(["branch", "True", "404", "on"].map(is_noun), [true, false, false, false]);
    }
}
