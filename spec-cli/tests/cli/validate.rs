//! `validate`, `hash` and `show`.

use std::fs::File;

use serde_json::{Value, json};

use crate::{CONFIG, Folder, Run, WORKING};

/// A project whose only finding is the warning that it has no manifest.
fn project() -> Folder {
    Folder::of(&[("bfloo.yml", CONFIG), ("db-schemas/shop.yml", WORKING)])
}

fn field(run: &Run, name: &str) -> Vec<Value> {
    run.json()["files"].as_array().unwrap().iter().map(|file| file[name].clone()).collect()
}

#[test]
fn the_exit_code_tells_invalid_files_from_wrong_calls() {
    let folder = project();
    folder.write("broken.yml", "tables: 1");
    for (args, code, summary) in [
        ("db-schemas/shop.yml", 0, "valid: 1 file checked, 0 errors, 0 warnings"),
        ("", 0, "valid: 2 files checked, 0 errors, 1 warning"),
        (". db-schemas", 0, "valid: 2 files checked, 0 errors, 1 warning"),
        ("--deny-warnings", 1, "warnings denied: 2 files checked, 0 errors, 1 warning"),
        ("broken.yml bfloo.yml", 1, "invalid: 2 files checked, 1 error, 0 warnings"),
        ("gone.yml bfloo.yml", 2, "invalid: 1 file checked, 1 error, 0 warnings"),
        ("--kind working .", 2, ""),
        ("--kind snapshot bfloo.yml", 2, ""),
        ("--quiet", 0, ""),
    ] {
        let run = folder.run(&format!("validate {args}"));
        assert_eq!((run.code, run.stdout.lines().last().unwrap_or("")), (code, summary), "{args}");
        assert_eq!(run.stderr.is_empty(), code < 2, "{args}");
    }
    Folder::of(&[]).run("validate").assert_fails(2, "no bfloo project here");
}

#[test]
fn paths_are_relative_to_the_current_folder() {
    let folder = project();
    let run =
        Run::of(folder.command("validate --format json").current_dir(folder.path("db-schemas")));
    assert_eq!(field(&run, "path"), ["../bfloo.yml", "shop.yml"]);
}

#[test]
fn the_kind_comes_from_the_flag_the_modeline_and_then_the_content_and_path() {
    let modeline = "# yaml-language-server: $schema=https://any.example/manifest.json\n[]";
    for (flag, path, text, kind) in [
        ("--kind tables", "db-schemas/a.yml", modeline, json!("tables")),
        ("", "db-schemas/a.yml", modeline, json!("manifest")),
        ("", "db-schemas/a.yml", "[]", json!("working")),
        ("", ".bfloo/config.yaml", "[]", json!("config")),
        ("", ".bfloo/a/manifest.yml", "[]", json!("manifest")),
        ("", ".bfloo/a/snapshots/b.yml", "[]", json!("stored")),
        ("", "db-schemas/bfloo.yml", CONFIG, json!("config")),
        ("", "db-schemas/a.yml", "tables: []", json!("stored")),
        ("", "db-schemas/a.yml", "schemas: {name: Shop}", json!("working")),
        ("", ".bfloo/work/a.yml", WORKING, json!("working")),
        ("", "a.yml", "# $schema: s/stored.json\ndescription: x", json!("stored")),
        ("", "a.json", "[]", json!("tables")),
        ("", "a.yml", CONFIG, json!("config")),
        ("", "a.yml", "jobs: {}", json!(null)),
    ] {
        let run = Folder::of(&[(path, text)]).run(&format!("validate --format json {flag} {path}"));
        assert_eq!(field(&run, "kind"), [kind], "{path}: {text}");
    }
}

#[test]
fn the_dialect_is_that_of_the_project_unless_the_flag_names_one() {
    let (folder, config) = (project(), CONFIG.replacen("ssl-mode", "sslmode", 1));
    for path in ["bfloo.yml", "other/.bfloo/config.yml", "loose.yml"] {
        folder.write(path, &config);
    }
    for (args, expected) in [
        ("", 1),
        ("bfloo.yml", 1),
        ("--dialect spec", 0),
        ("--dialect spec bfloo.yml", 0),
        ("other/.bfloo/config.yml", 0),
        ("--dialect cli other", 2),
        ("loose.yml", 0),
        ("--dialect cli loose.yml", 1),
        ("-", 0),
        ("--dialect cli -", 1),
    ] {
        let stdin = File::open(folder.path("loose.yml")).unwrap();
        let run = Run::of(folder.command(&format!("validate {args}")).stdin(stdin));
        assert_eq!(run.stdout.matches("[cli-incompatible]").count(), expected, "{args}");
    }
}

