//! The statements that create a snapshot. A migration is made of the same parts.

use std::collections::HashSet;

use super::column_type::{ColumnType, Measure, Properties};
use super::constraint_kind::ConstraintKind;
use super::model::{Bound, Column, Constraint, DefaultValue, Table};
use super::quoting::{sql_comment, sql_name, sql_text};
use super::sql_options::SqlOptions;

/// A table such as `pg_class` is hidden by the system catalogue of that name, unless the catalogue
/// is searched last. A table called `text` then hides that type, so later statements must use
/// [`TypeNames::Qualified`].
pub(crate) const SEARCH_CATALOGUE_LAST: &str = "-- Let these tables go before the system catalogues of the same names.\n\
    SELECT set_config('search_path', current_setting('search_path') || ', pg_catalog', false);";
pub(crate) const RESTORE_SEARCH_PATH: &str = "SELECT set_config('search_path', left(current_setting('search_path'), -length(', pg_catalog')), false);";

/// How to write the types of columns.
#[derive(Clone, Copy)]
pub(crate) enum TypeNames {
    Plain,
    /// With `pg_catalog.` before those that are not keywords.
    Qualified,
}

impl TypeNames {
    pub(crate) fn of(self, ty: ColumnType) -> String {
        let Properties { sql_name, is_keyword, .. } = *ty.properties();
        match self {
            Self::Qualified if !is_keyword => format!("pg_catalog.{sql_name}"),
            Self::Qualified | Self::Plain => sql_name.to_owned(),
        }
    }
}

/// Returns the statements. All tables come before any statement that names one, so tables may refer
/// to each other in any order.
pub(crate) fn create_all(
    description: Option<&str>,
    tables: &[Table<'_>],
    options: &SqlOptions,
) -> String {
    let mut blocks = Vec::from_iter(options.create_schema());
    blocks.extend(description.map(sql_comment));
    let reserved = named_like_sequences(tables);
    blocks.extend(tables.iter().filter(|table| reserved.contains(table.name())).map(reserve));
    for table in tables {
        let statement = if reserved.contains(table.name()) { fill } else { create };
        blocks.push(statement(table, TypeNames::Plain));
    }

    let may_be_hidden = may_be_hidden(tables);
    blocks.extend(may_be_hidden.then(|| SEARCH_CATALOGUE_LAST.to_owned()));
    blocks.extend(tables.iter().flat_map(add_twin_keys));
    for table in tables {
        blocks.extend(table.constraints.iter().filter_map(|own| add_foreign_key(table, own)));
    }
    blocks.extend(tables.iter().map(|table| comments(table).join("\n")));
    blocks.extend(may_be_hidden.then(|| RESTORE_SEARCH_PATH.to_owned()));
    options.script(blocks)
}

/// Returns whether a system catalogue may have the name of one of `tables`.
pub(crate) fn may_be_hidden(tables: &[Table<'_>]) -> bool {
    tables.iter().any(|table| table.name().starts_with("pg_"))
}

/// Returns the tables whose names an earlier table's sequence might take. A sequence gives way to a
/// table, but not the other way round.
pub(crate) fn named_like_sequences<'d>(tables: &[Table<'d>]) -> HashSet<&'d str> {
    let after_a_serial =
        tables.iter().skip_while(|table| !table.columns.iter().any(Column::is_serial)).skip(1);
    let names = after_a_serial.map(Table::name);
    names
        .filter(|name| name.trim_end_matches(|c: char| c.is_ascii_digit()).ends_with("_seq"))
        .collect()
}

/// Creates `table` with all but its foreign keys, its twin keys and its descriptions.
pub(crate) fn create(table: &Table<'_>, types: TypeNames) -> String {
    format!(
        "CREATE TABLE {} (\n  {}\n);",
        sql_name(table.name()),
        parts(table, types).join(",\n  ")
    )
}

/// Creates `table` without columns, so that no sequence takes its name.
pub(crate) fn reserve(table: &Table<'_>) -> String {
    format!("-- Before a sequence can take the name.\nCREATE TABLE {} ();", sql_name(table.name()))
}

/// Gives a table that has been [reserved](reserve) what [`create`] would.
pub(crate) fn fill(table: &Table<'_>, types: TypeNames) -> String {
    add(table, &parts(table, types).join(",\n  ADD "))
}

fn parts(table: &Table<'_>, types: TypeNames) -> Vec<String> {
    let mut parts: Vec<String> = table.columns.iter().map(|own| column(own, types)).collect();
    parts.extend(split_keys(table).0.into_iter().map(key));
    parts.extend(table.columns.iter().flat_map(bounds));
    parts
}

/// Adds the keys that [`create`] leaves out for having the same columns as another.
pub(crate) fn add_twin_keys(table: &Table<'_>) -> Vec<String> {
    split_keys(table).1.into_iter().map(|twin| add(table, &key(twin))).collect()
}

