//! Walks a project's tables, adds a column to one, and validates the result. It saves that only
//! with `--save`: `cargo run --example add_column -- examples/shop`

use std::error::Error;

use spec::postgresql::v15_0::{
    Column, Constraint, Table, TimestampColumn, TimestampDefault, Working,
};

fn main() -> Result<(), Box<dyn Error>> {
    let folder = std::env::args_os().nth(1).unwrap_or("examples/shop".into());
    let project = spec::Project::discover(folder)?;
    let schema = project.schemas().first().ok_or("no schema")?;
    let mut working = Working::schema().edit(schema.working_path())?;

    let tables = &mut working.snapshot.as_mut().ok_or("the working file has no snapshot")?.tables;
    tables.iter().for_each(describe);

    let table = tables.first_mut().ok_or("the snapshot has no tables")?;
    let id = table.columns.iter().map(Column::id).max().unwrap_or(0) + 1;
    let mut column = TimestampColumn::new(id, "updated_at");
    column.default = Some(Some(TimestampDefault::CurrentTimestamp));
    println!("adding {}.{}", table.name, column.name);
    table.columns.push(column.into());

    let report = working.validate();
    if !report.is_valid() {
        return Err(report.into());
    }
    let hash = working.content_hash()?;
    println!("still valid, with the content hash {hash}");
    if std::env::args_os().nth(2).is_some_and(|flag| flag == "--save") {
        working.save()?;
    }
    Ok(())
}

fn describe(table: &Table) {
    println!("{}", table.name);
    for column in &table.columns {
        match column {
            Column::Serial(serial) => println!("  {}: numbered by the database", serial.name),
            other => println!("  {}: {}", other.name(), other.type_name()),
        }
    }
    for constraint in table.constraints.iter().flatten() {
        let columns = constraint.columns().join(", ");
        match constraint {
            Constraint::ForeignKey(key) => {
                println!("  ({columns}) -> {}, on delete {}", key.references.table, key.on_delete);
            }
            other => println!("  ({columns}): {}", other.type_name()),
        }
    }
}
