//! Generates sample files that have no findings. The schemas alone cannot, since they lack the
//! rules.

use fastrand::Rng;
use serde_json::{Value, json};

use crate::engine::sample::{self, pick};
use crate::{Kind, engine};

pub(crate) fn file(kind: Kind, version: &str, rng: &mut Rng) -> Value {
    match kind {
        Kind::Config => config(rng),
        Kind::Manifest => manifest(version, rng),
        Kind::Tables => content(version, false, rng)["tables"].take(),
        Kind::Stored => {
            let mut stored = content(version, true, rng);
            stored["description"] = "The first tables".into();
            stored
        }
        Kind::Working => {
            let label = format!("v1.{}.0", rng.u8(..10));
            let mut snapshot = content(version, true, rng);
            snapshot["label"] = label.into();
            snapshot["engine-version"] = version.into();
            json!({"schema": {"name": pick(rng, &SCHEMAS)}, "snapshot": snapshot})
        }
    }
}

/// Returns a map with `tables`, and with what else a snapshot of `version` needs.
fn content(version: &str, can_have_enums: bool, rng: &mut Rng) -> Value {
    let mut tables = sample::tables(rng);
    if version != engine::EXTENDED_VERSION {
        return json!({"tables": tables});
    }
    sample::extend(&mut tables, can_have_enums, rng);
    json!({"engine-version": version, "enums": sample::enums(), "tables": tables})
}

const SCHEMAS: [&str; 5] = ["billing", "catalog", "helpdesk", "planner", "warehouse"];

fn config(rng: &mut Rng) -> Value {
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
fn manifest(version: &str, rng: &mut Rng) -> Value {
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
