//! Generates tables that break no rule.

use fastrand::Rng;
use serde_json::{Value, json};

use super::column_type::{ColumnType, DefaultKind, Measure};

/// Returns one of `options`. Unlike `Rng::choice`, it is the same on every machine.
pub(crate) fn pick<T: Copy>(rng: &mut Rng, options: &[T]) -> T {
    options[usize::from(rng.u16(..)) % options.len()]
}

/// The entities that sample tables are named after.
const ENTITIES: [&str; 10] = [
    "account", "team", "project", "task", "comment", "invoice", "payment", "product", "review",
    "event",
];

const COLUMNS: [(&str, ColumnType); 10] = [
    ("code", ColumnType::Text),
    ("title", ColumnType::Text),
    ("note", ColumnType::Text),
    ("rank", ColumnType::Integer),
    ("amount", ColumnType::Integer),
    ("is_public", ColumnType::Boolean),
    ("is_archived", ColumnType::Boolean),
    ("due_on", ColumnType::Date),
    ("created_at", ColumnType::Timestamp),
    ("changed_at", ColumnType::Timestamp),
];

pub(crate) fn tables(rng: &mut Rng) -> Value {
    let mut entities: Vec<&str> = Vec::new();
    while entities.len() < 2 || (entities.len() < 5 && rng.bool()) {
        entities.extend(Some(pick(rng, &ENTITIES)).filter(|entity| !entities.contains(entity)));
    }
    (0..entities.len()).map(|position| table(&entities[..=position], rng)).collect()
}

/// Returns the table of the last of `entities`, which refers to one of those before it.
fn table(entities: &[&str], rng: &mut Rng) -> Value {
    let (earlier, entity) = (&entities[..entities.len() - 1], entities[entities.len() - 1]);
    let name = format!("{entity}s");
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
    let mut table = json!({"id": entities.len(), "name": name, "columns": numbered(columns), "constraints": numbered(constraints)});
    if rng.bool() {
        table["description"] = format!("One row for each {entity}").into();
    }
    table
}

fn column(name: &str, ty: ColumnType, rng: &mut Rng) -> Value {
    let mut column = json!({"name": name, "type": ty.name()});
    let default = match ty.properties().default {
        DefaultKind::Text => json!("none"),
        DefaultKind::Integer => json!(rng.u8(..10)),
        DefaultKind::Boolean => json!(rng.bool()),
        DefaultKind::Clock(keyword) => json!(keyword),
        DefaultKind::Sequence => json!(false),
    };
    let bounds = ty.properties().measure.into_iter().flat_map(|measure| {
        measure.keys().into_iter().zip(match measure {
            Measure::Length => [1, 200],
            Measure::Value => [0, 10_000],
        })
    });
    if rng.bool() {
        column["default"] = default;
    }
    if rng.bool() {
        column["constraints"]["nullable"] = rng.bool().into();
    }
    for (key, value) in bounds.filter(|_| rng.bool()) {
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
