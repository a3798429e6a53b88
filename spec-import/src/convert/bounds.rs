//! Finds the bound that a check is, if it is one.

use bigdecimal::BigDecimal;
use spec::import::{SqlType, ValueClass};

use super::constant::{Constant, Value};
use crate::catalog::{Comparison, DataType, Expression, Table};
use crate::syntax::Name;

pub(super) struct Bound<'c> {
    pub column: &'c Name,
    /// Its key in a file, such as `max_length`.
    pub key: &'static str,
    pub limit: BigDecimal,
    /// Whether the SQL of the bound has other words than the check.
    pub is_reworded: bool,
}

/// Returns the bound that allows just the rows of `table` that `check` allows.
pub(super) fn of<'c>(check: &'c Expression, table: &Table) -> Option<Bound<'c>> {
    let Expression::Compare(left, comparison, right) = check else { return None };
    let mirrored = || {
        Some(Bound {
            is_reworded: true,
            ..of_comparison(right, comparison.mirrored(), left, table)?
        })
    };
    of_comparison(left, *comparison, right, table).or_else(mirrored)
}

fn of_comparison<'c>(
    measure: &'c Expression,
    comparison: Comparison,
    limit: &Expression,
    table: &Table,
) -> Option<Bound<'c>> {
    let (operand, is_length, is_reworded) = match measure {
        Expression::Length(operand, is_usual_name) => (&**operand, true, !is_usual_name),
        other => (other, false, false),
    };
    let (column, ty) = column_operand(operand, table)?;
    let keys = ty.sql.bound_keys()?;
    if is_length != matches!(ty.sql.class(), ValueClass::Text | ValueClass::PaddedText) {
        return None;
    }
    let measured = if is_length { DataType::of(SqlType::built_in("int4", &[])?) } else { ty };
    let Value::Number(limit) = Constant::evaluate(limit, measured)?.into_operand(measured)?.value
    else {
        return None;
    };
    // Between integers, `> 0` is `>= 1`.
    let is_discrete =
        matches!(measured.sql.class(), ValueClass::Integer { .. }) && limit.is_integer();
    let (key, step) = match comparison {
        Comparison::AtLeast => (keys[0], 0),
        Comparison::AtMost => (keys[1], 0),
        Comparison::Greater if is_discrete => (keys[0], 1),
        Comparison::Less if is_discrete => (keys[1], -1),
        _ => return None,
    };
    let limit = if step == 0 { limit } else { limit + step };
    Some(Bound { column, key, limit, is_reworded: is_reworded || step != 0 })
}

/// Returns the column of `table` that `expression` is, with its type. PostgreSQL prints the casts that
/// it has added for a comparison, and those that keep each value are passed over.
pub(super) fn column_operand<'c>(
    expression: &'c Expression,
    table: &Table,
) -> Option<(&'c Name, DataType)> {
    match expression {
        Expression::Column(name) => Some((name, table.columns[table.column_position(name)?].ty?)),
        Expression::Cast(operand, to) => column_operand(operand, table).filter(|(_, from)| {
            let is_widened = matches!(
                (from.sql.class(), to.sql.class()),
                (ValueClass::Integer { .. }, ValueClass::Numeric)
            ) && !from.sql.is_array()
                && to.sql == to.sql.without_modifier().element();
            is_widened || *to == from.map(SqlType::operand_type)
        }),
        _ => None,
    }
}
