//! Several engines and versions side by side. `.ci/engines` builds the command with PostgreSQL v15.0
//! and v90.0, MySQL v8.0, and MariaDB v8.0, v10.6 and v15.0, and then runs these tests.

use serde_json::json;

use crate::editor::Editor;
use crate::engine_version::assert_refused;
use crate::{Folder, npm};

/// A list of tables that fits the schemas of every engine and version.
const TABLES: &str = "[{id: 1, name: t, columns: [{id: 1, name: a, type: text}]}]";

// The hashes of those tables. Another program has computed them from the canonical JSON.
const V15: &str = "sha256:2780ce136dace06a066bb80e6d736f1c2c36955f0ca2f3a77d14f83c3f8e11b1";
const V90: &str = "sha256:5fa51dc467929447b848a91fd7c19b8dbc992f264ed91912efa0200508c3404e";
const MYSQL: &str = "sha256:247e8d8454fb8e0cbf943a188fdbe0b9f8200dffe75bc93e3a0329db5bf9dd03";
const MARIADB: &str = "sha256:268dc8c63c97356b83f7aabe884eeedfc6e6430dfa1bd713ff31bea62c9dd47a";

const OLD: &str = ".bfloo/app/2026-05-04_v1.yml";
const NEW: &str = ".bfloo/app/2026-05-04_v2.yml";
const OTHER: &str = ".bfloo/legacy/2026-05-04_v1.yml";

fn stored(more: &str) -> String {
    format!("{more}\ntables: {TABLES}\n")
}

fn working(more: &str) -> String {
    format!("schema: {{name: App}}\nsnapshot:\n  label: next\n  {more}\n  tables: {TABLES}\n")
}

/// Returns a manifest of a chain of snapshots, each with its version and hash. The last is a draft.
fn manifest(snapshots: &[(&str, &str)]) -> String {
    let id = |number: usize| format!("{number:08}-0000-4000-8000-000000000000");
    let entry = |(number, &(version, hash)): (usize, &(&str, &str))| {
        let (label, status, file) = match number {
            _ if number == snapshots.len() => ("next".to_owned(), "draft", "current".to_owned()),
            _ => (format!("v{number}"), "done", format!("2026-05-04_v{number}.yml")),
        };
        let entry = json!({
            "label": label, "parent-id": (number > 1).then(|| id(number - 1)), "status": status,
            "database-version": version, "created-at": "2026-05-04T08:15:00Z", "file": file,
            "content-hash": hash, "sync-state": "local-only",
        });
        (id(number), entry)
    };
    let entries: serde_json::Map<_, _> = (1..).zip(snapshots).map(entry).collect();
    format!("{:#}", json!({"snapshots": entries}))
}

/// Returns a project of two engines, in which only the manifests tell the versions.
fn project() -> Folder {
    let config = "schemas:\n  app: {key: '${A}', engine: PostgreSQL}\n  \
                  legacy: {key: '${B}', engine: MySQL, socket: s}\n";
    Folder::of(&[
        (".bfloo/config.yml", config),
        (".bfloo/app/manifest.yml", &manifest(&[("v15.2", V15), ("v90.1", V90), ("v90.0", V90)])),
        (OLD, &stored("")),
        (NEW, &stored("")),
        ("db-schemas/app.yml", &working("")),
        (".bfloo/legacy/manifest.yml", &manifest(&[("v8.0", MYSQL), ("v8.0", MYSQL)])),
        (OTHER, &stored("")),
        ("db-schemas/legacy.yml", &working("")),
    ])
}

#[track_caller]
fn output(folder: &Folder, args: &str) -> String {
    let run = folder.run(args);
    assert_eq!((run.code, run.stderr.as_str()), (0, ""), "{args}: {}", run.stdout);
    run.stdout.trim_end().to_owned()
}

#[test]
#[ignore = "needs the build of .ci/engines"]
fn in_a_project_the_manifest_and_the_configuration_decide() {
    let folder = project();
    assert_eq!(output(&folder, "validate"), "valid: 8 files checked, 0 errors, 0 warnings");
    for (file, hash) in [
        (OLD, V15),
        (NEW, V90),
        ("db-schemas/app.yml", V90),
        (OTHER, MYSQL),
        ("db-schemas/legacy.yml", MYSQL),
    ] {
        assert_eq!(output(&folder, &format!("hash {file}")), hash, "{file}");
    }
    for file in [OLD, NEW] {
        folder.edit(file, "type: text", "type: money");
    }
    assert_refused(&folder, &format!("validate {OLD}"), "unknown-value");
    output(&folder, &format!("validate {NEW}"));
}

