//! `validate --fix` and `fmt`.

use std::fs;

use serde_json::json;

use crate::{CONFIG, Folder, Run, WORKING};

const SHOP: &str = "db-schemas/shop.yml";
const STORED: &str = ".bfloo/shop/snapshots/2026-04-13_v1.1.0.yml";

/// Each command, and a change to the working file that it undoes.
const REPAIRS: [(&str, &str, &str); 2] =
    [("validate --fix", "type: text", "type: TEXT"), ("fmt", "type: text", "type:   text")];

#[test]
fn safe_fixes_restore_the_file_and_are_named() {
    let mistakes = [
        (SHOP, "type: text", "type: txt"),
        (SHOP, "columns:", "colums:"),
        (SHOP, "nullable: false", "nullable: \"false\""),
        (SHOP, "on_delete: cascade", "on_delete: CASCADE"),
        ("bfloo.yml", "db-name:", "dbname:"),
    ];
    for (name, from, to) in mistakes {
        let folder = Folder::shop();
        let right = folder.read(name);
        folder.edit(name, from, to);
        assert!(folder.run("validate").stdout.contains("`--fix` would fix 1"), "{to}");
        let run = folder.run("validate --fix --deny-warnings");
        assert!(run.code == 0 && run.stderr.starts_with("fixed["), "{to}: {run:#?}");
        assert_eq!(folder.read(name), right, "{to}");
    }
}

#[test]
fn unsafe_fixes_are_counted_apart_and_applied_on_request() {
    let folder = Folder::shop();
    let guess = folder.edit(SHOP, "on_delete: cascade", "on_delete: no_cascade");
    let both = folder.edit(SHOP, "type: text", "type: txt");
    let run = folder.run("validate");
    assert!(run.stdout.contains("`--fix` would fix 1 finding, and 1 more with `--unsafe-fixes`"));

    let run = folder.run("validate --fix");
    let summary = "fixed 1 finding: 1 safe, 0 unsafe\n`--fix --unsafe-fixes` would fix 1 finding\n";
    assert!(run.code == 1 && run.stdout.contains(summary), "{run:#?}");
    assert_eq!(folder.read(SHOP), guess);

    folder.write(SHOP, both);
    let run = folder.run("validate --fix --unsafe-fixes");
    assert!(run.code == 0 && run.stdout.contains("fixed 2 findings: 1 safe, 1 unsafe"), "{run:#?}");
    assert_eq!(folder.read(SHOP), WORKING);
}

#[test]
fn a_fix_in_a_report_has_the_files_line_ends() {
    let text = "- id: 1\n  name: t\n  columns:\n  - id: 1\n    name: c\n    type: text\n    nullable: true\n";
    let folder = Folder::of(&[("t.yml", &text.replace('\n', "\r\n"))]);
    let expected = r#""text":"\r\n    constraints:\r\n      nullable: true""#;
    for format in ["json", "sarif"] {
        let report = folder.run(&format!("validate --format {format} t.yml")).stdout;
        assert!(report.contains(expected), "{report}");
    }
}

