//! Enums: for a closed set of strings, for tagged objects, and for a choice of scalar types.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use spec_build::__private::{Names, Shape, Type, snake_case};

use super::record::{self, Member};
use super::{OWN_METHODS, Types};
use crate::{docs, idents};

pub(super) fn choice(name: &Ident, values: &[String]) -> TokenStream {
    let variants = idents::variants(&values.iter().map(String::as_str).collect::<Vec<_>>());
    let docs = values.iter().map(|value| format!("Written \"{}\".", docs::inline(value)));
    quote! {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, ::serde::Serialize, ::serde::Deserialize)]
        #[non_exhaustive]
        pub enum #name { #(#[doc = #docs] #[serde(rename = #values)] #variants,)* }

        impl #name {
            /// The value as a file spells it.
            pub fn as_str(self) -> &'static str {
                match self { #(Self::#variants => #values,)* }
            }
        }

        impl ::std::fmt::Display for #name {
            fn fmt(&self, f: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
                f.pad(self.as_str())
            }
        }
    }
}

pub(super) fn scalars(types: Types<'_>, index: usize, scalars: &[Type]) -> TokenStream {
    let name = types.name(index);
    let variants = scalars.iter().map(|scalar| {
        let (variant, doc) = match scalar {
            Type::Boolean => (quote!(Boolean), "True or false."),
            Type::Integer(_) => (quote!(Integer), "A whole number."),
            Type::Number => (quote!(Number), "A number."),
            _ => (quote!(String), "A string."),
        };
        let ty = types.rust(scalar, None);
        quote!(#[doc = #doc] #variant(#ty))
    });
    quote! {
        #[derive(Clone, Debug, PartialEq, ::serde::Serialize, ::serde::Deserialize)]
        #[serde(untagged)]
        #[non_exhaustive]
        pub enum #name { #(#variants),* }
    }
}

pub(super) fn tagged(
    types: Types<'_>,
    index: usize,
    tag: &str,
    variants: &[(String, usize)],
) -> TokenStream {
    let name = types.name(index);
    let values: Vec<_> = variants.iter().map(|(value, _)| value.as_str()).collect();
    let idents = idents::variants(&values);
    let records: Vec<_> = variants.iter().map(|&(_, record)| types.name(record)).collect();
    let docs = variants.iter().map(|(value, record)| {
        docs::attributes(
            &types.0.types[*record].docs,
            &format!("Tagged \"{}\".", docs::inline(value)),
        )
    });

    let mut methods = Names::without(OWN_METHODS);
    let shared = shared_fields(types, variants, &idents, &mut methods);
    let tag_name = format!("{}_name", snake_case(tag));
    let tag_name = idents::fields(&[&methods.claim(&tag_name, "_")], &[]);
    let tag_doc = format!("The value of {} as a file spells it.", docs::inline(tag));
    quote! {
        #[derive(Clone, Debug, PartialEq, ::serde::Serialize, ::serde::Deserialize)]
        #[serde(tag = #tag)]
        #[non_exhaustive]
        // A box would stand between a `match` and the fields.
        #[allow(clippy::large_enum_variant)]
        pub enum #name { #(#docs #[serde(rename = #values)] #idents(#records),)* }

        impl #name {
            #[doc = #tag_doc]
            pub fn #(#tag_name)*(&self) -> &'static str {
                match self { #(Self::#idents(_) => #values,)* }
            }

            #shared
        }

        #(impl From<#records> for #name {
            fn from(variant: #records) -> Self {
                Self::#idents(variant)
            }
        })*
    }
}

/// A getter and a `_mut` method for each field that all variants have with the same type.
fn shared_fields(
    types: Types<'_>,
    variants: &[(String, usize)],
    idents: &[Ident],
    methods: &mut Names,
) -> TokenStream {
    let members = |&(_, index): &(String, usize)| match &types.0.types[index].shape {
        Shape::Record(record) => (index, record::members(record)),
        _ => (index, Vec::new()),
    };
    let all: Vec<_> = variants.iter().map(members).collect();
    let Some((owner, candidates)) = all.first() else { return quote!() };
    let signature = |index, Member { field, spellings, .. }: &Member<'_>| {
        (
            field.key.clone(),
            field.required,
            spellings.is_none(),
            types.rust(&field.ty, Some(index)).to_string(),
        )
    };

    let mut tokens = TokenStream::new();
    for candidate in candidates.iter().filter(|member| member.spellings.is_none()) {
        let wanted = signature(*owner, candidate);
        let twins = all.iter().map(|(index, members)| {
            members.iter().find(|member| signature(*index, member) == wanted)
        });
        let Some(fields) = twins.map(|twin| Some(&twin?.ident)).collect::<Option<Vec<_>>>() else {
            continue;
        };
        let field = candidate.field;
        let getter = methods.claim(&candidate.ident.to_string(), "_");
        let changer = methods.claim(&format!("{}_mut", getter.trim_end_matches('_')), "_");
        let (getter, changer) = (format_ident!("{getter}"), format_ident!("{changer}"));
        let docs =
            docs::attributes(&field.docs, &format!("The property {}.", docs::inline(&field.key)));
        let changer_doc = format!("[`Self::{getter}`], to change it.");
        let by_value = types.rust(&field.ty, Some(*owner));
        let (borrowed, borrow) = types.borrowed(&field.ty, *owner);
        let (by_value, borrowed, result) = if field.required {
            (by_value, borrowed, borrow)
        } else {
            (
                quote!(Option<#by_value>),
                quote!(Option<#borrowed>),
                quote!({ let value = value.as_ref()?; Some(#borrow) }),
            )
        };
        tokens.extend(quote! {
            #docs
            #[allow(clippy::borrowed_box, clippy::let_and_return, clippy::ref_option)]
            pub fn #getter(&self) -> #borrowed {
                let value = match self { #(Self::#idents(variant) => &variant.#fields,)* };
                #result
            }

            #[doc = #changer_doc]
            #[allow(clippy::option_option)]
            pub fn #changer(&mut self) -> &mut #by_value {
                match self { #(Self::#idents(variant) => &mut variant.#fields,)* }
            }
        });
    }
    tokens
}
