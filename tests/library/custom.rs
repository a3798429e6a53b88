//! Diagnostics for schemas that are not ours.

use serde_json::{Value, json};
use snapbox::{assert_data_eq, file};
use spec::CustomSchema;

use crate::shop::codes;

#[test]
fn each_kind_of_schema_explains_a_mistake_once() {
    let closed = |key: &str, ty: &str| {
        json!({
            "type": "object", "properties": {key: {"type": ty}}, "required": [key],
            "additionalProperties": false,
        })
    };
    let tagged = |tag: &str, key: &str| {
        json!({
            "type": "object", "properties": {"kind": {"const": tag}, key: {"type": "number"}},
            "required": ["kind", key],
        })
    };
    let shapes = json!({
        "$defs": {"dot": tagged("circle", "radius")},
        "oneOf": [{"$ref": "#/$defs/dot"}, tagged("square", "side")],
    });
    let draft4 = "http://json-schema.org/draft-04/schema#";
    let cases: &[(Value, &str)] = &[
        (shapes.clone(), "{kind: circel, radius: 1}"),
        (shapes.clone(), "{kind: circle, radius: wide}"),
        (shapes, "{kind: square, sdie: 1}"),
        (json!({"oneOf": [closed("path", "string"), closed("port", "integer")]}), "port: high"),
        (json!({"anyOf": [{"type": "string"}, {"type": "array"}]}), "5"),
        (json!({"oneOf": [{"type": "integer"}, {"minimum": 0}]}), "5"),
        (json!({"anyOf": [{"required": ["url"]}, {"required": ["file"]}]}), "name: x"),
        (json!({"$schema": draft4, "maximum": 3, "exclusiveMaximum": true}), "3"),
        (json!({"format": "email"}), "nobody"),
        (json!({"prefixItems": [{"type": "string"}], "items": false}), "[a, b]"),
        (json!({"properties": {"a": true}, "unevaluatedProperties": false}), "{a: 1, b: 2}"),
        (json!({"properties": {"inner": {"additionalProperties": false}}}), "inner: {a: 1}"),
        (json!({"propertyNames": {"maxLength": 2}}), "{ab: 1, abc: 2}"),
        (json!({"dependentRequired": {"user": ["group"]}}), "user: a"),
        (json!({"uniqueItems": true}), "[{a: 1, b: 2}, {b: 2.0, a: 1}]"),
        (json!({"contains": {"const": 1}}), "[2]"),
        (
            json!({"properties": {"a/b": {"items": {"$ref": "#"}}}, "type": "object"}),
            "a/b: [{a/b: [1]}]",
        ),
    ];
    let message = |(schema, text): &(Value, &str)| {
        let report = CustomSchema::new(schema).unwrap().validate(text);
        assert_eq!(report.errors().count(), 1, "{schema}\n{report}");
        report.to_string()
    };
    let messages: Vec<_> = cases.iter().map(message).collect();
    assert_data_eq!(messages.join("\n"), file!["snapshots/custom.txt"].raw());
}

#[test]
fn lists_and_maps_are_compared_by_their_content() {
    let schema = CustomSchema::new(&json!({"enum": [[1, 2], {"a": [true]}, {}, "x"]})).unwrap();
    for (text, valid) in [
        ("[1, 2.0]", true),
        ("a: [true]", true),
        ("{}", true),
        ("[]", false),
        ("a: [1]", false),
        ("[2, 1]", false),
    ] {
        assert_eq!(schema.validate(text).is_valid(), valid, "{text}");
    }
}

#[test]
fn references_that_double_at_each_level_still_give_a_verdict() {
    let level = |n: usize| {
        (n.to_string(), json!({"anyOf": vec![json!({"$ref": format!("#/$defs/{}", n + 1)}); 2]}))
    };
    let definitions: Value =
        (0..40).map(level).chain([("40".to_owned(), json!({"type": "array"}))]).collect();
    let schema = CustomSchema::new(&json!({"$ref": "#/$defs/0", "$defs": definitions})).unwrap();
    assert!(schema.validate("[]").is_valid());
    assert_eq!(codes(&schema.validate("{}")), ["wrong-type"]);
}

#[test]
fn a_schema_that_cannot_be_used_is_refused() {
    for schema in
        [json!({"type": "int"}), json!({"pattern": "("}), json!({"$ref": "other.json"}), json!(5)]
    {
        assert_eq!(codes(&CustomSchema::new(&schema).unwrap_err()), ["invalid-schema"], "{schema}");
    }
}

#[test]
fn a_key_that_plainly_names_a_secret_hides_its_value() {
    let schema = json!({"properties": {"id-token": {"enum": ["write"]}}, "additionalProperties": {"type": "integer"}});
    let schema = CustomSchema::new(&schema).unwrap();
    for text in [
        "password: letmein7",
        "{\"clientSecret\": \"letmein7\", \"api_key\": [\"letmein7\"]}",
        "a: &a letmein7\ntoken: *a",
        "env: [DB_PASSWORD=letmein7]",
        "db.password: letmein7: x",
        "password = 'letmein7'",
        "id-token: letmein7",
    ] {
        let report = schema.validate(text);
        assert!(!report.is_valid() && !format!("{report:?}").contains("letmein7"), "{report}");
    }
    for (text, shown) in
        [("hotkey: ctrl", "`ctrl`"), ("max_tokens: many", "`many`"), ("id-token: wirte", "`wirte`")]
    {
        assert!(schema.validate(text).to_string().contains(shown), "{text}");
    }
}
