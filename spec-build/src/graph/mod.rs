//! The reference graph: every schema that the roots reach, with each reference followed.
//!
//! Resolving, linting and typing all read this graph, so URIs and pointers are dealt with once.

mod documents;
pub(crate) mod keywords;
mod load;
mod loops;
mod query;
mod walk;

use std::ops::{Index, IndexMut};
use std::rc::Rc;

use referencing::Draft;

use crate::error::Problem;
use crate::json::{Json, Position};
use crate::sources::File;
use keywords::Role;
pub(crate) use load::Options;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Id(usize);

pub(crate) struct Graph {
    nodes: Vec<Node>,
    /// The schemas that were asked for, in that order.
    pub roots: Vec<Id>,
    /// For each resource, the schemas in it that a dynamic reference may pick.
    pub dynamic_anchors: Vec<Vec<Id>>,
}

/// One schema: an object or a boolean in some file.
pub(crate) struct Node {
    pub file: Rc<File>,
    pub json: Json,
    /// Its key among the definitions, or the stem of the file that it fills.
    pub name: Option<Rc<str>>,
    pub draft: Draft,
    /// Which resource it is in: a file, or a subschema with an `$id`.
    pub resource: usize,
    pub starts_resource: bool,
    /// The keywords that count, in the author's order.
    pub keywords: Vec<Keyword>,
    /// The keywords that the draft ignores because they stand beside a `$ref`.
    pub ignored: Vec<(Rc<str>, Position)>,
}

pub(crate) struct Keyword {
    pub name: Rc<str>,
    pub role: Role,
    pub json: Json,
    pub body: Body,
}

pub(crate) enum Body {
    Data,
    One(Id),
    List(Vec<Id>),
    /// One entry for each member of the keyword's object; `None` where that is not a schema.
    Named(Vec<Option<Id>>),
    Reference(Id),
    /// A reference whose target depends on the path taken to it; this is where the search starts.
    DynamicReference(Id),
}

impl Keyword {
    /// The schemas that the keyword holds or refers to.
    pub(crate) fn schemas(&self) -> impl DoubleEndedIterator<Item = Id> {
        let (all, some): (&[Id], &[Option<Id>]) = match &self.body {
            Body::Data => (&[], &[]),
            Body::One(id) | Body::Reference(id) | Body::DynamicReference(id) => {
                (std::slice::from_ref(id), &[])
            }
            Body::List(ids) => (ids, &[]),
            Body::Named(ids) => (&[], ids),
        };
        all.iter().chain(some.iter().flatten()).copied()
    }
}

impl Node {
    pub(crate) fn keyword(&self, name: &str) -> Option<&Keyword> {
        self.keywords.iter().find(|keyword| &*keyword.name == name)
    }

    /// A keyword's value as written.
    pub(crate) fn data(&self, name: &str) -> Option<&Json> {
        self.keyword(name).map(|keyword| &keyword.json)
    }

    /// The schemas that it holds or refers to.
    pub(crate) fn schemas(&self) -> impl DoubleEndedIterator<Item = Id> {
        self.keywords.iter().flat_map(Keyword::schemas)
    }

    /// The schemas under one keyword.
    pub(crate) fn under(&self, name: &str) -> impl Iterator<Item = Id> {
        self.keyword(name).into_iter().flat_map(Keyword::schemas)
    }

    /// The schemas under a keyword such as `properties`, with their names.
    pub(crate) fn named(&self, name: &str) -> impl Iterator<Item = (&str, Id)> {
        let entries = self.keyword(name).and_then(|keyword| match &keyword.body {
            Body::Named(ids) => Some(keyword.json.members().iter().zip(ids)),
            _ => None,
        });
        entries.into_iter().flatten().filter_map(|((key, _), id)| Some((&**key, (*id)?)))
    }

    /// The names under `required`, with their places.
    pub(crate) fn required(&self) -> impl Iterator<Item = (&str, Position)> {
        let names = self.data("required").map(Json::items).unwrap_or_default();
        names.iter().filter_map(|name| Some((name.as_str()?, name.at)))
    }

    /// The targets of its references that are not dynamic.
    pub(crate) fn references(&self) -> impl Iterator<Item = Id> {
        self.keywords.iter().filter_map(|keyword| match keyword.body {
            Body::Reference(target) => Some(target),
            _ => None,
        })
    }

    pub(crate) fn problem(&self, message: impl Into<String>) -> Problem {
        self.file.problem(self.json.at, message)
    }

    /// Its place, for a message about another one.
    pub(crate) fn place(&self) -> String {
        format!("{}:{}", self.file.name, self.json.at.line)
    }
}

impl Index<Id> for Graph {
    type Output = Node;

    fn index(&self, id: Id) -> &Node {
        &self.nodes[id.0]
    }
}

impl IndexMut<Id> for Graph {
    fn index_mut(&mut self, id: Id) -> &mut Node {
        &mut self.nodes[id.0]
    }
}
