//! The working file that an import writes. Each part knows the span that it was made from.

use std::collections::BTreeMap;

use serde::{Serialize, Serializer};
use serde_json::Value;
use spec_document::Span;

use crate::catalog::{Object, Spanned};
use crate::syntax::Name;

#[derive(Serialize)]
pub(crate) struct File<'a> {
    pub schema: Schema<'a>,
    pub snapshot: Header<'a>,
}

#[derive(Serialize)]
pub(crate) struct Schema<'a> {
    pub name: &'a str,
}

#[derive(Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) struct Header<'a> {
    pub label: &'a str,
    pub engine_version: &'a str,
    #[serde(flatten)]
    pub content: &'a Snapshot<'a>,
}

#[derive(Default, Serialize)]
pub(crate) struct Snapshot<'c> {
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub enums: Vec<Enum<'c>>,
    pub tables: Vec<Table<'c>>,
}

/// What all things with an id have in common.
#[derive(Serialize)]
pub(crate) struct Item<'c> {
    pub id: usize,
    pub name: &'c str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub description: Option<&'c Spanned<String>>,
    #[serde(skip)]
    pub span: Span,
}

#[derive(Serialize)]
pub(crate) struct Enum<'c> {
    #[serde(flatten)]
    pub item: Item<'c>,
    pub values: Vec<Item<'c>>,
}

#[derive(Serialize)]
pub(crate) struct Table<'c> {
    #[serde(flatten)]
    pub item: Item<'c>,
    pub columns: Vec<Column<'c>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub constraints: Vec<Constraint<'c>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub indexes: Vec<Index<'c>>,
}

#[derive(Serialize)]
pub(crate) struct Column<'c> {
    #[serde(flatten)]
    pub item: Item<'c>,
    #[serde(rename = "type")]
    pub ty: &'static str,
    #[serde(rename = "enum", skip_serializing_if = "Option::is_none")]
    pub enum_name: Option<&'c str>,
    #[serde(flatten)]
    pub modifiers: BTreeMap<&'static str, i64>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub array: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub identity: Option<Spanned<&'static str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub default: Option<Spanned<Value>>,
    #[serde(skip_serializing_if = "ColumnConstraints::is_empty")]
    pub constraints: ColumnConstraints<'c>,
    #[serde(skip)]
    pub has_sequence: bool,
}

#[derive(Serialize)]
pub(crate) struct ColumnConstraints<'c> {
    #[serde(skip_serializing_if = "Clone::clone")]
    pub nullable: bool,
    #[serde(flatten)]
    pub bounds: BTreeMap<&'static str, Spanned<Bound<'c>>>,
}

#[derive(Serialize)]
pub(crate) struct Bound<'c> {
    pub name: &'c str,
    pub value: Value,
}

#[derive(Serialize)]
pub(crate) struct Constraint<'c> {
    #[serde(flatten)]
    pub item: Item<'c>,
    #[serde(rename = "type")]
    pub ty: &'static str,
    pub columns: &'c [Name],
    #[serde(flatten)]
    pub foreign_key: Option<ForeignKey<'c>>,
}

#[derive(Serialize)]
pub(crate) struct ForeignKey<'c> {
    pub references: Target<'c>,
    pub on_delete: &'static str,
    pub on_update: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub deferrable: Option<&'static str>,
}

#[derive(Serialize)]
pub(crate) struct Target<'c> {
    pub table: &'c str,
    pub columns: &'c [Name],
}

#[derive(Serialize)]
pub(crate) struct Index<'c> {
    #[serde(flatten)]
    pub item: Item<'c>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub unique: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub method: Option<&'c str>,
    pub columns: Vec<Value>,
    #[serde(rename = "where", skip_serializing_if = "Vec::is_empty")]
    pub conditions: Vec<Condition<'c>>,
}

#[derive(Serialize)]
pub(crate) struct Condition<'c> {
    pub column: &'c Name,
    pub test: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub value: Option<Value>,
}

impl<T: Serialize> Serialize for Spanned<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.value.serialize(serializer)
    }
}

impl<'c> Item<'c> {
    /// Returns `object` as the item that follows `list`, without a description.
    pub(crate) fn after<T>(list: &[T], object: &'c Object) -> Self {
        Self { id: list.len() + 1, name: &object.name, description: None, span: object.span }
    }

    /// Returns the span of its description if `keys` lead there, and else its own.
    fn span_at(&self, keys: &[&str]) -> Span {
        self.description.filter(|_| keys == ["description"]).map_or(self.span, |own| own.span)
    }
}

impl ColumnConstraints<'_> {
    fn is_empty(&self) -> bool {
        self.nullable && self.bounds.is_empty()
    }
}

impl Snapshot<'_> {
    /// Returns the span of the smallest thing that holds what the file has at `pointer`, and that can
    /// be left out on its own.
    pub(crate) fn span_at(&self, pointer: &str) -> Option<Span> {
        fn at<'a, T>(list: &'a [T], position: &str) -> Option<&'a T> {
            list.get(position.parse::<usize>().ok()?)
        }
        let keys: Vec<_> = pointer.strip_prefix("/snapshot/")?.split('/').collect();
        let (table, keys) = match &keys[..] {
            ["enums", position, rest @ ..] => {
                return Some(at(&self.enums, position)?.item.span_at(rest));
            }
            ["tables", position, rest @ ..] => (at(&self.tables, position)?, rest),
            _ => return None,
        };
        Some(match keys {
            ["columns", position, rest @ ..] => at(&table.columns, position)?.span_at(rest),
            ["constraints", position, rest @ ..] => {
                at(&table.constraints, position)?.item.span_at(rest)
            }
            ["indexes", position, rest @ ..] => at(&table.indexes, position)?.item.span_at(rest),
            _ => table.item.span_at(keys),
        })
    }
}

impl Column<'_> {
    fn span_at(&self, keys: &[&str]) -> Span {
        let inner = match keys {
            ["default", ..] => self.default.as_ref().map(|own| own.span),
            ["identity"] => self.identity.as_ref().map(|own| own.span),
            ["constraints", key, ..] => self.constraints.bounds.get(key).map(|own| own.span),
            _ => None,
        };
        inner.unwrap_or_else(|| self.item.span_at(keys))
    }
}