/// Splits the keys into those for `CREATE TABLE`, and those that it would silently drop for having
/// the same columns as another.
fn split_keys<'a, 'd>(table: &'a Table<'d>) -> (Vec<&'a Constraint<'d>>, Vec<&'a Constraint<'d>>) {
    let mut keys: Vec<_> = table.keys().collect();
    keys.sort_by_key(|key| key.kind != ConstraintKind::PrimaryKey);
    let mut seen = HashSet::new();
    keys.into_iter().partition(|&key| seen.insert(&key.columns))
}

pub(crate) fn column(column: &Column<'_>, types: TypeNames) -> String {
    let mut words = vec![sql_name(column.name()), types.of(column.ty())];
    if column.not_null.is_some() {
        words.push("NOT NULL".to_owned());
    }
    words.extend(column.default.map(|value| format!("DEFAULT {}", default(value))));
    words.join(" ")
}

pub(crate) fn default(value: DefaultValue<'_>) -> String {
    match value {
        DefaultValue::Null => "NULL".to_owned(),
        DefaultValue::Boolean(flag) => flag.to_string().to_uppercase(),
        DefaultValue::Integer(number) => number.to_string(),
        DefaultValue::Text(text) => sql_text(text),
        DefaultValue::Clock(keyword) => keyword.to_uppercase(),
    }
}

fn bounds(column: &Column<'_>) -> Vec<String> {
    column.bounds.iter().flatten().map(|bound| check(column, bound)).collect()
}

pub(crate) fn check(column: &Column<'_>, bound: &Bound<'_>) -> String {
    let name = sql_name(column.name());
    let measure = match bound.measure {
        Measure::Length => format!("char_length({name})"),
        Measure::Value => name,
    };
    let relation = if bound.is_minimum { ">=" } else { "<=" };
    format!(
        "CONSTRAINT {} CHECK ({measure} {relation} {})",
        sql_name(bound.name),
        bound.limit.value
    )
}

pub(crate) fn key(key: &Constraint<'_>) -> String {
    format!(
        "CONSTRAINT {} {} ({})",
        sql_name(key.name()),
        keywords(key.kind.as_str()),
        names(&key.columns)
    )
}

/// Adds `own` to `table`. Returns `None` unless it is a foreign key.
pub(crate) fn add_foreign_key(table: &Table<'_>, own: &Constraint<'_>) -> Option<String> {
    let target = own.target.as_ref()?;
    let [on_delete, on_update] = target.actions.map(|action| keywords(action.as_str()));
    let (other, columns) = (sql_name(target.table), names(&target.columns));
    let references =
        format!("REFERENCES {other} ({columns}) ON DELETE {on_delete} ON UPDATE {on_update}");
    Some(add(table, &format!("{}\n  {references}", key(own))))
}

pub(crate) fn add(table: &Table<'_>, constraint: &str) -> String {
    format!("ALTER TABLE {}\n  ADD {constraint};", sql_name(table.name()))
}

/// Returns a statement for each description in `table`.
pub(crate) fn comments(table: &Table<'_>) -> Vec<String> {
    let columns = table.columns.iter().filter(|column| column.object.description.is_some());
    let constraints = table.constraints.iter().filter(|own| own.object.description.is_some());
    let mut statements = Vec::from_iter(table.object.description.map(|_| comment_on_table(table)));
    statements.extend(columns.map(|column| comment_on_column(table, column)));
    statements.extend(constraints.map(|constraint| comment_on_constraint(table, constraint)));
    statements
}

pub(crate) fn comment_on_table(table: &Table<'_>) -> String {
    comment_on(&format!("TABLE {}", sql_name(table.name())), table.object.description)
}

pub(crate) fn comment_on_column(table: &Table<'_>, column: &Column<'_>) -> String {
    let subject = format!("COLUMN {}.{}", sql_name(table.name()), sql_name(column.name()));
    comment_on(&subject, column.object.description)
}

pub(crate) fn comment_on_constraint(table: &Table<'_>, constraint: &Constraint<'_>) -> String {
    let subject =
        format!("CONSTRAINT {} ON {}", sql_name(constraint.name()), sql_name(table.name()));
    comment_on(&subject, constraint.object.description)
}

fn comment_on(subject: &str, text: Option<&str>) -> String {
    format!("COMMENT ON {subject} IS {};", text.map_or_else(|| "NULL".to_owned(), sql_text))
}

fn names(names: &[&str]) -> String {
    names.iter().copied().map(sql_name).collect::<Vec<_>>().join(", ")
}

/// Returns a word of a closed set, such as `set_null`, as SQL spells it.
fn keywords(word: &'static str) -> String {
    word.replace('_', " ").to_uppercase()
}
