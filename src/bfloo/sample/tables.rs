//! Sample tables.

use fastrand::Rng;
use serde_json::{Value, json};

use super::pick;

/// What the rows of a table may be.
const THINGS: [&str; 10] = [
    "account", "team", "project", "task", "comment", "invoice", "payment", "product", "review",
    "event",
];

const COLUMNS: [(&str, &str); 10] = [
    ("code", "text"),
    ("title", "text"),
    ("note", "text"),
    ("rank", "integer"),
    ("amount", "integer"),
    ("is_public", "boolean"),
    ("is_archived", "boolean"),
    ("due_on", "date"),
    ("created_at", "timestamp"),
    ("changed_at", "timestamp"),
];

pub(super) fn tables(rng: &mut Rng) -> Value {
    let mut things: Vec<&str> = Vec::new();
    while things.len() < 2 || (things.len() < 5 && rng.bool()) {
        things.extend(Some(pick(rng, &THINGS)).filter(|thing| !things.contains(thing)));
    }
    (0..things.len()).map(|position| table(&things[..=position], rng)).collect()
}

/// The table of the last of `things`, which refers to one of those before it.
fn table(things: &[&str], rng: &mut Rng) -> Value {
    let (earlier, thing) = (&things[..things.len() - 1], things[things.len() - 1]);
    let name = format!("{thing}s");
    let mut columns =
        vec![json!({"name": "id", "type": "serial", "constraints": {"nullable": false}})];
    let mut constraints =
        vec![json!({"name": format!("{name}_pkey"), "type": "primary_key", "columns": ["id"]})];
    if !earlier.is_empty() {
        let (target, is_nullable) = (pick(rng, earlier), rng.bool());
        let link = format!("{target}_id");
        let actions = ["cascade", "restrict", "no_action", "set_null", "set_default"];
        let actions = &actions[..if is_nullable { 5 } else { 3 }];
        columns.push(
            json!({"name": link, "type": "integer", "constraints": {"nullable": is_nullable}}),
        );
        constraints.push(json!({
            "name": format!("{name}_{target}_fkey"), "type": "foreign_key", "columns": [link],
            "references": {"table": format!("{target}s"), "columns": ["id"]},
            "on_delete": pick(rng, actions), "on_update": pick(rng, actions),
        }));
    }
    for (own, ty) in COLUMNS {
        if rng.u8(..5) < 2 {
            columns.push(column(own, ty, rng));
            constraints.extend((own == "code").then(
                || json!({"name": format!("{name}_code_key"), "type": "unique", "columns": [own]}),
            ));
        }
    }
    let mut table = json!({"id": things.len(), "name": name, "columns": numbered(columns), "constraints": numbered(constraints)});
    if rng.bool() {
        table["description"] = format!("One row for each {thing}").into();
    }
    table
}

fn column(name: &str, ty: &str, rng: &mut Rng) -> Value {
    let mut column = json!({"name": name, "type": ty});
    let (default, bounds) = match ty {
        "text" => (json!("none"), &[("min_length", 1), ("max_length", 200)][..]),
        "integer" => (json!(rng.u8(..10)), &[("min_value", 0), ("max_value", 10_000)][..]),
        "boolean" => (json!(rng.bool()), &[][..]),
        _ => (json!(format!("current_{ty}")), &[][..]),
    };
    if rng.bool() {
        column["default"] = default;
    }
    if rng.bool() {
        column["constraints"]["nullable"] = rng.bool().into();
    }
    for (key, value) in bounds.iter().filter(|_| rng.bool()) {
        column["constraints"][key] = json!({"name": format!("{name}_{key}"), "value": value});
    }
    column
}

fn numbered(mut items: Vec<Value>) -> Vec<Value> {
    for (item, id) in items.iter_mut().zip(1..) {
        item["id"] = id.into();
    }
    items
}
