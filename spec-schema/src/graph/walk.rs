//! One walk over the loaded files, by schema structure, so that data is never taken for a schema.

use std::collections::{HashMap, VecDeque};
use std::sync::Arc;

use referencing::{Draft, Registry, Resolver};
use serde_json::Value;
use spec_document::{Node, NodeId};

use super::Graph;
use super::dialect::{Dialect, draft_of};
use super::documents::{Documents, Origin};
use super::keywords::{self, Role};
use super::subschema::{Body, Id, Keyword, Subschema};
use crate::error::{Error, ErrorKind, Result};
use crate::sources::{File, uris};

/// A file that a reference needs and that is not loaded yet.
pub(super) struct MissingFile {
    pub uri: String,
    /// The reference, resolved against the place of its file instead of an `$id`.
    pub beside: Option<String>,
    pub from: Arc<File>,
    pub at: NodeId,
    pub dialect: Dialect,
}

pub(super) struct Walk<'r> {
    documents: &'r Documents,
    registry: &'r Registry<'r>,
    graph: Graph,
    ids: HashMap<*const Value, Id>,
    /// For each base URI, the resource's number and the value at its top.
    resources: HashMap<String, (usize, Option<&'r Value>)>,
    queue: VecDeque<Scope<'r>>,
    wanted: Vec<MissingFile>,
}

/// A schema whose keywords are still to be read.
struct Scope<'r> {
    id: Id,
    value: &'r Value,
    resolver: Resolver<'r>,
    origin: Origin,
    file: &'r Arc<File>,
}

impl<'r> Walk<'r> {
    /// Walks the schemas from the roots. The graph is complete only if no file is reported missing.
    pub(super) fn run(
        documents: &'r Documents,
        registry: &'r Registry<'r>,
        roots: &[String],
    ) -> Result<(Graph, Vec<MissingFile>)> {
        let (graph, ids, resources, queue, wanted) = Default::default();
        let mut walk = Self { documents, registry, graph, ids, resources, queue, wanted };
        for (uri, fragment) in roots.iter().map(|root| uris::split_fragment(root)) {
            let own = documents.all.iter().find(|document| document.uri == uri);
            let file = &own.unwrap_or(&documents.all[0]).file;
            let refuse = |cause: String| invalid(file, file.root(), cause);
            let root = referencing::uri::from_str(uri)
                .and_then(|uri| registry.resolver(uri).lookup(&format!("#{fragment}")));
            let (value, resolver, _) =
                root.map_err(|error| refuse(error.to_string()))?.into_inner();
            let root = walk.schema(value, resolver);
            walk.graph
                .roots
                .push(root.ok_or_else(|| refuse("a schema is an object or a boolean".into()))?);
        }
        while let Some(scope) = walk.queue.pop_front() {
            walk.read_keywords(&scope)?;
        }
        Ok((walk.graph, walk.wanted))
    }

    /// Returns the id of `value`, which is queued when first seen, or `None` if it is no schema.
    fn schema(&mut self, value: &'r Value, resolver: Resolver<'r>) -> Option<Id> {
        if let Some(&id) = self.ids.get(&std::ptr::from_ref(value)) {
            return Some(id);
        }
        let origin = self.documents.origin(value)?;
        let document = &self.documents.all[origin.document];
        let id = Id(self.graph.all.len());
        let count = self.resources.len();
        let find_top = || (count, resolver.lookup("#").ok().map(|top| top.contents()));
        let (resource, top) =
            *self.resources.entry(resolver.base_uri().to_string()).or_insert_with(find_top);
        self.ids.insert(value, id);
        let source = document.file.document.node(origin.node);
        let is_openapi = document.dialect.is_openapi;
        self.graph.all.push(Subschema {
            file: document.file.clone(),
            node: origin.node,
            name: name(&document.uri, source, origin),
            draft: origin.draft,
            is_openapi,
            is_nullable: is_openapi && is_nullable(source),
            resource,
            starts_resource: top.is_some_and(|top| std::ptr::eq(top, value)),
            keywords: Vec::new(),
        });
        if resource == count {
            self.graph.dynamic_anchors.push(Vec::new());
            let anchors = top.map(|top| dynamic_anchors(top, origin.draft)).unwrap_or_default();
            self.graph.dynamic_anchors[resource] = anchors
                .into_iter()
                .filter_map(|anchor| self.schema(anchor, resolver.clone()))
                .collect();
        }
        self.queue.push_back(Scope { id, value, resolver, origin, file: &document.file });
        Some(id)
    }

