//! Compiling a whole tree: the fixture has two engines and three versions.

use std::collections::BTreeMap;
use std::fs;

use serde_json::{Value, json};
use snapbox::{assert_data_eq, file};
use spec_build::{Compiler, ErrorKind};

use crate::Folder;

fn compiled(folder: &Folder) -> BTreeMap<String, String> {
    let output = folder.compiler().compile().unwrap();
    output.files().map(|(path, text)| (path.to_owned(), text.to_owned())).collect()
}

#[test]
fn each_engine_and_version_gets_its_files_and_its_place_in_the_map() {
    let files = compiled(&Folder::two_engines());
    let id = |path: &str| {
        let id = serde_json::from_str::<Value>(&files[path]).unwrap()["$id"].take();
        assert_eq!(id, format!("https://schemas.example/{path}"));
        id
    };
    let version = |folder: &str| {
        let [tables, stored, working] = ["tables", "snapshot/stored", "snapshot/working"]
            .map(|name| id(&format!("{folder}/{name}.json")));
        json!({"tables": tables, "snapshot": {"stored": stored, "working": working}})
    };
    let expected = json!({
        "project": {
            "manifest": id("manifest.json"),
            "config": {"mariadb": id("config/mariadb.json"), "sqlite": id("config/sqlite.json")},
        },
        "engines": {
            "mariadb": {"v10.6": version("mariadb/v10.6"), "v11.4": version("mariadb/v11.4")},
            "sqlite": {"v3.45": version("sqlite/v3.45")},
        },
    });
    assert_eq!(serde_json::from_str::<Value>(&files["smap.json"]).unwrap(), expected);
    assert_eq!(files.len(), 13);
}

#[test]
fn a_configuration_holds_only_its_own_engine() {
    let with_conditions = Folder::two_engines();
    let with_branches = Folder::two_engines();
    let branch = |engine: &str| {
        let connection =
            json!({"$ref": format!("engines/{}.json#/$defs/Connection", engine.to_lowercase())});
        json!({
            "properties": {"engine": {"const": engine}, "envs": {"additionalProperties": connection}},
        })
    };
    let schemas = json!({"additionalProperties": {"oneOf": [branch("MariaDB"), branch("SQLite")]}});
    let base = json!({"properties": {"schemas": schemas}, "$defs": {"Path": {"type": "string"}}});
    with_branches.write("project/config/base.json", base.to_string());

    for files in [with_conditions, with_branches].map(|folder| compiled(&folder)) {
        let has = |path: &str| {
            ["MariaDB", "socket", "SQLite", "journal"].map(|word| files[path].contains(word))
        };
        assert_eq!(has("config/mariadb.json"), [true, true, false, false]);
        assert_eq!(has("config/sqlite.json"), [false, false, true, true]);
    }
}

#[test]
fn the_output_does_not_depend_on_the_folder() {
    assert_eq!(compiled(&Folder::two_engines()), compiled(&Folder::two_engines()));
}

#[test]
fn a_stray_keyword_is_a_warning_unless_warnings_are_denied() {
    let folder = Folder::two_engines();
    folder.edit("engines/table.json", "\"type\"", "\"unevaluatedProperties\": false,\n\"type\"");
    let output = folder.compiler().compile().unwrap();
    let [warning] = output.warnings() else { panic!("{:?}", output.warnings()) };
    assert!(
        folder.relative(warning).starts_with("engines/table.json:3:3: `unevaluatedProperties`")
    );
    let error = folder.compiler().deny_warnings(true).compile().unwrap_err();
    assert_eq!((error.kind(), error.problems()), (ErrorKind::ValidationFailed, output.warnings()));
}

#[test]
fn a_broken_registry_entry_is_blamed_on_its_line() {
    for (from, to, message) in [
        (
            "v11.4",
            "v12.0",
            "_registry_.json:4:5: the entry for MariaDB v12.0 lacks a file: \
             `engines/mariadb/v12.0/tables.json`",
        ),
        ("SQLite", "Oracle", "_registry_.json:5:5: the entry for Oracle lacks a file"),
        ("SQLite", "mariadb", "_registry_.json:5:5: the engines `MariaDB` and `mariadb` collide"),
        ("v11.4", "v10.6", "_registry_.json:4:5: MariaDB v10.6 is listed twice"),
        (
            "v11.4",
            "../v11.4",
            "_registry_.json:4:65: the version `../v11.4` cannot be the name of a folder",
        ),
    ] {
        let folder = Folder::two_engines();
        folder.edit("_registry_.json", from, to);
        let error = folder.relative(folder.compiler().compile().unwrap_err());
        assert!(error.starts_with(message), "{error}");
    }
}

#[test]
fn a_missing_registry_and_a_relative_base_url_are_refused() {
    let folder = Folder::two_engines();
    assert_eq!(
        Compiler::new(folder.path(""), "schemas").compile().unwrap_err().kind(),
        ErrorKind::InvalidSchema
    );
    fs::remove_file(folder.path("_registry_.json")).unwrap();
    assert_eq!(folder.compiler().compile().unwrap_err().kind(), ErrorKind::NotFound);
}

fn generated(path: &str) -> String {
    let folder = Folder::two_engines();
    let output = folder.compiler().typescript(true).markdown(true).compile().unwrap();
    output.files().find(|(own, _)| *own == path).unwrap().1.to_owned()
}

#[test]
fn awkward_names_and_descriptions_survive_in_typescript() {
    assert_data_eq!(generated("manifest.d.ts"), file!["snapshots/manifest.d.ts.txt"].raw());
}

#[test]
fn awkward_names_and_descriptions_survive_in_markdown() {
    assert_data_eq!(generated("manifest.md"), file!["snapshots/manifest.md.txt"].raw());
}

#[test]
fn a_configuration_has_the_types_of_its_own_engine() {
    assert!(generated("config/sqlite.d.ts").contains("envs?: { [key: string]: Connection };"));
}

#[test]
fn our_own_sources_have_no_warning_and_no_untyped_value() {
    let compiler = spec_build::Compiler::new("../schemas-src", "https://schemas.example");
    assert_eq!(compiler.typescript(true).compile().unwrap().warnings(), []);
}
