//! PostgreSQL creates what the rules accept, and just as it is written.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use serde_json::{Value, json};
use spec::Diagnostic;
use spec::postgresql::v16_0;

use super::ddl;
use super::rows::samples;
use crate::extended_snapshots::columns::TYPES;
use crate::extended_snapshots::{self, is_valid, list};
use crate::{ATTEMPT, ask_postgresql, catalogue, psql, seeds};

/// All that PostgreSQL has about the objects. A default counts by its value, and a check or a condition
/// by its text without casts of numbers, since there are several ways to write one.
const VIEW: &str = r"
CREATE FUNCTION pg_temp.value_of(expression text, ty text) RETURNS text LANGUAGE plpgsql AS $body$
DECLARE result text;
BEGIN
    IF expression ~ '^(nextval\(|CURRENT_|gen_random_uuid)' OR expression IS NULL THEN RETURN expression; END IF;
    EXECUTE format('SELECT (%s)::%s::text', expression, ty) INTO result;
    RETURN result;
END $body$;

CREATE FUNCTION pg_temp.bare(definition text) RETURNS text LANGUAGE sql AS $body$
    SELECT translate(regexp_replace(definition, '::(numeric|real|double precision|integer|bigint)', '', 'g'), '()''', '')
$body$;

CREATE VIEW pg_temp.catalogue AS
WITH own AS (SELECT oid, relname, relkind FROM pg_class WHERE relnamespace = 'public'::regnamespace)
SELECT json_build_array(relname, relkind, obj_description(oid, 'pg_class'), pg_temp.bare(pg_get_indexdef(oid))) AS fact FROM own
UNION ALL
SELECT json_build_array(relname, attnum, attname, atttypid::regtype, atttypmod, attnotnull, attidentity,
    pg_temp.value_of(pg_get_expr(adbin, adrelid), format_type(atttypid, atttypmod)), col_description(own.oid, attnum))
FROM own JOIN pg_attribute ON attrelid = own.oid AND attnum > 0 AND relkind = 'r'
LEFT JOIN pg_attrdef ON adrelid = own.oid AND adnum = attnum
UNION ALL
SELECT json_build_array(relname, conname, pg_temp.bare(pg_get_constraintdef(pg_constraint.oid)), obj_description(pg_constraint.oid, 'pg_constraint'))
FROM own JOIN pg_constraint ON conrelid = own.oid AND contype <> 'n'
UNION ALL
SELECT json_build_array(typname, obj_description(oid, 'pg_type'), ARRAY(SELECT enumlabel FROM pg_enum WHERE enumtypid = pg_type.oid ORDER BY enumsortorder))
FROM pg_type WHERE typnamespace = 'public'::regnamespace AND typtype = 'e';";

/// The errors that claim that PostgreSQL refuses the snapshot, or a row that has its defaults.
const REFUSALS: [&str; 8] = [
    "duplicate-name",
    "forbidden-value",
    "incomparable-types",
    "index-name-taken",
    "invalid-literal",
    "target-not-unique",
    "type-name-taken",
    "unindexable-type",
];

pub(super) fn create(snapshot: &Value) -> String {
    v16_0::stored().sql(snapshot.to_string()).unwrap()
}

/// Returns a snapshot with the enums `e1` and `e2`, and a table `t1`, `t2`… for each of `columns`, whose
/// one column is `c`.
pub(super) fn with_columns(columns: &[&Value]) -> Value {
    let table = |(column, id): (&&Value, u32)| {
        let mut column = (*column).clone();
        (column["id"], column["name"]) = (json!(1), json!("c"));
        json!({"id": id, "name": format!("t{id}"), "columns": [column]})
    };
    let own = |id: u32, labels: &[&str]| {
        let values: Value =
            labels.iter().zip(1..).map(|(name, id)| json!({"id": id, "name": name})).collect();
        json!({"id": id, "name": format!("e{id}"), "values": values})
    };
    let tables: Value = columns.iter().zip(1..).map(table).collect();
    let enums = [own(1, &["new", "1"]), own(2, &["1", "new", "abc "])];
    json!({"engine-version": "v16.0", "enums": enums, "tables": tables})
}

/// Returns a column of each type without a modifier, and one of each enum of [`with_columns`].
pub(super) fn plain_types() -> Vec<Value> {
    let names =
        TYPES.iter().map(|own| own.0).filter(|&name| name != "enum" && !name.ends_with("serial"));
    let enums = ["e1", "e2"].map(|name| json!({"type": "enum", "enum": name}));
    names.map(|name| json!({"type": name})).chain(enums).collect()
}

