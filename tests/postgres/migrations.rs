//! Runs the migrations between random snapshots, on empty tables and on tables with rows.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use fastrand::Rng;
use serde_json::{Value, json};
use spec::postgresql::v15_0;
use spec::{Changes, Code, Input, Kind, MatchBy};

use crate::ddl::list;
use crate::rows::{inserts, name, rows, storage};
use crate::sessions::{AS_OWNER, DEFAULTS, ROLES, SESSIONS};
use crate::snapshots::pick;
use crate::{ATTEMPT, ask_postgresql, catalogue, edits, snapshots};

const SEEDS: u64 = 1_600;

/// All that PostgreSQL has about the objects, apart from the order of columns and the names of
/// `NOT NULL`s.
pub(crate) const VIEW: &str = "
CREATE VIEW pg_temp.catalogue AS
WITH own AS (SELECT oid, relname, relkind FROM pg_class WHERE relnamespace = 'public'::regnamespace)
SELECT json_build_array(relname, relkind, obj_description(oid, 'pg_class'), pg_get_indexdef(oid)) AS fact FROM own
UNION ALL
SELECT json_build_array(relname, attname, format_type(atttypid, atttypmod), attnotnull, attidentity,
    pg_get_expr(adbin, adrelid), col_description(own.oid, attnum), pg_get_serial_sequence(own.oid::regclass::text, attname))
FROM own JOIN pg_attribute ON attrelid = own.oid AND attnum > 0 AND NOT attisdropped AND relkind = 'r'
LEFT JOIN pg_attrdef ON adrelid = own.oid AND adnum = attnum
UNION ALL
SELECT json_build_array(relname, conname, pg_get_constraintdef(pg_constraint.oid), obj_description(pg_constraint.oid, 'pg_constraint'))
FROM own JOIN pg_constraint ON conrelid = own.oid AND contype <> 'n'
UNION ALL
SELECT json_build_array(relname, seqtypid, seqstart, seqincrement, seqmin, seqmax, seqcache, seqcycle)
FROM own JOIN pg_sequence ON seqrelid = own.oid
UNION ALL
SELECT json_build_array(typname, obj_description(oid, 'pg_type'), ARRAY(SELECT enumlabel FROM pg_enum WHERE enumtypid = pg_type.oid ORDER BY enumsortorder))
FROM pg_type WHERE typnamespace = 'public'::regnamespace AND typtype = 'e';";

/// Each kind of hazard, as its code, its object, its kind of change, and a word of its message.
const HAZARDS: [[&str; 4]; 18] = [
    ["data-loss", "table", "dropped", ""],
    ["data-loss", "column", "dropped", ""],
    ["data-loss", "column", "type", "its times"],
    ["data-loss", "column", "type", "leading zeros"],
    ["data-loss", "column", "type", "times of day and offsets"],
    ["data-loss", "column", "type", "time zones"],
    ["data-loss", "column", "type", "spellings"],
    ["data-loss", "column", "type", "numbers"],
    ["may-fail", "column", "added", ""],
    ["may-fail", "column", "nullable", ""],
    ["may-fail", "column", "type", ""],
    ["may-fail", "bound", "added", ""],
    ["may-fail", "bound", "definition", ""],
    ["may-fail", "constraint", "added", "duplicates"],
    ["may-fail", "constraint", "added", "no match"],
    ["may-fail", "constraint", "definition", ""],
    ["may-fail", "constraint", "revalidated", "duplicates"],
    ["may-fail", "constraint", "revalidated", "no match"],
];

pub(crate) struct Case {
    pub old: Value,
    pub new: Value,
    pub by: MatchBy,
    pub changes: Changes,
    pub migration: String,
}

