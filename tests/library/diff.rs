//! Changes between snapshots. `tests/postgres/migrations.rs` runs their SQL.

use spec::postgresql::v15_0::{self, Stored, Working};
use spec::{ChangeKind, Changes, Code, MatchBy, ObjectKind, Project};

use crate::snapshots;

/// Returns a table with one key, in which `columns` and `constraints` follow the first of each.
fn table(columns: &str, constraints: &str) -> Stored {
    let text = format!(
        "tables: [{{id: 1, name: t, columns: [{{id: 1, name: a, type: integer}}, {columns}], \
         constraints: [{{id: 1, name: k, type: unique, columns: [a]}}, {constraints}]}}]"
    );
    v15_0::stored().parse(text).unwrap()
}

fn column(rest: &str) -> String {
    if rest.is_empty() { String::new() } else { format!("{{id: 2, name: b, type: {rest}}}") }
}

fn codes(changes: &Changes) -> String {
    let listed: Vec<_> =
        changes.iter().flat_map(|change| &change.hazards).map(|hazard| hazard.code).collect();
    assert_eq!(listed.len(), changes.report().diagnostics().len());
    listed.join(" ")
}

fn statements(changes: &Changes) -> String {
    let sql = Code::all().fold(changes.clone(), Changes::allow).sql().unwrap();
    let lines =
        sql.lines().skip(1).filter(|line| !line.is_empty() && !line.contains("lock_timeout"));
    lines.collect::<Vec<_>>().join("\n").replace('"', "").replace("ALTER TABLE t ", "")
}

#[test]
fn a_change_to_a_column_has_a_hazard_only_if_rows_can_suffer() {
    let at_most =
        |ty, key, value| format!("{ty}, constraints: {{{key}: {{name: m, value: {value}}}}}");
    let required = "integer, constraints: {nullable: false}";
    let cases = [
        ("text", "", "data-loss"),
        ("timestamp", "date", "data-loss"),
        ("serial", "boolean", "data-loss"),
        ("date", "timestamp", ""),
        ("boolean", "integer", ""),
        ("timestamp", "text", ""),
        ("serial", "integer", ""),
        (required, "serial", ""),
        ("integer", "serial", "may-fail"),
        ("text", "date", "data-loss may-fail"),
        ("text", "timestamp", "data-loss may-fail"),
        ("text", "integer", "data-loss may-fail"),
        ("text", "boolean", "data-loss may-fail"),
        ("date", "boolean", "impossible-change"),
        ("serial", "timestamp", "impossible-change"),
        ("", required, "may-fail"),
        ("", &format!("{required}, default: 0"), ""),
        ("", "serial, constraints: {nullable: false}", ""),
        ("integer", &format!("{required}, default: 0"), "may-fail"),
        (required, "integer", ""),
        ("text", &at_most("text", "max_length", 9), "may-fail"),
        ("text", &at_most("text", "min_length", 0), ""),
        (&at_most("text", "max_length", 9), &at_most("text", "max_length", 8), "may-fail"),
        (&at_most("text", "max_length", 8), &at_most("text", "max_length", 9), ""),
        (&at_most("integer", "max_value", 9), &at_most("text", "max_length", 9), "may-fail"),
        ("boolean", &at_most("integer", "max_value", 1), ""),
        ("", &at_most("text", "max_length", 1), ""),
        ("", &at_most("text, default: ab", "max_length", 1), "may-fail"),
    ];
    for (old, new, expected) in cases {
        let changes = table(&column(new), "").diff(&table(&column(old), ""));
        assert!(!changes.is_empty());
        assert_eq!(codes(&changes), expected, "{old} to {new}");
    }
}

