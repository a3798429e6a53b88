//! How to write a value so that it has a type that fits. What is suggested is tried first.

use serde_json::{Value, json};
use spec_build::Id;
use spec_document::words::{letters, quote, quoted_list};
use spec_document::{Content, Format, Node, json_string};

use super::frame::author_help;
use super::oracle::Oracle;
use crate::check::reach;

pub(super) struct Retype<'a> {
    pub oracle: &'a Oracle<'a>,
    pub node: Node<'a>,
    /// The alternatives, and the types that they take.
    pub schemas: &'a [Id],
    pub types: &'a [&'a str],
}

impl Retype<'_> {
    pub(super) fn help(&self) -> Option<String> {
        let takes = |ty| self.types.contains(&ty);
        match self.node.content() {
            Content::Map if takes("array") => self.map_as_list(),
            Content::List if takes("object") => self.list_as_map(),
            Content::Number(_) | Content::Bool(_) | Content::Null if takes("string") => {
                self.as_string()
            }
            Content::List | Content::Map | Content::Null => None,
            _ => {
                let scalar = self.as_boolean().filter(|_| takes("boolean"));
                let scalar = scalar
                    .or_else(|| self.as_number().filter(|_| takes("integer") || takes("number")));
                match self.types {
                    _ if scalar.is_some() => scalar,
                    ["boolean"] | ["boolean", "null"] => Some("write `true` or `false`".to_owned()),
                    _ if takes("array") => self.as_list(),
                    _ if takes("object") => self.long_form(),
                    _ => None,
                }
            }
        }
    }

    fn would_accept(&self, value: &Value) -> bool {
        self.schemas.iter().any(|&id| self.oracle.would_accept(id, value))
    }

    fn parts(&self) -> Vec<Id> {
        self.schemas.iter().flat_map(|&id| self.oracle.graph.conjuncts(id)).collect()
    }

    fn is_block_yaml(&self) -> bool {
        self.node.document().format() == Some(Format::Yaml)
            && !self.node.source().ends_with([']', '}'])
    }

    fn as_string(&self) -> Option<String> {
        let shown = self.node.shown();
        if self.node.is_secret() || self.would_accept(&json!(shown)) {
            return Some(format!("put quotes around it: {}", quote(&format!("\"{shown}\""))));
        }
        self.parts().into_iter().find_map(|id| author_help(self.oracle.graph, id))
    }

    fn as_boolean(&self) -> Option<String> {
        let word = match letters(&self.node.shown()).as_str() {
            "true" | "yes" | "y" | "on" | "1" => "true",
            "false" | "no" | "n" | "off" | "0" => "false",
            _ => return None,
        };
        Some(format!("write `{word}`, without quotes"))
    }

    fn as_number(&self) -> Option<String> {
        self.node.as_str()?;
        let shown = self.node.shown();
        match serde_json::from_str::<serde_json::Number>(shown.trim()) {
            Ok(number) if number.is_f64() && !self.types.contains(&"number") => None,
            Ok(_) => Some(format!("remove the quotes: {}", quote(shown.trim()))),
            Err(_) => shown
                .starts_with(|c: char| c.is_ascii_digit())
                .then(|| "write it in plain digits".to_owned()),
        }
    }

    fn as_list(&self) -> Option<String> {
        if self.node.is_secret() {
            return Some("write a list, between `[` and `]`".to_owned());
        }
        let readings = [
            split_list(self.node.text()).map(|words| json!(words)),
            Some(json!([self.node.to_value()])),
        ];
        let list = readings.into_iter().flatten().find(|list| self.would_accept(list))?;
        let items: Vec<_> = list.as_array()?.iter().map(|item| self.written(item)).collect();
        let written = format!("[{}]", items.join(", "));
        // A quotation that is cut short could not be followed.
        Some(if quote(&written).ends_with("]`") {
            format!("write a list: `{written}`")
        } else {
            "write a list, between `[` and `]`".to_owned()
        })
    }

    /// `value` as it can stand between brackets in the file's format.
    fn written(&self, value: &Value) -> String {
        match value.as_str() {
            Some(text)
                if self.node.document().format() == Some(Format::Yaml) && is_bare_word(text) =>
            {
                text.to_owned()
            }
            Some(text) => json_string(text),
            None => value.to_string(),
        }
    }

    /// The map that a lone value, such as the 255 of `limit: 255`, is short for.
    fn long_form(&self) -> Option<String> {
        let (graph, parts) = (self.oracle.graph, self.parts());
        let required: Vec<_> = parts.iter().flat_map(|&id| graph[id].required()).collect();
        if required.is_empty() || self.schemas.len() > 1 {
            return None;
        }
        let properties = parts.iter().flat_map(|&id| graph[id].named("properties"));
        let mut fitting = properties
            .filter(|&(key, id)| required.contains(&key) && self.oracle.accepts(id, self.node));
        let (Some((home, _)), None, false) =
            (fitting.next(), fitting.next(), self.node.is_secret())
        else {
            let keys = if required.len() == 1 { "key" } else { "keys" };
            return Some(format!("write a map with the {keys} {}", quoted_list(required, "and")));
        };
        let entry = |&key: &&str| {
            let value =
                if key == home { self.written(&self.node.to_value()) } else { "…".into() };
            format!("{}: {value}", self.written(&key.into()))
        };
        Some(format!(
            "write it in full: `{{{}}}`",
            required.iter().map(entry).collect::<Vec<_>>().join(", ")
        ))
    }

    /// Only if the map has a key of an item, or would do as one.
    fn map_as_list(&self) -> Option<String> {
        let graph = self.oracle.graph;
        let items = reach::in_place(
            graph,
            self.parts().into_iter().filter_map(|id| reach::for_item(graph, id, 0)),
        );
        let fits = items.first().is_none_or(|&id| self.oracle.accepts(id, self.node));
        let help = if self.is_block_yaml() {
            "start each item of a list with `- `"
        } else {
            "put it between `[` and `]`"
        };
        (fits || self.lists_a_key_of(&items, self.node)).then(|| help.to_owned())
    }

    /// Only if the items hold nothing but keys of the map, each once.
    fn list_as_map(&self) -> Option<String> {
        let mut merged = serde_json::Map::new();
        for item in self.node.items() {
            let Value::Object(members) = item.to_value() else { return None };
            for (key, value) in members {
                if merged.insert(key, value).is_some() {
                    return None;
                }
            }
        }
        let help = if self.is_block_yaml() {
            "write its keys without `- ` before them"
        } else {
            "write its keys in one map, without the list"
        };
        (!merged.is_empty() && self.would_accept(&merged.into())).then(|| help.to_owned())
    }

    fn lists_a_key_of(&self, schemas: &[Id], map: Node<'_>) -> bool {
        let mut properties =
            schemas.iter().flat_map(|&id| self.oracle.graph[id].named("properties"));
        properties.any(|(key, _)| map.get(key).is_some())
    }
}

/// The words of `a, b` or `(a, b)`, as other languages write a list.
fn split_list(text: &str) -> Option<Vec<&str>> {
    let inside = text.strip_prefix(['(', '[']).and_then(|rest| rest.strip_suffix([')', ']']));
    let words: Vec<_> = inside.unwrap_or(text).split(',').map(str::trim).collect();
    words.iter().all(|word| is_bare_word(word)).then_some(words)
}

/// Whether YAML reads `text` as that string wherever it stands.
fn is_bare_word(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && text.chars().all(|c| c.is_ascii_alphanumeric() || "_-./".contains(c))
        && !["true", "false", "null"].contains(&text.to_ascii_lowercase().as_str())
}

#[cfg(test)]
mod tests {
    use super::split_list;

    #[test]
    fn only_plain_words_make_a_list() {
        assert_eq!(split_list("(a, b_2)"), Some(vec!["a", "b_2"]));
        assert_eq!(split_list("a"), Some(vec!["a"]));
        for text in ["", "a,", "f(a, b)", "Hello, dear reader", "true"] {
            assert_eq!(split_list(text), None, "{text}");
        }
    }
}
