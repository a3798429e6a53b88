//! A tagged enum's methods for the fields that all its variants have.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use spec_schema::__private::{Field, Names, Shape, Type};

use super::record::members;
use super::{Types, defaults};
use crate::docs;

/// One property as each of several records has it: the record's index, its field and the property.
type CommonField<'a> = Vec<(usize, Ident, &'a Field)>;

/// Returns the shared methods of an enum. `records` are the types of its `variants`.
pub(super) fn methods(
    types: Types<'_>,
    variants: &[Ident],
    records: &[usize],
    names: &mut Names,
) -> TokenStream {
    let (alike, unlike): (Vec<_>, Vec<_>) =
        common(types, records).into_iter().partition(|twins| have_one_type(types, twins));
    let mut tokens: TokenStream =
        alike.iter().map(|twins| own(types, variants, twins, names)).collect();
    // Objects that differ, as the `constraints` of columns do, may still share a field.
    for outer in &unlike {
        let inner = outer
            .iter()
            .map(|(.., field)| if let Type::Named(index) = field.ty { Some(index) } else { None });
        let inner = common(types, &inner.collect::<Option<Vec<_>>>().unwrap_or_default());
        for twins in inner.iter().filter(|twins| have_one_type(types, twins)) {
            tokens.extend(nested(types, variants, outer, twins, names));
        }
    }
    tokens
}

/// Returns the properties that each of `records` has as a public field.
fn common<'a>(types: Types<'a>, records: &[usize]) -> Vec<CommonField<'a>> {
    let fields = |&index: &usize| -> CommonField<'a> {
        let Shape::Record(record) = &types.module.types[index].shape else { return Vec::new() };
        let public = members(record).into_iter().filter(|member| member.spellings.is_none());
        public.map(|member| (index, member.ident, member.field)).collect()
    };
    let all: Vec<_> = records.iter().map(fields).collect();
    let twins = |key: &str| {
        all.iter().map(|own| own.iter().find(|(.., field)| field.key == key).cloned()).collect()
    };
    all.first().into_iter().flatten().filter_map(|(.., field)| twins(&field.key)).collect()
}

fn have_one_type(types: Types<'_>, twins: &CommonField<'_>) -> bool {
    let signatures = twins
        .iter()
        .map(|(owner, _, field)| (field.required, types.rust(&field.ty, Some(*owner)).to_string()));
    signatures.is_sorted_by(|one, next| one == next)
}

/// Returns a getter and a `_mut` method.
fn own(
    types: Types<'_>,
    variants: &[Ident],
    twins: &CommonField<'_>,
    names: &mut Names,
) -> TokenStream {
    let (owner, ident, field) = &twins[0];
    let fields: Vec<_> = twins.iter().map(|(_, ident, _)| ident).collect();
    let getter = names.claim(&ident.to_string(), "_");
    let changer = names.claim(&format!("{}_mut", getter.trim_end_matches('_')), "_");
    let (getter, changer) = (format_ident!("{getter}"), format_ident!("{changer}"));
    let (docs, changer_doc) = (docs::of_field(field), format!("[`Self::{getter}`], to change it."));
    let by_value = types.rust(&field.ty, Some(*owner));
    let (borrowed, borrow) = types.borrowed(&field.ty, *owner);
    let (by_value, borrowed, result) = if field.required {
        (by_value, borrowed, borrow)
    } else {
        let result = quote!({ let value = value.as_ref()?; Some(#borrow) });
        (quote!(Option<#by_value>), quote!(Option<#borrowed>), result)
    };
    quote! {
        #docs
        #[allow(clippy::borrowed_box, clippy::let_and_return, clippy::ref_option)]
        pub fn #getter(&self) -> #borrowed {
            let value = match self { #(Self::#variants(variant) => &variant.#fields,)* };
            #result
        }

        #[doc = #changer_doc]
        #[allow(clippy::option_option)]
        pub fn #changer(&mut self) -> &mut #by_value {
            match self { #(Self::#variants(variant) => &mut variant.#fields,)* }
        }
    }
}

/// Returns a getter for the field `inner` of the field `outer`.
fn nested(
    types: Types<'_>,
    variants: &[Ident],
    outer: &CommonField<'_>,
    inner: &CommonField<'_>,
    names: &mut Names,
) -> TokenStream {
    let step = |(_, ident, field): &(usize, Ident, &Field)| {
        if field.required {
            quote!(let value = &value.#ident;)
        } else {
            quote!(let value = value.#ident.as_ref()?;)
        }
    };
    let (to_outer, to_inner) = (outer.iter().map(step), inner.iter().map(step));
    let (owner, ident, field) = &inner[0];
    let getter = format_ident!("{}", names.claim(&ident.to_string(), "_"));
    let (borrowed, borrow) = types.borrowed(&field.ty, *owner);
    let docs = docs::of_field(field);
    let has_one_default = inner.iter().all(|(.., other)| other.docs.default == field.docs.default);
    let or_default = has_one_default
        .then(|| defaults::method(types, *owner, field, &getter, &quote!(self.#getter()), names));
    quote! {
        #or_default

        #docs
        #[allow(clippy::borrowed_box, clippy::ref_option)]
        pub fn #getter(&self) -> Option<#borrowed> {
            match self { #(Self::#variants(value) => { #to_outer #to_inner Some(#borrow) })* }
        }
    }
}
