//! `sample`

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::Folder;

fn samples(schema: &Value, count: usize) -> Vec<Value> {
    let folder = Folder::of(&[("a.json", &schema.to_string())]);
    let run = folder.run(&format!("sample --schema a.json --count {count} --format json"));
    assert_eq!(run.code, 0, "{schema}: {}", run.stderr);
    run.json().as_array().unwrap().clone()
}

#[test]
fn each_kind_has_no_findings_in_either_dialect() {
    let folder = Folder::of(&[]);
    for kind in ["config", "manifest", "tables", "stored", "working"] {
        let output = folder.run(&format!("sample {kind} --count 40")).stdout;
        let names: Vec<_> = (0..40).map(|number| format!("{number}.yml")).collect();
        for (name, text) in names.iter().zip(output.split("---\n")) {
            folder.write(name, text);
        }
        let run = folder.run(&format!(
            "validate --deny-warnings --dialect cli --kind {kind} {}",
            names.join(" ")
        ));
        assert_eq!(run.code, 0, "{run:#?}");
        assert_eq!(output.contains("type: foreign_key"), !["config", "manifest"].contains(&kind));
    }
}

#[test]
fn the_seed_decides_the_bytes_and_each_format_is_valid() {
    let folder = Folder::of(&[("a.json", include_str!("../../../tests/fixtures/shapes.json"))]);
    for (format, count) in [("yaml", 20), ("jsonl", 20), ("json", 1)] {
        let [first, again, other] = [1, 1, 2].map(|seed| {
            folder
                .run(&format!(
                    "sample --schema a.json --seed {seed} --count {count} --format {format}"
                ))
                .stdout
        });
        assert!(first == again && first != other);
        folder.write(format!("out.{format}"), first);
        assert_eq!(folder.run(&format!("validate --schema a.json out.{format}")).code, 0);
    }
}

#[test]
fn a_run_uses_each_key_branch_and_example() {
    let branches: Vec<_> = (0..12).map(|number| json!({"const": number})).collect();
    let schema = json!({"type": "object", "properties": {"a": {"oneOf": branches}, "b": {"type": "string", "examples": ["given"]}}, "required": ["a"]});
    let all = samples(&schema, 30);
    assert_eq!(all.iter().map(|sample| sample["a"].as_u64()).collect::<BTreeSet<_>>().len(), 12);
    assert!(
        all.iter().any(|sample| sample["b"] == "given")
            && all.iter().any(|sample| sample.get("b").is_none())
    );
}

#[test]
fn tight_schemas_are_met() {
    let both = json!({"type": "object", "properties": {"left": {"$ref": "#"}, "right": {"$ref": "#"}}, "required": ["left", "right"]});
    for schema in [
        json!({"type": "string", "pattern": r"^(?=.*\d)(?=.*[A-Z])[\w-]+$", "minLength": 30, "maxLength": 30}),
        json!({"type": "string", "format": "email", "minLength": 40}),
        json!({"type": "number", "multipleOf": 0.01, "exclusiveMinimum": 0.06, "exclusiveMaximum": 0.08}),
        json!({"type": "integer", "minimum": 9_007_199_254_740_993_u64, "maximum": 9_007_199_254_740_993_u64}),
        json!({"type": "array", "items": {"type": "integer"}, "minItems": 500, "uniqueItems": true, "contains": {"const": -7}}),
        json!({"type": "object", "minProperties": 60, "propertyNames": {"pattern": "^x-"}}),
        json!({"anyOf": [both, both, both, {"type": "null"}]}),
    ] {
        assert_eq!(samples(&schema, 5).len(), 5);
    }
}

