//! The ids that `duplicate-id` suggests, in a project with a history.

use std::fs;

use crate::project_fixture::{WORKING, stored};
use crate::{Folder, users};

/// Returns a project whose id 7 is long gone, and whose working file has been given `columns`.
fn with_columns(columns: &str) -> Folder {
    let parent = "1 email text, 2 phone text";
    let folder = Folder::with_history(&["1 email text, 7 token text", parent, parent]);
    folder.edit(WORKING, &users(parent), &users(columns));
    folder
}

fn helps(folder: &Folder, path: &str) -> Vec<String> {
    let output = folder.run(&format!("validate {path} --format json")).json();
    let files = output["files"].as_array().unwrap().iter();
    let found = files.flat_map(|file| file["diagnostics"].as_array().unwrap());
    let duplicates = found.filter(|found| found["code"] == "duplicate-id");
    duplicates.map(|found| found["help"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn the_help_keeps_the_ids_of_the_parent_and_offers_one_that_was_never_used() {
    for (columns, expected, is_fixed) in [
        ("2 phone text, 2 city text", "8 is free", false),
        (
            "2 city text, 2 phone text",
            "`phone` has this id in the parent snapshot, so renumber the other: 8 is free",
            false,
        ),
        ("1 email text, 1 phone text", "give `phone` back its id in the parent snapshot, 2", false),
        // One of the two may be `phone`, renamed.
        ("2 mobile text, 2 city text", "8 is free", false),
        ("3 city text, 3 zip text", "both are new, so renumber this one: 8 is free", true),
    ] {
        let folder = with_columns(columns);
        for path in ["", WORKING] {
            assert_eq!(helps(&folder, path), [expected], "{columns}");
        }
        let before = folder.read(WORKING);
        assert_eq!((folder.run("validate --fix").code, folder.read(WORKING)), (1, before));
        assert_eq!(folder.run("validate --fix --unsafe-fixes").code == 0, is_fixed, "{columns}");
    }
}

#[test]
fn after_a_merge_each_later_object_gets_an_id_of_its_own() {
    let folder = with_columns("1 email text, 3 city text, 3 zip text, 3 street text");
    let table =
        |name| format!("{{id: 2, name: {name}, columns: [{{id: 1, name: a, type: text}}]}}");
    folder.edit(WORKING, "]}]", &format!("]}}, {}, {}]", table("posts"), table("tags")));
    assert_eq!(folder.run("validate --fix --unsafe-fixes").code, 0);
    let fixed = folder.read(WORKING);
    for object in
        ["3, name: city", "8, name: zip", "9, name: street", "2, name: posts", "3, name: tags"]
    {
        assert!(fixed.contains(object), "{object}: {fixed}");
    }
}

#[test]
fn nothing_is_renumbered_in_a_stored_file_or_without_a_known_parent() {
    let folder = with_columns("3 city text, 3 zip text");
    fs::remove_file(folder.path(stored(1))).unwrap();
    assert_eq!(helps(&folder, WORKING), ["8 is free"]);

    let path = stored(0).into_os_string().into_string().unwrap();
    folder.edit(&path, "id: 7", "id: 1");
    assert_eq!(
        helps(&folder, &path),
        ["restore the file, since the ids of a past snapshot must not change"]
    );
}
