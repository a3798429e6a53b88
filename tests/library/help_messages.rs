//! Mistakes for which the obvious help would change what their author meant.

use serde_json::json;
use spec::{CustomSchema, Diagnostic, Related};

/// Returns the only diagnostic of `text`, under a schema like that of a workflow.
fn only_error(text: &str) -> Diagnostic {
    let step = json!({
        "type": "object", "additionalProperties": false,
        "properties": {"name": {}, "task": {}, "run": {}, "with": {}}, "required": ["run"],
    });
    let schema = json!({"properties": {
        "name": {}, "if": {"type": ["boolean", "string"]}, "both": {"required": ["x", "y"]},
        "steps": {"type": "array", "items": step}, "points": {"items": {"required": ["x", "y"]}},
        "password": {"type": "string"}, "pin": {"type": "string", "writeOnly": true},
    }});
    let report = CustomSchema::new(&schema).unwrap().validate(text);
    let [error] = report.diagnostics() else { panic!("{report}") };
    assert!(!report.to_string().contains("hunter2"), "{report}");
    error.clone()
}

#[test]
fn a_value_that_starts_with_an_exclamation_mark_is_told_to_get_quotes() {
    for text in
        ["if: !cancelled()", "a: &a 1\nb: *a\nif: !draft", "password: !hunter2", "pin: !hunter2"]
    {
        let error = only_error(text);
        assert!(error.message().contains("as a tag"), "{text}: {}", error.message());
        assert!(error.help().unwrap().starts_with("put quotes"));
    }
}

#[test]
fn an_item_that_may_be_unfinished_keeps_its_dash() {
    for (text, line) in [
        ("steps:\n  - run: a\n  - name: b", 3),
        ("steps:\n- run: a\n- name: b\n  with: c", 3),
        ("steps:\n- task: a\n  run: a\n- run: b\n- task: c", 5),
        ("steps:\n- run: a\n- name: b\n- run: c", 3),
    ] {
        let error = only_error(text);
        assert!(error.message().ends_with("lacks the key `run`"), "{text}: {}", error.message());
        assert_eq!((error.line(), error.fix()), (Some(line), None));
    }
}

#[test]
fn a_dash_too_many_is_named_as_far_as_that_is_sure() {
    let error = only_error("steps:\n- run: a\n- with: b");
    assert!(error.help().unwrap().starts_with("remove the `- `"));

    let error = only_error("steps:\n- name: a\n- run: b");
    assert_eq!(error.related().iter().map(Related::line).collect::<Vec<_>>(), [Some(3)]);
    assert!(only_error("steps:\n- name: a\n- name: b\n  run: c").related().is_empty());
}

#[test]
fn two_merge_keys_are_told_to_become_a_list() {
    for merges in
        ["both:\n  <<: *a\n  <<: *b", "both: {<<: *a, <<: *b}", "points:\n- <<: *a\n  <<: *b"]
    {
        let error = only_error(&format!("a: &a {{x: 1}}\nb: &b {{y: 2}}\n{merges}"));
        assert!(error.help().unwrap().contains("`<<: [*a, *b]`"), "{merges}");
    }
}

#[test]
fn a_stray_key_is_a_repeat_only_if_its_value_is_the_same() {
    for (stray, help) in [
        ("nullable: true", "remove it"),
        ("nullable: false", "the two values of `nullable` disagree"),
        ("nullable: true, min_length: {name: m, value: 1}", "remove `nullable`, which"),
    ] {
        let column =
            format!("id: 1, name: c, type: text, {stray}, constraints: {{nullable: true}}");
        let text = format!("[{{id: 1, name: t, columns: [{{{column}}}]}}]");
        let report = spec::postgresql::v15_0::tables().validate(text);
        assert!(report.diagnostics()[0].help().unwrap().starts_with(help), "{report}");
    }
}

#[test]
fn a_space_in_the_columns_of_a_key_gets_its_other_reading() {
    for (written, note) in [("a b", "commas"), ("a desc", "no sort order")] {
        let key = format!("{{id: 1, name: k, type: unique, columns: [{written}]}}");
        let text = format!(
            "[{{id: 1, name: t, columns: [{{id: 1, name: a, type: text}}], constraints: [{key}]}}]"
        );
        let report = spec::postgresql::v15_0::tables().validate(text);
        assert!(report.diagnostics()[0].note().unwrap().contains(note), "{report}");
    }
}

#[test]
fn a_suggested_list_quotes_what_the_writer_would() {
    let schema = serde_json::json!({"properties": {"a": {"type": "array", "minItems": 2}}});
    let report = spec::CustomSchema::new(&schema).unwrap().validate("a: on, null, up");
    assert_eq!(report.diagnostics()[0].help(), Some(r#"write a list: `["on", "null", up]`"#));
}
