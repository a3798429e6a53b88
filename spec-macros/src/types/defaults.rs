//! Getters that give an optional key's default when it is left out.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};
use serde_json::Value;
use spec_schema::__private::{Field, Names, Shape, Type};

use super::{Numbers, Types};
use crate::idents;

/// Returns the method `<getter>_or_default`, if `field` has a default that is a scalar or a list of
/// scalars. `given` is an `Option` of what a getter returns for it.
pub(super) fn method(
    types: Types<'_>,
    owner: usize,
    field: &Field,
    getter: &Ident,
    given: &TokenStream,
    names: &mut Names,
) -> TokenStream {
    let default = field.docs.default.as_ref().filter(|_| !field.secret);
    let default = default.and_then(|json| serde_json::from_str(json).ok());
    let Some(default) = default.and_then(|value| borrowed(types, &field.ty, &value)) else {
        return quote!();
    };
    let name = format_ident!(
        "{}",
        names.claim(&format!("{}_or_default", getter.to_string().trim_end_matches('_')), "_")
    );
    let (ty, _) = types.borrowed(&field.ty, owner);
    let doc = format!("The value of `{getter}`, or its default if it is left out.");
    quote! {
        #[doc = #doc]
        #[must_use]
        #[allow(clippy::approx_constant, clippy::unreadable_literal)]
        pub fn #name(&self) -> #ty {
            #given.unwrap_or(#default)
        }
    }
}

/// Returns an expression for `value`, of the type that a getter returns for `ty`.
fn borrowed(types: Types<'_>, ty: &Type, value: &Value) -> Option<TokenStream> {
    let owned = owned(types, ty, value)?;
    let rust = types.rust(ty, None);
    let stored = quote!(static DEFAULT: ::std::sync::LazyLock<#rust> = ::std::sync::LazyLock::new(|| #owned););
    Some(match ty {
        Type::String => value.as_str()?.into_token_stream(),
        Type::List(_) => quote!({ #stored DEFAULT.as_slice() }),
        Type::Number if types.numbers == Numbers::Exact => quote!({ #stored &*DEFAULT }),
        _ => owned,
    })
}

/// Returns an expression for `value` as a `ty`, or `None` if it does not fit.
fn owned(types: Types<'_>, ty: &Type, value: &Value) -> Option<TokenStream> {
    let integer = |number| Literal::i64_unsuffixed(number).into_token_stream();
    Some(match (ty, value) {
        (Type::Boolean, Value::Bool(flag)) => flag.into_token_stream(),
        (Type::String, Value::String(text)) => quote!(::std::string::String::from(#text)),
        (Type::Integer(width), Value::Number(number)) => {
            integer(number.as_i64().filter(|number| width.range().contains(number))?)
        }
        (Type::Number, Value::Number(number)) => {
            let float = Literal::f64_unsuffixed(number.as_f64()?);
            match (types.numbers, number.as_i64().map(Literal::i64_suffixed)) {
                (Numbers::Primitive, _) => float.into_token_stream(),
                (Numbers::Exact, Some(whole)) => quote!(__spec::serde_json::Number::from(#whole)),
                // A number in JSON is finite, so the fallback is never taken.
                (Numbers::Exact, None) => {
                    quote!(__spec::serde_json::Number::from_f64(#float).unwrap_or_else(|| 0.into()))
                }
            }
        }
        (Type::List(item), Value::Array(items)) => {
            let items: Vec<_> =
                items.iter().map(|value| owned(types, item, value)).collect::<Option<_>>()?;
            quote!(::std::vec![#(#items),*])
        }
        (Type::Named(index), Value::String(text))
            if let Shape::Choice(values) = &types.module.types[*index].shape =>
        {
            let variants = idents::variants(&values.iter().map(String::as_str).collect::<Vec<_>>());
            let (name, variant) =
                (types.name(*index), &variants[values.iter().position(|value| value == text)?]);
            quote!(#name::#variant)
        }
        _ => return None,
    })
}
