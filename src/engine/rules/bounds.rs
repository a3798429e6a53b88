//! Bounds that PostgreSQL creates, but that refuse every value or the column's own default.

use spec_document::words::with_article;

use crate::check::{Finding, RuleContext};
use crate::code;
use crate::engine::column_type::{ColumnType, Measure};
use crate::engine::model::Integer;
use crate::engine::partial_model::{PartialColumn, PartialTable};

/// A bound's key and its value, which has no error.
type Limit<'d> = (&'d str, Integer<'d>);

pub(super) fn check(table: &PartialTable<'_>, cx: &mut RuleContext) {
    for column in table.columns.iter().filter(|column| column.bounds.iter().any(Option::is_some)) {
        let [min, max] = column.bounds.map(|bound| Some((bound?.key, bound?.value?)));
        let Some(ty) = column.ty else { continue };
        let mut findings = match ty.value.properties().measure {
            Some(Measure::Length) => negative_lengths(min, max),
            Some(Measure::Value) => beyond_type(ty.value, min, max),
            None => continue,
        };
        // One warning is enough where the bounds themselves make no sense.
        if findings.is_empty() {
            findings.extend(crossed(min, max));
        }
        if findings.is_empty() {
            findings.extend(default_outside(table, column, min, max));
        }
        for finding in findings {
            cx.push(finding);
        }
    }
}

fn negative_lengths(min: Option<Limit<'_>>, max: Option<Limit<'_>>) -> Vec<Finding> {
    let mut findings = Vec::new();
    for (key, limit) in [min, max].into_iter().flatten() {
        if limit.value < 0 {
            let message = format!("`{key}` is negative, which no length is");
            findings.push(Finding::new(&code::NEGATIVE_LENGTH, limit, message));
        }
    }
    findings
}

fn beyond_type(ty: ColumnType, min: Option<Limit<'_>>, max: Option<Limit<'_>>) -> Vec<Finding> {
    let (lowest, highest) = ty.sizes().into_inner();
    let too_high = min.filter(|(_, limit)| limit.value > highest);
    let too_low = max.filter(|(_, limit)| limit.value < lowest);
    let mut findings = Vec::new();
    for (key, limit) in [too_high, too_low].into_iter().flatten() {
        let message = format!("no {} meets this `{key}`", ty.name());
        let note = format!("{} column holds {lowest} to {highest}", with_article(ty.name()));
        findings.push(Finding::new(&code::UNREACHABLE_BOUND, limit, message).note(note));
    }
    findings
}

fn crossed(min: Option<Limit<'_>>, max: Option<Limit<'_>>) -> Option<Finding> {
    let ((min_key, min), (max_key, max)) = (min?, max?);
    if min.value <= max.value {
        return None;
    }
    let message = format!("`{min_key}` is above `{max_key}`, so no value fits");
    Some(Finding::new(&code::CROSSED_BOUNDS, min, message).related(max, "the maximum"))
}

fn default_outside(
    table: &PartialTable<'_>,
    column: &PartialColumn<'_>,
    min: Option<Limit<'_>>,
    max: Option<Limit<'_>>,
) -> Option<Finding> {
    let default = column.default.filter(|&default| !table.invalid.at(default))?;
    // The bounds measure the length of a text, and the value of an integer.
    let size = match default.as_str() {
        Some(text) => text.chars().count().try_into().ok()?,
        None => default.as_i64()?,
    };
    let too_small = min.filter(|(_, min)| size < min.value);
    let too_large = max.filter(|(_, max)| size > max.value);
    let (key, limit) = too_small.or(too_large)?;
    let message = format!("the default does not meet the column's own `{key}` of {}", limit.value);
    Some(Finding::new(&code::DEFAULT_OUT_OF_BOUNDS, default, message).related(limit, "the bound"))
}
