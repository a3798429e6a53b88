//! The language server.

use serde_json::{Value, json};

use crate::editor::{Editor, applied};
use crate::{Folder, WORKING};

const SHOP: &str = "db-schemas/shop.yml";
const STORED: &str = ".bfloo/shop/snapshots/2026-04-13_v1.1.0.yml";

const TABLES: &str = "\
tables:
  - id: 1
    name: authors
    columns:
      - id: 4
        name: id
        type: integer
      - {id: 2, name: pen_name, type: text}
    constraints:
      - {id: 1, name: authors_key, type: unique, columns: [id]}
  - id: 2
    name: books
    columns:
      - {id: 1, name: id, type: integer}
      - {id: 2, name: author, type: integer}
    constraints:
      - id: 1
        name: by
        type: foreign_key
        columns: [author]
        references:
          table: authors
          columns:
            - \"id\"
        on_delete: cascade
        on_update: cascade
";

fn editor() -> Editor {
    Editor::start(Folder::shop(), "utf-16")
}

fn tables(from: &str, to: &str) -> String {
    assert!(TABLES.contains(from), "{from}");
    TABLES.replacen(from, to, 1)
}

fn texts<'a>(list: &'a Value, key: &str) -> Vec<&'a str> {
    list.as_array().unwrap().iter().map(|item| item[key].as_str().unwrap()).collect()
}

#[test]
fn a_finding_follows_the_unsaved_text_in_the_encoding_that_was_asked_for() {
    for (encoding, character) in [("utf-8", 60), ("utf-16", 57), ("utf-32", 56)] {
        let mut editor = Editor::start(Folder::of(&[]), encoding);
        editor.open(
            "a.yml",
            &tables("name: pen_name, type: text", "name: pen_name, description: é🙂x, type: txt")
                .replace('\n', "\r\n"),
        );
        let [found] = &editor.findings("a.yml")[..] else { panic!("{:?}", editor.notices) };
        assert_eq!(
            (&found["code"], &found["range"]["start"]),
            (&json!("unknown-value"), &json!({"line": 7, "character": character}))
        );
        assert!(found["message"].as_str().unwrap().contains("help: did you mean `text`?"));

        editor.tell(
            "didChange",
            "a.yml",
            json!({"contentChanges": [{"range": found["range"], "text": "text"}]}),
        );
        assert_eq!((editor.findings("a.yml"), editor.quit()), (vec![], Some(0)));
    }
}

#[test]
fn findings_across_files_come_on_opening_and_go_on_saving() {
    let mut editor = editor();
    let right = editor.folder.read(STORED);
    editor.folder.write(
        STORED,
        right.replacen(
            "nullable: false",
            "nullable: false\n      - {id: 99, name: more, type: date}",
            1,
        ),
    );
    editor.open(SHOP, WORKING);
    let [found] = &editor.findings(STORED)[..] else { panic!("{:?}", editor.notices) };
    assert_eq!(found["code"], "hash-mismatch");
    assert_eq!(
        found["relatedInformation"][0]["location"]["uri"],
        editor.uri(".bfloo/shop/manifest.yml")
    );

    editor.folder.write(STORED, right);
    editor.tell("didSave", SHOP, json!({}));
    assert!(editor.findings(STORED).is_empty());
}

