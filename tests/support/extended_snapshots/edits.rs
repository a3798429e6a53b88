//! The edits of a snapshot that refers to its objects by id. Any of them may make it invalid.

use fastrand::Rng;
use serde_json::{Value, json};

use super::columns::{any_type, column, literal, related_type, set_bound, set_default, set_type};
use super::{NAMES, any_of, list, object};
use crate::snapshots::{pick, rotate};

/// An edit returns `None` if the snapshot has no place for it.
pub(super) type Edit = fn(&mut Rng, &mut Value) -> Option<()>;

const LABELS: [&str; 8] = ["new", "a", "1", "it's \"b\"", "a ", "NULL", "{x,\\}", "(temporary 3)"];

fn one_of<'a>(rng: &mut Rng, list: &'a mut Value) -> Option<&'a mut Value> {
    rng.choice(list.as_array_mut()?)
}

fn insert(rng: &mut Rng, list: &mut Value, item: Value) -> Option<()> {
    let list = list.as_array_mut()?;
    list.insert(rng.usize(..=list.len()), item);
    Some(())
}

fn insert_object(rng: &mut Rng, list: &mut Value, map: Value) -> Option<()> {
    let item = object(rng, map);
    insert(rng, list, item)
}

pub(super) fn add_enum(rng: &mut Rng, snapshot: &mut Value) -> Option<()> {
    let (mut labels, pool) = (LABELS, pick(rng, &[4, 8]));
    rng.shuffle(&mut labels[..pool]);
    let values = labels.iter().zip(1..=pick(rng, &[0, 2, 3, 3, 3, 4]));
    let values: Value = values.map(|(name, id)| json!({"id": id, "name": name})).collect();
    insert_object(rng, &mut snapshot["enums"], json!({"values": values}))
}

pub(super) fn add_table(rng: &mut Rng, snapshot: &mut Value) -> Option<()> {
    let columns: Value = (0..rng.u8(1..=3)).filter_map(|_| column(rng, snapshot)).collect();
    insert_object(rng, &mut snapshot["tables"], json!({"columns": columns}))
}

pub(super) fn add_column(rng: &mut Rng, snapshot: &mut Value) -> Option<()> {
    let column = column(rng, snapshot)?;
    one_of(rng, &mut snapshot["tables"])?["columns"].as_array_mut()?.push(column);
    Some(())
}

fn some_columns(rng: &mut Rng, table: &Value) -> Vec<Value> {
    let mut ids: Vec<_> = list(&table["columns"]).map(|column| column["id"].clone()).collect();
    rng.shuffle(&mut ids);
    ids.truncate(pick(rng, &[1, 1, 2]));
    ids
}

pub(super) fn add_key(rng: &mut Rng, snapshot: &mut Value) -> Option<()> {
    let table = one_of(rng, &mut snapshot["tables"])?;
    let key =
        json!({"type": pick(rng, &["primary_key", "unique"]), "columns": some_columns(rng, table)});
    insert_object(rng, &mut table["constraints"], key)
}

pub(super) fn add_index(rng: &mut Rng, snapshot: &mut Value) -> Option<()> {
    let table = one_of(rng, &mut snapshot["tables"])?;
    let mut index = json!({"columns": some_columns(rng, table)});
    for _ in 0..rng.u8(..4) {
        set_index_option(rng, &mut index, table)?;
    }
    insert_object(rng, &mut table["indexes"], index)
}

pub(super) fn edit_index(rng: &mut Rng, snapshot: &mut Value) -> Option<()> {
    let table = one_of(rng, &mut snapshot["tables"])?;
    let copy = table.clone();
    let index = one_of(rng, &mut table["indexes"])?;
    set_index_option(rng, index, &copy)
}

