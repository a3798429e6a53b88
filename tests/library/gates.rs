//! The verdicts that are compiled in as code, against `jsonschema`.

use serde_json::{Value, json};
use spec::Schema;
use spec::postgresql::v15_0;
use spec::stages::Stages;

use crate::shop::WORKING;
use crate::snapshots;

/// Values at and beside each limit that the schemas have.
fn strangers() -> Vec<Value> {
    let mut all = json!([
        null, true, false, 0, 1, -1, 1.0, 1.5, 1e30, u64::MAX, 9_007_199_254_740_991_i64,
        9_007_199_254_740_992_i64, -9_007_199_254_740_992_i64, "", "a", "A", "_a", "a-", "aé", "a\n",
        "a\0", "xmin", "text", "serial", "unique", "cascade", "current_date", [], ["a", "a"], [1], {},
        {"nullable": false}, {"name": "a", "value": 1},
    ]);
    let all = all.as_array_mut().unwrap();
    for length in [63, 64, 65, 256, 257] {
        all.extend(["a", "🙂"].map(|letter| letter.repeat(length).into()));
    }
    all.extend([32, 33].map(|count| (0..count).map(|n| format!("c{n}")).collect()));
    all.clone()
}

/// `value` with one part replaced, removed or added, in every way.
fn variants(value: &Value, strangers: &[Value]) -> Vec<Value> {
    let mut all = strangers.to_vec();
    let with = |change: &dyn Fn(&mut Value)| {
        let mut changed = value.clone();
        change(&mut changed);
        changed
    };
    for (index, item) in value.as_array().into_iter().flatten().enumerate() {
        all.extend(
            variants(item, strangers).iter().map(|new| with(&|list| list[index] = new.clone())),
        );
    }
    if let Some(members) = value.as_object() {
        all.extend(["other", "default"].map(|key| with(&|map| map[key] = Value::Null)));
        for (key, member) in members {
            all.push(with(&|map| _ = map.as_object_mut().unwrap().remove(key)));
            all.extend(
                variants(member, strangers).iter().map(|new| with(&|map| map[key] = new.clone())),
            );
        }
    }
    all
}

/// Returns how many of the variants of `value` are valid.
fn compare<T>(schema: &Schema<T>, value: &Value) -> usize {
    let judge = jsonschema::validator_for(&serde_json::from_str(schema.as_str()).unwrap()).unwrap();
    let mut valid = 0;
    for variant in variants(value, &strangers()) {
        let (text, expected) = (variant.to_string(), judge.is_valid(&variant));
        assert_eq!(Stages::read(schema, text.as_bytes()).structure(), Some(expected), "{text}");
        valid += usize::from(expected);
    }
    valid
}

#[test]
fn a_gate_accepts_just_what_the_validator_does() {
    let mut working = serde_json::to_value(v15_0::working().parse(WORKING.1).unwrap()).unwrap();
    let mut tables = working["snapshot"]["tables"].as_array_mut().unwrap().split_off(1);
    assert!(compare(v15_0::working(), &working) > 100);
    assert!(compare(v15_0::stored(), &json!({"description": "a", "tables": []})) > 10);
    tables.extend((0..8).filter_map(|seed| snapshots::tables(seed).get(0).cloned()));
    let valid: usize = tables.iter().map(|table| compare(v15_0::tables(), &json!([table]))).sum();
    assert!(valid > 1000, "{valid}");
}