#[test]
fn other_yaml_gets_findings_only_if_it_names_its_schema() {
    let mut editor = editor();
    editor.folder.write("app.json", r#"{"properties": {"level": {"enum": ["low", "high"]}}}"#);
    for text in ["schema: api.graphql", "jobs: [", "level: 1", ""] {
        editor.open("other.yml", text);
        assert!(editor.findings("other.yml").is_empty(), "{text}");
    }
    let items = editor.ask("completion", "other.yml", "# $schema: app.json\nlevel: 1|", json!({}));
    assert_eq!(
        (texts(&items, "label"), editor.findings("other.yml").len()),
        (vec!["low", "high"], 1)
    );
}

#[test]
fn fixes_and_formatting_restore_the_file() {
    let mut editor = editor();
    let uri = editor.uri("a.yml");
    let wrong =
        tables("type: text", "type: tx|t").replace("on_delete: cascade", "on_delete: CASCADE");
    let actions = editor.ask("codeAction", "a.yml", &wrong, json!({}));
    assert_eq!(texts(&actions, "kind"), ["quickfix", "source.fixAll"]);
    let after =
        |action: usize| applied(&wrong.replace('|', ""), &actions[action]["edit"]["changes"][&uri]);
    assert_eq!(
        (after(0), after(1)),
        (tables("on_delete: cascade", "on_delete: CASCADE"), TABLES.to_owned())
    );

    let untidy = tables("name: books", "name:   |books").replace('\n', "\r\n");
    let edits = editor.ask("formatting", "a.yml", &untidy, json!({}));
    assert_eq!(applied(&untidy.replace('|', ""), &edits), TABLES.replace('\n', "\r\n"));
}

#[test]
fn completion_knows_its_place_also_in_a_file_that_does_not_parse() {
    let types = &["text", "integer", "serial", "boolean", "date", "timestamp"][..];
    let cases = [
        ("type: integer", "type: |", types),
        ("type: integer", "type: in|teger", types),
        ("type: text}", "type: |", types),
        ("type: integer", "type: integer\n        de|", &["description", "default", "constraints"]),
        (
            "type: integer",
            "type: integer\n        constraints:\n          |",
            &["nullable", "min_value", "max_value"],
        ),
        ("type: text}", "type: text, constraints: {nullable: |}}", &["true", "false"]),
        ("      - id: 4\n", "      - |\n", &["id", "description", "default", "constraints"]),
        ("- {id: 2, name: pen_name, type: text}", "- id: |", &["5"]),
        ("columns: [author]", "columns: [author, |", &["id"]),
        ("table: authors", "table: |", &["authors", "books"]),
        ("- \"id\"", "- |", &["id", "pen_name"]),
        ("- \"id\"", "- \"p|\"", &["id", "pen_name"]),
        ("on_update: cascade", "on_|", &["description", "on_update"]),
    ];
    let mut editor = editor();
    for (from, to, expected) in cases {
        for damage in ["", "description: \"open\noops\n"] {
            let items = editor.ask("completion", "a.yml", &(tables(from, to) + damage), json!({}));
            assert_eq!(texts(&items, "label"), expected, "{to} {damage}");
        }
    }
    let items = editor.ask(
        "completion",
        "a.yml",
        &tables("- {id: 2, name: pen_name, type: text}", "- i|"),
        json!({}),
    );
    assert_eq!(items[0]["textEdit"]["newText"], "id: 5");
}

#[test]
fn ids_are_compared_with_those_of_the_parent_as_they_are_typed() {
    let mut editor = editor();
    let (before, after) = WORKING.split_once("- id: 4\n          name: joined_on").unwrap();
    let replaced = format!("{before}- id: |\n          name: left_on{after}");
    let items = editor.ask("completion", SHOP, &replaced, json!({}));
    assert_eq!(texts(&items, "label"), ["5"]);

    let renumbered = format!("{before}- id: 5\n          name: joined_on{after}");
    editor.tell("didChange", SHOP, json!({"contentChanges": [{"text": renumbered}]}));
    assert_eq!(editor.findings(SHOP)[0]["code"], "changed-id");
}

#[test]
fn an_offered_id_is_in_no_snapshot_of_the_history() {
    let mut editor = editor();
    let oldest = ".bfloo/shop/snapshots/2026-03-02_v1.0.0.yml";
    editor.folder.edit(oldest, "id: 2\n", "id: 40\n");
    let text = WORKING.replacen(
        "- id: 4\n          name: joined_on",
        "- id: |\n          name: left_on",
        1,
    );
    assert_eq!(texts(&editor.ask("completion", SHOP, &text, json!({})), "label"), ["41"]);
}

#[test]
fn hover_shows_the_description_of_the_schema() {
    let hover = editor().ask("hover", "a.yml", &tables("on_delete", "on_de|lete"), json!({}));
    let text = hover["contents"]["value"].as_str().unwrap();
    assert!(
        text.contains("delet") && spec::postgresql::v15_0::STORED_JSON.contains(text),
        "{text}"
    );
}

#[test]
fn hover_describes_the_pattern_that_matches_and_the_item_at_its_position() {
    let mut editor = editor();
    let described = |text: &str| json!({"description": text});
    let schema = json!({
        "patternProperties": {"^a_": described("First kind"), "^b_": described("Second kind")},
        "properties": {"point": {"prefixItems": [described("Across"), described("Down")]}},
    });
    editor.folder.write("app.json", schema.to_string());
    for (line, expected) in [
        ("a_|x: 1", "First kind"),
        ("b_|x: 1", "Second kind"),
        ("point: [1|0, 20]", "Across"),
        ("point: [10, 2|0]", "Down"),
    ] {
        let text = format!("# $schema: app.json\n{line}");
        let hover = editor.ask("hover", "other.yml", &text, json!({}));
        assert_eq!(hover["contents"]["value"], expected, "{line}");
    }
}

#[test]
fn a_column_is_found_and_renamed_in_its_own_table_only() {
    let (mut editor, text) = (editor(), tables("- \"id\"", "- \"i|d\""));
    let uri = editor.uri("a.yml");
    assert_eq!(editor.ask("definition", "a.yml", &text, json!({}))["range"]["start"]["line"], 5);
    let references =
        editor.ask("references", "a.yml", &text, json!({"context": {"includeDeclaration": false}}));
    assert_eq!(
        references
            .as_array()
            .unwrap()
            .iter()
            .map(|at| &at["range"]["start"]["line"])
            .collect::<Vec<_>>(),
        [9, 23]
    );

    let edit = editor.ask("rename", "a.yml", &text, json!({"newName": "code"}));
    let expected =
        tables("name: id", "name: code").replace("[id]", "[code]").replace("\"id\"", "\"code\"");
    assert_eq!(applied(TABLES, &edit["changes"][&uri]), expected);
    let edit = editor.ask(
        "rename",
        "a.yml",
        &tables("table: authors", "table: |authors"),
        json!({"newName": "null"}),
    );
    assert_eq!(
        applied(TABLES, &edit["changes"][&uri]),
        TABLES.replace(": authors\n", ": \"null\"\n")
    );
}

#[test]
fn a_rename_that_would_break_the_file_is_refused() {
    let shared = "tables:\n- {id: 1, name: a, columns: &c [{id: 1, name: |x, type: text}]}\n- {id: 2, name: b, columns: *c}";
    let column = tables("name: id", "name: |id");
    for (text, name, cause) in
        [(&*column, "pen_name", "twice"), (&column, "Bad Name", "Bad Name"), (shared, "y", "alias")]
    {
        let reply = editor().ask("rename", "a.yml", text, json!({"newName": name}));
        assert!(reply["error"]["message"].as_str().unwrap().contains(cause), "{reply}");
    }
}

#[test]
fn a_stored_snapshot_of_a_project_offers_no_rename() {
    let text = tables("name: id", "name: |id");
    for method in ["prepareRename", "rename"] {
        let reply = editor().ask(method, STORED, &text, json!({"newName": "code"}));
        assert!(reply["error"]["message"].as_str().unwrap().contains("hash"), "{reply}");
        assert!(
            editor().ask(method, "a.yml", &text, json!({"newName": "code"}))["error"].is_null()
        );
    }
}

#[test]
fn the_outline_has_tables_with_their_columns_and_constraints() {
    let outline = editor().ask("documentSymbol", "a.yml", &format!("|{TABLES}"), json!({}));
    assert_eq!(texts(&outline, "name"), ["authors", "books"]);
    assert_eq!(texts(&outline[1]["children"], "name"), ["id", "author", "by"]);
}

#[test]
fn a_malformed_message_gets_an_error_and_the_server_goes_on() {
    let mut editor = editor();
    for body in ["{", "[]", r#"{"id": 1.5, "method": "a"}"#] {
        editor.send(body);
    }
    editor.write("Content-Length: many\r\n\r\n{}Content-Length: 99999999999999\r\n\r\n");
    for params in [
        json!(null),
        json!({"textDocument": {"uri": "file://%zz"}, "position": {"line": 0, "character": 0}}),
    ] {
        assert_eq!(editor.request("textDocument/hover", &params)["error"]["code"], -32602);
    }
    let codes: Vec<_> = editor.notices.iter().map(|notice| &notice["error"]["code"]).collect();
    assert_eq!(codes, [-32700, -32600, -32600, -32700, -32700]);
    assert_eq!(editor.quit(), Some(0));
}

#[test]
fn no_place_in_a_damaged_file_ends_the_server() {
    let mut editor = editor();
    let text = "tables:\n- id: é🙂\n  columns: [{name: &a 'x\n  \t? *a: >\n  - -";
    for (at, _) in text.char_indices() {
        for method in
            ["completion", "hover", "definition", "rename", "documentSymbol", "codeAction"]
        {
            editor.ask(
                method,
                SHOP,
                &format!("{}|{}", &text[..at], &text[at..]),
                json!({"newName": "a"}),
            );
        }
    }
    assert_eq!(editor.quit(), Some(0));
}
