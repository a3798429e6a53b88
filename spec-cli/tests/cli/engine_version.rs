//! Which engine and version a file is taken for. `engines.rs` has the cases that need several.

use crate::{Folder, WORKING};

const STORED: &str = ".bfloo/shop/snapshots/2026-03-02_v1.0.0.yml";
const SNAPSHOT_COMMANDS: [&str; 5] =
    ["validate", "hash", "sql", "diagram", "diff db-schemas/shop.yml"];

/// Checks that the command fails with one error, which has `code`.
#[track_caller]
pub(crate) fn assert_refused(folder: &Folder, args: &str, code: &str) {
    let run = folder.run(args);
    let output = format!("{}{}", run.stdout, run.stderr);
    assert!(run.code == 1 && output.contains(&format!("error[{code}]")), "{args}: {run:#?}");
    assert_eq!(output.matches("error[").count(), 1, "{args}: {output}");
}

#[test]
fn a_files_own_version_changes_no_result() {
    let folder = Folder::shop();
    let with_file = SNAPSHOT_COMMANDS.map(|command| format!("{command} {STORED}"));
    let others = [
        "validate",
        "validate bfloo.yml",
        "fmt --check",
        "diff",
        "sql --from v1.1.0",
        "show",
        "show working",
        "sample manifest",
    ];
    for command in with_file.iter().map(String::as_str).chain(others) {
        let plain = folder.run(command);
        assert!(!plain.stdout.is_empty(), "{command}: {plain:#?}");
        for version in ["v15.0", "15", "PostgreSQL:v15.4"] {
            let run = folder.run(&format!("{command} --engine-version {version}"));
            // A list of one version's schemas may be shorter than that of all.
            assert!(
                run == plain || command == "show" && run.code == 0,
                "{command} {version}: {run:#?}"
            );
        }
    }
}

#[test]
fn a_version_without_schemas_is_a_wrong_call() {
    let folder = Folder::shop();
    for command in ["validate", "fmt", "diff", "sql", "diagram", "hash bfloo.yml", "show", "sample"]
    {
        for version in ["v9.6", "latest", "oracle:v15.0"] {
            folder
                .run(&format!("{command} --engine-version {version}"))
                .assert_fails(2, "name `v15.0`");
        }
    }
    folder
        .run("validate --engine-version v15.0 --schema a.json b.yml")
        .assert_fails(2, "cannot be used with");
}

#[test]
fn a_flag_that_contradicts_a_file_is_an_error() {
    let folder = Folder::shop();
    folder.write("old.yml", WORKING.replace("v15.0", "v14.0"));
    for command in SNAPSHOT_COMMANDS.into_iter().chain(["fmt"]) {
        assert_refused(
            &folder,
            &format!("{command} old.yml --engine-version v15.0"),
            "wrong-version",
        );
    }
    assert_refused(&folder, "validate old.yml", "unknown-value");
}

#[test]
fn a_file_whose_entry_has_no_schemas_is_refused_but_can_be_formatted() {
    let folder = Folder::shop();
    folder.edit(".bfloo/shop/manifest.yml", "database-version: v15.0", "database-version: v9.6");
    for command in SNAPSHOT_COMMANDS {
        assert_refused(&folder, &format!("{command} {STORED}"), "unsupported-version");
    }
    assert_refused(&folder, "validate", "unsupported-version");
    assert_eq!(folder.run("fmt --check").code, 0);
}

#[test]
fn a_file_of_an_unknown_engine_gets_no_sql_of_postgresql() {
    let folder = Folder::shop();
    let sql = folder.run("sql db-schemas/shop.yml");
    folder.edit("bfloo.yml", "engine: PostgreSQL", "engine: postgres");
    assert_eq!(folder.run("sql db-schemas/shop.yml").stdout, sql.stdout);
    folder.edit("bfloo.yml", "engine: postgres", "engine: Oracle");
    for command in SNAPSHOT_COMMANDS {
        for file in ["db-schemas/shop.yml", STORED] {
            assert_refused(&folder, &format!("{command} {file}"), "unsupported-engine");
        }
    }
}

#[cfg(unix)]
#[test]
fn a_folder_that_is_a_link_out_of_the_project_keeps_its_manifest() {
    let (folder, outside) = (Folder::shop(), Folder::of(&[]));
    folder.edit(".bfloo/shop/manifest.yml", "database-version: v15.0", "database-version: v9.6");
    std::fs::rename(folder.path(".bfloo"), outside.path("history")).unwrap();
    std::os::unix::fs::symlink(outside.path("history"), folder.path(".bfloo")).unwrap();
    assert_refused(&folder, &format!("hash {STORED}"), "unsupported-version");
}
