//! [`Standard`]: the standard types that are known without the compiler's library.

use oxc_ast::ast::TSSignature;

use super::checker::{Checker, SourcePosition};
use super::error::Result;
use super::scopes::{DeclarationKind, ScopeId};
use super::types::{Refinement, Type, TypeId, text_of};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Standard {
    Array,
    ReadonlyArray,
    String,
    Number,
    Boolean,
    Symbol,
    Object,
    Function,
    Date,
    RegExp,
    Url,
    Promise,
    PromiseLike,
    Map,
    ReadonlyMap,
    WeakMap,
    Set,
    ReadonlySet,
    WeakSet,
    /// `typeof globalThis`, whose members are the global values.
    GlobalThis,
}

const LIST_MEMBERS: &str = "join concat slice length at entries every filter find findIndex findLast \
    findLastIndex flat flatMap forEach includes indexOf keys lastIndexOf map reduce reduceRight some \
    toLocaleString toReversed toSorted toSpliced toString values with @iterator @unscopables";
const MAP_MEMBERS: &str = "get has forEach size entries keys values @iterator";
const SET_MEMBERS: &str = "has forEach size entries keys values difference intersection isDisjointFrom \
    isSubsetOf isSupersetOf symmetricDifference union @iterator";

impl Standard {
    /// The types that a name stands for, and the number of their type parameters.
    const CLASSES: [(Self, usize); 13] = [
        (Self::Object, 0),
        (Self::Function, 0),
        (Self::Date, 0),
        (Self::RegExp, 0),
        (Self::Url, 0),
        (Self::Promise, 1),
        (Self::PromiseLike, 1),
        (Self::Map, 2),
        (Self::ReadonlyMap, 2),
        (Self::WeakMap, 2),
        (Self::Set, 1),
        (Self::ReadonlySet, 1),
        (Self::WeakSet, 1),
    ];

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Array => "Array",
            Self::ReadonlyArray => "ReadonlyArray",
            Self::String => "String",
            Self::Number => "Number",
            Self::Boolean => "Boolean",
            Self::Symbol => "Symbol",
            Self::Object => "Object",
            Self::Function => "Function",
            Self::Date => "Date",
            Self::RegExp => "RegExp",
            Self::Url => "URL",
            Self::Promise => "Promise",
            Self::PromiseLike => "PromiseLike",
            Self::Map => "Map",
            Self::ReadonlyMap => "ReadonlyMap",
            Self::WeakMap => "WeakMap",
            Self::Set => "Set",
            Self::ReadonlySet => "ReadonlySet",
            Self::WeakSet => "WeakSet",
            Self::GlobalThis => "globalThis",
        }
    }

    /// Returns the names of its members, with `@` before a well-known symbol. The first three are in
    /// every version of the library.
    pub(super) fn members(self) -> impl Iterator<Item = &'static str> {
        let lists: &[&str] = match self {
            Self::Array => {
                &["push pop shift unshift copyWithin fill reverse sort splice", LIST_MEMBERS]
            }
            Self::ReadonlyArray => &[LIST_MEMBERS],
            Self::String => &[
                "charAt charCodeAt concat length anchor at big blink bold codePointAt endsWith fixed \
                fontcolor fontsize includes indexOf isWellFormed italics lastIndexOf link localeCompare match \
                matchAll normalize padEnd padStart repeat replace replaceAll search slice small split startsWith \
                strike sub substr substring sup toLocaleLowerCase toLocaleUpperCase toLowerCase toString \
                toUpperCase toWellFormed trim trimEnd trimLeft trimRight trimStart valueOf @iterator",
            ],
            Self::Number => &["toExponential toFixed toPrecision toLocaleString toString valueOf"],
            Self::Boolean => &["valueOf"],
            Self::Symbol => &["toString valueOf description @toPrimitive @toStringTag"],
            Self::Object => {
                &["constructor hasOwnProperty isPrototypeOf propertyIsEnumerable toLocaleString \
                toString valueOf"]
            }
            Self::Function => {
                &["apply bind call arguments caller length name prototype toString @hasInstance \
                @metadata"]
            }
            Self::Date => &[
                "getTime getDate getDay getFullYear getHours getMilliseconds getMinutes getMonth \
                getSeconds getTimezoneOffset getUTCDate getUTCDay getUTCFullYear getUTCHours getUTCMilliseconds \
                getUTCMinutes getUTCMonth getUTCSeconds setDate setFullYear setHours setMilliseconds setMinutes \
                setMonth setSeconds setTime setUTCDate setUTCFullYear setUTCHours setUTCMilliseconds \
                setUTCMinutes setUTCMonth setUTCSeconds toDateString toISOString toJSON toLocaleDateString \
                toLocaleString toLocaleTimeString toString toTimeString toUTCString valueOf @toPrimitive",
            ],
            Self::RegExp => {
                &["exec test source compile dotAll flags global hasIndices ignoreCase lastIndex \
                multiline sticky unicode unicodeSets @match @matchAll @replace @search @split"]
            }
            Self::Url => &[
                "href origin searchParams hash host hostname password pathname port protocol search \
                toJSON toString username",
            ],
            Self::Promise => &["then catch finally @toStringTag"],
            Self::PromiseLike => &["then"],
            Self::Map => &["set clear delete @toStringTag", MAP_MEMBERS],
            Self::ReadonlyMap => &[MAP_MEMBERS],
            Self::WeakMap => &["get set delete has @toStringTag"],
            Self::Set => &["add clear delete @toStringTag", SET_MEMBERS],
            Self::ReadonlySet => &[SET_MEMBERS],
            Self::WeakSet => &["add delete has @toStringTag"],
            Self::GlobalThis => &[],
        };
        lists.iter().flat_map(|list| list.split_whitespace())
    }

    /// Returns whether `name` is known to be one of its methods.
    pub(super) fn has_method(self, name: &str) -> bool {
        let has_data = matches!(self, Self::Symbol | Self::Function | Self::RegExp | Self::Url);
        !has_data && !["length", "size"].contains(&name) && self.members().any(|own| own == name)
    }

    /// Returns whether it is `other`, or adds to it with the same type parameters.
    pub(super) fn extends(self, other: Self) -> bool {
        self == other
            || matches!(
                (self, other),
                (Self::Promise, Self::PromiseLike)
                    | (Self::Map, Self::ReadonlyMap)
                    | (Self::Set, Self::ReadonlySet)
            )
    }

    /// Returns whether `JSON.stringify` writes it without its content.
    fn is_collection(self) -> bool {
        matches!(
            self,
            Self::Map
                | Self::ReadonlyMap
                | Self::WeakMap
                | Self::Set
                | Self::ReadonlySet
                | Self::WeakSet
        )
    }
}

