//! Generates tables that break no rule.

use fastrand::Rng;
use serde_json::{Value, json};

use super::column_type::{ColumnType, Measure, ValueKind};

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
    let default = match (ty.properties().functions.first(), ty.properties().values) {
        (Some(function), _) => json!(function.name()),
        (None, ValueKind::Boolean) => json!(rng.bool()),
        (None, ValueKind::Integer { .. }) => json!(rng.u8(..10)),
        (None, _) => json!("none"),
    };
    let bounds = ty.measure().into_iter().flat_map(|measure| {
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

/// Returns the enums that [`extend`] gives columns.
pub(crate) fn enums() -> Value {
    let values = ["draft", "active", "archived"].map(|name| json!({"name": name}));
    json!([{"id": 1, "name": "status", "values": numbered(values.into())}])
}

/// Gives `tables` columns and indexes that only later versions have. Without `has_enums`, none of them
/// needs an enum.
pub(crate) fn extend(tables: &mut Value, has_enums: bool, rng: &mut Rng) {
    for table in tables.as_array_mut().into_iter().flatten() {
        let candidates = [
            json!({"name": "token", "type": "uuid", "default": "random_uuid"}),
            json!({"name": "slug", "type": "varchar", "length": pick(rng, &[40, 80, 200])}),
            json!({"name": "price", "type": "numeric", "precision": 10, "scale": 2, "default": 0}),
            json!({"name": "views", "type": "bigint", "default": 0}),
            json!({"name": "tags", "type": "text", "array": true, "default": []}),
            json!({"name": "settings", "type": "jsonb", "default": "{}"}),
            json!({"name": "status", "type": "enum", "enum": "status", "default": "draft"}),
        ];
        let mut columns = table["columns"].as_array().cloned().unwrap_or_default();
        let mut indexes = Vec::new();
        for column in candidates.into_iter().filter(|own| has_enums || own["type"] != "enum") {
            if rng.bool() {
                indexes.extend(rng.bool().then(|| index(&table["name"], &column)));
                columns.push(column);
            }
        }
        columns.push(json!({"name": "deleted_at", "type": "timestamptz"}));
        table["columns"] = numbered(columns).into();
        table["indexes"] = numbered(indexes).into();
    }
}

fn index(table: &Value, column: &Value) -> Value {
    let [table, name] = [table, &column["name"]].map(|name| name.as_str().unwrap_or_default());
    let mut index = json!({"name": format!("{table}_{name}_idx"), "columns": [name]});
    if column["array"] == true || column["type"] == "jsonb" {
        index["method"] = "gin".into();
    } else {
        index["where"] = json!([{"column": "deleted_at", "test": "is_null"}]);
    }
    index
}

fn numbered(mut items: Vec<Value>) -> Vec<Value> {
    for (item, id) in items.iter_mut().zip(1..) {
        item["id"] = id.into();
    }
    items
}
