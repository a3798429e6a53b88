//! Random snapshots, through `sql` and `pg_dump` and back.

use fastrand::Rng;
use serde_json::{Value, json};
use spec::{Changes, Code, Input, MatchBy, SqlOptions};
use spec_import::{Dump, ImportOptions};

use super::{drift, file, read};
use crate::{Database, extended_snapshots, seeds, snapshots};

/// How many snapshots share a dump, each in a schema of its own.
const BATCH_SIZE: usize = 10;

fn working_file(mut snapshot: Value, version: &str) -> Input {
    (snapshot["label"], snapshot["engine-version"]) = ("v1".into(), version.into());
    file(&format!("{:#}", json!({"schema": {"name": "Random"}, "snapshot": snapshot})))
}

fn published(seed: u64) -> Option<Input> {
    Some(working_file(json!({"tables": snapshots::tables(seed)}), "v15.0"))
        .filter(|own| own.validate(None).is_valid())
}

fn schema(position: usize) -> String {
    if position == 0 { "public".to_owned() } else { format!("S {position}") }
}

fn in_schema(position: usize) -> SqlOptions {
    SqlOptions::default().target_schema(&schema(position)).unwrap()
}

/// Replaces all in `database` with `files`, and returns its dump.
fn create(database: &Database, files: &[Input]) -> Dump {
    let script = files.iter().enumerate().map(|(position, own)| {
        let drop = format!("DROP SCHEMA IF EXISTS \"{}\" CASCADE;\n", schema(position));
        drop + &own.sql_with(None, &in_schema(position)).unwrap()
    });
    database.run(&script.collect::<String>());
    read(database.dump(&["--schema-only"]))
}

fn assert_no_drift(files: &[Input]) {
    // A dump gives moments in the zone of the database.
    let database = Database::new();
    database.run(&format!("ALTER DATABASE {} SET timezone = 'America/St_Johns'", database.0));
    for batch in files.chunks(BATCH_SIZE) {
        let dump = create(&database, batch);
        for (position, original) in batch.iter().enumerate() {
            let (schema, text) = (schema(position), String::from_utf8_lossy(original.as_ref()));
            let changes = drift(&dump, &schema, original);
            assert!(changes.is_empty(), "{changes}\n{}\n{text}", changes.report());

            let (import, updated, _) =
                dump.update(original, &ImportOptions::default().target_schema(schema)).unwrap();
            assert_eq!(String::from_utf8_lossy(updated.as_ref()), text);
            let changes = file(import.yaml()).diff(Some(original), None, MatchBy::Name).unwrap();
            assert!(changes.is_empty(), "{changes}\n{text}");
        }
    }
    println!("{} snapshots have no drift", files.len());
}

#[test]
#[ignore = "needs a PostgreSQL cluster"]
fn a_snapshot_of_v15_has_no_drift_from_the_dump_of_its_sql() {
    assert_no_drift(&seeds(1500).into_iter().filter_map(published).collect::<Vec<_>>());
}

#[test]
#[ignore = "needs a PostgreSQL cluster"]
fn a_snapshot_of_v16_has_no_drift_from_the_dump_of_its_sql() {
    let extended = |seed| working_file(extended_snapshots::snapshot(seed), "v16.0");
    assert_no_drift(&seeds(1000).into_iter().map(extended).collect::<Vec<_>>());
}

#[test]
#[ignore = "needs a PostgreSQL cluster"]
fn a_migration_from_a_dump_and_an_update_from_it_each_end_the_drift() {
    let (database, mut differing) = (Database::new(), 0);
    for batch in seeds(300).chunks(BATCH_SIZE) {
        let pair = |&seed: &u64| {
            let old = extended_snapshots::snapshot(seed);
            let new = extended_snapshots::edited(&mut Rng::with_seed(seed), &old, 4);
            [old, new].map(|own| working_file(own, "v16.0")).into()
        };
        let (old, new): (Vec<_>, Vec<_>) = batch.iter().map(pair).unzip();
        let (dump, mut migrated) = (create(&database, &old), Vec::new());
        for (position, new) in new.iter().enumerate() {
            let (schema, changes) = (schema(position), drift(&dump, &schema(position), new));
            differing += usize::from(!changes.is_empty());
            let (_, updated, _) =
                dump.update(new, &ImportOptions::default().target_schema(&schema)).unwrap();
            assert!(drift(&dump, &schema, &updated).is_empty(), "seed {}", batch[position]);

            // By name, a column may get a type to which it has no conversion.
            if let Ok(sql) =
                Code::all().fold(changes, Changes::allow).sql_with(&in_schema(position))
            {
                migrated.push((position, format!("BEGIN;\n{sql}COMMIT;\n")));
            }
        }
        database.run(&migrated.iter().map(|(_, sql)| &**sql).collect::<String>());
        let dump = read(database.dump(&["--schema-only"]));
        for (position, sql) in migrated {
            let changes = drift(&dump, &schema(position), &new[position]);
            assert!(changes.is_empty(), "{changes}\n{sql}");
        }
    }
    assert!(differing > 250, "only {differing} pairs differ");
}
