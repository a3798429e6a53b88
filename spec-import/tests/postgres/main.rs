//! Imports what PostgreSQL itself dumps. `.ci/postgres` runs this on throw-away clusters.

#![cfg(test)]

#[path = "../../../tests/support/extended_snapshots/mod.rs"]
#[expect(dead_code, reason = "other tests use the rest")]
mod extended_snapshots;
mod import;
#[path = "../../../tests/support/snapshots.rs"]
mod snapshots;

use std::io::{Seek, Write as _};
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};

/// An empty database, which is dropped with this.
struct Database(String);

impl Database {
    fn new() -> Self {
        Self::with("")
    }

    /// Creates a database with the `options` of `CREATE DATABASE`.
    fn with(options: &str) -> Self {
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        let name =
            format!("import_{}_{}", std::process::id(), COUNT.fetch_add(1, Ordering::Relaxed));
        psql("postgres", &format!("CREATE DATABASE {name} TEMPLATE template0 {options}")).unwrap();
        Self(name)
    }

    /// Runs `script`, and returns its output.
    fn run(&self, script: &str) -> String {
        self.attempt(script).unwrap_or_else(|error| panic!("{error}\n{script}"))
    }

    fn attempt(&self, script: &str) -> Result<String, String> {
        psql(&self.0, script)
    }

    /// Returns what `pg_dump` prints with `flags`.
    fn dump(&self, flags: &[&str]) -> Vec<u8> {
        let output = Command::new("pg_dump").args(flags).arg(&self.0).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        output.stdout
    }
}

impl Drop for Database {
    fn drop(&mut self) {
        _ = psql("postgres", &format!("DROP DATABASE {}", self.0));
    }
}

fn psql(database: &str, script: &str) -> Result<String, String> {
    let mut file = tempfile::tempfile().unwrap();
    file.write_all(script.as_bytes()).unwrap();
    file.rewind().unwrap();
    let mut psql = Command::new("psql");
    psql.args(["-XqAt", "--set=ON_ERROR_STOP=1", database]).env("PGCLIENTENCODING", "UTF8");
    let output = psql.stdin(file).output().expect("`psql` starts");
    let text = |bytes| String::from_utf8(bytes).unwrap();
    if output.status.success() { Ok(text(output.stdout)) } else { Err(text(output.stderr)) }
}

/// Returns `count` seeds, or that many times the variable `ROUNDS`.
fn seeds(count: u64) -> Vec<u64> {
    (0..count * std::env::var("ROUNDS").map_or(1, |rounds| rounds.parse().unwrap())).collect()
}
