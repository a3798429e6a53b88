//! Changes between snapshots. `tests/postgres/extended` runs their SQL.

use spec::postgresql::v16_0::{self, Stored};
use spec::{Changes, Code, DiffOptions, Input};

use super::{HELPDESK, edited};

/// Returns a table with one column, whose keys from its type on are `column`.
fn with_column(column: &str) -> Stored {
    let text = format!(
        "enums: [{{id: 1, name: few, values: [{{id: 1, name: a}}]}}, \
                 {{id: 2, name: more, values: [{{id: 1, name: b}}, {{id: 2, name: a}}]}}]\n\
         tables: [{{id: 1, name: t, columns: [{{id: 1, name: c, type: {column}}}]}}]"
    );
    v16_0::stored().parse(text).unwrap()
}

fn codes(changes: &Changes) -> String {
    let hazards = changes.iter().flat_map(|change| &change.hazards);
    hazards.map(|hazard| hazard.code).collect::<Vec<_>>().join(" ")
}

fn statements(changes: &Changes) -> String {
    let sql = Code::all().fold(changes.clone(), Changes::allow).sql().unwrap();
    let lines =
        sql.lines().skip(1).filter(|line| !line.is_empty() && !line.contains("lock_timeout"));
    lines.collect::<Vec<_>>().join("\n").replace('"', "")
}

/// Returns the changes from the example to `text`.
fn changes_to(text: &str) -> Changes {
    let [old, new] = [HELPDESK, text].map(|text| v16_0::working().parse(text).unwrap());
    new.diff(&old)
}

#[test]
fn a_new_type_has_a_hazard_only_if_rows_can_suffer() {
    let at_most = |ty, key| format!("{ty}, constraints: {{{key}: {{name: m, value: 9}}}}");
    let cases = [
        ("integer", "bigint", ""),
        ("bigint", "integer", "may-fail"),
        (&at_most("text", "max_length"), "varchar, length: 9", ""),
        ("serial", "bigserial", ""),
        ("bigserial", "serial", "may-fail"),
        ("serial", "integer, identity: always", ""),
        ("varchar, length: 9", "text", ""),
        ("varchar, length: 9", "varchar, length: 8", "may-fail"),
        ("varchar, length: 9, array: true", "varchar, length: 8, array: true", "may-fail"),
        ("varchar, length: 9", "char, length: 9", "data-loss"),
        ("uuid", "varchar, length: 36", ""),
        ("numeric, precision: 5, scale: 2", "numeric, precision: 6, scale: 3", ""),
        ("numeric, precision: 5, scale: 2", "numeric, precision: 5, scale: 1", "data-loss"),
        ("numeric, precision: 5, scale: 2", "numeric, precision: 5, scale: 3", "may-fail"),
        ("integer", "double_precision", ""),
        ("bigint", "double_precision", "data-loss"),
        ("timestamp", "timestamptz", "assumed-time-zone"),
        ("timestamp", "timestamp, precision: 0", "data-loss"),
        ("jsonb", "json", ""),
        ("json", "jsonb", "data-loss may-fail"),
        ("text", "enum, enum: few", "may-fail"),
        ("enum, enum: few", "text", ""),
        ("enum, enum: few", "enum, enum: more", ""),
        ("enum, enum: more", "enum, enum: few", "may-fail"),
        ("text", "text, array: true", ""),
        ("text, array: true", "text", "may-fail"),
        ("integer", "uuid", "impossible-change"),
    ];
    for (old, new, expected) in cases {
        let changes = with_column(new).diff(&with_column(old));
        assert!(!changes.is_empty());
        assert_eq!(codes(&changes), expected, "{old} to {new}");
    }
}

#[test]
fn a_renamed_enum_or_value_is_one_statement_whatever_uses_it() {
    for (from, to, expected) in [
        ("ticket_status", "state", "ALTER TYPE ticket_status RENAME TO state;"),
        ("e-mail", "mail", "ALTER TYPE channel RENAME VALUE 'e-mail' TO 'mail';"),
        (": solved", ": closed", "ALTER TYPE ticket_status RENAME VALUE 'solved' TO 'closed';"),
        ("tickets_queue", "queue", "ALTER INDEX tickets_queue RENAME TO queue;"),
    ] {
        let changes = changes_to(&HELPDESK.replace(from, to));
        assert_eq!((changes.iter().count(), statements(&changes).as_str()), (1, expected));
    }
}

