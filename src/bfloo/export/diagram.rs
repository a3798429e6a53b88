//! A snapshot as an entity-relationship diagram in Mermaid.

use std::collections::{HashMap, HashSet};

use super::quoting::mermaid_text;
use super::tables::{Column, Constraint, Snapshot, Table};

/// The marks of a column, in the order in which they are shown. They are keywords too.
const MARKS: [&str; 3] = ["PK", "FK", "UK"];

pub(crate) fn diagram(snapshot: &Snapshot<'_>) -> String {
    let mut lines = vec!["erDiagram".to_owned()];
    // In quotes, a name is never a keyword. The schemas allow no character in it that needs more.
    for table in &snapshot.tables {
        let marked = marked_columns(table);
        lines.push(format!("  \"{}\" {{", table.name));
        lines.extend(table.columns.iter().map(|column| attribute(column, &marked)));
        lines.push("  }".to_owned());
    }
    for table in &snapshot.tables {
        lines.extend(relationships(table));
    }
    lines.join("\n") + "\n"
}

/// The columns that have each of the [`MARKS`]. A part of a unique constraint is not unique.
fn marked_columns<'d>(table: &Table<'d>) -> [HashSet<&'d str>; 3] {
    let columns_of = |kind: &str| {
        let counts = |constraint: &&Constraint<'_>| {
            constraint.kind == kind && (kind != "unique" || constraint.columns.len() == 1)
        };
        table
            .constraints
            .iter()
            .filter(counts)
            .flat_map(|constraint| constraint.columns.iter().copied())
            .collect()
    };
    ["primary_key", "foreign_key", "unique"].map(columns_of)
}

fn attribute(column: &Column<'_>, marked: &[HashSet<&str>; 3]) -> String {
    let is_keyword = MARKS.iter().any(|mark| mark.eq_ignore_ascii_case(column.name));
    let name = if is_keyword { format!("`{}`", column.name) } else { column.name.to_owned() };
    let marks = MARKS.iter().zip(marked).filter(|(_, columns)| columns.contains(column.name));
    let marks = marks.map(|(&mark, _)| mark).collect::<Vec<_>>().join(", ");
    let description = column.description.map(mermaid_text).filter(|text| text != "\"\"");
    let mut words = vec![column.ty.to_owned(), name, marks, description.unwrap_or_default()];
    words.retain(|word| !word.is_empty());
    format!("    {}", words.join(" "))
}

fn relationships(table: &Table<'_>) -> Vec<String> {
    let nullable: HashSet<&str> = table
        .columns
        .iter()
        .filter(|column| column.is_nullable())
        .map(|column| column.name)
        .collect();
    let mut keys_by_first_column: HashMap<&str, HashSet<&[&str]>> = HashMap::new();
    for key in table.keys() {
        keys_by_first_column.entry(key.columns[0]).or_default().insert(&key.columns);
    }
    let mut lines = Vec::new();
    for (own, target) in table.foreign_keys() {
        let parents =
            if own.columns.iter().any(|name| nullable.contains(name)) { "|o" } else { "||" };
        // Columns that include all of a key are unique too.
        let mut keys =
            own.columns.iter().filter_map(|name| keys_by_first_column.get(name)).flatten();
        let children = if keys.any(|key| key.iter().all(|name| own.columns.contains(name))) {
            "o|"
        } else {
            "o{"
        };
        lines.push(format!(
            "  \"{}\" {parents}--{children} \"{}\" : \"{}\"",
            target.table, table.name, own.name
        ));
    }
    lines
}
