//! The reference graph: every schema that the roots reach, with each reference followed.
//!
//! Resolving, linting, typing and explaining all read this graph, so URIs and pointers are dealt
//! with once.

mod dialect;
mod documents;
pub(crate) mod keywords;
mod load;
mod specialize;
mod subschema;
mod walk;

use std::collections::BTreeSet;
use std::ops::Index;

use spec_document::Node;

use crate::error::Problem;

pub(crate) use dialect::draft_of;
pub use load::{Options, load};
pub use specialize::specialize;
pub(crate) use subschema::{Body, Keyword};
pub use subschema::{Id, Subschema};

/// A schema and all that it refers to, with each reference followed. Index it with an [`Id`].
///
/// ```
/// let schema = serde_json::json!({"$ref": "#/$defs/port", "$defs": {"port": {"maximum": 65535}}});
/// let graph = spec_schema::Resolver::new().load_value(&schema)?;
/// let port = graph.conjuncts(graph.root())[1];
/// assert_eq!(graph[port].name(), Some("port"));
/// assert_eq!(graph[port].data("maximum").unwrap().as_i64(), Some(65535));
/// # Ok::<(), spec_schema::Error>(())
/// ```
#[derive(Debug, Default)]
pub struct Graph {
    pub(crate) all: Vec<Subschema>,
    /// The schemas that were asked for, in that order.
    pub(crate) roots: Vec<Id>,
    /// For each resource, the schemas in it that a dynamic reference may pick.
    pub(crate) dynamic_anchors: Vec<Vec<Id>>,
    /// The warnings from parsing the files.
    pub(crate) parse_warnings: Vec<Problem>,
}

impl Graph {
    /// Returns the schema that was asked for.
    pub fn root(&self) -> Id {
        self.roots[0]
    }

    /// Returns all the schemas that were asked for, in that order.
    #[doc(hidden)]
    pub fn roots(&self) -> &[Id] {
        &self.roots
    }

    /// Returns the id of every schema in the graph.
    pub fn ids(&self) -> impl Iterator<Item = Id> + use<> {
        (0..self.all.len()).map(Id)
    }

    pub(crate) fn get_mut(&mut self, id: Id) -> &mut Subschema {
        &mut self.all[id.0]
    }

    /// Returns the roots, and the schemas that a dynamic reference may pick.
    pub(crate) fn entry_points(&self) -> Vec<Id> {
        self.roots.iter().chain(self.dynamic_anchors.iter().flatten()).copied().collect()
    }

    /// Returns every schema that a validation may apply.
    pub(crate) fn in_use(&self) -> Vec<Id> {
        self.reachable(&self.entry_points())
    }

    /// Returns every schema that `starts` lead to, themselves first.
    pub(crate) fn reachable(&self, starts: &[Id]) -> Vec<Id> {
        self.closure(starts, usize::MAX, |_, node| node.schemas().collect())
    }

    /// Returns `starts` and the schemas that `step` leads to, each once, up to a fixed bound.
    pub(crate) fn bounded_closure(
        &self,
        starts: &[Id],
        mut step: impl FnMut(&Subschema) -> Vec<Id>,
    ) -> Vec<Id> {
        self.closure(starts, MAX_CONJUNCTS, |_, node| step(node))
    }

    /// Returns `starts` and the schemas that `step` leads to, after expanding at most `max` of
    /// them.
    pub(crate) fn closure(
        &self,
        starts: &[Id],
        max: usize,
        mut step: impl FnMut(Id, &Subschema) -> Vec<Id>,
    ) -> Vec<Id> {
        // The set usually holds one or two schemas, for which hashing would be most of the work.
        let mut seen = BTreeSet::new();
        let mut found: Vec<Id> = starts.iter().copied().filter(|&id| seen.insert(id)).collect();
        let mut next = 0;
        while next < found.len().min(max) {
            found.extend(
                step(found[next], &self[found[next]]).into_iter().filter(|&id| seen.insert(id)),
            );
            next += 1;
        }
        found
    }

    /// Returns the schemas that `id` refers to or lists in its `allOf`. A dynamic reference counts
    /// as one to the anchor in the root's resource, if that has it.
    pub fn includes(&self, id: Id) -> Vec<Id> {
        self.included_by(&self[id])
    }

    fn included_by(&self, schema: &Subschema) -> Vec<Id> {
        let targets = schema.keywords.iter().filter_map(|keyword| match keyword.body {
            Body::Reference(target) => Some(target),
            Body::DynamicReference(target) => Some(self.outermost(target)),
            _ => None,
        });
        targets.chain(schema.subschemas("allOf")).collect()
    }