#[test]
#[ignore = "needs the build of .ci/engines"]
fn outside_a_project_the_file_decides_and_then_the_flag_and_then_the_oldest_version() {
    let modeline =
        |path| format!("# yaml-language-server: $schema=out/{path}/snapshot/stored.json");
    for (text, flag, hash) in [
        (stored(""), "", V15),
        (working(""), "", V15),
        (TABLES.to_owned(), "", V15),
        (working("engine-version: v15.0"), "", V15),
        (working("engine-version: v90.0"), "", V90),
        (stored("engine-version: v90.0"), "90", V90),
        (working("engine-version: v10.6"), "", MARIADB),
        (working("engine-version: v8.0"), "mysql:v8.0", MYSQL),
        (stored(&modeline("mysql/v8.0")), "", MYSQL),
        (stored(&modeline("postgresql/v90.0")), "", V90),
        (stored(&(modeline("postgresql/v15.0") + "\nengine-version: v90.0")), "", V90),
        (stored(""), "v15.0", V15),
        (TABLES.to_owned(), "v90.3", V90),
        (working(""), "v10.6", MARIADB),
    ] {
        let flag = if flag.is_empty() { String::new() } else { format!("--engine-version {flag}") };
        assert_eq!(
            output(&Folder::of(&[("a.yml", &text)]), &format!("hash a.yml {flag}")),
            hash,
            "{text} {flag}"
        );
    }
}

#[test]
#[ignore = "needs the build of .ci/engines"]
fn fitting_a_schema_decides_nothing() {
    for ty in ["money", "tinyint"] {
        let folder = Folder::of(&[("a.yml", &stored("").replace("text", ty))]);
        assert_refused(&folder, "hash a.yml", "unknown-value");
    }
}

#[test]
#[ignore = "needs the build of .ci/engines"]
fn a_contradiction_or_a_doubt_is_an_error() {
    let folder = project();
    folder.write("a.yml", working("engine-version: v90.0"));
    folder.write("b.yml", working("engine-version: v8.0"));
    for args in [
        &format!("hash {NEW} --engine-version v15.0"),
        &format!("hash {OTHER} --engine-version mariadb:v8.0"),
        &format!("sql {OTHER} --engine-version v15.0"),
        "hash a.yml --engine-version v15.0",
        "hash a.yml --engine-version v10.6",
        "hash b.yml",
    ] {
        assert_refused(&folder, args, "wrong-version");
    }
    assert_eq!(
        folder
            .run("validate --engine-version v90.0")
            .stdout
            .matches("error[wrong-version]")
            .count(),
        3
    );
    folder.write("db-schemas/app.yml", working("engine-version: v15.0"));
    for args in ["validate", "hash db-schemas/app.yml", "sql db-schemas/app.yml"] {
        assert_refused(&folder, args, "wrong-version");
    }
}

#[test]
#[ignore = "needs the build of .ci/engines"]
fn a_mistake_in_the_version_gets_one_message() {
    for (line, code) in [
        ("engine-version: v91.0", "unknown-value"),
        ("engine-version: v90", "unknown-value"),
        ("engine_version: v90.0", "unknown-key"),
    ] {
        let folder = Folder::of(&[("a.yml", &working(line).replace("text", "money"))]);
        assert_refused(&folder, "validate a.yml", code);
    }
}

