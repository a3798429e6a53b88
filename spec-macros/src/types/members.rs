//! The properties of an object as fields of a struct.

use proc_macro2::Ident;
use spec_build::__private::{Field, Record, Spellings, Type};

use crate::idents;

/// The field that keeps the properties which the schema does not name.
pub(super) const REST: &str = "other";

/// A property as a field of its struct.
pub(super) struct Member<'a> {
    pub field: &'a Field,
    pub ident: Ident,
    /// The spellings that it is one of. It is then private, and methods stand for it.
    pub spellings: Option<&'a Spellings>,
}

/// The fields of `record`. Its tag is not one: the enum around it holds that.
pub(super) fn members(record: &Record) -> Vec<Member<'_>> {
    let keys: Vec<_> = record.fields.iter().map(|field| field.key.as_str()).collect();
    let idents = idents::fields(&keys, if record.rest.is_some() { &[REST] } else { &[] });
    let members =
        record.fields.iter().zip(idents).enumerate().map(|(index, (field, ident))| Member {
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
