//! A dump as the old side of a comparison.

use spec::{Changes, Code, DiffOptions};
use spec_import::ImportOptions;

use crate::{dump, file, import, messages};

/// Returns the changes from `sql` to a snapshot of `version` with these `tables`.
fn changes_to(sql: &str, version: &str, tables: &str) -> Changes {
    let snapshot =
        format!("label: v1, engine-version: {version}, description: Ours, tables: [{tables}]");
    compare(sql, &format!("schema: {{name: Shop}}\nsnapshot: {{{snapshot}}}"))
}

fn compare(sql: &str, new: &str) -> Changes {
    dump(sql).diff(&file(new), None, &ImportOptions::default(), &DiffOptions::default()).unwrap().0
}

fn migration(changes: Changes) -> String {
    Code::all().fold(changes, Changes::allow).sql().unwrap()
}

#[test]
fn what_an_import_leaves_out_is_no_difference_in_either_version() {
    for sql in [include_str!("fixtures/unsupported.sql"), include_str!("fixtures/spellings.sql")] {
        for version in ["v15.0", "v16.0"] {
            let import =
                dump(sql).import(&ImportOptions::default().engine_version(version)).unwrap();
            let changes = compare(sql, import.yaml());
            assert_eq!(
                (changes.to_string(), messages(changes.report())),
                Default::default(),
                "{version}"
            );
        }
    }
}

#[test]
fn a_column_that_the_published_version_cannot_hold_is_compared_if_the_snapshot_has_its_name() {
    let sql = "CREATE TABLE t (a varchar(9), b bigint); CREATE INDEX i ON t (a);";
    let changes =
        changes_to(sql, "v15.0", "{id: 7, name: t, columns: [{id: 7, name: a, type: text}]}");
    assert_eq!(
        changes.to_string(),
        "~ table t\n    ~ column a: varchar(9) -> text  [affects-unimported]\n"
    );
}

#[test]
fn an_identity_is_compared_with_a_serial_of_the_published_version() {
    let table = "{id: 1, name: t, columns: [{id: 1, name: a, type: serial}]}";
    let sql = migration(changes_to(
        "CREATE TABLE t (a int GENERATED ALWAYS AS IDENTITY)",
        "v15.0",
        table,
    ));
    assert!(sql.contains("DROP IDENTITY"), "{sql}");
}

#[test]
fn of_two_checks_that_are_one_bound_the_snapshots_own_is_compared() {
    let sql = "CREATE TABLE t (a int CONSTRAINT x CHECK (a >= 1) CONSTRAINT y CHECK (a >= 2))";
    for bound in ["x, value: 1", "y, value: 2"] {
        let column = format!(
            "{{id: 1, name: a, type: integer, constraints: {{min_value: {{name: {bound}}}}}}}"
        );
        assert!(
            changes_to(sql, "v16.0", &format!("{{id: 1, name: t, columns: [{column}]}}"))
                .is_empty()
        );
    }
}

#[test]
fn a_sequence_keeps_the_name_that_it_has_in_the_database() {
    let sql = "CREATE TABLE t (id int NOT NULL); CREATE SEQUENCE odd OWNED BY t.id; ALTER TABLE t ALTER id SET DEFAULT nextval('odd')";
    let to = |ty| {
        migration(changes_to(
            sql,
            "v16.0",
            &format!("{{id: 1, name: t, columns: [{{id: 1, name: id, type: {ty}}}]}}"),
        ))
    };
    assert_eq!(to("serial"), "-- The tables are the same.\n");
    assert!(to("bigserial").contains("ALTER SEQUENCE \"odd\" AS bigint;"));
    assert!(to("integer").contains("DROP SEQUENCE \"odd\";"));
}

#[test]
fn a_hazard_points_into_the_dump() {
    let changes = changes_to(
        "\nCREATE TABLE t (a int,\n  b int);",
        "v16.0",
        "{id: 1, name: t, columns: [{id: 2, name: a, type: integer}]}",
    );
    let related = &changes.report().diagnostics()[0].related()[0];
    assert_eq!(
        (related.path().unwrap().to_str(), related.line(), related.column()),
        (Some("shop.sql"), Some(3), Some(3))
    );
}

#[test]
fn a_change_is_warned_of_if_it_affects_what_is_left_out() {
    const BASE: &str = "CREATE TYPE e AS ENUM ('a', 'b'); CREATE TABLE t (id serial, x text UNIQUE, y date NOT NULL); CREATE TABLE u (z int);";
    let retype = ("type: text", "type: varchar");
    let drop_value = ("        - id: 2\n          name: b\n", "");
    for (other, (from, to), expected) in [
        ("CREATE VIEW v AS SELECT x FROM t", retype, "the view `v`"),
        ("CREATE VIEW v AS SELECT y FROM t", retype, ""),
        ("CREATE VIEW v AS SELECT 1 FROM u", ("name: u", "name: w"), "the view `v`"),
        ("CREATE TABLE child () INHERITS (t)", retype, "the table `child`"),
        ("CREATE INDEX i ON t (lower(x))", ("name: z", "name: w"), ""),
        ("CREATE INDEX i ON u (abs(z))", ("name: z", "name: w"), "the index `i`"),
        ("ALTER TABLE t ALTER x SET STORAGE MAIN", retype, "`SET STORAGE MAIN`"),
        ("ALTER TABLE t ADD g text GENERATED ALWAYS AS (x) STORED", retype, "the column `t.g`"),
        (
            "CREATE TABLE s.far (x text REFERENCES t (x))",
            ("name: t_x_key", "name: k"),
            "`far_x_fkey`",
        ),
        ("CREATE TABLE s.far (m e)", drop_value, "the table `s.far`"),
        (
            "ALTER TABLE u ALTER z SET DEFAULT nextval('t_id_seq')",
            ("type: serial", "type: integer"),
            "the default of the column `u.z`",
        ),
        (
            "ALTER TABLE t ALTER x SET DEFAULT md5('')",
            ("type: text", "type: text\n          default: a"),
            "replaces the default",
        ),
        ("ALTER TABLE u ADD w point", ("name: z", "name: w"), "clashes with the column `u.w`"),
        ("CREATE VIEW w AS SELECT 1", ("name: u", "name: w"), "clashes with the view `w`"),
        (
            "ALTER TABLE t ADD PRIMARY KEY (y) DEFERRABLE",
            ("date\n          constraints:\n            nullable: false", "date"),
            "`t_pkey`",
        ),
    ] {
        let new = import(BASE).yaml().replacen(from, to, 1);
        let changes = compare(&format!("{BASE}{other}"), &new);
        assert!(!changes.is_empty(), "{from}");
        let warnings =
            changes.report().diagnostics().iter().filter(|own| own.code() == "affects-unimported");
        let said: String = warnings.map(spec::Diagnostic::message).collect();
        assert!(
            said.contains(expected) && said.is_empty() == expected.is_empty(),
            "{other}: {said}"
        );
    }
}
