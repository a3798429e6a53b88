//! `generate` and `resolve`.

use std::fs;

use serde_json::json;

use crate::{Folder, Run};

fn base_url_of(folder: &Folder, run: &Run) -> String {
    assert_eq!(run.code, 0, "{run:#?}");
    let text = fs::read_to_string(folder.path("output/manifest.json")).unwrap();
    let schema: serde_json::Value = serde_json::from_str(&text).unwrap();
    schema["$id"].as_str().unwrap().strip_suffix("/manifest.json").unwrap().to_owned()
}

#[test]
fn the_generated_schemas_are_the_embedded_ones() {
    let folder = Folder::of(&[]);
    let base_url = spec::manifest().id().strip_suffix("manifest.json").unwrap();
    assert_eq!(folder.run(&format!("generate --out site --base-url {base_url}")).code, 0);
    for schema in spec::schemas() {
        assert_eq!(
            fs::read_to_string(folder.path("site").join(schema.path())).unwrap(),
            schema.as_str()
        );
    }
}

#[test]
fn the_base_url_comes_from_the_flag_the_environment_and_then_dot_env() {
    let folder = Folder::of(&[]);
    folder.run("generate").assert_fails(2, "no base URL");
    let dot_env = "\u{feff}# Saved by Notepad\r\nTOKEN=x\r\nBASE_URL=\"https://file.example/\"\r\n";
    for bytes in [dot_env.encode_utf16().flat_map(u16::to_le_bytes).collect(), Vec::from(dot_env)] {
        folder.write(".env", bytes);
        assert_eq!(base_url_of(&folder, &folder.run("generate")), "https://file.example");
    }
    folder.write(".env", "NOTE=\"open\nbase_url=https://file.example/${BFLOO_UNSET:-v1}");
    assert_eq!(base_url_of(&folder, &folder.run("generate")), "https://file.example/v1");
    let with_variable =
        |args| Run::of(folder.command(args).env("BASE_URL", "https://variable.example"));
    assert_eq!(base_url_of(&folder, &with_variable("generate")), "https://variable.example");
    assert_eq!(
        base_url_of(&folder, &with_variable("generate --base-url https://flag.example/v1")),
        "https://flag.example/v1"
    );
}

#[test]
fn check_fails_until_the_output_is_up_to_date() {
    let folder = Folder::of(&[(".env", "BASE_URL=https://schemas.example")]);
    folder.run("generate --check").assert_fails(4, "smap.json: stale");
    assert!(!folder.path("output").exists());
    assert_eq!([folder.run("generate").code, folder.run("generate --check").code], [0, 0]);
    folder.run("generate --check --typescript").assert_fails(4, "working.d.ts: stale");
}

#[test]
fn each_kind_of_failure_has_its_exit_code() {
    let folder = Folder::of(&[
        (".env", "BASE_URL=https://schemas.example"),
        ("text.json", "text"),
        ("loop.json", r##"{"$ref": "#"}"##),
        ("wrong.json", r#"{"type": "text"}"#),
    ]);
    for (args, code, words) in [
        ("resolve gone.json", 1, "`gone.json` does not exist"),
        ("generate --source gone", 1, "_registry_.json` does not exist"),
        ("resolve text.json", 2, "text.json:1:1: invalid JSON"),
        ("resolve loop.json", 3, "circular reference"),
        ("resolve wrong.json", 4, "wrong.json:1:2: not a valid schema"),
        ("generate --out text.json", 5, "text.json"),
    ] {
        folder.run(args).assert_fails(code, words);
    }
}

#[test]
fn resolve_reads_mapped_urls_and_keeps_warnings_off_standard_output() {
    let folder = Folder::of(&[
        ("a.json", r#"{"$ref": "https://b.example/v1/b.json"}"#),
        ("vendor/b.json", r#"{"minimun": 1}"#),
    ]);
    let run = folder
        .run("resolve a.json --map https://b.example/=other --map https://b.example/v1=vendor");
    assert_eq!((run.code, run.json()), (0, json!({"minimun": 1})));
    assert!(run.stderr.contains("did you mean `minimum`?"), "{run:#?}");
}
