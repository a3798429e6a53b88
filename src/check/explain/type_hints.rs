//! Hints for rewriting a value that has the wrong type. Each is validated before it is offered.

use serde_json::{Value, json};
use spec_document::words::{MAX_QUOTE_LENGTH, quote, quoted_list};
use spec_document::{Content, Format, Node, edit, json_string};
use spec_schema::{Id, applicable};

use super::context::Context;
use super::frame::author_help;
use crate::check::fixes::{Basis, Suggestion};

pub(super) struct TypeHints<'a> {
    pub cx: &'a Context<'a>,
    pub node: Node<'a>,
    /// The alternatives, and the types that they take.
    pub schemas: &'a [Id],
    pub types: &'a [&'a str],
}

pub(super) struct Hint {
    pub help: String,
    pub fix: Option<Suggestion>,
}

impl Hint {
    fn words(help: impl Into<String>) -> Self {
        Self { help: help.into(), fix: None }
    }
}

impl TypeHints<'_> {
    pub(super) fn hint(&self) -> Option<Hint> {
        let takes = |ty| self.types.contains(&ty);
        match self.node.content() {
            Content::Map if takes("array") => self.map_as_list().map(Hint::words),
            Content::List if takes("object") => self.list_as_map().map(Hint::words),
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
                    ["boolean"] | ["boolean", "null"] => {
                        Some(Hint::words("write `true` or `false`"))
                    }
                    _ if takes("array") => self.as_list(),
                    _ if takes("object") => self.long_form().map(Hint::words),
                    _ => None,
                }
            }
        }
    }

    /// Returns the hint to write `source`, which means `value`, in place of the node.
    fn rewrite(&self, how: &str, source: String, value: Value) -> Hint {
        Hint { help: format!("{how}: {}", quote(&source)), fix: Some(self.fix(source, value)) }
    }

    fn fix(&self, source: String, value: Value) -> Suggestion {
        Suggestion::set_value(self.node, source, value).with_basis(Basis::TypeConversion)
    }

    fn would_accept(&self, value: &Value) -> bool {
        self.schemas.iter().any(|&id| self.cx.would_accept(id, value))
    }

    fn parts(&self) -> Vec<Id> {
        self.schemas.iter().flat_map(|&id| self.cx.graph.conjuncts(id)).collect()
    }

    fn is_block_yaml(&self) -> bool {
        self.node.document().format() == Some(Format::Yaml)
            && !self.node.source().ends_with([']', '}'])
    }

    fn as_string(&self) -> Option<Hint> {
        let redacted = self.node.redacted();
        if !self.node.is_secret() && !self.would_accept(&json!(redacted)) {
            return self
                .parts()
                .into_iter()
                .find_map(|id| author_help(self.cx.graph, id))
                .map(Hint::words);
        }
        let hint = self.rewrite("put quotes around it", format!("\"{redacted}\""), json!(redacted));
        // A null more often stands for no value than for that word.
        Some(if self.node.is_null() { Hint::words(hint.help) } else { hint })
    }

    fn as_boolean(&self) -> Option<Hint> {
        let written = self.node.redacted().trim().to_lowercase();
        let flag = match written.as_str() {
            "true" | "yes" | "y" | "on" | "1" => true,
            "false" | "no" | "n" | "off" | "0" => false,
            _ => return None,
        };
        let fix = self.fix(flag.to_string(), flag.into());
        Some(Hint { help: format!("write `{flag}`, without quotes"), fix: Some(fix) })
    }

    fn as_number(&self) -> Option<Hint> {
        self.node.as_str()?;
        let redacted = self.node.redacted();
        match serde_json::from_str::<serde_json::Number>(redacted.trim()) {
            Ok(number) if number.is_f64() && !self.types.contains(&"number") => None,
            Ok(number) => {
                Some(self.rewrite("remove the quotes", redacted.trim().to_owned(), number.into()))
            }
            Err(_) => redacted
                .starts_with(|c: char| c.is_ascii_digit())
                .then(|| Hint::words("write it in plain digits")),
        }
    }

    fn as_list(&self) -> Option<Hint> {
        const IN_WORDS: &str = "write a list, between `[` and `]`";
        if self.node.is_secret() {
            return Some(Hint::words(IN_WORDS));
        }
        let readings = [
            split_list(self.node.text()).map(|words| json!(words)),
            Some(json!([self.node.to_value()])),
        ];
        let fitting: Vec<_> =
            readings.into_iter().flatten().filter(|list| self.would_accept(list)).collect();
        let items: Vec<_> =
            fitting.first()?.as_array()?.iter().map(|item| self.written(item)).collect();
        let source = format!("[{}]", items.join(", "));
        // The user could not follow a help whose quotation is cut short.
        if source.chars().count() > MAX_QUOTE_LENGTH {
            return Some(Hint::words(IN_WORDS));
        }
        let hint = self.rewrite("write a list", source, fitting[0].clone());
        Some(if fitting.first() == fitting.last() { hint } else { Hint::words(hint.help) })
    }

    /// Returns `value` in a form that can stand between brackets in the file's format.
    fn written(&self, value: &Value) -> String {
        match value.as_str() {
            Some(text)
                if self.node.document().format() == Some(Format::Yaml)
                    && edit::is_bare(text, true) =>
            {
                text.to_owned()
            }
            Some(text) => json_string(text),
            None => value.to_string(),
        }
    }

    /// Returns the map that a lone value, such as the 255 of `limit: 255`, is short for.
    fn long_form(&self) -> Option<String> {
        let (graph, parts) = (self.cx.graph, self.parts());
        let required: Vec<_> = parts.iter().flat_map(|&id| graph[id].required()).collect();
        if required.is_empty() || self.schemas.len() > 1 {
            return None;
        }
        let properties = parts.iter().flat_map(|&id| graph[id].named("properties"));
        let mut fitting = properties
            .filter(|&(key, id)| required.contains(&key) && self.cx.accepts(id, self.node));
        let (Some((placement, _)), None, false) =
            (fitting.next(), fitting.next(), self.node.is_secret())
        else {
            let keys = if required.len() == 1 { "key" } else { "keys" };
            return Some(format!("write a map with the {keys} {}", quoted_list(required, "and")));
        };
        let entry = |&key: &&str| {
            let value =
                if key == placement { self.written(&self.node.to_value()) } else { "…".into() };
            format!("{}: {value}", self.written(&key.into()))
        };
        Some(format!(
            "write it in full: `{{{}}}`",
            required.iter().map(entry).collect::<Vec<_>>().join(", ")
        ))
    }

    /// Returns the hint to make a map a list, if it has a key of an item or is a valid item.
    fn map_as_list(&self) -> Option<String> {
        let graph = self.cx.graph;
        let items = applicable::in_place(
            graph,
            self.parts().into_iter().filter_map(|id| applicable::for_item(&graph[id], 0)),
        );
        let fits = items.first().is_none_or(|&id| self.cx.accepts(id, self.node));
        let help = if self.is_block_yaml() {
            "start each item of a list with `- `"
        } else {
            "put it between `[` and `]`"
        };
        (fits || self.lists_a_key_of(&items, self.node)).then(|| help.to_owned())
    }

    /// Returns the hint to make a list a map, if its items hold only keys of that map, each once.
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
        let mut properties = schemas.iter().flat_map(|&id| self.cx.graph[id].named("properties"));
        properties.any(|(key, _)| map.get(key).is_some())
    }
}

/// Returns the words of `a, b` or `(a, b)`, as other languages write a list.
fn split_list(text: &str) -> Option<Vec<&str>> {
    let inside = text.strip_prefix(['(', '[']).and_then(|rest| rest.strip_suffix([')', ']']));
    let words: Vec<_> = inside.unwrap_or(text).split(',').map(str::trim).collect();
    words.iter().all(|word| is_identifier(word)).then_some(words)
}

fn is_identifier(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && text.chars().all(|c| c.is_ascii_alphanumeric() || "_-./".contains(c))
}

#[cfg(test)]
mod tests {
    use super::split_list;

    #[test]
    fn only_plain_words_make_a_list() {
        assert_eq!(split_list("(a, b_2)"), Some(vec!["a", "b_2"]));
        assert_eq!(split_list("a"), Some(vec!["a"]));
        for text in ["", "a,", "f(a, b)", "Hello, dear reader", "1, 2"] {
            assert_eq!(split_list(text), None, "{text}");
        }
    }
}
