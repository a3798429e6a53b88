//! A column's name, default and nullability.

use super::view::{Column, ColumnType, Table};
use crate::code;
use crate::finding::Finding;
use crate::rules::{Faults, Out};

const SYSTEM_COLUMNS: [&str; 6] = ["xmin", "xmax", "cmin", "cmax", "ctid", "tableoid"];

pub(super) fn check(table: &Table<'_>, out: &mut Out) {
    for column in &table.columns {
        // The schema refuses these three, so only a column with an error can break them.
        if !column.is_sound {
            system_name(column, out);
            null_default(column, table.faults, out);
            nul_in_default(column, out);
        }
        nullable_serial(column, out);
    }
}

fn system_name(column: &Column<'_>, out: &mut Out) {
    if let Some(name) = column.node.get("name").filter(|name| SYSTEM_COLUMNS.contains(&name.text()))
    {
        out.retract(name);
        let message =
            format!("{} is the name of a system column, which every table has", name.quoted());
        out.push(Finding::new(&code::SYSTEM_COLUMN, name, message).help("rename the column"));
    }
}

fn null_default(column: &Column<'_>, faults: &Faults, out: &mut Out) {
    let (Some(default), Some(not_null)) =
        (column.default.filter(|default| default.is_null()), column.not_null())
    else {
        return;
    };
    out.retract(not_null.node);
    // A serial column takes no default at all, and `.inf` only reads as null. Both have errors.
    if !column.is(ColumnType::Serial) && !faults.at(default) {
        let finding = Finding::new(
            &code::NULL_DEFAULT,
            default,
            "the default is null, but the column is not nullable",
        );
        out.push(
            finding
                .related(not_null, "this forbids null")
                .help("remove `default`, or give it a value"),
        );
    }
}

fn nul_in_default(column: &Column<'_>, out: &mut Out) {
    if let Some(default) = column
        .default
        .filter(|default| column.is(ColumnType::Text) && default.text().contains('\0'))
    {
        out.retract(default);
        out.push(Finding::new(
            &code::NUL_IN_DEFAULT,
            default,
            "the default holds a NUL character, which PostgreSQL cannot store",
        ));
    }
}

fn nullable_serial(column: &Column<'_>, out: &mut Out) {
    if let Some(nullable) =
        column.nullable.filter(|nullable| nullable.value && column.is(ColumnType::Serial))
    {
        out.push(
            Finding::new(&code::NULLABLE_SERIAL, nullable, "a serial column is never null")
                .help("write `nullable: false`"),
        );
    }
}
