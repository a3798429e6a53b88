//! Random lists of tables. Most are valid; names come from small pools, so that some collide.

use fastrand::Rng;
use serde_json::{Value, json};

const TYPES: [&str; 6] = ["text", "integer", "serial", "boolean", "date", "timestamp"];
const TEXTS: [&str; 9] = [
    "\\'); DROP TABLE a; --\r\u{1b}:x",
    "",
    "no",
    "it's",
    "a \"b\"\\",
    " padded ",
    "5.0",
    "Zoë 東京 🙂",
    "two\nlines\t$$",
];

/// The same `seed` gives the same tables.
pub(crate) fn tables(seed: u64) -> Value {
    let rng = &mut Rng::with_seed(seed);
    let mut names =
        pool(rng, &["items", "order", "a", "a_b", "text", "pg_class", "items_id_seq"], 't');
    names.truncate(rng.usize(0..=4));
    let mut tables: Vec<_> = names.iter().zip(1..).map(|(name, id)| table(rng, id, name)).collect();
    for _ in 0..rng.usize(0..=tables.len()) {
        add_foreign_key(rng, &mut tables);
    }
    tables.into()
}

pub(crate) fn pick<T: Clone>(rng: &mut Rng, options: &[T]) -> T {
    options[rng.usize(..options.len())].clone()
}

/// Moves each of `names` one place to the front, and the first to the end.
pub(crate) fn rotate(mut names: Vec<&mut Value>) {
    for position in 1..names.len() {
        let (before, after) = names.split_at_mut(position);
        std::mem::swap(before[position - 1], after[0]);
    }
}

/// `short` and two names that PostgreSQL must shorten to name a sequence, shuffled.
fn pool(rng: &mut Rng, short: &[&str], letter: char) -> Vec<String> {
    let long = ['x', 'y'].map(|last| format!("{}{last}", letter.to_string().repeat(62)));
    let mut names: Vec<_> = short.iter().map(ToString::to_string).chain(long).collect();
    rng.shuffle(&mut names);
    names
}

pub(crate) fn table(rng: &mut Rng, id: u64, name: &str) -> Value {
    let mut names = pool(rng, &["id", "oid", "select", "b_id", "user", "count"], 'c');
    names.truncate(rng.usize(1..=6));
    let mut columns: Vec<_> =
        names.iter().zip(1..).map(|(name, id)| column(rng, id, name)).collect();
    let mut constraints = Vec::new();
    for (kind, number) in [("primary_key", 1), ("unique", 2), ("unique", 3)] {
        let members: Vec<_> = (0..columns.len()).filter(|_| rng.u8(..3) == 0).collect();
        for &member in members.iter().filter(|_| kind == "primary_key") {
            columns[member]["constraints"]["nullable"] = false.into();
            columns[member].as_object_mut().unwrap().remove("default");
        }
        let members: Vec<_> = members.iter().map(|&member| &names[member]).collect();
        let key = json!({
            "id": number, "name": format!("key_{id}_{number}"), "type": kind, "columns": members,
        });
        constraints.extend((!members.is_empty()).then(|| described(rng, key)));
    }
    let mut table = json!({"id": id, "name": name, "columns": columns});
    if !constraints.is_empty() || rng.bool() {
        table["constraints"] = constraints.into();
    }
    described(rng, table)
}

pub(crate) fn column(rng: &mut Rng, id: u64, name: &str) -> Value {
    let ty = pick(rng, &TYPES);
    let mut column = json!({"id": id, "name": name, "type": ty});
    let default = match ty {
        "text" => Some(pick(rng, &TEXTS).into()),
        "integer" => Some(pick(rng, &[json!(0), json!(5.0), json!(i32::MIN), json!(i32::MAX)])),
        "boolean" => Some(rng.bool().into()),
        "serial" => Some(false.into()),
        _ => Some(format!("current_{ty}").into()),
    };
    let nullable = rng.bool();
    if let Some(default) = default.filter(|_| rng.bool()) {
        let is_null = nullable && ty != "serial" && rng.bool();
        column["default"] = if is_null { Value::Null } else { default };
    }
    if rng.bool() {
        column["constraints"] = if rng.bool() { json!({"nullable": nullable}) } else { json!({}) };
    }
    let bounds: &[_] = match ty {
        "text" => &["min_length", "max_length"],
        "integer" => &["min_value", "max_value"],
        _ => &[],
    };
    for bound in bounds {
        if rng.u8(..3) == 0 {
            let value = pick(rng, &[0, -3, 80, (1_i64 << 53) - 1]);
            column["constraints"][bound] = json!({"name": format!("{bound}_{id}"), "value": value});
        }
    }
    described(rng, column)
}

fn described(rng: &mut Rng, mut map: Value) -> Value {
    if rng.u8(..4) == 0 {
        map["description"] = pick(rng, &TEXTS).into();
    }
    map
}

/// Gives one table new columns that refer to a key of any table, in any order.
fn add_foreign_key(rng: &mut Rng, tables: &mut [Value]) {
    let target = pick(rng, tables);
    let constraints = target["constraints"].as_array().into_iter().flatten();
    let keys: Vec<_> = constraints.filter(|key| key["type"] != "foreign_key").collect();
    let Some(key) = rng.choice(keys) else { return };
    let mut theirs = key["columns"].as_array().unwrap().clone();
    rng.shuffle(&mut theirs);

    let table = &mut tables[rng.usize(..tables.len())];
    let columns = table["columns"].as_array_mut().unwrap();
    let mut own = Vec::new();
    for name in &theirs {
        let referenced =
            target["columns"].as_array().unwrap().iter().find(|column| column["name"] == *name);
        let ty = match referenced.unwrap()["type"].as_str().unwrap() {
            "integer" | "serial" => pick(rng, &["integer", "serial"]),
            "date" | "timestamp" => pick(rng, &["date", "timestamp"]),
            other => other,
        };
        let id = columns.len() + 1;
        own.push(format!("link_{id}"));
        columns.push(json!({"id": id, "name": own.last(), "type": ty}));
    }
    let id = columns.len() + 10;
    let [on_delete, on_update] = [(); 2]
        .map(|()| pick(rng, &["cascade", "set_null", "set_default", "restrict", "no_action"]));
    add_constraint(
        table,
        json!({
            "id": id, "name": format!("link_{id}_fkey"), "type": "foreign_key", "columns": own,
            "references": {"table": target["name"], "columns": theirs},
            "on_delete": on_delete, "on_update": on_update,
        }),
    );
}

pub(crate) fn add_constraint(table: &mut Value, constraint: Value) {
    let constraints = table.as_object_mut().unwrap().entry("constraints").or_insert(json!([]));
    constraints.as_array_mut().unwrap().push(constraint);
}
