//! Rust types from the type model.
//!
//! The code names the library's `__private` module `__spec`, which its caller must import.
//! `Deserialize` is written out: the derived one reads a list as a struct and a map as a word, so a
//! union could pick a variant that writes something else back.

mod boxing;
mod common_fields;
mod defaults;
mod record;
mod string_enum;
mod tagged_union;
mod tuple;
mod untagged_union;
mod wrapper;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use spec_schema::__private::{Module, Shape, Type, Width};

use crate::docs;

/// Methods that generated types have for themselves.
const OWN_METHODS: &[&str] =
    &["new", "schema", "validate", "clone", "to_yaml", "content_hash", "has_hash", "in_dialect"];

/// The Rust types for numbers that a schema does not bound.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Numbers {
    /// `i128` and `serde_json::Number`, which hold every value as it is written.
    Exact,
    /// `i64` and `f64`.
    Primitive,
}

pub(crate) fn expand(module: &Module, numbers: Numbers) -> TokenStream {
    let boxes = boxing::Boxes::of(module);
    let types = Types { module, boxes: &boxes, numbers };
    let items = module.used().into_iter().map(|index| {
        let definition = &module.types[index];
        let docs = docs::attributes(
            &definition.docs,
            "A value that its schema does not describe in words.",
        );
        let item = match &definition.shape {
            Shape::Record(record) => record::expand(types, index, record),
            Shape::Choice(values) => string_enum::expand(&types.name(index), values),
            Shape::Tagged { tag, variants } => tagged_union::expand(types, index, tag, variants),
            Shape::Union(members) => untagged_union::expand(types, index, members),
            Shape::Tuple(tuple) => tuple::expand(types, index, tuple),
            Shape::Wrapper(inner) => wrapper::expand(types, index, inner),
        };
        quote!(#docs #item)
    });
    items.collect()
}

/// Returns the `Deserialize` impl for `name`, whose `body` reads from `deserializer`.
fn deserialize_impl(name: &Ident, body: &TokenStream) -> TokenStream {
    quote! {
        impl<'de> __spec::serde::Deserialize<'de> for #name {
            fn deserialize<__D>(__deserializer: __D) -> Result<Self, __D::Error>
            where
                __D: __spec::serde::Deserializer<'de>,
            {
                let deserializer = __deserializer;
                #body
            }
        }
    }
}

/// The types of one module.
#[derive(Clone, Copy)]
struct Types<'a> {
    module: &'a Module,
    boxes: &'a boxing::Boxes,
    numbers: Numbers,
}

impl Types<'_> {
    fn name(self, index: usize) -> Ident {
        format_ident!("{}", self.module.types[index].name)
    }

    /// Returns the attribute that derives `Debug` for a definition, or else the impl that hides its
    /// secret.
    fn debug(self, index: usize) -> (TokenStream, TokenStream) {
        if !self.module.types[index].secret {
            return (quote!(#[derive(Debug)]), quote!());
        }
        let name = self.name(index);
        let hiding = quote! {
            impl ::std::fmt::Debug for #name {
                fn fmt(&self, f: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
                    f.debug_tuple(stringify!(#name)).field(&"***").finish()
                }
            }
        };
        (quote!(), hiding)
    }

    /// Returns the Rust type for `ty`, as a part of the definition `owner` if that is given.
    fn rust(self, ty: &Type, owner: Option<usize>) -> TokenStream {
        match ty {
            Type::Any | Type::Other(_) | Type::Never => quote!(__spec::serde_json::Value),
            Type::Null => quote!(()),
            Type::Boolean => quote!(bool),
            Type::Integer(Width::U16) => quote!(u16),
            Type::Integer(Width::U32) => quote!(u32),
            Type::Integer(Width::I32) => quote!(i32),
            Type::Integer(Width::I64) => quote!(i64),
            Type::Integer(Width::U64) => quote!(u64),
            Type::Integer(Width::I128) if self.numbers == Numbers::Primitive => quote!(i64),
            Type::Number if self.numbers == Numbers::Primitive => quote!(f64),
            Type::Integer(Width::I128) => quote!(i128),
            // Unlike `f64`, `Number` keeps `1` from being written back as `1.0`.
            Type::Number => quote!(__spec::serde_json::Number),
            Type::String => quote!(String),
            Type::Literals(_, base) => self.rust(base, owner),
            Type::List(item) => {
                let item = self.rust(item, None);
                quote!(Vec<#item>)
            }
            Type::Map(rest) => {
                let value = self.rust(&rest.ty, None);
                quote!(__spec::Map<#value>)
            }
            Type::Nullable(inner) => {
                let inner = self.rust(inner, owner);
                quote!(Option<#inner>)
            }
            Type::Named(index) => {
                let name = self.name(*index);
                if owner.is_some_and(|owner| self.boxes.needs_box(owner, *index)) {
                    quote!(Box<#name>)
                } else {
                    quote!(#name)
                }
            }
        }
    }

    /// Returns the type that a getter returns for `ty`, and the expression that makes it from a
    /// reference named `value`.
    fn borrowed(self, ty: &Type, owner: usize) -> (TokenStream, TokenStream) {
        let by_value = self.rust(ty, Some(owner));
        match ty {
            Type::Boolean | Type::Integer(_) => (by_value, quote!(*value)),
            Type::Number if self.numbers == Numbers::Primitive => (by_value, quote!(*value)),
            Type::Named(index) if matches!(self.module.types[*index].shape, Shape::Choice(_)) => {
                (by_value, quote!(*value))
            }
            Type::String => (quote!(&str), quote!(value.as_str())),
            Type::List(item) => {
                let item = self.rust(item, None);
                (quote!(&[#item]), quote!(value.as_slice()))
            }
            _ => (quote!(&#by_value), quote!(value)),
        }
    }
}
