//! [`Conversion`]: what a change of type does to values, and the SQL that makes it.

use super::pairs::Pair;
use crate::engine::quoting::sql_name;
use crate::engine::sql::TypeNames;
use crate::engine::tables::ColumnType::{Boolean, Date, Integer, Text, Timestamp};
use crate::engine::tables::{Column, ColumnType};

/// Matches the texts that PostgreSQL reads alike under every `DateStyle` and `TimeZone`. The first
/// setting decides what `04/03/2024` means, and the second what `today` does.
const YEAR_FIRST: &str = "^[[:space:]]*([0-9]{4,}[-/.]|-?infinity)";

/// What a change of type does to the values of a column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Conversion {
    /// The values are stored as before.
    Identity,
    /// Every value converts, and would convert back to what it was.
    Lossless,
    /// Every value converts, but different values may become equal.
    Lossy,
    /// A text is parsed, which may fail, and which keeps nothing of how it was spelt.
    Parse,
    /// PostgreSQL has no such cast.
    Impossible,
}

impl Conversion {
    /// Returns the conversion between the types of `column`, whatever values it holds.
    pub(super) fn of(column: Pair<&Column<'_>>) -> Self {
        match storage_types(column) {
            (old, new) if old == new => Self::Identity,
            (_, Text) | (Date, Timestamp) | (Boolean, Integer) => Self::Lossless,
            (Timestamp, Date) | (Integer, Boolean) => Self::Lossy,
            (Text, _) => Self::Parse,
            _ => Self::Impossible,
        }
    }

    /// Returns whether different values may become equal.
    pub(super) fn may_merge_values(self) -> bool {
        matches!(self, Self::Lossy | Self::Parse)
    }
}

/// Returns the old and the new type of the values of `column`.
pub(super) fn storage_types(column: Pair<&Column<'_>>) -> (ColumnType, ColumnType) {
    (column.earliest().ty().storage(), column.latest().ty().storage())
}

/// The `USING` clause of a conversion. No setting of the session changes its result.
pub(super) struct Using {
    pub expression: String,
    /// The reason why the expression is no plain cast.
    pub reason: Option<&'static str>,
}

impl Using {
    pub(super) fn of(column: Pair<&Column<'_>>, types: TypeNames) -> Self {
        const PRINTED: &str =
            "JSON prints a date in ISO 8601, where a cast would follow DateStyle.";
        const PARSED: &str =
            "The year must come first, or DateStyle would decide what a text means.";
        let (old, new) = storage_types(column);
        let (name, ty) = (sql_name(column.latest().name()), types.of(new));
        let (expression, reason) = match (old, new) {
            // `to_char` would drop the era, and turn `infinity` into null.
            (Date, Text) => (format!("to_json({name}) #>> '{{}}'"), Some(PRINTED)),
            (Timestamp, Text) => {
                (format!("replace(to_json({name}) #>> '{{}}', 'T', ' ')"), Some(PRINTED))
            }
            // The prefix makes the cast fail, and its error then shows the cause and the value.
            (Text, Date | Timestamp) => (
                format!(
                    "(\n  CASE WHEN {name} ~* '{YEAR_FIRST}' THEN {name} \
                     ELSE 'not year first: ' || {name} END\n)::{ty}"
                ),
                Some(PARSED),
            ),
            // This is a hazard that stops the migration, unless the column is new and all null.
            _ if Conversion::of(column) == Conversion::Impossible => ("NULL".to_owned(), None),
            _ => (format!("{name}::{ty}"), None),
        };
        Self { expression, reason }
    }
}
