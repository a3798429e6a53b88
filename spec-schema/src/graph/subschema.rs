//! One schema of a graph, and its keywords.

use std::sync::Arc;

use referencing::Draft;
use spec_document::{Node, NodeId};

use super::keywords::{self, Role};
use crate::error::Problem;
use crate::sources::File;

/// A schema's place in its [`Graph`](crate::Graph).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Id(pub(crate) usize);

/// One schema: an object or a boolean in some file.
///
/// The methods skip the keywords that the schema's draft ignores.
#[derive(Debug)]
pub struct Subschema {
    pub(crate) file: Arc<File>,
    pub(crate) node: NodeId,
    pub(crate) name: Option<Box<str>>,
    pub(crate) draft: Draft,
    /// Whether the schema is part of an OpenAPI document of version 2 or 3.0.
    pub(crate) is_openapi: bool,
    /// Whether that dialect's `nullable` adds null to its `type`.
    pub(crate) is_nullable: bool,
    /// The resource that holds the schema: a file, or a subschema with an `$id`.
    pub(crate) resource: usize,
    pub(crate) starts_resource: bool,
    /// The keywords in the author's order, without those that only serve references or are ignored
    /// beside one.
    pub(crate) keywords: Vec<Keyword>,
}

#[derive(Debug)]
pub(crate) struct Keyword {
    pub name: Box<str>,
    pub role: Role,
    /// Whether the keyword has an effect in the schema's draft.
    pub applies: bool,
    pub value: NodeId,
    pub body: Body,
}

#[derive(Debug)]
pub(crate) enum Body {
    Data,
    /// A list of data, of which only these items count.
    Filtered(Vec<NodeId>),
    One(Id),
    List(Vec<Id>),
    /// The key of each member of the keyword's object, and its schema unless it holds data.
    Named(Vec<(NodeId, Option<Id>)>),
    Reference(Id),
    /// A reference whose target depends on the path taken to it. The search starts at this schema.
    DynamicReference(Id),
}

impl Keyword {
    /// Returns the schemas that the keyword holds or refers to.
    pub(crate) fn schemas(&self) -> impl DoubleEndedIterator<Item = Id> {
        let (all, named): (&[Id], &[_]) = match &self.body {
            Body::Data | Body::Filtered(_) => (&[], &[]),
            Body::One(id) | Body::Reference(id) | Body::DynamicReference(id) => {
                (std::slice::from_ref(id), &[])
            }
            Body::List(ids) => (ids, &[]),
            Body::Named(members) => (&[], members),
        };
        all.iter().copied().chain(named.iter().filter_map(|&(_, id)| id))
    }
}

impl Subschema {
    /// Returns the schema as it is written.
    pub fn source(&self) -> Node<'_> {
        self.at(self.node)
    }

    /// Returns the subschema's key among the definitions, or the stem of the file that it fills.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// Returns a keyword's value as written.
    pub fn data(&self, keyword: &str) -> Option<Node<'_>> {
        Some(self.at(self.keyword(keyword)?.value))
    }

    /// Returns the schemas that a keyword holds.
    pub fn subschemas(&self, keyword: &str) -> impl Iterator<Item = Id> + use<'_> {
        self.keyword(keyword).into_iter().flat_map(Keyword::schemas)
    }

    /// Returns the schemas under a keyword such as `properties`, with their names.
    pub fn named(&self, keyword: &str) -> impl Iterator<Item = (&str, Id)> + use<'_> {
        let members = match self.keyword(keyword).map(|keyword| &keyword.body) {
            Some(Body::Named(members)) => &members[..],
            _ => &[],
        };
        members.iter().filter_map(|&(key, id)| Some((self.at(key).text(), id?)))
    }

    /// Returns the names of the types that it allows. There are none if it has no `type`.
    pub fn types(&self) -> impl Iterator<Item = &str> {
        let names = self.data("type").into_iter().flat_map(|ty| ty.items().chain([ty]));
        names.filter_map(Node::as_str).chain(self.is_nullable.then_some("null"))
    }

    /// Returns the names under `required`.
    pub fn required(&self) -> impl Iterator<Item = &str> {
        self.data("required").into_iter().flat_map(Node::items).filter_map(Node::as_str)
    }

    /// Returns the values of its own `const` or `enum`.
    pub fn values(&self) -> Option<Vec<Node<'_>>> {
        match self.data("const") {
            Some(only) => Some(vec![only]),
            None => self.keyword("enum").map(|_| self.items("enum")),
        }
    }

    /// Returns whether the subschema's values must not be shown: it is `writeOnly`, or has the
    /// format `password`.
    pub fn is_secret(&self) -> bool {
        let is_password = self.source().get("format").is_some_and(|name| name.text() == "password");
        is_password || self.data("writeOnly").and_then(Node::as_bool) == Some(true)
    }

    /// Returns the key of each keyword that would constrain values if its draft did not ignore it,
    /// with a message that says so.
    #[doc(hidden)]
    pub fn ignored_keywords(&self) -> impl Iterator<Item = (Node<'_>, String)> {
        let is_reference = self.source().get("$ref").is_some();
        self.source().members().filter_map(move |(key, _)| {
            Some((key, keywords::why_ignored(key.text(), self.draft, is_reference)?))
        })
    }

    pub(crate) fn at(&self, node: NodeId) -> Node<'_> {
        self.file.document.node(node)
    }

    pub(crate) fn as_bool(&self) -> Option<bool> {
        self.source().as_bool()
    }

    pub(crate) fn keyword(&self, name: &str) -> Option<&Keyword> {
        self.keywords.iter().find(|keyword| &*keyword.name == name && keyword.applies)
    }

    /// Returns the items of a keyword that holds a list of data.
    pub(crate) fn items(&self, keyword: &str) -> Vec<Node<'_>> {
        match self.keyword(keyword) {
            Some(Keyword { body: Body::Filtered(items), .. }) => {
                items.iter().map(|&item| self.at(item)).collect()
            }
            Some(keyword) => self.at(keyword.value).items().collect(),
            None => Vec::new(),
        }
    }

    /// Returns the schemas that it holds or refers to.
    pub(crate) fn schemas(&self) -> impl DoubleEndedIterator<Item = Id> {
        self.keywords.iter().flat_map(Keyword::schemas)
    }

    /// Returns whether it neither holds a schema nor refers to one.
    #[cfg(feature = "check")]
    pub(crate) fn is_leaf(&self) -> bool {
        self.schemas().next().is_none()
    }

    /// Returns the targets of its references that are not dynamic.
    pub(crate) fn references(&self) -> impl Iterator<Item = Id> {
        self.keywords.iter().filter_map(|keyword| match keyword.body {
            Body::Reference(target) => Some(target),
            _ => None,
        })
    }

    /// Returns a problem at its place.
    #[doc(hidden)]
    pub fn problem(&self, message: impl Into<String>) -> Problem {
        self.file.problem(self.source(), message)
    }

    /// Returns the schema's location, for use in a message about another schema.
    pub(crate) fn place(&self) -> String {
        match self.problem("").position() {
            Some((line, _)) => format!("{}:{line}", self.file.name),
            None => format!("#{}", self.source().pointer()),
        }
    }
}
