//! What a resolved schema looks like, and what cannot be resolved.

use serde_json::{Value, json};
use spec_schema::ErrorKind;

use crate::{DRAFT_7, Folder};

fn resolved(files: &[(&str, Value)]) -> Value {
    serde_json::from_str(Folder::of(files).resolve().unwrap().as_str()).unwrap()
}

fn alone(schema: Value) -> Value {
    resolved(&[("root.json", schema)])
}

#[test]
fn every_kind_of_reference_is_inlined() {
    let target = json!({"minimum": 7});
    let other = json!({"$defs": {"a/b~c d": target, "x": {"$anchor": "seven", "minimum": 7}}});
    let with_id = json!({"$id": "https://vendor.example/sub/moved.json", "$ref": "../seven.json"});
    for reference in [
        "my dir/seven.json",
        "my%20dir/../other.json#/$defs/a~1b~0c%20d",
        "other.json#seven",
        "https://vendor.example/seven.json",
        "with-id.json",
    ] {
        let files = [
            ("root.json", json!({"items": {"$ref": reference}, "$defs": {"unused": true}})),
            ("my dir/seven.json", target.clone()),
            ("vendor/seven.json", target.clone()),
            ("other.json", other.clone()),
            ("with-id.json", with_id.clone()),
        ];
        assert_eq!(resolved(&files), json!({ "items": target }), "{reference}");
    }
}

#[test]
fn a_ref_in_data_or_as_a_name_is_left_alone() {
    let data = json!({"$ref": "nowhere.json"});
    let schema = json!({
        "const": data, "enum": [data], "default": data, "examples": [data],
        "properties": {"$ref": true},
    });
    assert_eq!(alone(schema.clone()), schema);
}

#[test]
fn annotations_beside_a_ref_win_and_checks_follow_the_draft() {
    let definitions = json!({"n": {"description": "theirs", "type": "integer"}});
    let beside = json!({"$ref": "#/definitions/n", "description": "ours", "minimum": 1});
    let old = alone(json!({"$schema": DRAFT_7, "items": beside, "definitions": definitions}));
    assert_eq!(old["items"], json!({"description": "ours", "type": "integer"}));
    let new = alone(json!({"items": beside, "definitions": definitions}));
    assert_eq!(
        new["items"],
        json!({"allOf": [definitions["n"]], "description": "ours", "minimum": 1})
    );
}