    fn read_keywords(&mut self, scope: &Scope<'r>) -> Result<()> {
        let schema = scope.file.document.node(scope.origin.node);
        let draft = draft_of(scope.file, schema, scope.origin.draft)?;
        let alone = keywords::reference_stands_alone(draft) && schema.get("$ref").is_some();
        for (key, value) in schema.members() {
            let name = key.text();
            let role = keywords::role(name, draft);
            let applies = keywords::known(name).is_none_or(|known| known.is_in(draft));
            let body = match role {
                Role::Address => continue,
                Role::Annotation => Body::Data,
                Role::Reference => self.reference(scope, name, value)?,
                _ if alone => continue,
                Role::Assertion | Role::DynamicAnchor => Body::Data,
                Role::Schemas | Role::NamedSchemas => match self
                    .subschemas(scope, name, role, value)?
                {
                    Some(body) => body,
                    None if !applies => Body::Data,
                    None => {
                        return Err(invalid(scope.file, value, keywords::must_hold_schemas(name)));
                    }
                },
            };
            let keyword = Keyword { name: name.into(), role, applies, value: value.id(), body };
            self.graph.get_mut(scope.id).keywords.push(keyword);
        }
        Ok(())
    }

    /// Returns the schemas under a keyword, or `None` if it holds something else.
    fn subschemas(
        &mut self,
        scope: &Scope<'r>,
        name: &str,
        role: Role,
        node: Node<'_>,
    ) -> Result<Option<Body>> {
        let value = &scope.value[name];
        let holds_list = keywords::holds_list(name);
        if node.is_map() && role == Role::NamedSchemas {
            let mut members = Vec::new();
            for (key, member) in node.members() {
                let id = self.subschema(scope, &value[key.text()]);
                if id.is_none() && !(name == "dependencies" && member.is_list()) {
                    let message = format!(
                        "`{}` under `{name}` must be a schema: an object or a boolean",
                        key.text()
                    );
                    return Err(invalid(scope.file, member, message));
                }
                members.push((key.id(), id));
            }
            return Ok(Some(Body::Named(members)));
        }
        Ok(match value {
            Value::Array(items) if holds_list || name == "items" => items
                .iter()
                .map(|item| self.subschema(scope, item))
                .collect::<Option<_>>()
                .map(Body::List),
            _ if holds_list || role == Role::NamedSchemas => None,
            _ => self.subschema(scope, value).map(Body::One),
        })
    }

    fn subschema(&mut self, scope: &Scope<'r>, value: &'r Value) -> Option<Id> {
        let resource = self.documents.origin(value)?.draft.create_resource_ref(value);
        let entered = resource.id().and_then(|_| scope.resolver.in_subresource(resource).ok());
        // An `$id` under a keyword that the draft does not know starts no resource.
        let entered =
            entered.filter(|inner| self.registry.contains_resource(inner.base_uri().as_str()));
        self.schema(value, entered.unwrap_or_else(|| scope.resolver.clone()))
    }

