//! Advice for habits from SQL and from other tools. The schema has refused these already.

use super::view::{Column, ColumnType, Table};
use crate::document::Node;
use crate::rules::Out;
use crate::words::{did_you_mean, letters};

pub(super) fn check(table: &Table<'_>, out: &mut Out) {
    if !table.faults.within(table.node) {
        return;
    }
    let columns = table.columns.iter().map(|column| (column.node, column.name));
    let constraints = table.constraints.iter().map(|constraint| (constraint.node, constraint.name));
    for (owner, _) in columns
        .chain(constraints)
        .chain([(table.node, table.name)])
        .filter(|(_, name)| name.is_none())
    {
        if let Some((name, mended)) =
            owner.get("name").and_then(|name| Some((name, snake_case(name.as_str()?)?)))
        {
            out.advise(name, did_you_mean(&mended));
        }
    }
    for column in table.columns.iter().filter(|column| !column.is_sound) {
        sql_type(column, out);
        sql_default(column, out);
        let keys = column
            .node
            .members()
            .chain(column.node.get("constraints").into_iter().flat_map(Node::members));
        for (key, _) in keys.filter(|&(key, _)| table.faults.at(key)) {
            sql_key(key, out);
        }
    }
}

/// `OrderItems` or `order-items` as a name, if it differs and is one.
fn snake_case(name: &str) -> Option<String> {
    let mut mended = String::new();
    let mut after_lower = false;
    for c in name.trim().chars() {
        if (c.is_ascii_uppercase() && after_lower) || matches!(c, ' ' | '-' | '.') {
            mended.push('_');
        }
        mended.extend((!matches!(c, ' ' | '-' | '.')).then(|| c.to_ascii_lowercase()));
        after_lower = c.is_ascii_lowercase() || c.is_ascii_digit();
    }
    let is_name = mended.starts_with(|c: char| c.is_ascii_lowercase())
        && mended.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    (is_name && mended.len() <= 63 && mended != name).then_some(mended)
}

fn sql_type(column: &Column<'_>, out: &mut Out) {
    let Some(ty) = column.node.get("type").filter(|_| column.ty.is_none()) else { return };
    let (name, argument) = ty.text().split_once('(').unwrap_or((ty.text(), ""));
    let length = argument.trim_end_matches(')').trim().parse::<u32>();
    let help = match (letters(name).as_str(), length) {
        (
            "varchar" | "char" | "character" | "charactervarying" | "nvarchar" | "text",
            Ok(length),
        ) => {
            format!(
                "use `text`, with `max_length: {{name: …, value: {length}}}` under `constraints`"
            )
        }
        (
            "varchar" | "char" | "character" | "charactervarying" | "nvarchar" | "string" | "str",
            _,
        ) => did_you_mean("text"),
        ("int" | "int4" | "int2" | "smallint" | "number", _) => did_you_mean("integer"),
        ("bigint" | "int8", _) => {
            "the only type of number is `integer`, which has 32 bits".to_owned()
        }
        ("bigserial" | "smallserial", _) => did_you_mean("serial"),
        ("datetime" | "timestampwithouttimezone", _) => did_you_mean("timestamp"),
        ("timestamptz" | "timestampwithtimezone", _) => {
            "the only type with a time is `timestamp`, which has no time zone".to_owned()
        }
        _ => return,
    };
    out.advise(ty, help);
}

fn sql_default(column: &Column<'_>, out: &mut Out) {
    if let Some(default) = column.default.filter(|_| column.is(ColumnType::Serial)) {
        return out.advise(default, "remove `default`: a serial column numbers its rows by itself");
    }
    let clock = [(ColumnType::Date, "current_date"), (ColumnType::Timestamp, "current_timestamp")];
    let Some((default, (_, word))) =
        column.default.zip(clock.into_iter().find(|&(ty, _)| column.is(ty)))
    else {
        return;
    };
    match letters(default.text()).as_str() {
        "now" | "today" | "currentdate" | "currenttimestamp" | "localtimestamp" => {
            out.advise(default, did_you_mean(word));
        }
        text if text.starts_with(|c: char| c.is_ascii_digit()) => {
            out.advise(default, "a default cannot be a fixed date or time");
        }
        _ => {}
    }
}

fn sql_key(key: Node<'_>, out: &mut Out) {
    let help = match letters(key.text()).as_str() {
        "primarykey" | "primary" | "unique" | "foreignkey" | "references" => {
            "keys are declared in the table's `constraints` list"
        }
        "notnull" | "required" | "null" => {
            "write `nullable: false` under the column's `constraints` to forbid null"
        }
        _ => return,
    };
    out.advise(key, help);
}