#[test]
fn an_enum_is_rebuilt_only_if_postgresql_cannot_alter_it() {
    let added = edited("name: chat }", "name: chat }, { id: 4, name: fax }");
    let removed = edited("{ id: 1, name: e-mail }, ", "");
    let reordered = edited(
        "{ id: 2, name: chat }, { id: 3, name: phone }",
        "{ id: 3, name: phone }, { id: 2, name: chat }",
    );
    for (text, is_rebuilt, hazards) in [
        (added.clone(), false, ""),
        (added.replace("default: e-mail", "default: fax"), true, ""),
        (removed.replace("default: e-mail", "default: chat"), true, "may-fail"),
        (reordered, true, ""),
    ] {
        let changes = changes_to(&text);
        let sql = statements(&changes);
        assert_eq!(
            (sql.contains("DROP TYPE"), codes(&changes).as_str()),
            (is_rebuilt, hazards),
            "{sql}"
        );
    }
}

#[test]
fn a_unique_index_may_fail_unless_it_follows_from_the_old_one() {
    let old = "unique: true, columns: [token]";
    for (new, expected) in [
        ("unique: true, columns: [token, subject]", ""),
        ("unique: true, columns: [id]", ""),
        ("unique: true, columns: [token], where: [{ column: tags, test: is_null }]", ""),
        ("columns: [subject]", ""),
        ("unique: true, columns: [subject]", "may-fail"),
    ] {
        assert_eq!(codes(&changes_to(&edited(old, new))), expected, "{new}");
    }
}

#[test]
fn a_time_zone_must_mean_the_same_on_every_server() {
    let [old, new] = ["timestamp", "timestamptz"].map(|ty| {
        let text = format!("engine-version: v16.0\n{}", with_column(ty).to_yaml());
        Input::read("a.yml", text.as_bytes()).unwrap()
    });
    let options = DiffOptions::default().time_zone("Asia/Tokyo").unwrap();
    let changes = new.diff_with(Some(&old), None, &options).unwrap();
    assert_eq!(codes(&changes), "");
    assert!(statements(&changes).ends_with("USING c AT TIME ZONE 'Asia/Tokyo';"));
    for zone in ["CST", "+02", "UTC+2", "", "a/b'; --"] {
        assert!(DiffOptions::default().time_zone(zone).is_err(), "{zone}");
    }
}

#[test]
fn another_spelling_of_a_default_is_no_change() {
    for (ty, [old, same, other]) in [
        ("interval", ["90 minutes", "'01:30:00'", "'01:30:01'"]),
        ("interval, precision: 0", ["1.4 seconds", "1 second", "1.5 seconds"]),
        ("timestamptz", ["2026-01-31T09:30Z", "2026-01-31 10:30:00+01", "2026-01-31 09:30+01"]),
        ("real, array: true", ["[0.123456789]", "[0.12345679]", "[0.1234568]"]),
        ("jsonb", [r#"'{"b":1,"a":2}'"#, r#"'{"a": 2, "b": 1}'"#, r#"'{"a": 2, "b": 1.0}'"#]),
    ] {
        let [old, same, other] =
            [old, same, other].map(|value| with_column(&format!("{ty}, default: {value}")));
        assert_eq!([same, other].map(|new| new.diff(&old).iter().count()), [0, 1], "{ty}");
    }
}

#[test]
fn naming_the_default_operator_class_is_no_change() {
    let with_index = |column: &str| -> Stored {
        let text = format!(
            "tables: [{{id: 1, name: t, columns: [{{id: 1, name: c, type: varchar}}], \
             indexes: [{{id: 1, name: i, columns: [{column}]}}]}}]"
        );
        v16_0::stored().parse(text).unwrap()
    };
    let count = |class| {
        let new = with_index(&format!("{{name: c, operator_class: {class}}}"));
        new.diff(&with_index("c")).iter().count()
    };
    assert_eq!(["text_ops", "varchar_ops", "text_pattern_ops"].map(count), [0, 1, 1]);
}
