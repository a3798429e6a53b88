//! `import`, and a dump as the old side of `diff` and `sql --from`.

use std::fs::File;

use crate::{Folder, Run};

const SCRIPT: &str =
    "CREATE TABLE users (email text);\nCREATE VIEW emails AS SELECT email FROM users;\n";
const WORKING: &str = "db-schemas/shop.yml";

/// Runs the command with the file `name` as its standard input.
fn piped(folder: &Folder, name: &str, args: &str) -> Run {
    Run::of(folder.command(args).stdin(File::open(folder.path(name)).unwrap()))
}

#[test]
fn the_file_goes_to_standard_output_and_all_else_to_standard_error() {
    let folder = Folder::of(&[("dump", SCRIPT)]);
    let run = piped(&folder, "dump", "import --name Shop --label v1 --engine-version v15.0");
    let start = "schema:\n  name: Shop\n\nsnapshot:\n  label: v1\n  engine-version: v15.0\n";
    assert!(run.code == 0 && run.stdout.starts_with(start), "{run:#?}");
    assert!(
        run.stderr.contains("<stdin>:2:13") && run.stderr.ends_with("left out 1 thing\n"),
        "{run:#?}"
    );
    assert!(!folder.run("import dump --allow not-imported").stderr.contains("warning"));
}

#[test]
fn nothing_is_printed_or_written_after_an_error() {
    let folder = Folder::of(&[
        ("d.sql", SCRIPT),
        ("w.yml", "schema: {name: Shop}\n"),
        ("archive/toc.dat", "PGDMP"),
    ]);
    for (args, code, words) in [
        ("import d.sql --deny not-imported", 1, "error[not-imported]"),
        ("import d.sql --deny not-imported --update w.yml", 1, "error[not-imported]"),
        ("import --update w.yml", 1, "empty-file"),
        ("import d.sql --label=", 1, "label"),
        ("import archive", 1, "directory format"),
        ("import absent.sql", 2, "does not exist"),
        ("import d.sql --update absent.yml", 2, "does not exist"),
        ("import d.sql --target-schema pg_catalog", 2, "unusable-target-schema"),
        ("diff w.yml d.sql", 2, "only the old side"),
    ] {
        let run = folder.run(args);
        run.assert_fails(code, words);
        assert_eq!(
            (&*run.stdout, &*folder.read("w.yml")),
            ("", "schema: {name: Shop}\n"),
            "{args}"
        );
    }
}

#[test]
fn a_dump_in_a_pipe_is_compared_with_the_working_file_of_the_project() {
    let folder = Folder::shop();
    folder.write("dump", folder.run("sql").stdout);
    let same = piped(&folder, "dump", "diff --exit-code -");
    assert_eq!((same.code, &*same.stdout, &*same.stderr), (0, "no changes\n", ""));

    folder.write("dump", folder.run("sql v1.1.0").stdout + "CREATE VIEW v AS SELECT 1;");
    let drift = piped(&folder, "dump", "diff --exit-code --format json -");
    assert_eq!(
        (drift.code, &drift.json()["old"], &drift.json()["changes"][0]["table"]),
        (1, &"<stdin>".into(), &"orders".into())
    );
    assert!(drift.stderr.contains("leaves out 1 thing"), "{drift:#?}");
    assert_eq!(
        piped(&folder, "dump", "sql --from -").stdout,
        folder.run("sql --from v1.1.0").stdout
    );
}

#[test]
fn the_target_schema_says_which_tables_of_a_dump_count() {
    let tables = "[{id: 1, name: t, columns: [{id: 1, name: a, type: text}]}]";
    let folder = Folder::of(&[
        ("d.sql", "CREATE TABLE app.t (a text); CREATE TABLE public.u (a text);"),
        ("t.yml", tables),
    ]);
    assert_eq!(folder.run("diff --exit-code --target-schema app d.sql t.yml").code, 0);
    assert_eq!(folder.run("diff --exit-code d.sql t.yml").code, 1);
    assert!(folder.run("import d.sql --target-schema app").stdout.contains("name: t\n"));
}

#[test]
fn an_update_gives_no_id_that_the_history_has_used() {
    let folder = Folder::with_history(&["1 email text, 2 age integer", "1 email text"]);
    folder.write("d.sql", "CREATE TABLE users (email text, phone text);");
    let working =
        std::fs::read_dir(folder.path("db-schemas")).unwrap().next().unwrap().unwrap().path();
    let run = folder.run(&format!("import d.sql --update {}", working.display()));
    assert_eq!(
        (run.code, &*run.stdout),
        (0, "~ table users\n    + column phone: text\n"),
        "{run:#?}"
    );
    assert!(std::fs::read_to_string(working).unwrap().contains("id: 3, name: phone"));
}

#[test]
fn an_update_from_the_files_own_sql_leaves_it_as_it_is() {
    let folder = Folder::shop();
    folder.write("d.sql", folder.run("sql").stdout);
    let run = folder.run(&format!("import d.sql --update {WORKING}"));
    assert!(run.code == 0 && run.stderr.ends_with("shop.yml is as it was\n"), "{run:#?}");
    assert_eq!(folder.read(WORKING), crate::WORKING);
    folder
        .run("import d.sql --update .bfloo/shop/snapshots/2026-03-02_v1.0.0.yml")
        .assert_fails(1, "error[");
}
