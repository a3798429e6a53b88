//! `diff` and `sql` along a manifest's history.

use std::fs;

use serde_json::Value;

use crate::project_fixture::{MANIFEST, WORKING, stored};
use crate::{Folder, Run, assert_is_file, users};

/// The id 2 is dropped, and used again two snapshots later.
fn reused_id() -> Folder {
    Folder::with_history(&[
        "1 email text, 2 reset_token text",
        "1 email text",
        "1 mail text",
        "1 mail text, 2 public_bio text",
    ])
}

fn stored_name(position: usize) -> String {
    stored(position).to_str().unwrap().to_owned()
}

/// Returns each change as its kind and its column, and then the code of each diagnostic.
fn outline(folder: &Folder, args: &str) -> String {
    let output = folder.run(&format!("diff {args} --format json")).json();
    let text = |value: &Value| value.as_str().unwrap_or("users").to_owned();
    let changes = output["changes"].as_array().into_iter().flatten();
    let changes = changes.map(|own| format!("{} {}", text(&own["kind"]), text(&own["column"])));
    let codes = output["diagnostics"].as_array().unwrap().iter().map(|own| text(&own["code"]));
    changes.chain(codes).collect::<Vec<_>>().join(", ")
}

#[test]
fn an_id_that_a_snapshot_between_lacks_is_no_rename() {
    let folder = reused_id();
    let expected = "renamed mail, added public_bio, dropped reset_token, data-loss";
    for args in ["v0", "v0 v3", &stored_name(0), &format!("{} {WORKING}", stored_name(0))] {
        assert_eq!(outline(&folder, args), expected, "{args}");
    }
    assert_eq!(
        outline(&folder, "v3 v0"),
        "renamed email, added reset_token, dropped public_bio, data-loss"
    );
    folder.run("sql --from v0").assert_fails(1, "--allow data-loss");
    for (args, name) in
        [("diff v0", "history.txt"), ("sql --from v0 --allow data-loss", "history.sql.txt")]
    {
        assert_is_file(&folder.run(args).stdout, &format!("spec-cli/tests/cli/snapshots/{name}"));
    }
}

#[test]
fn two_branches_meet_at_their_common_ancestor() {
    let folder = Folder::with_branches(&[
        (None, users("1 email text, 2 fax text")),
        (Some(0), users("1 email text")),
        (Some(1), users("1 email text, 3 phone text")),
        (Some(1), users("1 email text, 3 city text")),
    ]);
    assert_eq!(outline(&folder, "v2"), "added city, dropped phone, data-loss");
    assert!(!folder.run("sql --from v2 --allow data-loss").stdout.contains("fax"));
}

#[test]
fn a_hazard_is_that_of_a_step_on_the_rows_that_can_be_there() {
    let required = "constraints: {nullable: false}";
    for (history, expected) in [
        // What the same migration has created is no loss.
        (["1 a text", "1 a text, 2 b text", "1 a text"], ""),
        (["1 a text, 2 b text", "1 a text", "1 a text, 2 b text"], "added b, dropped b, data-loss"),
        // The second step restores the type, but not the times of day.
        (["1 a timestamp", "1 a date", "1 a timestamp"], "data-loss"),
        (["1 a date", "1 a timestamp", "1 a date"], ""),
        (["1 a text", &format!("1 a text {required}"), "1 a text"], "may-fail"),
        ([&format!("1 a text {required}"), "1 a text", &format!("1 a text {required}")], ""),
        // Neither step is impossible, though the two ends have no conversion.
        (["1 a date", "1 a text", "1 a integer"], "type a, data-loss, may-fail"),
    ] {
        assert_eq!(outline(&Folder::with_history(&history), "v0"), expected, "{history:?}");
    }
    let undone = Folder::with_history(&["1 a timestamp", "1 a date", "1 a timestamp"]);
    assert!(undone.run("diff v0").stdout.ends_with("\nno net changes, 1 hazard\n"));
    undone.run("sql --from v0").assert_fails(1, "--allow data-loss");
}

#[test]
fn within_one_step_an_unlikely_rename_warns_and_does_not_stop_sql() {
    let folder = Folder::with_history(&["1 a text, 2 born date", "1 a text, 2 bio text"]);
    assert_eq!(outline(&folder, ""), "renamed bio, type bio, reused-id");
    folder.run("sql --from v0").assert_fails(0, "warning[reused-id]");

    let table = |name, column| {
        format!("[{{id: 1, name: {name}, columns: [{{id: 1, name: {column}, type: text}}]}}]")
    };
    for (column, is_reused) in [("token", false), ("title", true)] {
        let history = [(None, table("sessions", "token")), (Some(0), table("posts", column))];
        assert_eq!(outline(&Folder::with_branches(&history), "").contains("reused-id"), is_reused);
    }
}

#[test]
fn a_gap_in_the_history_is_a_warning_and_the_ends_are_compared_directly() {
    let direct = "renamed mail, renamed public_bio, incomplete-history";
    let folder = reused_id();
    fs::copy(folder.path(stored(0)), folder.path("copy.yml")).unwrap();
    assert_eq!(outline(&folder, "copy.yml"), direct);
    folder.edit("bfloo.yml", "PostgreSQL", "Postgres");
    assert_eq!(outline(&folder, &format!("{} {WORKING}", stored_name(0))), direct);
    folder.edit("bfloo.yml", "Postgres", "PostgreSQL");
    fs::remove_file(folder.path(stored(1))).unwrap();
    assert_eq!(outline(&folder, "v0"), direct);
    folder.run("sql --from v0").assert_fails(0, "the file of the snapshot `v1` is missing");
    assert_eq!(folder.run("diff v0 --deny incomplete-history").code, 1);

    let roots = Folder::with_branches(&[(None, users("1 a text")), (None, users("1 b text"))]);
    roots.run("sql --from v0").assert_fails(0, "have no common ancestor");
}

