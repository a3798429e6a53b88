//! Each format is read with its exact places, however the file is saved.

#![cfg(test)]

use proptest::prelude::*;
use serde_json::{Value, json};
use spec_document::{Cause, Document, Format, LineReader, MAX_FILE_SIZE, Node, Options, Yaml};

fn values(bytes: &[u8], format: Format) -> Vec<Value> {
    let (document, errors) = Document::read(bytes, Options::of(format));
    assert_eq!(errors, [], "{}", String::from_utf8_lossy(bytes));
    document.roots().map(Node::to_value).collect()
}

/// `text` with each kind of line end, in each encoding, with and without a byte order mark.
fn as_saved(text: &str) -> Vec<Vec<u8>> {
    let mut files = Vec::new();
    for line_end in ["\n", "\r\n", "\r"] {
        for mark in ["", "\u{feff}"] {
            let text = format!("{mark}{}", text.replace('\n', line_end));
            files.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
            files.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
            files.push(text.into_bytes());
        }
    }
    files
}

#[test]
fn every_format_gives_the_same_value_and_the_place_of_it() {
    for (format, text, column) in [
        (Format::Json, "{\"name\": \"é\",\n\"ports\": [8]}", 11),
        (Format::Jsonc, "{\"name\": \"é\", // é\n/* é */\"ports\": [8,],}", 18),
        (Format::Yaml, "name: é\nports: [!Port 8]", 15),
        (Format::Toml, "name = 'é'\nports = [8]", 10),
    ] {
        for bytes in as_saved(text) {
            assert_eq!(values(&bytes, format), [json!({"name": "é", "ports": [8]})]);
            let (document, _) = Document::read(&bytes, Options::of(format));
            let port = document.root().unwrap().get("ports").unwrap().items().next().unwrap();
            let position = document.position(port.span().start);
            assert_eq!((position.line, position.column), (2, column), "{format}");
            assert_eq!(port.pointer(), "/ports/0");
        }
    }
}

#[test]
fn json_lines_are_numbered_as_in_the_file() {
    for bytes in as_saved("1\n\n \n\"\u{a0d}\u{d00}\"\n[]") {
        let mut reader = LineReader::new(&bytes[..]).unwrap();
        let mut found = Vec::new();
        while let Some(line) = reader.next_line().unwrap() {
            found.extend(
                line.read().map(|(document, _)| (line.number, document.root().unwrap().to_value())),
            );
        }
        assert_eq!(found, [(1, json!(1)), (4, json!("\u{a0d}\u{d00}")), (5, json!([]))]);
    }
}

#[test]
fn an_endless_line_is_refused_and_ends_the_stream() {
    let mut reader = LineReader::new(std::io::repeat(b'1')).unwrap();
    assert_eq!(reader.next_line().unwrap().unwrap().read().unwrap().1[0].cause, Cause::Limit);
    assert!(reader.next_line().unwrap().is_none());
}

#[test]
fn yaml_has_several_documents_unless_it_must_be_plain() {
    let text = b"---\na: &x 1\nb: *x\n---\n# nothing\n---\n[2]\n---\n";
    assert_eq!(values(text, Format::Yaml), [json!({"a": 1, "b": 1}), json!([2])]);
    assert_eq!(values(b"# nothing", Format::Yaml), [Value::Null]);
    let plain = Options { yaml: Yaml::Plain, ..Options::of(Format::Yaml) };
    for (text, cause) in
        [(&text[..], Cause::SecondDocument), (b"", Cause::Empty), (b"!A b", Cause::Tag)]
    {
        assert_eq!(Document::read(text, plain).1[0].cause, cause);
    }
}

#[test]
fn toml_dates_are_strings_and_tables_may_be_scattered() {
    let text = b"[a.b]\nday = 2026-01-02\n[[c]]\nn = 0x1_0\n[a]\nat = 2026-01-02 03:04:05Z";
    let expected =
        json!({"a": {"b": {"day": "2026-01-02"}, "at": "2026-01-02T03:04:05Z"}, "c": [{"n": 16}]});
    assert_eq!(values(text, Format::Toml), [expected]);
}

#[test]
fn broken_json_is_told_by_its_cause() {
    for (text, column, words) in [
        ("[1, y z]", 5, "expected a value"),
        ("[1,]", 3, "a comma before"),
        ("[1 /* a */]", 4, "a comment"),
        ("{'a': 1}", 2, "single quotes"),
        ("{a: 1}", 2, "a key in double quotes"),
        ("[01]", 2, "not a number"),
        ("[1 2]", 3, "expected a comma"),
        ("[[1]", 1, "not closed"),
        ("[\"a", 2, "quote is not closed"),
        ("\"\\q\"", 2, "unknown escape"),
        ("\"\\ud800\"", 2, "surrogate"),
        ("{} {}", 4, "a second value"),
    ] {
        let (document, errors) = Document::read(text.as_bytes(), Options::of(Format::Json));
        assert!(errors[0].message.contains(words), "{text}: {errors:?}");
        assert_eq!(document.position(errors[0].at.span.unwrap().start).column, column, "{text}");
    }
}

#[test]
fn every_format_keeps_the_limits() {
    let large = vec![b' '; MAX_FILE_SIZE + 1];
    for &format in Format::ALL {
        let start = if format == Format::Toml { "a = " } else { "" };
        let deep = format!("{start}{}{}", "[".repeat(50_000), "]".repeat(50_000));
        for bytes in [deep.as_bytes(), &large] {
            assert_eq!(
                Document::read(bytes, Options::of(format)).1[0].cause,
                Cause::Limit,
                "{format}"
            );
        }
    }
}

#[test]
fn integers_keep_all_their_digits() {
    let digits = format!("-{}1", "9".repeat(400));
    let (document, _) = Document::read(digits.as_bytes(), Options::of(Format::Json));
    assert_eq!(document.root().unwrap().integer_digits(), Some(digits.clone()));
    assert_eq!(document.root().unwrap().to_string(), digits);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 20_000, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn json_is_what_serde_json_takes_for_it(
        text in r#"([\[\]{},: \n]|"[aé ]{0,9}(\\[nu"\\q]|\\u00e9|\\ud83d(\\ude00)?|\t)?"|-?[01]{1,2}(\.5?)?(e-?2?)?|true|nul|null){1,7}"#,
    ) {
        let (document, errors) = Document::read(text.as_bytes(), Options { last_key_wins: true, ..Options::of(Format::Json) });
        prop_assume!(errors.iter().all(|error| error.cause != Cause::NotFinite));
        let theirs = serde_json::from_str::<Value>(&text).ok();
        let fingerprint = |value| Document::from_value(&value).0.root().unwrap().fingerprint();
        prop_assert_eq!(document.root().is_some(), theirs.is_some());
        if !text.contains('e') || text.contains('"') && !text.contains(['0', '1']) {
            prop_assert_eq!(document.root().map(Node::fingerprint), theirs.map(fingerprint));
        }
    }
}
