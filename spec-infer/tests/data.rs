//! Schemas from samples.

#![cfg(test)]

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};
use serde_json::{Value, json};
use spec_document::Document;
use spec_infer::Inference;

fn infer(samples: impl IntoIterator<Item = Value>) -> Value {
    let mut inference = Inference::new();
    for sample in samples {
        inference.add(Document::from_value(&sample).0.root().unwrap());
    }
    serde_json::to_value(inference.schema()).unwrap()
}

/// The schema of the key `a`, in one sample for each of `values`.
fn of_values(values: Vec<Value>) -> Value {
    infer(values.into_iter().map(|value| json!({"a": value})))["properties"]["a"].take()
}

fn repeated(values: &Value, times: usize) -> Vec<Value> {
    std::iter::repeat_n(values.as_array().unwrap().clone(), times).flatten().collect()
}

#[test]
fn each_kind_of_evidence_gives_its_keyword() {
    let string = json!({"type": "string"});
    for (values, times, expected) in [
        (json!([1, 2]), 1, json!({"type": "integer"})),
        (json!([1, 2.5, null]), 1, json!({"type": ["number", "null"]})),
        (json!(["2026-01-15", "2026-02-28"]), 1, json!({"type": "string", "format": "date"})),
        (json!(["2026-01-15", "2026-02-30"]), 1, string.clone()),
        (
            json!(["a@example.com", "b@example.com"]),
            9,
            json!({"type": "string", "format": "email"}),
        ),
        (json!(["on", "off"]), 2, string.clone()),
        (
            json!(["on", "off", null]),
            9,
            json!({"type": ["string", "null"], "enum": ["on", "off", null]}),
        ),
        (json!(["on"]), 50, string.clone()),
        (json!([[], ["a"]]), 1, json!({"type": "array", "items": string})),
        (
            json!([{"1042": "a", "1043": "b"}]),
            1,
            json!({"type": "object", "additionalProperties": string}),
        ),
        (
            json!([{"ann": "a", "bo": "b"}, {"cy": "c"}, {"di": "d", "ed": "e"}]),
            1,
            json!({"type": "object", "additionalProperties": string}),
        ),
        (
            json!([{"x": "a", "y": "b"}, {"x": "c"}]),
            1,
            json!({"type": "object", "properties": {"x": string, "y": string}, "required": ["x"]}),
        ),
    ] {
        assert_eq!(of_values(repeated(&values, times)), expected, "{values}");
    }
}

#[test]
fn a_key_that_tells_shapes_apart_is_a_tag_among_keys_that_do_not() {
    let sample = |number: usize| {
        let (shape, key) = [("circle", "radius"), ("square", "side"), ("cube", "side")][number % 3];
        json!({"name": format!("n{number}"), "shape": shape, key: number})
    };
    let schema = infer((0..200).map(sample));
    let tags: Vec<_> = schema["oneOf"]
        .as_array()
        .unwrap()
        .iter()
        .map(|variant| &variant["properties"]["shape"])
        .collect();
    assert_eq!(tags, [&json!({"const": "circle"}), &json!({"enum": ["square", "cube"]})]);
}

#[test]
fn a_repeated_shape_is_one_definition() {
    let address = json!({"street": "a", "zip": 1});
    let schema = infer([json!({"billing_address": address, "homes": [address, null], "id": 1})]);
    let reference = json!({"$ref": "#/definitions/address"});
    assert_eq!(
        [
            &schema["properties"]["billing_address"],
            &schema["properties"]["homes"]["items"]["anyOf"][0]
        ],
        [&reference; 2]
    );
    assert_eq!(schema["definitions"]["address"]["required"], json!(["street", "zip"]));
}

#[test]
fn no_secret_gets_into_the_schema() {
    let sample = |number: usize| {
        let (secret, key) = [("hunter", "x"), ("hunted", "y")][number % 2];
        json!({"password": secret, "auth": {"type": secret, key: 1}, "env": [{"name": "PASS", "value": secret}], "seen": {"hunt3rA1b2C3d4E5f6": 1}, key: 1})
    };
    let schema = infer((0..40).map(sample)).to_string();
    assert!(!schema.contains("hunt"), "{schema}");
}

fn value() -> impl Strategy<Value = Value> {
    let texts =
        ["a", "b", "c", "", "2026-01-15", "a@example.com", "https://example.com"].map(Value::from);
    let scalar = select([&texts[..], &[json!(null), json!(true), json!(1), json!(1.5)]].concat());
    scalar.prop_recursive(4, 40, 5, |inner| {
        let members = vec(
            (
                select(&["type", "kind", "a", "b", "c", "1", "2", "$ref", "enum", "x/y"][..]),
                inner.clone(),
            ),
            0..5,
        );
        let tagged = (select(&["a", "b", "c"][..]), inner.clone())
            .prop_map(|(tag, value)| json!({"type": tag, tag: value}));
        prop_oneof![
            vec(inner, 0..5).prop_map(Value::from),
            members.prop_map(Value::from_iter),
            tagged
        ]
    })
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(17), failure_persistence: None, cases: 4 * Config::default().cases, ..Config::default() })]

    #[test]
    fn the_samples_always_validate(samples in vec(value(), 1..6), times in 1..6_usize) {
        let schema = infer(repeated(&samples.clone().into(), times));
        let validator = jsonschema::options().should_validate_formats(true).build(&schema).unwrap();
        prop_assert!(samples.iter().all(|sample| validator.is_valid(sample)), "{schema}");
    }
}
