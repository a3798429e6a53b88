//! Bounds that PostgreSQL creates, but that refuse every value or the column's own default.

use super::view::{Column, ColumnType, Table};
use crate::code;
use crate::finding::Finding;
use crate::rules::Out;

pub(super) fn check(table: &Table<'_>, out: &mut Out) {
    for column in table.columns.iter().filter(|column| column.bounds.is_some()) {
        let [least, most] = column.bounds().map(|bound| Some((bound?.key, bound?.value?)));
        // One warning is enough where the bounds themselves make no sense.
        let mut is_sensible = true;
        for (key, limit) in [least, most]
            .into_iter()
            .flatten()
            .filter(|(_, limit)| column.is(ColumnType::Text) && limit.value < 0)
        {
            out.push(Finding::new(
                &code::NEGATIVE_LENGTH,
                limit,
                format!("`{key}` is negative, which no length is"),
            ));
            is_sensible = false;
        }
        if let (Some((least_key, least)), Some((most_key, most))) = (least, most)
            && is_sensible
            && least.value > most.value
        {
            let message = format!("`{least_key}` is above `{most_key}`, so no value fits");
            out.push(
                Finding::new(&code::CROSSED_BOUNDS, least, message).related(most, "the maximum"),
            );
            is_sensible = false;
        }
        let Some((default, size)) =
            column.default.filter(|_| is_sensible).zip(size_of_default(column))
        else {
            continue;
        };
        let broken = least
            .filter(|(_, least)| size < least.value)
            .or(most.filter(|(_, most)| size > most.value));
        if let Some((key, limit)) = broken.filter(|_| !table.faults.at(default)) {
            let message =
                format!("the default does not meet the column's own `{key}` of {}", limit.value);
            out.push(
                Finding::new(&code::DEFAULT_OUT_OF_BOUNDS, default, message)
                    .related(limit, "the bound"),
            );
        }
    }
}

/// What the bounds measure: the length of a text, or the value of an integer.
fn size_of_default(column: &Column<'_>) -> Option<i64> {
    let default = column.default?;
    default.as_str().map_or_else(|| default.as_whole(), |text| text.chars().count().try_into().ok())
}
