//! Rules for the columns of every constraint, and for primary keys and unique constraints.

use spec_document::Location;

use crate::check::{Finding, RuleContext};
use crate::code;
use crate::engine::constraint_kind::ConstraintKind;
use crate::engine::name_index::Lookup;
use crate::engine::partial_model::{ColumnList, PartialConstraint, PartialTable};

pub(super) fn check(table: &PartialTable<'_>, cx: &mut RuleContext) {
    let mut primary_key = None;
    for constraint in &table.constraints {
        let (Some(kind), Some(columns)) = (constraint.kind, &constraint.columns) else {
            continue;
        };
        known_columns(table, columns, cx);
        match (kind.value, primary_key) {
            (ConstraintKind::PrimaryKey, Some(first)) => {
                let finding = Finding::new(
                    &code::SECOND_PRIMARY_KEY,
                    kind,
                    format!("{} has two primary keys", table.subject()),
                );
                cx.push(
                    finding
                        .related(first, "the first")
                        .help("make this one `unique`, or list all its columns in the first"),
                );
                continue;
            }
            (ConstraintKind::PrimaryKey, None) => {
                primary_key = Some(kind);
                not_nullable(table, columns, cx);
            }
            _ => {}
        }
        if constraint.is_key() {
            not_redundant(table, constraint, columns, cx);
        }
    }
}

/// Checks that each name is a column of `table`, and returns whether all are.
pub(super) fn known_columns<C>(
    table: &PartialTable<'_, C>,
    list: &ColumnList<'_>,
    cx: &mut RuleContext,
) -> bool {
    let mut all_found = true;
    for &name in &list.names {
        let found = table.column(name.value);
        if let Lookup::Missing = found {
            let near = cx.speller.nearest(name.value, table.column_names());
            let message = format!("{} has no column `{}`", table.subject(), name.value);
            cx.push(Finding::new(&code::UNKNOWN_COLUMN, name, message).guess(name.node, near));
        }
        all_found &= found.one().is_some();
    }
    all_found
}

/// Checks that each column of a primary key has `nullable: false`.
fn not_nullable(table: &PartialTable<'_>, list: &ColumnList<'_>, cx: &mut RuleContext) {
    for &name in &list.names {
        let Some(column) = table
            .column(name.value)
            .one()
            .filter(|column| column.is_valid && column.not_null().is_none())
        else {
            continue;
        };
        let (at, help): (Option<Location>, _) = match column.nullable {
            Some(nullable) => (Some(nullable.into()), "write `nullable: false`"),
            None => (
                column.name.map(Location::from),
                "add `nullable: false` to the column's `constraints`",
            ),
        };
        let message = format!("the column `{}` is in the primary key, but is nullable", name.value);
        cx.push(
            Finding::new(&code::NULLABLE_PRIMARY_KEY, at.unwrap_or_default(), message)
                .related(name, "the primary key")
                .help(help),
        );
    }
}

/// Checks that no earlier key has the same columns.
fn not_redundant<'d>(
    table: &PartialTable<'d>,
    key: &PartialConstraint<'d>,
    columns: &ColumnList<'d>,
    cx: &mut RuleContext,
) {
    let earlier =
        table.key_on(columns).filter(|first| columns.is_valid && first.node.id() < key.node.id());
    if let Some(earlier) = earlier.and_then(|first| first.columns.as_ref()) {
        let finding =
            Finding::new(&code::REDUNDANT_KEY, columns.node, "another key is on the same columns");
        cx.push(finding.related(earlier.node, "the other key").help("remove one of the two"));
    }
}