    /// Returns what `schema` includes on every path to it: without a dynamic reference that has
    /// several targets.
    pub(crate) fn certainly_included(&self, schema: &Subschema) -> Vec<Id> {
        let name = |id: Id| self[id].data("$dynamicAnchor").map(Node::text);
        let is_certain = |target: Id| {
            let mut rivals = self
                .dynamic_anchors
                .iter()
                .flatten()
                .filter(|&&other| other != target && name(other) == name(target));
            self[target].resource == self[self.root()].resource || rivals.next().is_none()
        };
        let targets = schema.keywords.iter().filter_map(|keyword| match keyword.body {
            Body::Reference(target) => Some(target),
            Body::DynamicReference(target) => {
                Some(self.outermost(target)).filter(|&target| is_certain(target))
            }
            _ => None,
        });
        targets.chain(schema.subschemas("allOf")).collect()
    }

    fn outermost(&self, anchor: Id) -> Id {
        let name = |id: Id| self[id].data("$dynamicAnchor").map(Node::text);
        let of_root = &self.dynamic_anchors[self[self.root()].resource];
        of_root.iter().copied().find(|&other| name(other) == name(anchor)).unwrap_or(anchor)
    }

    /// Returns the schemas that every instance of `id` meets: itself, and all that it
    /// [includes](Graph::includes), at any depth.
    pub fn conjuncts(&self, id: Id) -> Vec<Id> {
        self.bounded_closure(&[id], |schema| self.included_by(schema))
    }

    /// Returns the values that `const` or `enum` limits `id` to.
    pub fn values(&self, id: Id) -> Option<Vec<Node<'_>>> {
        self.conjuncts(id).into_iter().filter_map(|part| self[part].values()).min_by_key(Vec::len)
    }

    /// Returns the properties of all conjuncts of `id`.
    pub fn properties(&self, id: Id) -> impl Iterator<Item = (&str, Id)> {
        self.conjuncts(id).into_iter().flat_map(|part| self[part].named("properties"))
    }

    /// Returns whether `id` accepts nothing, by being `false` or `{"not": {}}`.
    pub fn is_never(&self, id: Id) -> bool {
        let accepts_all = |id: Id| self[id].as_bool().unwrap_or(self[id].keywords.is_empty());
        self.conjuncts(id).into_iter().any(|part| {
            self[part].as_bool() == Some(false) || self[part].subschemas("not").any(accepts_all)
        })
    }

    /// Returns whether the schema itself says `additionalProperties: false`.
    pub(crate) fn is_closed(&self, id: Id) -> bool {
        self[id].subschemas("additionalProperties").any(|rest| self.is_never(rest))
    }

    /// Returns the tags of `branches`, in the order of the first branch's properties.
    pub fn tags(&self, branches: &[Id]) -> Vec<Tag<'_>> {
        let Some(&first) = branches.first() else { return Vec::new() };
        let mut tags: Vec<Tag<'_>> = Vec::new();
        for (key, schema) in self.properties(first) {
            if self.values(schema).is_none() || tags.iter().any(|tag| tag.key == key) {
                continue;
            }
            let values: Option<_> = branches.iter().map(|&branch| self.tag(branch, key)).collect();
            tags.extend(values.map(|values| Tag { key, values }));
        }
        tags
    }

    /// Returns the values that `id` limits its property `key` to.
    pub(crate) fn tag(&self, id: Id, key: &str) -> Option<Vec<Node<'_>>> {
        let schemas = self.properties(id).filter(|&(name, _)| name == key);
        schemas.filter_map(|(_, schema)| self.values(schema)).min_by_key(Vec::len)
    }
}

impl Index<Id> for Graph {
    type Output = Subschema;

    fn index(&self, id: Id) -> &Subschema {
        &self.all[id.0]
    }
}

/// This bound keeps per-schema queries linear in total on very long chains of `allOf`.
const MAX_CONJUNCTS: usize = 512;

/// A property that each branch of a union limits to fixed values, by `const` or by `enum`.
#[derive(Debug)]
#[non_exhaustive]
pub struct Tag<'g> {
    /// The property's name.
    pub key: &'g str,
    /// For each branch, the values that it takes.
    pub values: Vec<Vec<Node<'g>>>,
}

impl<'g> Tag<'g> {
    /// Returns the value of each branch, if each takes only one.
    pub(crate) fn single_values(&self) -> Option<Vec<Node<'g>>> {
        self.values
            .iter()
            .map(|values| if let [only] = values[..] { Some(only) } else { None })
            .collect()
    }
}
