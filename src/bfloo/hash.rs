//! The content hash of a snapshot: SHA-256 over its canonical JSON (RFC 8785).

use std::fmt::Write as _;

use serde::Serialize;
use sha2::{Digest, Sha256};

use crate::bfloo::rules;
use crate::embedded::Entry;
use spec_document::{Content, Node, Number};

/// What is hashed.
pub(crate) struct Snapshot<'d> {
    engine_key: String,
    description: Option<&'d str>,
    tables: Node<'d>,
}

impl<'d> Snapshot<'d> {
    /// The snapshot in a file that `schema` accepts, if it has one.
    pub(crate) fn of(schema: &Entry, root: Node<'d>) -> Option<Self> {
        let description = rules::snapshot(schema.kind, root)
            .and_then(|snapshot| snapshot.get("description")?.as_str());
        Some(Self {
            engine_key: format!("{}:{}", schema.engine?.to_lowercase(), schema.version?),
            description: description.map(|text| text.trim_matches(is_javascript_space)),
            tables: rules::tables(schema.kind, root)?,
        })
    }

    pub(crate) fn hash(&self) -> String {
        self.digest(true)
    }

    /// Whether `recorded` is its hash. Without tables, it may have been hashed without their key.
    pub(crate) fn has_hash(&self, recorded: &str) -> bool {
        self.hash() == recorded
            || (self.tables.items().next().is_none() && self.digest(false) == recorded)
    }

    /// The canonical form sorts keys, so these three stand in their order.
    fn digest(&self, with_tables: bool) -> String {
        let (mut hasher, mut writer) = (Sha256::new(), Writer::default());
        writer.text.push(b'{');
        if let Some(description) = self.description {
            writer.text.extend(b"\"description\":");
            writer.string(description);
            writer.text.push(b',');
        }
        writer.text.extend(b"\"engineKey\":");
        writer.string(&self.engine_key);
        if with_tables {
            writer.text.extend(b",\"tables\":[");
            for (index, table) in self.tables.items().enumerate() {
                writer.text.extend((index > 0).then_some(b','));
                writer.value(table, Level::Table);
                hasher.update(&writer.text);
                writer.text.clear();
            }
            writer.text.push(b']');
        }
        writer.text.push(b'}');
        hasher.update(&writer.text);
        hasher.finalize().iter().fold(String::from("sha256:"), |mut hex, byte| {
            _ = write!(hex, "{byte:02x}");
            hex
        })
    }
}

/// What the bfloo CLI trims: JavaScript counts the byte order mark as space, but not U+0085.
pub(crate) fn is_javascript_space(c: char) -> bool {
    (c.is_whitespace() && c != '\u{85}') || c == '\u{feff}'
}

/// Whether a node is on the way to a column's `constraints`.
#[derive(Clone, Copy, PartialEq)]
enum Level {
    Table,
    Column,
    ColumnConstraints,
    Other,
}

/// Writes canonical JSON. The crate for that holds each object in memory several times over, and
/// would take longer than all other stages. So it writes only what is hard: numbers and escapes.
#[derive(Default)]
struct Writer<'d> {
    text: Vec<u8>,
    /// The members of each map that is being written. One without a node is `nullable: true`.
    members: Vec<(&'d str, Option<Node<'d>>)>,
}

impl<'d> Writer<'d> {
    fn value(&mut self, node: Node<'d>, level: Level) {
        match node.content() {
            Content::Null => self.text.extend(b"null"),
            Content::Bool(value) => self.text.extend(if value { &b"true"[..] } else { b"false" }),
            Content::Number(Number::Integer(small)) if let Ok(small) = i32::try_from(small) => {
                _ = serde_json::to_writer(&mut self.text, &small);
            }
            Content::Number(number) => self.by_the_crate(&number.as_f64()),
            Content::String(text) => self.string(text),
            Content::List => {
                self.text.push(b'[');
                for (index, item) in node.items().enumerate() {
                    self.text.extend((index > 0).then_some(b','));
                    self.value(item, level);
                }
                self.text.push(b']');
            }
            Content::Map => self.map(node, level),
        }
    }

    fn map(&mut self, map: Node<'d>, level: Level) {
        let first = self.members.len();
        self.members.extend(map.members().map(|(key, value)| (key.text(), Some(value))));
        if level == Level::ColumnConstraints && map.get("nullable").is_none() {
            self.members.push(("nullable", None));
        }
        self.members[first..]
            .sort_unstable_by(|(one, _), (other, _)| one.encode_utf16().cmp(other.encode_utf16()));
        self.text.push(b'{');
        for index in first..self.members.len() {
            let (key, value) = self.members[index];
            self.text.extend((index > first).then_some(b','));
            self.string(key);
            self.text.push(b':');
            match (value, level, key) {
                (None, ..) => self.text.extend(b"true"),
                (Some(value), Level::Table, "columns") => self.value(value, Level::Column),
                (Some(value), Level::Column, "constraints") => {
                    self.value(value, Level::ColumnConstraints);
                }
                (Some(value), ..) => self.value(value, Level::Other),
            }
        }
        self.text.push(b'}');
        self.members.truncate(first);
    }

    fn string(&mut self, text: &str) {
        if text.bytes().any(|byte| byte < b' ' || byte == b'"' || byte == b'\\') {
            return self.by_the_crate(&text);
        }
        self.text.push(b'"');
        self.text.extend(text.as_bytes());
        self.text.push(b'"');
    }

    // It fails only on a number that is not finite, which no valid document has.
    fn by_the_crate(&mut self, value: &impl Serialize) {
        self.text.extend(serde_json_canonicalizer::to_vec(value).unwrap_or_default());
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;
    use spec_document::Document;

    use super::{Level, Writer};

    #[test]
    fn the_text_is_that_of_the_crate() {
        let value = json!({"b": [1, -7, 5.0, 1e21, 0.1, 1_u64 << 53, null], "\u{e000}": "\n\"\u{7f}é", "🙂": {}, "a": {"": true, "A": false}});
        let (document, mut writer) = (Document::from_value(&value).0, Writer::default());
        writer.value(document.root().unwrap(), Level::Other);
        assert_eq!(writer.text, serde_json_canonicalizer::to_vec(&value).unwrap());
    }
}
