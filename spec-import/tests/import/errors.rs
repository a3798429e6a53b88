//! Input that is refused, each with its place and its cause.

use std::fmt::Write as _;

use snapbox::{assert_data_eq, file as stored};

use crate::{import, try_import};

const TABLE: &str = "CREATE TYPE e AS ENUM ('a'); CREATE TABLE t (a serial, b e CONSTRAINT n NOT NULL); CREATE INDEX i ON t (a); CREATE DOMAIN d AS int;\n";

#[test]
fn a_statement_that_could_change_a_table_is_not_passed_over() {
    for statement in [
        "DO $$ BEGIN END $$",
        "CALL tidy()",
        "SELECT add_column('t')",
        "SELECT pg_catalog.lower(add_column('t'))",
        "SELECT 1 INTO u",
        "ROLLBACK",
        "SELECT set_config('search_path', current_user, false)",
        "WITH x AS (SELECT f()) SELECT 1 FROM x",
        "CREATE TABLE u AS SELECT 1",
        "CREATE TABLE u (LIKE t)",
        "CREATE SCHEMA s CREATE TABLE u (a int)",
        "ALTER TABLE t DROP b",
        "ALTER TABLE t RENAME a TO c",
        "ALTER TABLE t RENAME owner TO c",
        "ALTER TABLE t RENAME TO u",
        "ALTER TABLE t SET SCHEMA s",
        "ALTER TABLE t ALTER a TYPE bigint",
        "ALTER TABLE t ALTER a DROP DEFAULT",
        "ALTER TABLE t ALTER a DROP NOT NULL, OWNER TO app",
        "ALTER TABLE t DROP CONSTRAINT IF EXISTS n",
        "ALTER TABLE t ADD UNIQUE USING INDEX i",
        "ALTER TABLE i RENAME TO j",
        "ALTER INDEX i RENAME TO j",
        "ALTER TYPE e ADD VALUE 'b'",
        "ALTER SEQUENCE t_a_seq RENAME TO s",
        "ALTER SCHEMA public RENAME TO s",
        "ALTER EXTENSION x ADD TABLE t",
        "DROP TABLE IF EXISTS u, public.t",
        "DROP INDEX i",
        "DROP TYPE e CASCADE",
        "DROP DOMAIN d CASCADE",
        "DROP SCHEMA public CASCADE",
        "DROP OWNED BY app",
        "UPDATE pg_attribute SET atttypmod = 9",
        "DELETE FROM pg_catalog.pg_enum",
        "\\i more.sql",
        "\\if :fresh",
        "SELECT 'DROP TABLE t' \\gexec",
        "\\set a 1 \\\\ DROP TABLE t",
    ] {
        let report = try_import(format!("{TABLE}{statement};")).expect_err(statement);
        let [error] = report.diagnostics() else { panic!("{report}") };
        assert_eq!((error.code(), error.line()), ("unsupported-statement", Some(2)), "{report}");
        assert!(error.help().unwrap().contains("pg_dump"));
    }
}

#[test]
fn a_statement_that_changes_no_table_is_passed_over() {
    let expected = import(TABLE);
    for statement in [
        "START TRANSACTION; SAVEPOINT s; RELEASE s; END",
        "SET ROLE app; RESET ROLE; SET TIME ZONE 'UTC'; SET NAMES 'UTF8'",
        "VACUUM; ANALYZE t",
        "INSERT INTO pg_search_documents VALUES (1); TRUNCATE t",
        "ALTER TABLE t OWNER TO app",
        "SELECT setval(pg_get_serial_sequence('t', 'a'), max(a)) FROM t",
        "SELECT pg_catalog.lo_open('1', 131072); SELECT pg_catalog.lowrite(0, '\\x00')",
        "GRANT CREATE ON SCHEMA public TO app",
        "ALTER DEFAULT PRIVILEGES REVOKE ALL ON TABLES FROM app",
        "DROP TABLE IF EXISTS u CASCADE",
        "DROP TRIGGER IF EXISTS x ON t",
        "DROP DOMAIN d",
        "ALTER DOMAIN d SET NOT NULL",
        "CREATE SCHEMA IF NOT EXISTS public",
        "COMMENT ON SCHEMA public IS 'standard public schema'",
        "ALTER TABLE t DISABLE TRIGGER ALL",
        "\\set ON_ERROR_STOP on",
        "\\echo it's done",
        "\\connect postgres",
        "\\copy t FROM stdin\n1\t'\n\\.\n",
    ] {
        let actual = import(format!("{TABLE}{statement};"));
        assert_eq!(
            (actual.yaml(), actual.report()),
            (expected.yaml(), expected.report()),
            "{statement}"
        );
    }
}

