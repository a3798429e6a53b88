//! Compares the table rules and our SQL with PostgreSQL. `.ci/postgres` runs this on throw-away clusters.

#![cfg(test)]

mod catalogue;
mod conversions;
mod database;
mod ddl;
mod edits;
mod extended;
#[path = "../support/extended_snapshots/mod.rs"]
mod extended_snapshots;
mod histories;
mod migrations;
mod mutations;
#[path = "../support/project_fixture.rs"]
mod project_fixture;
mod real_words;
mod rows;
mod sessions;
#[path = "../support/snapshots.rs"]
mod snapshots;
mod target_schema;

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write as _;
use std::io::{Seek, Write as _};
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};

use serde_json::Value;
use spec::Diagnostic;

const SNAPSHOTS: u64 = 6_000;

/// The errors that claim that PostgreSQL refuses the tables. The others are the bfloo CLI's.
const REFUSALS: [&str; 13] = [
    "column-count-mismatch",
    "duplicate-name",
    "incomparable-types",
    "index-name-taken",
    "nul-in-default",
    "repeated-column",
    "second-primary-key",
    "sequence-name-clash",
    "system-column",
    "target-not-unique",
    "unknown-column",
    "unknown-table",
    "wrong-length",
];

/// Runs SQL and undoes it again. Returns `created`, or why it failed.
const ATTEMPT: &str = "
CREATE FUNCTION pg_temp.attempt(ddl text) RETURNS text LANGUAGE plpgsql AS $body$
BEGIN
    EXECUTE ddl;
    RAISE 'created';
EXCEPTION WHEN OTHERS THEN
    RETURN replace(SQLERRM, chr(10), ' ');
END $body$;";

#[test]
#[ignore = "needs `psql` and an empty PostgreSQL cluster, named by PGHOST, PGUSER and \
            PGDATABASE"]
fn postgresql_creates_what_we_accept_and_refuses_what_we_say_it_does() {
    let snapshots: Vec<_> = (0..SNAPSHOTS).map(snapshot).collect();
    let mut accepted = 0;
    // How often each code was the only one against a snapshot.
    let mut shown = BTreeMap::from(REFUSALS.map(|code| (code, 0)));
    let statements: Vec<_> = snapshots.iter().map(ddl::statements).collect();
    let answers = ask_postgresql(ATTEMPT, "attempt", &statements);
    for (seed, (tables, answer)) in snapshots.iter().zip(answers).enumerate() {
        let report = spec::postgresql::v15_0::tables().validate_value(tables);
        let codes: BTreeSet<_> = report.errors().map(Diagnostic::code).collect();
        let claims = codes.iter().any(|code| REFUSALS.contains(code));
        let sql = || ddl::statements(tables);
        assert_eq!(answer != "created", claims, "seed {seed}: {answer}\n{report}\n{}", sql());
        accepted += u64::from(report.is_valid());
        if let Some(count) =
            codes.first().filter(|_| codes.len() == 1).and_then(|code| shown.get_mut(code))
        {
            *count += 1;
        }
    }
    println!("{accepted} of {SNAPSHOTS} accepted and created; refused for one rule: {shown:#?}");
    assert!(accepted > SNAPSHOTS / 3, "too few snapshots are valid to prove much");
    assert!(shown.values().all(|&count| count > 0), "a rule was never put to the test: {shown:?}");
}

#[test]
#[ignore = "needs the same as the other test"]
fn our_sql_creates_just_what_the_file_says() {
    let with_sql = |tables: Value| {
        Some((spec::postgresql::v15_0::tables().sql(tables.to_string()).ok()?, tables))
    };
    let (statements, snapshots): (Vec<_>, Vec<_>) =
        (0..SNAPSHOTS).map(snapshot).filter_map(with_sql).unzip();
    let answers =
        ask_postgresql(&[catalogue::VIEW, catalogue::FACTS].concat(), "facts", &statements);
    for ((sql, tables), answer) in statements.iter().zip(&snapshots).zip(answers) {
        catalogue::assert_same(&answer, &Value::from(catalogue::expected(tables)).to_string(), sql);
    }
    println!("the catalogue has just what the file says for {} snapshots", snapshots.len());
    assert!(snapshots.len() as u64 > SNAPSHOTS / 3);
}

fn snapshot(seed: u64) -> Value {
    let mut tables = snapshots::tables(seed);
    let rng = &mut fastrand::Rng::with_seed(!seed);
    if !seed.is_multiple_of(4) {
        (0..8).find_map(|_| mutations::mutate(rng, &mut tables));
    }
    tables
}

/// Returns `count` seeds for a test of v16.0, or that many times the variable `ROUNDS`.
fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("ROUNDS").map_or(1, |rounds| rounds.parse().unwrap())
}

/// Runs `script` in a session that starts with the client `encoding`, and returns the lines of
/// output.
fn psql(script: &str, encoding: &str) -> Vec<String> {
    run(psql_command().env("PGCLIENTENCODING", encoding), script)
        .unwrap_or_else(|error| panic!("{error}"))
}

fn psql_command() -> Command {
    let mut psql = Command::new("psql");
    psql.args(["--no-psqlrc", "--quiet", "--tuples-only", "--no-align", "--set=ON_ERROR_STOP=1"]);
    psql
}

/// Returns the lines that `psql` prints for `script`, or its standard error if it fails.
fn run(psql: &mut Command, script: &str) -> Result<Vec<String>, String> {
    let mut file = tempfile::tempfile().unwrap();
    file.write_all(script.as_bytes()).unwrap();
    file.rewind().unwrap();
    let output = psql.stdin(file).output().expect("`psql` starts");
    if !output.status.success() {
        return Err(String::from_utf8_lossy(&output.stderr).into_owned());
    }
    Ok(String::from_utf8(output.stdout).unwrap().lines().map(str::to_owned).collect())
}

/// Returns what the `function` that `setup` creates returns for each of `statements`.
fn ask_postgresql(setup: &str, function: &str, statements: &[String]) -> Vec<String> {
    // In one database, two sessions would wait for each other's tables.
    static DATABASES: AtomicUsize = AtomicUsize::new(0);
    let database = format!("test_{}", DATABASES.fetch_add(1, Ordering::Relaxed));
    let mut script =
        format!("CREATE DATABASE {database} TEMPLATE template0;\n\\connect {database}\n");
    writeln!(script, "{setup}").unwrap();
    for (number, sql) in statements.iter().enumerate() {
        writeln!(script, "SELECT pg_temp.{function}($ddl${sql}$ddl$);").unwrap();
        // What was undone leaves dead rows in the catalogue, which slow each look into it.
        if number % 200 == 0 {
            writeln!(
                script,
                "VACUUM pg_class, pg_attribute, pg_attrdef, pg_constraint, pg_description, pg_depend, \
                 pg_type, pg_enum, pg_index;"
            )
            .unwrap();
        }
    }
    let answers = psql(&script, "UTF8");
    assert_eq!(answers.len(), statements.len());
    answers
}

#[test]
#[ignore = "needs the same as the other tests"]
fn text_arrives_intact_in_a_database_of_another_encoding() {
    let tables = "[{id: 1, name: t, columns: [{id: 1, name: c, type: text, default: Zoë}]}]";
    let sql = spec::postgresql::v15_0::tables().sql(tables).unwrap();
    let script = format!(
        "CREATE DATABASE latin ENCODING 'LATIN1' TEMPLATE template0;\n\\connect latin\n{sql}\n\
         INSERT INTO t DEFAULT VALUES RETURNING char_length(c);"
    );
    assert_eq!(psql(&script, "LATIN1"), ["3"]);
}
