//! Compares the cost of each change with PostgreSQL's locks, files and counts of scans.

use std::collections::HashMap;
use std::fmt::Write as _;
use std::sync::LazyLock;

use serde::Deserialize;
use serde_json::{Value, json};
use spec::{Blocking, ChangeKind, MatchBy, ObjectKind, Work};

use super::creation::{create, with_columns};
use super::migrations::{Case, Migration};
use super::{conversions, online};
use crate::database::{Database, RESET};
use crate::extended_snapshots::{is_valid, list};

/// `pg_temp.observe()` records what the transaction has done to each old table since `pg_temp.mark()`.
const SETUP: &str = "
CREATE TEMP TABLE old_tables (relation oid, file oid, scans bigint);
CREATE TEMP TABLE rewrites (relation oid);
CREATE TEMP TABLE observations (relation oid, is_rewritten boolean, is_scanned boolean, locks text[]);
CREATE SCHEMA test;
CREATE FUNCTION test.count_rewrite() RETURNS event_trigger LANGUAGE plpgsql AS $body$
    BEGIN INSERT INTO pg_temp.rewrites VALUES (pg_event_trigger_table_rewrite_oid()); END $body$;
CREATE EVENT TRIGGER count_rewrite ON table_rewrite EXECUTE FUNCTION test.count_rewrite();
CREATE PROCEDURE pg_temp.mark() LANGUAGE sql AS $body$
    UPDATE pg_temp.old_tables SET file = pg_relation_filenode(relation), scans = pg_stat_get_xact_numscans(relation)
$body$;
CREATE PROCEDURE pg_temp.observe() LANGUAGE sql AS $body$
    INSERT INTO pg_temp.observations SELECT relation, pg_relation_filenode(relation) <> file, pg_stat_get_xact_numscans(relation) > scans,
        ARRAY(SELECT mode FROM pg_catalog.pg_locks WHERE pid = pg_backend_pid() AND relation = own.relation)
    FROM pg_temp.old_tables AS own
$body$;";

const START: &str = "
DELETE FROM pg_temp.old_tables; DELETE FROM pg_temp.rewrites; DELETE FROM pg_temp.observations;
INSERT INTO pg_temp.old_tables SELECT oid FROM pg_class WHERE relnamespace = 'public'::regnamespace AND relkind = 'r';\n";

const REPORT: &str = "
SELECT 'observed ' || coalesce(jsonb_agg(to_jsonb(own) || jsonb_build_object(
    'table', relname, 'rewrites', (SELECT count(*) FROM pg_temp.rewrites WHERE relation = own.relation)
)), '[]')::text FROM pg_temp.observations AS own JOIN pg_class ON oid = relation;\n";

/// What one transaction has done to a table that stays.
#[derive(Debug, Deserialize)]
struct Observation {
    table: String,
    is_rewritten: bool,
    is_scanned: bool,
    locks: Vec<String>,
    /// The number of rewrites in the whole migration.
    rewrites: usize,
}

impl Observation {
    fn work(&self) -> Work {
        match (self.is_rewritten, self.is_scanned) {
            (true, _) => Work::Rewrite,
            (false, true) => Work::Scan,
            (false, false) => Work::Instant,
        }
    }

    fn blocks(&self) -> Blocking {
        let of_lock = |mode: &String| match mode.as_str() {
            "AccessExclusiveLock" => Blocking::ReadsAndWrites,
            "ExclusiveLock" | "ShareRowExclusiveLock" | "ShareLock" => Blocking::Writes,
            _ => Blocking::Nothing,
        };
        self.locks.iter().map(of_lock).max().unwrap_or(Blocking::Nothing)
    }
}

/// Runs each script on the empty tables of its old snapshot, and observes each of its transactions.
fn observe<'a>(
    name: &'static str,
    scripts: impl Iterator<Item = (&'a Value, String)>,
) -> Vec<Vec<Observation>> {
    let mut all = SETUP.to_owned();
    for (number, (old, script)) in scripts.enumerate() {
        let script = script
            .replace("\nBEGIN;\n", "\nBEGIN; CALL pg_temp.mark();\n")
            .replace("\nCOMMIT;\n", "\nCALL pg_temp.observe(); COMMIT;\n");
        write!(all, "{RESET}{}{START}{script}{REPORT}", create(old)).unwrap();
        all += if number % 100 == 0 { "VACUUM;" } else { "" };
    }
    let lines = Database::create(name).try_run(&all).unwrap();
    lines
        .iter()
        .filter_map(|line| Some(serde_json::from_str(line.strip_prefix("observed ")?).unwrap()))
        .collect()
}