#[test]
fn the_last_flag_that_names_a_warning_sets_its_level() {
    let folder = project();
    for (flags, code, severity) in [
        ("--deny missing-manifest", 1, json!("error")),
        ("--deny warnings", 1, json!("error")),
        ("--deny literal-secret", 0, json!("warning")),
        ("--allow missing-manifest --deny-warnings", 0, json!(null)),
        ("--allow missing-manifest --deny missing-manifest", 1, json!("error")),
        ("--deny warnings --allow missing-manifest", 0, json!(null)),
    ] {
        let run = folder.run(&format!("validate --format json {flags}"));
        let report = run.json();
        assert_eq!((run.code, &report["valid"]), (code, &json!(code == 0)), "{flags}");
        assert_eq!(report["files"][0]["diagnostics"][0]["severity"], severity, "{flags}");
    }
    folder.run("validate --deny cli-incompatble").assert_fails(2, "mean `cli-incompatible`?");
    folder.run("validate --allow syntax").assert_fails(2, "only a warning can be allowed");
}

#[test]
fn a_code_that_another_covers_can_have_a_level_of_its_own() {
    let folder = Folder::of(&[("a.yml", "tables: []\n<<: {}\n")]);
    for (flags, severity) in [
        ("--deny cli-incompatible", json!("error")),
        ("--deny cli-incompatible --allow merge-key", json!(null)),
        ("--allow cli-incompatible --deny merge-key", json!("error")),
        ("--deny merge-key --allow cli-incompatible", json!(null)),
    ] {
        let report = folder.run(&format!("validate --format json {flags} a.yml")).json();
        assert_eq!(report["files"][0]["diagnostics"][0]["severity"], severity, "{flags}");
    }
}

#[test]
fn a_dash_reads_standard_input() {
    let folder = project();
    let piped = |args| {
        Run::of(folder.command(args).stdin(File::open(folder.path("db-schemas/shop.yml")).unwrap()))
    };
    assert_eq!(field(&piped("validate --format json -"), "kind"), ["working"]);
    let expected = spec::postgresql::v15_0::working().content_hash(WORKING).unwrap();
    assert_eq!(piped("hash -").stdout, expected + "\n");
}

#[test]
fn the_order_of_the_output_does_not_depend_on_the_threads() {
    let folder = Folder::of(&[]);
    let names: Vec<_> = (0..200).rev().map(|n| format!("{n}.yml")).collect();
    for (index, name) in names.iter().enumerate() {
        folder.write(name, if index % 7 == 0 { WORKING } else { "tables: 1" });
    }
    let on = |threads| {
        Run::of(
            folder.command("validate --format json").args(&names).env("RAYON_NUM_THREADS", threads),
        )
    };
    assert_eq!(field(&on("4"), "path"), names);
    assert_eq!(on("4"), on("1"));
}

#[test]
fn any_schema_validates_with_its_file_references() {
    let folder = Folder::of(&[
        (
            "schemas/app.json",
            r#"{"$id": "https://app.example/app.json", "properties": {"since": {"$ref": "day.json"}}}"#,
        ),
        (
            "schemas/day.json",
            r#"{"$schema": "http://json-schema.org/draft-07/schema#", "format": "date"}"#,
        ),
        ("good.yml", "since: 2026-02-28"),
        ("bad.yml", "since: 2026-02-30"),
    ]);
    let run = folder.run("validate --format json --schema schemas/app.json good.yml bad.yml");
    assert_eq!((run.code, field(&run, "valid")), (1, vec![json!(true), json!(false)]));
    assert_eq!(run.json()["files"][1]["diagnostics"][0]["pointer"], "/since");
    folder
        .run("validate --schema gone.json good.yml")
        .assert_fails(2, "`gone.json` does not exist");
}

#[test]
fn hash_prints_nothing_for_a_file_that_has_none() {
    let run = project().run("hash bfloo.yml");
    run.assert_fails(1, "no-snapshot");
    assert_eq!(run.stdout, "");
    project().run("hash gone.yml").assert_fails(2, "gone.yml");
}

#[test]
fn show_prints_a_schema_by_its_kind_or_its_path() {
    let folder = Folder::of(&[]);
    for schema in spec::schemas() {
        assert!(folder.run("show").stdout.contains(schema.path()));
        assert_eq!(folder.run(&format!("show {}", schema.path())).stdout, schema.as_str());
    }
    assert_eq!(folder.run("show manifest").stdout, spec::MANIFEST_JSON);
    assert_eq!(&folder.run("show smap.json").json(), spec::smap());
    folder.run("show workin").assert_fails(2, "did you mean `working`?");
}
