//! Each lint, with a schema that it finds and a near one that it does not.

use serde_json::{Value, json};

use crate::{DRAFT_7, Folder};

fn warnings(mut schema: Value) -> Vec<String> {
    schema["$schema"] = DRAFT_7.into();
    let folder = Folder::of(&[("root.json", schema)]);
    folder.resolve().unwrap().warnings().iter().map(|warning| folder.relative(warning)).collect()
}

fn assert_linted(wrong: Value, right: Value, words: &str) {
    let found = warnings(wrong);
    assert!(
        matches!(&found[..], [only] if only.starts_with("root.json:") && only.contains(words)),
        "{found:?}"
    );
    assert_eq!(warnings(right), [""; 0]);
}

#[test]
fn a_closed_object_cannot_gain_a_property_or_require_another() {
    let closed = |more: Value| {
        json!({
            "properties": {"a": true}, "additionalProperties": false, "allOf": [more],
        })
    };
    let adding = |name: &str| {
        closed(
            json!({"if": {"required": ["a"]}, "then": {"properties": {name: {"type": "string"}}}}),
        )
    };
    assert_linted(adding("b"), adding("a"), "the property `b` can never appear");
    let requiring = |name: &str| closed(json!({"required": [name]}));
    assert_linted(requiring("b"), requiring("a"), "`b` is required but can never appear");
}

#[test]
fn a_keyword_must_have_an_effect() {
    assert_linted(json!({"maxLenght": 1}), json!({"x-note": 1}), "unknown keyword `maxLenght`");
    assert_linted(
        json!({"unevaluatedProperties": false}),
        json!({"$defs": {}}),
        "came with draft 2019-09",
    );
    let beside = |keyword: &str| json!({"items": {"$ref": "#", keyword: "string"}});
    assert_linted(beside("type"), beside("title"), "`type` beside `$ref` is ignored");
}

#[test]
fn branches_need_tags_of_their_own() {
    let tagged = |tags: [&str; 2]| {
        json!({
            "oneOf": tags.map(|tag| json!({"properties": {"type": {"const": tag}}})),
        })
    };
    assert_linted(tagged(["a", "a"]), tagged(["a", "b"]), "has the same tag");
}

#[cfg(feature = "check")]
#[test]
fn a_default_and_each_example_must_match_their_schema() {
    let with = |keyword: &str, value: Value| {
        json!({
            "items": {"$ref": "#/definitions/n", keyword: value}, "definitions": {"n": {"minimum": 1}},
        })
    };
    assert_linted(
        with("default", json!(0)),
        with("default", json!(1)),
        "the default does not match",
    );
    assert_linted(
        with("examples", json!([1, 0])),
        with("examples", json!([1])),
        "the example does not match",
    );
}

#[cfg(feature = "check")]
#[test]
fn a_meta_schema_failure_is_always_an_error() {
    for wrong in [json!({"type": "text"}), json!({"pattern": "("})] {
        let folder =
            Folder::of(&[("root.json", json!({"$ref": "other.json"})), ("other.json", wrong)]);
        let error = folder.resolve().unwrap_err();
        assert_eq!(error.kind(), spec_schema::ErrorKind::ValidationFailed);
        assert!(folder.relative(&error).starts_with("other.json:2:3: "), "{error}");
    }
}
