//! The snapshot in a valid file.

use spec_document::Node;

use crate::check::InvalidNodes;
use crate::embedded::EmbeddedSchema;
use crate::engine::tables::Table;
use crate::{Kind, engine};

/// What a working file, a stored file and a list of tables have in common.
pub(crate) struct Snapshot<'d> {
    pub schema: &'static EmbeddedSchema,
    pub description: Option<&'d str>,
    pub table_list: Node<'d>,
}

impl<'d> Snapshot<'d> {
    /// Returns the snapshot in a file that `schema` accepts, if it has one.
    pub(crate) fn of(schema: &'static EmbeddedSchema, root: Node<'d>) -> Option<Self> {
        let description =
            snapshot_map(schema.kind, root).and_then(|map| map.get("description")?.as_str());
        Some(Self { schema, description, table_list: table_list(schema.kind, root)? })
    }

    /// Returns its tables, or `None` if its engine is not PostgreSQL.
    pub(crate) fn tables(&self) -> Option<Vec<Table<'d>>> {
        let tables = self.table_list.items().map(|node| Table::read(node, InvalidNodes::none()));
        self.is_postgresql().then(|| tables.collect())
    }

    pub(crate) fn is_postgresql(&self) -> bool {
        self.schema.engine == Some(engine::NAME)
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

/// Returns a file's list of tables.
pub(crate) fn table_list(kind: Kind, root: Node<'_>) -> Option<Node<'_>> {
    if kind == Kind::Tables { Some(root) } else { snapshot_map(kind, root)?.get("tables") }
}
