//! Findings about a value that is not of a type, or one of the values, that its place takes.

use jsonschema::JsonType;
use jsonschema::error::{TypeKind, ValidationErrorKind as Kind};
use serde_json::Value;

use super::context::Context;
use crate::code;
use crate::document::{Content, Node};
use crate::finding::Finding;
use crate::words::{Speller, did_you_mean, letters, list, quote, quoted_list};

/// The types and the fixed values that would have been accepted.
pub(super) struct Expected<'e> {
    types: Vec<JsonType>,
    values: Vec<&'e Value>,
}

impl<'e> Expected<'e> {
    pub(super) fn one_of(values: &'e [Value]) -> Self {
        Self { types: Vec::new(), values: values.iter().collect() }
    }

    pub(super) fn of(errors: impl IntoIterator<Item = &'e Kind>) -> Self {
        let (mut types, mut values) = (Vec::new(), Vec::new());
        for kind in errors {
            match kind {
                Kind::Type { kind: TypeKind::Single(ty) } => types.push(*ty),
                Kind::Type { kind: TypeKind::Multiple(set) } => types.extend(*set),
                Kind::Constant { expected_value } => values.push(&**expected_value),
                Kind::Enum { options } => values.extend(options.as_array().into_iter().flatten()),
                _ => {}
            }
        }
        types.sort_by_key(|&ty| (ty == JsonType::Null, type_name(ty)));
        types.dedup();
        Self { types, values }
    }

    pub(super) fn finding(&self, context: &Context<'_>, speller: &Speller) -> Finding {
        let (node, subject) = (context.node, context.subject());
        let values = self
            .values
            .iter()
            .map(|value| quote(&value.as_str().map_or_else(|| value.to_string(), str::to_owned)));
        let expected =
            list(values.chain(self.types.iter().map(|&ty| type_name(ty).to_owned())), "or");
        if node.is_blank() {
            return Finding::new(&code::WRONG_TYPE, node, format!("{subject} has no value")).help(
                match self.types[..] {
                    [JsonType::Array] => "give it a list; an empty one is written `[]`".to_owned(),
                    [JsonType::Object] => {
                        "give it a map, indented below it; an empty one is written `{}`".to_owned()
                    }
                    _ => format!("give it {expected}"),
                },
            );
        }
        if self.values.is_empty() || node.is_list() || node.is_map() {
            let message = format!("{subject} must be {expected}, but is {}", describe(node));
            return Finding::new(&code::WRONG_TYPE, node, message).maybe_help(self.retype(context));
        }
        let message = match context.noun() {
            Some(noun) => format!("unknown {noun} {}", node.quoted()),
            None => format!("unknown value {} for {subject}", node.quoted()),
        };
        let near =
            speller.nearest(&node.shown(), self.values.iter().filter_map(|value| value.as_str()));
        Finding::new(&code::UNKNOWN_VALUE, node, message)
            .note(format!("expected {expected}"))
            .maybe_help(near.map(did_you_mean).or_else(|| variable_advice(node)))
    }

    /// How to write the value so that it has a type that fits.
    fn retype(&self, context: &Context<'_>) -> Option<String> {
        let (node, shown) = (context.node, context.node.shown());
        let takes = |ty| self.types.contains(&ty);
        let takes_number = takes(JsonType::Integer) || takes(JsonType::Number);
        Some(match node.content() {
            Content::Number(_) | Content::Bool(_) | Content::Null if takes(JsonType::String) => {
                // Where a string has a form, quotes alone would seldom give it.
                context.advice().unwrap_or_else(|| {
                    format!("put quotes around it: {}", quote(&format!("\"{shown}\"")))
                })
            }
            Content::String(_) | Content::Number(_) if takes(JsonType::Boolean) => {
                match letters(&shown).as_str() {
                    "true" | "yes" | "y" | "on" | "1" => "write `true`, without quotes".to_owned(),
                    "false" | "no" | "n" | "off" | "0" => {
                        "write `false`, without quotes".to_owned()
                    }
                    _ => "write `true` or `false`".to_owned(),
                }
            }
            Content::String(_) if takes_number && shown.trim().parse::<i64>().is_ok() => {
                format!("remove the quotes: {}", quote(shown.trim()))
            }
            Content::String(_) if takes_number => {
                variable_advice(node).unwrap_or_else(|| "write it in plain digits".to_owned())
            }
            Content::Map if takes(JsonType::Array) => {
                "start each item of a list with `- `".to_owned()
            }
            Content::List if takes(JsonType::Object) && node.id() > 0 => {
                "write its keys without `- ` before them".to_owned()
            }
            Content::List | Content::Map | Content::Null => return None,
            _ if takes(JsonType::Array) && context.schema["items"]["type"] != "object" => {
                format!("write a list: {}", quote(&format!("[{shown}]")))
            }
            _ if takes(JsonType::Object) => return long_form(context),
            _ => return None,
        })
    }
}

/// The map that a lone value, such as the 255 of `max_length: 255`, is short for.
fn long_form(context: &Context<'_>) -> Option<String> {
    let required: Vec<_> =
        context.schema["required"].as_array()?.iter().filter_map(Value::as_str).collect();
    let own_type = if context.node.as_whole().is_some() { "integer" } else { "string" };
    let mut fitting = context
        .properties(context.schema)
        .filter(|(key, schema)| required.contains(key) && schema["type"] == own_type);
    let (Some((home, _)), None) = (fitting.next(), fitting.next()) else {
        return Some(format!("write a map with the keys {}", quoted_list(required, "and")));
    };
    let entries: Vec<_> = required
        .iter()
        .map(|&key| {
            format!("{key}: {}", if key == home { context.node.shown() } else { "…".into() })
        })
        .collect();
    Some(format!("write it in full: `{{{}}}`", entries.join(", ")))
}

fn variable_advice(node: Node<'_>) -> Option<String> {
    let advice = "a variable cannot stand here: bfloo expands variables only in free text, so write the value itself";
    node.shown().contains("${").then(|| advice.to_owned())
}

fn type_name(ty: JsonType) -> &'static str {
    match ty {
        JsonType::Array => "a list",
        JsonType::Boolean => "a boolean",
        JsonType::Integer => "an integer",
        JsonType::Null => "null",
        JsonType::Number => "a number",
        JsonType::Object => "a map",
        JsonType::String => "a string",
    }
}

fn describe(node: Node<'_>) -> String {
    let noun = match node.content() {
        Content::Null => return "null".to_owned(),
        Content::List => return "a list".to_owned(),
        Content::Map => return "a map".to_owned(),
        Content::Bool(_) => "boolean",
        Content::Number(_) => "number",
        Content::String(_) => "string",
    };
    if node.is_secret() { format!("a {noun}") } else { format!("the {noun} {}", node.quoted()) }
}