impl<'a> Checker<'a> {
    /// Returns the standard type `name`, if it is one that we have our own form of.
    pub(super) fn built_in(
        &mut self,
        name: &'a str,
        arguments: &[TypeId],
        place: SourcePosition,
    ) -> Result<Option<TypeId>> {
        let argument = |position: usize| arguments.get(position).copied().unwrap_or(TypeId::ANY);
        Ok(Some(match name {
            "Array" => self.intern(Type::Array(argument(0))),
            "ReadonlyArray" => {
                let list = self.intern(Type::Array(argument(0)));
                self.refined(list, Refinement::Readonly)
            }
            "Uppercase" | "Lowercase" | "Capitalize" | "Uncapitalize" => {
                self.with_case(name, argument(0))?
            }
            _ => {
                let Some((class, count)) =
                    Standard::CLASSES.into_iter().find(|(own, _)| own.name() == name)
                else {
                    return Ok(None);
                };
                let place = if class.is_collection() { place } else { SourcePosition::default() };
                self.intern(Type::Standard(class, (0..count).map(argument).collect(), place))
            }
        }))
    }

    /// Returns the standard interface that gives the values of `ty` their members.
    pub(super) fn apparent_interface(&mut self, ty: TypeId) -> Result<Option<Standard>> {
        let ty = self.exact(ty)?;
        Ok(Some(match *self.get(self.primitive_of(ty).unwrap_or(ty)) {
            Type::String => Standard::String,
            Type::Number => Standard::Number,
            Type::Boolean => Standard::Boolean,
            Type::Symbol => Standard::Symbol,
            Type::Array(_) | Type::Tuple(_) => Standard::Array,
            Type::Refined(_, Refinement::Readonly) => Standard::ReadonlyArray,
            Type::Refined(inner, _) => return self.apparent_interface(inner),
            Type::Standard(class, ..) => class,
            Type::Object(ref object) if !object.signatures.is_empty() => Standard::Function,
            _ => return Ok(None),
        }))
    }

    /// Returns the keys of `interface`, with those that global declarations add.
    pub(super) fn standard_keys(&mut self, interface: Standard) -> Vec<TypeId> {
        let parts =
            self.scopes[ScopeId::GLOBAL.0].names.get(interface.name()).into_iter().flatten();
        let signatures = parts.flat_map(|id| match self.declared[id.0].what {
            DeclarationKind::Interface(own) => &own.body.body[..],
            _ => &[],
        });
        let added: Vec<_> = signatures
            .filter_map(|signature| match signature {
                TSSignature::TSPropertySignature(own) => own.key.static_name(),
                TSSignature::TSMethodSignature(own) => own.key.static_name(),
                _ => None,
            })
            .collect();
        let mut keys: Vec<_> = interface.members().map(|name| self.standard_key(name)).collect();
        keys.extend(added.iter().map(|name| self.literal(&**name)));
        keys
    }

    /// Returns the key for one of the names in [`Standard::members`].
    pub(super) fn standard_key(&mut self, name: &'a str) -> TypeId {
        match name.strip_prefix('@') {
            Some(symbol) => self.intern(Type::UniqueSymbol(symbol, SourcePosition::default())),
            None => self.literal(name),
        }
    }

    /// Returns the name of a key, or `None` for a symbol.
    pub(super) fn name_of(&self, key: TypeId) -> Option<String> {
        if let Type::Literal(value) = self.get(key) { Some(text_of(value)) } else { None }
    }
}
