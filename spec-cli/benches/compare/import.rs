//! `import`, against itself and against `pg_dump`.

use std::fmt::Write as _;
use std::{env, fs};

use spec::Input;

use crate::timing::{self, command, run};
use crate::{OURS, Result};

const DATABASE: &str = "bfloo_spec_benchmark";

#[rustfmt::skip]
const COLUMNS: [&str; 12] = [
    "text", "text NOT NULL", "varchar(40) NOT NULL", "integer DEFAULT 0", "bigint NOT NULL", "uuid",
    "boolean DEFAULT false NOT NULL", "timestamptz DEFAULT now()", "jsonb DEFAULT '{}'", "numeric(9, 2)",
    "text[]", "text DEFAULT md5('left out')",
];

pub(crate) fn write_all() -> Result {
    for name in ["2000", "20000", "2000-v16"] {
        fs::write(format!("{name}.sql"), Input::open(format!("{name}.yml"))?.sql(None)?)?;
    }
    Ok(fs::write("varied.sql", varied(2_000)?)?)
}

/// Returns tables that each have other types and a warning or so, which is the worst for the import.
fn varied(tables: usize) -> Result<String> {
    let (mut script, rng) = (String::new(), &mut fastrand::Rng::with_seed(1));
    for table in 0..tables {
        write!(script, "CREATE TABLE t{table} (id serial PRIMARY KEY")?;
        for column in 1..12 {
            write!(script, ", c{table}_{column} {}", COLUMNS[rng.usize(..COLUMNS.len())])?;
        }
        writeln!(script, ");\nCREATE INDEX ON t{table} (c{table}_1);")?;
    }
    Ok(script)
}

pub(crate) fn compare() -> Result {
    let import = |file| command(OURS, &["import", file]);
    timing::compare(7, [import("20000.sql"), import("2000.sql")])?
        .print("`import` of 20,000 tables | 2,000 tables");
    if env::var_os("PGHOST").is_none() {
        return Ok(());
    }
    for (label, script) in [
        ("2,000 tables", "2000.sql"),
        ("2,000 tables of v16.0", "2000-v16.sql"),
        ("2,000 tables that all differ, with about 1,800 warnings", "varied.sql"),
    ] {
        run(&mut command("createdb", &[DATABASE]))?;
        run(&mut command("psql", &["-Xv", "ON_ERROR_STOP=1", "-f", script, DATABASE]))?;
        let mut dump =
            command("pg_dump", &["--schema-only", "--no-sync", "-f", "dump.sql", DATABASE]);
        let figures = run(&mut dump).and_then(|_| timing::compare(15, [import("dump.sql"), dump]));
        run(&mut command("dropdb", &[DATABASE]))?;
        figures?.print(&format!("`import` of {label} | `pg_dump`"));
    }
    Ok(())
}
