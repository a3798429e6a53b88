//! [`Cast`]: what a change from one column type to another does to values, and the SQL that makes it.

#![deny(clippy::wildcard_enum_match_arm)]

use std::ops::RangeInclusive;

use super::column_type::ColumnType::{self, Boolean, Date, Integer, Serial, Text, Timestamp};

/// A range of [sizes](super::column_type::Properties::sizes).
pub(crate) type Sizes = RangeInclusive<i64>;

/// Matches the texts that PostgreSQL reads alike under every `DateStyle` and `TimeZone`. The first
/// setting decides what `04/03/2024` means, and the second what `today` does.
const YEAR_FIRST: &str = "^[[:space:]]*([0-9]{4,}[-/.]|-?infinity)";
/// The lengths of a date as text, from `infinity` to `4713-01-01 BC`.
const DATE_LENGTHS: Sizes = 8..=13;
/// The lengths of a timestamp as text, from `infinity` to `4713-01-01 00:00:00.000001 BC`.
const TIMESTAMP_LENGTHS: Sizes = 8..=29;

/// The change from one column type to another.
pub(crate) struct Cast {
    pub conversion: Conversion,
    method: Method,
    /// Returns the sizes of the new values from those of the old.
    map_sizes: fn(Sizes) -> Sizes,
    /// The sizes of the values that even a lossy cast keeps whole.
    exact_sizes: Option<Sizes>,
}

/// What a cast does to values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Conversion {
    /// The values are stored as before.
    Identity,
    /// Every value converts, and would convert back to what it was.
    Lossless,
    /// Every value converts, but different values may become equal. `lost` says what goes.
    Lossy { lost: &'static str },
    /// A text is parsed, which may fail, and which keeps nothing of how it was spelt.
    Parse { lost: &'static str },
    /// PostgreSQL has no such cast.
    Impossible,
}

/// How a cast is written, so that no setting of the session changes its result.
#[derive(Clone, Copy, PartialEq)]
enum Method {
    Operator,
    PrintDate,
    PrintTimestamp,
    ParseYearFirst,
}

/// The `USING` clause of a cast.
pub(crate) struct Using {
    pub expression: String,
    /// The reason why the expression is more than `::`.
    pub reason: Option<&'static str>,
}

impl Conversion {
    /// Returns whether different values may become equal.
    pub(crate) fn may_merge_values(self) -> bool {
        matches!(self, Self::Lossy { .. } | Self::Parse { .. })
    }
}

impl Cast {
    pub(crate) fn between(from: ColumnType, to: ColumnType) -> Self {
        let identity = Self::new(Conversion::Identity).sized(|sizes| sizes);
        let [lossless, impossible] = [Conversion::Lossless, Conversion::Impossible].map(Self::new);
        let lossy = |lost| Self::new(Conversion::Lossy { lost });
        let parse = |lost| Self::new(Conversion::Parse { lost });
        match from {
            Text => match to {
                Text => identity,
                Integer | Serial => {
                    parse("leading zeros, plus signs and spaces").sized(integers_of_length)
                }
                Boolean => parse("spellings such as `yes` and `off`"),
                Date => parse("times of day and offsets").by(Method::ParseYearFirst),
                Timestamp => parse("offsets and time zones").by(Method::ParseYearFirst),
            },
            Integer | Serial => match to {
                Text => lossless.sized(lengths_of_integers),
                Integer | Serial => identity,
                Boolean => Self { exact_sizes: Some(0..=1), ..lossy("all numbers but 0 and 1") },
                Date | Timestamp => impossible,
            },
            Boolean => match to {
                // `false` is 0, and has five letters.
                Text => lossless.sized(|flags| 5 - flags.end()..=5 - flags.start()),
                Integer | Serial => lossless.sized(|flags| flags),
                Boolean => identity,
                Date | Timestamp => impossible,
            },
            Date => match to {
                Text => lossless.by(Method::PrintDate).sized(|_| DATE_LENGTHS),
                Integer | Serial | Boolean => impossible,
                Date => identity,
                Timestamp => lossless,
            },
            Timestamp => match to {
                Text => lossless.by(Method::PrintTimestamp).sized(|_| TIMESTAMP_LENGTHS),
                Integer | Serial | Boolean => impossible,
                Date => lossy("its times of day"),
                Timestamp => identity,
            },
        }
    }

    fn new(conversion: Conversion) -> Self {
        let map_sizes = |_| i64::MIN..=i64::MAX;
        Self { conversion, method: Method::Operator, map_sizes, exact_sizes: None }
    }

    fn by(self, method: Method) -> Self {
        Self { method, ..self }
    }

    fn sized(self, map_sizes: fn(Sizes) -> Sizes) -> Self {
        Self { map_sizes, ..self }
    }

    /// Returns a range that holds the size of each converted value. The new type may limit it further.
    pub(crate) fn convert_sizes(&self, sizes: Sizes) -> Sizes {
        (self.map_sizes)(sizes)
    }

    /// Returns whether a cast that loses something in general keeps all values of these `sizes`.
    pub(crate) fn is_exact_for(&self, sizes: &Sizes) -> bool {
        let exact = self.exact_sizes.as_ref();
        exact.is_some_and(|exact| exact.contains(sizes.start()) && exact.contains(sizes.end()))
    }

    /// Returns what the cast asks of a text beyond what PostgreSQL does.
    pub(crate) fn requirement(&self) -> Option<&'static str> {
        (self.method == Method::ParseYearFirst)
            .then_some("the year must come first, as in `2024-03-04`")
    }

    /// Returns the clause that converts the quoted `column` to the SQL type `ty`.
    pub(crate) fn using(&self, column: &str, ty: &str) -> Using {
        const PRINTED: &str =
            "JSON prints a date in ISO 8601, where a cast would follow DateStyle.";
        const PARSED: &str =
            "The year must come first, or DateStyle would decide what a text means.";
        let (expression, reason) = match self.method {
            // This is a hazard that stops the migration, unless the column is new and all null.
            Method::Operator if self.conversion == Conversion::Impossible => {
                ("NULL".to_owned(), None)
            }
            Method::Operator => (format!("{column}::{ty}"), None),
            // `to_char` would drop the era, and turn `infinity` into null.
            Method::PrintDate => (format!("to_json({column}) #>> '{{}}'"), Some(PRINTED)),
            Method::PrintTimestamp => {
                (format!("replace(to_json({column}) #>> '{{}}', 'T', ' ')"), Some(PRINTED))
            }
            // The prefix makes the cast fail, and its error then shows the cause and the value.
            Method::ParseYearFirst => (
                format!(
                    "(\n  CASE WHEN {column} ~* '{YEAR_FIRST}' THEN {column} \
                     ELSE 'not year first: ' || {column} END\n)::{ty}"
                ),
                Some(PARSED),
            ),
        };
        Using { expression, reason }
    }
}

