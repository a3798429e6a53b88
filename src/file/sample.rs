//! Generates sample files that have no findings. The schemas alone cannot, since they lack the
//! rules.

use fastrand::Rng;
use serde_json::{Value, json};

use crate::engine::column_type::{ColumnType, DefaultKind, Measure};
use crate::{Kind, engine};

pub(crate) fn file(kind: Kind, version: &str, rng: &mut Rng) -> Value {
    match kind {
        Kind::Config => config(rng),
        Kind::Manifest => manifest(version, rng),
        Kind::Tables => tables(rng),
        Kind::Stored => json!({"description": "The first tables", "tables": tables(rng)}),
        Kind::Working => {
            let snapshot = json!({"label": format!("v1.{}.0", rng.u8(..10)), "engine-version": version, "tables": tables(rng)});
            json!({"schema": {"name": pick(rng, &SCHEMAS)}, "snapshot": snapshot})
        }
    }
}

/// Returns one of `options`. Unlike `Rng::choice`, it is the same on every machine.
fn pick<T: Copy>(rng: &mut Rng, options: &[T]) -> T {
    options[usize::from(rng.u16(..)) % options.len()]
}

pub(super) const SCHEMAS: [&str; 5] = ["billing", "catalog", "helpdesk", "planner", "warehouse"];

pub(super) fn config(rng: &mut Rng) -> Value {
    let name = pick(rng, &SCHEMAS);
    let mut schema = json!({"key": "${BFLOO_KEY}", "engine": engine::NAME});
    if rng.bool() {
        schema["dir"] = "db-schemas".into();
    }
    for env in ["dev", "staging", "production"].into_iter().take(rng.u8(1..=3).into()) {
        let password = format!("${{{}_PASSWORD}}", env.to_uppercase());
        let mut connection = json!({"host": format!("{env}.example.com"), "port": 5432, "db-name": name, "user": "app", "password": password});
        if rng.bool() {
            connection["ssl-mode"] =
                pick(rng, &["disable", "allow", "prefer", "require", "verify-ca", "verify-full"])
                    .into();
        }
        if rng.bool() {
            connection["connect-timeout"] = rng.u8(1..=60).into();
        }
        schema["envs"][env] = connection;
    }
    json!({"schemas": {name: schema}})
}

/// Returns a chain of snapshots, of which the last is the current draft.
pub(super) fn manifest(version: &str, rng: &mut Rng) -> Value {
    let mut manifest = json!({"schema-id": uuid(rng)});
    let (count, mut parent) = (rng.u8(1..=4), Value::Null);
    for number in 1..=count {
        let (id, label, day) =
            (uuid(rng), format!("v1.{number}.0"), format!("2026-0{number}-1{}", rng.u8(..10)));
        let (status, file) = if number == count {
            ("draft", "current".to_owned())
        } else {
            ("done", format!("{day}_{label}.yml"))
        };
        let time = format!("{day}T09:30:00Z");
        manifest["snapshots"][&id] = json!({
            "label": label, "parent-id": parent, "status": status, "database-version": version,
            "created-at": time, "file": file, "content-hash": format!("sha256:{}", hex(64, rng)),
            "sync-state": "synced", "synced-at": time,
        });
        parent = id.into();
    }
    manifest
}

fn uuid(rng: &mut Rng) -> String {
    format!("{}-{}-4{}-8{}-{}", hex(8, rng), hex(4, rng), hex(3, rng), hex(3, rng), hex(12, rng))
}

fn hex(length: usize, rng: &mut Rng) -> String {
    (0..length).map(|_| rng.digit(16)).collect()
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

pub(super) fn tables(rng: &mut Rng) -> Value {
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
