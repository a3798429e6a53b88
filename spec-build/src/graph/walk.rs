//! One walk over the loaded files, by schema structure, so that data is never taken for a schema.

use std::collections::{HashMap, VecDeque};
use std::rc::Rc;

use referencing::{Draft, Registry, Resolver};
use serde_json::Value;

use super::documents::{Documents, draft_of};
use super::keywords::{self, Role};
use super::{Body, Graph, Id, Keyword, Node};
use crate::error::{Error, ErrorKind, Problem, Result};
use crate::json::{Data, Json, Position};
use crate::sources::{File, uris};

/// A file that a reference needs and that is not loaded yet.
pub(super) struct Wanted {
    pub uri: String,
    /// The reference, resolved against the place of its file instead of an `$id`.
    pub beside: Option<String>,
    pub from: Rc<File>,
    pub at: Position,
    pub draft: Draft,
}

pub(super) struct Walk<'r> {
    documents: &'r Documents,
    registry: &'r Registry<'r>,
    graph: Graph,
    ids: HashMap<*const Value, Id>,
    resources: HashMap<String, usize>,
    queue: VecDeque<Scope<'r>>,
    wanted: Vec<Wanted>,
}

/// A schema whose keywords are still to be read.
struct Scope<'r> {
    id: Id,
    value: &'r Value,
    resolver: Resolver<'r>,
    draft: Draft,
    document: usize,
}

impl<'r> Walk<'r> {
    /// The graph is complete only if no file is wanted.
    pub(super) fn run(
        documents: &'r Documents,
        registry: &'r Registry<'r>,
        roots: &[String],
    ) -> Result<(Graph, Vec<Wanted>)> {
        let graph = Graph { nodes: Vec::new(), roots: Vec::new(), dynamic_anchors: Vec::new() };
        let (ids, resources, queue, wanted) = Default::default();
        let mut walk = Self { documents, registry, graph, ids, resources, queue, wanted };
        for (uri, document) in roots.iter().zip(&documents.all) {
            let root =
                referencing::uri::from_str(uri).and_then(|uri| registry.resolver(uri).lookup("#"));
            let (value, resolver, draft) = root
                .map_err(|error| invalid(&document.file, document.file.json.at, error))?
                .into_inner();
            let root = walk.node(value, resolver, draft);
            let not_a_schema = || {
                invalid(&document.file, document.file.json.at, "a schema is an object or a boolean")
            };
            walk.graph.roots.push(root.ok_or_else(not_a_schema)?);
        }
        while let Some(scope) = walk.queue.pop_front() {
            walk.read_keywords(&scope)?;
        }
        Ok((walk.graph, walk.wanted))
    }

    /// The node of `value`, which is queued when first seen; `None` if it is no schema.
    fn node(&mut self, value: &'r Value, resolver: Resolver<'r>, draft: Draft) -> Option<Id> {
        if let Some(&id) = self.ids.get(&std::ptr::from_ref(value)) {
            return Some(id);
        }
        let origin = self.documents.origin(value)?;
        let id = Id(self.graph.nodes.len());
        let count = self.resources.len();
        let resource = *self.resources.entry(resolver.base_uri().to_string()).or_insert(count);
        let top = resolver.lookup("#").ok();
        self.ids.insert(value, id);
        self.graph.nodes.push(Node {
            file: self.documents.all[origin.document].file.clone(),
            json: origin.json.clone(),
            name: origin.name.clone(),
            draft,
            resource,
            starts_resource: top.as_ref().is_some_and(|top| std::ptr::eq(top.contents(), value)),
            keywords: Vec::new(),
            ignored: Vec::new(),
        });
        if resource == count {
            self.graph.dynamic_anchors.push(Vec::new());
            let anchors = top.map(|top| dynamic_anchors(top.contents(), draft)).unwrap_or_default();
            self.graph.dynamic_anchors[resource] = anchors
                .into_iter()
                .filter_map(|anchor| self.node(anchor, resolver.clone(), draft))
                .collect();
        }
        self.queue.push_back(Scope { id, value, resolver, draft, document: origin.document });
        Some(id)
    }

