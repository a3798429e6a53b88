//! `include_schema!`. That it compiles here under the workspace's lints is part of the test.

use serde_json::{Value, json};

use crate::shop::places;

spec::include_schema!(mod shapes = "tests/fixtures/shapes.json");
spec::include_schema!(
    /// A second one in the same module.
    pub(crate) mod settings = "examples/settings.json"
);
spec::include_schema!(mod awkward = "tests/fixtures/two-engines/project/manifest.json");

/// Each value under `list` of each property, as a file.
fn files(list: &str) -> Vec<Value> {
    let properties = shapes::schema().as_value()["properties"].as_object().unwrap();
    let of_property = |(key, schema): (&String, &Value)| {
        schema[list].as_array().unwrap().iter().map(|value| json!({key: value})).collect::<Vec<_>>()
    };
    properties.iter().flat_map(of_property).collect()
}

#[test]
fn each_right_value_comes_back_whole() {
    for file in files("examples") {
        let parsed = shapes::schema().parse(file.to_string()).unwrap();
        assert_eq!(serde_json::to_value(&parsed).unwrap(), file);
        assert_eq!(shapes::schema().parse(shapes::schema().to_yaml(&parsed)).unwrap(), parsed);
        assert_eq!(serde_json::from_value::<shapes::Shapes>(file).unwrap(), parsed);
    }
}

#[test]
fn each_wrong_value_is_reported() {
    for file in files("x-wrong") {
        assert!(shapes::schema().parse(file.to_string()).is_err(), "{file}");
    }
}

#[test]
fn a_value_gets_the_variant_of_its_own_branch() {
    let file =
        shapes::schema().parse("{one-or-many: [a], expression: {op: or, args: []}}").unwrap();
    assert_eq!(file.one_or_many, Some(vec!["a".to_owned()].into()));
    assert!(matches!(file.expression, Some(shapes::Expression::Or(_))));
}

#[test]
fn a_deep_recursive_union_is_read_once() {
    let text = format!(
        r#"{{"expression": {}"x"{}}}"#,
        r#"{"args": ["#.repeat(50),
        r#"], "op": "or"}"#.repeat(50)
    );
    assert!(serde_json::from_str::<shapes::Shapes>(&text).is_ok());
}

#[test]
fn secrets_are_hidden_in_debug_and_in_reports() {
    let text = "secrets: {token: hunter2, keys: {a: hunter2}, login: {pin: hunter2}}";
    let shown = format!("{:?}", shapes::schema().parse(text).unwrap());
    assert!(shown.contains("***") && !shown.contains("hunter2"), "{shown}");
    let report = shapes::schema().parse(text.replace("token:", "tokne:")).unwrap_err().to_string();
    assert!(report.contains("did you mean `token`?") && !report.contains("hunter2"), "{report}");
}

#[test]
fn an_integer_beyond_64_bits_is_reported_at_its_place() {
    for text in ["type-list: 1e30", "number:    123456789012345678901234567890"] {
        assert_eq!(places(&shapes::schema().parse(text).unwrap_err()), [("out-of-range", 1, 12)]);
    }
}

#[test]
fn a_second_document_is_not_dropped() {
    assert!(settings::schema().parse("name: a\n---\nname: b\n").is_err());
}

#[test]
fn json_with_comments_is_updated_as_json() {
    let text = "{\n  // why\n  \"name\": \"a\"\n}\n";
    let mut value = settings::schema().parse(text).unwrap();
    value.level = Some(settings::Level::Quiet);
    let expected = "{\n  // why\n  \"name\": \"a\",\n  \"level\": \"quiet\"\n}\n";
    assert_eq!(settings::schema().update(text, &value).unwrap(), expected);
}

spec::include_schema!(#[allow(deprecated)] mod exact = "tests/fixtures/defaults.json");
spec::include_schema!(#[allow(deprecated)] mod primitive = "tests/fixtures/defaults.json", primitive_numbers);

#[test]
fn numbers_and_lists_have_their_defaults_in_a_schema_of_definitions() {
    let mut tuning = exact::Tuning::new();
    assert_eq!(
        (tuning.ratio_or_default().as_f64(), tuning.scale_or_default().as_i64()),
        (Some(0.5), Some(-2))
    );
    assert_eq!(tuning.tags_or_default(), ["a", "b"]);
    assert!(tuning.more_or_default().is_empty());
    tuning.tags = Some(Vec::new());
    assert!(tuning.tags_or_default().is_empty());
}

#[test]
fn primitive_numbers_are_i64_and_f64() {
    let tuning: primitive::Tuning = serde_json::from_str(r#"{"ratio": 3}"#).unwrap();
    assert_eq!(
        (tuning.port_or_default(), tuning.ratio, Some(tuning.scale_or_default())),
        (80_i64, Some(3.0), Some(-2.0))
    );
    assert_eq!(tuning.steps_or_default().to_vec(), vec![1.0, 2.5]);
}

#[test]
fn keywords_and_colliding_keys_get_fields_that_survive_a_round_trip() {
    let value = json!({
        "snapshots": [{"label": "a", "next": {"label": "b"}}], "type": "t", "self": true, "2fa": 2,
        "parent-id": null, "parent_id": "a-b", "more": 1.5,
    });
    let parsed = awkward::schema().parse(value.to_string()).unwrap();
    assert_eq!((parsed.type_.as_deref(), parsed.self_), (Some("t"), Some(true)));
    assert_eq!(serde_json::to_value(&parsed).unwrap(), value);
}
