//! Runs online scripts, stops them, and runs them again.

use std::sync::LazyLock;
use std::time::Duration;

use fastrand::Rng;
use serde_json::{Value, json};
use spec::{Changes, Code, MatchBy, SqlOptions};

use super::creation::create;
use super::migrations::{self, ABOUT_ROWS, Case};
use super::rows::Snapshots;
use crate::database::{Database, RESET};
use crate::seeds;
use crate::sessions::{AS_OWNER, DEFAULTS, SESSIONS};
use crate::snapshots::pick;

/// Prints a line for each fact of the catalogue, each row and each sequence. What depends on the clock or
/// on chance is masked.
const STATE: &str = "
CREATE FUNCTION pg_temp.rows_of(relation oid) RETURNS SETOF text LANGUAGE plpgsql AS $body$
BEGIN
    RETURN QUERY EXECUTE (
        SELECT format('SELECT ROW(%s)::text FROM public.%I AS own', string_agg(format('own.%I', attname), ', ' ORDER BY attname), min(relname::text))
        FROM pg_attribute JOIN pg_class ON oid = attrelid WHERE attrelid = relation AND attnum > 0 AND NOT attisdropped
    );
END $body$;
SELECT to_json(line) FROM (
    SELECT fact::text FROM pg_temp.catalogue
    UNION ALL SELECT concat(sequencename, ' is at ', last_value) FROM pg_sequences WHERE schemaname = 'public'
    UNION ALL SELECT concat(indexrelid::regclass, ' is invalid') FROM pg_index WHERE NOT indisvalid
    UNION ALL
    SELECT concat(relname, regexp_replace(own, format(
        '[0-9a-f-]{36}|(%s|%s|%s)[-0-9 :.+]*', current_date - 1, current_date, current_date + 1
    ), '?', 'g'))
    FROM pg_class, pg_temp.rows_of(oid) AS own WHERE relnamespace = 'public'::regnamespace AND relkind = 'r'
) AS own (line) ORDER BY line;";

const EMPTY_TABLES: &str = "
SELECT 'TRUNCATE ' || string_agg(format('public.%I', relname), ', ') FROM pg_class
WHERE relnamespace = 'public'::regnamespace AND relkind = 'r' \\gexec\n";

/// The pairs of v15.0 have more keys and foreign keys than those of v16.0.
static PUBLISHED: LazyLock<Vec<Case>> = LazyLock::new(|| {
    let with_keys =
        crate::migrations::CASES.iter().filter(|case| case.migration.contains("FOREIGN KEY"));
    let cases = with_keys.take(seeds(120).count()).filter_map(|case| {
        let [old, new] = [&case.old, &case.new].map(|tables| json!({"tables": tables}));
        Case::new(&old, &new, case.by)
    });
    cases.chain(replacements()).collect()
});

/// Returns a part of the random cases, and some that are rare among those.
pub(super) fn cases() -> impl Iterator<Item = &'static Case> {
    migrations::CASES.iter().step_by(3).chain(&*PUBLISHED)
}

/// Returns a table with the columns `a`, `b` and `c` and these further members, and one that refers to `a`.
fn parent_and_child(a: &Value, members: Value) -> Value {
    let required = json!({"nullable": false});
    let with_type = |mut column: Value| {
        column.as_object_mut().unwrap().extend(a.as_object().unwrap().clone());
        column
    };
    let mut parent = json!({"id": 1, "name": "parent", "columns": [
        with_type(json!({"id": 1, "name": "a", "constraints": required})),
        {"id": 2, "name": "b", "type": "text", "constraints": required},
        {"id": 3, "name": "c", "type": "text"},
    ]});
    parent
        .as_object_mut()
        .unwrap()
        .extend(serde_json::from_value::<serde_json::Map<_, _>>(members).unwrap());
    let child = json!({
        "id": 2, "name": "child", "columns": [with_type(json!({"id": 1, "name": "a"}))],
        "constraints": [{
            "id": 1, "name": "f", "type": "foreign_key", "columns": ["a"], "on_delete": "cascade", "on_update": "cascade",
            "references": {"table": "parent", "columns": ["a"]},
        }],
    });
    json!({"engine-version": "v16.0", "tables": [parent, child]})
}