#[test]
fn the_order_of_keys_and_the_digits_of_numbers_are_kept() {
    let folder = Folder::of(&[]);
    folder
        .write("root.json", r#"{"title": "z", "maximum": 1.10, "const": 12345678901234567890123}"#);
    let expected =
        "{\n  \"title\": \"z\",\n  \"maximum\": 1.10,\n  \"const\": 12345678901234567890123\n}\n";
    assert_eq!(folder.resolve().unwrap().as_str(), expected);
}

#[test]
fn recursion_goes_through_local_definitions() {
    let files = [
        ("root.json", json!({"items": {"$ref": "node.json"}})),
        ("node.json", json!({"items": {"$ref": "#"}})),
    ];
    let again = json!({"items": {"$ref": "#/$defs/node"}});
    assert_eq!(resolved(&files), json!({"items": again["items"], "$defs": {"node": again}}));
}

#[test]
fn another_draft_and_dynamic_references_are_bundled_with_their_meaning() {
    let draft_4 = json!({
        "$schema": "http://json-schema.org/draft-04/schema#", "maximum": 3,
        "exclusiveMaximum": true,
    });
    let list =
        json!({"items": {"$dynamicRef": "#item"}, "$defs": {"any": {"$dynamicAnchor": "item"}}});
    let root = json!({
        "$ref": "list.json", "$defs": {"own": {"$dynamicAnchor": "item", "$ref": "old.json"}},
    });
    let schema = resolved(&[("root.json", root), ("list.json", list), ("old.json", draft_4)]);
    assert!(!schema.to_string().contains("file:"), "{schema}");
    let validator = jsonschema::options().offline().build(&schema).unwrap();
    assert_eq!([json!([2]), json!([3])].map(|list| validator.is_valid(&list)), [true, false]);
}

#[test]
fn the_standard_meta_schemas_need_no_files() {
    for uri in [
        DRAFT_7,
        "https://json-schema.org/draft/2019-09/schema",
        "https://json-schema.org/draft/2020-12/schema",
    ] {
        let validator = jsonschema::options()
            .offline()
            .build(&alone(json!({"$schema": uri, "$ref": uri})))
            .unwrap();
        let verdicts =
            [1, -1].map(|length| validator.is_valid(&json!({"not": {"minLength": length}})));
        assert_eq!(verdicts, [true, false], "{uri}");
    }
}

#[test]
fn a_failure_names_its_file_line_and_cause() {
    use ErrorKind::{CircularReference, InvalidSchema, NotFound};
    for (text, kind, message) in [
        ("{\n\"type\": }", InvalidSchema, "root.json:2:9: invalid JSON"),
        (
            "{\n\"$ref\": \"gone.json\"}",
            NotFound,
            "root.json:2:1: unresolved reference: `gone.json` does not exist",
        ),
        (
            "{\n\"$ref\": \"#/$defs/gone\"}",
            InvalidSchema,
            "root.json:2:1: unresolved reference `#/$defs/gone`",
        ),
        (
            "{\n\"$ref\": \"https://unmapped.invalid/a\"}",
            InvalidSchema,
            "root.json:2:1: unresolved reference: `https://unmapped.invalid/a` is not mapped",
        ),
        ("{\n\"items\": 5}", InvalidSchema, "root.json:2:1: `items` must hold a schema"),
        (
            "{\"$ref\": \"#/$defs/a\", \"$defs\": {\n\"a\": {\"$ref\": \"#\"}}}",
            CircularReference,
            "root.json:1:1: circular reference: `#/$defs/a` (root.json:1) -> `#` (root.json:2) -> \
             `#/$defs/a`",
        ),
    ] {
        let folder = Folder::of(&[]);
        folder.write("root.json", text);
        let error = folder.resolve().unwrap_err();
        assert_eq!(error.kind(), kind, "{error}");
        assert!(folder.relative(&error).starts_with(message), "{error}");
    }
}

/// A schema with `levels` definitions, each made by `level` from a reference to the next.
fn chain(levels: usize, level: fn(Value) -> Value) -> Folder {
    let definition = |n| {
        (
            format!("d{n}"),
            if n == levels {
                json!(true)
            } else {
                level(json!({"$ref": format!("#/$defs/d{}", n + 1)}))
            },
        )
    };
    Folder::of(&[(
        "root.json",
        json!({"$ref": "#/$defs/d0", "$defs": (0..=levels).map(definition).collect::<Value>()}),
    )])
}

#[test]
fn references_that_double_at_each_level_end_at_the_limit() {
    let error = chain(40, |next| json!({"prefixItems": [next, next]})).resolve().unwrap_err();
    assert!(error.to_string().contains("limit of 64 MiB"), "{error}");
}

#[test]
fn a_long_chain_stays_readable_for_json_parsers() {
    let resolved = chain(2_000, |next| json!({ "items": next })).resolve().unwrap();
    assert!(serde_json::from_str::<Value>(resolved.as_str()).is_ok());
}

#[test]
fn a_long_chain_of_bare_references_is_its_end() {
    assert_eq!(chain(2_000, |next| next).resolve().unwrap().as_str(), "true\n");
}

#[test]
fn sources_saved_on_windows_give_the_same_result() {
    let folder = Folder::of(&[("root.json", json!({"title": "Zoë"}))]);
    let expected = folder.resolve().unwrap();
    let text = format!("\u{feff}{}", expected.as_str().replace('\n', "\r\n"));
    for bytes in [text.encode_utf16().flat_map(u16::to_le_bytes).collect(), text.into_bytes()] {
        folder.write("root.json", bytes);
        assert_eq!(folder.resolve().unwrap().as_str(), expected.as_str());
    }
    folder.write("root.json", b"{\n\"title\": \"Zo\xeb\"}");
    assert!(
        folder
            .relative(folder.resolve().unwrap_err())
            .starts_with("root.json:2:13: the file's encoding")
    );
}
