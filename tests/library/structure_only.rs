//! Reading and writing snapshots that PostgreSQL would refuse.

use std::fs;

use spec::Project;
use spec::postgresql::v15_0::{self, Stored, Working};

use crate::project_fixture;
use crate::saving::file_with;
use crate::shop::{STORED, codes};

/// Each is the inside of a table that breaks one rule, with that rule's code.
const BROKEN_RULES: [(&str, &str); 6] = [
    ("columns: [{id: 1, name: xmin, type: text}]", "system-column"),
    (r#"columns: [{id: 1, name: a, type: text, default: "\0"}]"#, "nul-in-default"),
    (
        "columns: [{id: 1, name: a, type: text, default: null, constraints: {nullable: false}}]",
        "null-default",
    ),
    (
        "columns: [{id: 1, name: a, type: text}], \
         constraints: [{id: 1, name: k, type: unique, columns: [a, a]}]",
        "repeated-column",
    ),
    ("columns: [{id: 1, name: a, type: text}, {id: 2, name: a, type: date}]", "duplicate-name"),
    (
        "columns: [{id: 1, name: a, type: text}], \
         constraints: [{id: 1, name: k, type: unique, columns: [b]}]",
        "unknown-column",
    ),
];

fn snapshot(table: &str) -> String {
    format!("tables: [{{id: 1, name: t, {table}}}]")
}

#[test]
fn a_snapshot_that_breaks_a_rule_is_read_hashed_and_saved_but_has_no_sql() {
    let schema = v15_0::stored().structure_only();
    for (table, code) in BROKEN_RULES {
        let text = snapshot(table);
        assert_eq!(codes(&v15_0::stored().validate(&text)), [code]);
        let file = schema.parse(&text).unwrap();
        assert!(schema.has_hash(&file, &schema.content_hash(&text).unwrap()));

        let (_folder, path) = file_with("v1.yml", "tables: []\n");
        assert_eq!(codes(&v15_0::stored().save(&path, &file).unwrap_err()), [code]);
        schema.save(&path, &file).unwrap();
        let mut opened = schema.edit(&path).unwrap();
        assert_eq!(*opened, file);
        opened.description = Some("Edited".into());
        opened.save().unwrap();

        assert_eq!(codes(&schema.sql(&text).unwrap_err()), [code]);
        assert_eq!(codes(&schema.diagram(&text).unwrap_err()), [code]);
    }
    assert_eq!(schema.content_hash(STORED.1), v15_0::stored().content_hash(STORED.1));
}

#[test]
fn a_broken_rule_hides_no_mistake_in_the_structure() {
    let schema = v15_0::stored().structure_only();
    for (table, _) in BROKEN_RULES {
        for (from, to, code) in [
            ("type: text", "type: txt", "unknown-value"),
            ("type: text", "type: text, colour: red", "unknown-key"),
            ("type: text", "type: text, description: []", "wrong-type"),
            ("{id: 1, ", "{", "missing-key"),
        ] {
            let text = snapshot(&table.replacen(from, to, 1));
            assert_eq!(codes(&schema.validate(&text)), [code], "{text}");
        }
    }
}

#[test]
fn no_number_is_rounded() {
    let schema = spec::postgresql::v16_0::stored().structure_only();
    let report = |default: &str| {
        let column = format!("{{id: 1, name: xmin, type: numeric, default: {default}}}");
        schema.validate(snapshot(&format!("columns: [{column}]")))
    };
    for exact in ["9007199254740992", "0.1", "'9007199254740993'"] {
        assert_eq!(report(exact).to_string(), "");
    }
    for inexact in ["9007199254740993", "0.12345678901234567890123"] {
        assert_eq!(codes(&report(inexact)), ["inexact-number"]);
    }
}

#[test]
fn a_project_can_be_read_by_its_structure_and_is_still_validated_in_full() {
    let folder = tempfile::tempdir().unwrap();
    let tables = "[{id: 1, name: t, columns: [{id: 1, name: left_edge, type: text}]}]";
    project_fixture::write(folder.path(), &[(None, tables.into()), (Some(0), tables.into())]);
    for path in [project_fixture::stored(0), project_fixture::WORKING.into()] {
        let path = folder.path().join(path);
        fs::write(&path, fs::read_to_string(&path).unwrap().replace("left_edge", "xmin")).unwrap();
    }
    let outcomes = |project: &Project| {
        let schema = &project.schemas()[0];
        let reads = [
            schema.read_working::<Working>().is_ok(),
            schema.snapshots()[0].read::<Stored>().is_ok(),
            schema.is_edited().is_ok(),
        ];
        (reads, project.validate().is_valid())
    };
    let project = Project::discover(folder.path()).unwrap();
    assert_eq!(outcomes(&project), ([false; 3], false));
    assert_eq!(outcomes(&project.structure_only()), ([true; 3], false));
}
