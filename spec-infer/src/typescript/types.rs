//! Types as values. Each is stored once, and known by its index.

use spec_document::Json;

use super::jsdoc::Docs;
use super::scopes::{DeclaredId, ScopeId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct TypeId(pub usize);

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Type<'a> {
    Any,
    Unknown,
    Never,
    Undefined,
    Null,
    Boolean,
    Number,
    String,
    Symbol,
    /// The keyword `object`.
    AnyObject,
    /// A boolean, a number or a string.
    Literal(Json),
    /// Texts with a type between each two, of which at least one is no literal.
    Template(Vec<String>, Vec<TypeId>),
    /// A class such as `Date`, whose JSON is a string of this format.
    Formatted(&'static str),
    Promise(TypeId),
    Array(TypeId),
    Tuple(Vec<Element>),
    Object(Object),
    /// The tuple of its parameters, and what it returns.
    Function(TypeId, TypeId),
    Union(Vec<TypeId>),
    /// An `infer` that has not been matched yet, with its constraint.
    Infer(&'a str, TypeId),
    Documented(TypeId, Docs),
    /// A declaration with its arguments.
    Named(Vec<DeclaredId>, Vec<TypeId>),
    /// The index of syntax that has not been looked at yet.
    Deferred(usize),
    /// An intersection that has not been worked out yet.
    Both(TypeId, TypeId),
    /// A type from which `undefined` is yet to be taken.
    Defined(TypeId),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Element {
    pub ty: TypeId,
    pub count: Count,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Count {
    One,
    Optional,
    Many,
    /// A `...infer`, whose type is that of the whole rest.
    InferredRest,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Object {
    pub properties: Vec<Property>,
    /// The type of its index signatures.
    pub rest: Option<TypeId>,
    /// Whether it is a `Record<number, …>`, whose keys are numbers, and which a list fits too.
    pub is_numeric: bool,
    /// The properties of the other members of the union that it was mapped from. A value may have
    /// them, but they are no part of the type.
    pub siblings: Vec<Property>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Property {
    pub key: String,
    pub ty: TypeId,
    pub is_optional: bool,
}

/// What the names mean where a type is written.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Env<'a> {
    pub scope: ScopeId,
    /// The type parameters; a later one hides an earlier one.
    pub bound: Vec<Binding<'a>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Binding<'a> {
    pub name: &'a str,
    pub ty: TypeId,
    /// For `K extends keyof T`, the parameter `T`.
    pub keys_of: Option<&'a str>,
}

impl Type<'_> {
    /// The types that have a constant [`TypeId`], in the order of those.
    pub(super) const FIRST: [Self; 8] = [
        Self::Any,
        Self::Unknown,
        Self::Never,
        Self::Undefined,
        Self::Null,
        Self::Boolean,
        Self::Number,
        Self::String,
    ];
}

impl TypeId {
    pub(super) const ANY: Self = Self(0);
    pub(super) const UNKNOWN: Self = Self(1);
    pub(super) const NEVER: Self = Self(2);
    pub(super) const UNDEFINED: Self = Self(3);
    pub(super) const NULL: Self = Self(4);
    pub(super) const BOOLEAN: Self = Self(5);
    pub(super) const NUMBER: Self = Self(6);
    pub(super) const STRING: Self = Self(7);

    /// Returns the primitive type of a literal.
    pub(super) fn of_literal(value: &Json) -> Self {
        match value {
            Json::Bool(_) => Self::BOOLEAN,
            Json::String(_) => Self::STRING,
            _ => Self::NUMBER,
        }
    }
}

impl Object {
    pub(super) fn get(&self, key: &str) -> Option<&Property> {
        self.properties.iter().find(|property| property.key == key)
    }

    /// Adds the properties of `other`, which take the place of its own with the same keys.
    pub(super) fn override_with(&mut self, other: Self) {
        let keys: std::collections::HashSet<&str> =
            other.properties.iter().map(|property| &*property.key).collect();
        self.properties.retain(|property| !keys.contains(&*property.key));
        self.properties.extend(other.properties);
        self.rest = other.rest.or(self.rest);
        self.siblings.extend(other.siblings);
    }
}

impl<'a> Env<'a> {
    pub(super) fn of(scope: ScopeId) -> Self {
        Self { scope, bound: Vec::new() }
    }

    pub(super) fn get(&self, name: &str) -> Option<Binding<'a>> {
        self.bound.iter().rfind(|binding| binding.name == name).copied()
    }

    pub(super) fn with(&self, name: &'a str, ty: TypeId) -> Self {
        let mut env = self.clone();
        env.bound.push(Binding { name, ty, keys_of: None });
        env
    }
}

/// Returns a literal as a key or as a part of a template.
pub(super) fn text_of(literal: &Json) -> String {
    if let Json::String(text) = literal { text.clone() } else { literal.to_string() }
}
