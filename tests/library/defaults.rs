//! The defaults that the npm package fills in on request.

use serde_json::{Value, json};
use spec::{Kind, Schema};

use crate::{extended_snapshots, snapshots};

fn with_defaults(schema: &Schema, file: &Value) -> Value {
    serde_json::to_value(spec::npm::with_defaults(schema, file).unwrap()).unwrap()
}

fn schema(version: &str, kind: Kind) -> &'static Schema {
    spec::schema_for("PostgreSQL", version, kind).unwrap()
}

#[test]
fn defaults_change_no_hash_of_v15_and_no_sql_of_v16() {
    let (published, extended) = (schema("v15.0", Kind::Tables), schema("v16.0", Kind::Stored));
    for seed in 0..50 {
        let tables = snapshots::tables(seed);
        let hashes =
            [&tables, &with_defaults(published, &tables)].map(|own| published.hash_of(own));
        assert_eq!(hashes[0].as_ref().unwrap(), hashes[1].as_ref().unwrap());

        let snapshot = extended_snapshots::snapshot(seed);
        let filled = with_defaults(extended, &snapshot);
        assert_ne!(filled, snapshot);
        let [before, after] = [snapshot, filled].map(|own| extended.sql(own.to_string()).unwrap());
        assert_eq!(before, after);
    }
}

#[test]
fn a_setting_with_two_spellings_is_filled_in_once() {
    for (given, expected) in [
        (json!({"dbname": "a"}), [Some("prefer"), None]),
        (json!({"db-name": "a"}), [None, Some("prefer")]),
        (json!({"dbname": "a", "ssl-mode": "allow"}), [None, Some("allow")]),
        (json!({"db-name": "a", "sslmode": "allow"}), [Some("allow"), None]),
    ] {
        let config = json!({"schemas": {"a": {"engine": "PostgreSQL", "envs": {"b": given}}}});
        let filled = with_defaults(schema("v15.0", Kind::Config), &config);
        let connection = &filled["schemas"]["a"]["envs"]["b"];
        assert_eq!(["sslmode", "ssl-mode"].map(|key| connection[key].as_str()), expected);
    }
}
