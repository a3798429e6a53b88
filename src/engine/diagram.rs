//! A snapshot as an entity-relationship diagram in Mermaid.

use std::collections::{HashMap, HashSet};

use spec_document::Speller;
use spec_document::words::{did_you_mean, quote};

use super::constraint_kind::ConstraintKind;
use super::data_type::DataType;
use super::model::{Column, Index, Table};
use super::quoting::{mermaid_name, mermaid_text};
use crate::check::Finding;
use crate::code;

/// The marks of a column, in the order in which they are shown. They are keywords too.
const MARKS: [&str; 3] = ["PK", "FK", "UK"];

/// Draws the tables named in `focus` and their neighbours, or all tables if it is empty.
pub(crate) fn draw(tables: &[Table<'_>], focus: &[&str]) -> String {
    let drawn = neighbourhood(tables, focus);
    let tables: Vec<_> = tables.iter().filter(|table| drawn.contains(table.name())).collect();
    let mut lines = vec!["erDiagram".to_owned()];
    // A quoted name is never a keyword.
    for table in &tables {
        let marked = marked_columns(table);
        lines.push(format!("  \"{}\" {{", mermaid_name(table.name())));
        lines.extend(table.columns.iter().map(|column| attribute(column, &marked)));
        lines.push("  }".to_owned());
    }
    for table in tables {
        lines.extend(relationships(table, &drawn));
    }
    lines.join("\n") + "\n"
}

/// Returns an error for each of `names` that is none of `tables`.
pub(crate) fn unknown_tables(tables: &[Table<'_>], names: &[&str]) -> Vec<Finding> {
    let (known, speller) = (|| tables.iter().map(Table::name), Speller::default());
    let finding = |name: &&str| {
        Finding::unplaced(
            &code::UNKNOWN_TABLE,
            format!("there is no table {} to draw", quote(name)),
        )
        .maybe_help(speller.nearest(name, known()).map(did_you_mean))
    };
    names.iter().filter(|&&name| known().all(|known| known != name)).map(finding).collect()
}

/// Returns `focus`, and the tables that a foreign key joins to one of those in either direction.
fn neighbourhood<'a>(tables: &[Table<'a>], focus: &[&'a str]) -> HashSet<&'a str> {
    if focus.is_empty() {
        return tables.iter().map(Table::name).collect();
    }
    let focus: HashSet<_> = focus.iter().copied().collect();
    let links = tables
        .iter()
        .flat_map(|table| table.foreign_keys().map(|(_, target)| [table.name(), target.table]));
    let neighbours = links.filter(|ends| ends.iter().any(|end| focus.contains(end))).flatten();
    neighbours.chain(focus.iter().copied()).collect()
}

/// Returns the columns that have each of the [`MARKS`]. A part of a unique constraint or index is not
/// unique.
fn marked_columns<'d>(table: &Table<'d>) -> [HashSet<&'d str>; 3] {
    let of_kind = |kind: ConstraintKind| {
        table.constraints.iter().filter(move |own| own.kind == kind).map(|own| own.columns.clone())
    };
    let indexes = table.indexes.iter().filter(|index| index.is_key()).map(Index::column_names);
    let unique = of_kind(ConstraintKind::Unique).chain(indexes).filter(|names| names.len() == 1);
    [
        of_kind(ConstraintKind::PrimaryKey).flatten().collect(),
        of_kind(ConstraintKind::ForeignKey).flatten().collect(),
        unique.flatten().collect(),
    ]
}

/// Returns a column's or an enum's name with `suffix`, between backticks unless Mermaid reads it as
/// one plain word.
fn word(name: &str, suffix: &str) -> String {
    let escaped = mermaid_name(name);
    let is_plain = escaped == name
        && name.is_ascii()
        && !name.starts_with(|c: char| c.is_ascii_digit())
        && !MARKS.iter().any(|mark| mark.eq_ignore_ascii_case(name));
    if is_plain { escaped + suffix } else { format!("`{escaped}{suffix}`") }
}

fn type_word(ty: DataType<'_>) -> String {
    let suffix = if ty.is_array { "[]" } else { "" };
    ty.enum_name.map_or_else(|| ty.to_string(), |name| word(name, suffix))
}

fn attribute(column: &Column<'_>, marked: &[HashSet<&str>; 3]) -> String {
    let marks = MARKS.iter().zip(marked).filter(|(_, columns)| columns.contains(column.name()));
    let marks = marks.map(|(&mark, _)| mark).collect::<Vec<_>>().join(", ");
    let description = column.object.description.map(mermaid_text).filter(|text| text != "\"\"");
    let mut words = vec![
        type_word(column.ty()),
        word(column.name(), ""),
        marks,
        description.unwrap_or_default(),
    ];
    words.retain(|word| !word.is_empty());
    format!("    {}", words.join(" "))
}

/// Returns a line for each foreign key of `table` that leads to one of the tables that are `drawn`.
fn relationships(table: &Table<'_>, drawn: &HashSet<&str>) -> Vec<String> {
    let nullable: HashSet<&str> =
        table.columns.iter().filter(|column| column.is_nullable()).map(Column::name).collect();
    let mut keys_by_first_column: HashMap<&str, HashSet<Vec<&str>>> = HashMap::new();
    for key in table.unique_columns() {
        keys_by_first_column.entry(key[0]).or_default().insert(key);
    }
    let mut lines = Vec::new();
    for (own, target) in table.foreign_keys().filter(|(_, target)| drawn.contains(target.table)) {
        let columns = &own.columns;
        let parents = if columns.iter().any(|name| nullable.contains(name)) { "|o" } else { "||" };
        // Columns that include all of a key are unique too.
        let mut keys = columns.iter().filter_map(|name| keys_by_first_column.get(name)).flatten();
        let children =
            if keys.any(|key| key.iter().all(|name| columns.contains(name))) { "o|" } else { "o{" };
        let [parent, child, label] = [target.table, table.name(), own.name()].map(mermaid_name);
        lines.push(format!("  \"{parent}\" {parents}--{children} \"{child}\" : \"{label}\""));
    }
    lines
}
