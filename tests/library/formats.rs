//! Schemas of the user's own, on files of any format.

use serde_json::{Value, json};
use spec::{CustomSchema, Format};

use crate::shop::{codes, places};

fn accepts(schema: &Value, text: &str) -> bool {
    CustomSchema::new(schema).unwrap().validate_as(text, Format::Json).is_valid()
}

#[test]
fn each_format_gives_the_place_of_a_mistake() {
    let schema = CustomSchema::new(&json!({"properties": {"port": {"type": "integer"}}})).unwrap();
    for (format, text, expected) in [
        (Format::Json, "{\n// why\n\"port\": 1}", &[("syntax", 2, 1)][..]),
        (Format::Jsonc, "{\n// why\n\"port\": \"x\",}", &[("wrong-type", 3, 9)]),
        (
            Format::JsonLines,
            "{\"port\": 1}\n\n{\"port\": \"x\"}\n{\n",
            &[("wrong-type", 3, 10), ("syntax", 4, 2)],
        ),
        (Format::Yaml, "port: !Ref 1\n---\nport: x", &[("wrong-type", 3, 7)]),
        (Format::Yaml, "a: &a {x: 1}\nb: {<<: *a}", &[]),
        (Format::Yaml, "# nothing", &[]),
    ] {
        assert_eq!(places(&schema.validate_as(text, format)), expected, "{text}");
    }
}

#[test]
fn only_the_schema_says_what_is_secret() {
    let secret = json!({"type": "integer", "writeOnly": true});
    let properties = json!({"hotkey": {"enum": ["ctrl"]}, "pins": {"anyOf": [{"items": secret}]}, "pin": secret});
    let schema =
        CustomSchema::new(&json!({"properties": properties, "additionalProperties": false}))
            .unwrap();
    assert!(schema.validate("hotkey: ctl").to_string().contains("`ctl`"));
    for text in [
        "pin: open7",
        "pins: [open7]",
        "pn: open7",
        "pin: 1\npin: open7",
        "pin: \"open7",
        "{pin: 7, hotkey: &a open7, pins: [*a]}",
    ] {
        let report = schema.validate(text);
        assert!(!report.is_valid() && !report.to_string().contains("open7"), "{report}");
    }
}

#[test]
fn patterns_mean_what_they_mean_in_javascript() {
    for (pattern, matching, other) in [
        (r"^[\w-.]+$", "a-b.c", "é"),
        (r"^\${.*}$", "${a}", "${\r}"),
        (r"^\<a\>$", "<a>", "a"),
        (r"^[^]$", "\n", ""),
        (r"^a[]?$", "a", "ab"),
        (r"a\b", "aé", "ab"),
        (r"^\d\s$", "1\u{feff}", "١ "),
        (r"^(a)?b\1$", "b", "ab"),
        (r"^\p{Lu}\ud83d\ude00$", "É😀", "é😀"),
        (r"^[a&&b[]{,2}$", "&{,2}", "aa"),
        (r"^\cJ\101\z$", "\nAz", "\nA"),
    ] {
        let schema = json!({"pattern": pattern});
        assert_eq!(
            [matching, other].map(|text| accepts(&schema, &json!(text).to_string())),
            [true, false],
            "{pattern}"
        );
    }
    let report = CustomSchema::new(&json!({"pattern": "[z-a]"})).unwrap_err();
    assert!(report.to_string().contains("out of order"), "{report}");
}

#[test]
fn integers_of_any_size_compare_exactly() {
    let folder = tempfile::tempdir().unwrap();
    for (keyword, limit, right, wrong) in [
        ("minimum", "-9223372036854775808", "-9223372036854775808", "-9223372036854775809"),
        ("maximum", "18446744073709551615", "18446744073709551615", "18446744073709551616"),
        ("maximum", "1e30", "1000000000000000000000000000000", "1000000000000000000000000000001"),
        (
            "exclusiveMinimum",
            "100000000000000000000",
            "100000000000000000001",
            "100000000000000000000",
        ),
        ("const", "100000000000000000001", "100000000000000000001", "100000000000000000002"),
        ("multipleOf", "2", "100000000000000000002", "100000000000000000001"),
        ("uniqueItems", "true", "[100000000000000000001, 1e20]", "[100000000000000000000, 1e20]"),
    ] {
        let path = folder.path().join("schema.json");
        std::fs::write(&path, format!("{{\"{keyword}\": {limit}}}")).unwrap();
        let schema = spec::SchemaLoader::new().open(path).unwrap();
        assert_eq!(
            [right, wrong].map(|text| schema.validate(text).is_valid()),
            [true, false],
            "{keyword} {limit}"
        );
    }
}

#[test]
fn a_schemas_warnings_come_once_for_each_keyword() {
    let property = json!({"maximun": 1, "markdownDescription": "x", "examples": "x"});
    let schema =
        CustomSchema::new(&json!({"properties": {"a": property, "b": property, "c": property}}))
            .unwrap();
    let [report] = &schema.warnings()[..] else { panic!() };
    assert_eq!(codes(report), ["dubious-schema"; 2]);
    assert!(
        report.diagnostics().iter().all(|warning| warning.message().contains("first of 3")),
        "{report}"
    );
}

#[test]
fn a_malformed_keyword_is_named_with_the_cause() {
    for (schema, words) in [
        (json!({"type": ["strng"]}), "`type` cannot be `strng`; did you mean `string`?"),
        (json!({"$defs": {"unused": {"required": true}}}), "`required` must be a list of names"),
        (json!({"items": [true]}), "`prefixItems`"),
        (json!({"minLength": -1}), "`minLength` must be a whole number from 0, but is -1"),
    ] {
        let report = CustomSchema::new(&schema).unwrap_err();
        assert!(report.to_string().contains(words), "{report}");
    }
}