#[test]
#[ignore = "needs the build of .ci/engines"]
fn a_snapshot_is_fixed_under_the_version_of_the_fixed_manifest() {
    let folder = project();
    let entry = |key: &str| format!(r#""{key}": "v90.0""#);
    folder.edit(".bfloo/app/manifest.yml", &entry("database-version"), &entry("database_version"));
    let with_key = |key: &str| working("").replace("name: t,", &format!("name: t, {key}: [],"));
    folder.write("db-schemas/app.yml", with_key("Triggers"));
    folder.run("validate --fix");
    assert_eq!(folder.read("db-schemas/app.yml"), with_key("triggers"));
}

#[test]
#[ignore = "needs the build of .ci/engines"]
fn only_what_the_model_holds_gets_sql() {
    let folder = project();
    assert_eq!(output(&folder, &format!("sql {NEW}")), output(&folder, &format!("sql {OLD}")));
    folder.edit("db-schemas/app.yml", "name: a,", "name: b,");
    assert!(output(&folder, &format!("sql --from {OLD}")).contains(r#"RENAME COLUMN "a" TO "b""#));

    folder.write("type.yml", stored("engine-version: v90.0").replace("text", "money"));
    folder.write(
        "key.yml",
        stored("engine-version: v90.0").replace("name: t,", "name: t, triggers: [x],"),
    );
    folder.write("top.yml", stored("engine-version: v90.0\nextensions: [x]"));
    for file in [OTHER, "db-schemas/legacy.yml", "type.yml", "key.yml", "top.yml"] {
        // The hash covers all that a snapshot holds.
        assert!(![V15, V90].contains(&output(&folder, &format!("hash {file}")).as_str()), "{file}");
        for command in ["sql", "diagram", &format!("diff {NEW}"), &format!("sql {NEW} --from")] {
            assert_refused(&folder, &format!("{command} {file}"), "no-snapshot");
        }
    }
}

#[test]
#[ignore = "needs the build of .ci/engines"]
fn each_entry_of_a_configuration_and_each_manifest_is_held_to_its_engine() {
    for (file, from, to, code) in [
        (".bfloo/config.yml", "engine: PostgreSQL", "engine: PostgreSQL, socket: s", "unknown-key"),
        (".bfloo/config.yml", "socket: s", "socket: 1", "wrong-type"),
        (".bfloo/legacy/manifest.yml", "v8.0", "v90.0", "unsupported-version"),
    ] {
        let folder = project();
        folder.edit(file, from, to);
        assert_refused(&folder, "validate", code);
        assert_refused(&folder, &format!("validate {file}"), code);
    }
}

#[test]
#[ignore = "needs the build of .ci/engines"]
fn the_bfloo_cli_is_known_to_refuse_the_others() {
    let folder = project();
    let warnings = |file: &str| output(&folder, &format!("validate --dialect cli {file}"));
    assert!(warnings(".bfloo/config.yml").contains("refuses any engine but PostgreSQL"));
    assert!(warnings("db-schemas/app.yml").contains("add `engine-version: v90.0`"));
    // Only the entry of v15.2 may be told to write `v15.0`.
    let manifest = warnings(".bfloo/app/manifest.yml");
    assert_eq!(
        (manifest.matches("write `v15.0`").count(), manifest.matches("it reads only").count()),
        (1, 2)
    );
}

#[test]
#[ignore = "needs the build of .ci/engines"]
fn show_and_sample_take_the_oldest_version_or_the_flags() {
    let folder = Folder::of(&[]);
    for (args, path) in [
        ("working", "postgresql/v15.0/snapshot/working.json"),
        ("config", "config/postgresql.json"),
        ("tables --engine-version v90.0", "postgresql/v90.0/tables.json"),
        ("stored --engine-version mariadb:v15.0", "mariadb/v15.0/snapshot/stored.json"),
        ("config --engine-version v10.6", "config/mariadb.json"),
    ] {
        assert_eq!(
            output(&folder, &format!("show {args}")),
            spec::schema_by_path(path).unwrap().as_str().trim_end()
        );
    }
    assert_eq!(output(&folder, "show --engine-version v90.0").lines().count(), 5);
    folder.run("show working --engine-version v8.0").assert_fails(2, "`MariaDB` and of `MySQL`");
    folder
        .run("show mysql/v8.0/tables.json --engine-version v90.0")
        .assert_fails(2, "is not a schema of");
    assert!(output(&folder, "sample").contains("engine-version: v15.0"));
    assert!(
        output(&folder, "sample manifest --engine-version v90.0")
            .contains("database-version: v90.0")
    );
    assert_eq!(folder.run("sample --engine-version v10.6").code, 4);
}

#[test]
#[ignore = "needs the build of .ci/engines"]
fn completion_follows_each_files_schema() {
    let mut editor = Editor::start(project(), "utf-8");
    let mut own_words = |name: &str, text: &str| {
        let items = editor.ask("completion", name, text, json!({}));
        let is_offered =
            |word: &&str| items.as_array().unwrap().iter().any(|item| item["label"] == *word);
        ["serial", "money", "tinyint", "socket", "envs"]
            .into_iter()
            .filter(is_offered)
            .collect::<Vec<_>>()
            .join(" ")
    };
    let at_type = |text: String| text.replace("type: text", "type: |");
    for (name, text, expected) in [
        (OLD, at_type(stored("")), "serial"),
        (NEW, at_type(stored("")), "serial money"),
        (OTHER, at_type(stored("")), "tinyint"),
        ("db-schemas/app.yml", at_type(working("")), "serial money"),
        ("db-schemas/legacy.yml", at_type(working("")), "tinyint"),
        ("a.yml", at_type(working("")), "serial"),
        ("a.yml", at_type(working("engine-version: v90.0")), "serial money"),
        ("a.yml", at_type(working("engine-version: v10.6")), "tinyint"),
        (".bfloo/config.yml", "schemas:\n  a:\n    engine: MySQL\n    |".to_owned(), "socket"),
        (".bfloo/config.yml", "schemas:\n  a:\n    engine: PostgreSQL\n    |".to_owned(), "envs"),
    ] {
        assert_eq!(own_words(name, &text), expected, "{name}: {text}");
    }
}

#[test]
#[ignore = "needs the build of .ci/engines"]
fn the_npm_package_gets_an_accessor_for_each_schema() {
    let code = npm::accessors();
    assert!(code.contains("export const mysql = {") && code.contains("  v90_0: {"), "{code}");
    assert_eq!(code.matches("accessor<").count(), spec::schemas().len());
}
