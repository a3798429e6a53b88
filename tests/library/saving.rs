//! `save` and `edit` lose nothing that is in the file.

use std::fs;
use std::path::PathBuf;

use spec::postgresql::{self, v15_0};
use spec::{Dialect, Kind};
use tempfile::TempDir;

use crate::shop::{CONFIG, FILES, File, WORKING, codes};

pub(crate) fn file_with(name: &str, text: &str) -> (TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(&path, text).unwrap();
    (folder, path)
}

#[test]
fn an_open_file_is_saved_only_over_what_it_has_read_or_saved() {
    let (_folder, path) = file_with("shop.yml", WORKING.1);
    let mut file = v15_0::working().edit(&path).unwrap();
    for name in ["First", "First", "Second"] {
        file.schema.name = name.into();
        file.save().unwrap();
        assert_eq!(fs::read_to_string(&path).unwrap(), WORKING.edited("Shop", name));
    }

    let theirs = WORKING.edited("Shop", "Second # theirs");
    fs::write(&path, &theirs).unwrap();
    assert_eq!(codes(&file.save().unwrap_err()), ["unwritable-file"]);
    assert_eq!(fs::read_to_string(&path).unwrap(), theirs);

    fs::remove_file(&path).unwrap();
    assert_eq!(codes(&file.save().unwrap_err()), ["unwritable-file"]);
    assert!(!path.exists());
}

#[test]
fn no_file_is_saved_over_one_of_another_kind() {
    let tables = File(Kind::Tables, "[{id: 1, name: t, columns: [{id: 1, name: c, type: text}]}]");
    let short_working = File(Kind::Working, "schema: {name: Shop}");
    let files = || FILES.into_iter().chain([tables, short_working]);
    let foreign = [
        "schema: a.graphql\ndocuments: b\ngenerates: c",
        "description: a\nb: 1\nc: 2",
        "- hosts: all",
        "text",
    ];
    for new in files() {
        let value = new.schema().parse(new.1).unwrap();
        let old_files = files().map(|old| (old.1, old.0 == new.0));
        for (old, is_same_kind) in old_files.chain(foreign.map(|text| (text, false))) {
            let (_folder, path) = file_with("a.yml", old);
            match new.schema().save(&path, &value) {
                Ok(()) => assert!(is_same_kind, "a {} file replaced {old}", new.0),
                Err(report) => {
                    assert_eq!(
                        (codes(&report), is_same_kind),
                        (vec!["wrong-kind"], false),
                        "{report}"
                    );
                    assert_eq!(fs::read_to_string(&path).unwrap(), old);
                }
            }
        }
    }
}

#[test]
fn a_file_with_mistakes_can_be_saved_over() {
    let value = WORKING.schema().parse(WORKING.1).unwrap();
    for old in ["{}", "shema: {}", "schema: 1\nextra: 2"] {
        let (_folder, path) = file_with("a.yml", old);
        WORKING.schema().save(&path, &value).unwrap();
        assert_eq!(WORKING.schema().open(&path).unwrap(), value);
    }
}

#[test]
fn a_configuration_is_saved_in_the_dialect_of_its_path() {
    let schema = postgresql::config();
    let config = schema.parse(CONFIG.1).unwrap();
    for (dialect, other) in [(Dialect::Cli, Dialect::Spec), (Dialect::Spec, Dialect::Cli)] {
        let folder = tempfile::tempdir().unwrap();
        let saved = |path: PathBuf| {
            schema.save(&path, &config.in_dialect(other)).unwrap();
            schema.open(path).unwrap()
        };
        assert_eq!(saved(dialect.config_path(folder.path())), config.in_dialect(dialect));
        assert_eq!(saved(folder.path().join("copy.yml")), config.in_dialect(other));
    }
}

#[test]
fn a_key_that_gets_another_spelling_keeps_its_place_and_its_comments() {
    let text = CONFIG
        .edited("      local:\n", "      local: &local\n")
        .replace("ssl-mode: disable", "# why\n        ssl-mode: disable # so")
        + "      copy: *local\n";
    let (_folder, path) = file_with("bfloo.yml", &text.replace("ssl-mode", "sslmode"));
    postgresql::config().edit(&path).unwrap().save().unwrap();
    assert_eq!(fs::read_to_string(&path).unwrap(), text);
}