/// Returns the greatest cost of the changes to each table that stays.
fn claims(migration: &Migration) -> HashMap<&str, (Work, Blocking)> {
    let mut claims = HashMap::new();
    for change in migration
        .changes
        .iter()
        .filter(|own| (own.kind, own.object) != (ChangeKind::Dropped, ObjectKind::Table))
    {
        if let Some((table, cost)) = change.table.as_deref().zip(change.cost) {
            let claim = claims.entry(table).or_insert((cost.work, cost.blocks));
            *claim = (cost.work, cost.blocks).max(*claim);
        }
    }
    claims
}

fn has_foreign_key(snapshot: &Value, name: &str) -> bool {
    list(&snapshot["tables"]).any(|table| {
        let targets = list(&table["constraints"]).filter_map(|own| own.get("references"));
        targets.into_iter().any(|target| table["name"] == name || target["table"] == name)
    })
}

static CONVERSIONS: LazyLock<Vec<Case>> = LazyLock::new(conversion_cases);

/// Returns each conversion. One that rewrites nothing also comes with each kind of index, and with a bound.
fn conversion_cases() -> Vec<Case> {
    let limits = |ty, key: &str, values: [Value; 3]| {
        values.map(|value| {
            let mut column = json!({"type": ty, key: value});
            column.as_object_mut().unwrap().retain(|_, own| !own.is_null());
            column
        })
    };
    let mut pairs = conversions::pairs();
    for (ty, key) in [
        ("varchar", "length"),
        ("char", "length"),
        ("numeric", "precision"),
        ("time", "precision"),
        ("timestamptz", "precision"),
        ("interval", "precision"),
    ] {
        let columns = limits(ty, key, [json!(2), json!(6), Value::Null]);
        for (old, new) in columns.iter().flat_map(|old| columns.iter().map(move |new| (old, new))) {
            pairs.extend([[old.clone(), new.clone()], [old, new].map(super::creation::as_array)]);
        }
    }
    let index = |method: &str, conditions: Value| {
        (
            "/tables/0",
            "indexes",
            json!([{"id": 1, "name": "i", "method": method, "columns": ["c"], "where": conditions}]),
        )
    };
    let bound =
        |key: &str| ("/tables/0/columns/0", "constraints", json!({key: {"name": "b", "value": 1}}));
    let mut extras =
        Vec::from(["btree", "hash", "gin", "brin"].map(|method| index(method, json!([]))));
    extras.extend([
        index("btree", json!([{"column": "c", "test": "is_null"}])),
        bound("min_length"),
        bound("min_value"),
    ]);

    let mut cases = Vec::new();
    for pair in pairs {
        let [old, new] = pair.map(|column| with_columns(&[&column]));
        let Some(case) = Case::new(&old, &new, MatchBy::Id) else { continue };
        let is_instant =
            claims(&case.migration).get("t1").is_some_and(|(work, _)| *work == Work::Instant);
        for (pointer, key, value) in extras.iter().filter(|_| is_instant) {
            let [mut old, mut new] = [old.clone(), new.clone()];
            for snapshot in [&mut old, &mut new] {
                snapshot.pointer_mut(pointer).unwrap()[key] = value.clone();
            }
            cases.extend(
                (is_valid(&old) && is_valid(&new))
                    .then(|| Case::new(&old, &new, MatchBy::Id))
                    .flatten(),
            );
        }
        cases.push(case);
    }
    cases
}

