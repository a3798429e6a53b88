//! [`Snapshot`]: what a working file, a stored file and a list of tables have in common.

use spec_document::Node;

use super::hash::is_javascript_space;
use crate::embedded::{EmbeddedSchema, Kind};
use crate::engine::diff::Side;
use crate::engine::model::{Database, Unsupported};
use crate::engine::{self, SnapshotNodes};

/// The keys beside `tables` that only name or describe a snapshot.
const METADATA_KEYS: [&str; 3] = ["label", "engine-version", "description"];

/// The snapshot in a file, and the schema that it follows.
pub(crate) struct Snapshot<'d> {
    pub schema: &'static EmbeddedSchema,
    /// The map that holds the tables, which a bare list has not.
    pub map: Option<Node<'d>>,
    pub table_list: Node<'d>,
}

impl<'d> Snapshot<'d> {
    /// Returns the snapshot in a file of `schema`, if it has one.
    pub(crate) fn of(schema: &'static EmbeddedSchema, root: Node<'d>) -> Option<Self> {
        let (map, table_list) = (snapshot_map(schema.kind, root), table_list(schema.kind, root)?);
        Some(Self { schema, map, table_list })
    }

    pub(crate) fn description(&self) -> Option<&'d str> {
        self.map?.get("description")?.as_str()
    }

    pub(crate) fn label(&self) -> Option<&'d str> {
        self.map?.get("label")?.as_str()
    }

    /// Returns the members beside `tables` that say what the database holds, with their keys.
    pub(crate) fn other_content(&self) -> impl Iterator<Item = (Node<'d>, Node<'d>)> {
        let members = self.map.into_iter().flat_map(Node::members);
        members.filter(|(key, _)| key.text() != "tables" && !METADATA_KEYS.contains(&key.text()))
    }

    pub(crate) fn is_postgresql(&self) -> bool {
        self.schema.engine == Some(engine::NAME)
    }

    pub(crate) fn nodes(&self) -> SnapshotNodes<'d> {
        SnapshotNodes { map: self.map, tables: self.table_list }
    }

    /// Reads what the snapshot creates, which must be [PostgreSQL's](Snapshot::is_postgresql).
    pub(crate) fn database(&self) -> Result<Database<'d>, Unsupported<'d>> {
        match self.other_content().find(|&(_, value)| Some(value) != self.nodes().enums()) {
            Some((key, _)) => Err(Unsupported(key)),
            None => Database::read(self.nodes()),
        }
    }

    /// Reads the snapshot as one side of a comparison.
    pub(crate) fn side(&self) -> Result<Side<'d>, Unsupported<'d>> {
        // The content hash trims the description too.
        let description = self.description().unwrap_or_default().trim_matches(is_javascript_space);
        Ok(Side {
            database: self.database()?,
            table_list: Some(self.table_list),
            description: self.map.map(|_| description),
            ..Side::default()
        })
    }
}

/// Returns the map that holds a file's description and tables.
pub(crate) fn snapshot_map(kind: Kind, root: Node<'_>) -> Option<Node<'_>> {
    match kind {
        Kind::Working => root.get("snapshot"),
        Kind::Stored => Some(root),
        _ => None,
    }
}

/// Returns the lists of a file's snapshot, if it has one.
pub(crate) fn snapshot_nodes(kind: Kind, root: Node<'_>) -> Option<SnapshotNodes<'_>> {
    Some(SnapshotNodes { map: snapshot_map(kind, root), tables: table_list(kind, root)? })
}

/// Returns a file's list of tables.
pub(crate) fn table_list(kind: Kind, root: Node<'_>) -> Option<Node<'_>> {
    if kind == Kind::Tables { Some(root) } else { snapshot_map(kind, root)?.get("tables") }
}
