//! Defaults, limits and the values of conditions, as SQL.

use bigdecimal::BigDecimal;

use crate::engine::column_type::ValueKind;
use crate::engine::data_type::DataType;
use crate::engine::literal::{DefaultValue, Function, Literal};
use crate::engine::number::{self, FloatWidth};
use crate::engine::quoting::sql_text;
use crate::engine::search_path::SearchPath;

pub(crate) fn default(value: &DefaultValue<'_>, ty: DataType<'_>, path: &SearchPath<'_>) -> String {
    match value {
        DefaultValue::Literal(Literal::Number(own)) => number::to_text(own),
        DefaultValue::Literal(own) => literal(own, ty, path),
        DefaultValue::Function(Function::CurrentDate) => "CURRENT_DATE".to_owned(),
        DefaultValue::Function(Function::CurrentTimestamp) => "CURRENT_TIMESTAMP".to_owned(),
        DefaultValue::Function(Function::RandomUuid) => "gen_random_uuid()".to_owned(),
    }
}

/// Returns `value` in a form that can be compared with a column of `ty`.
pub(super) fn literal(value: &Literal<'_>, ty: DataType<'_>, path: &SearchPath<'_>) -> String {
    match value {
        Literal::Null => "NULL".to_owned(),
        Literal::Boolean(flag) => flag.to_string().to_uppercase(),
        Literal::Number(own) => comparable_number(own, ty),
        Literal::Text(text) => sql_text(text),
        // Within a string, the setting `array_nulls` would decide what `NULL` means.
        Literal::List(items) if items.contains(&Literal::Null) => {
            let items: Vec<_> = items.iter().map(|item| literal(item, ty, path)).collect();
            format!("ARRAY[{}]::{}", items.join(", "), path.type_name(ty))
        }
        Literal::List(items) => {
            let items: Vec<_> = items.iter().map(array_element).collect();
            sql_text(&format!("{{{}}}", items.join(",")))
        }
    }
}

/// Quotes a number that a `real` rounds. Without quotes, both sides would be compared as doubles, and
/// the `real` 0.1 is above the double 0.1.
pub(super) fn comparable_number(value: &BigDecimal, ty: DataType<'_>) -> String {
    let text = number::to_text(value);
    match ty.base.properties().values {
        ValueKind::Float(width @ FloatWidth::Single) if !width.holds_exactly(value) => {
            sql_text(&text)
        }
        _ => text,
    }
}

fn array_element(item: &Literal<'_>) -> String {
    match item {
        Literal::Text(text) => format!("\"{}\"", text.replace('\\', r"\\").replace('"', "\\\"")),
        Literal::Number(own) => number::to_text(own),
        other => other.to_json().to_string(),
    }
}
