//! The commands and the editor on version v16.0, mostly in the second example project.

use std::fs;
use std::path::Path;

use serde_json::json;

use crate::editor::{Editor, applied};
use crate::{Folder, assert_is_file};

const WORKING: &str = "db-schemas/helpdesk.yml";

fn helpdesk() -> Folder {
    let folder = Folder::of(&[]);
    for name in [
        ".bfloo/config.yml",
        ".bfloo/helpdesk/manifest.yml",
        ".bfloo/helpdesk/2026-06-01_v1.0.0.yml",
        ".bfloo/helpdesk/2026-09-14_v2.0.0.yml",
        WORKING,
    ] {
        folder.write(name, fs::read(Path::new("../examples/helpdesk").join(name)).unwrap());
    }
    folder
}

#[test]
fn the_example_is_valid_and_formatted_and_has_this_sql() {
    let folder = helpdesk();
    let run = folder.run("validate --deny-warnings");
    assert_eq!(run.stdout, "valid: 5 files checked, 0 errors, 0 warnings\n", "{run:#?}");
    assert_eq!(folder.run("fmt --check").code, 0);
    for (args, name) in [
        ("sql", "sql"),
        ("diagram", "diagram"),
        ("diff v1.0.0 v2.0.0", "diff"),
        ("diff --format markdown", "diff.md"),
        ("sql --from v1.0.0 --allow may-fail --time-zone Europe/Berlin", "migration.sql"),
    ] {
        let run = folder.run(args);
        assert_eq!(run.code, 0, "{run:#?}");
        assert_is_file(&run.stdout, &format!("spec-cli/tests/cli/snapshots/helpdesk.{name}.txt"));
    }
}

#[test]
fn the_manual_has_a_valid_snapshot_and_a_real_migration() {
    let page = include_str!("../../../docs/v16.md").replace('\r', "");
    let block = |language| page.split(&format!("```{language}\n")).nth(1)?.split("```").next();
    let run =
        Folder::of(&[("a.yml", block("yaml").unwrap())]).run("validate --deny-warnings a.yml");
    assert_eq!(run.code, 0, "{run:#?}");
    assert!(helpdesk().run("sql --from v2.0.0").stdout.contains(block("sql").unwrap()));
}

#[test]
fn a_change_names_its_enum_its_value_or_its_index() {
    let changes = helpdesk().run("diff --format json").json()["changes"].take();
    let renamed = json!({
        "kind": "renamed", "object": "value", "table": null, "column": null, "constraint": null,
        "enum": "ticket_status", "value": "solved", "before": "done", "after": "solved", "hazards": [],
    });
    let changes = changes.as_array().unwrap();
    assert!(changes.contains(&renamed), "{changes:#?}");
    assert!(changes.iter().any(|own| own["index"] == "tickets_tags" && own["table"] == "tickets"));
}

#[test]
fn an_unnamed_time_zone_is_utc_with_a_warning() {
    let (folder, sql) = (helpdesk(), "sql --from v1.0.0 --allow may-fail");
    let run = folder.run(sql);
    run.assert_fails(0, "warning[assumed-time-zone]");
    assert!(run.stdout.contains("AT TIME ZONE 'UTC'"));
    folder.run(&format!("{sql} --time-zone CST")).assert_fails(2, "CST");
}

#[test]
fn the_bfloo_cli_cannot_read_the_version() {
    let folder = Folder::shop();
    folder.edit("db-schemas/shop.yml", "v15.0", "v16.0");
    let draft = "draft\n    database-version: v1";
    folder.edit(".bfloo/shop/manifest.yml", &format!("{draft}5"), &format!("{draft}6"));
    let run = folder.run("validate db-schemas/shop.yml");
    assert_eq!(run.stdout.matches("warning[cli-incompatible]").count(), 1, "{run:#?}");
    assert!(run.stdout.contains(".bfloo/config.yml"), "{run:#?}");
}

#[test]
fn a_typo_in_a_new_key_or_word_is_fixed() {
    let folder = helpdesk();
    let original = folder.read(WORKING);
    for (from, to) in [("method:", "methd:"), ("always", "ALWAYS"), ("random_uuid", "RANDOM_UUID")]
    {
        folder.edit(WORKING, from, to);
    }
    assert_eq!(folder.run("validate --fix").code, 0);
    assert_eq!(folder.read(WORKING), original);
}