#[test]
#[ignore = "needs the same as the other tests"]
fn a_plain_migration_costs_what_its_changes_say_and_rewrites_a_table_once() {
    // Along a history, a later step may undo the change that has a cost.
    let cases: Vec<_> =
        online::cases().filter(|case| case.key.is_some()).chain(&*CONVERSIONS).collect();
    let scripts = cases
        .iter()
        .map(|case| (&case.old, format!("\nBEGIN;\n{}\nCOMMIT;\n", case.migration.sql)));
    let mut confirmed = HashMap::<_, usize>::new();
    for (case, observations) in cases.iter().zip(observe("plain_costs", scripts)) {
        let (claims, sql) = (claims(&case.migration), &case.migration.sql);
        for seen in observations {
            let (work, blocks) =
                claims.get(&*seen.table).copied().unwrap_or((Work::Instant, Blocking::Nothing));
            let context =
                || format!("{seen:?}\n{}\n{}{sql}", case.migration.changes, create(&case.old));
            assert_eq!(seen.is_rewritten, work == Work::Rewrite, "{}", context());
            assert!(
                seen.rewrites <= 1 + usize::from(sql.contains("RENAME VALUE")),
                "{}",
                context()
            );
            // The check of a foreign key may read both tables or neither, and an index may give the largest value.
            if !has_foreign_key(&case.new, &seen.table) && !sql.contains("setval") {
                assert_eq!(seen.work(), work, "{}", context());
            }
            if work != Work::Instant
                || !has_foreign_key(&case.old, &seen.table)
                    && !has_foreign_key(&case.new, &seen.table)
            {
                assert_eq!(seen.blocks(), blocks, "{}", context());
            }
            *confirmed.entry((work, blocks)).or_default() += 1;
        }
    }
    println!("the costs of {} plain migrations are confirmed: {confirmed:?}", cases.len());
    assert_eq!(confirmed.len(), 5, "{confirmed:?}");
}

#[test]
#[ignore = "needs the same as the other tests"]
fn an_online_script_blocks_writers_during_a_scan_only_where_it_says_so() {
    let not_rewritten =
        CONVERSIONS.iter().filter(|case| !case.migration.changes.to_string().contains("rewrites"));
    let cases: Vec<_> = online::cases()
        .chain(not_rewritten)
        .filter_map(|case| Some((case, case.online.as_ref()?)))
        .collect();
    let scripts = cases.iter().map(|(case, online)| (&case.old, online.sql.clone()));
    let (mut named, mut concurrent) = (0, 0);
    for ((case, online), observations) in cases.iter().zip(observe("online_costs", scripts)) {
        let notes: String =
            online.sql.lines().filter(|line| line.starts_with("-- note: not online")).collect();
        let claims = claims(online);
        for seen in observations.iter().filter(|own| own.work() != Work::Instant) {
            let context =
                || format!("{seen:?}\n{}\n{}{}", online.changes, create(&case.old), online.sql);
            if seen.blocks() == Blocking::Nothing {
                concurrent += 1;
            } else if !online.sql.contains("setval") {
                named += 1;
                assert!(!notes.is_empty(), "{}", context());
                let claim = claims.get(&*seen.table).copied();
                assert!(
                    case.key.is_none() || claim == Some((seen.work(), seen.blocks())),
                    "{}",
                    context()
                );
            }
        }
    }
    println!(
        "in {} online scripts, {concurrent} scans block nothing, and {named} that do are named",
        cases.len()
    );
    assert!(named > 50 && concurrent > 50);
}

#[test]
#[ignore = "needs the same as the other tests"]
fn a_key_gives_a_new_sequence_its_start_without_a_scan() {
    let snapshot = |ty, has_key| {
        let mut own = with_columns(&[&json!({"type": ty, "constraints": {"nullable": false}})]);
        let keys = Vec::from_iter(bool::then_some(
            has_key,
            json!({"id": 1, "name": "k", "type": "primary_key", "columns": ["c"]}),
        ));
        own["tables"][0]["constraints"] = keys.into();
        own
    };
    let cases = [false, true].map(|has_key| {
        Case::new(&snapshot("integer", has_key), &snapshot("serial", has_key), MatchBy::Id).unwrap()
    });
    let rows = "INSERT INTO t1 SELECT generate_series(1, 10000);";
    let scripts = cases
        .iter()
        .map(|case| (&case.old, format!("{rows}\nBEGIN;\n{}\nCOMMIT;\n", case.migration.sql)));
    let found: Vec<_> =
        observe("sequence_costs", scripts).iter().map(|own| own[0].work()).collect();
    assert_eq!(found, [Work::Scan, Work::Instant]);
    assert_eq!(found, cases.each_ref().map(|case| claims(&case.migration)["t1"].0));
}
