//! The flags of `pg_dump` change its text, but not what is imported.

use spec_import::ImportOptions;

use super::read;
use crate::Database;

const SCRIPT: &str = r#"
CREATE TYPE mood AS ENUM ('calm', 'über');
CREATE TABLE notes (id serial PRIMARY KEY, body text DEFAULT E'a\\b;' CHECK (char_length(body) <= 99), mood mood NOT NULL DEFAULT 'über');
CREATE TABLE "Tags" (id bigint GENERATED ALWAYS AS IDENTITY, note integer REFERENCES notes, seen timestamptz DEFAULT now());
CREATE INDEX ON notes (body text_pattern_ops) WHERE mood = 'calm';
ALTER TABLE notes RENAME mood TO temper;
COMMENT ON TABLE notes IS E'Zoë''s\r\nnotes\n\\.\n-- and more';
GRANT SELECT ON notes TO PUBLIC;
INSERT INTO notes (body) VALUES (E'\\.\nCREATE TABLE x (a int);'), ('''; DROP TABLE notes; $$ /*'), (E'\\'), (NULL);
SELECT lo_from_bytea(0, 'abc');
ANALYZE;
"#;

#[test]
#[ignore = "needs a PostgreSQL cluster"]
fn each_plain_dump_of_one_database_gives_one_file() {
    let import = |dump| read(dump).import(&ImportOptions::default());
    let database = Database::with("ENCODING 'LATIN1'");
    database.run(SCRIPT);
    let expected = import(database.dump(&["--schema-only", "--encoding=UTF8"])).unwrap();
    assert!(expected.yaml().contains(r#""Zoë's\r\nnotes"#), "{}", expected.yaml());

    let mut variants = vec![
        "--schema-only",
        "--no-owner --no-privileges",
        "--inserts",
        "--column-inserts --on-conflict-do-nothing",
        "--rows-per-insert=9",
        "--clean",
        "--clean --if-exists --create",
        "--quote-all-identifiers",
        "--use-set-session-authorization",
        "--disable-dollar-quoting --verbose",
        "--schema=public",
    ];
    if database.run("SELECT current_setting('server_version_num')::integer >= 180000").trim() == "t"
    {
        variants.push("--statistics");
    }
    for flags in variants {
        let actual = import(database.dump(&flags.split(' ').collect::<Vec<_>>())).unwrap();
        assert_eq!(
            (actual.yaml(), &*actual.report().to_string()),
            (expected.yaml(), ""),
            "{flags}"
        );
    }
    database.run(&format!("ALTER DATABASE {} SET standard_conforming_strings = off", database.0));
    assert_eq!(import(database.dump(&["--inserts"])).unwrap().yaml(), expected.yaml());

    for (flag, words) in [
        ("--format=custom", "custom format"),
        ("--format=tar", "tar format"),
        ("--compress=1", "gzip"),
        ("--data-only", "no tables"),
    ] {
        let report = import(database.dump(&[flag])).unwrap_err().to_string();
        assert!(report.contains("unsupported-dump") && report.contains(words), "{report}");
    }
}
