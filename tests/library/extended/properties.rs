//! What holds for every snapshot: it survives each way of reading and writing it.

use fastrand::Rng;
use serde_json::json;
use spec::postgresql::{v15_0, v16_0};
use spec::{Input, MatchBy};

use super::{HELPDESK, edited};
use crate::extended_snapshots::{self, snapshot};
use crate::snapshots;

#[test]
fn the_hash_has_the_version_and_the_enums_if_there_is_that_key() {
    let hash = |text| v16_0::stored().content_hash(text).unwrap();
    // These are the SHA-256 of `{"engineKey":"postgresql:v16.0","tables":[]}`, and of the same with
    // `"enums":[]` in the middle.
    assert_eq!(
        hash("tables: []"),
        "sha256:f9829f3af3fdf903e03ee636584bfae4a621df5984ed2af79b162efb4d6df60a"
    );
    assert_eq!(
        hash("{engine-version: v16.0, enums: [], tables: []}"),
        "sha256:7fd5aedde03294cff3e83a2a7bfc479e827573bd5dfc2c70229469d9e7f56880"
    );
}

#[test]
fn what_is_valid_in_v15_0_is_valid_and_has_the_same_sql() {
    let mut valid = 0;
    for text in (0..300).map(|seed| snapshots::tables(seed).to_string()) {
        let Ok(sql) = v15_0::tables().sql(&text) else { continue };
        assert_eq!(v16_0::tables().sql(&text).unwrap(), sql);
        let [old, new] = ["", "\"engine-version\": \"v16.0\", "].map(|version| {
            Input::read("a.json", format!("{{{version}\"tables\": {text}}}").as_bytes()).unwrap()
        });
        assert!(new.diff(Some(&old), None, MatchBy::Id).unwrap().is_empty());
        valid += 1;
    }
    assert!(valid > 150, "only {valid} snapshots are valid");
}

#[test]
fn the_types_and_their_yaml_keep_the_hash_and_the_sql() {
    let schema = v16_0::stored();
    let meaning = |text: &str| (schema.content_hash(text).unwrap(), schema.sql(text).unwrap());
    for seed in 0..60 {
        let json = snapshot(seed).to_string();
        let parsed = schema.parse(&json).unwrap();
        let yaml = parsed.to_yaml();
        for text in [&serde_json::to_string(&parsed).unwrap(), &yaml] {
            assert_eq!(meaning(text), meaning(&json), "{text}");
        }
        let input = Input::read("a.yml", yaml.as_bytes()).unwrap();
        assert_eq!(input.format(None).unwrap().redacted(None), input.redacted(None));

        let rng = &mut Rng::with_seed(seed);
        let other = extended_snapshots::edited(rng, &snapshot(seed), 8).to_string();
        let other = schema.parse(other).unwrap();
        let updated = schema.update(&yaml, &other).unwrap();
        assert_eq!(schema.parse(&updated).unwrap(), other, "{updated}");
    }
}

#[test]
fn each_fix_of_a_random_mistake_leaves_a_file_that_parses() {
    let mut invalid = 0;
    for seed in 0..60 {
        let (rng, valid) = (&mut Rng::with_seed(seed), snapshot(seed));
        let renamed = extended_snapshots::with_enums_edited(rng, &valid, 2);
        for mut wrong in [extended_snapshots::mutated(rng, &valid), valid] {
            wrong["enums"] = renamed["enums"].clone();
            let input = Input::read("a.json", format!("{wrong:#}").as_bytes()).unwrap();
            invalid += usize::from(!input.validate(None).is_valid());
            let (fixed, _) = input.fix_with_unsafe(|own| own.validate(None));
            assert!(fixed.format(None).is_ok(), "{}", fixed.validate(None));
        }
    }
    assert!(invalid > 10, "only {invalid} snapshots are invalid");
}

#[test]
fn a_number_keeps_its_value_in_the_types_or_is_refused() {
    let stored = |ty: &str, number: &str| {
        let column = format!("{{id: 1, name: c, type: {ty}, default: {number}}}");
        format!("tables: [{{id: 1, name: t, columns: [{column}]}}]")
    };
    for (ty, number, expected) in [
        ("bigint", "9007199254740992", Some("9007199254740992")),
        ("bigint", "9007199254740993", None),
        ("bigint", "'9007199254740993'", Some("9007199254740993")),
        ("bigint", "1e18", Some("1000000000000000000")),
        ("bigint", "9223372036854775808", None),
        ("bigint", "'-9223372036854775808'", Some("-9223372036854775808")),
        ("numeric", "100000000000000000000", Some("100000000000000000000")),
        ("numeric", "100000000000000000001", None),
        ("numeric", "0.1", Some("0.1")),
        ("numeric", "0.10000000000000000001", None),
        ("numeric", "'1.50'", Some("1.50")),
        ("double_precision", "1e400", None),
    ] {
        let (schema, text) = (v16_0::stored(), stored(ty, number));
        assert_eq!(schema.validate(&text).is_valid(), expected.is_some(), "{number}");
        let Some(expected) = expected else { continue };
        for text in [schema.parse(&text).unwrap().to_yaml(), text] {
            let sql = schema.sql(&text).unwrap().replace('\'', "");
            assert!(sql.contains(&format!("DEFAULT {expected}\n")), "{sql}");
        }
    }
}

#[test]
fn a_program_renames_a_value_and_keeps_the_rest_of_the_file() {
    let mut parsed = v16_0::working().parse(HELPDESK).unwrap();
    let snapshot = parsed.snapshot.as_mut().unwrap();
    snapshot.enums.as_mut().unwrap()[0].values[3].name = "null".into();
    let column: &v16_0::Column = &snapshot.tables[1].columns[7];
    assert_eq!((column.name(), column.type_name()), ("tags", "varchar"));
    assert_eq!(serde_json::to_value(column).unwrap()["default"], json!([]));
    let updated = v16_0::working().update(HELPDESK, &parsed).unwrap();
    assert_eq!(updated, edited("name: spam", "name: \"null\""));
}
