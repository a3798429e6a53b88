//! Bounds that PostgreSQL creates, but that refuse every value or the column's own default.

use super::types::ColumnType;
use super::view::{Column, Integer, Table};
use crate::bfloo::rules::Out;
use crate::check::Finding;
use crate::code;

/// A bound whose value has no error, with its key.
type Limit<'d> = (&'d str, Integer<'d>);

pub(super) fn check(table: &Table<'_>, out: &mut Out) {
    for column in table.columns.iter().filter(|column| column.bounds.iter().any(Option::is_some)) {
        let [least, most] = column.bounds.map(|bound| Some((bound?.key, bound?.value?)));
        let mut findings = if column.is(ColumnType::Text) {
            negative_lengths(least, most)
        } else {
            beyond_integers(least, most)
        };
        // One warning is enough where the bounds themselves make no sense.
        if findings.is_empty() {
            findings.extend(crossed(least, most));
        }
        if findings.is_empty() {
            findings.extend(default_outside(table, column, least, most));
        }
        for finding in findings {
            out.push(finding);
        }
    }
}

fn negative_lengths(least: Option<Limit<'_>>, most: Option<Limit<'_>>) -> Vec<Finding> {
    let mut findings = Vec::new();
    for (key, limit) in [least, most].into_iter().flatten() {
        if limit.value < 0 {
            let message = format!("`{key}` is negative, which no length is");
            findings.push(Finding::new(&code::NEGATIVE_LENGTH, limit, message));
        }
    }
    findings
}

fn beyond_integers(least: Option<Limit<'_>>, most: Option<Limit<'_>>) -> Vec<Finding> {
    let too_high = least.filter(|(_, limit)| limit.value > i32::MAX.into());
    let too_low = most.filter(|(_, limit)| limit.value < i32::MIN.into());
    let mut findings = Vec::new();
    for (key, limit) in [too_high, too_low].into_iter().flatten() {
        let message = format!("no integer meets this `{key}`");
        let note = format!("an integer column holds {} to {}", i32::MIN, i32::MAX);
        findings.push(Finding::new(&code::UNREACHABLE_BOUND, limit, message).note(note));
    }
    findings
}

fn crossed(least: Option<Limit<'_>>, most: Option<Limit<'_>>) -> Option<Finding> {
    let ((least_key, least), (most_key, most)) = (least?, most?);
    if least.value <= most.value {
        return None;
    }
    let message = format!("`{least_key}` is above `{most_key}`, so no value fits");
    Some(Finding::new(&code::CROSSED_BOUNDS, least, message).related(most, "the maximum"))
}

fn default_outside(
    table: &Table<'_>,
    column: &Column<'_>,
    least: Option<Limit<'_>>,
    most: Option<Limit<'_>>,
) -> Option<Finding> {
    let default = column.default.filter(|&default| !table.faults.at(default))?;
    // The bounds measure the length of a text, and the value of an integer.
    let size = match default.as_str() {
        Some(text) => text.chars().count().try_into().ok()?,
        None => default.as_whole()?,
    };
    let too_small = least.filter(|(_, least)| size < least.value);
    let too_large = most.filter(|(_, most)| size > most.value);
    let (key, limit) = too_small.or(too_large)?;
    let message = format!("the default does not meet the column's own `{key}` of {}", limit.value);
    Some(Finding::new(&code::DEFAULT_OUT_OF_BOUNDS, default, message).related(limit, "the bound"))
}