#[cfg(unix)]
#[test]
fn generate_writes_through_a_link_and_keeps_mode_and_line_ends() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::of(&[("real.json", "{\r\n}\r\n"), ("out/other", "")]);
    fs::set_permissions(folder.path("real.json"), fs::Permissions::from_mode(0o640)).unwrap();
    symlink("../real.json", folder.path("out/smap.json")).unwrap();
    assert_eq!(folder.run("generate --base-url https://schemas.example --out out").code, 0);
    assert!(folder.path("out/smap.json").is_symlink());
    assert!(folder.read("real.json").starts_with("{\r\n  \""));
    assert_eq!(fs::metadata(folder.path("real.json")).unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn a_guess_at_a_name_is_offered_but_not_applied() {
    let folder = Folder::shop();
    let wrong = folder.edit(SHOP, "table: customers", "table: customer");
    let run = folder.run("validate --fix --format json db-schemas/shop.yml");
    let fix = &run.json()["files"][0]["diagnostics"][0]["fix"];
    assert_eq!(
        (run.code, &fix["safe"], &fix["edits"][0]["text"]),
        (1, &json!(false), &json!("customers"))
    );
    assert_eq!(folder.read(SHOP), wrong);

    let log = folder.run("validate --format sarif").json();
    let change = &log["runs"][0]["results"][0]["fixes"][0]["artifactChanges"][0];
    assert_eq!(change["replacements"][0]["insertedContent"]["text"], "customers");
}

#[test]
fn a_stored_snapshot_is_not_fixed_and_keeps_its_hash_when_formatted() {
    let folder = Folder::shop();
    let wrong = folder.edit(STORED, "type: text", "type: TEXT");
    assert_eq!(folder.run("validate --fix").code, 1);
    assert_eq!(folder.read(STORED), wrong);

    folder.edit(STORED, "type: TEXT", "type:     text");
    assert!(folder.run("fmt").stdout.contains("1 formatted"));
    assert_eq!(folder.run("validate --deny-warnings").code, 0);
}

#[test]
fn the_example_is_formatted() {
    let run = Folder::shop().run("fmt --check");
    assert_eq!((run.code, run.stdout.as_str()), (0, "5 files checked, 0 to format\n"));
}

#[test]
fn formatting_orders_keys_and_keeps_comments_gaps_and_brackets() {
    let before = "tables:\n-   columns: [{id: 1,  name: a, type: text}]\n\n\n    # why\n    name:   t # so\n    id: 1\n";
    let folder = Folder::of(&[("v1.yml", before)]);
    let check = folder.run("fmt --check --kind stored v1.yml");
    assert!(check.code == 1 && check.stdout.contains("\n+  - id: 1\n"), "{check:#?}");
    assert_eq!(folder.read("v1.yml"), before);

    assert_eq!(folder.run("fmt --kind stored v1.yml").code, 0);
    let after = folder.read("v1.yml");
    assert!(after.starts_with("tables:\n  - id: 1\n"), "{after}");
    assert!(
        after.contains(
            "\n\n    # why\n    name: t # so\n    columns: [{id: 1,  name: a, type: text}]"
        ),
        "{after}"
    );
    assert_eq!(folder.run("fmt --check --kind stored v1.yml").code, 0);
}

#[test]
fn a_file_that_does_not_parse_is_reported_and_left_alone() {
    let folder = Folder::shop();
    let broken = folder.edit(SHOP, "type: text", "type:   [text");
    folder.run("fmt").assert_fails(1, "error[syntax]");
    assert_eq!(folder.read(SHOP), broken);
}

#[test]
fn the_diff_hides_secrets() {
    let (before, _) = CONFIG.split_once("password:").unwrap();
    let folder = Folder::of(&[("bfloo.yml", &format!("{before}password:    hunter2\n"))]);
    let diff = folder.run("fmt --check bfloo.yml").stdout;
    assert!(diff.contains("password: ***") && !diff.contains("hunter2"), "{diff}");
}

#[test]
fn encoding_and_line_ends_are_kept() {
    let crlf = |text: &str| format!("\u{feff}{}", text.replace('\n', "\r\n")).into_bytes();
    let utf16 =
        |text: &str| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect();
    for (command, from, to) in REPAIRS {
        for encode in [crlf, utf16] {
            let folder = Folder::shop();
            folder.write(SHOP, encode(&WORKING.replacen(from, to, 1)));
            folder.run(command);
            assert!(fs::read(folder.path(SHOP)).unwrap() == encode(WORKING), "{command}");
        }
    }
}

#[test]
fn a_read_only_file_stays_whole() {
    for (command, from, to) in REPAIRS {
        let folder = Folder::shop();
        let wrong = folder.edit(SHOP, from, to);
        folder.make_read_only(SHOP);
        folder.run(command).assert_fails(2, "read-only");
        assert_eq!(folder.read(SHOP), wrong);
    }
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_halfway_leaves_the_file_whole_and_nothing_beside_it() {
    for (command, from, to) in REPAIRS {
        let folder = Folder::shop();
        let wrong = folder.edit(SHOP, from, to);
        let script = format!("trap '' XFSZ; ulimit -f 1; exec \"$0\" {command}");
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_bfloo-spec")]).current_dir(folder.path(""));
        Run::of(&mut shell).assert_fails(2, "error[unwritable-file]");
        assert_eq!(folder.read(SHOP), wrong);
        assert_eq!(fs::read_dir(folder.path("db-schemas")).unwrap().count(), 1);
    }
}

#[cfg(unix)]
#[test]
fn a_link_stays_a_link_and_its_target_keeps_its_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    for (command, from, to) in REPAIRS {
        let folder = Folder::shop();
        folder.edit(SHOP, from, to);
        fs::rename(folder.path(SHOP), folder.path("real.yml")).unwrap();
        fs::set_permissions(folder.path("real.yml"), fs::Permissions::from_mode(0o640)).unwrap();
        symlink("../real.yml", folder.path(SHOP)).unwrap();
        folder.run(command);
        assert!(folder.path(SHOP).is_symlink() && folder.read("real.yml") == WORKING);
        assert_eq!(fs::metadata(folder.path(SHOP)).unwrap().permissions().mode() & 0o777, 0o640);
    }
}
