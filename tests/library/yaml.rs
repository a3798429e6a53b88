//! Files as people type and save them.

use serde_json::{Value, json};
use spec::CustomSchema;
use spec::postgresql::v15_0;

use crate::shop::{FILES, WORKING, codes, places};

/// The same text in each encoding, with each line end.
fn saved(text: &str) -> Vec<Vec<u8>> {
    let texts = ["\n", "\r\n", "\r"].map(|end| text.replace('\n', end));
    let marked = texts.iter().flat_map(|text| [text.clone(), format!("\u{feff}{text}")]);
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    marked
        .flat_map(|text| {
            [utf16(&text, u16::to_le_bytes), utf16(&text, u16::to_be_bytes), text.into_bytes()]
        })
        .collect()
}

#[test]
fn every_encoding_and_line_end_gives_the_same_report() {
    for file in FILES {
        for text in [file.1.to_owned(), format!("{}é東🙂: 1\n", file.1)] {
            let expected = file.schema().validate(&text);
            assert_eq!(expected.is_valid(), text == file.1);
            for bytes in saved(&text) {
                assert_eq!(file.schema().validate(bytes), expected);
            }
        }
    }
}

#[test]
fn every_encoding_and_line_end_gives_the_same_hash() {
    let text = WORKING.edited("Take orders", "|\n    Zoë's\n    orders");
    let expected = v15_0::working().content_hash(&text).unwrap();
    for bytes in saved(&text) {
        assert_eq!(v15_0::working().content_hash(bytes).unwrap(), expected);
    }
}

#[test]
fn columns_count_characters() {
    for bytes in saved("schema:\t{name:\t\"é東🙂\", oops: 1}\n") {
        assert_eq!(places(&v15_0::working().validate(bytes)), [("unknown-key", 1, 23)]);
    }
}

#[test]
fn other_bytes_get_an_error_about_the_encoding_on_their_line() {
    let utf32: Vec<u8> = "schema: {}".chars().flat_map(|c| u32::from(c).to_le_bytes()).collect();
    for (bytes, line) in [
        (&b"schema:\r\n  name: Caf\xe9\r\n"[..], 2),
        (b"\xff\xfea\0:\0\n\0\x00\xd8b\0", 2),
        (b"schema:\n  name: a\n#\0 \0", 3),
        (&utf32, 1),
    ] {
        let report = v15_0::working().validate(bytes);
        let [error] = report.diagnostics() else { panic!("{report}") };
        assert_eq!((error.code(), error.line()), ("encoding", Some(line)));
    }
}

#[test]
fn values_have_the_types_of_the_core_schema() {
    for (text, value) in [
        (
            "[no, on, 2024-01-15, 12:30:45, 1_000]",
            json!(["no", "on", "2024-01-15", "12:30:45", "1_000"]),
        ),
        ("[010, 0x1F, 0o17, 5.0, 1e2, -0]", json!([10, 31, 15, 5, 100, 0])),
        ("[~, Null, TRUE, false, '1', \"null\"]", json!([null, null, true, false, "1", "null"])),
        ("[!!str 1, !!int '2', !!float 3, ! 4, !!null '']", json!(["1", 2, 3, "4", null])),
        ("{1: a, true: b, 'c': , ? d}", json!({"1": "a", "true": "b", "c": null, "d": null})),
        (
            "[\"a\u{7f}\\t\u{9b}\", 'it''s \\\u{ffff}']",
            json!(["a\u{7f}\t\u{9b}", "it's \\\u{ffff}"]),
        ),
        ("a: [\n  b,\n]\nc: {\n  d: e\n}", json!({"a": ["b"], "c": {"d": "e"}})),
        ("%YAML 1.2\n---\na: >-\n  b\n  c\n...\n# end\n", json!({"a": "b c"})),
        ("{\n\t\"a\":\"\\u00e9\\ud83d\\ude42\\/\"\n}", json!({"a": "é🙂/"})),
    ] {
        let accepts =
            |value: &Value| CustomSchema::new(&json!({ "const": value })).unwrap().validate(text);
        assert_eq!(accepts(&value).diagnostics(), [], "{text}");
        assert!(!accepts(&json!([value])).is_valid());
    }
}

#[test]
fn what_the_format_forbids_has_a_code_of_its_own() {
    for (text, code) in [
        ("", "empty-file"),
        ("\u{feff}# nothing\n\n", "empty-file"),
        ("---\n", "empty-file"),
        ("tables: []\n---\ntables: []", "second-document"),
        ("{\"tables\": [], \"tables\": []}", "duplicate-key"),
        ("tables: !set []", "unknown-tag"),
        ("tables: []\ndescription: !!binary aGk=", "unknown-tag"),
        ("tables: []\ndescription: .NaN", "non-finite-number"),
        ("tables: []\ndescription: a\u{9b}", "syntax"),
        ("tables: []\ndescription: 'not\nindented'", "syntax"),
        ("tables: [\n]\ndescription: 'not\nindented'", "syntax"),
        ("description: ''\ntables: [{id: 1, name: t, columns: [\n],\nconstraints: []}]", "syntax"),
        ("tables: &self [*self]", "syntax"),
        ("tables: []\n[a]: 1", "syntax"),
    ] {
        assert_eq!(codes(&v15_0::stored().validate(text)), [code], "{text:?}");
    }
}

#[test]
fn control_characters_are_shown_as_escapes() {
    let report = v15_0::stored().validate("tables: []\n\"\\e[2J\u{9b}\u{202e}\": 1");
    assert_eq!(
        report.diagnostics()[0].message(),
        r"unknown key `\u{1b}[2J\u{9b}\u{202e}` in the file"
    );
    assert!(!format!("{report}{report:?}").contains(['\u{1b}', '\u{9b}', '\u{202e}']));
}
