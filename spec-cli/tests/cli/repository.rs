//! `validate` on a whole repository: folders, globs, catalogues, and files that name their schemas.

use serde_json::json;

use crate::Folder;

const NUMBER: &str = r#"{"properties": {"size": {"type": "integer"}}}"#;
const WORD: &str = r#"{"properties": {"size": {"type": "string"}}, "titel": "misspelt"}"#;

/// Returns each checked file's path, followed by the line and code of each finding.
fn checked(folder: &Folder, args: &str) -> Vec<String> {
    let report = folder.run(&format!("validate --format json {args}")).json();
    let describe = |file: &serde_json::Value| {
        let findings = file["diagnostics"].as_array().unwrap().iter();
        let findings =
            findings.map(|found| format!(" {}:{}", found["line"], found["code"].as_str().unwrap()));
        [file["path"].as_str().unwrap().to_owned()].into_iter().chain(findings).collect()
    };
    report["files"].as_array().unwrap().iter().map(describe).collect()
}

#[test]
fn a_folder_or_a_glob_gives_the_files_that_git_does_not_ignore() {
    let folder = Folder::of(&[
        ("number.schema", NUMBER),
        (".gitignore", "build/\n*.local.yml\n"),
        (".git/config.json", "{"),
        (".github/b.yml", "size: big"),
        ("app/z.toml", "size = 1"),
        ("app/a.json", "{}"),
        ("app/a.local.yml", "size: big"),
        ("app/.apprc", "size: 1"),
        ("app/build/c.yml", "size: big"),
        ("docs/notes.txt", "size: big"),
    ]);
    let run = |paths| checked(&folder, &format!("--schema number.schema {paths}"));
    assert_eq!(run("."), [".github/b.yml 1:wrong-type", "app/a.json", "app/z.toml"]);
    assert_eq!(run("app/* ./app **/*.json"), ["app/a.json", "app/z.toml"]);
    assert_eq!(run("**/{.apprc,*.toml}"), ["app/.apprc", "app/z.toml"]);
    assert_eq!(run("app/a.local.yml"), ["app/a.local.yml 1:wrong-type"]);
    for nothing in ["docs", "*.yml", "missing/*.yml"] {
        folder
            .run(&format!("validate --schema number.schema app {nothing}"))
            .assert_fails(2, "matches no file");
    }
    folder.run("validate --schema number.schema app/[").assert_fails(2, "unclosed");
}

