//! A snapshot as an entity-relationship diagram in Mermaid.

use std::collections::{HashMap, HashSet};

use super::quoting::mermaid_text;
use crate::bfloo::tables::{Column, Constraint, ConstraintKind, Table};

/// The marks of a column, in the order in which they are shown. They are keywords too.
const MARKS: [&str; 3] = ["PK", "FK", "UK"];

pub(super) fn draw(tables: &[Table<'_>]) -> String {
    let mut lines = vec!["erDiagram".to_owned()];
    // A quoted name is never a keyword, and the schemas allow no character in it that needs an
    // escape.
    for table in tables {
        let marked = marked_columns(table);
        lines.push(format!("  \"{}\" {{", table.name()));
        lines.extend(table.columns.iter().map(|column| attribute(column, &marked)));
        lines.push("  }".to_owned());
    }
    for table in tables {
        lines.extend(relationships(table));
    }
    lines.join("\n") + "\n"
}

/// Returns the columns that have each of the [`MARKS`]. A part of a unique constraint is not
/// unique.
fn marked_columns<'d>(table: &Table<'d>) -> [HashSet<&'d str>; 3] {
    let columns_of = |kind: ConstraintKind| {
        let counts = |constraint: &&Constraint<'_>| {
            constraint.kind() == kind
                && (kind != ConstraintKind::Unique || constraint.columns().len() == 1)
        };
        table.constraints.iter().filter(counts).flat_map(Constraint::columns).collect()
    };
    [ConstraintKind::PrimaryKey, ConstraintKind::ForeignKey, ConstraintKind::Unique].map(columns_of)
}

fn attribute(column: &Column<'_>, marked: &[HashSet<&str>; 3]) -> String {
    let is_keyword = MARKS.iter().any(|mark| mark.eq_ignore_ascii_case(column.name()));
    let name = if is_keyword { format!("`{}`", column.name()) } else { column.name().to_owned() };
    let marks = MARKS.iter().zip(marked).filter(|(_, columns)| columns.contains(column.name()));
    let marks = marks.map(|(&mark, _)| mark).collect::<Vec<_>>().join(", ");
    let description = column.description().map(mermaid_text).filter(|text| text != "\"\"");
    let mut words =
        vec![column.ty().as_str().to_owned(), name, marks, description.unwrap_or_default()];
    words.retain(|word| !word.is_empty());
    format!("    {}", words.join(" "))
}

fn relationships(table: &Table<'_>) -> Vec<String> {
    let nullable: HashSet<&str> =
        table.columns.iter().filter(|column| column.is_nullable()).map(Column::name).collect();
    let mut keys_by_first_column: HashMap<&str, HashSet<Vec<&str>>> = HashMap::new();
    for key in table.keys() {
        keys_by_first_column.entry(key.columns()[0]).or_default().insert(key.columns());
    }
    let mut lines = Vec::new();
    for (own, target) in table.foreign_keys() {
        let columns = own.columns();
        let parents = if columns.iter().any(|name| nullable.contains(name)) { "|o" } else { "||" };
        // Columns that include all of a key are unique too.
        let mut keys = columns.iter().filter_map(|name| keys_by_first_column.get(name)).flatten();
        let children =
            if keys.any(|key| key.iter().all(|name| columns.contains(name))) { "o|" } else { "o{" };
        lines.push(format!(
            "  \"{}\" {parents}--{children} \"{}\" : \"{}\"",
            target.table(),
            table.name(),
            own.name()
        ));
    }
    lines
}
