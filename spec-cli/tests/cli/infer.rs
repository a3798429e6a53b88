//! `infer`. Its rules are tested in their own crate.

use serde_json::json;

use crate::Folder;

#[test]
fn each_format_gives_samples_that_the_schema_then_accepts() {
    let files = [
        ("a.jsonl", "{\"id\": 1}\n\n{\"id\": 2, \"a\": []}\n"),
        ("b.yml", "id: 3\n---\nid: 4\n"),
        ("c.toml", "id = 5\n"),
    ];
    let folder = Folder::of(&files);
    let run = folder.run("infer a.jsonl b.yml c.toml");
    assert_eq!(run.json()["required"], json!(["id"]));
    folder.write("schema.json", run.stdout);
    assert_eq!(
        folder.run("validate --deny-warnings --schema schema.json a.jsonl b.yml c.toml").code,
        0
    );
}

#[test]
fn a_mistake_is_named_with_its_place() {
    let folder =
        Folder::of(&[("a.jsonl", "1\n[2,\n"), ("empty.jsonl", ""), ("a.ts", "type A = B")]);
    folder.run("infer a.jsonl").assert_fails(1, "a.jsonl:2:");
    folder.run("infer empty.jsonl").assert_fails(1, "no sample");
    folder.run("infer none.json").assert_fails(2, "none.json: cannot read");
    folder.run("infer a.ts").assert_fails(2, "`--type NAME`");
    #[cfg(feature = "typescript")]
    folder.run("infer a.ts --type A").assert_fails(1, "a.ts:1:10: `B` is not declared");
}
