//! TypeScript and Markdown, from schemas that are awkward on purpose.

use serde_json::{Map, Value, json};
use snapbox::{assert_data_eq, file};
use spec_schema::{Declarations, Resolver};

fn declarations(schema: &Value) -> Declarations {
    let files = [("a.json".into(), format!("{schema:#}").into_bytes())];
    Resolver::new().in_memory(files).types("a.json", Some("Root")).unwrap()
}

/// Definitions `d0` to `d<count>`, each made by `make` from a reference to the next.
fn chain(count: usize, make: impl Fn(Value) -> Value) -> Value {
    let link = |number: usize| json!({"$ref": format!("#/$defs/d{number}")});
    let mut definitions: Map<_, _> =
        (0..count).map(|number| (format!("d{number}"), make(link(number + 1)))).collect();
    definitions.insert(format!("d{count}"), json!({"type": "string"}));
    json!({"$defs": definitions, "allOf": [link(0)]})
}

#[test]
fn each_shape_has_its_declaration_and_its_section() {
    let types = Resolver::new().types("../tests/fixtures/shapes.json", None).unwrap();
    assert_data_eq!(types.typescript(), file!["snapshots/shapes.d.ts.txt"].raw());
    assert_data_eq!(types.markdown(), file!["snapshots/shapes.md.txt"].raw());
}

#[test]
fn names_come_from_titles_definitions_and_keys() {
    let record = |title: Option<&str>| json!({"title": title.unwrap_or("A title that is a sentence"), "type": "object", "required": ["a"]});
    let schema = json!({
        "type": "object",
        "properties": {
            "a": record(Some("Home address")),
            "b": {"$ref": "#/$defs/phone"},
            "left": {"type": "object", "properties": {"tls": record(None)}},
            "right": {"type": "object", "properties": {"tls": record(None)}},
            "servers": {"type": "array", "items": record(None)},
        },
        "$defs": {"phone": record(None)},
    });
    let text = declarations(&schema).typescript();
    let names: Vec<_> =
        text.lines().filter_map(|line| line.strip_prefix("export ")?.split(' ').nth(1)).collect();
    assert_eq!(
        names,
        ["Root", "HomeAddress", "Phone", "Left", "LeftTls", "Right", "RightTls", "Server"]
    );
}

#[test]
fn only_recursive_types_keep_their_names_when_inlined() {
    let types = Resolver::new().types("../tests/fixtures/shapes.json", None).unwrap();
    let text = types.typescript_inline().unwrap();
    let names: Vec<_> =
        text.lines().filter_map(|line| line.strip_prefix("export ")?.split(' ').nth(1)).collect();
    assert_eq!(names, ["Shapes", "Json", "Expression", "ExpressionOp", "ExpressionOr"]);
}

#[test]
fn what_has_no_type_falls_back_with_a_warning_at_its_place() {
    let conditional = json!({"type": "object", "if": {"minProperties": 2}, "then": {"properties": {"a": {"type": "string"}}}});
    let patterns = json!({"type": "object", "patternProperties": {"[a-z]$": {"type": "string"}}});
    for (odd, pointer) in [
        (json!({"not": {"const": 1}}), ""),
        (json!({"minLength": 1}), ""),
        (conditional, "/then/properties/a"),
        (patterns, "/patternProperties/[a-z]$"),
    ] {
        let types = declarations(&json!({"type": "object", "properties": {"odd": odd}}));
        let [warning] = types.warnings() else { panic!("{odd}: {:?}", types.warnings()) };
        assert!(warning.position().is_some() && warning.message().contains("untyped"), "{warning}");
        assert_eq!(warning.pointer(), format!("/properties/odd{pointer}"));
    }
}

#[test]
fn schemas_that_combine_without_end_get_types_all_the_same() {
    let choice = |key: String| json!({"anyOf": [{"properties": {&key: {"const": 1}}}, {"properties": {key + "b": {"const": 2}}}]});
    let product = json!({"type": "object", "allOf": (0..60).map(|number| choice(format!("k{number}"))).collect::<Vec<_>>()});
    let unions = chain(2000, |next| json!({"anyOf": [next, {"type": "array", "items": next}]}));
    for schema in [product, unions] {
        assert!(declarations(&schema).typescript().len() < 4 << 20);
    }
}

#[test]
fn inlining_past_the_limit_is_refused() {
    let doubling = chain(
        35,
        |next| json!({"type": "object", "description": "a".repeat(5000), "properties": {"a": next, "b": next}}),
    );
    assert!(
        declarations(&doubling).typescript_inline().unwrap_err().to_string().contains("64 MiB")
    );
}

#[test]
fn a_schema_of_definitions_alone_gives_a_type_for_each() {
    let all = json!({"a/b": {"type": "integer"}, "Host": {"type": "object", "required": ["name"]}});
    for schema in
        [json!({"$defs": all}), json!({"openapi": "3.0.3", "components": {"schemas": all}})]
    {
        let types = declarations(&schema);
        let text = types.typescript();
        assert!(
            text.contains("export type AB = number;") && text.contains("export interface Host {"),
            "{text}"
        );
        assert!(types.markdown().contains("## Host"));
    }
    assert!(!declarations(&json!({"$defs": all, "minLength": 1})).typescript().contains("Host"));
}

#[test]
fn deprecation_tuples_and_known_words_are_kept() {
    let types = declarations(&json!({"type": "object", "properties": {
        "old": {"type": "string", "deprecated": true},
        "older": {"type": "string", "deprecationMessage": "Use */ `new`"},
        "pair": {"type": "array", "items": {"type": "number"}, "minItems": 2, "maxItems": 2},
        "many": {"type": "array", "items": {"type": "number"}, "minItems": 99, "maxItems": 99},
        "size": {"anyOf": [{"enum": ["s", "m"]}, {"type": "string"}]},
    }}));
    let text = types.typescript();
    for expected in [
        "/** @deprecated */\n  old?",
        "/** @deprecated Use *\\/ `new` */",
        "pair?: [number, number];",
        "many?: number[];",
        r#"size?: "s" | "m" | (string & {});"#,
    ] {
        assert!(text.contains(expected), "{text}");
    }
    assert!(types.markdown().contains("Deprecated. Use"));
}

#[test]
fn the_fields_of_a_record_are_printed_once() {
    let fields: Map<_, _> =
        "abcdef".chars().map(|key| (key.into(), json!({"type": "null"}))).collect();
    let nested =
        json!({"type": "object", "properties": {"inner": {"type": "object", "required": ["x"]}}});
    let text = declarations(&json!({
        "type": "object",
        "properties": {
            "more": {"allOf": [{"$ref": "#/$defs/options"}, {"properties": {"g": {"type": "null"}}}]},
            "plain": {"$ref": "#/$defs/options"},
            "left": nested,
            "right": nested,
        },
        "$defs": {"options": {"type": "object", "properties": fields}},
    }))
    .typescript();
    assert_eq!(
        (text.matches("f?: null").count(), text.matches("x: unknown").count()),
        (1, 1),
        "{text}"
    );
    assert!(
        text.contains("export type Right = Left;") && text.contains(" extends Options {"),
        "{text}"
    );
}