fn set_index_option(rng: &mut Rng, index: &mut Value, table: &Value) -> Option<()> {
    const COLUMN_OPTIONS: [(&str, &[&str]); 3] = [
        ("order", &["asc", "desc"]),
        ("nulls", &["first", "last"]),
        (
            "operator_class",
            &["text_pattern_ops", "bpchar_ops", "int4_ops", "jsonb_path_ops", "array_ops"],
        ),
    ];
    match rng.u8(..10) {
        0..3 => index["unique"] = (index["unique"] != true).into(),
        3 => index["method"] = pick(rng, &["btree", "hash", "gin", "gin", "gist", "brin"]).into(),
        4..7 => {
            let column = any_of(rng, &table["columns"])?;
            let test = pick(rng, &["is_null", "is_not_null", "equals", "not_equals", "not_equals"]);
            let mut condition = json!({"column": column["id"], "test": test});
            if test.ends_with("equals") {
                condition["value"] = literal(rng, &column, false);
            }
            index["where"] = list(&index["where"]).take(1).cloned().chain([condition]).collect();
        }
        _ => {
            let item = one_of(rng, &mut index["columns"])?;
            if !item.is_object() {
                *item = json!({"name": item});
            }
            let (key, values) = pick(rng, &COLUMN_OPTIONS);
            item[key] = pick(rng, values).into();
        }
    }
    Some(())
}

/// Gives a table new columns that refer to a key or a unique index of any table.
pub(super) fn add_foreign_key(rng: &mut Rng, snapshot: &mut Value) -> Option<()> {
    let copy = snapshot.clone();
    let keys = list(&copy["tables"]).flat_map(|table| {
        let keys = list(&table["constraints"]).filter(|own| own["type"] != "foreign_key");
        keys.chain(list(&table["indexes"]).filter(|own| own["unique"] == true))
            .map(move |key| (table, key))
    });
    let (target, key) = rng.choice(keys.collect::<Vec<_>>())?;
    let theirs: Vec<_> =
        list(&key["columns"]).map(|item| item.get("name").unwrap_or(item)).collect();
    let (table, mut own) = (one_of(rng, &mut snapshot["tables"])?, Vec::new());
    for &id in &theirs {
        let mut column = list(&target["columns"]).find(|column| column["id"] == *id)?.clone();
        column
            .as_object_mut()?
            .retain(|key, _| !["constraints", "identity"].contains(&key.as_str()));
        if rng.u8(..3) == 0 {
            let ty = related_type(rng, &column);
            set_type(rng, &mut column, ty, &copy)?;
        }
        let column = object(rng, column);
        own.push(column["id"].clone());
        table["columns"].as_array_mut()?.push(column);
    }
    let mut key = json!({
        "type": "foreign_key", "columns": own, "references": {"table": target["id"], "columns": theirs},
        "on_delete": "cascade", "on_update": "no_action",
    });
    if rng.bool() {
        key["deferrable"] = pick(rng, &["immediate", "deferred"]).into();
    }
    insert_object(rng, &mut table["constraints"], key)
}

/// Drops, shuffles, renames or describes some objects of one list.
pub(super) fn rearrange(rng: &mut Rng, snapshot: &mut Value) -> Option<()> {
    let items = match pick(rng, &["enums", "tables", "columns", "constraints", "indexes"]) {
        key @ ("enums" | "tables") => &mut snapshot[key],
        key => &mut one_of(rng, &mut snapshot["tables"])?[key],
    };
    let items = items.as_array_mut()?;
    let position = rng.choice(0..items.len())?;
    match rng.u8(..8) {
        0 | 1 => _ = items.remove(position),
        2 => rng.shuffle(items),
        3 => items[position]["description"] = pick(rng, &["", "New"]).into(),
        4 if items[position]["type"] == "foreign_key" => {
            items[position]["deferrable"] = "deferred".into();
        }
        _ => items[position]["name"] = pick(rng, &NAMES).into(),
    }
    Some(())
}

/// Rotates names across enums, tables, constraints and indexes, whose namespaces overlap.
pub(super) fn rotate_names(rng: &mut Rng, snapshot: &mut Value) -> Option<()> {
    let mut names = Vec::new();
    let lists = snapshot.as_object_mut()?.values_mut().filter_map(Value::as_array_mut);
    for (key, value) in lists.flatten().filter_map(Value::as_object_mut).flatten() {
        match (key.as_str(), value) {
            ("name", name) => names.push(name),
            ("constraints" | "indexes", Value::Array(all)) => {
                names.extend(all.iter_mut().map(|own| &mut own["name"]));
            }
            _ => {}
        }
    }
    rng.shuffle(&mut names);
    names.truncate(rng.usize(2..=5));
    rotate(names);
    Some(())
}

