//! What an import holds, and what it names as left out.

use snapbox::{assert_data_eq, file as stored};
use spec_import::ImportOptions;

use crate::{dump, file, import, messages, sql_of};

const SPELLINGS: &str = include_str!("fixtures/spellings.sql");
const UNSUPPORTED: &str = include_str!("fixtures/unsupported.sql");

#[test]
fn each_spelling_is_imported_into_a_formatted_file() {
    let import = import(SPELLINGS);
    assert_eq!(messages(import.report()), "");
    assert_eq!(file(import.yaml()).format(None).unwrap().as_ref(), import.yaml().as_bytes());
    let shown =
        format!("{}\n{}\n\n{}", import.notes().join("\n"), import.summary(), sql_of(&import));
    assert_data_eq!(shown, stored!["snapshots/spellings.txt"].raw());
}

#[test]
fn each_thing_that_a_snapshot_cannot_hold_is_named_with_its_line() {
    let import = import(UNSUPPORTED);
    let shown = format!("{}{}\n\n{}", messages(import.report()), import.summary(), sql_of(&import));
    assert_data_eq!(shown, stored!["snapshots/unsupported.txt"].raw());
}

#[test]
fn the_published_version_holds_only_what_it_has() {
    let sql = "CREATE TYPE mood AS ENUM ('a');
        CREATE TABLE t (id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY, n serial, \"Name\" text,
          code varchar(9) UNIQUE, m mood, day date DEFAULT '2026-01-31', up integer REFERENCES t DEFERRABLE);
        CREATE UNIQUE INDEX i ON t (n);
        CREATE TABLE u (n integer REFERENCES t (n) CHECK (n >= 1));";
    let import = dump(sql).import(&ImportOptions::default().engine_version("v15.0")).unwrap();
    assert!(spec::postgresql::v15_0::working().validate(import.yaml()).is_valid());
    let shown = format!("{}\n{}", messages(import.report()), sql_of(&import));
    assert_data_eq!(shown, stored!["snapshots/published.txt"].raw());
}

#[test]
fn a_value_is_left_out_if_a_cast_or_a_comparison_would_change_it() {
    for column in [
        "text DEFAULT 'abc'::varchar(2)",
        "text DEFAULT 'a '::char(2)",
        "integer DEFAULT 1.5",
        "numeric DEFAULT 1.25::numeric(2, 1)",
        "float8 DEFAULT 0.1::real",
        "float8 DEFAULT '-0'",
        "date DEFAULT 'now'::text::date",
        "date DEFAULT 'today'",
        "timestamptz DEFAULT '2026-01-31 09:30'",
        "timestamp DEFAULT CURRENT_TIMESTAMP(0)",
        "text DEFAULT now()",
        "text DEFAULT current_user",
        "uuid DEFAULT public.gen_random_uuid()",
        "interval DEFAULT interval '1' day",
        "integer[] DEFAULT '[2:2]={1}'",
        "numeric CHECK (c > 0)",
        "real CHECK (c >= 0.1)",
        "integer CHECK (c >= 0.5)",
        "numeric CHECK (c::integer >= 1)",
        "text CHECK (c >= 'a')",
        "text CHECK (octet_length(c) <= 5)",
        "text CHECK (length(c::varchar(2)) <= 5)",
        "bytea CHECK (length(c) <= 5)",
        "integer CHECK (c >= 0) NO INHERIT",
        "integer CHECK (c >= 0) NOT ENFORCED",
        "integer CHECK (c >= NULL)",
    ] {
        let import = import(format!("CREATE TABLE t (c {column})"));
        let sql = sql_of(&import);
        assert!(
            !sql.contains("DEFAULT") && !sql.contains("CHECK") && sql.contains("\"c\""),
            "{sql}"
        );
        assert_eq!(import.report().diagnostics().len(), 1, "{column}");
    }
}

#[test]
fn a_partial_index_is_whole_or_absent() {
    for condition in [
        "a = 1 OR a = 2",
        "a = 1 AND a > 0",
        "a = a",
        "a IS DISTINCT FROM 1",
        "b IS NOT TRUE",
        "NOT a = 1",
        "a = NULL",
        "a + 1 = 2",
        "p IS NULL",
        "c::text = 'a '",
        "true",
        "a IN (1)",
        "NOT b IS NULL",
    ] {
        let import = import(format!(
            "CREATE TABLE t (a int, b bool, c char(2), p point); CREATE INDEX i ON t (a) WHERE {condition}"
        ));
        assert!(!import.yaml().contains("indexes"), "{condition}");
        assert!(messages(import.report()).contains("the index `i`"), "{condition}");
    }
}

