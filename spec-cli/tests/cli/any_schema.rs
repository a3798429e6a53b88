//! Schemas and files that are not bfloo's.

use serde_json::json;

use crate::{Folder, Run, WORKING};

const PORT: &str = r#"{"properties": {"port": {"type": "integer"}}}"#;

#[track_caller]
fn assert_says(run: &Run, code: i32, words: &str) {
    assert!(run.code == code && run.stdout.contains(words), "{run:#?}");
}

#[test]
fn the_name_or_the_flag_tells_the_format() {
    let commented = "{\n// why\n\"port\": 1}";
    let folder = Folder::of(&[
        ("s.json", PORT),
        ("a.json", commented),
        ("tsconfig.json", commented),
        (".vscode/tasks.json", commented),
        ("a.toml", "day = 2026-01-02\nport = 'x'"),
    ]);
    assert_says(&folder.run("validate --schema s.json a.json"), 1, "`--input-format jsonc`");
    assert_says(&folder.run("validate --schema s.json --input-format jsonc a.json"), 0, "valid");
    assert_says(
        &folder.run("validate --schema s.json tsconfig.json .vscode/tasks.json"),
        0,
        "2 files",
    );
    assert_says(&folder.run("validate --schema s.json a.toml"), 1, "a.toml:2:8");
    let mut piped = folder.command("validate --schema s.json --input-format toml -");
    assert_says(
        &Run::of(piped.stdin(std::fs::File::open(folder.path("a.toml")).unwrap())),
        1,
        "<stdin>:2:8",
    );
}

#[test]
fn a_file_may_name_its_schema() {
    let folder = Folder::of(&[
        ("schemas/config.yaml", "properties:\n  port: {type: integer}"),
        ("app/a.yml", "# yaml-language-server: $schema=../schemas/config.yaml\nport: x"),
        ("b.json", r#"{"$schema": "https://a.example/config.yaml", "port": "x"}"#),
        ("db-schemas/shop.yml", &format!("# $schema: ../schemas/config.yaml\n{WORKING}")),
    ]);
    assert_says(&folder.run("validate app/a.yml"), 1, "`port` must be an integer");
    assert_says(&folder.run("validate b.json"), 1, "(`--map URL_PREFIX=DIR`)");
    assert_says(
        &folder.run("validate b.json --map https://a.example/=schemas"),
        1,
        "must be an integer",
    );
    assert_eq!(
        folder.run("validate --format json db-schemas/shop.yml").json()["files"][0]["kind"],
        "working"
    );
}

#[test]
fn a_schemas_warnings_are_counted_and_can_be_denied() {
    let folder =
        Folder::of(&[("s.json", r#"{"requierd": ["a"], "format": "uri"}"#), ("a.yml", "no uri")]);
    let run = |flags: &str| folder.run(&format!("validate --schema s.json a.yml {flags}"));
    assert_says(&run(""), 1, "1 error, 1 warning");
    assert_says(&run("--no-formats"), 0, "0 errors, 1 warning");
    run("--no-formats --deny-warnings").assert_fails(1, "did you mean `required`?");
    assert_says(&run("--no-formats --deny-warnings --allow dubious-schema"), 0, "0 warnings");
    let report = run("--format json").json();
    assert_eq!(
        (&report["files"][1], &report["schemas"][0]["path"]),
        (&json!(null), &json!("s.json"))
    );
}

#[test]
fn references_work_alike_and_what_resolve_prints_is_read_again() {
    let root = json!({
        "$id": "https://a.example/s/root.json",
        "properties": {"a": {"$ref": "old.json"}, "b": {"$ref": "#/$defs/Box<T>[]"}, "c": {"$ref": "https://b.example/port"}},
        "$defs": {"Box<T>[]": {"type": "array"}},
    });
    let old = json!({"$schema": "http://json-schema.org/draft-04/schema#", "maximum": 3, "exclusiveMaximum": true});
    let folder = Folder::of(&[
        ("root.json", &root.to_string()),
        ("old.json", &old.to_string()),
        ("vendor/port.json", PORT),
        ("a.yml", "{a: 3, b: 1, c: {port: x}}"),
    ]);
    let map = "--map https://b.example/=vendor";
    assert_says(&folder.run(&format!("validate --schema root.json a.yml {map}")), 1, "3 errors");
    for flag in ["", "--bundle"] {
        folder.write("out/one.json", folder.run(&format!("resolve root.json {map} {flag}")).stdout);
        folder.write("out/two.json", folder.run(&format!("resolve out/one.json {flag}")).stdout);
        assert_says(&folder.run("validate --schema out/two.json a.yml"), 1, "3 errors, 0 warnings");
    }
}

#[test]
fn a_bundle_stays_small_where_inlining_passes_the_limit() {
    let level = |n: usize| {
        (
            n.to_string(),
            json!({"title": "x".repeat(9000), "allOf": vec![json!({"$ref": format!("#/$defs/{}", n + 1)}); 2]}),
        )
    };
    let definitions: serde_json::Value =
        (0..20).map(level).chain([("20".to_owned(), json!(true))]).collect();
    let text = json!({"$ref": "#/$defs/0", "$defs": definitions}).to_string();
    let folder = Folder::of(&[("s.json", &text)]);
    folder.run("resolve s.json").assert_fails(2, "`--bundle`");
    let bundle = folder.run("resolve --bundle s.json");
    assert!(bundle.code == 0 && bundle.stdout.len() < text.len() * 11 / 10, "{}", bundle.stderr);
}
