//! Changes and SQL for the files of a project, which has a history and environments.

use std::fs;

use spec::{ChangeKind, Code, Input, MatchBy, Project, SqlOptions};
use tempfile::TempDir;

use crate::project_fixture::{self, MANIFEST, WORKING};

/// Returns a project in which the second column is dropped, and its id then used again.
fn project() -> TempDir {
    let table = |more: &str| {
        format!("[{{id: 1, name: users, columns: [{{id: 1, name: email, type: text}}{more}]}}]")
    };
    let second = |name| table(&format!(", {{id: 2, name: {name}, type: text}}"));
    let folder = TempDir::new().unwrap();
    project_fixture::write(
        folder.path(),
        &[(None, second("token")), (Some(0), table("")), (Some(1), second("bio"))],
    );
    folder
}

fn edit(folder: &TempDir, name: &str, from: &str, to: &str) {
    let path = folder.path().join(name);
    fs::write(&path, fs::read_to_string(&path).unwrap().replace(from, to)).unwrap();
}

fn ends(folder: &TempDir) -> [Input; 2] {
    [project_fixture::stored(0), WORKING.into()]
        .map(|path| Input::open(folder.path().join(path)).unwrap())
}

#[test]
fn two_files_of_one_manifest_are_compared_along_its_path() {
    let folder = project();
    let [old, new] = ends(&folder);
    let changes = new.diff(Some(&old), None, MatchBy::Id).unwrap();
    let kinds: Vec<_> = changes.iter().map(|change| change.kind).collect();
    assert_eq!(kinds, [ChangeKind::Added, ChangeKind::Dropped]);
    assert_eq!(changes.sql().unwrap_err().diagnostics()[0].code(), "data-loss");
}

#[test]
fn a_snapshot_that_is_opened_as_recorded_must_have_its_hash() {
    let folder = project();
    edit(&folder, MANIFEST, "draft", "done");
    edit(&folder, WORKING, "bio", "about");
    let project = Project::discover(folder.path()).unwrap();
    let recorded = project.schemas()[0].current().unwrap().open().unwrap();
    assert_eq!(recorded.sql(None).unwrap_err().diagnostics()[0].code(), "edited-done-snapshot");
    assert!(Input::open(recorded.path()).unwrap().sql(None).is_ok());
}

#[test]
fn the_sql_of_a_projects_file_is_for_its_target_schema() {
    let folder = project();
    let env = |name| format!("{name}: {{host: db, db-name: a, user: a, target-schema: {name}}}");
    edit(&folder, "bfloo.yml", "PostgreSQL", &format!("PostgreSQL\n    envs: {{{}}}", env("one")));
    let scripts = || {
        let [old, new] = ends(&folder);
        let changes = new.diff(Some(&old), None, MatchBy::Id).unwrap();
        let changes = changes.allow(Code::find("data-loss").unwrap());
        assert!(!changes.sql_with(&SqlOptions::default()).unwrap().contains("one"));
        [new.sql(None).unwrap(), changes.sql().unwrap()]
    };
    assert!(scripts().iter().all(|sql| sql.contains("\nSET search_path = \"one\";\n")));

    edit(&folder, "bfloo.yml", "envs: {", &format!("envs: {{{}, ", env("two")));
    assert!(scripts().iter().all(|sql| sql.contains("\n-- unknown-target-schema: ")));
    let project = Project::discover(folder.path()).unwrap();
    let options = |env| project.schemas()[0].sql_options(env).unwrap();
    assert_eq!(options(None).warning().unwrap().path(), Some(project.config_path()));
    assert_eq!(options(Some("two")), SqlOptions::default().target_schema("two").unwrap());
}
