//! Prepares the graph for `jsonschema`: only keywords that constrain values, with plain references.

use std::collections::{BTreeMap, HashSet};

use referencing::Draft;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};
use spec_document::Node;

use crate::graph::keywords::{self, Role};
use crate::graph::{Body, Graph, Id, Keyword, Subschema};
use crate::pattern::{self, Engine};

/// The error is why a pattern cannot be used.
type Result<T> = std::result::Result<T, String>;

/// The name of the definition that has a property for each query.
const QUERY_URI: &str = "queries";

#[derive(Clone, Copy)]
pub(crate) struct Settings<'g> {
    pub graph: &'g Graph,
    pub formats: bool,
    pub engine: Engine,
}

pub(crate) struct Prepared {
    pub resources: Vec<(String, Draft, Value)>,
    /// The URI and the draft of the schema to start with.
    pub entry: String,
    pub draft: Draft,
}

impl Prepared {
    #[cfg(feature = "check")]
    pub(crate) fn alone(draft: Draft, schema: Value) -> Self {
        let entry = "urn:schema:alone".to_owned();
        Self { resources: vec![(entry.clone(), draft, schema)], entry, draft }
    }
}

/// The [`whole`] schema with formats, in a form that a build script can store for a
/// `PrecompiledValidator`.
#[derive(Serialize, Deserialize)]
pub(crate) struct Precompiled {
    pub entry: String,
    /// A schema with nothing but the entry's `$schema`.
    pub dialect: Value,
    pub resources: Vec<(String, Value)>,
    pub engine: Engine,
    pub has_plain_patterns: bool,
}

impl Precompiled {
    /// Prepares the root of `graph`. Returns `None` if a pattern cannot be used.
    pub(crate) fn of(graph: &Graph) -> Option<Self> {
        let engine = Engine::for_graph(graph);
        let Prepared { resources, entry, draft } =
            whole(Settings { graph, formats: true, engine }).ok()?;
        let mut resources: Vec<_> =
            resources.into_iter().map(|(uri, _, value)| (uri, value)).collect();
        // The order of keys must not depend on the features of `serde_json`.
        for (_, value) in &mut resources {
            value.sort_all_objects();
        }
        let dialect = json!({"$schema": keywords::describe(draft).1});
        Some(Self {
            entry,
            dialect,
            resources,
            engine,
            has_plain_patterns: pattern::need_no_translation(graph),
        })
    }
}

/// Returns the root schema.
pub(crate) fn whole(settings: Settings<'_>) -> Result<Prepared> {
    let graph = settings.graph;
    let schemas = graph.in_use();
    let writer = Writer { settings, defined: referenced(graph, &schemas) };
    let entry = writer.address(graph.root());
    Ok(Prepared {
        resources: writer.resources(&schemas, None)?,
        entry,
        draft: graph[graph.root()].draft,
    })
}

/// Returns those of `schemas` that cannot stand where they are used.
fn referenced(graph: &Graph, schemas: &[Id]) -> HashSet<Id> {
    let mut referenced: HashSet<Id> = graph.entry_points().into_iter().collect();
    for schema in schemas.iter().map(|&id| &graph[id]) {
        for keyword in &schema.keywords {
            let stands_apart = |&inner: &Id| {
                keyword.role == Role::Reference || placement(&graph[inner]) != placement(schema)
            };
            referenced.extend(keyword.schemas().filter(stands_apart));
        }
    }
    referenced
}

/// Returns the schema `id`, which [is a leaf](Subschema::is_leaf).
#[cfg(feature = "check")]
pub(crate) fn leaf(settings: Settings<'_>, id: Id) -> Result<Prepared> {
    let schema = &settings.graph[id];
    let writer = Writer { settings, defined: HashSet::new() };
    Ok(Prepared::alone(schema.draft, writer.schema(schema)?))
}

/// Returns a schema that has each schema of the graph but its leaves as the property with its
/// number.
#[cfg(feature = "check")]
pub(crate) fn parts(settings: Settings<'_>) -> Result<Prepared> {
    let graph = settings.graph;
    let schemas = graph.in_use();
    let inner_nodes = schemas.iter().copied().filter(|&id| !graph[id].is_leaf());
    let mut defined = referenced(graph, &schemas);
    defined.extend(inner_nodes.clone());
    let writer = Writer { settings, defined };
    let queries: Value =
        inner_nodes.map(|id| (id.0.to_string(), json!({"$ref": writer.address(id)}))).collect();
    // The queries are placed in the root's resource, so that dynamic references find its anchors.
    let root = &graph[graph.root()];
    let resources = writer.resources(&schemas, Some(json!({"properties": queries})))?;
    Ok(Prepared { resources, entry: definition(root, QUERY_URI), draft: root.draft })
}

