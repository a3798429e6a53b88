//! A struct for an object with named properties.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use spec_schema::__private::{Field, Names, Record, Shape, Spellings, Type};

use super::{OWN_METHODS, Types, defaults, deserialize_impl};
use crate::{docs, idents};

pub(super) fn expand(types: Types<'_>, index: usize, record: &Record) -> TokenStream {
    let this = Struct { types, index, record, members: members(record) };
    let name = types.name(index);
    let fields = this.members.iter().map(|member| this.field(member));
    let rest = record.rest.as_ref().map(|rest| {
        let (ident, ty) = (format_ident!("{REST}"), types.rust(&rest.ty, None));
        quote! {
            /// The properties that have no field of their own.
            #[serde(flatten)]
            pub #ident: __spec::Map<#ty>,
        }
    });
    let has_secret = this.members.iter().any(|member| member.field.secret)
        || (types.module.has_secrets && record.rest.is_some());
    let (derived_debug, debug) = if has_secret {
        (quote!(), this.redacting_debug())
    } else {
        (quote!(#[derive(Debug)]), quote!())
    };
    let read = deserialize_record(&name, record, &this.members);
    let constructor = this.constructor();
    let mut methods = Names::without(OWN_METHODS);
    let accessors: Vec<_> =
        record.spellings.iter().map(|spellings| this.accessors(spellings, &mut methods)).collect();
    let defaults = this.defaults(&mut methods);
    let by_name = this.by_name();
    quote! {
        #derived_debug
        #[derive(Clone, PartialEq, __spec::serde::Serialize)]
        #[serde(crate = "__spec::serde")]
        #[non_exhaustive]
        // The schema chooses the fields, and `Some(None)` is how a null differs from an absence.
        #[allow(clippy::option_option, clippy::struct_excessive_bools, clippy::struct_field_names)]
        pub struct #name { #(#fields)* #rest }

        #read
        #constructor
        #by_name
        #(#accessors)*
        #defaults
        #debug
    }
}

struct Struct<'a> {
    types: Types<'a>,
    index: usize,
    record: &'a Record,
    members: Vec<StructField<'a>>,
}

impl Struct<'_> {
    fn ty(&self, field: &Field) -> TokenStream {
        self.types.rust(&field.ty, Some(self.index))
    }

    fn field(&self, StructField { field, ident, spellings }: &StructField<'_>) -> TokenStream {
        let (key, ty) = (&field.key, self.ty(field));
        let mut docs = docs::of_field(field);
        let visibility = spellings.is_none().then(|| quote!(pub));
        if field.required {
            return quote!(#docs #[serde(rename = #key)] pub #ident: #ty,);
        }
        if matches!(field.ty, Type::Nullable(_)) {
            let null = "`None` leaves the key out, and `Some(None)` writes null.";
            docs.extend(quote!(#[doc = ""] #[doc = #null]));
        }
        quote! {
            #docs
            #[serde(rename = #key, skip_serializing_if = "Option::is_none")]
            #visibility #ident: Option<#ty>,
        }
    }

    /// Returns `new`, which takes the required fields, and an impl of `Default` if there are none.
    fn constructor(&self) -> TokenStream {
        let mut parameters = Vec::new();
        let mut values = Vec::new();
        for StructField { field, ident, spellings } in &self.members {
            let preferred = |spellings: &Spellings| {
                spellings.required && self.record.fields[spellings.fields[0]].key == field.key
            };
            if !field.required && !spellings.is_some_and(preferred) {
                values.push(quote!(#ident: None));
                continue;
            }
            let ty = self.ty(field);
            let shape = if let Type::Named(index) = field.ty {
                Some(&self.types.module.types[index].shape)
            } else {
                None
            };
            let (parameter, value) = match (&field.ty, shape) {
                (_, Some(Shape::Choice(values))) if values.len() == 1 => {
                    let only = idents::variants(&[&values[0]]);
                    (None, quote!(#ty::#(#only)*))
                }
                (Type::String, _) | (_, Some(Shape::Wrapper(_))) => {
                    (Some(quote!(impl Into<#ty>)), quote!(#ident.into()))
                }
                _ => (Some(ty), quote!(#ident)),
            };
            parameters.extend(parameter.map(|ty| quote!(#ident: #ty)));
            values.push(match field.required {
                true if *ident == value.to_string() => value,
                true => quote!(#ident: #value),
                false => quote!(#ident: Some(#value)),
            });
        }
        let rest = format_ident!("{REST}");
        values.extend(self.record.rest.as_ref().map(|_| quote!(#rest: __spec::Map::new())));
        let name = self.types.name(self.index);
        let default = parameters
            .is_empty()
            .then(|| quote!(impl Default for #name { fn default() -> Self { Self::new() } }));
        quote! {
            impl #name {
                /// Creates a value that has only the required fields.
                #[allow(clippy::too_many_arguments, clippy::fn_params_excessive_bools)]
                #[allow(clippy::disallowed_names, clippy::many_single_char_names, clippy::similar_names)]
                pub fn new(#(#parameters),*) -> Self {
                    Self { #(#values),* }
                }
            }
            #default
        }
    }

    /// Returns a struct of the required fields, if they are too many to tell apart as arguments.
    fn by_name(&self) -> TokenStream {
        const MAX_ARGUMENTS: usize = 7;
        let (required, optional): (Vec<_>, Vec<_>) =
            self.members.iter().partition(|member| member.field.required);
        let name = self.types.name(self.index);
        let new = format_ident!("New{name}");
        if required.len() <= MAX_ARGUMENTS
            || self.record.rest.is_some()
            || self.types.module.types.iter().any(|other| new == other.name)
        {
            return quote!();
        }
        let fields = required.iter().map(|StructField { field, ident, .. }| {
            let (docs, ty) = (docs::of_field(field), self.ty(field));
            quote!(#docs pub #ident: #ty,)
        });
        let [required, optional] = [&required, &optional]
            .map(|members| members.iter().map(|member| &member.ident).collect::<Vec<_>>());
        let doc = format!("What [`{name}::new`] takes, by name. `into` makes the [`{name}`].");
        quote! {
            #[doc = #doc]
            #[derive(Clone)]
            #[allow(missing_debug_implementations, clippy::struct_excessive_bools, clippy::struct_field_names)]
            pub struct #new { #(#fields)* }

            impl From<#new> for #name {
                fn from(new: #new) -> Self {
                    Self { #(#required: new.#required,)* #(#optional: None,)* }
                }
            }
        }
    }

    fn defaults(&self, methods: &mut Names) -> TokenStream {
        let mut tokens = TokenStream::new();
        for StructField { field, ident, spellings } in
            self.members.iter().filter(|member| !member.field.required)
        {
            let given = match (spellings, &field.ty) {
                (Some(spellings), _)
                    if self.record.fields[spellings.fields[0]].key != field.key =>
                {
                    continue;
                }
                (Some(_), _) => quote!(self.#ident()),
                (None, Type::String | Type::List(_)) => quote!(self.#ident.as_deref()),
                (None, Type::Number) if self.types.numbers == super::Numbers::Exact => {
                    quote!(self.#ident.as_ref())
                }
                (None, _) => quote!(self.#ident),
            };
            tokens.extend(defaults::method(self.types, self.index, field, ident, &given, methods));
        }
        let name = self.types.name(self.index);
        if tokens.is_empty() { tokens } else { quote!(impl #name { #tokens }) }
    }

    /// Returns a getter and a setter for a setting with two spellings.
    fn accessors(&self, spellings: &Spellings, methods: &mut Names) -> TokenStream {
        let fields = spellings.fields.map(|index| &self.record.fields[index]);
        let [first, second] = fields.map(|field| {
            self.members
                .iter()
                .find(|member| member.field.key == field.key)
                .map(|member| &member.ident)
        });
        let getter = methods.claim(&first.map(Ident::to_string).unwrap_or_default(), "_");
        let (setter, getter) = (
            format_ident!("{}", methods.claim(&format!("set_{getter}"), "_")),
            format_ident!("{getter}"),
        );
        let docs =
            docs::attributes(&fields[0].docs, "The setting, in whichever spelling it is given.");
        let setter_doc = format!("Changes [`Self::{getter}`], in the spelling that was read.");
        let (borrowed, borrow) = self.types.borrowed(&fields[0].ty, self.index);
        let (name, ty) = (self.types.name(self.index), self.ty(fields[0]));
        quote! {
            impl #name {
                #docs
                pub fn #getter(&self) -> Option<#borrowed> {
                    let value = self.#first.as_ref().or(self.#second.as_ref())?;
                    Some(#borrow)
                }

                #[doc = #setter_doc]
                pub fn #setter(&mut self, value: Option<#ty>) {
                    if self.#second.is_some() { self.#second = value } else { self.#first = value }
                }
            }
        }
    }

    fn redacting_debug(&self) -> TokenStream {
        let name = self.types.name(self.index);
        let fields = self.members.iter().map(|StructField { field, ident, .. }| {
            let value = match (field.secret, field.required) {
                (false, _) => quote!(self.#ident),
                (true, true) => quote!("***"),
                (true, false) => quote!(self.#ident.as_ref().map(|_| "***")),
            };
            quote!(.field(stringify!(#ident), &#value))
        });
        // An unnamed property may be a misspelt secret.
        let finish =
            if self.record.rest.is_some() { quote!(finish_non_exhaustive) } else { quote!(finish) };
        quote! {
            impl ::std::fmt::Debug for #name {
                fn fmt(&self, f: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
                    f.debug_struct(stringify!(#name)) #(#fields)* .#finish()
                }
            }
        }
    }
}

/// The field that keeps the properties which the schema does not name.
pub(super) const REST: &str = "other";

/// A property as a field of its struct.
pub(super) struct StructField<'a> {
    pub field: &'a Field,
    pub ident: Ident,
    /// The group of alternative spellings that the field belongs to. Such a field is private and
    /// has accessors.
    pub spellings: Option<&'a Spellings>,
}

/// Returns the fields of `record`. Its tag is not one: the enum around it holds that.
pub(super) fn members(record: &Record) -> Vec<StructField<'_>> {
    let keys: Vec<_> = record.fields.iter().map(|field| field.key.as_str()).collect();
    let idents = idents::fields(&keys, if record.rest.is_some() { &[REST] } else { &[] });
    let members =
        record.fields.iter().zip(idents).enumerate().map(|(index, (field, ident))| StructField {
            field,
            ident,
            spellings: record.spellings.iter().find(|spellings| spellings.fields.contains(&index)),
        });
    let is_possible = |field: &Field| field.required || field.ty != Type::Never;
    members
        .filter(|member| {
            record.tag.as_ref() != Some(&member.field.key) && is_possible(member.field)
        })
        .collect()
}

pub(super) fn deserialize_record(
    name: &Ident,
    record: &Record,
    members: &[StructField<'_>],
) -> TokenStream {
    let keys: Vec<_> = members.iter().map(|member| &member.field.key).collect();
    let slots: Vec<_> =
        (0..members.len()).map(|position| format_ident!("field{position}")).collect();
    let values = members.iter().zip(&slots).map(|(StructField { field, ident, .. }, slot)| {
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
    let read = deserialize_impl(name, &quote!(__spec::record(deserializer)));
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
