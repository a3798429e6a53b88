//! The columns of every constraint, and primary keys and unique constraints.

use super::index::Found;
use super::types::ConstraintKind;
use super::view::{ColumnList, Constraint, Table};
use crate::bfloo::rules::Out;
use crate::check::Finding;
use crate::code;
use spec_document::Spot;

pub(super) fn check(table: &Table<'_>, out: &mut Out) {
    let mut primary_key = None;
    for constraint in &table.constraints {
        let (Some(kind), Some(columns)) = (constraint.kind, &constraint.columns) else {
            continue;
        };
        known_columns(table, columns, out);
        match (kind.value, primary_key) {
            (ConstraintKind::PrimaryKey, Some(first)) => {
                let finding = Finding::new(
                    &code::SECOND_PRIMARY_KEY,
                    kind,
                    format!("{} has two primary keys", table.title()),
                );
                out.push(
                    finding
                        .related(first, "the first")
                        .help("make this one `unique`, or list all its columns in the first"),
                );
                continue;
            }
            (ConstraintKind::PrimaryKey, None) => {
                primary_key = Some(kind);
                not_nullable(table, columns, out);
            }
            _ => {}
        }
        if constraint.is_key() {
            not_redundant(table, constraint, columns, out);
        }
    }
}

/// Each name is a column of `table`. Returns whether all were found.
pub(super) fn known_columns(table: &Table<'_>, list: &ColumnList<'_>, out: &mut Out) -> bool {
    let mut all_found = true;
    for &name in &list.names {
        let found = table.column(name.value);
        if let Found::Missing = found {
            let near = out.speller.nearest(name.value, table.column_names());
            let message = format!("{} has no column `{}`", table.title(), name.value);
            out.push(Finding::new(&code::UNKNOWN_COLUMN, name, message).guess(name.node, near));
        }
        all_found &= found.one().is_some();
    }
    all_found
}

/// Each column of a primary key says `nullable: false`.
fn not_nullable(table: &Table<'_>, list: &ColumnList<'_>, out: &mut Out) {
    for &name in &list.names {
        let Some(column) = table
            .column(name.value)
            .one()
            .filter(|column| column.is_sound && column.not_null().is_none())
        else {
            continue;
        };
        let (at, help): (Option<Spot>, _) = match column.nullable {
            Some(nullable) => (Some(nullable.into()), "write `nullable: false`"),
            None => {
                (column.name.map(Spot::from), "add `nullable: false` to the column's `constraints`")
            }
        };
        let message = format!("the column `{}` is in the primary key, but is nullable", name.value);
        out.push(
            Finding::new(&code::NULLABLE_PRIMARY_KEY, at.unwrap_or_default(), message)
                .related(name, "the primary key")
                .help(help),
        );
    }
}

/// No earlier key has the same columns.
fn not_redundant<'d>(
    table: &Table<'d>,
    key: &Constraint<'d>,
    columns: &ColumnList<'d>,
    out: &mut Out,
) {
    let earlier =
        table.key_on(columns).filter(|first| columns.is_sound && first.node.id() < key.node.id());
    if let Some(earlier) = earlier.and_then(|first| first.columns.as_ref()) {
        let finding =
            Finding::new(&code::REDUNDANT_KEY, columns.node, "another key is on the same columns");
        out.push(finding.related(earlier.node, "the other key").help("remove one of the two"));
    }
}
