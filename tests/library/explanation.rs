//! The explanation agrees with `jsonschema`, and cannot blow up.

use fastrand::Rng;
use serde_json::{Value, json};
use spec::CustomSchema;

use crate::shop::codes;

const KEYS: [&str; 3] = ["a", "b", "kind"];

fn value(rng: &mut Rng, depth: usize) -> Value {
    match rng.u8(if depth == 0 { 0..5 } else { 0..10 }) {
        0 => json!(rng.bool().then(|| rng.bool())),
        1 | 2 => json!(rng.i8(-1..4)),
        3 | 4 => json!(rng.choice(["x", "y", "", "xy"])),
        5 | 6 => (0..rng.u8(0..4)).map(|_| value(rng, depth - 1)).collect(),
        _ => (0..rng.u8(0..4)).map(|_| (KEYS[rng.usize(..3)], value(rng, depth - 1))).collect(),
    }
}

/// `may_recur` says whether it stands below a key or an item, where `#` cannot loop.
fn schema(rng: &mut Rng, depth: usize, may_recur: bool) -> Value {
    match rng.u8(..16) {
        0 => json!(rng.bool()),
        1 if may_recur => json!({"$ref": "#"}),
        _ => (0..rng.u8(1..4)).map(|_| keyword(rng, depth, may_recur)).collect(),
    }
}

fn keyword(rng: &mut Rng, depth: usize, may_recur: bool) -> (&'static str, Value) {
    let pick = |rng: &mut Rng, names: &[&'static str]| names[rng.usize(..names.len())];
    let key = pick(rng, &KEYS);
    let below = |rng: &mut Rng| schema(rng, depth - 1, true);
    let beside = |rng: &mut Rng| schema(rng, depth - 1, may_recur);
    match rng.u8(if depth == 0 { 0..8 } else { 0..20 }) {
        0 | 1 => ("type", json!(pick(rng, &["object", "array", "string", "integer", "null"]))),
        2 => ("const", value(rng, 1)),
        3 => ("enum", json!(["x", rng.i8(0..3)])),
        4 => ("required", json!([key])),
        5 => (
            pick(
                rng,
                &[
                    "minimum",
                    "exclusiveMaximum",
                    "multipleOf",
                    "minLength",
                    "maxItems",
                    "minProperties",
                    "minContains",
                ],
            ),
            json!(rng.u8(1..3)),
        ),
        6 if rng.bool() => ("pattern", json!("^x")),
        6 => ("uniqueItems", json!(true)),
        7 => ("dependentRequired", json!({key: ["b"]})),
        8..=10 => {
            ("properties", json!({key: below(rng), "kind": {"const": pick(rng, &["x", "y"])}}))
        }
        11 => ("patternProperties", json!({"^[ab]": below(rng)})),
        12 | 13 => (
            pick(
                rng,
                &[
                    "additionalProperties",
                    "unevaluatedProperties",
                    "propertyNames",
                    "items",
                    "unevaluatedItems",
                    "contains",
                ],
            ),
            below(rng),
        ),
        14 => ("prefixItems", json!([below(rng)])),
        15 => ("dependentSchemas", json!({key: beside(rng)})),
        16 => (pick(rng, &["if", "if", "then", "else", "not"]), beside(rng)),
        _ => (
            pick(rng, &["oneOf", "anyOf", "allOf"]),
            (0..rng.u8(1..4)).map(|_| beside(rng)).collect(),
        ),
    }
}

#[test]
fn there_is_an_error_exactly_when_jsonschema_says_invalid() {
    let mut rng = Rng::with_seed(12);
    let (mut invalid, mut unexplained) = (0, 0);
    for _ in 0..1200 {
        let schema = schema(&mut rng, 3, false);
        let (ours, theirs) =
            (CustomSchema::new(&schema).unwrap(), jsonschema::validator_for(&schema).unwrap());
        for _ in 0..12 {
            let value = value(&mut rng, 3);
            let report = ours.validate(value.to_string());
            assert_eq!(report.is_valid(), theirs.is_valid(&value), "{schema}\n{value}\n{report}");
            invalid += usize::from(!report.is_valid());
            unexplained += usize::from(report.to_string().contains("the schema does not accept"));
        }
    }
    assert!((3000..11_000).contains(&invalid), "{invalid}");
    assert_eq!(unexplained, 0, "the walk finds each cause");
}

#[test]
fn one_mistake_deep_in_a_recursive_union_gets_one_error() {
    for union in ["anyOf", "oneOf"] {
        for tag in ["const", "enum", "none"] {
            let branch = |name: &str| {
                let (key, fixed) = match tag {
                    "const" => ("type", json!({"const": name})),
                    "enum" => ("type", json!({"enum": [name, name.to_uppercase()]})),
                    _ => (name, json!(true)),
                };
                let properties = json!({"children": {"items": {"$ref": "#"}}, "label": {"type": "string"}, key: fixed});
                json!({"required": [key], "properties": properties})
            };
            let schema =
                CustomSchema::new(&json!({union: (["row", "card", "tabs", "list"].map(branch))}))
                    .unwrap();
            let mut value = json!({"type": "tabs", "tabs": 1, "label": 5});
            for _ in 0..60 {
                value = json!({"type": "list", "list": 1, "children": [value]});
            }
            let report = schema.validate(value.to_string());
            assert_eq!(codes(&report), ["wrong-type"], "{union} {tag}");
            assert!(report.diagnostics()[0].pointer().ends_with("/label"));
        }
    }
}

#[test]
fn each_message_names_the_cause() {
    let draft = |number: u8| format!("http://json-schema.org/draft-0{number}/schema#");
    let base = json!({"properties": {"host": true, "port": {"type": "integer"}}});
    let kind = |name: &str| json!({"properties": {"kind": {"const": name}}});
    for (schema, text, words) in [
        (
            json!({"allOf": [base], "unevaluatedProperties": false}),
            "{host: a, port: x}",
            "`port` must be an integer",
        ),
        (
            json!({"anyOf": [base, true], "unevaluatedProperties": false}),
            "{port: x}",
            "`port` must be an integer",
        ),
        (
            json!({"oneOf": [{"required": ["run"]}, {"required": ["uses"]}]}),
            "{run: a, uses: b}",
            "keep only one of `run` and `uses`",
        ),
        (
            json!({"oneOf": [{"title": "Short", "maxLength": 3}, {"title": "Word"}]}),
            "ab",
            "`short` and `word`",
        ),
        (
            json!({"anyOf": [{"enum": ["auto"]}, {"type": "string", "pattern": "^v"}]}),
            "atuo",
            "did you mean `auto`?",
        ),
        (
            json!({"$schema": draft(4), "oneOf": [kind("a"), kind("b")]}),
            "kind: a",
            "`const` came with draft 6",
        ),
        (
            json!({"$schema": draft(7), "prefixItems": [true], "items": false}),
            "[1]",
            "`prefixItems` came with",
        ),
        (
            json!({"type": "array", "items": {"type": "string"}}),
            "one, two words",
            "`[\"one, two words\"]`",
        ),
    ] {
        let report = CustomSchema::new(&schema).unwrap().validate(text);
        assert!(
            report.diagnostics().len() == 1 && report.to_string().contains(words),
            "{schema}\n{report}"
        );
    }
}