#[test]
fn samples_have_no_findings_and_use_what_the_version_adds() {
    let folder = Folder::of(&[]);
    for kind in ["tables", "stored", "working"] {
        let args = format!("--engine-version v16.0 --kind {kind}");
        let output = folder.run(&format!("sample {kind} --engine-version v16.0 --count 40")).stdout;
        let names: Vec<_> = (0..40).map(|number| format!("{number}.yml")).collect();
        for (name, text) in names.iter().zip(output.split("---\n")) {
            folder.write(name, text);
        }
        let run = folder.run(&format!("validate --deny-warnings {args} {}", names.join(" ")));
        assert_eq!(run.code, 0, "{run:#?}");
        // A bare list has no enums.
        assert_eq!(output.contains("type: enum"), kind != "tables");
        for words in ["type: foreign_key", "array: true", "method:", "where:"] {
            assert!(output.contains(words), "no sample of {kind} has {words}");
        }
    }
}

#[test]
fn a_name_stays_text_in_markdown_and_in_annotations() {
    let name = "a`|<b>*c*::%0A";
    let snapshot = |values, indexes| {
        let columns = json!([{"id": 1, "name": name, "type": "enum", "enum": name}]);
        let table = json!({"id": 1, "name": "t", "columns": columns, "indexes": indexes});
        let own = json!({"id": 1, "name": name, "values": values});
        json!({"engine-version": "v16.0", "enums": [own], "tables": [table]}).to_string()
    };
    let old = snapshot(json!([{"id": 1, "name": name}]), json!([]));
    let new =
        snapshot(json!([]), json!([{"id": 1, "name": name, "unique": true, "columns": [name]}]));
    let folder = Folder::of(&[("old.json", &old), ("new.json", &new)]);
    let output = ["markdown", "github"]
        .map(|format| folder.run(&format!("diff old.json new.json --format {format}")).stdout);
    assert_is_file(&output.join("\n"), "spec-cli/tests/cli/snapshots/odd_names.txt");
}

#[test]
fn a_rename_reaches_indexes_defaults_and_conditions() {
    let folder = helpdesk();
    let text = folder.read(WORKING);
    let mut editor = Editor::start(folder, "utf-16");
    for (marked, new_name, written, count) in [
        ("name: |opened_at", "openedAt", "openedAt", 2),
        ("[|assignee_id,", "a, b", "\"a, b\"", 3),
        ("enum: |ticket_status", "State", "State", 2),
        ("value: |solved", "true", "\"true\"", 2),
        ("name: |e-mail", "mail", "mail", 2),
        ("name: |tickets_queue", "queue", "queue", 1),
    ] {
        let old_name = marked.split_once('|').unwrap().1.trim_end_matches(',');
        let with_cursor = text.replacen(&marked.replace('|', ""), marked, 1);
        let edit = editor.ask("rename", WORKING, &with_cursor, json!({"newName": new_name}));
        assert_eq!(text.matches(old_name).count(), count);
        let renamed = applied(&text, &edit["changes"][editor.uri(WORKING)]);
        assert_eq!(renamed, text.replace(old_name, written));
    }
    let marked = text.replacen("column: status", "column: |status", 1);
    let edit = editor.ask("rename", WORKING, &marked, json!({"newName": "state"}));
    assert_eq!(
        applied(&text, &edit["changes"][editor.uri(WORKING)]),
        text.replace(": status", ": state")
    );
}

#[test]
fn the_editor_offers_enums_values_and_columns_and_lists_them() {
    let folder = helpdesk();
    let text = folder.read(WORKING);
    let mut editor = Editor::start(folder, "utf-16");
    let mut listed = |method, text: &str, key: &str| -> Vec<String> {
        let reply = editor.ask(method, WORKING, text, json!({}));
        reply.as_array().unwrap().iter().map(|own| own[key].as_str().unwrap().to_owned()).collect()
    };
    for (from, to, expected) in [
        ("enum: channel", "enum: |", &["ticket_status", "channel"][..]),
        ("default: e-mail", "default: |", &["e-mail", "chat", "phone"]),
        ("value: solved", "value: |", &["open", "on_hold", "solved", "spam"]),
        ("columns: [words]", "columns: [{ name: | }]", &["ticket_id", "words"]),
        ("type: inet", "type: |", &["text", "tsvector", "enum"]),
    ] {
        let labels = listed("completion", &text.replacen(from, to, 1), "label");
        assert!(expected.iter().all(|&own| labels.contains(&own.to_owned())), "{to}: {labels:?}");
    }
    let outline = listed("documentSymbol", &format!("|{text}"), "name");
    assert_eq!(outline, ["ticket_status", "channel", "users", "tickets", "replies"]);
}