    fn read_keywords(&mut self, scope: &Scope<'r>) -> Result<()> {
        let schema = self.graph[scope.id].json.clone();
        let alone = keywords::reference_stands_alone(scope.draft) && schema.get("$ref").is_some();
        for (name, json) in schema.members() {
            let role = keywords::role(name, scope.draft);
            let value = &scope.value[&**name];
            let body = match role {
                Role::Address => continue,
                Role::Annotation => Body::Data,
                Role::Reference => self.reference(scope, name, json)?,
                _ if alone => {
                    self.graph[scope.id].ignored.push((name.clone(), json.at));
                    continue;
                }
                Role::Assertion | Role::DynamicAnchor => Body::Data,
                Role::Schemas | Role::NamedSchemas => {
                    match self.subschemas(scope, name, role, value, json)? {
                        Some(body) => body,
                        None if keywords::known(name)
                            .is_some_and(|known| !known.is_in(scope.draft)) =>
                        {
                            Body::Data
                        }
                        None => {
                            let message = format!(
                                "`{name}` must hold schemas, and a schema is an object or a boolean"
                            );
                            return Err(invalid(&self.graph[scope.id].file, json.at, message));
                        }
                    }
                }
            };
            self.graph[scope.id].keywords.push(Keyword {
                name: name.clone(),
                role,
                json: json.clone(),
                body,
            });
        }
        Ok(())
    }

    /// `None` if the keyword holds something else than schemas.
    fn subschemas(
        &mut self,
        scope: &Scope<'r>,
        name: &str,
        role: Role,
        value: &'r Value,
        json: &Json,
    ) -> Result<Option<Body>> {
        let holds_list = matches!(name, "allOf" | "anyOf" | "oneOf" | "prefixItems");
        Ok(match &json.data {
            Data::Object(members) if role == Role::NamedSchemas => {
                let mut ids = Vec::new();
                for (key, member) in members.iter() {
                    let id = self.subschema(scope, &value[&**key], member)?;
                    if id.is_none() && !(name == "dependencies" && value[&**key].is_array()) {
                        let message = format!(
                            "`{key}` under `{name}` must be a schema: an object or a boolean"
                        );
                        return Err(invalid(&self.graph[scope.id].file, member.at, message));
                    }
                    ids.push(id);
                }
                Some(Body::Named(ids))
            }
            Data::Array(items) if holds_list || name == "items" => {
                let ids = items
                    .iter()
                    .enumerate()
                    .map(|(index, item)| self.subschema(scope, &value[index], item));
                ids.collect::<Result<Option<_>>>()?.map(Body::List)
            }
            _ if holds_list || role == Role::NamedSchemas => None,
            _ => self.subschema(scope, value, json)?.map(Body::One),
        })
    }

    fn subschema(
        &mut self,
        scope: &Scope<'r>,
        value: &'r Value,
        json: &Json,
    ) -> Result<Option<Id>> {
        let draft = draft_of(&self.graph[scope.id].file, json, scope.draft)?;
        let entered = scope.resolver.in_subresource(draft.create_resource_ref(value)).ok();
        // An `$id` under a keyword that the draft does not know starts no resource.
        let entered =
            entered.filter(|inner| self.registry.contains_resource(inner.base_uri().as_str()));
        Ok(self.node(value, entered.unwrap_or_else(|| scope.resolver.clone()), draft))
    }

    fn reference(&mut self, scope: &Scope<'r>, keyword: &str, json: &Json) -> Result<Body> {
        let file = self.graph[scope.id].file.clone();
        let written = json
            .as_str()
            .ok_or_else(|| invalid(&file, json.at, format!("`{keyword}` must be a string")))?;
        let unresolved = |cause: &str| {
            invalid(&file, json.at, format!("unresolved reference `{written}`: {cause}"))
        };
        let reference = uris::encode_reference(written);
        let mut want = |uri| {
            let beside = self.documents.beside(scope.document, &reference);
            let (from, at, draft) = (file.clone(), json.at, scope.draft);
            self.wanted.push(Wanted { uri, beside, from, at, draft });
            Ok(Body::Data)
        };
        let (value, resolver, draft) = match scope.resolver.lookup(&reference) {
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
        let target = self
            .node(value, resolver, draft)
            .ok_or_else(|| unresolved("its target is not a schema"))?;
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

/// The schemas in the resource `top` that a dynamic reference may pick.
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
    // `Value` orders its keys by a feature that any crate in the build may turn on.
    anchors.sort_by_key(|anchor| anchor["$dynamicAnchor"].as_str());
    anchors
}

fn invalid(file: &File, at: Position, cause: impl std::fmt::Display) -> Error {
    Problem::at(&file.name, at, cause.to_string()).fail(ErrorKind::InvalidSchema)
}
