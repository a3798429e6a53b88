//! A tuple struct for an array with a type for each of its first items.

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use spec_schema::__private::Tuple;

use super::{Types, deserialize_impl};

pub(super) fn expand(types: Types<'_>, index: usize, tuple: &Tuple) -> TokenStream {
    let (mut fields, mut reads, mut writes) = (Vec::new(), Vec::new(), Vec::new());
    for (position, item) in tuple.items.iter().enumerate() {
        let (ty, at) = (types.rust(item, Some(index)), Literal::usize_unsuffixed(position));
        if position < tuple.required {
            fields.push(ty);
            reads.push(quote!(items.required()?));
            writes.push(quote!(items.write(Some(&self.#at))?;));
        } else {
            fields.push(quote!(Option<#ty>));
            reads.push(quote!(items.optional()?));
            writes.push(quote!(items.write(self.#at.as_ref())?;));
        }
    }
    if let Some(rest) = &tuple.rest {
        let (ty, at) = (types.rust(rest, None), Literal::usize_unsuffixed(tuple.items.len()));
        fields.push(quote!(Vec<#ty>));
        reads.push(quote!(items.rest()?));
        writes.push(quote!(for item in &self.#at { items.write(Some(item))?; }));
    }
    let name = types.name(index);
    let (derived_debug, debug) = types.debug(index);
    let read = deserialize_impl(
        &name,
        &quote! {
            #[allow(unused_mut)]
            let mut items = __spec::ItemReader::new(deserializer)?;
            let tuple = Self(#(#reads),*);
            items.end().map(|()| tuple)
        },
    );
    quote! {
        #derived_debug
        #[derive(Clone, PartialEq)]
        #[allow(clippy::option_option)]
        pub struct #name(#(pub #fields),*);

        impl __spec::serde::Serialize for #name {
            fn serialize<__S: __spec::serde::Serializer>(&self, serializer: __S) -> Result<__S::Ok, __S::Error> {
                #[allow(unused_mut)]
                let mut items = __spec::ItemWriter::new(serializer)?;
                #(#writes)*
                items.end()
            }
        }

        #read
        #debug
    }
}
