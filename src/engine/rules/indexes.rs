//! An index is on columns that exist and that its method can index, and its conditions can be tested.

use spec_document::Node;
use spec_document::words::{quote, quoted_list};

use super::keys::known_column;
use super::literals::{self, Role};
use crate::check::{Finding, RuleContext};
use crate::code;
use crate::engine::data_type::DataType;
use crate::engine::index_method::IndexMethod;
use crate::engine::model::Name;
use crate::engine::partial_model::{PartialEnums, PartialIndex, PartialTable};

pub(super) fn check(table: &PartialTable<'_>, enums: &PartialEnums<'_>, cx: &mut RuleContext) {
    for index in &table.indexes {
        columns(table, index, cx);
        for &(column, value) in &index.conditions {
            let Some(column) = column else { continue };
            let ty = known_column(table, column, cx).and_then(|own| own.data_type);
            if let Some((ty, value)) = ty.zip(value).filter(|_| index.is_valid) {
                condition(column, ty, value, enums, cx);
            }
        }
    }
}

fn columns(table: &PartialTable<'_>, index: &PartialIndex<'_>, cx: &mut RuleContext) {
    let Some(list) = &index.columns else { return };
    for (&name, &class) in list.names.iter().zip(&index.operator_classes) {
        let ty = known_column(table, name, cx).and_then(|column| column.data_type);
        let Some((ty, method)) = ty.zip(index.method).filter(|_| list.is_valid) else { continue };
        match class {
            None if method.has_default_class(ty) => {}
            Some(class) if method.operator_classes(ty).any(|own| own == class.value) => {}
            _ => cx.push(unsupported(name, ty, method, class)),
        }
    }
}

fn unsupported(
    column: Name<'_>,
    ty: DataType<'_>,
    method: IndexMethod,
    class: Option<Name<'_>>,
) -> Finding {
    let (name, classes) = (method.as_str(), quoted_list(method.operator_classes(ty), "or"));
    let methods_with = |has: &dyn Fn(IndexMethod) -> bool| {
        quoted_list(
            IndexMethod::ALL.into_iter().filter(|&own| has(own)).map(IndexMethod::as_str),
            "or",
        )
    };
    let Some(class) = class.filter(|_| !classes.is_empty()) else {
        let message =
            format!("a {name} index cannot have {}, whose type is `{ty}`", quote(column.value));
        let help = match methods_with(&|own| own.has_default_class(ty)) {
            _ if !classes.is_empty() => format!("give the column the `operator_class` {classes}"),
            methods if methods.is_empty() => USE_JSONB.to_owned(),
            methods => format!("set the index's `method` to {methods}"),
        };
        return Finding::new(&code::UNINDEXABLE_TYPE, column, message).help(help);
    };
    let message = format!("a {name} index cannot use `{}` for the type `{ty}`", class.value);
    let help = match methods_with(&|own| own.operator_classes(ty).any(|own| own == class.value)) {
        methods if methods.is_empty() => format!("write {classes}"),
        methods => format!("write {classes}, or set the index's `method` to {methods}"),
    };
    Finding::new(&code::UNINDEXABLE_TYPE, class, message).help(help)
}

fn condition(
    column: Name<'_>,
    ty: DataType<'_>,
    value: Node<'_>,
    enums: &PartialEnums<'_>,
    cx: &mut RuleContext,
) {
    if ty.is_comparable() {
        literals::check(value, ty, Role::Condition, enums, cx);
    } else {
        cx.push(incomparable(column, ty));
    }
}

/// The help for the one type that has no comparisons.
const USE_JSONB: &str = "give the column the type `jsonb`";

/// Returns the error for a key or a condition on a column whose values cannot be compared.
pub(super) fn incomparable(column: Name<'_>, ty: DataType<'_>) -> Finding {
    let message =
        format!("{} has the type `{ty}`, whose values cannot be compared", quote(column.value));
    Finding::new(&code::UNINDEXABLE_TYPE, column, message).help(USE_JSONB)
}
