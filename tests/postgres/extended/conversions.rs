//! Converts a column from each type to each other, one value at a time.

use serde_json::{Value, json};
use spec::DiffOptions;

use super::creation::{as_array, create, plain_types, with_columns};
use super::migrations::Migration;
use super::rows::{self, Snapshots, contents, samples, try_insert};
use crate::sessions::{AS_OWNER, DEFAULTS, ROLES, SESSIONS};
use crate::{ATTEMPT, ask_postgresql, seeds};

/// `pg_temp.each_value(script)` takes a list in JSON: the SQL that creates a table, and then scripts
/// that each fill it and migrate it. It returns a list of what those raise.
const EACH_VALUE: &str = "
CREATE FUNCTION pg_temp.each_value(script text) RETURNS text LANGUAGE plpgsql AS $body$
BEGIN
    EXECUTE script::jsonb ->> 0;
    RAISE '%', (SELECT jsonb_agg(pg_temp.attempt(own)) FROM jsonb_array_elements_text(script::jsonb - 0) AS own);
EXCEPTION WHEN OTHERS THEN
    RETURN SQLERRM;
END $body$;";

fn types() -> Vec<Value> {
    let narrowed = [
        json!({"type": "varchar", "length": 3}),
        json!({"type": "varchar", "length": 24}),
        json!({"type": "char", "length": 43}),
        json!({"type": "numeric", "precision": 5, "scale": 2}),
        json!({"type": "numeric", "precision": 4, "scale": 1}),
        json!({"type": "numeric", "precision": 20}),
        json!({"type": "time", "precision": 0}),
        json!({"type": "timestamp", "precision": 1}),
    ];
    plain_types().into_iter().chain(narrowed).collect()
}

/// Returns each pair of types, and for a part of them the same with one array or two.
pub(super) fn pairs() -> Vec<[Value; 2]> {
    let (types, mut pairs) = (types(), Vec::new());
    let (is_thorough, all) = (
        seeds(1).count() > 1,
        types.iter().flat_map(|old| types.iter().map(move |new| [old, new])),
    );
    for (position, [old, new]) in all.enumerate() {
        // The other types of text convert nearly as `text` does.
        let is_rare =
            [old, new].iter().any(|own| own["type"] == "char" || own["type"] == "varchar");
        if is_thorough || !is_rare || position % 2 == 0 {
            pairs.push([old.clone(), new.clone()]);
        }
        if is_thorough
            || position % if is_rare { 7 } else { 2 } == 1
            || old["type"] == "text"
            || new["type"] == "text"
        {
            pairs.push([as_array(old), as_array(new)]);
        }
        if is_thorough || position % 13 == 0 {
            pairs.extend([[old.clone(), as_array(new)], [as_array(old), new.clone()]]);
        }
    }
    pairs
}

#[test]
#[ignore = "needs the same as the other tests"]
fn each_value_is_kept_in_every_session_unless_a_hazard_says_otherwise() {
    let (mut migrations, mut scripts) = (Vec::new(), Vec::new());
    for [old_column, new_column] in pairs() {
        let [old, new] = [&old_column, &new_column].map(|column| with_columns(&[column]));
        let Some(migration) = Migration::between(&old, &new, &DiffOptions::default()) else {
            continue;
        };
        let [before, after] = Snapshots { old: &old, new: &new, key: "id" }.checks();
        let result = contents(&new["tables"][0], &new["tables"][0]["columns"][0]);
        let after = after.replace("RAISE '%', CASE", &format!("RAISE '%: %', {result}, CASE"));
        let mut parts = vec![format!("{AS_OWNER}{}", create(&old))];
        for value in samples(&old_column, &new_column, &old) {
            let insert =
                format!("DO $rows$ BEGIN {} END $rows$;", try_insert(&old["tables"][0], &value));
            let script =
                |session| format!("{insert}{before}{session}{}{DEFAULTS}{after}", migration.sql);
            parts.extend([SESSIONS[0], SESSIONS[1]].map(script));
        }
        scripts.push(json!(parts).to_string());
        migrations.push(migration);
    }
    let answers =
        ask_postgresql(&[ROLES, rows::SETUP, ATTEMPT, EACH_VALUE].concat(), "each_value", &scripts);
    let (mut values, mut hazards, mut true_hazards) = (0, 0, 0);
    for (migration, answer) in migrations.iter().zip(answers) {
        let answers: Vec<String> =
            serde_json::from_str(&answer).unwrap_or_else(|_| panic!("{answer}"));
        let outcomes = answers.chunks(2).map(|pair| {
            let outcome =
                pair[0].rsplit(": ").next().filter(|own| ["kept", "changed"].contains(own));
            // An error may show a value in the session's own style.
            let both_fail = outcome.is_none() && !pair[1].starts_with('[');
            assert!(pair[0] == pair[1] || both_fail, "{pair:?}\n{}", migration.sql);
            migration.assert_allows(
                outcome.unwrap_or(&pair[0]),
                &format!("{}\n{}", pair[0], migration.sql),
            );
            outcome
        });
        let outcomes: Vec<_> = outcomes.collect();
        values += outcomes.len();
        for (code, outcome) in [("data-loss", Some("changed")), ("may-fail", None)] {
            hazards += usize::from(migration.has(code));
            true_hazards += usize::from(outcomes.contains(&outcome));
        }
    }
    println!(
        "{values} values in {} conversions; {true_hazards} of {hazards} hazards came true",
        migrations.len()
    );
    assert!(migrations.len() > 400 && 3 * true_hazards > 2 * hazards);
}