/// Returns a schema that has each assertion of `id` as the property with its name.
#[cfg(feature = "check")]
pub(crate) fn keywords(settings: Settings<'_>, id: Id) -> Result<Prepared> {
    let schema = &settings.graph[id];
    let mut queries = Map::new();
    for keyword in
        schema.keywords.iter().filter(|keyword| keyword.applies && keyword.role == Role::Assertion)
    {
        let mut alone = Map::new();
        assertion(settings, schema, keyword, &mut alone)?;
        queries.insert(keyword.name.to_string(), alone.into());
    }
    Ok(Prepared::alone(schema.draft, json!({"properties": queries})))
}

/// Returns the resource and the draft of a schema. It keeps its meaning only among schemas that
/// share both.
fn placement(schema: &Subschema) -> (usize, Draft) {
    (schema.resource, schema.draft)
}

fn resource_uri(schema: &Subschema) -> String {
    format!("urn:schema:{}-{:?}", schema.resource, schema.draft)
}

fn definition(neighbour: &Subschema, name: &str) -> String {
    format!("{}#/{}/{name}", resource_uri(neighbour), keywords::definitions(neighbour.draft))
}

/// Returns the text from which a `PrecompiledValidator` for the root of `graph` is made, or `None`
/// if the schema has a pattern that cannot be used.
pub fn precompile(graph: &Graph) -> Option<String> {
    serde_json::to_string(&Precompiled::of(graph)?).ok()
}

struct Writer<'g> {
    settings: Settings<'g>,
    /// The schemas that stand among the definitions. The others stand where they are used.
    defined: HashSet<Id>,
}

impl Writer<'_> {
    fn address(&self, id: Id) -> String {
        definition(&self.settings.graph[id], &id.0.to_string())
    }

    fn resources(
        &self,
        schemas: &[Id],
        mut queries: Option<Value>,
    ) -> Result<Vec<(String, Draft, Value)>> {
        let mut resources = BTreeMap::new();
        for &id in schemas.iter().filter(|id| self.defined.contains(id)) {
            let schema = &self.settings.graph[id];
            let empty = || {
                (
                    resource_uri(schema),
                    schema.draft,
                    json!({"$schema": keywords::describe(schema.draft).1}),
                )
            };
            let (_, _, resource) = resources.entry(placement(schema)).or_insert_with(empty);
            let definitions = &mut resource[keywords::definitions(schema.draft)];
            definitions[id.0.to_string()] = self.schema(schema)?;
            // The root comes first.
            if let Some(queries) = queries.take() {
                definitions[QUERY_URI] = queries;
            }
            if schema.starts_resource
                && schema.data("$recursiveAnchor").and_then(Node::as_bool) == Some(true)
            {
                resource["$recursiveAnchor"] = true.into();
                resource["$ref"] = self.address(id).into();
            }
        }
        Ok(resources.into_values().collect())
    }

    fn schema(&self, schema: &Subschema) -> Result<Value> {
        if let Some(verdict) = schema.as_bool() {
            return Ok(verdict.into());
        }
        let mut written = Map::new();
        let mut plain_target = None;
        for keyword in schema.keywords.iter().filter(|keyword| keyword.applies) {
            match (keyword.role, &*keyword.name) {
                (Role::Address | Role::Annotation, _)
                | (_, "contentSchema" | "$recursiveAnchor") => {}
                (Role::Assertion, _) => assertion(self.settings, schema, keyword, &mut written)?,
                // An unchanged `$recursiveRef` would look for an anchor at the top of the generated
                // resource.
                (Role::Reference, "$recursiveRef")
                    if let Body::Reference(target) = keyword.body =>
                {
                    plain_target = Some(target);
                }
                (_, name) => _ = written.insert(name.to_owned(), self.body(schema, keyword)?),
            }
        }
        if let Some(target) = plain_target
            && let Value::Array(all) = written.entry("allOf").or_insert(json!([]))
        {
            all.push(self.inner(target)?);
        }
        Ok(written.into())
    }

    fn body(&self, schema: &Subschema, keyword: &Keyword) -> Result<Value> {
        Ok(match &keyword.body {
            Body::Data | Body::Filtered(_) => schema.at(keyword.value).to_value(),
            Body::One(inner) => self.inner(*inner)?,
            Body::List(list) => {
                list.iter().map(|&inner| self.inner(inner)).collect::<Result<_>>()?
            }
            Body::Named(members) => {
                let mut named = Map::new();
                for &(key, inner) in members {
                    let key = schema.at(key);
                    let value = inner
                        .map_or_else(|| Ok(key.value().to_value()), |inner| self.inner(inner))?;
                    let mut name = key.text().to_owned();
                    if &*keyword.name == "patternProperties" {
                        name = pattern::translate(&name, self.settings.engine)?;
                        // Two patterns may have one translation.
                        while named.contains_key(&name) {
                            name = format!("(?:{name})");
                        }
                    }
                    named.insert(name, value);
                }
                named.into()
            }
            Body::DynamicReference(target) => {
                let target = &self.settings.graph[*target];
                let anchor = target.data("$dynamicAnchor");
                anchor.map_or_else(
                    || "#".into(),
                    |anchor| format!("{}#{}", resource_uri(target), anchor.text()).into(),
                )
            }
            Body::Reference(target) => self.address(*target).into(),
        })
    }

    fn inner(&self, id: Id) -> Result<Value> {
        let schema = &self.settings.graph[id];
        if self.defined.contains(&id) && schema.as_bool().is_none() {
            Ok(json!({"$ref": self.address(id)}))
        } else {
            self.schema(schema)
        }
    }
}

