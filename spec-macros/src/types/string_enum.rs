//! An enum for a closed set of strings.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::deserialize_impl;
use crate::{docs, idents};

pub(super) fn expand(name: &Ident, values: &[String]) -> TokenStream {
    let variants = idents::variants(&values.iter().map(String::as_str).collect::<Vec<_>>());
    let docs = values.iter().map(|value| format!("Written \"{}\".", docs::inline(value)));
    let read = deserialize_impl(
        name,
        &quote!(__spec::choice(deserializer, &[#(#values),*], &[#(Self::#variants),*])),
    );
    quote! {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, __spec::serde::Serialize)]
        #[serde(crate = "__spec::serde")]
        #[non_exhaustive]
        pub enum #name { #(#[doc = #docs] #[serde(rename = #values)] #variants,)* }

        impl #name {
            /// Returns the value as a file spells it.
            pub fn as_str(self) -> &'static str {
                match self { #(Self::#variants => #values,)* }
            }
        }

        #read

        impl ::std::fmt::Display for #name {
            fn fmt(&self, f: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
                f.pad(self.as_str())
            }
        }
    }
}