/// Each pair is migrated in both directions. Some are matched by name, and some are unrelated.
pub(crate) static CASES: LazyLock<Vec<Case>> = LazyLock::new(|| {
    let mut cases = Vec::new();
    for seed in 0..SEEDS {
        let (rng, one) = (&mut Rng::with_seed(seed), snapshots::tables(seed));
        if !edits::is_valid(&one) {
            continue;
        }
        let count = pick(rng, &[1, 1, 2, 3, 8]);
        let other =
            if seed % 16 == 0 { snapshots::tables(!seed) } else { edits::edited(rng, &one, count) };
        let by = if rng.u8(..8) == 0 { MatchBy::Name } else { MatchBy::Id };
        cases.extend(Case::new(&one, &other, by));
        cases.extend(Case::new(&other, &one, by));
    }
    assert!(cases.len() as u64 > SEEDS, "only {} pairs have a migration", cases.len());
    cases
});

pub(crate) fn create(tables: &Value) -> String {
    v15_0::tables().sql(tables.to_string()).unwrap()
}

pub(crate) fn diff(old: &Value, new: &Value, by: MatchBy) -> Option<Changes> {
    let [old, new] =
        [old, new].map(|tables| Input::read("", tables.to_string().as_bytes()).unwrap());
    new.diff(Some(&old), Some(Kind::Tables), by).ok()
}

impl Case {
    fn new(old: &Value, new: &Value, by: MatchBy) -> Option<Self> {
        let changes = diff(old, new, by)?;
        let migration = Code::all().fold(changes.clone(), Changes::allow).sql().ok()?;
        Some(Self { old: old.clone(), new: new.clone(), by, changes, migration })
    }

    fn counterpart<'a>(&self, old: &Value, candidates: &'a Value) -> Option<&'a Value> {
        let key = if self.by == MatchBy::Id { "id" } else { "name" };
        list(candidates).find(|new| new[key] == old[key])
    }

    /// Returns SQL that fills the old tables, migrates them, and raises `kept` or `changed`.
    pub(crate) fn with_rows(&self, rng: &mut Rng) -> String {
        let (mut before, mut after, mut checks) = (Vec::new(), Vec::new(), String::new());
        for table in list(&self.old) {
            let columns = || list(&table["columns"]);
            before.push(rows(table, columns().map(|column| name(column) + "::text")));
            let Some(new_table) = self.counterpart(table, &self.new) else {
                after.push("NULL".to_owned());
                continue;
            };
            // A value is kept if it converts back to what it was. A text must be the usual spelling.
            let restored = |old: &Value| match self.counterpart(old, &new_table["columns"]) {
                Some(new) if new["type"] == "text" => name(new),
                Some(new) => format!("{}::{}::text", name(new), storage(old)),
                None => "NULL".to_owned(),
            };
            after.push(rows(new_table, columns().map(restored)));
            for old in columns().filter(|old| old["type"] != "serial") {
                let new = self.counterpart(old, &new_table["columns"]);
                checks.extend(
                    new.filter(|new| new["type"] == "serial").map(|new| continues(new_table, new)),
                );
            }
        }
        let [before, after] =
            [before, after].map(|all| format!("ARRAY[{}]::text[]::text", all.join(", ")));
        format!(
            "{AS_OWNER}{}{}SELECT set_config('test.rows', {before}, true);\n{}{}{DEFAULTS}\
             DO $check$ BEGIN {checks} RAISE '%',\n\
             CASE current_setting('test.rows') WHEN {after} THEN 'kept' ELSE 'changed' END; END $check$;",
            create(&self.old),
            inserts(rng, &self.old, &self.new),
            pick(rng, &SESSIONS),
            self.migration
        )
    }

    /// Returns the kind of each hazard with `code`.
    fn hazards(&self, code: &str) -> Vec<[&'static str; 4]> {
        let mut kinds = Vec::new();
        for change in &self.changes {
            for hazard in change.hazards.iter().filter(|hazard| hazard.code == code) {
                let found = [code, change.object.as_str(), change.kind.as_str()];
                let fits =
                    |kind: &[&str; 4]| kind[..3] == found && hazard.message.contains(kind[3]);
                kinds.push(HAZARDS.into_iter().find(fits).expect("the hazard is listed"));
            }
        }
        kinds
    }
}

