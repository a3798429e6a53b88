//! The tables of a valid file. The public types belong to one version each, and these to none.

use serde::{Deserialize, Deserializer};
use serde_json::Value;
use spec_document::Node;

use crate::Kind;
use crate::bfloo::rules;

pub(crate) struct Snapshot<'d> {
    pub(super) description: Option<&'d str>,
    pub(super) tables: Vec<Table<'d>>,
}

#[derive(Deserialize)]
pub(super) struct Table<'d> {
    pub name: &'d str,
    pub description: Option<&'d str>,
    pub columns: Vec<Column<'d>>,
    #[serde(default)]
    pub constraints: Vec<Constraint<'d>>,
}

#[derive(Deserialize)]
pub(super) struct Column<'d> {
    pub name: &'d str,
    #[serde(rename = "type")]
    pub ty: &'d str,
    pub description: Option<&'d str>,
    #[serde(default, deserialize_with = "even_null")]
    pub default: Option<Value>,
    #[serde(default)]
    pub constraints: ColumnConstraints<'d>,
}

#[derive(Default, Deserialize)]
pub(super) struct ColumnConstraints<'d> {
    pub nullable: Option<bool>,
    #[serde(borrow, alias = "min_length", alias = "min_value")]
    pub least: Option<Bound<'d>>,
    #[serde(alias = "max_length", alias = "max_value")]
    pub most: Option<Bound<'d>>,
}

#[derive(Deserialize)]
pub(super) struct Bound<'d> {
    pub name: &'d str,
    pub value: i64,
}

#[derive(Deserialize)]
pub(super) struct Constraint<'d> {
    pub name: &'d str,
    #[serde(rename = "type")]
    pub kind: &'d str,
    pub description: Option<&'d str>,
    pub columns: Vec<&'d str>,
    pub references: Option<Target<'d>>,
    pub on_delete: Option<&'d str>,
    pub on_update: Option<&'d str>,
}

#[derive(Deserialize)]
pub(super) struct Target<'d> {
    pub table: &'d str,
    pub columns: Vec<&'d str>,
}

impl<'d> Snapshot<'d> {
    /// `None` if the file has no snapshot, or its engine is not PostgreSQL.
    pub(crate) fn of(kind: Kind, engine: &str, root: Node<'d>) -> Option<Self> {
        let tables = rules::tables(kind, root).filter(|_| engine == rules::postgresql::ENGINE)?;
        let description =
            rules::snapshot(kind, root).and_then(|map| map.get("description")?.as_str());
        Some(Self { description, tables: Vec::deserialize(tables).ok()? })
    }
}

impl<'d> Table<'d> {
    /// Its primary key and its unique constraints.
    pub(super) fn keys(&self) -> impl Iterator<Item = &Constraint<'d>> {
        self.constraints.iter().filter(|constraint| constraint.references.is_none())
    }

    pub(super) fn foreign_keys(&self) -> impl Iterator<Item = (&Constraint<'d>, &Target<'d>)> {
        self.constraints
            .iter()
            .filter_map(|constraint| Some((constraint, constraint.references.as_ref()?)))
    }
}

impl Column<'_> {
    pub(super) fn is_serial(&self) -> bool {
        self.ty == "serial"
    }

    pub(super) fn is_nullable(&self) -> bool {
        self.constraints.nullable != Some(false) && !self.is_serial()
    }
}

impl Constraint<'_> {
    pub(super) fn is_primary_key(&self) -> bool {
        self.kind == "primary_key"
    }
}

fn even_null<'de, D: Deserializer<'de>>(value: D) -> Result<Option<Value>, D::Error> {
    Value::deserialize(value).map(Some)
}
