//! The statements that create a snapshot.

use std::collections::HashSet;

use spec_document::Content;

use super::quoting::{sql_comment, sql_name, sql_text};
use crate::bfloo::tables::{
    Bound, Column, ColumnType, Constraint, ConstraintKind, Reference, Table,
};

/// Without this, a server takes the bytes to be in its database's encoding.
const ENCODING: &str = "SET client_encoding = 'UTF8';";

/// A table such as `pg_class` is hidden by the system catalogue of that name, unless the catalogue
/// is searched last. This statement must follow the tables, since a table called `text` would then
/// hide the type.
const CATALOGUE_LAST: &str = "-- Let these tables go before the system catalogues of the same names.\n\
    SELECT set_config('search_path', current_setting('search_path') || ', pg_catalog', false);";
const CATALOGUE_FIRST: &str = "SELECT set_config('search_path', left(current_setting('search_path'), -length(', pg_catalog')), false);";

/// Returns the statements. All tables come before any statement that names one, so tables may refer
/// to each other in any order.
pub(super) fn create_all(description: Option<&str>, tables: &[Table<'_>]) -> String {
    let mut blocks = vec![ENCODING.to_owned()];
    blocks.extend(description.map(sql_comment));
    let early = named_like_sequences(tables);
    for table in tables.iter().filter(|table| early.contains(table.name())) {
        blocks.push(format!(
            "-- Before a sequence can take the name.\nCREATE TABLE {} ();",
            sql_name(table.name())
        ));
    }
    blocks.extend(tables.iter().map(|table| create(table, early.contains(table.name()))));

    let may_be_hidden = tables.iter().any(|table| table.name().starts_with("pg_"));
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

/// Returns the tables whose names an earlier table's sequence might take. A sequence gives way to a
/// table, but not the other way round.
fn named_like_sequences<'d>(tables: &[Table<'d>]) -> HashSet<&'d str> {
    let after_a_serial = tables
        .iter()
        .skip_while(|table| !table.columns.iter().any(|column| column.is(ColumnType::Serial)))
        .skip(1);
    let names = after_a_serial.map(Table::name);
    names
        .filter(|name| name.trim_end_matches(|c: char| c.is_ascii_digit()).ends_with("_seq"))
        .collect()
}

fn create(table: &Table<'_>, exists: bool) -> String {
    let mut parts: Vec<String> = table.columns.iter().map(column).collect();
    parts.extend(split_keys(table).0.into_iter().map(key));
    parts.extend(table.columns.iter().flat_map(bounds));
    let name = sql_name(table.name());
    if exists {
        format!("ALTER TABLE {name}\n  ADD {};", parts.join(",\n  ADD "))
    } else {
        format!("CREATE TABLE {name} (\n  {}\n);", parts.join(",\n  "))
    }
}

/// Splits the keys into those for `CREATE TABLE`, and those that it would silently drop for having
/// the same columns as another.
fn split_keys<'a, 'd>(table: &'a Table<'d>) -> (Vec<&'a Constraint<'d>>, Vec<&'a Constraint<'d>>) {
    let mut keys: Vec<_> = table.keys().collect();
    keys.sort_by_key(|key| key.kind() != ConstraintKind::PrimaryKey);
    let mut seen = HashSet::new();
    keys.into_iter().partition(|&key| seen.insert(key.columns()))
}

fn column(column: &Column<'_>) -> String {
    let mut words = vec![sql_name(column.name()), column.ty().as_str().to_owned()];
    if column.not_null().is_some() {
        words.push("NOT NULL".to_owned());
    }
    words.extend(default(column).map(|default| format!("DEFAULT {default}")));
    words.join(" ")
}

fn default(column: &Column<'_>) -> Option<String> {
    let default = column.default()?;
    Some(match default.content() {
        Content::String(text) if column.is(ColumnType::Text) => sql_text(text),
        // The schema allows only `current_date` and `current_timestamp` here.
        Content::String(keyword) => keyword.to_uppercase(),
        Content::Number(number) => number.as_i64()?.to_string(),
        _ => default.to_string().to_uppercase(),
    })
}

fn bounds(column: &Column<'_>) -> Vec<String> {
    column.bounds.iter().flatten().map(|bound| check(column, bound)).collect()
}

fn check(column: &Column<'_>, bound: &Bound<'_>) -> String {
    let name = sql_name(column.name());
    let measure = if column.is(ColumnType::Text) { format!("char_length({name})") } else { name };
    let relation = if bound.is_minimum() { ">=" } else { "<=" };
    format!("CONSTRAINT {} CHECK ({measure} {relation} {})", sql_name(bound.name()), bound.value())
}

fn key(key: &Constraint<'_>) -> String {
    format!(
        "CONSTRAINT {} {} ({})",
        sql_name(key.name()),
        keywords(key.kind().as_str()),
        names(&key.columns())
    )
}

fn foreign_key(own: &Constraint<'_>, target: &Reference<'_>) -> String {
    let [on_delete, on_update] = target.actions().map(keywords);
    let (table, columns) = (sql_name(target.table()), names(&target.columns()));
    format!(
        "{}\n  REFERENCES {table} ({columns}) ON DELETE {on_delete} ON UPDATE {on_update}",
        key(own)
    )
}

fn add(table: &Table<'_>, constraint: &str) -> String {
    format!("ALTER TABLE {}\n  ADD {constraint};", sql_name(table.name()))
}

fn comments(table: &Table<'_>) -> String {
    let name = sql_name(table.name());
    let mut subjects = vec![(format!("TABLE {name}"), table.description())];
    for column in &table.columns {
        subjects.push((format!("COLUMN {name}.{}", sql_name(column.name())), column.description()));
    }
    for constraint in &table.constraints {
        subjects.push((
            format!("CONSTRAINT {} ON {name}", sql_name(constraint.name())),
            constraint.description(),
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

/// Returns a word of a closed set, such as `set_null`, as SQL spells it.
fn keywords(word: &str) -> String {
    word.replace('_', " ").to_uppercase()
}