/// Returns an assertion that the sequence of `column` continues after its largest value.
fn continues(table: &Value, column: &Value) -> String {
    let sequence = format!(
        "pg_get_serial_sequence('public.{}', '{}')",
        name(table),
        column["name"].as_str().unwrap()
    );
    let largest =
        format!("(SELECT greatest(max({}), 0) FROM public.{})", name(column), name(table));
    format!("IF nextval({sequence}) <> {largest} + 1 THEN RAISE 'wrong sequence'; END IF;\n")
}

#[test]
#[ignore = "needs the same as the other tests"]
fn a_migration_leaves_the_catalogue_of_a_fresh_creation() {
    let scripts = |case: &Case| [create(&case.old) + &case.migration, create(&case.new)];
    let scripts: Vec<_> = CASES.iter().flat_map(scripts).collect();
    let answers = ask_postgresql(&[VIEW, catalogue::FACTS].concat(), "facts", &scripts);
    for (answers, scripts) in answers.chunks(2).zip(scripts.chunks(2)) {
        catalogue::assert_same(&answers[0], &answers[1], &scripts[0]);
    }
    println!("{} migrations leave the catalogue of a fresh creation", CASES.len());
}

#[test]
#[ignore = "needs the same as the other tests"]
fn only_may_fail_fails_and_only_data_loss_changes_a_value_and_each_hazard_does() {
    let rng = &mut Rng::with_seed(0);
    let scripts: Vec<_> = CASES.iter().map(|case| case.with_rows(rng)).collect();
    let answers = ask_postgresql(&[ROLES, ATTEMPT].concat(), "attempt", &scripts);
    // How often each hazard came true when no other could have been the cause.
    let mut proofs = BTreeMap::from(HAZARDS.map(|kind| (kind, 0)));
    let mut without_hazards = 0;
    for ((case, script), answer) in CASES.iter().zip(&scripts).zip(answers) {
        let (losses, failures) = (case.hazards("data-loss"), case.hazards("may-fail"));
        without_hazards += u64::from(losses.is_empty() && failures.is_empty());
        let causes = match answer.as_str() {
            "kept" => continue,
            "changed" => losses,
            _ => {
                let about_rows = [
                    "violat",
                    "null values",
                    "could not create unique",
                    "invalid input",
                    "out of range",
                ];
                assert!(
                    about_rows.iter().any(|words| answer.contains(words)),
                    "{answer}\n{script}"
                );
                failures
            }
        };
        assert!(!causes.is_empty(), "{answer}\n{script}");
        if causes.iter().all(|cause| *cause == causes[0]) {
            *proofs.get_mut(&causes[0]).unwrap() += 1;
        }
    }
    println!(
        "{without_hazards} migrations without a hazard kept every value; came true: {proofs:?}"
    );
    assert!(without_hazards > SEEDS / 3);
    assert!(proofs.values().all(|&count| count > 0), "a hazard never came true: {proofs:?}");
}

#[test]
#[ignore = "needs the same as the other tests"]
fn renumbered_ids_put_values_under_another_name_unless_names_are_matched() {
    let table = |[first, second]: [u8; 2]| {
        let column = |id, name| json!({"id": id, "name": name, "type": "text"});
        json!([{"id": 1, "name": "t", "columns": [column(first, "a"), column(second, "b")]}])
    };
    for (by, hazards, expected) in [(MatchBy::Id, 2, "from b"), (MatchBy::Name, 0, "from a")] {
        let case = Case::new(&table([1, 2]), &table([2, 1]), by).unwrap();
        let script = format!(
            "{}INSERT INTO t VALUES ('from a', 'from b');\n{}\n\
             DO $check$ BEGIN RAISE '%', (SELECT a FROM t); END $check$;",
            create(&case.old),
            case.migration
        );
        assert_eq!(ask_postgresql(ATTEMPT, "attempt", &[script]), [expected]);
        assert_eq!(case.changes.report().warnings().count(), hazards);
    }
}
