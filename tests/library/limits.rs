//! Input that goes too far, and large input that does not. None of these is timed: work that is
//! not linear would keep them from ending at all.

use std::fmt::Write as _;

use serde_json::Value;
use spec::postgresql::v15_0;
use spec::{Input, Report, Severity};

use crate::shop::codes;

fn assert_refused(report: &Report, limit: &str) {
    assert_eq!(codes(report), ["limit-exceeded"]);
    assert!(report.diagnostics()[0].message().contains(limit), "{report}");
}

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (1..=count).map(line).collect()
}

#[test]
fn what_aliases_add_is_limited() {
    let bomb =
        |seed: &str, level: fn(usize) -> String| format!("- &a0 {seed}\n{}", lines(40, level));
    let doubling = |n| format!("- &a{n} [*a{0}, *a{0}]\n", n - 1);
    let merging = |n| format!("- &a{n} {{<<: [*a{0}, *a{0}]}}\n", n - 1);
    assert_refused(&v15_0::tables().validate(bomb("x", doubling)), "1,000,000 nodes");
    assert_refused(&v15_0::tables().validate(bomb("{}", merging)), "1,000,000 nodes");
    assert_refused(&v15_0::tables().validate(bomb(&"x".repeat(1000), doubling)), "64 MiB");
}

#[test]
fn nesting_is_limited_in_every_style() {
    let styles: [fn(usize) -> String; 5] = [
        |depth| "[".repeat(depth) + &"]".repeat(depth),
        |depth| "{a: ".repeat(depth) + &"}".repeat(depth),
        |depth| "- ".repeat(depth) + "a",
        |depth| lines(depth.min(1000), |n| " ".repeat(n) + "a:\n"),
        |depth| "- &a0 x\n".to_owned() + &lines(depth - 1, |n| format!("- &a{n} [*a{}]\n", n - 1)),
    ];
    for style in styles {
        assert!(!codes(&v15_0::tables().validate(style(128))).contains(&"limit-exceeded"));
        for depth in [129, 100_000] {
            assert_refused(&v15_0::tables().validate(style(depth)), "128 levels");
        }
    }
}

#[test]
fn a_deep_value_is_refused_on_a_small_stack() {
    let validate = |depth| {
        let value = (0..depth).fold(Value::Null, |inner, _| Value::Array(vec![inner]));
        let report = v15_0::tables().validate_value(&value);
        // Dropping it would recurse.
        std::mem::forget(value);
        report
    };
    let thread =
        std::thread::Builder::new().stack_size(2 << 20).spawn(move || [128, 100_000].map(validate));
    let [allowed, deep] = thread.unwrap().join().unwrap();
    assert!(!allowed.is_valid() && codes(&allowed) != ["limit-exceeded"]);
    assert_refused(&deep, "128 levels");
}

#[test]
fn an_endless_stream_is_refused() {
    let input = Input::read("endless", std::io::repeat(b' ')).unwrap();
    assert_refused(&input.validate(None), "64 MiB");
}

#[test]
fn a_hundred_findings_are_shown_and_a_hundred_thousand_kept_and_all_counted() {
    let report = v15_0::stored().validate(lines(120_000, |n| format!("k{n}: 1\n")) + "tables: []");
    assert_eq!((report.errors().count(), report.omitted(Severity::Error)), (100_000, 20_000));
    let shown = report.to_string();
    assert_eq!(shown.matches("error[").count(), 100);
    assert!(shown.contains("119900 more findings"));
}

#[test]
fn warnings_do_not_crowd_an_error_out() {
    let schemas = lines(150, |n| format!("  s{n}: {{key: plain, engine: PostgreSQL}}\n"));
    let shown =
        spec::postgresql::config().validate(format!("schemas:\n{schemas}  last: 1")).to_string();
    assert_eq!((shown.matches("error[").count(), shown.matches("warning[").count()), (1, 99));
}

#[test]
fn a_long_line_is_cut_to_fit_and_keeps_its_columns() {
    let table = |n| {
        format!(r#"{{"id":{n},"name":"t{n}","columns":[{{"id":1,"name":"é","type":"text"}}]}},"#)
    };
    let text = format!("[{}]", lines(20_000, table).trim_end_matches(','));
    let report = v15_0::tables().validate(&text);
    let last = text[..text.rfind("\"é\"").unwrap()].chars().count() + 1;
    assert_eq!(report.diagnostics()[19_999].column(), Some(last));
    assert!(report.to_string().lines().all(|line| line.len() < 250));
    assert!(
        report
            .to_string()
            .contains(&format!(":1:{}\n", report.diagnostics()[99].column().unwrap()))
    );
}

#[test]
fn a_long_circle_of_parents_is_one_error() {
    const LENGTH: usize = 20_000;
    let id = |n| format!("00000000-0000-4000-8000-{n:012}");
    let mut text = String::from("snapshots:\n");
    for n in 0..LENGTH {
        let (own, parent, hash) = (id(n), id((n + 1) % LENGTH), "0".repeat(64));
        write!(text, "  {own}:\n    label: v{n}\n    parent-id: {parent}\n    status: done\n")
            .unwrap();
        text += "    database-version: v15.0\n    created-at: 2026-01-01T00:00:00Z\n    \
                 sync-state: synced\n";
        write!(text, "    file: 2026-01-01_v{n}.yml\n    content-hash: sha256:{hash}\n").unwrap();
    }
    assert_eq!(codes(&spec::manifest().validate(text)), ["parent-cycle"]);
}

#[test]
fn each_of_many_unknown_names_is_reported() {
    let table = |n| {
        format!(
            "- {{id: {n}, name: table_{n}, columns: [{{id: 1, name: c, type: text}}], constraints: [{{id: 1, \
             name: f, type: foreign_key, columns: [c], on_delete: cascade, on_update: cascade, \
             references: {{table: tabel_{n}, columns: [c]}}}}]}}\n"
        )
    };
    let report = v15_0::tables().validate(lines(10_000, table));
    assert_eq!(codes(&report), vec!["unknown-table"; 10_000]);
    assert_eq!(report.diagnostics()[0].help(), Some("did you mean `table_1`?"));
}

#[test]
fn a_wrong_indentation_at_the_end_of_a_large_file_gets_its_fix() {
    let table = |n| {
        let note = "x".repeat(2400);
        format!("  - id: {n} # {note}\n    name: t{n}\n    columns: []\n")
    };
    let text = format!("tables:\n{}   description: d\n", lines(1000, table));
    assert!(text.len() > 2 << 20);
    let report = v15_0::stored().validate(&text);
    let [error] = report.diagnostics() else { panic!("{report}") };
    assert!(error.message().contains("indented too little") && error.fix().is_some(), "{report}");
}

#[test]
fn a_large_valid_part_beside_a_mistake_gets_no_finding() {
    let schema = serde_json::json!({
        "required": ["name"],
        "additionalProperties": {
            "patternProperties": {"^size": {"type": "array"}},
            "additionalProperties": {"type": "object", "properties": {"size": {}}},
        },
    });
    let schema = spec::CustomSchema::new(&schema).unwrap();
    let text = format!("large:\n  size:\n{}", lines(2000, |n| format!("    - {n}\n")));
    assert_eq!(codes(&schema.validate(text)), ["missing-key"]);
}
