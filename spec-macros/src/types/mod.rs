//! Rust types from the type model.

mod cycles;
mod defaults;
mod enums;
mod record;
mod shared;
mod wrapper;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use spec_build::__private::{Module, Shape, Type, Width};

use crate::docs;

/// Methods that generated types have for themselves.
const OWN_METHODS: &[&str] =
    &["new", "schema", "validate", "clone", "to_yaml", "content_hash", "has_hash", "in_dialect"];

pub(crate) fn expand(module: &Module) -> TokenStream {
    let types = Types(module);
    let items = module.types.iter().enumerate().map(|(index, definition)| {
        let docs = docs::attributes(
            &definition.docs,
            "A value that its schema does not describe in words.",
        );
        let item = match &definition.shape {
            Shape::Record(record) => record::expand(types, index, record),
            Shape::Choice(values) => enums::choice(&types.name(index), values),
            Shape::Tagged { tag, variants } => enums::tagged(types, index, tag, variants),
            Shape::Scalars(scalars) => enums::scalars(types, index, scalars),
            Shape::Wrapper(inner) => wrapper::expand(types, index, inner),
        };
        quote!(#docs #item)
    });
    items.collect()
}

/// The types of one module.
#[derive(Clone, Copy)]
struct Types<'a>(&'a Module);

impl Types<'_> {
    fn name(self, index: usize) -> Ident {
        format_ident!("{}", self.0.types[index].name)
    }

    /// `ty` in Rust, as a part of the definition `owner` if that is given.
    fn rust(self, ty: &Type, owner: Option<usize>) -> TokenStream {
        match ty {
            Type::Any => quote!(::serde_json::Value),
            Type::Null => quote!(()),
            Type::Boolean => quote!(bool),
            Type::Integer(Width::U16) => quote!(u16),
            Type::Integer(Width::U32) => quote!(u32),
            Type::Integer(Width::I32) => quote!(i32),
            Type::Integer(Width::I64) => quote!(i64),
            // Unlike `f64`, it keeps `1` from coming back as `1.0`.
            Type::Number => quote!(::serde_json::Number),
            Type::String => quote!(String),
            Type::Literals(_, base) => self.rust(base, owner),
            Type::List(item) => {
                let item = self.rust(item, None);
                quote!(Vec<#item>)
            }
            Type::Map(value) => {
                let value = self.rust(value, None);
                quote!(crate::Map<#value>)
            }
            Type::Nullable(inner) => {
                let inner = self.rust(inner, owner);
                quote!(Option<#inner>)
            }
            Type::Named(index) => {
                let name = self.name(*index);
                if owner.is_some_and(|owner| cycles::holds(self.0, *index, owner)) {
                    quote!(Box<#name>)
                } else {
                    quote!(#name)
                }
            }
        }
    }

    /// The type that a getter returns for `ty`, and the expression that makes it from a
    /// reference named `value`.
    fn borrowed(self, ty: &Type, owner: usize) -> (TokenStream, TokenStream) {
        let by_value = self.rust(ty, Some(owner));
        match ty {
            Type::Boolean | Type::Integer(_) => (by_value, quote!(*value)),
            Type::Named(index) if matches!(self.0.types[*index].shape, Shape::Choice(_)) => {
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
