//! What people get wrong, and the one message that each mistake gets.

use snapbox::{assert_data_eq, file};
use spec::postgresql::v16_0;
use spec::{Dialect, Input};

use super::{HELPDESK, edited};
use crate::shop::codes;

/// Each edit gives one diagnostic. Returns them as they are shown.
fn messages(edits: &[(&str, &str)]) -> String {
    let message = |&(from, to): &(&str, &str)| {
        let report = Input::read("a.yml", edited(from, to).as_bytes()).unwrap().validate(None);
        assert_eq!(report.diagnostics().len(), 1, "{to:?} gave\n{report}");
        report.to_string()
    };
    edits.iter().map(message).collect::<Vec<_>>().join("\n")
}

#[test]
fn the_example_has_no_findings_unless_the_bfloo_cli_is_to_read_it() {
    assert_eq!(v16_0::working().validate(HELPDESK).diagnostics(), []);
    let report = v16_0::working().validate_for(HELPDESK, Dialect::Cli);
    assert_eq!(codes(&report), ["cli-incompatible"], "{report}");
}

#[test]
fn a_mistake_in_a_type_gets_one_message() {
    let edits = [
        ("engine-version: v16.0", "engine-version: v17.0"),
        ("type: bigint, identity", "type: int8, identity"),
        ("type: varchar, length: 254", "type: character varying(40)"),
        ("type: varchar, length: 40, array: true", "type: 'text[]'"),
        ("type: timestamptz", "type: timestamp(3) with time zone"),
        ("type: inet", "type: macaddr"),
        ("type: enum, enum: channel", "type: channel"),
        ("type: enum, enum: channel", "type: enum"),
        ("enum: channel", "enum: chanel"),
        ("array: true", "aray: true"),
        ("type: varchar, length: 254", "type: text, length: 254"),
        ("length: 254", "length: 0"),
        ("          precision: 5\n", ""),
        ("type: bigserial", "type: bigserial, array: true"),
        ("identity: always", "identity: true"),
        ("identity: always", "identity: always, default: 1"),
        ("identity: always", "identity: always, array: true"),
        ("ticket_id, type: bigint", "ticket_id, type: numeric"),
        ("ticket_id, type: bigint", "ticket_id, type: bigint, array: true"),
    ];
    assert_data_eq!(messages(&edits), file!["../snapshots/extended_types.txt"].raw());
}

#[test]
fn a_mistake_in_a_default_gets_one_message() {
    let edits = [
        ("default: open", "default: opne"),
        ("default: random_uuid", "default: gen_random_uuid()"),
        ("default: \"{}\"", "default: {}"),
        ("default: \"{}\"", "default: \"{a: 1}\""),
        ("default: []", "default: \"{}\""),
        ("default: []", "default: new"),
        ("default: 1 day", "default: [1 day]"),
        ("length: 40, array: true, default: []", "length: 2, array: true, default: [ab, abc]"),
        ("default: current_timestamp", "default: 2026-01-01 12:00"),
        ("default: current_timestamp", "default: now"),
        ("default: 1 day", "default: 1 fortnight"),
        ("type: inet", "type: cidr, default: 192.0.2.1/24"),
        ("type: inet", "type: bigint, default: 9007199254740993"),
        ("default: 0\n", "default: 1000\n"),
        ("default: 0\n", "default: 0.125\n"),
        ("default: 0\n", "default: -1\n"),
    ];
    assert_data_eq!(messages(&edits), file!["../snapshots/extended_defaults.txt"].raw());
}

#[test]
fn a_mistake_in_an_enum_an_index_or_a_name_gets_one_message() {
    let long = format!("name: {}", "ä".repeat(32));
    let edits = [
        ("{ id: 3, name: spam }", "{ id: 3, name: open }"),
        ("{ id: 3, name: spam }", "{ id: 2, name: spam }"),
        ("{ id: 1, name: e-mail }, { id: 2, name: chat }, { id: 3, name: phone }", "e-mail, chat"),
        ("name: replies\n", "name: channel\n"),
        ("name: tickets_token", "name: users_pkey"),
        ("name: tickets_token", "name: tickets_id_seq"),
        ("name: body", &long),
        ("name: body", "name: \"a\\tb\""),
        ("columns: [token]", "columns: [tokn]"),
        ("columns: [token]", "columns: [lower(subject)]"),
        ("columns: [token]", "columns: [token DESC]"),
        ("unique: true", "unique: true, method: hash"),
        ("method: gin, columns: [tags]", "method: gin, columns: [subject]"),
        ("method: gin, columns: [tags]", "method: hash, columns: [tags, subject]"),
        ("columns: [words]", "columns: [{ name: words, order: desc }]"),
        ("columns: [words]", "columns: [{ name: body, operator_class: gin_trgm_ops }]"),
        ("columns: [token]", "columns: [token], where: status = 'open'"),
        ("test: not_equals, value: solved", "test: not_equals"),
        ("test: not_equals, value: solved", "test: is_null, value: solved"),
        ("value: solved", "value: done"),
        ("deferrable: deferred", "deferrable: true"),
    ];
    assert_data_eq!(messages(&edits), file!["../snapshots/extended_objects.txt"].raw());
}

#[test]
fn a_mistake_that_hides_an_array_does_not_make_its_foreign_key_wrong() {
    let tables = |columns: &str| {
        v16_0::tables().validate(format!(
            "[{{id: 1, name: t, columns: [{columns}], constraints: [{{id: 1, name: k, type: unique, columns: [a]}}, \
             {{id: 2, name: f, type: foreign_key, columns: [b], references: {{table: t, columns: [a]}}, \
             on_delete: cascade, on_update: cascade}}]}}]"
        ))
    };
    let columns = "{id: 1, name: a, type: varchar, array: true}, {id: 2, name: b, type: varchar, array: true}";
    assert_eq!(tables(columns).diagnostics(), []);
    assert_eq!(codes(&tables(&columns.replacen("array", "aray", 1))), ["unknown-key"]);
    let narrowed = columns.replacen("array", "length: 3, array", 1);
    assert_eq!(codes(&tables(&narrowed)), ["incomparable-types"]);
}
