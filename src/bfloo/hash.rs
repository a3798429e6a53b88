//! The content hash of a snapshot: SHA-256 over its canonical JSON (RFC 8785).

use std::fmt::Write as _;

use serde::ser::{Serialize, SerializeMap, Serializer};
use sha2::{Digest, Sha256};

use crate::bfloo::rules;
use crate::embedded::Entry;
use spec_document::{Content, Node};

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

    /// The canonical form sorts keys, so these three stand in their order. Tables go in one by
    /// one, because the canonicalizer holds a whole object in memory, several times over.
    fn digest(&self, with_tables: bool) -> String {
        let mut hasher = Sha256::new();
        hasher.update("{");
        if let Some(description) = self.description {
            hasher.update("\"description\":");
            hasher.update(canonical(&description));
            hasher.update(",");
        }
        hasher.update("\"engineKey\":");
        hasher.update(canonical(&self.engine_key));
        if with_tables {
            hasher.update(",\"tables\":[");
            for (index, table) in self.tables.items().enumerate() {
                hasher.update(if index == 0 { "" } else { "," });
                hasher.update(canonical(&Hashed(table, Level::Table)));
            }
            hasher.update("]");
        }
        hasher.update("}");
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

// It fails only on a number that is not finite, which no valid document has.
fn canonical(value: &impl Serialize) -> Vec<u8> {
    serde_json_canonicalizer::to_vec(value).unwrap_or_default()
}

/// A node, which knows whether it is on the way to a column's `constraints`.
struct Hashed<'d>(Node<'d>, Level);

#[derive(Clone, Copy, PartialEq)]
enum Level {
    Table,
    Column,
    ColumnConstraints,
    Other,
}

impl Serialize for Hashed<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(node, level) = *self;
        match node.content() {
            Content::Null => serializer.serialize_unit(),
            Content::Bool(value) => serializer.serialize_bool(value),
            Content::Number(number) => serializer.serialize_f64(number.as_f64()),
            Content::String(text) => serializer.serialize_str(text),
            Content::List => serializer.collect_seq(node.items().map(|item| Self(item, level))),
            Content::Map => {
                let mut map = serializer.serialize_map(None)?;
                for (key, value) in node.members() {
                    let inner = match (level, key.text()) {
                        (Level::Table, "columns") => Level::Column,
                        (Level::Column, "constraints") => Level::ColumnConstraints,
                        _ => Level::Other,
                    };
                    map.serialize_entry(key.text(), &Self(value, inner))?;
                }
                if level == Level::ColumnConstraints && node.get("nullable").is_none() {
                    map.serialize_entry("nullable", &true)?;
                }
                map.end()
            }
        }
    }
}