pub(super) fn as_array(column: &Value) -> Value {
    let mut column = column.clone();
    column["array"] = true.into();
    column
}

#[test]
#[ignore = "needs the same as the other tests"]
fn our_sql_creates_just_what_the_file_says() {
    let snapshots: Vec<_> = seeds(300).map(extended_snapshots::snapshot).collect();
    let scripts: Vec<_> =
        snapshots.iter().flat_map(|own| [create(own), ddl::statements(own)]).collect();
    let answers = ask_postgresql(&[ddl::SETUP, VIEW, catalogue::FACTS].concat(), "facts", &scripts);
    for (answers, scripts) in answers.chunks(2).zip(scripts.chunks(2)) {
        catalogue::assert_same(&answers[0], &answers[1], &scripts.join("\n"));
    }
    println!(
        "the catalogue has just what the file says for {} snapshots of v16.0",
        snapshots.len()
    );
    let all = scripts.concat();
    for words in ["IDENTITY", "USING gin", "DEFERRABLE", "WHERE \"", "ARRAY[", "'not null '", "U&"]
    {
        assert!(all.contains(words), "no snapshot has {words}");
    }
}

/// Returns SQL that assigns each default and each value of a condition to a variable of its type.
fn assignments(snapshot: &Value) -> String {
    let mut variables = Vec::new();
    for table in list(&snapshot["tables"]) {
        for column in list(&table["columns"]) {
            let conditions = list(&table["indexes"]).flat_map(|index| list(&index["where"]));
            let own = conditions.filter(|own| own["column"] == column["name"]);
            for value in
                own.filter_map(|own| own.get("value")).map(ddl::literal).chain(ddl::default(column))
            {
                variables.push(format!(
                    "v{} {} := {value};",
                    variables.len(),
                    ddl::stored_type(column)
                ));
            }
        }
    }
    format!("DO $assign$ DECLARE {} BEGIN END $assign$;", variables.join("\n"))
}

#[test]
#[ignore = "needs the same as the other tests"]
fn postgresql_creates_what_we_accept_and_refuses_what_we_say_it_does() {
    let mutations = |seed: u64| {
        let (rng, valid) = (&mut Rng::with_seed(!seed), extended_snapshots::snapshot(seed));
        [(); 8].map(|()| extended_snapshots::mutated(rng, &valid))
    };
    let snapshots: Vec<_> = seeds(200).flat_map(mutations).collect();
    let scripts: Vec<_> =
        snapshots.iter().map(|own| ddl::statements(own) + &assignments(own)).collect();
    let answers = ask_postgresql(&[ddl::SETUP, ATTEMPT].concat(), "attempt", &scripts);
    let (mut accepted, mut shown) = (0, BTreeMap::from(REFUSALS.map(|code| (code, 0))));
    for ((snapshot, script), answer) in snapshots.iter().zip(&scripts).zip(answers) {
        let report = v16_0::stored().validate_value(snapshot);
        assert!(answer == "created" || !report.is_valid(), "{answer}\n{script}");
        accepted += usize::from(report.is_valid());
        let codes: BTreeSet<_> = report.errors().map(Diagnostic::code).collect();
        if let Some(count) =
            codes.first().filter(|_| codes.len() == 1).and_then(|code| shown.get_mut(code))
        {
            // PostgreSQL finds out about these arrays only on the rows. After a new type, a condition may
            // have a number for a text or a date in another notation, which it takes too.
            let is_stricter = |error: &Diagnostic| {
                ["`json[]`", "`tsvector[]`"].iter().any(|ty| error.message().contains(ty))
                    || error.pointer().contains("/where/")
            };
            assert!(answer != "created" || report.errors().all(is_stricter), "{report}\n{script}");
            *count += usize::from(answer != "created");
        }
    }
    println!(
        "{accepted} of {} accepted and created; refused for one rule: {shown:?}",
        snapshots.len()
    );
    assert!(accepted > snapshots.len() / 3 && shown.values().all(|&count| count > 0), "{shown:?}");
}

/// Asserts that exactly the valid ones of `snapshots` are created, and take the rows that `fill` gives.
fn assert_agreement(snapshots: &[Value], fill: impl Fn(&Value) -> String) {
    let scripts: Vec<_> = snapshots.iter().map(|own| ddl::statements(own) + &fill(own)).collect();
    let answers = ask_postgresql(&[ddl::SETUP, ATTEMPT].concat(), "attempt", &scripts);
    for ((snapshot, script), answer) in snapshots.iter().zip(&scripts).zip(&answers) {
        assert_eq!(is_valid(snapshot), answer == "created", "{answer}\n{script}");
    }
    let created = answers.iter().filter(|answer| *answer == "created").count();
    println!("PostgreSQL agrees on {} cases, of which it creates {created}", answers.len());
    assert!(created > 50 && created < answers.len());
}