#[test]
fn each_error_has_its_place_and_its_cause() {
    let long = format!("CREATE TYPE e AS ENUM ({}'a')", "'a', ".repeat(50_000));
    let inputs: [&[u8]; 29] = [
        b"",
        b"-- nothing\n",
        b"CREATE TABLE t (\n  a int\n  b int\n);",
        b"SET a = 1; CREATE TABEL t (a int);",
        b"CREATE TABLE t (a);",
        b"CREATE TABLE t (a int",
        b"CREATE TABLE t (a text DEFAULT 'x);",
        b"CREATE VIEW v AS SELECT 1\nCREATE TABLE t (a int);",
        b"INSERT INTO u VALUES (1)\nCREATE TABLE t (a int);",
        b"CREATE TABLE t (a int);\nCREATE TABLE t (a int);",
        b"CREATE TABLE t (a int PRIMARY KEY, b int PRIMARY KEY);",
        b"CREATE TABLE t (a int, UNIQUE (b));",
        b"ALTER TABLE t ADD a int;",
        b"CREATE TABLE t (a int);\nALTER TABLE t DROP COLUMN a;",
        b"SELECT dblink_connect('password=hunter2');",
        b"CREATE TABLE t (a int);\n\\connect other\nCREATE TABLE u (a int);",
        b"-- Dumped by pg_dump version 18.1\nCREATE TABLE t (a int);\n",
        b"CREATE TABLE t (a int);\nCOPY t FROM stdin;\n1\n",
        b"COPY t FROM stdin;\n1\n\\.\n",
        b"CREATE TABLE t (a text DEFAULT 'caf\xE9');",
        b"PGDMP\x01\x10\x00",
        b"-- MySQL dump 10.13\n",
        b"CREATE TABLE `t` (`a` int);",
        b"CREATE TABLE t (a DATETIME);",
        b"PRAGMA foreign_keys=OFF;",
        b"SET ANSI_NULLS ON\nGO\nCREATE TABLE [dbo].[t] ([a] int)\nGO\n",
        b"CREATE TABLE t (a NUMBER(5), b VARCHAR2(9));",
        b"schema: {name: Shop}\n",
        long.as_bytes(),
    ];
    let mut shown = String::new();
    for input in inputs {
        writeln!(shown, "{}", try_import(input).unwrap_err()).unwrap();
    }
    assert_data_eq!(shown, stored!["snapshots/errors.txt"].raw());
}

#[test]
fn the_deepest_statement_within_the_limit_does_not_overflow_the_stack() {
    #[rustfmt::skip]
    let levels = [
        ("(", ")", 2), ("(", "", 1), ("- ", "", 1), ("NOT ", "", 1), ("f(", "", 2), ("(SELECT ", "", 2),
        ("CASE ", "", 1), ("1 + ", "", 2),
    ];
    for (opening, closing, tokens) in levels {
        let [opening, closing] = [opening, closing].map(|own| own.repeat(99_000 / tokens));
        let result = try_import(format!("CREATE TABLE t (a int CHECK ({opening}a{closing}))"));
        let report = result.map_or_else(|report| report, |import| import.report().clone());
        assert!(["syntax", "not-imported"].contains(&report.diagnostics()[0].code()), "{report}");
    }
}
