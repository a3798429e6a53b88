//! [`Target`]: what a file is validated as.

use spec_document::Node;

use crate::embedded::{EmbeddedSchema, Kind, registry};

/// What a file is validated as.
#[derive(Clone, Copy)]
pub(crate) struct Target {
    pub schema: &'static EmbeddedSchema,
    /// The file's engine. Without one, a manifest may name the versions of any engine, and each
    /// entry of a configuration is checked by the schema of its own.
    pub engine: Option<&'static str>,
}

impl Target {
    /// Returns the target of a file that is held to `schema` alone.
    pub(crate) fn of(schema: &'static EmbeddedSchema) -> Self {
        Self { schema, engine: schema.engine }
    }

    /// Returns each schema that checks a part of the file.
    pub(crate) fn schemas(self) -> impl Iterator<Item = &'static EmbeddedSchema> {
        let mixes_engines = self.schema.kind == Kind::Config && self.engine.is_none();
        registry::of_kind(self.schema.kind)
            .filter(move |&schema| mixes_engines || schema == self.schema)
    }

    /// Returns the one of [those schemas](Target::schemas) that checks `node`.
    pub(crate) fn schema_at(self, node: Node<'_>) -> &'static EmbeddedSchema {
        let named = entry_around(node).and_then(|entry| entry.get("engine")).map_or("", Node::text);
        let is_named = |schema: &&EmbeddedSchema| {
            schema.engine.is_some_and(|own| own.eq_ignore_ascii_case(named))
        };
        self.schemas().find(is_named).unwrap_or(self.schema)
    }
}

/// Returns the value under `schemas` that holds `node`, or is it.
fn entry_around(node: Node<'_>) -> Option<Node<'_>> {
    let way_up: Vec<_> = std::iter::successors(Some(node), |inner| inner.parent()).collect();
    match way_up[..] {
        [.., entry, schemas, _root] if schemas.key()?.text() == "schemas" => Some(entry),
        _ => None,
    }
}
