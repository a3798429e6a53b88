//! [`ColumnValues`]: what is certain about the values that existing rows have in a column.

use super::pairing::Pair;
use crate::engine::cast::{Conversion, Sizes};
use crate::engine::column_type::ColumnType;
use crate::engine::model::{Bound, Column, DefaultValue};

/// What is certain about the values that existing rows have in a column. It rules hazards out.
#[derive(Clone)]
pub(super) struct ColumnValues {
    pub may_be_null: bool,
    /// Whether no two rows have the same value.
    pub are_distinct: bool,
    /// The sizes of the values, or `None` if no row has a value other than null.
    sizes: Option<Sizes>,
    /// A type that the values had, and to which they convert back without loss.
    origin: ColumnType,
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
        if ty.is_serial() {
            let sizes = Some(1..=*ty.sizes().end());
            return Self { may_be_null: false, are_distinct: true, sizes, ..any };
        }
        let size = match first.default {
            None | Some(DefaultValue::Null) => return Self { sizes: None, ..any },
            Some(DefaultValue::Text(text)) => i64::try_from(text.chars().count()).ok(),
            Some(DefaultValue::Boolean(flag)) => Some(flag.into()),
            Some(DefaultValue::Integer(number)) => Some(number),
            Some(DefaultValue::Clock(_)) => None,
        };
        let sizes = size.map_or_else(|| ty.sizes(), |size| size..=size);
        Self { may_be_null: false, sizes: Some(sizes), ..any }
    }

    /// Returns the values of `column` in an empty table.
    pub(super) fn without_rows(column: &Column<'_>) -> Self {
        Self { may_be_null: false, are_distinct: false, sizes: None, origin: column.ty().storage() }
    }

    /// Returns the values once PostgreSQL has checked them against the declaration of `column`.
    pub(super) fn constrained_by(self, column: &Column<'_>) -> Self {
        let [min, max] = column.bounds.map(|bound| bound.map(|bound| bound.limit.value));
        let limits = min.unwrap_or(i64::MIN)..=max.unwrap_or(i64::MAX);
        Self {
            may_be_null: self.may_be_null && column.is_nullable(),
            sizes: self.sizes.and_then(|sizes| intersection(&sizes, &limits)),
            ..self
        }
    }

    pub(super) fn are_all_null(&self) -> bool {
        self.sizes.is_none()
    }

    pub(super) fn are_within(&self, bound: &Bound<'_>) -> bool {
        self.sizes.as_ref().is_none_or(|sizes| {
            if bound.is_minimum {
                *sizes.start() >= bound.limit.value
            } else {
                *sizes.end() <= bound.limit.value
            }
        })
    }

    /// Returns what the change of type of `column` does to these values.
    pub(super) fn conversion(&self, column: Pair<&Column<'_>>) -> Conversion {
        let cast = column.cast();
        let all_survive = column.latest().ty().storage() == self.origin
            || self.sizes.as_ref().is_none_or(|sizes| cast.is_exact_for(sizes));
        if cast.conversion.may_merge_values() && all_survive {
            Conversion::Lossless
        } else {
            cast.conversion
        }
    }

    /// Returns the values once they have the new type of `column`.
    pub(super) fn converted(self, column: Pair<&Column<'_>>) -> Self {
        let new = column.latest().ty().storage();
        let is_reversible =
            matches!(column.conversion(), Conversion::Identity | Conversion::Lossless);
        Self {
            origin: if is_reversible { self.origin } else { new },
            are_distinct: self.are_distinct && !self.conversion(column).may_merge_values(),
            sizes: self
                .sizes
                .and_then(|sizes| intersection(&column.cast().convert_sizes(sizes), &new.sizes())),
            ..self
        }
    }
}

fn intersection(a: &Sizes, b: &Sizes) -> Option<Sizes> {
    Some(*a.start().max(b.start())..=*a.end().min(b.end())).filter(|sizes| !sizes.is_empty())
}