    fn reference(&mut self, scope: &Scope<'r>, keyword: &str, node: Node<'_>) -> Result<Body> {
        let Some(written) = node.as_str() else {
            return Err(invalid(scope.file, node, format!("`{keyword}` must be a string")));
        };
        let unresolved = |cause: &str| {
            invalid(scope.file, node, format!("unresolved reference `{written}`: {cause}"))
        };
        let reference = uris::encode_reference(written);
        let mut want = |uri| {
            let base = scope.resolver.base_uri();
            let beside = self.documents.beside(scope.origin.document, base.as_str(), &reference);
            let of_file = self.documents.all[scope.origin.document].dialect;
            let dialect = Dialect { draft: scope.origin.draft, ..of_file };
            let (from, at) = (scope.file.clone(), node.id());
            self.wanted.push(MissingFile { uri, beside, from, at, dialect });
            Ok(Body::Data)
        };
        let (value, resolver, _) = match scope.resolver.lookup(&reference) {
            // Given one meta-schema, `referencing` adds its own copies of the draft's others.
            Ok(target)
                if target.contents().is_object()
                    && self.documents.origin(target.contents()).is_none() =>
            {
                return want(target.resolver().base_uri().to_string());
            }
            Ok(target) => target.into_inner(),
            Err(referencing::Error::Unretrievable { uri, .. }) => return want(uri),
            Err(
                referencing::Error::PointerToNowhere { .. }
                | referencing::Error::InvalidArrayIndex { .. },
            ) => {
                return Err(unresolved("nothing is at that pointer"));
            }
            Err(referencing::Error::NoSuchAnchor { .. }) => {
                return Err(unresolved("no schema has that anchor"));
            }
            Err(error) => return Err(unresolved(&error.to_string())),
        };
        // A fresh resolver forgets the path taken, which would grow with each link of a chain.
        let resolver = self.registry.resolver((*resolver.base_uri()).clone());
        let target =
            self.schema(value, resolver).ok_or_else(|| unresolved("its target is not a schema"))?;
        let dynamic = match keyword {
            "$dynamicRef" => {
                written.split_once('#').is_some_and(|(_, anchor)| value["$dynamicAnchor"] == anchor)
            }
            "$recursiveRef" => value["$recursiveAnchor"] == true,
            _ => false,
        };
        Ok(if dynamic { Body::DynamicReference(target) } else { Body::Reference(target) })
    }
}

/// Returns whether `nullable` has an effect on `schema`, which it has only beside one `type`.
fn is_nullable(schema: Node<'_>) -> bool {
    schema.get("nullable").and_then(Node::as_bool) == Some(true)
        && schema.get("type").and_then(Node::as_str).is_some_and(|name| name != "null")
        && schema.get("$ref").is_none()
}

/// Returns the key of a definition, or the stem of the file at `uri` for its root.
fn name(uri: &str, schema: Node<'_>, origin: Origin) -> Option<Box<str>> {
    if schema.is_root() {
        let file = uri.rsplit('/').next()?;
        let stem =
            [".json", ".jsonc", ".yaml", ".yml"].iter().find_map(|end| file.strip_suffix(end));
        return Some(stem.unwrap_or(file).into());
    }
    schema.key().filter(|_| origin.is_definition).map(|key| key.text().into())
}

/// Returns the schemas in the resource `top` that a dynamic reference may pick.
fn dynamic_anchors(top: &Value, draft: Draft) -> Vec<&Value> {
    let mut anchors = Vec::new();
    if draft == Draft::Draft201909 && top["$recursiveAnchor"] == true {
        anchors.push(top);
    }
    let mut pending = Vec::from_iter((draft == Draft::Draft202012).then_some(top));
    while let Some(schema) = pending.pop() {
        if schema["$dynamicAnchor"].is_string() {
            anchors.push(schema);
        }
        pending.extend(draft.subresources_of(schema).filter(|inner| !inner["$id"].is_string()));
    }
    // The anchors are sorted because the key order of a `Value` depends on a feature that any crate
    // in the build may turn on.
    anchors.sort_by_key(|anchor| anchor["$dynamicAnchor"].as_str());
    anchors
}

fn invalid(file: &File, at: Node<'_>, cause: impl Into<String>) -> Error {
    file.problem(at, cause).fail(ErrorKind::InvalidSchema)
}
