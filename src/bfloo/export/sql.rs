//! The statements that create a snapshot.

use std::collections::HashSet;

use serde_json::Value;

use super::quoting::{sql_comment, sql_name, sql_text};
use super::tables::{Column, Constraint, Snapshot, Table, Target};

/// Without this, a server takes the bytes to be in its database's encoding.
const ENCODING: &str = "SET client_encoding = 'UTF8';";

/// A table such as `pg_class` is hidden by the system catalogue of that name, unless that is
/// searched last. That waits until all tables are there, since a table called `text` would hide a type.
const CATALOGUE_LAST: &str = "-- Let these tables go before the system catalogues of the same names.\n\
    SELECT set_config('search_path', current_setting('search_path') || ', pg_catalog', false);";
const CATALOGUE_FIRST: &str = "SELECT set_config('search_path', left(current_setting('search_path'), -length(', pg_catalog')), false);";

/// The tables come first, and then all that names a table. So they may refer to each other in any way.
pub(crate) fn sql(snapshot: &Snapshot<'_>) -> String {
    let tables = &snapshot.tables;
    let mut blocks = vec![ENCODING.to_owned()];
    blocks.extend(snapshot.description.map(sql_comment));
    let early = named_like_sequences(tables);
    for table in tables.iter().filter(|table| early.contains(table.name)) {
        blocks.push(format!(
            "-- Before a sequence can take the name.\nCREATE TABLE {} ();",
            sql_name(table.name)
        ));
    }
    blocks.extend(tables.iter().map(|table| create(table, early.contains(table.name))));

    let may_be_hidden = tables.iter().any(|table| table.name.starts_with("pg_"));
    blocks.extend(may_be_hidden.then(|| CATALOGUE_LAST.to_owned()));
    for table in tables {
        blocks.extend(split_keys(table).1.into_iter().map(|twin| add(table, &key(twin))));
    }
    for table in tables {
        blocks.extend(
            table.foreign_keys().map(|(own, target)| add(table, &foreign_key(own, target))),
        );
    }
    blocks.extend(tables.iter().map(comments));
    blocks.extend(may_be_hidden.then(|| CATALOGUE_FIRST.to_owned()));

    blocks.retain(|block| !block.is_empty());
    blocks.iter().map(|block| format!("{block}\n")).collect::<Vec<_>>().join("\n")
}

/// The tables whose names an earlier table's sequence might take. A sequence gives way to a table,
/// but not the other way round.
fn named_like_sequences<'d>(tables: &[Table<'d>]) -> HashSet<&'d str> {
    let after_a_serial =
        tables.iter().skip_while(|table| !table.columns.iter().any(Column::is_serial)).skip(1);
    let names = after_a_serial.map(|table| table.name);
    names
        .filter(|name| name.trim_end_matches(|c: char| c.is_ascii_digit()).ends_with("_seq"))
        .collect()
}

fn create(table: &Table<'_>, exists: bool) -> String {
    let mut parts: Vec<String> = table.columns.iter().map(column).collect();
    parts.extend(split_keys(table).0.into_iter().map(key));
    parts.extend(table.columns.iter().flat_map(bounds));
    let name = sql_name(table.name);
    if exists {
        format!("ALTER TABLE {name}\n  ADD {};", parts.join(",\n  ADD "))
    } else {
        format!("CREATE TABLE {name} (\n  {}\n);", parts.join(",\n  "))
    }
}

/// The keys for `CREATE TABLE`, and those that it would drop for having the columns of another.
fn split_keys<'a, 'd>(table: &'a Table<'d>) -> (Vec<&'a Constraint<'d>>, Vec<&'a Constraint<'d>>) {
    let mut keys: Vec<_> = table.keys().collect();
    keys.sort_by_key(|key| !key.is_primary_key());
    let mut seen = HashSet::new();
    keys.into_iter().partition(|&key| seen.insert(&key.columns))
}

fn column(column: &Column<'_>) -> String {
    let mut words = vec![sql_name(column.name), column.ty.to_owned()];
    if column.constraints.nullable == Some(false) {
        words.push("NOT NULL".to_owned());
    }
    if let Some(default) = column.default.as_ref().filter(|_| !column.is_serial()) {
        words.push(match default {
            Value::String(text) if column.ty == "text" => format!("DEFAULT {}", sql_text(text)),
            // The schema allows only `current_date` and `current_timestamp` here.
            Value::String(keyword) => format!("DEFAULT {}", keyword.to_uppercase()),
            Value::Number(number) => {
                format!("DEFAULT {}", number.as_f64().unwrap_or_default() + 0.0)
            }
            other => format!("DEFAULT {}", other.to_string().to_uppercase()),
        });
    }
    words.join(" ")
}

fn bounds(column: &Column<'_>) -> Vec<String> {
    let name = sql_name(column.name);
    let measure = if column.ty == "text" { format!("char_length({name})") } else { name };
    let mut checks = Vec::new();
    for (bound, relation) in [(&column.constraints.least, ">="), (&column.constraints.most, "<=")] {
        if let Some(bound) = bound {
            checks.push(format!(
                "CONSTRAINT {} CHECK ({measure} {relation} {})",
                sql_name(bound.name),
                bound.value
            ));
        }
    }
    checks
}

fn key(key: &Constraint<'_>) -> String {
    format!("CONSTRAINT {} {} ({})", sql_name(key.name), keywords(key.kind), names(&key.columns))
}

fn foreign_key(own: &Constraint<'_>, target: &Target<'_>) -> String {
    let [on_delete, on_update] =
        [own.on_delete, own.on_update].map(|action| keywords(action.unwrap_or("no_action")));
    let (table, columns) = (sql_name(target.table), names(&target.columns));
    format!(
        "{}\n  REFERENCES {table} ({columns}) ON DELETE {on_delete} ON UPDATE {on_update}",
        key(own)
    )
}

fn add(table: &Table<'_>, constraint: &str) -> String {
    format!("ALTER TABLE {}\n  ADD {constraint};", sql_name(table.name))
}

fn comments(table: &Table<'_>) -> String {
    let name = sql_name(table.name);
    let mut subjects = vec![(format!("TABLE {name}"), table.description)];
    for column in &table.columns {
        subjects.push((format!("COLUMN {name}.{}", sql_name(column.name)), column.description));
    }
    for constraint in &table.constraints {
        subjects.push((
            format!("CONSTRAINT {} ON {name}", sql_name(constraint.name)),
            constraint.description,
        ));
    }
    let statement = |(subject, text): (String, Option<&str>)| {
        Some(format!("COMMENT ON {subject} IS {};", sql_text(text?)))
    };
    subjects.into_iter().filter_map(statement).collect::<Vec<_>>().join("\n")
}

fn names(names: &[&str]) -> String {
    names.iter().copied().map(sql_name).collect::<Vec<_>>().join(", ")
}

/// A word of a closed set, such as `set_null`, as SQL spells it.
fn keywords(word: &str) -> String {
    word.replace('_', " ").to_uppercase()
}
