//! [`Cast`]: what a change from one type to another does to the values of a column.
//!
//! [`conversions`] says how one value converts, [`size_map`] how large the result is, and
//! [`statement`] writes the SQL. An array converts element by element.

mod conversions;
mod size_map;
mod statement;

use super::column_type::{ColumnType, Family};
use super::data_type::{DataType, Modifier};
use super::model::EnumType;
use super::sizes::Sizes;
use super::time_zone::TimeZone;
use conversions::Conversion;

pub(crate) use statement::{TypeChange, alter_types};

/// The change from one type to another. A sequence is no part of it.
pub(crate) struct Cast<'a> {
    pub from: DataType<'a>,
    pub to: DataType<'a>,
    pub kind: CastKind,
    conversion: Conversion,
    context: CastContext<'a>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum CastKind {
    /// The type stays as it is.
    Identity,
    /// Only the modifier changes, and each value that fits stays as it is. PostgreSQL then keeps the
    /// column's constraints and indexes right by itself.
    Resize,
    /// The values are converted.
    Conversion,
    /// There is no conversion.
    Impossible,
}

/// What a cast depends on, besides its two types.
#[derive(Clone, Copy)]
pub(crate) struct CastContext<'a> {
    pub zone: &'a TimeZone,
    /// The enum that the column had, if it had one that its snapshot defines.
    pub old_enum: Option<&'a EnumType<'a>>,
    pub enums: EnumRelation,
}

/// How the column's new enum relates to its old one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum EnumRelation {
    /// It is the same type in the database, perhaps under another name.
    Same,
    /// It has a value for each old one, by name. Of an enum that is rebuilt, a removed value has a
    /// hazard of its own.
    Superset,
    /// It lacks some of the old names, or one of the two types is no enum.
    Unrelated,
}

/// What a cast can do to some values. The default is nothing.
#[derive(Default)]
pub(crate) struct Effect {
    /// What a value loses, such as "its times of day".
    pub lost: Option<&'static str>,
    /// The values on which the cast fails, as words that the new type's name completes.
    pub refused: Option<&'static str>,
    /// Whether different values may become equal.
    pub may_merge: bool,
}

impl<'a> Cast<'a> {
    pub(crate) fn between(from: DataType<'a>, to: DataType<'a>, context: CastContext<'a>) -> Self {
        let (from, to) = (from.storage(), to.storage());
        let conversion = Conversion::between(from.element(), to.element(), context);
        let has_same_base = from.base == to.base
            && from.is_array == to.is_array
            && (to.enum_name.is_none() || context.enums == EnumRelation::Same);
        let kind = match &conversion {
            None => CastKind::Impossible,
            Some(_) if has_same_base && from.modifier == to.modifier => CastKind::Identity,
            Some(own) if has_same_base && own.lost.is_none() => CastKind::Resize,
            Some(_) => CastKind::Conversion,
        };
        Self { from, to, kind, conversion: conversion.unwrap_or_default(), context }
    }

    /// Returns the cast from the same type to `text`, or to an array of that.
    pub(crate) fn to_text(&self) -> Self {
        let text = DataType { is_array: self.from.is_array, ..DataType::of(ColumnType::Text) };
        Self::between(self.from, text, self.context)
    }

    /// Returns whether the column's constraints and indexes may mean something else afterwards.
    pub(crate) fn converts_values(&self) -> bool {
        matches!(self.kind, CastKind::Conversion | CastKind::Impossible)
    }

    /// Returns whether PostgreSQL writes each row anew. It does not if the stored bytes are sure to be
    /// a value of the new type.
    pub(crate) fn rewrites_table(&self) -> bool {
        use ColumnType::{Cidr, Inet, Text, Varchar};
        let Self { from, to, .. } = *self;
        let is_binary_coercible = !from.is_array
            && !to.is_array
            && matches!((from.base, to.base), (Text, Varchar) | (Varchar, Text) | (Cidr, Inet));
        let is_wider = match (from.modifier, to.modifier) {
            (_, None) => true,
            // The elements of an array are checked one by one, whatever their old limit.
            _ if to.is_array => false,
            (Some(Modifier::Length(old)), Some(Modifier::Length(new))) => {
                old <= new && to.base == Varchar
            }
            (
                Some(Modifier::Digits { precision: old, .. }),
                Some(Modifier::Digits { precision, .. }),
            ) => old <= precision && from.scale() == to.scale(),
            (_, Some(Modifier::Seconds(_))) => from.seconds_precision() <= to.seconds_precision(),
            _ => false,
        };
        self.kind != CastKind::Identity
            && !((self.kind == CastKind::Resize || is_binary_coercible) && is_wider)
    }

    /// Returns whether different values may become equal, whatever the column holds.
    pub(crate) fn may_merge_values(&self) -> bool {
        self.conversion.lost.is_some() || self.conversion.is_ambiguous
    }

    /// Returns whether each value that converts would convert back to what it was.
    pub(crate) fn is_reversible(&self) -> bool {
        // The interval of the time `24:00` comes back as `00:00`.
        let wraps =
            (self.from.base.family(), self.to.base.family()) == (Family::Time, Family::Interval);
        self.kind != CastKind::Impossible && !self.may_merge_values() && !wraps
    }

    /// Returns whether each new value would compare equal to its old one.
    pub(crate) fn keeps_values(&self) -> bool {
        self.from.compares_exactly_with(self.to) && !self.may_merge_values()
    }

    /// Returns the zone in which the cast reads or shows times, if it does.
    pub(crate) fn zone(&self) -> Option<&'a TimeZone> {
        self.conversion.uses_zone().then_some(self.context.zone)
    }

    /// Returns what the cast asks of a text beyond what PostgreSQL does.
    pub(crate) fn requirement(&self) -> Option<&'static str> {
        self.conversion.requirement()
    }

    /// Returns what the cast does to values of these `sizes`.
    pub(crate) fn effect(&self, sizes: &Sizes) -> Effect {
        let own = &self.conversion;
        let is_exact = own.exact_sizes.as_ref().is_some_and(|exact| exact.contains(sizes));
        let is_limited = self.to.max_length().is_some() || self.to.scale().is_some();
        let overflows = is_limited && !self.to.sizes().contains(&self.convert_sizes(sizes.clone()));
        let refusals = [
            self.unwraps()
                .then_some("an array without exactly one element, which does not convert to"),
            own.refused.filter(|_| !is_exact),
            overflows.then_some("a value that does not fit"),
        ];
        Effect {
            lost: own.lost.filter(|_| !is_exact),
            refused: refusals.into_iter().flatten().next(),
            may_merge: self.may_merge_values() && !is_exact,
        }
    }

    /// Returns a range that holds the size of each converted value. The new type may limit it further.
    pub(crate) fn convert_sizes(&self, sizes: Sizes) -> Sizes {
        match self.kind {
            CastKind::Identity => sizes,
            _ => size_map::convert(sizes, self.from, self.to, self.context.old_enum),
        }
    }

    /// Returns whether an array becomes its only element.
    fn unwraps(&self) -> bool {
        self.from.is_array && !self.to.is_array
    }
}
