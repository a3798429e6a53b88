//! Types as values. Each is stored once, and known by its index.
//!
//! A type keeps what a condition can ask about, such as methods and brands. Only `emit` drops what
//! JSON does not show.

use std::collections::HashSet;
use std::rc::Rc;

use spec_document::Json;

use super::checker::SourcePosition;
use super::jsdoc::Docs;
use super::scopes::{DeclaredId, ScopeId};
use super::standard_types::Standard;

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
    /// The name of a well-known symbol, or the place at which any other is declared.
    UniqueSymbol(&'a str, SourcePosition),
    /// A standard class with its arguments. One without a form in JSON has the place of its use.
    Standard(Standard, Vec<TypeId>, SourcePosition),
    Array(TypeId),
    Tuple(Vec<Element>),
    /// An object, or a function, which is an object with a signature.
    Object(Rc<Object>),
    Union(Vec<TypeId>),
    /// The `infer` at a place, which has not been matched yet.
    Infer(SourcePosition),
    /// The `A`, `B` and `C` in `<T>() => T extends A ? B : C`, by which types are tested for identity.
    OpenCondition([TypeId; 3]),
    /// A type that has the JSON of another, which is never a union.
    Refined(TypeId, Refinement<'a>),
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

/// How a type differs from the one whose JSON it has.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Refinement<'a> {
    /// `void`, whose JSON is null.
    Void,
    BigInt,
    /// A list that cannot be changed.
    Readonly,
    /// `Readonly` of a standard class, which is assignable to that class and from it.
    ReadonlyMembers,
    /// A member of the enum that starts with this declaration.
    EnumMember(DeclaredId),
    /// An intersection with this object type, or of a primitive with this list or class.
    Brand(TypeId),
    /// Only some of the values, as in `Uppercase<string>`. The text tells such types apart.
    Subtype(&'a str),
    /// An object with the keys of a class or a branded type, as in `Partial<Date>`. The place is that
    /// of the mapped type.
    MappedKeys(SourcePosition),
    /// `@hidden` makes this type `never`, except where it is compared.
    Hidden(TypeId),
    /// In a way that is not known. The type that it was made from tells such types apart.
    Approximate(TypeId),
}

/// An array or a tuple. An array has one element, which stands for many.
pub(super) struct List {
    pub elements: Vec<Element>,
    pub is_readonly: bool,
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
    pub indexes: Vec<IndexSignature>,
    /// The ways to call or construct it, in the order of its overloads.
    pub signatures: Vec<Signature>,
    pub origin: Origin,
    /// The properties of the other members of the union that it was mapped from. A value may have
    /// them, but they are no part of the type.
    pub siblings: Vec<Property>,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) enum Origin {
    #[default]
    Literal,
    /// The mapped type at a place, and how often in a row that has been applied.
    Mapped { by: SourcePosition, applications: u8 },
    /// A mapped function. It has no members left, and still no JSON.
    MappedFunction,
    /// An interface or a class.
    Declaration,
    /// The intersection of these types, none of which is one itself.
    Intersection(Vec<TypeId>),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Property {
    /// A string literal or a unique symbol.
    pub key: TypeId,
    /// The key as `keyof` gives it, which may also be a number or a member of an enum.
    pub written_key: TypeId,
    pub ty: TypeId,
    pub is_optional: bool,
    pub is_readonly: bool,
    pub role: Role,
}

/// Whether a property is in JSON.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Role {
    Data,
    /// `JSON.stringify` may or may not write it, as with a getter of an interface.
    Transient,
    /// A method or a getter of a class, which is not written.
    Method,
    /// A private or protected member, which only its declaration at this place matches.
    Private(SourcePosition),
    /// `@hidden` leaves it out.
    Hidden,
    /// `@ignore` lets it hold anything.
    Ignored,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct IndexSignature {
    pub key: TypeId,
    pub ty: TypeId,
    /// Whether `keyof` gives `number` too. It does for `[key: string]`, and not for a `Record`.
    pub implies_number: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Signature {
    pub kind: SignatureKind,
    /// The type of its `this` parameter.
    pub receiver: Option<TypeId>,
    /// The tuple of its parameters.
    pub parameters: TypeId,
    pub result: TypeId,
    /// Whether it has type parameters. Each stands for its constraint.
    pub is_generic: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum SignatureKind {
    Function,
    /// A method, whose parameters are compared in both directions.
    Method,
    Constructor,
    AbstractConstructor,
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
    /// For `K extends keyof T`, or `K in keyof T`, the type `T`.
    pub keys_of: Option<KeySource<'a>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct KeySource<'a> {
    pub ty: TypeId,
    /// A type parameter that a mapped type must mention, or the compiler does not fill it in there.
    pub parameter: Option<&'a str>,
}

impl Type<'_> {
    /// The types that have a constant [`TypeId`], in the order of those.
    pub(super) const FIRST: [Self; 9] = [
        Self::Any,
        Self::Unknown,
        Self::Never,
        Self::Undefined,
        Self::Null,
        Self::Boolean,
        Self::Number,
        Self::String,
        Self::Symbol,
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
    pub(super) const SYMBOL: Self = Self(8);

    /// Returns the primitive type of a literal.
    pub(super) fn of_literal(value: &Json) -> Self {
        match value {
            Json::Bool(_) => Self::BOOLEAN,
            Json::String(_) => Self::STRING,
            _ => Self::NUMBER,
        }
    }
}

impl Element {
    pub(super) fn is_rest(&self) -> bool {
        matches!(self.count, Count::Many | Count::InferredRest)
    }
}

/// Returns the number of elements before the first rest.
pub(super) fn fixed_length(elements: &[Element]) -> usize {
    elements.iter().take_while(|element| !element.is_rest()).count()
}

/// Returns the number of required elements.
pub(super) fn min_length(elements: &[Element]) -> usize {
    elements.iter().filter(|element| element.count == Count::One).count()
}

impl Object {
    pub(super) fn get(&self, key: TypeId) -> Option<&Property> {
        self.properties.iter().find(|property| property.key == key)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.properties.is_empty() && self.indexes.is_empty() && self.signatures.is_empty()
    }

    /// Returns the types that it is the intersection of, or none.
    pub(super) fn parts(&self) -> &[TypeId] {
        if let Origin::Intersection(parts) = &self.origin { parts } else { &[] }
    }

    /// Adds the members of `other`, which take the place of its own with the same keys.
    pub(super) fn override_with(&mut self, other: &Self) {
        let keys: HashSet<_> = other.properties.iter().map(|property| property.key).collect();
        self.properties.retain(|property| !keys.contains(&property.key));
        self.properties.extend(&other.properties);
        self.indexes.retain(|own| other.indexes.iter().all(|index| index.key != own.key));
        self.indexes.extend(&other.indexes);
        self.signatures.splice(..0, other.signatures.iter().copied());
        self.siblings.extend(&other.siblings);
    }
}

impl Property {
    /// Returns a required property that holds data.
    pub(super) fn new(key: TypeId, ty: TypeId) -> Self {
        Self { key, written_key: key, ty, is_optional: false, is_readonly: false, role: Role::Data }
    }

    pub(super) fn is_public(&self) -> bool {
        !matches!(self.role, Role::Private(_))
    }
}

impl Signature {
    pub(super) fn is_constructor(&self) -> bool {
        matches!(self.kind, SignatureKind::Constructor | SignatureKind::AbstractConstructor)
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
        self.with_binding(Binding { name, ty, keys_of: None })
    }

    pub(super) fn with_binding(&self, binding: Binding<'a>) -> Self {
        let mut env = self.clone();
        env.bound.push(binding);
        env
    }
}

/// Returns a literal as a key or as a part of a template.
pub(super) fn text_of(literal: &Json) -> String {
    if let Json::String(text) = literal { text.clone() } else { literal.to_string() }
}
