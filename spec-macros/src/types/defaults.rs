//! Getters that give an optional key's default when it is left out.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use serde_json::Value;
use spec_schema::__private::{Field, Names, Shape, Type};

use super::Types;
use crate::idents;

/// Returns the method `<getter>_or_default`, if `field` has a default that a constant can hold.
/// `given` is an `Option` of what a getter returns for it.
pub(super) fn method(
    types: Types<'_>,
    owner: usize,
    field: &Field,
    getter: &Ident,
    given: &TokenStream,
    names: &mut Names,
) -> TokenStream {
    let Some(default) = constant(types, field) else { return quote!() };
    let name = format_ident!(
        "{}",
        names.claim(&format!("{}_or_default", getter.to_string().trim_end_matches('_')), "_")
    );
    let (ty, _) = types.borrowed(&field.ty, owner);
    let doc = format!("The value of `{getter}`, or its default if it is left out.");
    quote! {
        #[doc = #doc]
        #[must_use]
        pub fn #name(&self) -> #ty {
            #given.unwrap_or(#default)
        }
    }
}

fn constant(types: Types<'_>, field: &Field) -> Option<TokenStream> {
    let default: Value =
        serde_json::from_str(field.docs.default.as_ref().filter(|_| !field.secret)?).ok()?;
    match (&field.ty, default) {
        (Type::Boolean, Value::Bool(flag)) => Some(flag.into_token_stream()),
        (Type::String, Value::String(text)) => Some(text.into_token_stream()),
        (Type::Integer(width), Value::Number(number)) => {
            let number = number.as_i64().filter(|number| width.range().contains(number))?;
            Some(proc_macro2::Literal::i64_unsuffixed(number).into_token_stream())
        }
        (Type::Named(index), Value::String(text))
            if let Shape::Choice(values) = &types.module.types[*index].shape =>
        {
            let variants = idents::variants(&values.iter().map(String::as_str).collect::<Vec<_>>());
            let (name, variant) =
                (types.name(*index), &variants[values.iter().position(|value| *value == text)?]);
            Some(quote!(#name::#variant))
        }
        _ => None,
    }
}