/// Returns each change between some ways to make the target of a foreign key unique, with and without a cast.
fn replacements() -> Vec<Case> {
    let key =
        |id, name, kind, column| json!({"id": id, "name": name, "type": kind, "columns": [column]});
    let members = [
        json!({"constraints": [key(1, "k", "primary_key", "a")]}),
        json!({"constraints": [key(1, "k", "unique", "a"), key(2, "l", "primary_key", "b")]}),
        json!({"constraints": [key(1, "k", "primary_key", "b"), key(3, "pg_class", "unique", "a")]}),
        json!({"indexes": [{"id": 1, "name": "k", "unique": true, "columns": ["a"]}]}),
        json!({"indexes": [{"id": 1, "name": "k", "unique": true, "columns": [{"name": "a", "order": "desc"}]}]}),
    ];
    let varchar = |length| json!({"type": "varchar", "length": length});
    let (mut cases, from) = (Vec::new(), varchar(9));
    for (old, new) in members.iter().flat_map(|old| members.iter().map(move |new| (old, new))) {
        for to in [varchar(9), varchar(5), json!({"type": "text"})] {
            let [old, new] =
                [(&from, old), (&to, new)].map(|(ty, own)| parent_and_child(ty, own.clone()));
            cases.push(Case::new(&old, &new, MatchBy::Id).unwrap());
        }
    }
    cases
}

/// Returns the start of `script`, up to a random statement of its frame.
fn interrupted(rng: &mut Rng, script: &str) -> String {
    let starts = [
        "\nBEGIN;",
        "\nCOMMIT;",
        "\nCOMMENT ON TABLE \"(migration",
        "\nCREATE INDEX CONC",
        "\n\\endif",
    ];
    let ends: Vec<_> =
        starts.iter().flat_map(|start| script.match_indices(start)).map(|(at, _)| at).collect();
    let start = &script[..pick(rng, &ends)];
    let is_in_step = start.rfind("\n\\if ") > start.rfind("\n\\endif");
    format!("{start}\n{}", if is_in_step { "\\endif\n" } else { "" })
}

/// Returns SQL that prints the [`STATE`] after a line `state`.
fn print_state() -> String {
    format!("{DEFAULTS}SET TimeZone = 'UTC'; {}\n\\echo state\n{STATE}", crate::migrations::VIEW)
}

/// Runs `script`, and returns the state that it leaves.
fn state_after(database: &Database, script: &str) -> Result<Vec<String>, String> {
    let lines = database.try_run(&format!("{script}{}", print_state()))?;
    Ok(lines.into_iter().skip_while(|line| line != "state").collect())
}