fn lengths_of_integers(integers: Sizes) -> Sizes {
    let length = |number: i64| {
        i64::from(number.unsigned_abs().checked_ilog10().unwrap_or(0)) + 1 + i64::from(number < 0)
    };
    let (start, end) = integers.into_inner();
    length(0.clamp(start, end))..=length(start).max(length(end))
}

fn integers_of_length(lengths: Sizes) -> Sizes {
    // Eleven characters hold every integer, and a sign takes the place of a digit.
    let power = |digits: i64| (0..digits.min(11)).fold(1, |power, _| power * 10);
    let (_, longest) = lengths.into_inner();
    1 - power(longest - 1)..=power(longest) - 1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_lengths_of_integers_are_exact() {
        let limits = [-100, -99, -10, -9, -1, 0, 1, 9, 10, 99, 100];
        for (position, &start) in limits.iter().enumerate() {
            for &end in &limits[position..] {
                let lengths =
                    (start..=end).map(|n: i64| i64::try_from(n.to_string().len()).unwrap());
                let expected = lengths.clone().min().unwrap()..=lengths.max().unwrap();
                assert_eq!(lengths_of_integers(start..=end), expected, "{start} {end}");
            }
        }
    }

    #[test]
    fn the_length_of_a_text_limits_its_number() {
        assert_eq!(integers_of_length(0..=3), -99..=999);
        assert_eq!(integers_of_length(0..=1), 0..=9);
        let any = integers_of_length(0..=i64::MAX);
        assert!(any.contains(Integer.sizes().start()) && any.contains(Integer.sizes().end()));
    }
}
