//! Completion of keys and values, in the syntax of the file.

use std::collections::HashSet;

use lsp_types::{CompletionItem, CompletionItemKind};
use spec_document::edit::{self, Edit};
use spec_document::{Format, Node, Span, json_string};
use spec_schema::applicable::{self, Branches};
use spec_schema::{Graph, Id, Validator};

use crate::placeholder::Placeholder;
use crate::schemas::Schemas;
use crate::workspace::File;
use crate::{hover, mentions};

struct Item {
    label: String,
    text: String,
    kind: CompletionItemKind,
    description: Option<String>,
}

impl Item {
    fn new(label: impl Into<String>, text: String, kind: CompletionItemKind) -> Self {
        Self { label: label.into(), text, kind, description: None }
    }
}

/// How to write a key or a value at the cursor.
#[derive(Clone, Copy)]
struct Syntax {
    format: Format,
    quote: Option<char>,
    needs_separator: bool,
}

pub(crate) fn complete(file: &File, schemas: &Schemas<'_>, offset: usize) -> Vec<CompletionItem> {
    let format = file.format();
    let placeholder = Placeholder::new(&file.text, format, offset);
    let Placeholder { ref word, quote, needs_separator, .. } = placeholder;
    let Some(node) = placeholder.node() else { return Vec::new() };
    let Some(schema) = schemas.of_node(file, node) else { return Vec::new() };
    let mut items =
        items(schema.validator(), node, file, Syntax { format, quote, needs_separator });
    let mut seen = HashSet::new();
    items.retain(|item| seen.insert(item.text.clone()));
    let item = |(position, item): (usize, Item)| {
        let edit = file.text.edit(&Edit { span: Span::new(word.clone()), text: item.text });
        CompletionItem {
            // An editor matches this against all that the edit replaces, which starts with the quote.
            filter_text: quote.map(|quote| format!("{quote}{}{quote}", item.label)),
            label: item.label,
            kind: Some(item.kind),
            documentation: item.description.map(Into::into),
            sort_text: Some(format!("{position:05}")),
            text_edit: Some(edit.into()),
            ..CompletionItem::default()
        }
    };
    items.into_iter().enumerate().map(item).collect()
}

fn items(schema: &Validator, placeholder: Node<'_>, file: &File, syntax: Syntax) -> Vec<Item> {
    // The placeholder stands for a key of this map, or else for this value, which may become a map.
    let place = if placeholder.is_key() {
        placeholder.parent().unwrap_or(placeholder)
    } else {
        placeholder
    };
    let (graph, schemas) = (schema.graph(), applicable::at(schema, place, Branches::Tagged));
    let mut items = Vec::new();
    // Only in YAML can the same word start an item and a map in it.
    let is_yaml = syntax.format == Format::Yaml;
    if placeholder.is_key() || (is_yaml && placeholder.key().is_none()) {
        items.extend(keys(graph, &schemas, place, file, syntax));
    }
    if place.members().count() < 2 {
        let is_item = is_yaml && place.key().is_none();
        items.extend(
            values(graph, &schemas, syntax)
                .into_iter()
                .filter(|_| !placeholder.is_key() || is_item),
        );
    }
    if file.kind.is_some() {
        items.extend(
            mentions::names_for(place)
                .into_iter()
                .map(|name| Item::new(name, syntax.string(name), CompletionItemKind::Reference)),
        );
        let is_id = placeholder.key().is_some_and(|key| key.text() == "id");
        items.extend(
            placeholder
                .parent()
                .filter(|_| is_id)
                .and_then(|item| next_id(file, item))
                .map(|id| Item::new(id.to_string(), id.to_string(), CompletionItemKind::Value)),
        );
    }
    items
}

fn keys(graph: &Graph, schemas: &[Id], map: Node<'_>, file: &File, syntax: Syntax) -> Vec<Item> {
    let properties = schemas.iter().flat_map(|&id| graph[id].named("properties"));
    let missing = properties.filter(|&(key, id)| map.get(key).is_none() && !graph.is_never(id));
    let item = |(key, id): (&str, Id)| {
        let is_id = file.kind.is_some() && key == "id";
        let next_id = is_id.then(|| next_id(file, map)).flatten().map(|id| id.to_string());
        let text = syntax.key(key, &next_id.unwrap_or_default());
        let description =
            hover::description(graph, &graph.conjuncts(id)).map(|markup| markup.value);
        Item { description, ..Item::new(key, text, CompletionItemKind::Property) }
    };
    missing.map(item).collect()
}

fn next_id(file: &File, item: Node<'_>) -> Option<i64> {
    file.input().ok()?.next_id(item)
}

fn values(graph: &Graph, schemas: &[Id], syntax: Syntax) -> Vec<Item> {
    let mut items = Vec::new();
    let mut add = |label: &str, text| items.push(Item::new(label, text, CompletionItemKind::Value));
    let is_toml = syntax.format == Format::Toml;
    for schema in schemas.iter().map(|&id| &graph[id]) {
        let fixed = schema.values();
        for value in fixed.iter().flatten() {
            match value.as_str() {
                Some(text) => add(text, syntax.string(text)),
                // TOML has no null, and writes a map in another way than JSON.
                None if is_toml
                    && value.descendants().any(|node| node.is_null() || node.is_map()) => {}
                None => add(&value.to_string(), value.to_string()),
            }
        }
        for name in schema.types().filter(|_| fixed.is_none()) {
            let words: &[&str] = match name {
                "boolean" => &["true", "false"],
                "null" if !is_toml => &["null"],
                _ => &[],
            };
            for &word in words {
                add(word, word.to_owned());
            }
        }
    }
    items
}

impl Syntax {
    /// Returns `text` as a string, in the user's quotes if those can hold it.
    fn string(self, text: &str) -> String {
        let is_json = !matches!(self.format, Format::Yaml | Format::Toml);
        match self.quote {
            Some('\'') if !is_json && !text.contains(|c: char| c == '\'' || c.is_control()) => {
                format!("'{text}'")
            }
            None if self.format == Format::Yaml && edit::is_bare(text, true) => text.to_owned(),
            _ => json_string(text),
        }
    }

    /// Returns `key`, followed by its separator and `value` unless it has a separator already.
    fn key(self, key: &str, value: &str) -> String {
        let is_toml = self.format == Format::Toml;
        let is_bare_toml = is_toml
            && self.quote.is_none()
            && !key.is_empty()
            && key.chars().all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '-');
        let key = if is_bare_toml { key.to_owned() } else { self.string(key) };
        match (self.needs_separator, is_toml) {
            (false, _) => key,
            (true, false) => format!("{key}: {value}"),
            (true, true) => format!("{key} = {value}"),
        }
    }
}
