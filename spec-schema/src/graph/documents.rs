//! The files of a graph in the form that `referencing` takes, and a map from its values back to our
//! nodes.

use std::collections::HashMap;
use std::sync::Arc;

use referencing::{Draft, Registry};
use serde_json::Value;
use spec_document::{Node, NodeId};

use super::dialect::{Dialect, known_draft};
use super::keywords;
use crate::error::{ErrorKind, Problem, Result};
use crate::sources::{File, uris};

pub(super) struct Document {
    /// The URI by which references name the document.
    pub uri: String,
    /// The URI that the document was read from.
    location: String,
    pub file: Arc<File>,
    pub dialect: Dialect,
    /// The value is boxed because origins are looked up by address.
    value: Box<Value>,
}

/// Where a value that could be a schema was written.
#[derive(Clone, Copy)]
pub(super) struct Origin {
    pub document: usize,
    pub node: NodeId,
    /// The draft that it or the nearest object around it names.
    pub draft: Draft,
    pub is_definition: bool,
}

#[derive(Default)]
pub(super) struct Documents {
    pub all: Vec<Document>,
    origins: HashMap<*const Value, Origin>,
}

impl Documents {
    pub(super) fn add(&mut self, uri: &str, location: &str, file: Arc<File>, dialect: Dialect) {
        let root = file.root();
        let mut value = Box::new(outline(root));
        // `referencing` would look for a custom meta-schema, for which the dialect stands in.
        if let Some(named) = value.get_mut("$schema") {
            *named = keywords::describe(dialect.draft).1.into();
        }
        self.index(&value, root, dialect.draft, false);
        let (uri, location) = (uri.to_owned(), location.to_owned());
        self.all.push(Document { uri, location, file, dialect, value });
    }

    fn index(&mut self, value: &Value, node: Node<'_>, draft: Draft, is_definition: bool) {
        let draft = value["$schema"].as_str().and_then(known_draft).unwrap_or(draft);
        if value.is_object() || value.is_boolean() {
            let origin = Origin { document: self.all.len(), node: node.id(), draft, is_definition };
            self.origins.insert(value, origin);
        }
        for (item, node) in value.as_array().into_iter().flatten().zip(node.items()) {
            self.index(item, node, draft, false);
        }
        let defines = node.key().is_some_and(|key| {
            matches!(key.text(), "definitions" | "$defs")
                || (key.text() == "schemas" && node.pointer() == "/components/schemas")
        });
        for (key, member) in node.members() {
            self.index(&value[key.text()], member, draft, defines);
        }
    }

    /// Returns the origin of `value`, or `None` if it is neither an object nor a boolean.
    pub(super) fn origin(&self, value: &Value) -> Option<Origin> {
        self.origins.get(&std::ptr::from_ref(value)).copied()
    }

    /// Returns the file that `reference` names if `document` stands for the URI `base`.
    pub(super) fn beside(&self, document: usize, base: &str, reference: &str) -> Option<String> {
        let (path, _) = uris::split_fragment(reference);
        let folder = base.rfind('/').map(|end| &base[..=end]);
        let path = folder.and_then(|folder| path.strip_prefix(folder)).unwrap_or(path);
        uris::join(&self.all[document].location, path)
    }

    pub(super) fn registry(&self) -> Result<Registry<'_>> {
        prepare(&self.all).map_err(|error| {
            let message = format!("invalid `$id` or `$schema`: {error}");
            let blamed = self.all.chunks(1).find(|alone| prepare(alone).is_err());
            let problem = match blamed {
                Some([Document { file, .. }]) => file.problem(file.root(), message),
                _ => Problem::new(message),
            };
            problem.fail(ErrorKind::InvalidSchema)
        })
    }
}

/// Converts `node` to a value that keeps only the strings which `referencing` needs to find
/// schemas.
fn outline(node: Node<'_>) -> Value {
    if node.is_list() {
        return node.items().map(outline).collect();
    }
    if node.is_map() {
        return node.members().map(|(key, value)| (key.text(), outline(value))).collect();
    }
    match (node.as_str(), node.key().map_or("", Node::text)) {
        // `referencing` would follow these references itself, and fail without saying where.
        (Some(_), "$ref" | "$dynamicRef") => "#".into(),
        (Some(id), "$id" | "id") => uris::encode_reference(id).into(),
        (Some(uri), "$schema") if let Some(draft) = known_draft(uri) => {
            keywords::describe(draft).1.into()
        }
        (Some(text), "$schema" | "$anchor" | "$dynamicAnchor") => text.into(),
        _ => node.as_bool().into(),
    }
}

fn prepare(documents: &[Document]) -> Result<Registry<'_>, referencing::Error> {
    let resources = documents.iter().map(|document| {
        (&document.uri, document.dialect.draft.create_resource_ref(&document.value))
    });
    Registry::new().retrieve_known_draft_meta_schemas(false).extend(resources)?.prepare()
}