fn with_catalog() -> Folder {
    let folder = Folder::shop();
    let catalog = json!({"schemas": [
        {"fileMatch": ["number.*", ".numberrc", "manifest.yml"], "url": "https://www.schemastore.org/number.json"},
        {"fileMatch": ["words/*.yml"], "url": "word.json"},
        {"fileMatch": ["remote*.yml"], "url": "https://elsewhere.example/a.json"},
    ]});
    folder.write(".gitignore", "/store");
    folder.write("store/catalog.json", catalog.to_string());
    folder.write("store/number.json", r#"{"$ref": "https://json.schemastore.org/base"}"#);
    folder.write("store/base.json", NUMBER);
    folder.write("store/word.json", WORD);
    folder
}

#[test]
fn a_catalogue_checks_what_has_a_schema_and_skips_the_rest() {
    let folder = with_catalog();
    for (name, text) in [
        ("a/.numberrc", "size: big"),
        ("a/number.toml", "size = 1"),
        ("a/number.yml", "# $schema: ../store/base.json\nsize: 1"),
        ("a/other.yml", "size: ["),
        ("a/typing.json", r#"{"$schema": "../store/base.json" "size": 1}"#),
        ("a/words/one.yml", "size: 1"),
        ("a/words/own.yml", "# $schema: ../../store/base.json\nsize: 1"),
        ("a/words/unchecked.yml", "# yaml-language-server: $schema=none\nsize: 1"),
        ("remote1.yml", "size: ["),
        ("remote2.yml", "size: ["),
    ] {
        folder.write(name, text);
    }
    let all = checked(&folder, "--catalog store/catalog.json");
    assert_eq!(all[..5], checked(&folder, ""), "the project is checked as one");
    let expected = [
        "a/.numberrc 1:wrong-type",
        "a/number.toml",
        "a/number.yml",
        "a/typing.json 1:syntax",
        "a/words/one.yml 1:wrong-type",
        "a/words/own.yml",
    ];
    assert_eq!(all[5..], expected);

    let run = folder.run("validate --catalog store/catalog.json");
    assert!(run.stdout.ends_with("11 files checked, 3 errors, 1 warning\n"), "{run:#?}");
    assert!(run.stderr.contains("a.json, as is that of 1 other file"), "{run:#?}");
    assert_eq!(folder.run("validate --catalog store/catalog.json a/other.yml").code, 0);
    folder
        .run("validate --catalog store/catalog.json a/o*.yml")
        .assert_fails(2, "no file has a schema");
    folder.run("validate --catalog store/base.json").assert_fails(2, "`schemas`");

    folder.write("a/words/one.yml", "size: 1 # stays");
    folder.run("validate --catalog store/catalog.json --fix");
    assert_eq!(folder.read("a/words/one.yml"), "size: \"1\" # stays");
}

#[test]
fn of_entries_that_tie_any_may_accept_a_file_and_else_the_closest_explains_it() {
    let entries = ["plugin.json", "https://a.example/gone.json", "app.json"]
        .map(|url| json!({"fileMatch": ["manifest.json"], "url": url}));
    let [text, number] = ["string", "integer"].map(|name| json!({"type": name}));
    let app = json!({"properties": {"name": text, "size": number, "width": number, "author": {}}});
    let folder = Folder::of(&[
        ("store/one.json", &json!({"schemas": entries[..2]}).to_string()),
        ("store/two.json", &json!({"schemas": entries[2..]}).to_string()),
        ("store/plugin.json", &json!({"properties": {"author": text}}).to_string()),
        ("store/app.json", &app.to_string()),
    ]);
    let run = |text: &str| {
        folder.write("manifest.json", text);
        folder.run("validate --catalog store/one.json --catalog store/two.json --fix manifest.json")
    };
    for right in [r#"{"author": {}}"#, r#"{"size": "big"}"#] {
        assert_eq!(run(right).stdout, "valid: 1 file checked, 0 errors, 0 warnings\n");
    }
    let wrong = r#"{"author": {}, "name": "a", "size": "1", "width": "2"}"#;
    let stdout = run(wrong).stdout;
    let note = "`app.json` comes closest; `https://a.example/gone.json` could not be tried";
    assert!(stdout.matches(note).count() == 2 && !stdout.contains("`author`"), "{stdout}");
    assert_eq!(folder.read("manifest.json"), wrong, "no fix by a guessed schema is safe");
    assert!(!run("{").stdout.contains("closest"));
}

#[test]
fn each_address_of_schemastore_is_read_from_a_map_or_any_catalogues_folder() {
    let raw = "https://raw.githubusercontent.com/SchemaStore/schemastore/master/src/schemas/json";
    let catalog = json!({"schemas": [{"fileMatch": ["a.toml"], "url": format!("{raw}/n.json")}]});
    let folder = Folder::of(&[
        ("own/catalog.json", r#"{"schemas": []}"#),
        ("store/catalog.json", &catalog.to_string()),
        ("store/n.json", NUMBER),
        ("mapped/n.json", WORD),
        ("a.toml", "size = 'big'"),
    ]);
    let args = "--catalog own/catalog.json --catalog store/catalog.json a.toml";
    assert_eq!(checked(&folder, args), ["a.toml 1:wrong-type"]);
    assert_eq!(
        checked(&folder, &format!("{args} --map https://json.schemastore.org/=mapped")),
        ["a.toml"]
    );
}

#[test]
fn a_schema_in_a_package_is_unavailable_only_until_that_is_installed() {
    let folder = with_catalog();
    folder.write("a/lint.json", r#"{"$schema": "../node_modules/@tools/lint/schema.json"}"#);
    let run = || folder.run("validate --catalog store/catalog.json a/lint.json");
    folder.write("node_modules/@tools/other/index.js", "");
    assert!(run().code == 0 && run().stderr.contains("install the package"), "{:#?}", run());
    folder.write("node_modules/@tools/lint/index.js", "");
    assert!(run().stdout.contains("invalid-schema"), "{:#?}", run());
}

#[test]
fn exclude_skips_files_folders_and_projects_and_the_summary_counts_them() {
    let folder = with_catalog();
    for name in ["a/number.yml", "a/gen/number.yml", "b/gen/number.yml", "b/number.json"] {
        folder.write(name, r#"{"size": "1"}"#);
    }
    folder.write("a/other.yml", "");
    folder.write("b/gen/bfloo.yml", "wrong");
    let run = |args: &str| checked(&folder, &format!("--catalog store/catalog.json {args}"));
    for glob in ["gen", "gen/", "gen/**", "a/gen", "./a/gen/*.{yml,yaml}", "**/gen/**"] {
        assert_eq!(run(&format!("--exclude {glob} a")), ["a/number.yml 1:wrong-type"], "{glob}");
    }
    assert_eq!(run("--exclude gen --exclude *.json b a/gen/number.yml a/number.yml").len(), 1);

    let args = "validate --catalog store/catalog.json --exclude gen a b";
    let summary =
        "4 files skipped: 1 for lack of a schema, 3 by `--exclude`\ninvalid: 2 files checked";
    assert!(folder.run(args).stdout.contains(summary), "{:#?}", folder.run(args));
    assert_eq!(folder.run(&format!("{args} --format json")).json()["skipped"], 4);
    assert_eq!(folder.run(&format!("{args} --fix")).code, 0);
    assert_eq!(folder.read("a/gen/number.yml"), r#"{"size": "1"}"#);

    assert_eq!(folder.run("validate --recursive --exclude gen").code, 0);
    assert_eq!(checked(&folder, "--exclude snapshots").len(), 3);
    assert_eq!(folder.run("validate --exclude gen b/gen/bfloo.yml").code, 0);
    folder.run(&format!("{args} --exclude *")).assert_fails(2, "leaves no file");
    folder.run("validate --exclude [").assert_fails(2, "unclosed");
}

#[test]
fn only_the_gitignore_files_of_a_files_own_repository_count() {
    let folder = Folder::of(&[
        ("any.schema", "{}"),
        (".gitignore", "*.json"),
        ("r/.git/info/exclude", "a.json"),
        ("r/.gitignore", "{tmp\n[\n*.{json,yml}\n*.toml"),
        ("r/app/.gitignore", "!kept.toml"),
        ("r/app/a.json", "{}"),
        ("r/app/gone.toml", ""),
        ("r/app/kept.toml", ""),
    ]);
    for path in [".", "r/app"] {
        let files = checked(&folder, &format!("--schema any.schema {path}"));
        assert_eq!(files, ["r/app/a.json", "r/app/kept.toml"]);
    }
}

#[test]
fn each_document_is_checked_against_the_schema_that_it_names() {
    let documents = [
        "# yaml-language-server: $schema=number.json\nsize: 1\nnote: |\n  # $schema: word.json",
        "# $schema: word.json\nsize: 1",
        "size: big",
        "# yaml-language-server: $schema=none\nsize: []",
        "$schema: word.json\nsize: big",
        "# $schema: missing.json\nsize: 1",
    ];
    let folder = Folder::of(&[
        ("number.json", NUMBER),
        ("word.json", WORD),
        ("all.yml", &documents.join("\n---\n")),
        ("second.yml", "size: big\n...\n# $schema: number.json\n---\nsize: big"),
        ("none.yml", "# yaml-language-server: $schema=none\nsize: 1"),
        ("b.toml", "#: schema number.json\nsize = 'big'"),
        ("a.toml", "# Sizes\n#:schema ./number.json\n\nsize = 'big'"),
    ]);
    assert_eq!(
        checked(&folder, "all.yml second.yml none.yml a.toml b.toml"),
        [
            "all.yml 7:wrong-type 9:wrong-type 17:invalid-schema",
            "second.yml 5:wrong-type",
            "none.yml",
            "a.toml 4:wrong-type",
            "b.toml 2:wrong-type"
        ]
    );
}

#[test]
fn a_file_without_a_schema_is_read_in_its_own_format_and_told_what_to_do() {
    let folder = Folder::of(&[
        ("a.toml", "[schema]\nname = 'a'"),
        ("tsconfig.json", "// Strict\n{\"strict\": true}"),
        ("a.json5", "{size: 1}"),
        ("hooks.yml", "- {id: lint, name: Lint, entry: lint.sh}"),
    ]);
    for (args, words) in [
        ("a.toml", "`--schema FILE`"),
        ("--kind working a.toml", "`--schema FILE`"),
        ("tsconfig.json", "`--schema FILE`"),
        ("hooks.yml", "`--schema FILE`"),
        ("a.json5", "only JSONC is read"),
    ] {
        let run = folder.run(&format!("validate {args}"));
        assert!(
            run.code == 1 && run.stdout.contains(words) && !run.stdout.contains("YAML"),
            "{run:#?}"
        );
    }
}

#[test]
fn the_schema_may_be_a_mapped_or_built_in_url() {
    let folder = Folder::of(&[("vendor/number.json", NUMBER), ("a.yml", "size: big\ntype: 1")]);
    let run = |schema: &str| {
        checked(&folder, &format!("--map https://a.example/=vendor --schema {schema} a.yml"))
    };
    assert_eq!(run("https://a.example/number"), ["a.yml 1:wrong-type"]);
    assert_eq!(run("http://json-schema.org/draft-07/schema#"), ["a.yml 2:unknown-value"]);
    assert!(run(spec::manifest().id())[0].contains("unknown-key"));
    folder.run("validate --schema https://b.example/a.json a.yml").assert_fails(2, "`--map");
}

#[test]
fn recursive_checks_the_project_around_a_folder_and_those_below_it() {
    let config = "schemas: {app: {key: '${KEY}', engine: PostgreSQL, dir: defs}}";
    let folder = Folder::of(&[(".gitignore", "ignored/"), ("ignored/bfloo.yml", "wrong")]);
    folder.run("validate --recursive").assert_fails(2, "no-project");

    folder.write("one/bfloo.yml", config);
    folder.write("one/defs/app.yml", "schema: {name: App}");
    assert_eq!(folder.run("validate --recursive").code, 0);
    assert_eq!(folder.run("validate --recursive one/defs").code, 0);
    folder.run("validate").assert_fails(2, "no-project");

    folder.write("one/two/.bfloo/config.yml", config);
    assert_eq!(folder.run("validate one").code, 0);
    let run = folder.run("validate --recursive one");
    assert!(run.code == 1 && run.stdout.contains("one/two/.bfloo/config.yml"), "{run:?}");
    assert!((run.stdout + &run.stderr).contains("3 files checked, 1 error"));
}
