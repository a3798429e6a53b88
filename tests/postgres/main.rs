//! PostgreSQL 15 as the judge of the table rules. `.ci/postgres` runs this on a throw-away cluster.

#![cfg(test)]

mod ddl;
mod slips;
#[path = "../support/snapshots.rs"]
mod snapshots;

use std::collections::{BTreeMap, BTreeSet};
use std::io::{Seek, Write};
use std::process::Command;

use serde_json::Value;
use spec::Diagnostic;

const SNAPSHOTS: u64 = 10_000;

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
    RETURN SQLERRM;
END $body$;
SELECT current_setting('server_version_num')::int / 10000;";

#[test]
#[ignore = "needs `psql` and an empty PostgreSQL 15 database, named by PGHOST, PGUSER and \
            PGDATABASE"]
fn postgresql_creates_what_we_accept_and_refuses_what_we_say_it_does() {
    let snapshots: Vec<_> = (0..SNAPSHOTS).map(snapshot).collect();
    let mut accepted = 0;
    // How often each code was the only one against a snapshot.
    let mut shown = BTreeMap::from(REFUSALS.map(|code| (code, 0)));
    for (seed, (tables, answer)) in snapshots.iter().zip(ask_postgresql(&snapshots)).enumerate() {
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

fn snapshot(seed: u64) -> Value {
    let mut tables = snapshots::tables(seed);
    let rng = &mut fastrand::Rng::with_seed(!seed);
    if !seed.is_multiple_of(4) {
        (0..8).find_map(|_| slips::slip(rng, &mut tables));
    }
    tables
}

fn ask_postgresql(snapshots: &[Value]) -> Vec<String> {
    let mut script = tempfile::tempfile().unwrap();
    writeln!(script, "{ATTEMPT}").unwrap();
    for tables in snapshots {
        writeln!(script, "SELECT pg_temp.attempt($ddl${}$ddl$);", ddl::statements(tables)).unwrap();
    }
    script.rewind().unwrap();
    let mut psql = Command::new("psql");
    psql.args(["--no-psqlrc", "--quiet", "--tuples-only", "--no-align", "--set=ON_ERROR_STOP=1"]);
    let output =
        psql.env("PGCLIENTENCODING", "UTF8").stdin(script).output().expect("`psql` starts");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));

    let mut answers: Vec<_> =
        String::from_utf8(output.stdout).unwrap().lines().map(str::to_owned).collect();
    assert_eq!(answers.remove(0), "15", "the server's major version");
    assert_eq!(answers.len(), snapshots.len());
    answers
}
