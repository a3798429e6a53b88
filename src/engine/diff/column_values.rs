//! [`ColumnValues`]: what is certain about the values that existing rows have in a column.

use super::pair::Pair;
use crate::engine::cast::{Cast, CastKind, Effect};
use crate::engine::column_type::Family;
use crate::engine::data_type::DataType;
use crate::engine::literal::{DefaultValue, Function};
use crate::engine::model::{Bound, Column};
use crate::engine::sizes::Sizes;

/// What is certain about the values that existing rows have in a column. It rules hazards out.
#[derive(Clone)]
pub(super) struct ColumnValues {
    pub may_be_null: bool,
    /// Whether no two rows have the same value.
    pub are_distinct: bool,
    /// The sizes of the values, or `None` if no row has a value other than null.
    sizes: Option<Sizes>,
    /// A type that the values had, and to which they convert back without loss. It is never an enum.
    origin: Option<DataType<'static>>,
}

impl ColumnValues {
    /// Returns the values of `column` before its conversion: those that its old declaration allows,
    /// or those that a new column is filled with.
    pub(super) fn of(column: Pair<&Column<'_>>) -> Self {
        let (first, ty) = (column.earliest(), column.earliest().ty());
        let any = Self { may_be_null: true, sizes: Some(ty.sizes()), ..Self::without_rows(first) };
        if column.before().is_some() {
            return any.constrained_by(first);
        }
        if first.has_sequence() {
            let sizes = ty.sizes().intersection(Sizes::at_least(1));
            return Self { may_be_null: false, are_distinct: true, sizes, ..any };
        }
        let Some(default) = first.non_null_default() else { return Self { sizes: None, ..any } };
        let size = default.literal().and_then(|literal| ty.size_of(literal));
        Self {
            may_be_null: false,
            are_distinct: *default == DefaultValue::Function(Function::RandomUuid),
            sizes: Some(size.map_or_else(|| ty.sizes(), |size| Sizes::between(size.clone(), size))),
            ..any
        }
    }

    /// Returns the values of `column` in an empty table.
    pub(super) fn without_rows(column: &Column<'_>) -> Self {
        Self { may_be_null: false, are_distinct: false, sizes: None, origin: origin(column.ty()) }
    }

    /// Returns the values once PostgreSQL has checked them against the declaration of `column`.
    pub(super) fn constrained_by(self, column: &Column<'_>) -> Self {
        let within =
            |sizes| column.bounds.iter().map(Bound::sizes).try_fold(sizes, Sizes::intersection);
        Self {
            may_be_null: self.may_be_null && column.is_nullable(),
            sizes: self.sizes.and_then(within),
            ..self
        }
    }

    pub(super) fn are_all_null(&self) -> bool {
        self.sizes.is_none()
    }

    pub(super) fn are_within(&self, bound: &Bound<'_>) -> bool {
        self.sizes.as_ref().is_none_or(|sizes| bound.sizes().contains(sizes))
    }

    /// Returns what `cast` does to these values.
    pub(super) fn effect(&self, cast: &Cast<'_>) -> Effect {
        let sizes = self.sizes.as_ref().filter(|_| self.origin != Some(cast.to));
        sizes.map(|sizes| cast.effect(sizes)).unwrap_or_default()
    }

    /// Returns the values once `cast` has converted them.
    pub(super) fn converted(self, cast: &Cast<'_>) -> Self {
        // Only these types show a value in a way that each narrower type reads again. An integer that
        // has been a `numeric` may come back as `1.00`.
        let passes_origin_on =
            matches!(cast.from.base.family(), Family::Integer | Family::LocalDateTime);
        Self {
            origin: match cast.kind {
                CastKind::Identity => self.origin,
                _ if !cast.is_reversible() => origin(cast.to),
                _ if passes_origin_on => self.origin,
                _ => origin(cast.from),
            },
            are_distinct: self.are_distinct && !self.effect(cast).may_merge,
            sizes: self.sizes.and_then(|own| cast.convert_sizes(own).intersection(cast.to.sizes())),
            ..self
        }
    }
}

fn origin(ty: DataType<'_>) -> Option<DataType<'static>> {
    let DataType { base, modifier, is_array, enum_name } = ty.storage();
    enum_name.is_none().then_some(DataType { base, modifier, is_array, enum_name: None })
}
