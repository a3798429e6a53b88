//! `to_yaml` and `update`.

use std::cell::Cell;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::json;
use spec::postgresql::v15_0::{self, DateColumn, Stored, Table, Working};

use crate::properties::{PIECES, check};
use crate::shop::WORKING;
use crate::snapshots;

const LOOKALIKES: &[&str] = &[
    "no",
    "On",
    "y",
    "1.10",
    "010",
    "0x1F",
    "1_000",
    "1e3",
    ".inf",
    "2024-01-15",
    "12:30",
    "null",
    "~",
    "<<",
    "=",
    "",
];

fn stored_with(text: &str) -> Stored {
    let column = json!({"id": 1, "name": "c", "type": "text", "default": text});
    let table = json!({"id": 1, "name": "t", "columns": [column]});
    serde_json::from_value(json!({"description": text, "tables": [table]})).unwrap()
}

fn tables(working: &mut Working) -> &mut Vec<Table> {
    &mut working.snapshot.as_mut().unwrap().tables
}

#[test]
fn what_another_reader_could_take_for_something_else_is_quoted() {
    for word in LOOKALIKES {
        let yaml = v15_0::stored().to_yaml(&stored_with(word));
        assert!(yaml.starts_with(&format!("description: \"{word}\"\n")), "{yaml}");
    }
}

#[test]
fn hostile_strings_and_the_hash_come_back() {
    let piece =
        prop_oneof![4 => select(PIECES), 1 => select(LOOKALIKES), 1 => Just("some more words ")];
    let valid = Cell::new(0);
    check(8, &vec(piece, 0..24), |pieces| {
        let (schema, file) = (v15_0::stored(), stored_with(&pieces.concat()));
        let Ok(hash) = file.content_hash() else { return };
        valid.update(|count| count + 1);
        let old = "description: 'a' # why\ntables: [{id: 1, name: t, columns: [{id: 1, name: c, type: text, default: b}]}]";
        for yaml in [schema.to_yaml(&file), schema.update(old, &file).unwrap()] {
            assert_eq!(schema.parse(&yaml).as_ref().ok(), Some(&file), "{yaml}");
            assert_eq!(schema.content_hash(&yaml).unwrap(), hash);
        }
    });
    assert!(valid.get() > 1024, "only {} files are valid", valid.get());
}

#[test]
fn a_new_column_adds_only_its_own_lines() {
    let schema = v15_0::working();
    let mut working = schema.parse(WORKING.1).unwrap();
    assert_eq!(schema.update(WORKING.1, &working).unwrap(), WORKING.1);

    tables(&mut working)[0].columns.insert(1, DateColumn::new(90, "born_on").into());
    let added = "        - id: 90\n          name: born_on\n          type: date\n";
    let updated = schema.update(WORKING.1, &working).unwrap();
    assert!(updated.contains(added), "{updated}");
    assert_eq!(
        updated.replacen(added, "", 1).replace("\n\n", "\n"),
        WORKING.1.replace("\n\n", "\n")
    );
}

#[test]
fn a_comment_moves_and_goes_with_its_table() {
    let table = |id, name| {
        format!(
            "  # about {name}\n  - id: {id}\n    name: {name}\n    columns: [{{id: 1, name: c, type: text}}]\n"
        )
    };
    let [a, b, c] = [table(1, "a"), table(2, "b"), table(3, "c")];
    let (schema, text) = (v15_0::stored(), format!("tables:\n{a}{b}{c}"));
    let mut stored = schema.parse(&text).unwrap();
    stored.tables.remove(1);
    stored.tables.reverse();
    assert_eq!(schema.update(&text, &stored).unwrap(), format!("tables:\n{c}{a}"));
}

#[test]
fn a_change_under_an_alias_changes_that_use_alone() {
    let text = "tables:\n  - {id: 1, name: a, columns: &c [{id: 1, name: x, type: text}]}\n  - {id: 2, name: b, columns: *c}\n";
    let schema = v15_0::stored();
    for changed in [0, 1] {
        let mut stored = schema.parse(text).unwrap();
        stored.tables[changed].columns.push(DateColumn::new(2, "y").into());
        assert_eq!(schema.parse(schema.update(text, &stored).unwrap()).unwrap(), stored);
    }
}

#[test]
fn any_snapshot_can_be_updated_into_any_other() {
    check(1, &any::<(u64, u64, bool)>(), |(from, to, is_json)| {
        let schema = v15_0::tables();
        let [Ok(old), Ok(new)] =
            [from, to].map(|seed| schema.parse(snapshots::tables(seed).to_string()))
        else {
            return;
        };
        let text = if is_json {
            serde_json::to_string_pretty(&old).unwrap()
        } else {
            format!("# kept\n\n{}", schema.to_yaml(&old))
        };
        let updated = schema.update(&text, &new).unwrap();
        assert_eq!(schema.parse(&updated).unwrap(), new, "{updated}");
        assert!(if is_json {
            serde_json::from_str::<serde_json::Value>(&updated).is_ok()
        } else {
            updated.starts_with("# kept\n")
        });
    });
}

#[test]
fn text_that_does_not_parse_is_not_updated() {
    let report = v15_0::stored().update("tables: [", &stored_with("a")).unwrap_err();
    assert_eq!(crate::shop::codes(&report), ["syntax"]);
}