#[test]
fn the_old_type_and_bounds_rule_hazards_out() {
    let bounded = |ty: &str, min: i64, max: i64| {
        let kind = if ty == "text" { "length" } else { "value" };
        format!(
            "{ty}, constraints: {{min_{kind}: {{name: lo, value: {min}}}, \
             max_{kind}: {{name: hi, value: {max}}}}}"
        )
    };
    let (text, integer) =
        (|min, max| bounded("text", min, max), |min, max| bounded("integer", min, max));
    let cases: [(&str, &str, &str); 13] = [
        (&integer(0, 1), "boolean", ""),
        (&integer(0, 2), "boolean", "data-loss"),
        (&integer(-1, 1), "boolean", "data-loss"),
        (&integer(10, 999), &text(2, 3), ""),
        (&integer(-100, 999), &text(1, 3), "may-fail"),
        (&integer(9, 999), &text(2, 3), "may-fail"),
        ("serial", &text(1, 11), ""),
        ("boolean", &text(4, 5), ""),
        ("boolean", &text(5, 5), "may-fail"),
        ("date", &text(8, 13), ""),
        ("date", &text(10, 10), "may-fail may-fail"),
        (&text(0, 2), &integer(-9, 99), "data-loss may-fail"),
        (&text(0, 2), &integer(0, 99), "data-loss may-fail may-fail"),
    ];
    for (old, new, expected) in cases {
        let changes = table(&column(new), "").diff(&table(&column(old), ""));
        assert_eq!(codes(&changes), expected, "{old} to {new}");
    }
    let key = "{id: 2, name: u, type: unique, columns: [b]}";
    let flags = table(&column("boolean"), key).diff(&table(&column(&integer(0, 1)), key));
    assert_eq!(codes(&flags), "");
}

#[test]
fn a_new_key_has_a_hazard_unless_no_row_can_break_it() {
    let unique = |columns| format!("{{id: 2, name: u, type: unique, columns: [{columns}]}}");
    let foreign = "{id: 2, name: f, type: foreign_key, columns: [b], \
                   references: {table: t, columns: [a]}, on_delete: cascade, on_update: cascade}";
    let cases = [
        (["integer", ""], ["integer", &unique("b")], "may-fail"),
        (["integer", ""], ["integer", &unique("b, a")], ""),
        (["", ""], ["text", &unique("b")], ""),
        (["", ""], ["serial", &unique("b")], ""),
        (["", ""], ["text, default: x", &unique("b")], "may-fail"),
        (["timestamp", &unique("b")], ["date", &unique("b")], "data-loss may-fail"),
        (["integer", ""], ["integer", foreign], "may-fail"),
        (["", ""], ["integer", foreign], ""),
        (["", ""], ["integer, default: 1", foreign], "may-fail"),
        (["integer", foreign], ["integer", &foreign.replace("cascade", "restrict")], ""),
    ];
    for (old, new, expected) in cases {
        let [old, new] = [old, new].map(|[rest, key]| table(&column(rest), key));
        assert_eq!(codes(&new.diff(&old)), expected, "{}", new.diff(&old));
    }
}

#[test]
fn a_migration_touches_only_what_has_changed() {
    let cases = [
        ("text", "text, default: x", "ALTER COLUMN b SET DEFAULT 'x';"),
        ("integer, default: 5", "integer, default: null", "ALTER COLUMN b DROP DEFAULT;"),
        ("text, description: Old", "text", "COMMENT ON COLUMN t.b IS NULL;"),
        ("date", "timestamp", "ALTER COLUMN b TYPE timestamp USING b::timestamp;"),
        (
            "serial",
            "integer, constraints: {nullable: false}",
            "ALTER COLUMN b DROP DEFAULT;\nDROP SEQUENCE t_b_seq;",
        ),
        (
            "text, constraints: {max_length: {name: m, value: 9}}",
            "text, constraints: {max_length: {name: n, value: 9}}",
            "RENAME CONSTRAINT m TO n;",
        ),
        (
            "text",
            "",
            "-- data-loss: the column `t.b` is dropped, with all its values\nDROP COLUMN b;",
        ),
    ];
    for (old, new, expected) in cases {
        assert_eq!(statements(&table(&column(new), "").diff(&table(&column(old), ""))), expected);
    }
    let renamed = table("{id: 2, name: c, type: serial}", "").diff(&table(&column("serial"), ""));
    assert_eq!(
        statements(&renamed),
        "RENAME COLUMN b TO c;\nALTER SEQUENCE t_b_seq RENAME TO t_c_seq;"
    );
}

