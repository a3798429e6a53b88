//! Random edits that take one valid snapshot to another.
//!
//! While they are edited, constraints refer to tables and columns by id. So a rename needs no other
//! change, and what refers to something that is gone is dropped with it.

use fastrand::Rng;
use serde_json::{Value, json};

use crate::ddl::list;
use crate::snapshots::{self, pick, rotate};

const NAMES: [&str; 10] = [
    "a",
    "a_b",
    "b_id",
    "id",
    "items",
    "items_id_seq",
    "a_b_id_seq",
    "text",
    "pg_class",
    "key_1_2",
];
const BOUNDS: [&str; 4] = ["min_length", "max_length", "min_value", "max_value"];

/// Returns the valid `tables` after `count` edits, or fewer if no more are found.
pub(crate) fn edited(rng: &mut Rng, tables: &Value, count: usize) -> Value {
    let mut current = translated(tables, "name", "id");
    let mut left = count;
    for _ in 0..8 * count {
        let mut next = current.clone();
        if edit(rng, next.as_array_mut().unwrap()).is_some()
            && next != current
            && is_valid(&translated(&next, "id", "name"))
        {
            (current, left) = (next, left - 1);
        }
        if left == 0 {
            break;
        }
    }
    translated(&current, "id", "name")
}

pub(crate) fn is_valid(tables: &Value) -> bool {
    spec::postgresql::v15_0::tables().validate_value(tables).is_valid()
}

/// Makes each constraint refer to tables and columns by their key `to` in place of `from`.
fn translated(tables: &Value, from: &str, to: &str) -> Value {
    let columns = |table: &Value, wanted: &Value| -> Option<Value> {
        let find =
            |key: &Value| Some(list(&table["columns"]).find(|own| own[from] == *key)?[to].clone());
        list(wanted).map(find).collect()
    };
    let constraint = |table: &Value, constraint: &Value| {
        let mut result = constraint.clone();
        result["columns"] = columns(table, &constraint["columns"])?;
        if let Some(reference) = constraint.get("references") {
            let target = list(tables).find(|other| other[from] == reference["table"])?;
            result["references"] =
                json!({"table": target[to], "columns": columns(target, &reference["columns"])?});
        }
        Some(result)
    };
    let table = |table: &Value| {
        let mut result = table.clone();
        let constraints = list(&table["constraints"]).filter_map(|own| constraint(table, own));
        result["constraints"] = constraints.collect();
        result
    };
    list(tables).map(table).collect()
}

fn edit(rng: &mut Rng, tables: &mut Vec<Value>) -> Option<()> {
    let fresh = rng.u64(100..1_000_000);
    match rng.u8(..20) {
        0 => {
            let name = pick(rng, &NAMES);
            let table = translated(&json!([snapshots::table(rng, fresh, name)]), "name", "id");
            tables.insert(rng.usize(..=tables.len()), table[0].clone());
        }
        1 | 2 => rearrange(rng, tables)?,
        3 => rotate_names(rng, tables),
        4 | 5 => add_foreign_key(rng, tables, fresh)?,
        6 | 7 => retype_foreign_key(rng, tables)?,
        _ => {
            let table = rng.choice(tables.iter_mut())?;
            edit_table(rng, table, fresh)?;
        }
    }
    Some(())
}

/// Drops, shuffles, renames, renumbers or describes some of the tables, columns or constraints.
fn rearrange(rng: &mut Rng, items: &mut Vec<Value>) -> Option<()> {
    let position = rng.choice(0..items.len())?;
    match rng.u8(..7) {
        0 | 1 => _ = items.remove(position),
        2 => rng.shuffle(items),
        3 => items[position]["name"] = pick(rng, &NAMES).into(),
        4 => items[position]["description"] = pick(rng, &["", "New", "it's\n-- new"]).into(),
        5 => _ = items[position].as_object_mut()?.remove("description"),
        _ => rotate(items.iter_mut().skip(position / 2).map(|item| &mut item["name"]).collect()),
    }
    Some(())
}

/// Rotates names across tables, keys and bounds, whose namespaces overlap.
fn rotate_names(rng: &mut Rng, tables: &mut [Value]) {
    let mut names = Vec::new();
    for (key, value) in tables.iter_mut().flat_map(|table| table.as_object_mut().unwrap()) {
        match (key.as_str(), value) {
            ("name", name) => names.push(name),
            ("constraints", Value::Array(all)) => {
                names.extend(all.iter_mut().map(|constraint| &mut constraint["name"]));
            }
            ("columns", Value::Array(all)) => {
                let maps =
                    all.iter_mut().filter_map(|own| own.get_mut("constraints")?.as_object_mut());
                names.extend(maps.flatten().filter_map(|(_, bound)| bound.get_mut("name")));
            }
            _ => {}
        }
    }
    rng.shuffle(&mut names);
    names.truncate(rng.usize(2..=4));
    rotate(names);
}

