//! A list, map or other value with a name of its own.

use proc_macro2::TokenStream;
use quote::quote;
use spec_schema::__private::Type;

use super::Types;

pub(super) fn expand(types: Types<'_>, index: usize, inner: &Type) -> TokenStream {
    let name = types.name(index);
    let ty = types.rust(inner, Some(index));
    let default = matches!(inner, Type::List(_) | Type::Map(_)).then(|| quote!(Default,));
    let iterators = if let Type::List(item) = inner {
        iterators(&quote!(#name), &types.rust(item, None))
    } else {
        quote!()
    };
    let (derived_debug, debug) = types.debug(index);
    let read = super::deserialize_impl(
        &name,
        &quote!(__spec::serde::Deserialize::deserialize(deserializer).map(Self)),
    );
    quote! {
        #derived_debug
        #[derive(Clone, #default PartialEq, __spec::serde::Serialize)]
        #[serde(crate = "__spec::serde")]
        #[serde(transparent)]
        pub struct #name(pub #ty);

        impl From<#ty> for #name {
            fn from(inner: #ty) -> Self {
                Self(inner)
            }
        }

        impl ::std::ops::Deref for #name {
            type Target = #ty;

            fn deref(&self) -> &Self::Target {
                &self.0
            }
        }

        impl ::std::ops::DerefMut for #name {
            fn deref_mut(&mut self) -> &mut Self::Target {
                &mut self.0
            }
        }

        #read
        #debug
        #iterators
    }
}

fn iterators(name: &TokenStream, item: &TokenStream) -> TokenStream {
    let by_reference = [
        (quote!(&'a), quote!(Iter), quote!(iter)),
        (quote!(&'a mut), quote!(IterMut), quote!(iter_mut)),
    ];
    let by_reference = by_reference.map(|(reference, iterator, method)| {
        quote! {
            impl<'a> IntoIterator for #reference #name {
                type Item = #reference #item;
                type IntoIter = ::std::slice::#iterator<'a, #item>;

                fn into_iter(self) -> Self::IntoIter {
                    self.0.#method()
                }
            }
        }
    });
    quote! {
        #(#by_reference)*

        impl IntoIterator for #name {
            type Item = #item;
            type IntoIter = ::std::vec::IntoIter<#item>;

            fn into_iter(self) -> Self::IntoIter {
                self.0.into_iter()
            }
        }

        impl FromIterator<#item> for #name {
            fn from_iter<AnyItems: IntoIterator<Item = #item>>(items: AnyItems) -> Self {
                Self(items.into_iter().collect())
            }
        }
    }
}