#[test]
fn what_means_the_same_to_postgresql_is_no_change() {
    for (old, new) in [
        ("integer, default: 5", "integer, default: 5.0"),
        ("text", "text, default: null, description: '', constraints: {nullable: true}"),
        ("serial", "serial, default: false, constraints: {nullable: false}"),
    ] {
        assert_eq!(table(&column(new), "").diff(&table(&column(old), "")).to_string(), "", "{new}");
    }
    for seed in 0..50 {
        let old = v15_0::tables().parse(snapshots::tables(seed).to_string()).unwrap();
        let mut new = old.clone();
        new.reverse();
        for table in &mut new {
            table.columns.reverse();
        }
        assert!(new.diff(&old).is_empty(), "seed {seed}");
    }
}

#[test]
fn sql_needs_consent_for_lost_data_and_changed_ids() {
    let (old, new) = (table(&column("text"), ""), table("{id: 3, name: b, type: text}", ""));
    let [changed_id, data_loss] = ["changed-id", "data-loss"].map(|name| Code::find(name).unwrap());
    let changes = new.diff(&old);
    assert_eq!(codes(&changes), "changed-id data-loss");
    assert!(changes.report().is_valid());
    assert_eq!(changes.sql().unwrap_err().errors().count(), 2);
    let changes = changes.allow(data_loss);
    assert_eq!(changes.sql().unwrap_err().diagnostics()[0].pointer(), "/tables/0/columns/1/id");
    assert!(changes.allow(changed_id).sql().unwrap().contains("-- changed-id: "));
    assert!(new.diff_by(&old, MatchBy::Name).is_empty());
}

#[test]
fn renumbered_tables_get_no_warnings_for_their_columns() {
    let tables = |[first, second]: [u8; 2]| {
        let text = format!(
            "[{{id: {first}, name: t, columns: [{{id: 1, name: a, type: text}}]}},\
              {{id: {second}, name: u, columns: [{{id: 1, name: b, type: text}}, {{id: 2, name: a, type: text}}]}}]"
        );
        v15_0::tables().parse(text).unwrap()
    };
    assert_eq!(codes(&tables([2, 1]).diff(&tables([1, 2]))).matches("changed-id").count(), 2);
}

#[test]
fn an_invalid_value_has_its_changes_and_its_report_but_no_sql() {
    let valid = table("", "");
    let mut invalid = valid.clone();
    invalid.tables[0].columns.clear();
    for changes in [invalid.diff(&valid), valid.diff(&invalid)] {
        assert!(changes.iter().any(|change| change.object == ObjectKind::Column));
        assert_eq!(changes.sql().unwrap_err(), *changes.report());
        assert!(!changes.report().is_valid());
    }
}

#[test]
fn a_file_that_is_no_snapshot_gives_no_changes_and_an_error() {
    let manifest =
        Project::discover("examples/shop").unwrap().schemas()[0].read_manifest().unwrap();
    let changes = table("", "").diff(&manifest);
    assert!(changes.is_empty(), "{changes}");
    assert_eq!(changes.sql().unwrap_err().diagnostics()[0].code(), "no-snapshot");
}

#[test]
fn a_working_file_and_a_stored_file_compare_in_both_directions() {
    let project = Project::discover("examples/shop").unwrap();
    let schema = &project.schemas()[0];
    let working: Working = schema.read_working().unwrap();
    let parent: Stored = schema.parent(schema.current().unwrap()).unwrap().read().unwrap();
    let tables = |changes: Changes| -> Vec<_> {
        let tables = changes.iter().filter(|change| change.object == ObjectKind::Table);
        tables.map(|change| (change.kind, change.table.clone().unwrap())).collect()
    };
    for (changes, kind) in
        [(working.diff(&parent), ChangeKind::Added), (parent.diff(&working), ChangeKind::Dropped)]
    {
        assert_eq!(
            tables(changes),
            [(kind, "orders".to_owned()), (kind, "order_lines".to_owned())]
        );
    }
}
