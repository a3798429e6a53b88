//! What the schema says about the key or value under the cursor.

use lsp_types::{Hover, MarkupContent, MarkupKind};
use spec_schema::applicable::{self, Branches};
use spec_schema::{Graph, Id, Validator};

use crate::recovery;
use crate::workspace::File;

pub(crate) fn hover(file: &File, schema: &Validator, offset: usize) -> Option<Hover> {
    let (graph, document) = (schema.graph(), recovery::read(&file.text.content, None));
    let word = recovery::word_at(&document, offset)?;
    let schemas_at = |node| applicable::at(schema, node, Branches::Tagged);
    // An item of a list of names has no description but that of the list.
    let mut nodes = std::iter::successors(Some(word.value()), |node| {
        node.parent().filter(|parent| parent.is_list())
    });
    let mut value = nodes.find_map(|node| description(graph, &schemas_at(node)))?.to_owned();
    if let Some(default) =
        schemas_at(word.value()).into_iter().find_map(|id| graph[id].data("default"))
    {
        value = format!("{value}\n\nDefault: {default}");
    }
    let contents = MarkupContent { kind: MarkupKind::PlainText, value }.into();
    Some(Hover { contents, range: Some(file.text.range(word.span())) })
}

/// Returns the first description among `schemas`.
pub(crate) fn description<'g>(graph: &'g Graph, schemas: &[Id]) -> Option<&'g str> {
    schemas.iter().find_map(|&id| graph[id].data("description")?.as_str())
}
