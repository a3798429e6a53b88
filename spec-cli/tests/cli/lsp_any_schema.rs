//! The language server on files that are not bfloo's, and when files change on disk.

use serde_json::{Value, json};

use crate::Folder;
use crate::editor::{Editor, applied};

const SCHEMA: &str = r#"{"properties": {
    "mode": {"enum": ["on", "auto", null], "markdownDescription": "The *mode*", "description": "Plain"},
    "tool": {"properties": {"a b": {"type": "boolean"}}}
}}"#;

fn folder() -> Folder {
    let catalog = r#"{"schemas": [{"fileMatch": ["app.*"], "url": "schema.json"}]}"#;
    Folder::of(&[("schema.json", SCHEMA), ("catalog.json", catalog)])
}

fn editor() -> Editor {
    Editor::with(folder(), "lsp --catalog catalog.json", &Editor::all_capabilities("utf-16"))
}

#[test]
fn completion_writes_the_syntax_of_the_file() {
    let mut editor = editor();
    for (name, text, label, expected) in [
        ("app.yml", "mode: |", "on", "mode: \"on\""),
        ("app.yml", "mode: \"o|\"", "on", "mode: \"on\""),
        ("app.yml", "mode: 'a|", "auto", "mode: 'auto'"),
        ("app.yml", "\"mo|\"", "mode", "\"mode\": "),
        ("app.json", "{|}", "mode", "{\"mode\": }"),
        ("app.json", "{\"m|\"}", "mode", "{\"mode\": }"),
        ("app.json", "{\n\t\"m|\n\t\"tool\": {}\n}", "mode", "{\n\t\"mode\": \n\t\"tool\": {}\n}"),
        ("app.json", "{\"tool\": {}\n|}", "mode", "{\"tool\": {}\n\"mode\": }"),
        ("app.json", "{\"mode\": |}", "auto", "{\"mode\": \"auto\"}"),
        ("app.json", "{\"m|\": 1} // note", "mode", "{\"mode\": 1} // note"),
        ("app.json", "{\n\"tool\": {\"a b\": |", "true", "{\n\"tool\": {\"a b\": true"),
        (
            "own.json",
            "{\"$schema\": \"schema.json\", \"mode\": \"|}",
            "on",
            "{\"$schema\": \"schema.json\", \"mode\": \"on\"}",
        ),
        ("app.toml", "mo|", "mode", "mode = "),
        ("app.toml", "mode = |", "auto", "mode = \"auto\""),
        ("app.toml", "mode = \"|\"", "on", "mode = \"on\""),
        ("app.toml", "[to|]", "tool", "[tool]"),
        ("app.toml", "[tool]\n|\n", "a b", "[tool]\n\"a b\" = \n"),
        ("app.toml", "oops\ntool.|", "a b", "oops\ntool.\"a b\" = "),
        (
            "two.yml",
            "a: 1\n---\n# $schema: schema.json\nmode: |",
            "auto",
            "a: 1\n---\n# $schema: schema.json\nmode: auto",
        ),
    ] {
        let items = editor.ask("completion", name, text, json!({}));
        let item = items.as_array().unwrap().iter().find(|item| item["label"] == label);
        let edit = &item.unwrap_or_else(|| panic!("{text}: {items}"))["textEdit"];
        assert_eq!(applied(&text.replace('|', ""), &json!([edit])), expected);
    }
    let in_toml = editor.ask("completion", "app.toml", "mode = |", json!({}));
    assert_eq!(in_toml.as_array().unwrap().len(), 2, "TOML has no null");
}

#[test]
fn hover_shows_markdown_in_every_format() {
    let mut editor = editor();
    for (name, text) in [
        ("app.yml", "mo|de: 1"),
        ("app.json", "// a: [\n{\"mo|de\": 1}"),
        ("app.toml", "mo|de = 1"),
    ] {
        let hover = editor.ask("hover", name, text, json!({}));
        assert_eq!(hover["contents"], json!({"kind": "markdown", "value": "The *mode*"}), "{name}");
    }
}