#[test]
fn what_cannot_be_met_is_named() {
    let nested = |inner: Value| json!({"type": "array", "minItems": 1000, "items": inner});
    for (schema, words) in [
        (
            json!({"type": "array", "minItems": 1_000_000_000}),
            "`minItems` at `#/properties/a`: it asks for more than the limit",
        ),
        (nested(nested(nested(json!({"const": 1})))), "200,000 values"),
        (json!({"type": "integer", "minimum": 2, "maximum": 1}), "imum` at `#/properties/a`"),
        (
            json!({"type": "array", "minItems": 3, "uniqueItems": true, "items": {"type": "boolean"}}),
            "`uniqueItems`",
        ),
        (json!({"$ref": "#"}), "without end"),
    ] {
        let whole = json!({"type": "object", "properties": {"a": schema}, "required": ["a"]});
        let run = Folder::of(&[("a.json", &whole.to_string())]).run("sample --schema a.json");
        run.assert_fails(4, words);
        assert!(run.stdout.is_empty() && run.stderr.starts_with("error: a.json:1:"), "{run:#?}");
    }
}

#[test]
fn a_string_meets_a_format_look_aheads_and_several_patterns_at_once() {
    for keywords in [
        json!({"format": "email", "pattern": r"@staff\.example$"}),
        json!({"format": "uri", "pattern": r"\.git$"}),
        json!({"format": "date-time", "pattern": r"^1999-.*\.\d{3}Z$"}),
        json!({"format": "uuid", "pattern": "^ffff"}),
        json!({"pattern": r"^(?=.*[A-Z])(?=.*\d.*\d)(?=.*[^\w\s])(?!.*[a-m])\S{12,16}$"}),
        json!({"pattern": "^id_(?=.*x)(?=.*7).{4}$"}),
        json!({"allOf": [{"pattern": "^a"}, {"pattern": "z$"}, {"pattern": "--"}], "minLength": 40}),
        json!({"pattern": "^[ab]{12}$", "not": {"pattern": "aa|bb"}}),
    ] {
        assert_eq!(samples(&json!({"type": "string", "allOf": [keywords]}), 5).len(), 5);
    }
}

#[test]
fn keys_for_patterns_that_exclude_each_other_are_given_up_within_the_limit() {
    let map =
        |fields: usize| json!({"propertyNames": {"pattern": format!("^([^,]*,){{{fields}}}$")}});
    let impossible = json!({"type": "object", "minProperties": 1, "allOf": [map(2), map(3)]});
    let either =
        json!({"required": ["a"], "additionalProperties": {"anyOf": [impossible, {"const": 1}]}});
    assert!(samples(&either, 10).iter().all(|sample| sample["a"] == 1));

    // Each of these has schemas of its own, so none profits from the search for another.
    let long = json!({"type": "string", "pattern": "^(..)*$", "not": {"pattern": "^.{0,900}$"}, "maxLength": 900});
    let properties: Value = (0..400).map(|index| (format!("p{index}"), long.clone())).collect();
    let schema = json!({"type": "object", "minProperties": 1, "properties": properties});
    let folder = Folder::of(&[("schema.json", &schema.to_string())]);
    folder.run("sample --schema schema.json").assert_fails(4, "200,000 values");
}

#[test]
fn a_common_key_gets_a_fitting_text() {
    let schema =
        json!({"required": ["createdAt", "phone"], "additionalProperties": {"type": "string"}});
    let sample = &samples(&schema, 2)[0];
    assert!(sample["createdAt"].as_str().unwrap().ends_with('Z'), "{sample}");
    assert!(sample["phone"].as_str().unwrap().starts_with("+1-"), "{sample}");
}

#[test]
fn a_schema_for_decoding_accepts_the_samples_and_still_refuses_a_wrong_type() {
    let folder = Folder::of(&[]);
    for kind in ["config", "manifest", "tables", "stored", "working"] {
        let relaxed = folder.run(&format!("show {kind} --for-decoding")).stdout;
        for keyword in ["if", "not", "oneOf", "uniqueItems"] {
            assert!(!relaxed.contains(&format!("\"{keyword}\":")), "{kind}: {keyword}");
        }
        folder.write("relaxed.json", relaxed);
        folder.write(
            "right.jsonl",
            folder.run(&format!("sample {kind} --count 20 --format jsonl")).stdout,
        );
        folder.write("wrong.jsonl", folder.read("right.jsonl").replace(":\"", ":[],\"x\":\""));
        let codes = ["right", "wrong"]
            .map(|name| folder.run(&format!("validate --schema relaxed.json {name}.jsonl")).code);
        assert_eq!(codes, [0, 1], "{kind}");
    }
}
