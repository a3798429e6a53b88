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
            "servers": {"type": "array", "items": record(None)},
            "left": {"type": "object", "properties": {"tls": record(None)}},
            "right": {"type": "object", "properties": {"tls": record(None)}},
        },
        "$defs": {"phone": record(None)},
    });
    let text = declarations(&schema).typescript();
    let names: Vec<_> = text
        .lines()
        .filter_map(|line| line.strip_prefix("export interface ")?.strip_suffix(" {"))
        .collect();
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
