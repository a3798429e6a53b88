//! The benchmarks' input: valid snapshots of any size, about 2.9 KB a table.

use std::io::{self, Write};

/// Each column after the id: its name, its type and its default.
const COLUMNS: [(&str, &str, Option<&str>); 11] = [
    ("code", "text", None),
    ("owner_id", "integer", None),
    ("title", "text", None),
    ("visible", "boolean", Some("true")),
    ("rank", "integer", None),
    ("due_on", "date", Some("current_date")),
    ("made_at", "timestamp", Some("current_timestamp")),
    ("note", "text", None),
    ("amount", "integer", None),
    ("locale", "text", None),
    ("locked", "boolean", Some("false")),
];

/// Writes a working file of `tables` tables.
pub(crate) fn working(out: &mut impl Write, tables: usize) -> io::Result<()> {
    out.write_all(b"schema:\n  name: Warehouse\n\nsnapshot:\n  label: v2.0.0\n")?;
    snapshot(out, tables, "  ")
}

/// Writes the key `tables` and that many tables, each line after `indent`. Without an indent, that
/// is a stored file.
pub(crate) fn snapshot(out: &mut impl Write, tables: usize, indent: &str) -> io::Result<()> {
    writeln!(out, "{indent}tables:")?;
    for number in 1..=tables {
        table(number).lines().try_for_each(|line| match line {
            "" => writeln!(out),
            _ => writeln!(out, "{indent}  {line}"),
        })?;
    }
    Ok(())
}

/// A table of 12 columns, with a primary key, a unique constraint and a foreign key.
fn table(number: usize) -> String {
    let owner = number.div_ceil(2);
    let columns: String =
        COLUMNS.iter().zip(2..).map(|(spec, id)| column(number, id, spec)).collect();
    format!(
        "# Bin {number}
- id: {number}
  name: bin_{number}
  columns:
    - id: 1
      name: id
      type: serial
      constraints:
        nullable: false
{columns}  constraints:
    - id: 1
      name: bin_{number}_pk
      type: primary_key
      columns:
        - id
    - id: 2
      name: bin_{number}_uq
      type: unique
      columns: [\"code\", \"locale\"]
    - id: 3
      name: owner_fk
      type: foreign_key
      columns: [owner_id]
      references:
        table: bin_{owner}
        columns: [id]
      on_delete: restrict
      on_update: cascade
"
    )
}

fn column(table: usize, id: usize, (name, ty, default): &(&str, &str, Option<&str>)) -> String {
    let default = default.map(|value| format!("      default: {value}\n")).unwrap_or_default();
    let bound = format!("        max_length:\n          name: {name}_max\n          value: 120\n");
    let (nullable, bound) = (id > 8, if *ty == "text" { &bound } else { "" });
    format!(
        "
    - id: {id}
      name: {name}
      type: {ty}
      description: \"The {name} of bin {table}\"
{default}      constraints:
        nullable: {nullable}
{bound}"
    )
}