#[test]
fn the_syntax_of_postgresql_18_is_read() {
    let import = import(
        "CREATE TABLE t (NOT NULL a, a int, b int CONSTRAINT b_present NOT NULL, c int, d int, e int GENERATED ALWAYS AS (a) VIRTUAL);
         ALTER TABLE t ADD CONSTRAINT c_present NOT NULL c, ADD NOT NULL d NOT VALID, ADD UNIQUE (a, b WITHOUT OVERLAPS);",
    );
    let columns = "\"a\" integer NOT NULL,\n  \"b\" integer NOT NULL,\n  \"c\" integer NOT NULL,\n  \"d\" integer\n";
    assert_eq!(sql_of(&import), format!("CREATE TABLE \"t\" (\n  {columns});\n"));
    assert_eq!(import.report().diagnostics().len(), 3, "{}", import.report());
}

#[test]
fn only_a_column_that_owns_its_sequence_and_is_not_null_is_serial() {
    let script = |column: &str, sequence: &str| {
        import(format!(
            "CREATE TABLE t (id {column}); CREATE SEQUENCE {sequence};
             ALTER TABLE t ALTER id SET DEFAULT nextval('{}'::regclass);",
            sequence.split(' ').next().unwrap()
        ))
    };
    for (column, sequence, is_serial, warning) in [
        ("integer NOT NULL", "t_id_seq OWNED BY t.id", true, ""),
        ("bigint NOT NULL", "t_id_seq AS integer OWNED BY t.id", true, "`AS integer`"),
        (
            "bigint NOT NULL",
            "old_id_seq OWNED BY t.id",
            true,
            "the name of the sequence `old_id_seq`",
        ),
        ("integer NOT NULL", "t_id_seq", false, "the sequence `t_id_seq`"),
        ("integer", "t_id_seq OWNED BY t.id", false, "the default of the column `t.id`"),
    ] {
        let import = script(column, sequence);
        let said = messages(import.report());
        assert_eq!(import.yaml().contains("serial"), is_serial, "{column} {sequence}");
        assert!(said.contains(warning) && said.is_empty() == warning.is_empty(), "{said}");
    }
}

#[test]
fn one_schema_is_imported_and_a_name_without_one_follows_the_search_path() {
    let sql = "CREATE TABLE first (a int); CREATE TABLE public.own (a int); CREATE TEMP TABLE scratch (a int);
        SET search_path = app, public; CREATE TABLE second (a int); COMMENT ON TABLE own IS 'found';
        SELECT set_config('search_path', '\"$user\", public', false); CREATE TABLE third (a int);
        RESET search_path; BEGIN; SET LOCAL search_path = other; COMMIT; CREATE TABLE fourth (a int);
        BEGIN; SET LOCAL lock_timeout = 1; SET search_path = other; COMMIT; SET TIME ZONE 'Europe/Tallinn'; CREATE TABLE far (a int); RESET ALL;
        CREATE GLOBAL TEMPORARY TABLE brief (a int);";
    let tables = |schema| {
        let sql =
            sql_of(&dump(sql).import(&ImportOptions::default().target_schema(schema)).unwrap());
        sql.lines()
            .filter_map(|line| line.strip_prefix("CREATE TABLE ")?.split('"').nth(1))
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(["public", "app"].map(tables), ["first own third fourth", "first second fourth"]);
}

#[test]
fn a_dump_may_name_tables_that_it_does_not_create() {
    let import = import(
        "CREATE TABLE part (a int); CREATE TABLE t (a int REFERENCES other.u);
         ALTER TABLE ONLY other.whole ATTACH PARTITION part DEFAULT; ALTER INDEX other.i ATTACH PARTITION j;
         ALTER TABLE cron.job ENABLE ROW LEVEL SECURITY;",
    );
    assert_eq!(import.summary(), "imported 1 table and 1 column; left out 3 things");
}

#[test]
fn a_comment_that_is_too_long_is_left_out_and_not_cut() {
    let import =
        import(format!("CREATE TABLE t (a int); COMMENT ON TABLE t IS '{}'", "x".repeat(257)));
    assert!(!import.yaml().contains("description"));
    assert!(
        messages(import.report()).starts_with("1: the comment on the table `t` is not imported")
    );
}

#[test]
fn every_warning_is_shown_and_none_has_a_secret() {
    let views = (0..150).map(|number| format!("CREATE VIEW v{number} AS SELECT 1;\n"));
    let views = views.collect::<Vec<_>>().concat();
    let shown = import(format!(
        "{views}CREATE USER MAPPING FOR app SERVER far OPTIONS (password 'hunter2'); CREATE ROLE app PASSWORD 'hunter2';
         CREATE SUBSCRIPTION copy CONNECTION $$password=hunter2$$ PUBLICATION all_rows; CREATE VIEW \"\u{1b}[2J\" AS SELECT 1;"
    ));
    let shown = shown.report().to_string();
    assert!(shown.contains("`v149`") && shown.contains("the subscription `copy`"), "{shown}");
    assert!(!shown.contains("hunter2") && !shown.contains('\u{1b}'), "{shown}");
}