#[test]
#[ignore = "needs the same as the other tests"]
fn a_script_that_is_stopped_and_run_again_ends_as_the_plain_migration_does() {
    let (database, rng) = (Database::create("online"), &mut Rng::with_seed(0));
    let (mut total, mut refused, mut corrected, mut scripts) = (0, 0, 0, String::new());
    for case in cases().filter(|case| case.migration.sql.contains("lock_timeout")) {
        total += 1;
        let Some(online) = &case.online else {
            refused += 1;
            continue;
        };
        scripts += &online.sql;
        let inserts = Snapshots { old: &case.old, new: &case.new, key: case.key.unwrap_or("id") }
            .inserts(rng);
        let start = format!("{RESET}{AS_OWNER}{}BEGIN; {inserts}COMMIT;\n", create(&case.old));
        let session = pick(rng, &SESSIONS);
        let (plain, script) = (
            format!("{session}BEGIN;{}COMMIT;", case.migration.sql),
            format!("{session}{}", online.sql),
        );
        let context = || format!("{start}{script}\n{plain}");

        let expected = state_after(&database, &format!("{start}{plain}"));
        let first_run = database.try_run(&format!("{start}{}", interrupted(rng, &script)));
        let mut found = first_run.and_then(|_| state_after(&database, &script));
        let expected = expected.unwrap_or_else(|_| {
            // The rows are the cause, and without them the same script must finish.
            let error = found.clone().expect_err(&context());
            assert!(ABOUT_ROWS.iter().any(|words| error.contains(words)), "{error}\n{}", context());
            corrected += 1;
            found = state_after(&database, &format!("{EMPTY_TABLES}{script}"));
            found.clone().unwrap_or_default()
        });
        assert_eq!(found.as_ref(), Ok(&expected), "{}", context());
        assert_eq!(state_after(&database, &script).as_ref(), Ok(&expected), "{}", context());
        let fresh = state_after(&database, &format!("{RESET}{}", create(&case.new))).unwrap();
        let catalogue = |lines: &[String]| {
            lines.iter().filter(|own| own.starts_with("\"[")).cloned().collect::<Vec<_>>()
        };
        assert_eq!(catalogue(&expected), catalogue(&fresh), "{}", context());
    }
    println!(
        "of {total} online scripts, {refused} are refused, and {corrected} finish once the rows are corrected"
    );
    assert!(refused < total / 20 && corrected > total / 20);
    #[rustfmt::skip]
    let statements = [
        "PRIMARY KEY USING INDEX \"(temporary", "UNIQUE USING INDEX", "drop the old index", "look for null",
        "add the value", "add the foreign key", "renaming-object", "require-concurrent-index-deletion",
        "require-concurrent-index-creation", "constraint-missing-not-valid", "on the way from", "share a transaction",
    ];
    for words in statements {
        assert!(scripts.contains(words), "no script has {words}");
    }
}

/// Returns the snapshots and the changes of a migration that swaps `b` and `c`, and makes the new `c` unique.
fn swap_with_key() -> (Value, Changes) {
    let key = json!({"id": 1, "name": "k", "type": "primary_key", "columns": ["a"]});
    let old = parent_and_child(&json!({"type": "integer"}), json!({"constraints": [key]}));
    let mut new = old.clone();
    let parent = &mut new["tables"][0];
    (parent["columns"][1]["name"], parent["columns"][2]["name"]) = (json!("c"), json!("b"));
    parent["constraints"] =
        json!([key, {"id": 2, "name": "u", "type": "unique", "columns": ["c"]}]);
    let changes = Case::new(&old, &new, MatchBy::Id).unwrap().online.unwrap().changes;
    (old, Code::all().fold(changes, Changes::allow))
}

#[test]
#[ignore = "needs the same as the other tests"]
fn a_script_goes_on_after_a_timeout_and_a_duplicate_and_swaps_names_once() {
    let (database, (old, changes)) = (Database::create("resumed"), swap_with_key());
    let script =
        changes.sql_with(&SqlOptions::default().lock_timeout(Duration::from_millis(200))).unwrap();
    let fails_with = |words: &str| {
        let error = database.try_run(&script).unwrap_err();
        assert!(error.contains(words), "{error}");
    };
    database.run(&(create(&old) + "INSERT INTO parent VALUES (1, 'b', 'c'), (2, 'b', 'c');"));

    let reader = database.hold("BEGIN; TABLE parent;");
    fails_with("lock timeout");
    drop(reader);
    // A concurrent build waits for each older snapshot.
    let reader = database.hold("BEGIN ISOLATION LEVEL REPEATABLE READ; TABLE child;");
    database.run("UPDATE parent SET b = a;");
    fails_with("lock timeout");
    drop(reader);
    assert_eq!(
        database.run("SELECT indisvalid FROM pg_index WHERE indexrelid = 'u'::regclass"),
        ["f"]
    );
    database.run("DROP INDEX u; UPDATE parent SET c = 'b';");
    fails_with("could not create unique index \"u\"");
    database.run("DELETE FROM parent WHERE a = 2;");

    // The same migration with another timeout goes on too.
    for script in [&changes.sql().unwrap(), &script] {
        database.run(script);
        assert_eq!(
            database
                .run("SELECT b, c FROM parent; SELECT to_regclass('\"(migration in progress)\"')"),
            ["c|b", ""]
        );
    }
}

