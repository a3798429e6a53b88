//! An enum for one of several objects that a tag tells apart.

use proc_macro2::TokenStream;
use quote::quote;
use spec_schema::__private::{Names, snake_case};

use super::{OWN_METHODS, Types, common_fields, deserialize_impl};
use crate::{docs, idents};

pub(super) fn expand(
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
            &types.module.types[*record].docs,
            &format!("Tagged \"{}\".", docs::inline(value)),
        )
    });

    let mut methods = Names::without(OWN_METHODS);
    let indexes: Vec<_> = variants.iter().map(|&(_, record)| record).collect();
    let shared = common_fields::methods(types, &idents, &indexes, &mut methods);
    let tag_name = format!("{}_name", snake_case(tag));
    let tag_name = idents::fields(&[&methods.claim(&tag_name, "_")], &[]);
    let tag_doc = format!("The value of {} as a file spells it.", docs::inline(tag));
    let read = deserialize_impl(
        &name,
        &quote! {
            let (tag, value) = __spec::Buffer::tagged(deserializer, #tag)?;
            match &*tag {
                #(#values => value.read().map(Self::#idents),)*
                other => Err(__spec::serde::de::Error::unknown_variant(other, &[#(#values),*])),
            }
        },
    );
    quote! {
        #[derive(Clone, Debug, PartialEq, __spec::serde::Serialize)]
        #[serde(crate = "__spec::serde")]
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

        #read

        #(impl From<#records> for #name {
            fn from(variant: #records) -> Self {
                Self::#idents(variant)
            }
        })*
    }
}
