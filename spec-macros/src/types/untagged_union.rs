//! An enum for one of several types that no tag tells apart.

use std::cmp::Reverse;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use serde_json::Value;
use spec_schema::__private::{Names, Shape, Type};

use super::{Types, deserialize_impl};

pub(super) fn expand(types: Types<'_>, index: usize, members: &[Type]) -> TokenStream {
    let name = types.name(index);
    let mut names = Names::without(&["Self"]);
    let variants: Vec<Ident> = members
        .iter()
        .map(|ty| format_ident!("{}", names.claim(&variant_name(types, &name.to_string(), ty), "")))
        .collect();
    let rust: Vec<TokenStream> = members.iter().map(|ty| types.rust(ty, None)).collect();
    let docs = members.iter().map(|ty| describe(types, ty));

    let mut order: Vec<usize> = (0..members.len()).collect();
    order.sort_by_key(|&position| Reverse(strictness(types, &members[position])));
    let attempts = order.into_iter().map(|position| {
        let (variant, guard) = (&variants[position], guard(types, &members[position]));
        quote!(.or_else(|| value.attempt(#guard, Self::#variant)))
    });
    let read = deserialize_impl(
        &name,
        &quote! {
            let value = <__spec::Buffer<'de> as __spec::serde::Deserialize<'de>>::deserialize(deserializer)?;
            None #(#attempts)* .ok_or_else(|| __spec::no_variant(stringify!(#name)))
        },
    );

    let texts: Vec<String> = rust.iter().map(TokenStream::to_string).collect();
    let unique = (0..members.len())
        .filter(|&position| texts.iter().filter(|&text| *text == texts[position]).count() == 1);
    let conversions = unique.map(|position| {
        let (variant, ty) = (&variants[position], &rust[position]);
        quote!(impl From<#ty> for #name { fn from(value: #ty) -> Self { Self::#variant(value) } })
    });
    let (derived_debug, debug) = types.debug(index);
    quote! {
        #derived_debug
        #[derive(Clone, PartialEq, __spec::serde::Serialize)]
        #[serde(crate = "__spec::serde", untagged)]
        #[non_exhaustive]
        #[allow(clippy::large_enum_variant)]
        pub enum #name { #(#[doc = #docs] #variants(#rust),)* }

        #read
        #debug
        #(#conversions)*
    }
}

fn variant_name(types: Types<'_>, union: &str, ty: &Type) -> String {
    let word = match ty {
        Type::Named(index) => {
            let name = &types.module.types[*index].name;
            name.strip_prefix(union)
                .filter(|rest| rest.starts_with(char::is_uppercase))
                .unwrap_or(name)
        }
        Type::Literals(_, inner) | Type::Nullable(inner) => {
            return variant_name(types, union, inner);
        }
        Type::Any | Type::Other(_) | Type::Never => "Other",
        Type::Null => "Null",
        Type::Boolean => "Boolean",
        Type::Integer(_) => "Integer",
        Type::Number => "Number",
        Type::String => "String",
        Type::List(_) => "List",
        Type::Map(_) => "Map",
    };
    word.to_owned()
}

fn describe(types: Types<'_>, ty: &Type) -> String {
    let words = match ty {
        Type::Named(index) => return format!("See [`{}`].", types.name(*index)),
        Type::Literals(_, inner) | Type::Nullable(inner) => return describe(types, inner),
        Type::Any | Type::Other(_) | Type::Never => "Any other value that the schema allows.",
        Type::Null => "Null.",
        Type::Boolean => "True or false.",
        Type::Integer(_) => "A whole number.",
        Type::Number => "A number.",
        Type::String => "A string.",
        Type::List(_) => "A list.",
        Type::Map(_) => "A map.",
    };
    words.to_owned()
}

/// Returns the priority of a variant. A value that fits several variants gets the one with the
/// highest.
fn strictness(types: Types<'_>, ty: &Type) -> (u8, usize) {
    match ty {
        Type::Any | Type::Other(_) => (0, 0),
        Type::Named(index) => match &types.module.types[*index].shape {
            Shape::Record(record) => (
                2 + u8::from(record.rest.is_none()),
                record.fields.iter().filter(|field| field.required).count(),
            ),
            Shape::Choice(_) | Shape::Tagged { .. } | Shape::Tuple(_) => (4, 0),
            Shape::Union(_) | Shape::Wrapper(_) => (1, 0),
        },
        _ => (1, 0),
    }
}

/// Returns an expression that says whether `value` could be a `ty`, without looking deep into it.
/// That picks a record by its tag, and keeps a recursive union from being read twice at each level.
fn guard(types: Types<'_>, ty: &Type) -> TokenStream {
    match ty {
        Type::Other(names) => quote!(value.is_of(&[#(#names),*])),
        Type::Literals(_, inner) => guard(types, inner),
        Type::Named(index) if let Shape::Record(record) = &types.module.types[*index].shape => {
            let required = record.fields.iter().filter(|field| field.required).map(|field| {
                let (key, words) = (&field.key, fixed_words(types, &field.ty));
                quote!((#key, &[#(#words),*]))
            });
            quote!(value.has(&[#(#required),*]))
        }
        _ => quote!(true),
    }
}

/// Returns each value of `ty` as a word, if it has only a few.
fn fixed_words(types: Types<'_>, ty: &Type) -> Vec<String> {
    const MAX_WORDS: usize = 16;
    let word = |json: &String| {
        serde_json::from_str(json)
            .ok()
            .filter(|value: &Value| value.is_boolean() || value.is_i64())
            .map(|value| value.to_string())
    };
    let words = match ty {
        Type::Literals(values, _) => values.iter().map(word).collect(),
        Type::Named(index) if let Shape::Choice(values) = &types.module.types[*index].shape => {
            Some(values.clone())
        }
        _ => None,
    };
    words.filter(|words: &Vec<String>| words.len() <= MAX_WORDS).unwrap_or_default()
}