#[test]
#[ignore = "needs the same as the other tests"]
fn a_script_changes_nothing_in_a_database_that_is_not_ready_for_it() {
    let (database, (old, changes)) = (Database::create("unready"), swap_with_key());
    let script = changes.sql().unwrap();
    let other = "CREATE TABLE \"(migration in progress)\" (); COMMENT ON TABLE \"(migration in progress)\" IS 'Migration 0 has done 1 of 2 steps.';";
    for (drift, session, words) in [
        ("CREATE INDEX u ON parent (a);", "", "it already has the relation \"u\""),
        (other, "", "another migration is unfinished"),
        ("", "SET search_path = nowhere;", "no schema of the search path exists"),
        (
            "CREATE SCHEMA first;",
            "SET search_path = first, public;",
            "the schema first has no relation \"parent\"",
        ),
    ] {
        let before = state_after(&database, &format!("{RESET}{}", create(&old))).unwrap();
        let error = database.try_run(&format!("{drift}{session}{script}")).unwrap_err();
        assert!(error.contains(words), "{error}");
        let undo = "DROP INDEX IF EXISTS u; DROP TABLE IF EXISTS \"(migration in progress)\";";
        assert_eq!(state_after(&database, undo).unwrap(), before);
    }
    let _running = database.hold(&script[..script.find("-- Step 2").unwrap()]);
    assert!(database.try_run(&script).unwrap_err().contains("another session is migrating"));
}

#[test]
#[ignore = "needs the same as the other tests"]
fn a_script_for_one_schema_leaves_another_with_the_same_tables_alone() {
    let (database, (old, changes)) = (Database::create("tenants"), swap_with_key());
    for schema in ["one", "\"T wo\""] {
        database
            .run(&format!("CREATE SCHEMA {schema}; SET search_path = {schema}; {}", create(&old)));
    }
    database.run(&changes.sql_with(&SqlOptions::default().target_schema("T wo").unwrap()).unwrap());
    let keys =
        "SELECT connamespace::regnamespace FROM pg_constraint WHERE conname = 'u' ORDER BY oid;";
    assert_eq!(database.run(keys), ["\"T wo\""]);
    database.run(&format!("SET search_path = one, \"T wo\";{}", changes.sql().unwrap()));
    assert_eq!(database.run(keys), ["\"T wo\"", "one"]);
}

#[test]
#[ignore = "needs the same as the other tests"]
fn a_key_and_a_foreign_key_that_are_replaced_hold_after_each_step() {
    let database = Database::create("unbroken");
    let attempt = |statement| {
        format!(
            "BEGIN {statement}; RAISE 'unchecked'; EXCEPTION WHEN integrity_constraint_violation THEN NULL; END;"
        )
    };
    let probe = format!(
        "\n\\endif\nDO $probe$ BEGIN {} {} END $probe$;",
        attempt("INSERT INTO parent VALUES ('1', 'other')"),
        attempt("INSERT INTO child VALUES ('2')")
    );
    // After a cast, a foreign key may have to wait for its new key.
    let has_same_type = |case: &Case| case.old["tables"][1] == case.new["tables"][1];
    for case in replacements().into_iter().filter(has_same_type) {
        let script = case.online.unwrap().sql.replace("\n\\endif", &probe);
        database.run(&format!(
            "{RESET}{}INSERT INTO parent VALUES ('1', 'b');\n{script}",
            create(&case.old)
        ));
    }
}
