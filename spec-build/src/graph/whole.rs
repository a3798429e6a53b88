//! All schemas of a run.

use std::ops::Index;

use super::subschema::{Id, Subschema};
use crate::error::Problem;

/// A schema and all that it refers to, with each reference followed. Index it with an [`Id`].
///
/// ```
/// let schema = serde_json::json!({"$ref": "#/$defs/port", "$defs": {"port": {"maximum": 65535}}});
/// let graph = spec_build::Resolver::new().load_value(&schema)?;
/// let port = graph.conjuncts(graph.root())[1];
/// assert_eq!(graph[port].name(), Some("port"));
/// assert_eq!(graph[port].data("maximum").unwrap().as_whole(), Some(65535));
/// # Ok::<(), spec_build::Error>(())
/// ```
#[derive(Debug, Default)]
pub struct Graph {
    pub(crate) all: Vec<Subschema>,
    /// The schemas that were asked for, in that order.
    pub(crate) roots: Vec<Id>,
    /// For each resource, the schemas in it that a dynamic reference may pick.
    pub(crate) dynamic_anchors: Vec<Vec<Id>>,
    /// What is odd about how its files are written.
    pub(crate) remarks: Vec<Problem>,
}

impl Graph {
    /// The schema that was asked for.
    pub fn root(&self) -> Id {
        self.roots[0]
    }

    /// Every schema in it.
    pub fn ids(&self) -> impl Iterator<Item = Id> + use<> {
        (0..self.all.len()).map(Id)
    }

    pub(crate) fn get_mut(&mut self, id: Id) -> &mut Subschema {
        &mut self.all[id.0]
    }
}

impl Index<Id> for Graph {
    type Output = Subschema;

    fn index(&self, id: Id) -> &Subschema {
        &self.all[id.0]
    }
}
