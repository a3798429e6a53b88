//! The edges of the rules. Each code's own examples are tested with `explain`.

use serde_json::{Value, json};
use spec::postgresql::v15_0;

use crate::shop::{CONFIG, MANIFEST, WORKING, codes};

fn table(id: u32, name: &str, columns: &[(&str, &str)], constraints: &[Value]) -> Value {
    let column = |(&(name, ty), id): (_, u32)| json!({"id": id, "name": name, "type": ty});
    let mut constraints = constraints.to_vec();
    constraints.iter_mut().zip(1..).for_each(|(constraint, id)| constraint["id"] = id.into());
    let columns: Value = columns.iter().zip(1..).map(column).collect();
    json!({"id": id, "name": name, "columns": columns, "constraints": constraints})
}

fn unique(name: &str, columns: &[&str]) -> Value {
    json!({"name": name, "type": "unique", "columns": columns})
}

fn link(own: &[&str], table: &str, theirs: &[&str]) -> Value {
    json!({
        "name": "link", "type": "foreign_key", "columns": own,
        "references": {"table": table, "columns": theirs},
        "on_delete": "cascade", "on_update": "cascade",
    })
}

fn findings(tables: &[Value]) -> Vec<&'static str> {
    codes(&v15_0::tables().validate_value(&tables.into()))
}

#[test]
fn a_foreign_key_needs_a_whole_key_in_any_order_with_comparable_types() {
    let columns = [("n", "serial"), ("day", "date"), ("i", "integer"), ("at", "timestamp")];
    let target = table(2, "later", &columns, &[unique("later_key", &["n", "day"])]);
    for (own, theirs, expected) in [
        (&["i", "at"][..], &["n", "day"][..], &[][..]),
        (&["at", "i"], &["day", "n"], &[]),
        (&["i", "at"], &["day", "n"], &["incomparable-types"; 2]),
        (&["i"], &["n"], &["target-not-unique"]),
        (&["i", "at", "i"], &["n", "day", "i"], &["target-not-unique"]),
        (&["i", "i"], &["n", "n"], &["repeated-column"]),
    ] {
        let source = table(1, "first", &columns, &[link(own, "later", theirs)]);
        assert_eq!(findings(&[source, target.clone()]), expected, "{own:?} to {theirs:?}");
    }
}

#[test]
fn a_foreign_key_sees_columns_that_are_in_no_constraint() {
    let source = |theirs| table(1, "a", &[("own", "text")], &[link(&["own"], "b", &[theirs])]);
    let plain = table(2, "b", &[("id", "serial"), ("note", "text")], &[]);
    assert_eq!(findings(&[source("note"), plain.clone()]), ["target-not-unique"]);
    assert_eq!(findings(&[source("nope"), plain]), ["unknown-column"]);
    // Which of the two the key means is unclear, so their types say nothing.
    let twice = table(2, "b", &[("id", "serial"), ("id", "text")], &[unique("key", &["id"])]);
    assert_eq!(findings(&[source("id"), twice]), ["duplicate-name"]);
}

#[test]
fn only_keys_need_a_name_of_their_own_in_the_whole_schema() {
    let linked = |id, name, key| {
        table(id, name, &[("a", "text")], &[unique(key, &["a"]), link(&["a"], name, &["a"])])
    };
    assert_eq!(findings(&[linked(1, "link", "one"), linked(2, "b", "two")]), [""; 0]);
    assert_eq!(findings(&[linked(1, "a", "one"), linked(2, "b", "one")]), ["index-name-taken"]);
    assert_eq!(findings(&[linked(1, "a", "b"), linked(2, "b", "two")]), ["index-name-taken"]);
}

#[test]
fn sequences_are_named_as_postgresql_names_them() {
    let serial = |id, name: &str, column| table(id, name, &[(column, "serial")], &[]);
    let key = |name: &str| table(9, "other", &[("a", "text")], &[unique(name, &["a"])]);
    let (long, cut) = ("t".repeat(63), format!("{}_id_seq", "t".repeat(56)));
    for (tables, expected) in [
        (vec![serial(1, &long, "id"), key(&cut)], &["index-name-taken"][..]),
        (vec![serial(1, "a_b", "c"), serial(2, "a", "b_c")], &[]),
        (
            vec![serial(1, "a_b", "c"), serial(2, "a", "b_c"), key("a_b_c_seq1")],
            &["index-name-taken"],
        ),
        (vec![serial(1, "a_b", "c"), key("a_b_c_seq1")], &[]),
        (vec![serial(1, &cut, "id")], &["sequence-name-clash"]),
        (vec![table(1, "a", &[("id", "serial"); 2], &[])], &["duplicate-name"]),
    ] {
        assert_eq!(findings(&tables), expected, "{tables:?}");
    }
}

