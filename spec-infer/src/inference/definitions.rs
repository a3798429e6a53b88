//! One definition for a record that stands in several places.

use std::collections::HashMap;

use indexmap::IndexMap;
use spec_document::{Json, Node};

/// Returns `root` with its repeated records replaced by references to `definitions`.
pub(super) fn shared(mut root: Json) -> Json {
    let mut sharing = Sharing::default();
    sharing.count(&mut root);
    for (key, inner) in parts(&mut root, "") {
        sharing.replace(inner, &key);
    }
    if !sharing.definitions.is_empty() {
        root.set("definitions", Json::map(sharing.definitions));
    }
    root
}

#[derive(Default)]
struct Sharing {
    /// The number of occurrences of each record, by its identity.
    counts: HashMap<String, usize>,
    names: HashMap<String, String>,
    definitions: IndexMap<String, Json>,
}

impl Sharing {
    fn count(&mut self, schema: &mut Json) {
        if let Some(identity) = identity(schema) {
            let count = self.counts.entry(identity).or_default();
            *count += 1;
            // The parts of a repeated record are written only once, so they are not counted again.
            if *count > 1 {
                return;
            }
        }
        for (_, inner) in parts(schema, "") {
            self.count(inner);
        }
    }

    /// Replaces the repeated records in `schema`. `key` is the nearest key above it.
    fn replace(&mut self, schema: &mut Json, key: &str) {
        let repeated = identity(schema).filter(|identity| self.counts.get(identity) > Some(&1));
        if repeated.as_ref().is_none_or(|identity| !self.names.contains_key(identity)) {
            for (key, inner) in parts(schema, key) {
                self.replace(inner, &key);
            }
        }
        let Some(identity) = repeated else { return };
        let is_nullable = matches!(schema.get("type"), Some(Json::List(_)));
        let name = self.names.entry(identity).or_insert_with(|| {
            let name = free_name(key, &self.definitions);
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

/// Returns the schemas right inside `schema`, each with the nearest key above it.
fn parts<'a>(schema: &'a mut Json, key: &str) -> Vec<(String, &'a mut Json)> {
    let Json::Map(keywords) = schema else { return Vec::new() };
    let mut parts = Vec::new();
    for (keyword, value) in keywords {
        match (keyword.as_str(), value) {
            ("properties", Json::Map(members)) => {
                parts.extend(members.iter_mut().map(|(key, inner)| (key.clone(), inner)));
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

/// Returns an unused name from the last word of `key`, so that `billing_address` gives `address`.
fn free_name(key: &str, taken: &IndexMap<String, Json>) -> String {
    let last = key
        .rsplit(|c: char| !c.is_ascii_alphabetic())
        .find(|word| !word.is_empty())
        .unwrap_or("item");
    let capital = last.rfind(|c: char| c.is_ascii_uppercase()).filter(|&at| at + 2 < last.len());
    let word = last[capital.unwrap_or(0)..].to_lowercase();
    if taken.contains_key(&word) { format!("{word}{}", taken.len() + 1) } else { word }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_definition_is_named_after_the_last_word_of_its_key() {
        let names = ["billing_address", "homeAddress", "URL", "東京"]
            .map(|key| super::free_name(key, &super::IndexMap::new()));
        assert_eq!(names, ["address", "address", "url", "item"]);
    }
}
