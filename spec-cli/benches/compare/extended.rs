//! A working file of version v16.0, with the types that real applications have most, enums and indexes.

use std::fs;

use spec::postgresql::v16_0;

use crate::Result;

/// Each column after the id: its name, its type and its further keys.
const COLUMNS: [(&str, &str, &[&str]); 11] = [
    ("code", "varchar", &["length: 40"]),
    ("ownerId", "bigint", &[]),
    ("title", "text", &[]),
    ("visible", "boolean", &["default: true"]),
    ("state", "enum", &["enum: state_ENUM", "default: open"]),
    ("token", "uuid", &["default: random_uuid"]),
    ("madeAt", "timestamptz", &["precision: 3", "default: current_timestamp"]),
    ("settings", "jsonb", &["default: '{\"pinned\": false}'"]),
    ("amount", "numeric", &["precision: 10", "scale: 2", "default: 0.5"]),
    ("tags", "text", &["array: true", "default: []"]),
    ("closedAt", "timestamp", &[]),
];

const TABLES: usize = 2_000;
const TABLES_PER_ENUM: usize = 4;

pub(crate) fn write_all() -> Result {
    let enums: String = (1..=TABLES / TABLES_PER_ENUM).map(enum_type).collect();
    let tables: String = (1..=TABLES).map(table).collect();
    let text = format!(
        "schema:\n  name: Warehouse\n\nsnapshot:\n  label: v2.0.0\n  engine-version: v16.0\n  \
         enums:\n{enums}  tables:\n{tables}"
    );
    fs::write("working-v16.json", v16_0::WORKING_JSON)?;
    Ok(fs::write("2000-v16.yml", text)?)
}

fn enum_type(number: usize) -> String {
    let value = |(name, id)| format!("        - id: {id}\n          name: {name}\n");
    let values: String = ["open", "held", "closed"].into_iter().zip(1..).map(value).collect();
    format!("    - id: {number}\n      name: state_{number}\n      values:\n{values}")
}

/// A table of 12 columns, with a primary key, a foreign key and three indexes.
fn table(number: usize) -> String {
    let owner = number.div_ceil(2);
    let columns: String =
        COLUMNS.iter().zip(2..).map(|(spec, id)| column(number, id, spec)).collect();
    format!(
        "    - id: {number}
      name: Bin{number}
      columns:
        - id: 1
          name: id
          type: bigint
          identity: always
          constraints:
            nullable: false
{columns}      constraints:
        - id: 1
          name: Bin{number}_pk
          type: primary_key
          columns: [id]
        - id: 2
          name: owner_fk
          type: foreign_key
          columns: [ownerId]
          references:
            table: Bin{owner}
            columns: [id]
          on_delete: restrict
          on_update: cascade
      indexes:
        - id: 1
          name: Bin{number}_code
          unique: true
          columns: [code]
        - id: 2
          name: Bin{number}_open
          columns: [ownerId, {{ name: madeAt, order: desc }}]
          where: [{{ column: state, test: equals, value: open }}]
        - id: 3
          name: Bin{number}_tags
          method: gin
          columns: [tags]
"
    )
}

fn column(table: usize, id: usize, (name, ty, keys): &(&str, &str, &[&str])) -> String {
    let own_enum = table.div_ceil(TABLES_PER_ENUM).to_string();
    let line = |key: &&str| format!("          {}\n", key.replace("ENUM", &own_enum));
    let (keys, nullable) = (keys.iter().map(line).collect::<String>(), id > 8);
    format!(
        "        - id: {id}
          name: {name}
          type: {ty}
          description: \"The {name} of bin {table}\"
{keys}          constraints:
            nullable: {nullable}
"
    )
}
