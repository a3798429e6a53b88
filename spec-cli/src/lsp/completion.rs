//! What could be written at the cursor.
//!
//! A mark takes the place of the word there, and the tree then tells where that is.

use std::collections::HashSet;
use std::ops::Range;

use serde_json::{Value, json};
use spec_build::{Graph, Id};
use spec_document::edit::{self, Edit};
use spec_document::{Document, Format, Node, Options, Span};

use super::workspace::File;
use super::{mending, schema, symbols};

const MARK: &str = "bfloo0cursor";

/// The protocol's kinds of item.
const PROPERTY: u8 = 10;
const VALUE: u8 = 12;
const REFERENCE: u8 = 18;

struct Item {
    label: String,
    text: String,
    kind: u8,
    description: Option<String>,
}

pub(super) fn complete(file: &File, graph: &Graph, offset: usize) -> Value {
    let text = &file.text.content;
    let line = file.text.line(file.text.position(offset).line);
    let is_letter = |c: char| c.is_alphanumeric() || "_-.$".contains(c);
    let start = line.start + text[line.start..offset].trim_end_matches(is_letter).len();
    let word = start..line.end - text[offset..line.end].trim_start_matches(is_letter).len();
    let has_colon = text[word.end..line.end].trim_start_matches(['"', '\'', ' ']).starts_with(':');

    let document = marked(text, &line, &word, has_colon);
    let mark = mending::word_at(&document, word.start).filter(|node| node.text() == MARK);
    let mut items =
        mark.map(|mark| items(graph, mark, file.kind.is_some(), has_colon)).unwrap_or_default();
    let mut seen = HashSet::new();
    items.retain(|item| seen.insert(item.label.clone()));
    let item = |(position, item): (usize, Item)| {
        let edit = file.text.edit(&Edit { span: Span::new(word.clone()), text: item.text });
        json!({"label": item.label, "kind": item.kind, "documentation": item.description, "sortText": format!("{position:05}"), "textEdit": edit})
    };
    items.into_iter().enumerate().map(item).collect()
}

/// The tree of `text` with the mark in place of `word`, which is in `line`.
fn marked(
    text: &str,
    line: &Range<usize>,
    word: &Range<usize>,
    has_colon: bool,
) -> Document<'static> {
    let (before, after) = (&text[line.start..word.start], &text[word.end..line.end]);
    let with_line_end = |end: &str| [&text[..word.start], MARK, end, &text[line.end..]].concat();
    // Alone on its line it is a key, unless it is between brackets that an earlier line has opened.
    let colon = if before.trim().is_empty() && !has_colon { ":" } else { "" };
    if !colon.is_empty() {
        let as_written = with_line_end(after);
        let (document, _) = Document::read(as_written.as_bytes(), Options::of(Format::Yaml));
        let holder = mending::word_at(&document, word.start).and_then(Node::parent);
        if holder.is_some_and(|holder| holder.source().starts_with(['[', '{'])) {
            return document.into_owned();
        }
    }
    let closers = mending::closers(&[before, MARK, after].concat());
    // After a dash, the keys of the following lines make it a key too.
    let ends = [format!("{colon}{after}"), format!("{colon}{after}{closers}"), format!(":{after}")];
    let texts = ends.map(|end| with_line_end(&end));
    let clean = texts
        .iter()
        .map(|text| Document::read(text.as_bytes(), Options::of(Format::Yaml)).0)
        .find(|document| has_mark(document, word.start));
    clean.map_or_else(
        || {
            mending::read(
                &texts[if before.trim() == "-" && !has_colon { 2 } else { 1 }],
                Some(word.start),
            )
        },
        Document::into_owned,
    )
}

fn has_mark(document: &Document<'_>, offset: usize) -> bool {
    mending::word_at(document, offset).is_some_and(|node| node.text() == MARK)
}

fn items(graph: &Graph, mark: Node<'_>, is_ours: bool, has_colon: bool) -> Vec<Item> {
    // The mark stands for a key of this map, or else for this value, which may become a map.
    let place = if mark.is_key() { mark.parent().unwrap_or(mark) } else { mark };
    let schemas = schema::at(graph, place);
    let mut items = Vec::new();
    if mark.is_key() || mark.key().is_none() {
        items.extend(keys(graph, &schemas, place, is_ours, has_colon));
    }
    if place.members().count() < 2 {
        let is_item = place.key().is_none();
        items.extend(values(graph, &schemas).into_iter().filter(|_| !mark.is_key() || is_item));
    }
    if is_ours {
        let plain =
            |text: String, kind| Item { label: text.clone(), text, kind, description: None };
        items.extend(
            symbols::names_for(place).into_iter().map(|name| plain(written(name), REFERENCE)),
        );
        let is_id = mark.key().is_some_and(|key| key.text() == "id");
        items.extend(
            mark.parent()
                .filter(|_| is_id)
                .and_then(symbols::next_id)
                .map(|id| plain(id.to_string(), VALUE)),
        );
    }
    items
}

fn keys(graph: &Graph, schemas: &[Id], map: Node<'_>, is_ours: bool, has_colon: bool) -> Vec<Item> {
    let properties = schemas.iter().flat_map(|&id| graph[id].named("properties"));
    let missing = properties.filter(|&(key, id)| map.get(key).is_none() && !graph.is_never(id));
    let item = |(key, id): (&str, Id)| {
        let next_id =
            symbols::next_id(map).filter(|_| is_ours && key == "id").map(|id| id.to_string());
        let text = if has_colon {
            written(key)
        } else {
            format!("{}: {}", written(key), next_id.unwrap_or_default())
        };
        Item {
            label: key.to_owned(),
            text,
            kind: PROPERTY,
            description: schema::description(graph, &graph.conjuncts(id)).map(str::to_owned),
        }
    };
    missing.map(item).collect()
}

fn values(graph: &Graph, schemas: &[Id]) -> Vec<Item> {
    let mut items = Vec::new();
    for schema in schemas.iter().map(|&id| &graph[id]) {
        let fixed = schema.values();
        let mut words: Vec<String> = fixed
            .iter()
            .flatten()
            .map(|value| value.as_str().map_or_else(|| value.to_string(), written))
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
            kind: VALUE,
            description: None,
        }));
    }
    items
}

/// `text` in YAML, with quotes if it needs them.
fn written(text: &str) -> String {
    if edit::is_bare(text, true) { text.to_owned() } else { spec_document::json_string(text) }
}