#[test]
fn a_stored_file_without_its_hash_stops_each_command_that_reads_it() {
    let folder = reused_id();
    folder.edit(&stored_name(1), "email", "e_mail");
    let by_path = format!("diff {}", stored_name(1));
    for args in
        ["diff v1", "diff v0", "diff v0 v1", &by_path, "sql v1", "sql --from v0 --allow data-loss"]
    {
        let run = folder.run(args);
        run.assert_fails(1, "error[hash-mismatch]");
        assert_eq!(run.stdout, "", "{args}");
    }
    assert_eq!(outline(&folder, "v2"), "added public_bio");
}

#[test]
fn a_mistake_in_the_manifest_that_may_hide_the_path_stops_a_migration() {
    let folder = reused_id();
    folder.edit(MANIFEST, "sync-state: local-only", "sync-state: lost");
    assert!(outline(&folder, "v0").contains("dropped reset_token"));
    folder.edit(MANIFEST, "parent-id: 00000001", "parent: 00000001");
    folder.run(&format!("sql --from {}", stored_name(0))).assert_fails(1, "manifest.yml");
}

#[test]
fn the_label_of_a_done_snapshot_is_refused_once_its_working_file_is_edited() {
    let folder = Folder::with_history(&["1 a text", "1 a text, 2 b text"]);
    folder.edit(MANIFEST, "draft", "done");
    assert_eq!(folder.run("sql v1").code, 0);
    folder.edit(WORKING, "name: b", "name: c");
    for args in ["diff v1", "diff v0 v1", "sql v1", "sql --from v1", "sql v1 --from v0"] {
        folder.run(args).assert_fails(1, "error[edited-done-snapshot]");
    }
    assert_eq!(outline(&folder, "v0"), "added c, edited-done-snapshot");
    assert_eq!(folder.run("sql").code, 0);
}

#[test]
fn an_edited_draft_that_is_compared_with_itself_is_a_warning() {
    let folder = Folder::with_history(&["1 a text", "1 a text, 2 b text"]);
    assert_eq!(outline(&folder, "v1"), "");
    folder.edit(WORKING, "name: b", "name: c");
    assert_eq!(outline(&folder, "v1"), "incomplete-history");
    assert_eq!(outline(&folder, &format!("{WORKING} {WORKING}")), "");
}

#[test]
fn a_stored_file_that_no_entry_lists_is_compared_directly() {
    let (folder, unlisted) = (reused_id(), stored_name(9));
    folder.write(&unlisted, folder.read(&stored_name(2)));
    for args in [format!("sql --from {unlisted} v2"), format!("sql --from v2 {unlisted}")] {
        folder
            .run(&args)
            .assert_fails(0, &format!("no entry of the manifest has the file `{unlisted}`"));
    }
    assert_eq!(outline(&folder, &format!("{unlisted} {unlisted}")), "");
}

#[test]
fn without_a_history_diff_shows_how_to_compare_with_a_revision() {
    let folder = Folder::with_history(&["1 a text, 2 b text"]);
    let revision = fs::File::open(folder.path(WORKING)).unwrap();
    fs::rename(folder.path(WORKING), folder.path("old.txt")).unwrap();
    folder.write(WORKING, folder.read("old.txt").replace(", {id: 2, name: b, type: text}", ""));
    fs::remove_dir_all(folder.path(".bfloo")).unwrap();

    let run = folder.run("diff --deny data-loss");
    assert!(run.code == 0 && run.stdout.contains("warning[missing-manifest]"), "{run:#?}");
    assert_eq!(folder.run("diff --deny missing-manifest").code, 1);
    assert!(folder.run("diff --format markdown").stdout.contains("app.yml | bfloo-spec diff"));
    folder.run("sql --from v0").assert_fails(2, "git show");
    let (_, shown) =
        run.stdout.split_once("`git show main:./db-schemas/app.yml | bfloo-spec ").unwrap();
    let args = format!("{} --deny data-loss", shown.split('`').next().unwrap());
    assert_eq!(Run::of(folder.command(&args).stdin(revision)).code, 1);
}

#[test]
fn sql_takes_a_label() {
    let folder = reused_id();
    assert_eq!(folder.run("sql v0"), folder.run(&format!("sql {}", stored_name(0))));
    assert!(folder.run("sql v0").stdout.contains("reset_token"));
    folder.run("sql v7").assert_fails(2, "neither a file nor the label");
    folder.run("sql v7.yml").assert_fails(2, "it does not exist");
}

#[test]
fn a_new_sequence_of_an_old_table_gets_a_note_about_its_grant() {
    let run = Folder::with_history(&["1 id integer", "1 id serial"]).run("sql --from v0");
    for output in [&run.stdout, &run.stderr] {
        assert!(output.contains("`GRANT USAGE` on the new sequence `users_id_seq`"), "{run:#?}");
    }
    let new_table = Folder::with_branches(&[(None, "[]".into()), (Some(0), users("1 id serial"))]);
    assert_eq!(new_table.run("sql --from v0").stderr, "");
}
