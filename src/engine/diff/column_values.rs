//! [`ColumnValues`]: what is certain about the values that existing rows have in a column.

use std::ops::RangeInclusive;

use serde_json::Value;

use super::conversion::{Conversion, storage_types};
use super::differences::default_value;
use super::pairs::Pair;
use crate::engine::tables::ColumnType::{Boolean, Date, Integer, Serial, Text, Timestamp};
use crate::engine::tables::{Bound, Column, ColumnType};

/// The lengths of a date as text, from `infinity` to `4713-01-01 BC`.
const DATE_LENGTHS: RangeInclusive<i64> = 8..=13;
/// The lengths of a timestamp as text, from `infinity` to `4713-01-01 00:00:00.000001 BC`.
const TIMESTAMP_LENGTHS: RangeInclusive<i64> = 8..=29;

/// What is certain about the values that existing rows have in a column. It rules hazards out.
#[derive(Clone)]
pub(super) struct ColumnValues {
    pub may_be_null: bool,
    /// Whether no two rows have the same value.
    pub are_distinct: bool,
    /// The lengths of the texts, or else the numbers, with 0 and 1 for a boolean. It is `None` if
    /// no row has a value other than null.
    range: Option<RangeInclusive<i64>>,
    /// A type that the values had, and to which they convert back without loss.
    origin: ColumnType,
}

impl ColumnValues {
    /// Returns the values of `column` before its conversion: those that its old declaration allows,
    /// or those that a new column is filled with.
    pub(super) fn of(column: Pair<&Column<'_>>) -> Self {
        let (first, ty) = (column.earliest(), column.earliest().ty());
        let any =
            Self { may_be_null: true, range: Some(full_range(ty)), ..Self::without_rows(first) };
        if column.before().is_some() {
            return any.constrained_by(first);
        }
        if ty == Serial {
            let range = Some(1..=i32::MAX.into());
            return Self { may_be_null: false, are_distinct: true, range, ..any };
        }
        let size = match default_value(first) {
            Value::Null => return Self { range: None, ..any },
            Value::String(text) if ty == Text => i64::try_from(text.chars().count()).ok(),
            Value::Bool(flag) => Some(flag.into()),
            other => other.as_i64(),
        };
        let range = size.map_or_else(|| full_range(ty), |size| size..=size);
        Self { may_be_null: false, range: Some(range), ..any }
    }

    /// Returns the values of `column` in an empty table.
    pub(super) fn without_rows(column: &Column<'_>) -> Self {
        Self { may_be_null: false, are_distinct: false, range: None, origin: column.ty().storage() }
    }

    /// Returns the values once PostgreSQL has checked them against the declaration of `column`.
    pub(super) fn constrained_by(self, column: &Column<'_>) -> Self {
        let [min, max] = column.bounds.map(|bound| bound.map(|bound| bound.value()));
        let limits = min.unwrap_or(i64::MIN)..=max.unwrap_or(i64::MAX);
        Self {
            may_be_null: self.may_be_null && column.is_nullable(),
            range: self.range.and_then(|range| intersection(&range, &limits)),
            ..self
        }
    }

    pub(super) fn are_all_null(&self) -> bool {
        self.range.is_none()
    }

    pub(super) fn are_within(&self, bound: &Bound<'_>) -> bool {
        self.range.as_ref().is_none_or(|range| {
            if bound.is_minimum() {
                *range.start() >= bound.value()
            } else {
                *range.end() <= bound.value()
            }
        })
    }

    /// Returns what the change of type of `column` does to these values.
    pub(super) fn conversion(&self, column: Pair<&Column<'_>>) -> Conversion {
        let (old, new) = storage_types(column);
        let are_flags = (old, new) == (Integer, Boolean)
            && self.range.as_ref().is_some_and(|range| *range.start() >= 0 && *range.end() <= 1);
        let all_survive = are_flags || new == self.origin || self.are_all_null();
        match Conversion::of(column) {
            Conversion::Lossy | Conversion::Parse if all_survive => Conversion::Lossless,
            by_type => by_type,
        }
    }

    /// Returns the values once they have the new type of `column`.
    pub(super) fn converted(self, column: Pair<&Column<'_>>) -> Self {
        let (old, new) = storage_types(column);
        let is_reversible =
            matches!(Conversion::of(column), Conversion::Identity | Conversion::Lossless);
        Self {
            origin: if is_reversible { self.origin } else { new },
            are_distinct: self.are_distinct && !self.conversion(column).may_merge_values(),
            range: self.range.and_then(|range| converted_range(range, old, new)),
            ..self
        }
    }
}

fn full_range(ty: ColumnType) -> RangeInclusive<i64> {
    match ty {
        Text => 0..=i64::MAX,
        Integer | Serial => i32::MIN.into()..=i32::MAX.into(),
        Boolean => 0..=1,
        Date | Timestamp => i64::MIN..=i64::MAX,
    }
}

/// Returns the range of the values that convert, or `None` if none of them can.
fn converted_range(
    range: RangeInclusive<i64>,
    old: ColumnType,
    new: ColumnType,
) -> Option<RangeInclusive<i64>> {
    let (start, end) = (*range.start(), *range.end());
    let converted = match (old, new) {
        (Boolean, Integer) => range,
        _ if old == new => range,
        (Integer, Text) => {
            let shortest = 0.clamp(start, end);
            text_length(shortest)..=text_length(start).max(text_length(end))
        }
        // `false` is 0, and has five letters.
        (Boolean, Text) => 5 - end..=5 - start,
        (Date, Text) => DATE_LENGTHS,
        (Timestamp, Text) => TIMESTAMP_LENGTHS,
        (Text, Integer) => {
            // Eleven characters hold every integer, and a sign takes the place of a digit.
            let power = |digits: i64| (0..digits.min(11)).fold(1, |power, _| power * 10);
            1 - power(end - 1)..=power(end) - 1
        }
        _ => full_range(new),
    };
    intersection(&converted, &full_range(new))
}

fn text_length(number: i64) -> i64 {
    i64::from(number.unsigned_abs().checked_ilog10().unwrap_or(0)) + 1 + i64::from(number < 0)
}

fn intersection(a: &RangeInclusive<i64>, b: &RangeInclusive<i64>) -> Option<RangeInclusive<i64>> {
    Some(*a.start().max(b.start())..=*a.end().min(b.end())).filter(|range| !range.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_lengths_of_integers_are_exact() {
        let limits = [-100, -99, -10, -9, -1, 0, 1, 9, 10, 99, 100];
        for (position, &start) in limits.iter().enumerate() {
            for &end in &limits[position..] {
                let lengths = (start..=end).map(|n: i64| i64::try_from(n.to_string().len()).ok());
                let [min, max] = [lengths.clone().min(), lengths.max()].map(Option::flatten);
                let expected = min.zip(max).map(|(min, max)| min..=max);
                assert_eq!(converted_range(start..=end, Integer, Text), expected, "{start} {end}");
            }
        }
    }

    #[test]
    fn the_length_of_a_text_limits_its_number() {
        assert_eq!(converted_range(0..=3, Text, Integer), Some(-99..=999));
        assert_eq!(converted_range(0..=1, Text, Integer), Some(0..=9));
        assert_eq!(converted_range(0..=i64::MAX, Text, Integer), Some(full_range(Integer)));
    }
}