#[test]
fn a_remote_schema_is_logged_once_and_is_no_finding() {
    let mut editor = Editor::start(folder(), "utf-16");
    for _ in 0..2 {
        editor.open("a.yml", "# yaml-language-server: $schema=https://a.example/a.json\nmode: 1");
        assert!(editor.findings("a.yml").is_empty());
    }
    let logs = editor.notices.iter().filter(|notice| notice["method"] == "window/logMessage");
    let [log] = logs.collect::<Vec<_>>()[..] else { panic!("{:?}", editor.notices) };
    assert!(log["params"]["message"].as_str().unwrap().contains("https://a.example/a.json"));
}

#[test]
fn findings_follow_the_schema_and_the_catalogue_on_disk() {
    let mut editor = editor();
    editor.notify("initialized", &json!({}));
    editor.open("app.yml", "mode: off");
    assert_eq!(editor.findings("app.yml").len(), 1);
    let registration = &editor.notices[0]["params"]["registrations"][0];
    assert_eq!(registration["method"], "workspace/didChangeWatchedFiles");

    editor.open("schema.json", "{}");
    editor.folder.write("schema.json", "{}");
    editor.tell("didSave", "schema.json", json!({}));
    assert!(editor.findings("app.yml").is_empty());

    let moved = r#"{"schemas": [{"fileMatch": ["app.*"], "url": "later.json"}]}"#;
    for (name, text, code) in
        [("catalog.json", moved, "invalid-schema"), ("later.json", SCHEMA, "unknown-value")]
    {
        editor.folder.write(name, text);
        editor.notify("workspace/didChangeWatchedFiles", &json!({"changes": []}));
        assert_eq!(editor.findings("app.yml")[0]["code"], code);
    }
}

#[cfg(unix)]
#[test]
fn findings_of_a_project_behind_a_link_come_and_go_under_the_editors_uris() {
    let mut editor = Editor::start(Folder::shop(), "utf-16");
    std::os::unix::fs::symlink(".", editor.folder.path("link")).unwrap();
    let manifest = ".bfloo/shop/manifest.yml";
    let right = editor.folder.read(manifest);
    editor.open("link/db-schemas/shop.yml", crate::WORKING);
    for (text, count) in [(right.replacen("status: done", "status: don", 1), 1), (right, 0)] {
        editor.folder.write(manifest, text);
        editor.notify("workspace/didChangeWatchedFiles", &json!({"changes": []}));
        assert_eq!(editor.findings(&format!("link/{manifest}")).len(), count);
        assert!(editor.findings(manifest).is_empty());
    }
}

#[test]
fn half_of_a_surrogate_pair_does_not_shift_later_changes() {
    let mut editor = editor();
    editor.open("app.json", r#"{"a": "🙂", "mode": "auto"}"#);
    let uri = editor.uri("app.json");
    // The changes delete half of the pair, insert another half, and replace `auto`.
    for (start, end, text) in [(8, 9, ""), (7, 7, r"\ud83d"), (21, 25, "none")] {
        let [start, end] = [start, end].map(|character| json!({"line": 0, "character": character}));
        let change = json!({"range": {"start": start, "end": end}, "text": "TEXT"});
        let params = json!({"textDocument": {"uri": uri}, "contentChanges": [change]});
        editor.send(
            &json!({"method": "textDocument/didChange", "params": params})
                .to_string()
                .replace("TEXT", text),
        );
    }
    let [found] = &editor.findings("app.json")[..] else { panic!("{:?}", editor.notices) };
    assert!(found["message"].as_str().unwrap().starts_with("unknown value `none`"), "{found}");
}

#[test]
fn a_client_gets_only_what_it_has_declared() {
    let mut editor = Editor::with(Folder::of(&[]), "lsp", &json!({}));
    let offered = &editor.capabilities;
    assert_eq!(
        (&offered["renameProvider"], &offered["codeActionProvider"]),
        (&json!(true), &Value::Null)
    );
    editor.notify("initialized", &json!({}));
    let text = "tables:\n- {id: 1, name: books, columns: [{id: 1, name: title, type: t|xt}]}";
    assert_eq!(editor.ask("codeAction", "a.yml", text, json!({})), json!([]));
    let column = &editor.ask("documentSymbol", "a.yml", text, json!({}))[1];
    assert_eq!(
        (&column["containerName"], &column["location"]["uri"]),
        (&json!("books"), &json!(editor.uri("a.yml")))
    );
    assert!(editor.notices.iter().all(|notice| notice["method"] != "client/registerCapability"));
}
