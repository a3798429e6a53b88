//! Random types, defaults and bounds of columns.

use fastrand::Rng;
use serde_json::{Map, Value, json};

use super::{any_of, object};
use crate::snapshots::pick;

/// Each type, with some of its modifiers as JSON, and some values as a list in JSON.
#[rustfmt::skip]
pub(crate) const TYPES: [(&str, &[&str], &str); 26] = [
    ("text", &[], r#"["", "a", "it's \"b\"\\ {c,}", "NULL", "Zoë\n🙂", "new", "1 "]"#),
    ("varchar", &[r#"{"length": 3}"#, r#"{"length": 40}"#], r#"["", "a", "äöü", "new"]"#),
    ("char", &[r#"{"length": 3}"#, r#"{"length": 40}"#], r#"["a", "1", "new"]"#),
    ("smallint", &[], "[0, 1, -32768, 32767]"),
    ("integer", &[], "[0, 1, 80, -2147483648]"),
    ("bigint", &[], r#"[0, 1, 9007199254740992, "-9223372036854775808", "9007199254740993"]"#),
    ("smallserial", &[], "[1]"),
    ("serial", &[], "[1]"),
    ("bigserial", &[], "[1]"),
    (
        "numeric",
        &[r#"{"precision": 5, "scale": 2}"#, r#"{"precision": 4, "scale": 1}"#, r#"{"precision": 20}"#,
          r#"{"precision": 2, "scale": -1}"#, r#"{"precision": 30, "scale": 10}"#],
        r#"[0, 10, 0.1, -80, "1.50", "NaN", "0.1234567890123456789", 1e40]"#,
    ),
    ("real", &[], r#"[0, 1, 0.1, -0.5, 1e30, "Infinity"]"#),
    ("double_precision", &[], r#"[0, 1, 0.1, 2.5, "-Infinity", "NaN"]"#),
    ("boolean", &[], "[true, false]"),
    ("date", &[], r#"["2026-05-04", "0044-03-15 BC", "infinity"]"#),
    ("time", &[r#"{"precision": 0}"#], r#"["08:15", "23:59:59.5", "24:00:00"]"#),
    ("timestamp", &[r#"{"precision": 0}"#, r#"{"precision": 6}"#], r#"["2026-05-04", "2026-05-04T08:15:00.25"]"#),
    ("timestamptz", &[r#"{"precision": 3}"#], r#"["2026-05-04T08:15Z", "2026-05-04 08:15:00-07:30", "epoch"]"#),
    ("interval", &[r#"{"precision": 1}"#], r#"["1 day", "-1 days +02:00:00.25", "P1Y2M", "0"]"#),
    ("uuid", &[], r#"["00000000-0000-0000-0000-000000000000", "A0EEBC999C0B4EF8BB6D6BB9BD380A11"]"#),
    ("json", &[], r#"["{}", "{\"b\": 1,  \"a\": \"it's \\\\\"}", "null"]"#),
    ("jsonb", &[], r#"["{}", "[1.0, \"\\u00e9\"]", "1"]"#),
    ("bytea", &[], r#"["", "\\x00ff", "a\\\\"]"#),
    ("inet", &[], r#"["192.0.2.7/24", "::1"]"#),
    ("cidr", &[], r#"["192.0.2.0/24", "::/0"]"#),
    ("tsvector", &[], r#"["", "'red':1A fox"]"#),
    ("enum", &[], "[1, 2, 3]"),
];

const TYPE_KEYS: [&str; 8] =
    ["type", "enum", "length", "precision", "scale", "array", "identity", "default"];

pub(super) fn column(rng: &mut Rng, snapshot: &Value) -> Option<Value> {
    let (mut column, ty) = (object(rng, json!({})), any_type(rng));
    set_type(rng, &mut column, ty, snapshot)?;
    if rng.u8(..3) == 0 && column.get("default") != Some(&Value::Null) {
        column["constraints"]["nullable"] = false.into();
    }
    if rng.bool() {
        set_bound(rng, &mut column);
    }
    Some(column)
}

pub(super) fn any_type(rng: &mut Rng) -> &'static str {
    let common =
        ["enum", "enum", "enum", "varchar", "text", "integer", "bigint", "serial", "numeric"];
    if rng.bool() { pick(rng, &common) } else { pick(rng, &TYPES).0 }
}

/// Returns a type that `column` is likely to get, or to be compared with.
pub(super) fn related_type(rng: &mut Rng, column: &Value) -> &'static str {
    const GROUPS: [&[&str]; 7] = [
        &["text", "varchar", "char", "enum"],
        &["smallint", "integer", "bigint", "smallserial", "serial", "bigserial", "numeric"],
        &["real", "double_precision", "numeric", "integer"],
        &["date", "timestamp", "timestamptz"],
        &["time", "interval"],
        &["json", "jsonb"],
        &["inet", "cidr"],
    ];
    let group = GROUPS.into_iter().find(|group| group.iter().any(|own| column["type"] == *own));
    pick(rng, group.unwrap_or(&["text", "varchar"]))
}

/// Gives `column` the type `ty`, and keeps those of its bounds that the type can have.
pub(super) fn set_type(
    rng: &mut Rng,
    column: &mut Value,
    ty: &str,
    snapshot: &Value,
) -> Option<()> {
    let was_array = column["array"] == true;
    column.as_object_mut()?.retain(|key, _| !TYPE_KEYS.contains(&key.as_str()));
    column["type"] = ty.into();
    let (_, modifiers, _) = TYPES.into_iter().find(|own| own.0 == ty)?;
    if let Some(modifier) = modifiers.get(rng.usize(..=modifiers.len())) {
        column.as_object_mut()?.extend(serde_json::from_str::<Map<_, _>>(modifier).unwrap());
    }
    if ty == "enum" {
        column["enum"] = any_of(rng, &snapshot["enums"])?["id"].take();
    }
    if ["smallint", "integer", "bigint"].contains(&ty) && rng.u8(..3) == 0 {
        column["identity"] = pick(rng, &["always", "by_default"]).into();
    } else if !ty.ends_with("serial") {
        if was_array != (rng.u8(..6) == 0) {
            column["array"] = true.into();
        }
        if rng.bool() {
            set_default(rng, column);
        }
    }
    let keys = bound_keys(column);
    if let Some(Value::Object(constraints)) = column.get_mut("constraints") {
        constraints.retain(|key, _| key == "nullable" || keys.contains(&key.as_str()));
    }
    Some(())
}

pub(super) fn literal(rng: &mut Rng, column: &Value, may_hold_null: bool) -> Value {
    let (.., values) = TYPES.into_iter().find(|own| column["type"] == own.0).unwrap();
    let mut values: Vec<Value> = serde_json::from_str(values).unwrap();
    if column["array"] != true {
        return pick(rng, &values);
    }
    values.extend(may_hold_null.then_some(Value::Null));
    (0..rng.u8(..3)).map(|_| pick(rng, &values)).collect()
}

pub(super) fn set_default(rng: &mut Rng, column: &mut Value) {
    let functions: &[_] = match column["type"].as_str().unwrap() {
        "date" | "timestamp" | "timestamptz" => &["current_date", "current_timestamp"],
        "time" => &["current_timestamp"],
        "uuid" => &["random_uuid"],
        _ => &[],
    };
    column["default"] = match rng.choice(functions) {
        Some(&function) if rng.bool() && column["array"] != true => function.into(),
        _ if rng.u8(..8) == 0 => Value::Null,
        _ => literal(rng, column, true),
    };
}

fn bound_keys(column: &Value) -> &'static [&'static str] {
    match TYPES.iter().position(|own| column["type"] == own.0).filter(|_| column["array"] != true) {
        Some(0..3) => &["min_length", "max_length"],
        Some(3..12) => &["min_value", "max_value"],
        _ => &[],
    }
}

pub(super) fn set_bound(rng: &mut Rng, column: &mut Value) {
    let Some(&key) = rng.choice(bound_keys(column)) else { return };
    let value = match column["type"].as_str().unwrap() {
        "numeric" | "real" | "double_precision" if rng.bool() => json!(pick(rng, &[0.1, 999.94])),
        "bigint" if rng.bool() => json!("9007199254740993"),
        _ => json!(pick(rng, &[0, 1, 3, 80])),
    };
    column["constraints"][key] = json!({"name": object(rng, json!({}))["name"], "value": value});
}