#[test]
#[ignore = "needs the same as the other tests"]
fn a_foreign_key_is_valid_exactly_if_postgresql_compares_its_types() {
    let scalars = plain_types();
    let arrays = [0, 1, 2, 4, 5, 22].map(|position| as_array(&scalars[position]));
    let narrowed = json!({"type": "varchar", "length": 3, "array": true});
    let types: Vec<_> = scalars.iter().chain(&arrays).chain([&narrowed]).collect();
    let snapshot = |own, target| {
        let mut snapshot = with_columns(&[own, target]);
        snapshot["tables"][1]["indexes"] =
            json!([{"id": 1, "name": "i", "unique": true, "columns": ["c"]}]);
        snapshot["tables"][0]["constraints"] = json!([{
            "id": 1, "name": "f", "type": "foreign_key", "columns": ["c"],
            "references": {"table": "t2", "columns": ["c"]}, "on_delete": "cascade", "on_update": "cascade",
        }]);
        snapshot
    };
    let pairs = types.iter().flat_map(|own| types.iter().map(|target| snapshot(own, target)));
    assert_agreement(&pairs.collect::<Vec<_>>(), |_| String::new());
}

#[test]
#[ignore = "needs the same as the other tests"]
fn an_index_is_valid_exactly_if_postgresql_can_fill_it() {
    // The classes of `oid` take an `integer` too, but sort its negative numbers last. The others that are
    // left out are for types that the format lacks.
    let classes = psql(
        "SELECT DISTINCT amname, opcname FROM pg_opclass JOIN pg_am ON pg_am.oid = opcmethod \
         WHERE amname <> 'spgist' AND opcname !~ '^(oid|bit|box|char|circle|mac|name|pg_|range|tid|timetz|xid)';",
        "UTF8",
    );
    let named = classes
        .iter()
        .map(|line| line.split_once('|').unwrap())
        .map(|(method, class)| (method, Some(class)));
    let defaults = ["btree", "hash", "gin", "gist", "brin"].map(|method| (method, None));
    let mut snapshots = Vec::new();
    for (method, class) in named.chain(defaults) {
        for scalar in plain_types() {
            let has_array =
                class.is_none_or(|class| class == "array_ops" || scalar["type"] == "jsonb");
            for column in has_array.then(|| as_array(&scalar)).into_iter().chain([scalar]) {
                let item =
                    class.map_or(json!("c"), |class| json!({"name": "c", "operator_class": class}));
                let mut snapshot = with_columns(&[&column]);
                snapshot["tables"][0]["indexes"] =
                    json!([{"id": 1, "name": "i", "method": method, "columns": [item]}]);
                snapshots.push(snapshot);
            }
        }
    }
    assert_agreement(&snapshots, |snapshot| {
        let column = &snapshot["tables"][0]["columns"][0];
        let value = &samples(column, column, snapshot)[0];
        format!("INSERT INTO t1 VALUES ({value}), ({value});")
    });
}

#[test]
#[ignore = "needs the same as the other tests"]
fn an_enum_may_have_the_name_of_any_type_or_function_of_the_catalogue() {
    let query = "SELECT typname FROM pg_type WHERE typnamespace = 'pg_catalog'::regnamespace AND typname !~ '^_pg_';";
    let mut names = psql(query, "UTF8");
    assert!(names.len() > 200);
    names.extend(["current_setting", "length", "integer"].map(str::to_owned));
    let script = |name: &String| {
        let mut snapshot =
            with_columns(&[&json!({"type": "enum", "enum": name, "default": "new"})]);
        snapshot["enums"][0]["name"] = name.as_str().into();
        snapshot["enums"][1]["name"] = "pg_own".into();
        let hidden = create(&snapshot);
        snapshot["enums"][1]["name"] = "e2".into();
        [hidden, create(&snapshot)].map(|sql| sql + "SELECT enum_range(c) FROM t1;")
    };
    let scripts: Vec<_> = names.iter().flat_map(script).collect();
    for (script, answer) in scripts.iter().zip(ask_postgresql(ATTEMPT, "attempt", &scripts)) {
        assert_eq!(answer, "created", "{script}");
    }
}
