//! Where an error is: in the document, and in the schema.

use std::collections::HashMap;

use jsonschema::ValidationError;
use serde_json::Value;

use super::dispatch::target;
use crate::document::Node;
use crate::finding::NodeId;

/// A value, and a schema that refuses it.
#[derive(Clone)]
pub(super) struct Context<'a> {
    pub node: Node<'a>,
    /// The nearest map around `node`, and the key under which it holds `node` or its list.
    pub outer: Option<(Node<'a>, Node<'a>)>,
    /// The resource that holds the schema, and the schema's pointer in it.
    pub resource: &'a Value,
    pub pointer: String,
    pub schema: &'a Value,
}

impl<'a> Context<'a> {
    /// What the user would call the value: its key, its place in a list, or the file.
    pub(super) fn subject(&self) -> String {
        match (self.node.key(), self.outer) {
            _ if self.node.is_key() => {
                format!("the {}", self.noun().unwrap_or_else(|| "key".to_owned()))
            }
            (Some(key), _) => key.quoted(),
            (None, Some((_, key))) => format!("an item of {}", key.quoted()),
            (None, None) if self.node.id() == 0 => "the file".to_owned(),
            (None, None) => "an item of the list".to_owned(),
        }
    }

    /// The same for a map, by the schema's title where that says more than "an item".
    pub(super) fn map_subject(&self) -> String {
        match self.noun() {
            Some(noun) if self.node.key().is_none() && self.node.id() > 0 => format!("this {noun}"),
            _ => self.subject(),
        }
    }

    /// The schema's title as a noun inside a sentence.
    pub(super) fn noun(&self) -> Option<String> {
        let title = self.schema["title"].as_str().filter(|title| (1..40).contains(&title.len()))?;
        let mut letters = title.chars();
        let first = letters.next()?;
        let is_acronym = letters.as_str().starts_with(char::is_uppercase);
        Some(if is_acronym {
            title.to_owned()
        } else {
            first.to_lowercase().chain(letters).collect()
        })
    }

    /// The advice that the schema's author left in a `$comment` that starts with `help: `.
    pub(super) fn advice(&self) -> Option<String> {
        Some(self.schema["$comment"].as_str()?.strip_prefix("help: ")?.to_owned())
    }

    /// The properties that `schema` lists, each with its own schema.
    pub(super) fn properties(
        &self,
        schema: &'a Value,
    ) -> impl Iterator<Item = (&'a str, &'a Value)> + use<'a> {
        let resource = self.resource;
        let listed = target(schema, resource)["properties"].as_object().into_iter().flatten();
        listed.map(move |(key, schema)| (key.as_str(), target(schema, resource)))
    }

    pub(super) fn lists(&self, schema: &'a Value, key: &str) -> bool {
        target(schema, self.resource)["properties"].get(key).is_some()
    }
}

/// Finds the contexts of errors, in time that does not grow with the document.
pub(super) struct Finder<'a> {
    root: Node<'a>,
    schema: &'a Value,
    lists: HashMap<NodeId, Vec<Node<'a>>>,
    large_maps: HashMap<NodeId, HashMap<&'a str, Node<'a>>>,
}

impl<'a> Finder<'a> {
    pub(super) fn new(schema: &'a Value, root: Node<'a>) -> Self {
        Self { root, schema, lists: HashMap::new(), large_maps: HashMap::new() }
    }

    pub(super) fn context(&mut self, error: &ValidationError<'_>) -> Context<'a> {
        let (mut node, mut outer) = (self.root, None);
        for segment in error.instance_path().as_str().split('/').skip(1) {
            let Some(inner) = self.child(node, &unescape(segment)) else { break };
            outer = inner.key().map(|key| (node, key)).or(outer);
            node = inner;
        }
        let path = error.schema_path().as_str();
        let pointer = path.rsplit_once('/').map_or("", |(schema, _keyword)| schema);
        let resource = self.resource(error);
        Context {
            node,
            outer,
            resource,
            pointer: pointer.to_owned(),
            schema: resource.pointer(pointer).unwrap_or(&Value::Null),
        }
    }

    /// The root schema, or the one of its definitions whose `$id` the error names.
    fn resource(&self, error: &ValidationError<'_>) -> &'a Value {
        let uri = error.absolute_keyword_location().and_then(|uri| uri.as_str().split('#').next());
        let mut parts = ["definitions", "$defs"]
            .iter()
            .filter_map(|&keyword| self.schema[keyword].as_object())
            .flatten();
        let part =
            uri.and_then(|uri| parts.find(|(_, part)| part["$id"] == uri || part["id"] == uri));
        part.map_or(self.schema, |(_, part)| part)
    }

    /// An item by its index, or a value by its key.
    pub(super) fn child(&mut self, node: Node<'a>, name: &str) -> Option<Node<'a>> {
        const FEW: usize = 16;
        if node.is_list() {
            let index = name.parse::<usize>().ok().filter(|&index| index >= FEW);
            let Some(index) = index else { return node.items().nth(name.parse().ok()?) };
            self.lists
                .entry(node.id())
                .or_insert_with(|| node.items().collect())
                .get(index)
                .copied()
        } else if node.members().nth(FEW).is_some() {
            let index = || node.members().map(|(key, value)| (key.text(), value)).collect();
            self.large_maps.entry(node.id()).or_insert_with(index).get(name).copied()
        } else {
            node.get(name)
        }
    }
}

pub(super) fn unescape(segment: &str) -> std::borrow::Cow<'_, str> {
    if segment.contains('~') {
        segment.replace("~1", "/").replace("~0", "~").into()
    } else {
        segment.into()
    }
}