#[test]
fn a_broken_table_hides_nothing_in_others_and_misleads_none() {
    for (from, to, code) in [
        ("name: customers\n", "name: 5\n", "wrong-type"),
        ("      columns:\n", "      cols:\n", "unknown-key"),
        ("name: id", "name: ID", "wrong-format"),
        ("type: serial", "type: seriall", "unknown-value"),
        ("type: primary_key", "type: primary", "unknown-value"),
        ("columns: [id]", "columns: []", "wrong-length"),
        ("\n      constraints:\n", "\n      constraint:\n", "unknown-key"),
    ] {
        let text = WORKING.edited(from, to).replace("[order_id, sku]", "[order_id, ksu]");
        let found = codes(&v15_0::working().validate(text));
        assert!(
            found.starts_with(&[code]) && found.ends_with(&["unknown-column"]),
            "{to}: {found:?}"
        );
        assert!(!found.iter().any(|code| ["unknown-table", "target-not-unique"].contains(code)));
    }
}

#[test]
fn a_warning_does_not_change_the_verdict() {
    for (file, from, to, code) in [
        (WORKING, "value: 99", "value: 0", "crossed-bounds"),
        (WORKING, "value: 254", "value: -1", "negative-length"),
        (WORKING, "default: 1", "default: 100", "default-out-of-bounds"),
        (WORKING, "on_delete: cascade", "on_delete: set_default", "set-default-without-default"),
        (WORKING, "columns: [email]", "columns: [id]", "redundant-key"),
        (WORKING, "value: 99", "value: -2147483649", "unreachable-bound"),
        (WORKING, "name: title\n", "name: title\n          default: now()\n", "function-as-text"),
        (CONFIG, "${SHOP_DB_PASSWORD}", "open-sesame", "literal-secret"),
        (CONFIG, "${SHOP_DB_PASSWORD}", "${SHOP_DB_PASSWORD:-open-sesame}", "literal-secret"),
        (CONFIG, "connect-timeout: 10", "target-schema: ''", "unusable-target-schema"),
    ] {
        let report = file.validate_edited(from, to);
        assert_eq!((report.is_valid(), codes(&report)), (true, vec![code]));
    }
}

#[test]
fn what_either_dialect_writes_is_accepted() {
    for (file, from, to) in [
        (CONFIG, "db-name", "dbname"),
        (CONFIG, "ssl-mode", "sslmode"),
        (CONFIG, "connect-timeout: 10", "connect_timeout: 0"),
        (CONFIG, "connect-timeout: 10", "require_auth: \"!password,!md5\""),
        (CONFIG, "  shop:", "  Läden 2.0:"),
        (MANIFEST, "database-version: v15.0", "database-version: v15.18.2"),
        (MANIFEST, "2026-03-02T09:40:12Z", "2028-02-29T09:40:12.345+05:30"),
        (MANIFEST, "    synced-at: null\n", ""),
        (WORKING, "  engine-version: v15.0\n", ""),
        (WORKING, "name: joined_on", "name: oid"),
        (WORKING, "type: serial", "type: serial\n          default: false"),
        (WORKING, "value: 99", "value: 3000000000"),
        (WORKING, "Take orders", &"🙂".repeat(256)),
    ] {
        assert_eq!(file.validate_edited(from, to).diagnostics(), [], "{to}");
    }
}

#[test]
fn a_conflict_in_a_value_has_both_pointers_and_no_lines() {
    let report = v15_0::tables().validate_value(&json!([table(1, "a", &[("x", "date"); 2], &[])]));
    let [error] = report.diagnostics() else { panic!("{report}") };
    assert_eq!((error.pointer(), error.line(), error.column()), ("/0/columns/1/name", None, None));
    assert_eq!(error.related()[0].pointer(), "/0/columns/0/name");
}
