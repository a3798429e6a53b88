//! Findings in what an alias or a merge has copied.

use spec::postgresql::v15_0;

use crate::shop::places;

fn findings(columns_of_two_tables: [&str; 2]) -> Vec<(&'static str, usize, usize)> {
    let [a, b] = columns_of_two_tables;
    let text = format!(
        "- {{id: 1, name: a, columns: [\n    {a}]}}\n- {{id: 2, name: b, columns: [\n    {b}]}}\n"
    );
    places(&v15_0::tables().validate(text))
}

#[test]
fn an_alias_stands_for_its_value() {
    assert_eq!(findings(["&c {id: 1, name: x, type: text}", "*c"]), []);
}

#[test]
fn a_mistake_in_an_anchored_value_is_reported_there_once() {
    assert_eq!(findings(["&c {id: 1, name: x, type: txt}", "*c"]), [("unknown-value", 2, 31)]);
}

#[test]
fn a_mistake_that_only_the_alias_makes_is_reported_at_the_alias() {
    let found = findings(["&c {id: 1, name: x, type: text}", "{id: 2, name: x, type: date}, *c"]);
    assert_eq!(found, [("duplicate-name", 4, 35)]);
    let found = findings(["{id: 1, name: x, type: &t text}", "{id: *t, name: x, type: date}"]);
    assert_eq!(found, [("wrong-type", 4, 10)]);
}

#[test]
fn a_merge_works_with_a_warning_and_own_keys_win() {
    let text = "- id: 1\n  name: a\n  columns:\n  - &c {id: 1, name: x, type: text}\n  - {name: y, \
                <<: [{id: 2}, *c]}";
    let (tables, warnings) = v15_0::tables().parse_with_warnings(text).unwrap();
    let merged = &tables[0].columns[1];
    assert_eq!((merged.id(), merged.name(), merged.type_name()), (2, "y", "text"));
    assert_eq!(places(&warnings), [("merge-key", 5, 15)]);
}
