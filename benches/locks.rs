//! A writer's longest wait during an online migration, and during the plain one: `cargo bench --bench locks`.
//!
//! It needs `psql`, and a scratch PostgreSQL server that `PGHOST` names.

use std::error::Error;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::Duration;
use std::{env, thread};

use spec::{Changes, Code, DiffOptions, Input};

type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;

const DATABASE: &str = "bfloo_spec_locks";
const ROWS: u32 = 1_000_000;
const RUNS: usize = 7;

/// The pause between two writes, and between two looks at the migration.
const PAUSE: Duration = Duration::from_millis(1);

const OLD: &str = "
engine-version: v16.0
tables:
  - id: 1
    name: customers
    columns: [{id: 1, name: id, type: bigserial, constraints: {nullable: false}}]
    constraints: [{id: 1, name: customers_pkey, type: primary_key, columns: [id]}]
  - id: 2
    name: orders
    columns:
      - {id: 1, name: id, type: bigserial, constraints: {nullable: false}}
      - {id: 2, name: token, type: uuid, default: random_uuid}
      - {id: 3, name: customer_id, type: bigint, default: 1}
      - {id: 4, name: placed_at, type: timestamptz, default: current_timestamp}
      - {id: 5, name: address, type: text, default: 12 Harbour Road}
      - {id: 6, name: quantity, type: integer, default: 1}
    indexes: []
    constraints: [{id: 1, name: orders_pkey, type: primary_key, columns: [id]}]
";

/// Each change, as a text of the old snapshot and what replaces it. The last two are the worst
/// for the ratio, since their plain migrations are no more than a scan.
const CHANGES: [[&str; 3]; 5] = [
    ["An index", "indexes: []", "indexes: [{id: 1, name: i, columns: [customer_id, placed_at]}]"],
    [
        "A key",
        "{id: 1, name: orders_pkey",
        "{id: 2, name: k, type: unique, columns: [token]}, {id: 1, name: orders_pkey",
    ],
    [
        "A foreign key",
        "{id: 1, name: orders_pkey",
        "{id: 2, name: f, type: foreign_key, columns: [customer_id], on_delete: cascade, on_update: cascade, \
         references: {table: customers, columns: [id]}}, {id: 1, name: orders_pkey",
    ],
    [
        "A bound",
        "integer, default: 1",
        "integer, default: 1, constraints: {min_value: {name: b, value: 1}}",
    ],
    ["`NOT NULL`", "integer, default: 1", "integer, default: 1, constraints: {nullable: false}"],
];

fn main() -> Result {
    if env::var_os("PGHOST").is_none() {
        println!("skipped: PGHOST names no scratch server");
        return Ok(());
    }
    run("postgres", &format!("CREATE DATABASE {DATABASE};"))?;
    let result = compare();
    run("postgres", &format!("DROP DATABASE {DATABASE} WITH (FORCE);"))?;
    result
}

fn compare() -> Result {
    let old = Input::read("old.yml", OLD.as_bytes())?;
    run(
        DATABASE,
        &format!(
            "{}INSERT INTO customers SELECT FROM generate_series(1, 10000);\
             INSERT INTO orders (customer_id) SELECT n % 10000 + 1 FROM generate_series(1, {ROWS}) AS n;\
             VACUUM ANALYZE; CHECKPOINT;",
            old.sql(None)?
        ),
    )?;
    let mut writer = Writer::start()?;
    println!(
        "| Change | Longest wait, online and plain | Ratio | Worst online run |\n| --- | --- | --- | --- |"
    );
    for [label, from, to] in CHANGES {
        let new = Input::read("new.yml", OLD.replace(from, to).as_bytes())?;
        let (scripts, undo) = (
            [migration(&old, &new, true)?, migration(&old, &new, false)?],
            migration(&new, &old, false)?,
        );
        let mut waits = [Vec::new(), Vec::new()];
        for side in (0..2).cycle().take(2 * RUNS) {
            waits[side].push(writer.longest_wait_during(&scripts[side])?);
            run(DATABASE, &undo)?;
        }
        for own in &mut waits {
            own.sort_unstable();
        }
        let milliseconds = |wait: Duration| wait.as_secs_f64() * 1000.0;
        let [online, plain] = waits.each_ref().map(|own| milliseconds(own[RUNS / 2]));
        let worst = milliseconds(waits[0][RUNS - 1]);
        println!(
            "| {label} | {online:.1} and {plain:.0} ms | {:.3} | {worst:.1} ms |",
            online / plain
        );
    }
    Ok(())
}

fn migration(old: &Input, new: &Input, is_online: bool) -> Result<String> {
    let changes = new.diff_with(Some(old), None, &DiffOptions::default().online(is_online))?;
    let sql = Code::all().fold(changes, Changes::allow).sql()?;
    Ok(if is_online { sql } else { format!("BEGIN;\n{sql}COMMIT;\n") })
}

/// Starts psql, and gives it `script`. It ends once its input is closed.
fn start(database: &str, script: &str, output: Stdio) -> Result<Child> {
    let mut psql = Command::new("psql");
    psql.args(["-XAtq", "-v", "ON_ERROR_STOP=1", database])
        .env("PGOPTIONS", "-c client_min_messages=warning");
    let mut psql = psql.stdin(Stdio::piped()).stdout(output).spawn()?;
    psql.stdin.as_mut().ok_or("psql has no input")?.write_all(script.as_bytes())?;
    Ok(psql)
}

fn run(database: &str, script: &str) -> Result {
    let status = start(database, script, Stdio::null())?.wait()?;
    if status.success() { Ok(()) } else { Err(format!("psql failed: {status}").into()) }
}

/// A session that inserts one order after another.
struct Writer {
    psql: Child,
    answers: BufReader<ChildStdout>,
}

impl Writer {
    fn start() -> Result<Self> {
        let mut psql = start(DATABASE, "", Stdio::piped())?;
        let answers = BufReader::new(psql.stdout.take().ok_or("psql has no output")?);
        let mut writer = Self { psql, answers };
        writer.insert()?;
        Ok(writer)
    }

    /// Returns how long it has taken on the server, so that no wait of psql for a processor counts.
    fn insert(&mut self) -> Result<Duration> {
        let (input, mut answer) =
            (self.psql.stdin.as_mut().ok_or("psql has no input")?, String::new());
        input.write_all(
            b"INSERT INTO orders DEFAULT VALUES \
              RETURNING extract(epoch FROM clock_timestamp() - statement_timestamp());\n",
        )?;
        self.answers.read_line(&mut answer)?;
        Ok(Duration::from_secs_f64(answer.trim().parse()?))
    }

    fn longest_wait_during(&mut self, script: &str) -> Result<Duration> {
        let (mut migration, mut longest) =
            (start(DATABASE, script, Stdio::null())?, Duration::ZERO);
        drop(migration.stdin.take());
        loop {
            longest = longest.max(self.insert()?);
            match migration.try_wait()? {
                Some(status) if status.success() => return Ok(longest),
                Some(status) => return Err(format!("the migration failed: {status}").into()),
                None => thread::sleep(PAUSE),
            }
        }
    }
}