fn edit_table(rng: &mut Rng, table: &mut Value, fresh: u64) -> Option<()> {
    let mut ids: Vec<_> = list(&table["columns"]).map(|column| column["id"].clone()).collect();
    rng.shuffle(&mut ids);
    ids.truncate(rng.usize(1..=3));
    let choice = rng.u8(..14);
    let items = table[if choice < 9 { "columns" } else { "constraints" }].as_array_mut()?;
    match choice {
        0 | 1 | 9 | 10 => rearrange(rng, items)?,
        2 | 3 => items.push(snapshots::column(rng, fresh, &format!("new_{fresh}"))),
        4..=8 => {
            let column = rng.choice(items.iter_mut())?;
            edit_column(rng, column)?;
        }
        11 => {
            let kind = pick(rng, &["primary_key", "unique", "unique"]);
            items.push(
                json!({"id": fresh, "name": format!("key_{fresh}"), "type": kind, "columns": ids}),
            );
        }
        _ => {
            let constraint = rng.choice(items.iter_mut())?;
            match rng.u8(..3) {
                _ if constraint["type"] == "foreign_key" => {
                    constraint["on_delete"] = "restrict".into();
                }
                0 => constraint["type"] = pick(rng, &["primary_key", "unique"]).into(),
                1 => constraint["columns"].as_array_mut()?.reverse(),
                _ => constraint["columns"] = ids.into(),
            }
        }
    }
    Some(())
}

fn edit_column(rng: &mut Rng, column: &mut Value) -> Option<()> {
    let other = snapshots::column(rng, column["id"].as_u64()?, column["name"].as_str()?);
    match rng.u8(..7) {
        0 => *column = other,
        1 | 2 => set_type(column, other["type"].as_str()?),
        3 => column["default"] = other.get("default").cloned().unwrap_or_default(),
        4 => column["constraints"]["nullable"] = rng.bool().into(),
        _ => {
            let first = if column["type"] == "text" { 0 } else { 2 };
            let key = BOUNDS[first + rng.usize(..2)];
            let name = format!("{key}_{}", column["id"]);
            column["constraints"][key] =
                json!({"name": name, "value": pick(rng, &[0, 1, 2, 5, 11, 80])});
        }
    }
    Some(())
}

fn set_type(column: &mut Value, ty: &str) {
    column["type"] = ty.into();
    column.as_object_mut().unwrap().remove("default");
    if let Some(Value::Object(constraints)) = column.get_mut("constraints") {
        constraints.retain(|key, _| !BOUNDS.contains(&key.as_str()));
    }
}

/// Makes some columns of a table, which are new or have a fitting type, refer to any key.
fn add_foreign_key(rng: &mut Rng, tables: &mut [Value], fresh: u64) -> Option<()> {
    let target = rng.choice(tables.iter())?.clone();
    let key = rng.choice(list(&target["constraints"]).collect::<Vec<_>>())?;
    let table = rng.choice(tables.iter_mut())?;
    let mut own = Vec::new();
    for (id, fresh) in list(&key["columns"]).zip(fresh..) {
        let ty = &list(&target["columns"]).find(|column| column["id"] == *id)?["type"];
        let columns = table["columns"].as_array_mut()?;
        if rng.u8(..3) == 0 || columns.iter().all(|column| column["type"] != *ty) {
            columns.push(json!({"id": fresh, "name": format!("link_{fresh}"), "type": ty}));
        }
        own.push(columns.iter().rfind(|column| column["type"] == *ty)?["id"].clone());
    }
    let constraint = json!({
        "id": fresh, "name": format!("link_{fresh}_fkey"), "type": "foreign_key", "columns": own,
        "references": {"table": target["id"], "columns": key["columns"]},
        "on_delete": "cascade", "on_update": "no_action",
    });
    snapshots::add_constraint(table, constraint);
    Some(())
}

/// Changes the type of a column of a foreign key, and of the column that it refers to.
fn retype_foreign_key(rng: &mut Rng, tables: &mut [Value]) -> Option<()> {
    let table = rng.choice(tables.iter())?.clone();
    let key = list(&table["constraints"]).find(|key| key["type"] == "foreign_key")?;
    let types =
        pick(rng, &[["text"; 2], ["boolean"; 2], ["integer", "serial"], ["date", "timestamp"]]);
    let reference = &key["references"];
    for (table, columns) in
        [(&table["id"], &key["columns"]), (&reference["table"], &reference["columns"])]
    {
        let table = tables.iter_mut().find(|other| other["id"] == *table)?;
        let column =
            table["columns"].as_array_mut()?.iter_mut().find(|own| own["id"] == columns[0])?;
        set_type(column, pick(rng, &types));
    }
    Some(())
}
