//! Completion of keys and values.
//!
//! A placeholder replaces the word at the cursor, and its position in the tree tells what may be
//! written there.

use std::collections::HashSet;
use std::ops::Range;

use lsp_types::{CompletionItem, CompletionItemKind};
use spec_document::edit::{self, Edit};
use spec_document::{Document, Format, Node, Options, Span};
use spec_schema::applicable::{self, Branches};
use spec_schema::{Graph, Id, Validator};

use crate::workspace::File;
use crate::{hover, mentions, recovery};

const PLACEHOLDER: &str = "bfloo0cursor";

struct Item {
    label: String,
    text: String,
    kind: CompletionItemKind,
    description: Option<String>,
}

pub(crate) fn complete(file: &File, schema: &Validator, offset: usize) -> Vec<CompletionItem> {
    let text = &file.text.content;
    let line = file.text.line(file.text.position(offset).line as usize);
    let is_letter = |c: char| c.is_alphanumeric() || "_-.$".contains(c);
    let start = line.start + text[line.start..offset].trim_end_matches(is_letter).len();
    let word = start..line.end - text[offset..line.end].trim_start_matches(is_letter).len();
    let has_colon = text[word.end..line.end].trim_start_matches(['"', '\'', ' ']).starts_with(':');

    let document = with_placeholder(text, &line, &word, has_colon);
    let placeholder =
        recovery::word_at(&document, word.start).filter(|node| node.text() == PLACEHOLDER);
    let mut items = placeholder
        .map(|placeholder| items(schema, placeholder, file, has_colon))
        .unwrap_or_default();
    let mut seen = HashSet::new();
    items.retain(|item| seen.insert(item.label.clone()));
    let item = |(position, item): (usize, Item)| {
        let edit = file.text.edit(&Edit { span: Span::new(word.clone()), text: item.text });
        CompletionItem {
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

/// Returns the tree of `text` with the placeholder in place of `word`, which is in `line`.
fn with_placeholder(
    text: &str,
    line: &Range<usize>,
    word: &Range<usize>,
    has_colon: bool,
) -> Document<'static> {
    let (before, after) = (&text[line.start..word.start], &text[word.end..line.end]);
    let with_line_end =
        |end: &str| [&text[..word.start], PLACEHOLDER, end, &text[line.end..]].concat();
    // A word that is alone on its line is a key, unless it is between brackets that an earlier line
    // has opened.
    let colon = if before.trim().is_empty() && !has_colon { ":" } else { "" };
    if !colon.is_empty() {
        let as_written = with_line_end(after);
        let (document, _) = Document::read(as_written.as_bytes(), Options::of(Format::Yaml));
        let holder = recovery::word_at(&document, word.start).and_then(Node::parent);
        if holder.is_some_and(|holder| holder.source().starts_with(['[', '{'])) {
            return document.into_owned();
        }
    }
    let closers = recovery::closers(&[before, PLACEHOLDER, after].concat());
    // After a dash, the keys of the following lines make it a key too.
    let ends = [format!("{colon}{after}"), format!("{colon}{after}{closers}"), format!(":{after}")];
    let texts = ends.map(|end| with_line_end(&end));
    let clean = texts
        .iter()
        .map(|text| Document::read(text.as_bytes(), Options::of(Format::Yaml)).0)
        .find(|document| has_placeholder(document, word.start));
    clean.map_or_else(
        || {
            recovery::read(
                &texts[if before.trim() == "-" && !has_colon { 2 } else { 1 }],
                Some(word.start),
            )
        },
        Document::into_owned,
    )
}

fn has_placeholder(document: &Document<'_>, offset: usize) -> bool {
    recovery::word_at(document, offset).is_some_and(|node| node.text() == PLACEHOLDER)
}

fn items(schema: &Validator, placeholder: Node<'_>, file: &File, has_colon: bool) -> Vec<Item> {
    // The placeholder stands for a key of this map, or else for this value, which may become a map.
    let place = if placeholder.is_key() {
        placeholder.parent().unwrap_or(placeholder)
    } else {
        placeholder
    };
    let (graph, schemas) = (schema.graph(), applicable::at(schema, place, Branches::Tagged));
    let mut items = Vec::new();
    if placeholder.is_key() || placeholder.key().is_none() {
        items.extend(keys(graph, &schemas, place, file, has_colon));
    }
    if place.members().count() < 2 {
        let is_item = place.key().is_none();
        items.extend(
            values(graph, &schemas).into_iter().filter(|_| !placeholder.is_key() || is_item),
        );
    }
    if file.kind.is_some() {
        let plain =
            |text: String, kind| Item { label: text.clone(), text, kind, description: None };
        items.extend(
            mentions::names_for(place)
                .into_iter()
                .map(|name| plain(as_yaml(name), CompletionItemKind::Reference)),
        );
        let is_id = placeholder.key().is_some_and(|key| key.text() == "id");
        items.extend(
            placeholder
                .parent()
                .filter(|_| is_id)
                .and_then(|item| next_id(file, item))
                .map(|id| plain(id.to_string(), CompletionItemKind::Value)),
        );
    }
    items
}

fn keys(graph: &Graph, schemas: &[Id], map: Node<'_>, file: &File, has_colon: bool) -> Vec<Item> {
    let properties = schemas.iter().flat_map(|&id| graph[id].named("properties"));
    let missing = properties.filter(|&(key, id)| map.get(key).is_none() && !graph.is_never(id));
    let item = |(key, id): (&str, Id)| {
        let is_id = file.kind.is_some() && key == "id";
        let next_id = is_id.then(|| next_id(file, map)).flatten().map(|id| id.to_string());
        let text = if has_colon {
            as_yaml(key)
        } else {
            format!("{}: {}", as_yaml(key), next_id.unwrap_or_default())
        };
        Item {
            label: key.to_owned(),
            text,
            kind: CompletionItemKind::Property,
            description: hover::description(graph, &graph.conjuncts(id)).map(str::to_owned),
        }
    };
    missing.map(item).collect()
}

/// Returns the id to offer for `item`, which neither `file` nor its parent snapshot uses.
fn next_id(file: &File, item: Node<'_>) -> Option<i64> {
    let parent = file.input().ok().and_then(|input| input.parent());
    let bytes = parent.as_ref().map_or(&[][..], AsRef::as_ref);
    mentions::next_id(item, Document::read(bytes, Options::of(Format::Yaml)).0.root())
}

fn values(graph: &Graph, schemas: &[Id]) -> Vec<Item> {
    let mut items = Vec::new();
    for schema in schemas.iter().map(|&id| &graph[id]) {
        let fixed = schema.values();
        let mut words: Vec<String> = fixed
            .iter()
            .flatten()
            .map(|value| value.as_str().map_or_else(|| value.to_string(), as_yaml))
            .collect();
        let types = schema.data("type").filter(|_| fixed.is_none());
        for name in types
            .into_iter()
            .flat_map(|types| types.items().chain([types]))
            .filter_map(Node::as_str)
        {
            match name {
                "boolean" => words.extend(["true", "false"].map(str::to_owned)),
                "null" => words.push("null".to_owned()),
                _ => {}
            }
        }
        items.extend(words.into_iter().map(|text| Item {
            label: text.clone(),
            text,
            kind: CompletionItemKind::Value,
            description: None,
        }));
    }
    items
}

/// Returns `text` in YAML, with quotes if it needs them.
fn as_yaml(text: &str) -> String {
    if edit::is_bare(text, true) { text.to_owned() } else { spec_document::json_string(text) }
}
