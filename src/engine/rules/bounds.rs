//! Bounds that PostgreSQL creates, but that refuse every value or the column's own default.

use bigdecimal::BigDecimal;
use spec_document::Node;
use spec_document::words::with_article;

use super::literals;
use crate::check::{Finding, RuleContext};
use crate::code;
use crate::engine::column_type::Measure;
use crate::engine::data_type::DataType;
use crate::engine::literal::Literal;
use crate::engine::number;
use crate::engine::partial_model::{PartialColumn, PartialTable};

/// A bound whose value has no error.
#[derive(Clone, Copy)]
struct Limit<'d> {
    key: &'d str,
    node: Node<'d>,
}

impl Limit<'_> {
    fn value(self) -> Option<BigDecimal> {
        number::read(self.node)
    }
}

pub(super) fn check(table: &PartialTable<'_>, cx: &mut RuleContext) {
    for column in table.columns.iter().filter(|column| column.bounds.iter().any(Option::is_some)) {
        let Some(base) = column.ty else { continue };
        let ty = column.data_type.unwrap_or(DataType::of(base.value));
        let [min, max] =
            column.bounds.map(|bound| Some(Limit { key: bound?.key, node: bound?.value? }));
        let limits = || min.into_iter().chain(max);
        let mut findings: Vec<_> = match base.value.measure() {
            _ if ty.is_array => continue,
            Some(Measure::Length) => limits().filter_map(negative_length).collect(),
            Some(Measure::Value) => {
                limits().filter_map(|limit| literals::check_limit(limit.node, ty)).collect()
            }
            None => continue,
        };
        // One finding is enough where the bounds themselves make no sense.
        if findings.is_empty() {
            findings = beyond_type(ty, min, max);
        }
        if findings.is_empty() {
            findings.extend(crossed(min, max));
        }
        if findings.is_empty() {
            findings.extend(default_outside(table, column, ty, [min, max]));
        }
        for finding in findings {
            cx.push(finding);
        }
    }
}

fn negative_length(Limit { key, node }: Limit<'_>) -> Option<Finding> {
    let message = || format!("`{key}` is negative, which no length is");
    (node.as_i64()? < 0).then(|| Finding::new(&code::NEGATIVE_LENGTH, node, message()))
}

fn beyond_type(ty: DataType<'_>, min: Option<Limit<'_>>, max: Option<Limit<'_>>) -> Vec<Finding> {
    // Only a modifier or a whole number has two ends.
    let sizes = (ty.modifier.is_some() || ty.scale().is_some()).then(|| ty.sizes());
    let Some((lowest, highest)) = sizes.and_then(|sizes| sizes.min.zip(sizes.max)) else {
        return Vec::new();
    };
    let too_high = min.filter(|limit| limit.value().is_some_and(|value| value > highest));
    let too_low = max.filter(|limit| limit.value().is_some_and(|value| value < lowest));
    let finding = |Limit { key, node }| {
        let [lowest, highest] = [&lowest, &highest].map(number::to_text);
        let unit = if ty.max_length().is_some() { " characters" } else { "" };
        let column = with_article(&ty.to_string());
        Finding::new(&code::UNREACHABLE_BOUND, node, format!("no {ty} meets this `{key}`"))
            .note(format!("{column} column holds {lowest} to {highest}{unit}"))
    };
    too_high.into_iter().chain(too_low).map(finding).collect()
}

fn crossed(min: Option<Limit<'_>>, max: Option<Limit<'_>>) -> Option<Finding> {
    let (min, max) = (min?, max?);
    if min.value()? <= max.value()? {
        return None;
    }
    let message = format!("`{}` is above `{}`, so no value fits", min.key, max.key);
    Some(Finding::new(&code::CROSSED_BOUNDS, min.node, message).related(max.node, "the maximum"))
}

fn default_outside(
    table: &PartialTable<'_>,
    column: &PartialColumn<'_>,
    ty: DataType<'_>,
    [min, max]: [Option<Limit<'_>>; 2],
) -> Option<Finding> {
    let default = column.default.filter(|&default| !table.invalid.at(default))?;
    let size = ty.size_of(&Literal::read(default, ty)?)?;
    let too_small = min.filter(|min| min.value().is_some_and(|min| size < min));
    let too_large = max.filter(|max| max.value().is_some_and(|max| size > max));
    let limit = too_small.or(too_large)?;
    let message = format!(
        "the default does not meet the column's own `{}` of {}",
        limit.key,
        number::to_text(&limit.value()?)
    );
    let finding = Finding::new(&code::DEFAULT_OUT_OF_BOUNDS, default, message);
    Some(finding.related(limit.node, "the bound"))
}
