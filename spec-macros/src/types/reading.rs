//! How a struct is read from a map.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use spec_build::__private::Record;

use super::deserialize;
use super::members::{Member, REST};

pub(super) fn expand(name: &Ident, record: &Record, members: &[Member<'_>]) -> TokenStream {
    let keys: Vec<_> = members.iter().map(|member| &member.field.key).collect();
    let slots: Vec<_> =
        (0..members.len()).map(|position| format_ident!("field{position}")).collect();
    let values = members.iter().zip(&slots).map(|(Member { field, ident, .. }, slot)| {
        let key = &field.key;
        if field.required {
            quote!(#ident: __spec::required::<_, __A::Error>(#slot, #key)?)
        } else {
            quote!(#ident: #slot)
        }
    });
    let rest: Vec<_> = record.rest.iter().map(|_| format_ident!("{REST}")).collect();
    let unknown = if let Some(rest) = rest.first() {
        quote!(_ = #rest.insert(key, map.next_value()?))
    } else {
        quote!(return Err(__spec::serde::de::Error::unknown_field(&key, &[#(#keys),*])))
    };
    let read = deserialize(name, &quote!(__spec::record(deserializer)));
    quote! {
        #read

        impl __spec::Record for #name {
            #[allow(clippy::too_many_lines, clippy::match_single_binding, clippy::never_loop)]
            fn read<'de, __A: __spec::serde::de::MapAccess<'de>>(mut map: __A) -> Result<Self, __A::Error> {
                #(let mut #slots = None;)*
                #(let mut #rest = __spec::Map::new();)*
                while let Some(key) = __spec::next_key(&mut map)? {
                    match &*key {
                        #(#keys => __spec::fill(&mut #slots, &mut map, #keys)?,)*
                        _ => #unknown,
                    }
                }
                Ok(Self { #(#values,)* #(#rest)* })
            }
        }
    }
}