/// Returns SQL that converts `value` in an odd session, which must stay as it is, and raises the result.
fn converted(old: &Value, new: &Value, value: &str, options: &DiffOptions) -> String {
    let [old, new] = [old, new].map(|column| with_columns(&[column]));
    let sql = Migration::between(&old, &new, options).unwrap().sql;
    let settings = "concat(current_setting('TimeZone'), current_setting('DateStyle'))";
    format!(
        "{AS_OWNER}{}INSERT INTO t1 VALUES ('{value}');{}SELECT set_config('test.before', {settings}, true);{sql}\
         DO $check$ BEGIN ASSERT current_setting('test.before') = {settings}; END $check$;\
         {DEFAULTS}SET TimeZone = 'UTC'; DO $check$ BEGIN RAISE '%', (SELECT c::text FROM t1); END $check$;",
        create(&old),
        SESSIONS[1]
    )
}

#[test]
#[ignore = "needs the same as the other tests"]
fn times_are_read_in_the_given_zone_and_no_text_is_cut() {
    let ty =
        |name: &str| json!({"type": name.trim_end_matches("[]"), "array": name.ends_with("[]")});
    let short = |is_array| json!({"type": "varchar", "length": 3, "array": is_array});
    let too_long = "the column t1.c holds a value too long for the type varchar(3)";
    let cases = [
        (ty("timestamp"), ty("timestamptz"), "2026-07-01 12:00", "2026-07-01 10:00:00+00"),
        (
            ty("timestamp[]"),
            ty("timestamptz[]"),
            "{2026-01-01 12:00}",
            "{\"2026-01-01 11:00:00+00\"}",
        ),
        (ty("timestamptz"), ty("timestamp"), "2026-07-01 10:00+00", "2026-07-01 12:00:00"),
        (ty("timestamptz"), ty("date"), "2026-07-01 23:00+00", "2026-07-02"),
        (ty("date"), ty("timestamptz"), "2026-07-01", "2026-06-30 22:00:00+00"),
        (ty("text"), ty("timestamptz"), "2026-07-01 12:00", "2026-07-01 10:00:00+00"),
        (ty("timestamptz"), ty("text"), "2026-07-01 12:00+02", "2026-07-01 10:00:00+00"),
        (ty("double_precision"), ty("numeric"), "0.30000000000000004", "0.30000000000000004"),
        (ty("text"), short(false), "abc", "abc"),
        (ty("text"), short(false), "abcd", too_long),
        (ty("text"), short(false), "abc ", too_long),
        (ty("text[]"), short(true), "{{a},{\"abc \"}}", too_long),
        (ty("text"), ty("text[]"), "{a,b}", "{\"{a,b}\"}"),
        (
            ty("text[]"),
            ty("text"),
            "{a,b}",
            "the column t1.c holds an array without exactly one element",
        ),
    ];
    let options = DiffOptions::default().time_zone("Europe/Berlin").unwrap();
    let scripts = cases.each_ref().map(|(old, new, value, _)| converted(old, new, value, &options));
    let answers = ask_postgresql(&[ROLES, ATTEMPT].concat(), "attempt", &scripts);
    assert_eq!(answers, cases.map(|(.., expected)| expected));
}

#[test]
#[ignore = "needs the same as the other tests"]
fn conversions_that_share_a_statement_each_keep_their_own_time_zone() {
    let snapshot = |types: [&str; 3]| {
        let columns = types.iter().zip(["a", "b", "c"]).zip(1..);
        let columns: Value =
            columns.map(|((ty, name), id)| json!({"id": id, "name": name, "type": ty})).collect();
        json!({"engine-version": "v16.0", "tables": [{"id": 1, "name": "t", "columns": columns}]})
    };
    let (old, new) = (
        snapshot(["timestamptz", "text", "timestamptz"]),
        snapshot(["text", "timestamptz", "text"]),
    );
    let options = DiffOptions::default().time_zone("Europe/Berlin").unwrap();
    let sql = Migration::between(&old, &new, &options).unwrap().sql;
    assert_eq!(sql.matches("ALTER TABLE").count(), 1);
    let script = format!(
        "{AS_OWNER}{}INSERT INTO t SELECT '2026-07-01 12:00+00', '2026-07-01 12:00', '2026-07-01 12:00+00' FROM generate_series(1, 2);\
         {}{sql}DO $check$ BEGIN ASSERT current_setting('TimeZone') = 'Pacific/Apia'; END $check$;\
         {DEFAULTS}SET TimeZone = 'UTC'; DO $check$ BEGIN RAISE '%', (SELECT DISTINCT concat_ws(', ', a, b, c) FROM t); END $check$;",
        create(&old),
        SESSIONS[1]
    );
    assert_eq!(
        ask_postgresql(&[ROLES, ATTEMPT].concat(), "attempt", &[script]),
        ["2026-07-01 12:00:00+00, 2026-07-01 10:00:00+00, 2026-07-01 12:00:00+00"]
    );
}