fn assertion(
    settings: Settings<'_>,
    schema: &Subschema,
    keyword: &Keyword,
    written: &mut Map<String, Value>,
) -> Result<()> {
    let (name, value) = (&*keyword.name, schema.at(keyword.value));
    // In draft 4, a flag beside a limit makes it exclusive.
    let flag = match name {
        "minimum" => Some("exclusiveMinimum"),
        "maximum" => Some("exclusiveMaximum"),
        _ => None,
    };
    let flag = flag.filter(|flag| schema.data(flag).and_then(Node::as_bool) == Some(true));
    if let Some(rule) = rule(flag.unwrap_or(name), value) {
        written.entry(KEYWORD).or_insert(json!({}))[flag.unwrap_or(name)] = rule;
        return Ok(());
    }
    let value = match name {
        "exclusiveMinimum" | "exclusiveMaximum" if value.as_bool().is_some() => return Ok(()),
        // `jsonschema` checks the `idn-` formats only if some crate in the build turns on `idna`.
        "format" if !settings.formats || value.text().starts_with("idn-") => return Ok(()),
        "format" if schema.draft < first_draft_with(value.text()) => {
            written.insert(LATER_FORMAT.to_owned(), value.to_value());
            return Ok(());
        }
        "pattern" => {
            let translated = pattern::translate(value.text(), settings.engine)?;
            let fastest = pattern::translate(value.text(), Engine::for_pattern(value.text()))?;
            if translated != fastest {
                written.insert(LINEAR_PATTERN.to_owned(), fastest.into());
                return Ok(());
            }
            translated.into()
        }
        "type" if schema.is_nullable => schema.types().collect(),
        "enum" => schema.items(name).into_iter().map(Node::to_value).collect(),
        // A size may be written `2.0`, or be too large for a `u64`.
        "minLength" | "maxLength" | "minItems" | "maxItems" | "minProperties" | "maxProperties"
        | "minContains" | "maxContains" => value.as_i64().unwrap_or(i64::MAX).into(),
        _ => value.to_value(),
    };
    written.insert(name.to_owned(), value);
    written.extend(flag.map(|flag| (flag.to_owned(), true.into())));
    Ok(())
}

/// A custom keyword for a `format` of a later draft than its schema's, which `jsonschema` would
/// pass over.
pub(crate) const LATER_FORMAT: &str = "laterFormat";

fn first_draft_with(format: &str) -> Draft {
    match format {
        "json-pointer" | "uri-reference" | "uri-template" => Draft::Draft6,
        "iri" | "iri-reference" | "relative-json-pointer" => Draft::Draft7,
        "duration" | "uuid" => Draft::Draft201909,
        _ => Draft::Draft4,
    }
}

/// A custom keyword for a `pattern` that would backtrack only because another pattern needs that
/// engine. `jsonschema` has one engine for all patterns.
pub(crate) const LINEAR_PATTERN: &str = "linearPattern";

/// A custom keyword whose value maps the keywords that it replaces to their [rules](rule).
pub(crate) const KEYWORD: &str = "exactly";

/// Returns the rule with which [`KEYWORD`] replaces the keyword `name`, or `None` if `jsonschema`
/// checks that keyword exactly.
pub(super) fn rule(name: &str, value: Node<'_>) -> Option<Value> {
    let has_huge = || value.descendants().any(is_huge);
    match name {
        "minimum" | "maximum" | "exclusiveMinimum" | "exclusiveMaximum" if has_huge() => {
            value.integer_digits().map(Value::from)
        }
        "multipleOf" => value.integer_digits().filter(|digits| digits.len() < 37).map(Value::from),
        "const" if has_huge() => Some(vec![value.fingerprint()].into()),
        "enum" if has_huge() => Some(value.items().map(Node::fingerprint).collect()),
        _ => None,
    }
}

fn is_huge(node: Node<'_>) -> bool {
    node.as_number()
        .is_some_and(|number| number.as_i64().is_none() && number.as_f64().abs() >= 2f64.powi(63))
}
