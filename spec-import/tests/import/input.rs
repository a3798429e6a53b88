//! Encodings, line ends and rows.

use std::io::{self, Read};

use spec_import::{Dump, ImportOptions};

use crate::{import, messages, try_import};

const SCRIPT: &str = "\\restrict key\n-- Zoë's\nCREATE TABLE t (a text);\nCOMMENT ON TABLE t IS 'Zoë\nwrote';\n\
    COPY t FROM stdin;\nit's; \\.\n\\.\n/* a /* b */ ; */ CREATE VIEW é AS SELECT 1;\n\\unrestrict key\n";

/// Hands out its bytes one at a time.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = buffer.len().min(1);
        self.0.read(&mut buffer[..length])
    }
}

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

#[test]
fn each_encoding_and_line_end_gives_the_same_import() {
    let expected = import(SCRIPT);
    let view = &expected.report().diagnostics()[0];
    assert_eq!((view.line(), view.column()), (Some(9), Some(31)));
    for line_end in ["\n", "\r\n", "\r"] {
        let text = SCRIPT.replace('\n', line_end);
        let marked = format!("\u{feff}{text}");
        let latin1 = text.replacen("\\restrict key", "SET client_encoding = 'LATIN1';", 1);
        for bytes in [
            text.clone().into_bytes(),
            marked.clone().into_bytes(),
            utf16(&text, u16::to_le_bytes),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            latin1.chars().map(|own| u8::try_from(own).unwrap()).collect(),
            utf16(&latin1, u16::to_le_bytes),
        ] {
            let actual = Dump::read("shop.sql", Trickle(&bytes))
                .unwrap()
                .import(&ImportOptions::default())
                .unwrap();
            assert_eq!((actual.yaml(), actual.report()), (expected.yaml(), expected.report()));
        }
    }
}

#[test]
fn a_token_may_lie_across_two_chunks() {
    let (script, expected) =
        (SCRIPT.replace("text)", "text DEFAULT $tag$;$ta$tag$)").replace('\n', "\r\n"), 64 << 10);
    let whole = import(&script);
    for padding in expected - script.len()..=expected {
        let actual = import(" ".repeat(padding) + &script);
        assert_eq!(
            (actual.yaml(), messages(actual.report())),
            (whole.yaml(), messages(whole.report()))
        );
    }
}

#[test]
fn a_carriage_return_within_a_string_stays() {
    for (script, expected) in [
        ("CREATE TABLE t (a text);\nCOMMENT ON TABLE t IS 'a\r\nb';\r\n", r#""a\r\nb""#),
        ("CREATE TABLE t (a text DEFAULT 'a\rb');\n", r#""a\rb""#),
    ] {
        let import = import(script);
        assert!(import.yaml().contains(expected), "{}", import.yaml());
    }
}

#[test]
fn rows_do_not_count_towards_the_limit_and_statements_do() {
    let with_filling = |before: &'static str, after: &'static str| {
        let stream = b"CREATE TABLE t (a text);\n"
            .chain(before.as_bytes())
            .chain(io::repeat(b'x').take(65 << 20))
            .chain(after.as_bytes());
        Dump::read("shop.sql", stream).unwrap().import(&ImportOptions::default())
    };
    for (before, after) in [("COPY t FROM stdin;\n", "\n\\.\n"), ("INSERT INTO t VALUES ('", "');")]
    {
        assert_eq!(
            with_filling(before, after).unwrap().notes(),
            ["rows are no part of a snapshot"]
        );
    }
    let report = with_filling("COMMENT ON TABLE t IS '", "';").unwrap_err();
    assert!(messages(&report).contains("limit of 64 MiB"), "{report}");
}

#[test]
fn broken_utf16_is_an_error_at_its_line() {
    let bytes =
        [utf16("\u{feff}CREATE TABLE t (a text);\n-- ", u16::to_le_bytes), vec![0, 0xD8, b'a', 0]]
            .concat();
    let report = try_import(bytes).unwrap_err();
    assert_eq!(
        (report.diagnostics()[0].code(), report.diagnostics()[0].line()),
        ("encoding", Some(2))
    );
}