pub(super) fn edit_enum(rng: &mut Rng, snapshot: &mut Value) -> Option<()> {
    let values = &mut one_of(rng, &mut snapshot["enums"])?["values"];
    match rng.u8(..8) {
        0..3 => {
            let value = json!({"id": rng.u8(1..7), "name": pick(rng, &LABELS)});
            insert(rng, values, value)?;
        }
        3 => {
            let position = rng.choice(0..values.as_array()?.len())?;
            let removed = values.as_array_mut()?.remove(position);
            if rng.bool() {
                one_of(rng, values)?["name"] = removed["name"].clone();
            }
        }
        4 => rng.shuffle(values.as_array_mut()?),
        5 => rotate(values.as_array_mut()?.iter_mut().map(|value| &mut value["name"]).collect()),
        _ => one_of(rng, values)?["name"] = pick(rng, &LABELS).into(),
    }
    Some(())
}

/// Makes the value of an enum that has the highest id a default, or the value of a condition.
pub(super) fn use_newest_value(rng: &mut Rng, snapshot: &mut Value) -> Option<()> {
    let own = any_of(rng, &snapshot["enums"])?;
    let newest = json!(list(&own["values"]).filter_map(|value| value["id"].as_u64()).max()?);
    let table = one_of(rng, &mut snapshot["tables"])?;
    let column =
        table["columns"].as_array_mut()?.iter_mut().find(|column| column["enum"] == own["id"])?;
    let value = if column["array"] == true { json!([newest]) } else { newest };
    if rng.bool() {
        column["default"] = value;
        return Some(());
    }
    let condition = json!({"column": column["id"], "test": "equals", "value": value});
    let index = json!({"columns": [column["id"]], "where": [condition]});
    insert_object(rng, &mut table["indexes"], index)
}

fn any_column<'a>(rng: &mut Rng, snapshot: &'a mut Value) -> Option<&'a mut Value> {
    let table = one_of(rng, &mut snapshot["tables"])?;
    one_of(rng, &mut table["columns"])
}

pub(super) fn edit_column(rng: &mut Rng, snapshot: &mut Value) -> Option<()> {
    let column = any_column(rng, snapshot)?;
    match rng.u8(..6) {
        0 | 1 => set_default(rng, column),
        2 => column["constraints"]["nullable"] = rng.bool().into(),
        3 => column["identity"] = pick(rng, &["always", "by_default"]).into(),
        _ => set_bound(rng, column),
    }
    Some(())
}

pub(super) fn retype(rng: &mut Rng, snapshot: &mut Value) -> Option<()> {
    let copy = snapshot.clone();
    let column = any_column(rng, snapshot)?;
    let ty = if rng.u8(..5) == 0 { any_type(rng) } else { related_type(rng, column) };
    set_type(rng, column, ty, &copy)
}

/// Changes the type of a column of a foreign key, and of the column that it refers to.
pub(super) fn retype_foreign_key(rng: &mut Rng, snapshot: &mut Value) -> Option<()> {
    let copy = snapshot.clone();
    let table = any_of(rng, &copy["tables"])?;
    let key = list(&table["constraints"]).find(|key| key["type"] == "foreign_key")?;
    let reference = &key["references"];
    // With one seed, both columns tend to get the same type.
    let (seed, is_alike) = (rng.u64(..), rng.u8(..3) > 0);
    for (table, columns) in
        [(&table["id"], &key["columns"]), (&reference["table"], &reference["columns"])]
    {
        let rng = &mut Rng::with_seed(if is_alike { seed } else { rng.u64(..) });
        let table =
            snapshot["tables"].as_array_mut()?.iter_mut().find(|own| own["id"] == *table)?;
        let column =
            table["columns"].as_array_mut()?.iter_mut().find(|own| own["id"] == columns[0])?;
        let ty = if rng.u8(..4) == 0 { "text" } else { related_type(rng, column) };
        set_type(rng, column, ty, &copy)?;
    }
    Some(())
}
