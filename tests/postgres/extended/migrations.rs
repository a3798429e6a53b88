//! Runs the migrations between random snapshots, on empty tables and on tables with rows.

use std::sync::LazyLock;

use fastrand::Rng;
use serde_json::{Value, json};
use spec::{Changes, Code, DiffOptions, Input, MatchBy, Project};

use super::creation::{create, with_columns};
use super::rows::{self, Snapshots};
use crate::extended_snapshots::{edited, snapshot, with_enums_edited};
use crate::sessions::{AS_OWNER, DEFAULTS, ROLES, SESSIONS};
use crate::snapshots::pick;
use crate::{
    ATTEMPT, ask_postgresql, catalogue, edits, migrations, project_fixture, psql, seeds, snapshots,
};

/// The words of the errors that rows cause.
pub(super) const ABOUT_ROWS: [&str; 13] = [
    "violat",
    "null values",
    "could not create unique",
    "invalid input",
    "invalid cidr",
    "invalid hexadecimal",
    "out of range",
    "overflow",
    "too long",
    " holds a",
    "cannot convert",
    "unsupported Unicode",
    "syntax error in tsvector",
];

pub(super) struct Migration {
    pub changes: Changes,
    pub sql: String,
}

impl Migration {
    /// Returns `None` if a change is impossible.
    pub(super) fn between(old: &Value, new: &Value, options: &DiffOptions) -> Option<Self> {
        let [old, new] =
            [old, new].map(|own| Input::read("a.json", own.to_string().as_bytes()).unwrap());
        Self::of(new.diff_with(Some(&old), None, options).unwrap())
    }

    fn of(changes: Changes) -> Option<Self> {
        let sql = Code::all().fold(changes.clone(), Changes::allow).sql().ok()?;
        Some(Self { changes, sql })
    }

    pub(super) fn has(&self, code: &str) -> bool {
        self.changes.report().warnings().any(|found| found.code() == code)
    }

    /// Asserts that a hazard has warned of `outcome`, unless that is `kept`.
    pub(super) fn assert_allows(&self, outcome: &str, script: &str) {
        let is_allowed = match outcome {
            "kept" => true,
            "changed" => self.has("data-loss"),
            error => self.has("may-fail") && ABOUT_ROWS.iter().any(|words| error.contains(words)),
        };
        assert!(is_allowed, "{outcome}\n{}\n{script}", self.changes);
    }
}

pub(super) struct Case {
    pub old: Value,
    pub new: Value,
    /// The key that matches the objects of the two ends. Along a history, none does.
    pub key: Option<&'static str>,
    pub migration: Migration,
    /// It is `None` if it is refused.
    pub online: Option<Migration>,
}

impl Case {
    /// Returns `None` if a change is impossible.
    pub(super) fn new(old: &Value, new: &Value, by: MatchBy) -> Option<Self> {
        let migration = |is_online| {
            Migration::between(old, new, &DiffOptions::default().match_by(by).online(is_online))
        };
        let key = Some(if by == MatchBy::Id { "id" } else { "name" });
        Some(Self {
            old: old.clone(),
            new: new.clone(),
            key,
            migration: migration(false)?,
            online: migration(true),
        })
    }
}

/// Each pair is migrated in both directions. Some are matched by name, some are unrelated, and some
/// have a snapshot of v15.0.
pub(super) static CASES: LazyLock<Vec<Case>> = LazyLock::new(|| {
    let mut cases = Vec::new();
    for seed in seeds(400) {
        let rng = &mut Rng::with_seed(seed);
        let published =
            Some(snapshots::tables(seed)).filter(|own| seed % 8 == 1 && edits::is_valid(own));
        let one = published.map_or_else(|| snapshot(seed), |tables| json!({"tables": tables}));
        let count = pick(rng, &[1, 2, 3, 8]);
        let other = match seed % 16 {
            0 => snapshot(!seed),
            2..5 => with_enums_edited(rng, &one, count),
            _ => edited(rng, &one, count),
        };
        let by = if rng.u8(..8) == 0 { MatchBy::Name } else { MatchBy::Id };
        cases.extend(Case::new(&one, &other, by));
        cases.extend(Case::new(&other, &one, by));
    }
    assert!(
        cases.len() > 3 * seeds(400).count() / 2,
        "only {} pairs have a migration",
        cases.len()
    );
    cases.extend(seeds(100).filter_map(along_history));
    cases.push(resized_beside_enum());
    cases
});

/// Returns a case that is rare among the random ones: a longer `varchar` in a foreign key with an enum.
fn resized_beside_enum() -> Case {
    let [old, new] = [3, 9].map(|length| {
        let mut snapshot = with_columns(&[&json!({"type": "enum", "enum": "e1"})]);
        let table = &mut snapshot["tables"][0];
        let column = json!({"id": 2, "name": "v", "type": "varchar", "length": length});
        table["columns"].as_array_mut().unwrap().push(column);
        table["constraints"] = json!([
            {"id": 1, "name": "u", "type": "unique", "columns": ["v", "c"]},
            {
                "id": 2, "name": "f", "type": "foreign_key", "columns": ["v", "c"],
                "references": {"table": "t1", "columns": ["v", "c"]}, "on_delete": "cascade", "on_update": "cascade",
            },
        ]);
        snapshot
    });
    Case::new(&old, &new, MatchBy::Id).unwrap()
}

/// Returns the migration along several steps, of which many add a value to an enum or use one.
fn along_history(seed: u64) -> Option<Case> {
    let (rng, mut history) = (&mut Rng::with_seed(seed), vec![snapshot(seed)]);
    for _ in 0..4 {
        let edit = pick(rng, &[with_enums_edited, with_enums_edited, edited]);
        history.push(edit(rng, history.last()?, 2));
    }
    let folder = tempfile::tempdir().unwrap();
    let texts: Vec<_> =
        (0_usize..).zip(&history).map(|(n, own)| (n.checked_sub(1), own.to_string())).collect();
    project_fixture::write(folder.path(), &texts);
    let project = Project::discover(folder.path()).unwrap();
    let [old, new] =
        [0, 4].map(|position| project.schemas()[0].snapshots()[position].open().unwrap());
    let [migration, online] = [false, true].map(|is_online| {
        Migration::of(
            new.diff_with(Some(&old), None, &DiffOptions::default().online(is_online)).unwrap(),
        )
    });
    Some(Case {
        old: history[0].clone(),
        new: history.pop()?,
        key: None,
        migration: migration?,
        online,
    })
}

#[test]
#[ignore = "needs the same as the other tests"]
fn a_migration_leaves_the_catalogue_of_a_fresh_creation() {
    let scripts = |case: &Case| [create(&case.old) + &case.migration.sql, create(&case.new)];
    let scripts: Vec<_> = CASES.iter().flat_map(scripts).collect();
    let answers = ask_postgresql(&[migrations::VIEW, catalogue::FACTS].concat(), "facts", &scripts);
    for (answers, scripts) in answers.chunks(2).zip(scripts.chunks(2)) {
        catalogue::assert_same(&answers[0], &answers[1], &scripts[0]);
    }
    println!("{} migrations of v16.0 leave the catalogue of a fresh creation", CASES.len());
    #[rustfmt::skip]
    let statements = [
        "ADD VALUE", "RENAME VALUE", "cannot use a value", "cannot remove", "cannot reorder", "DROP INDEX",
        "ALTER INDEX", "DROP IDENTITY", "SET GENERATED", "SEQUENCE NAME", "\" AS bigint", "(temporary1 ",
    ];
    for words in statements {
        assert!(
            CASES.iter().any(|case| case.migration.sql.contains(words)),
            "no migration has {words}"
        );
    }
}

#[test]
#[ignore = "needs the same as the other tests"]
fn only_may_fail_fails_and_only_data_loss_changes_a_value() {
    let rng = &mut Rng::with_seed(0);
    let with_script = |case: &'static Case| {
        let snapshots = Snapshots { old: &case.old, new: &case.new, key: case.key? };
        let ([before, after], inserts) = (snapshots.checks(), snapshots.inserts(rng));
        let (creation, session, sql) =
            (create(&case.old), pick(rng, &SESSIONS), &case.migration.sql);
        Some((
            &case.migration,
            format!("{AS_OWNER}{creation}{inserts}{before}{session}{sql}{DEFAULTS}{after}"),
        ))
    };
    let (migrations, scripts): (Vec<_>, Vec<_>) = CASES.iter().filter_map(with_script).unzip();
    let answers = ask_postgresql(&[ROLES, rows::SETUP, ATTEMPT].concat(), "attempt", &scripts);
    for ((migration, script), answer) in migrations.iter().zip(&scripts).zip(&answers) {
        migration.assert_allows(answer, script);
    }
    let safe =
        migrations.iter().filter(|own| !own.has("data-loss") && !own.has("may-fail")).count();
    println!(
        "{safe} of {} migrations of v16.0 have no hazard, and kept every value",
        migrations.len()
    );
    assert!(safe > migrations.len() / 3);
    for words in
        ["changed", "value for enum", "could not create unique", "check constraint", "foreign key"]
    {
        assert!(
            answers.iter().any(|answer| answer.contains(words)),
            "no migration ended with {words}"
        );
    }
}

#[test]
#[ignore = "needs the same as the other tests"]
fn a_committed_enum_is_renamed_and_extended_without_touching_a_row() {
    let column = |name, default| json!({"type": "enum", "enum": name, "default": default});
    let old = with_columns(&[&column("e1", "new"), &json!({"type": "serial"})]);
    let mut new = with_columns(&[&column("state", "open"), &json!({"type": "bigserial"})]);
    let values =
        json!([{"id": 3, "name": "draft"}, {"id": 1, "name": "open"}, {"id": 2, "name": "1"}]);
    new["enums"][0] = json!({"id": 1, "name": "state", "values": values});
    let mut last = new.clone();
    last["enums"][0]["values"][0] = json!({"id": 4, "name": "held"});
    last["tables"][0]["columns"][0]["default"] = "held".into();
    let [first, second] = [[&old, &new], [&new, &last]].map(|[from, to]| {
        let sql = Migration::between(from, to, &DiffOptions::default()).unwrap().sql;
        format!("SET ROLE migrator; BEGIN; {sql} COMMIT; {AS_OWNER}")
    });
    let script = format!(
        "CREATE DATABASE committed TEMPLATE template0;\n\\connect committed\n{ROLES}{AS_OWNER}{}\
         INSERT INTO t1 DEFAULT VALUES RETURNING xmin AS version, pg_relation_filenode('t1') AS file \\gset\n\
         SELECT setval('t2_c_seq', 2147483647) \\gset\n{first}\
         SELECT c, xmin::text = :'version', pg_relation_filenode('t1') = :file FROM t1;\
         INSERT INTO t2 DEFAULT VALUES RETURNING c;{second}INSERT INTO t1 DEFAULT VALUES;\
         SELECT string_agg(c::text, ' ' ORDER BY c) FROM t1;\
         SELECT typowner::regrole FROM pg_type WHERE typname = 'state';",
        create(&old)
    );
    assert_eq!(psql(&script, "UTF8"), ["open|t|t", "2147483648", "held open", "\"Table Owner\""]);
}

#[test]
#[ignore = "needs the same as the other tests"]
fn the_example_keeps_its_rows_along_its_history() {
    let project = Project::discover("examples/helpdesk").unwrap();
    let [first, second, last] =
        [0, 1, 2].map(|at| project.schemas()[0].snapshots()[at].open().unwrap());
    let options = DiffOptions::default().time_zone("Europe/Berlin").unwrap();
    let migrate = |old, new: &Input| {
        Migration::of(new.diff_with(Some(old), None, &options).unwrap()).unwrap().sql
    };
    let script = format!(
        "CREATE DATABASE helpdesk TEMPLATE template0;\n\\connect helpdesk\n{}\
         INSERT INTO users (email) VALUES ('a@b.example');\
         INSERT INTO tickets (requester_id, subject, status, opened_at) VALUES (1, 'a', 'done', '2026-07-01 12:00');\
         BEGIN;{}COMMIT;BEGIN;{}COMMIT; SET TimeZone = 'UTC';\
         INSERT INTO tickets (requester_id, subject, status, opened_at) VALUES (1, 'b', 'on_hold', NULL);\
         SELECT id, status, opened_at, tags FROM tickets ORDER BY status;\
         INSERT INTO replies (ticket_id, body) VALUES (2, 'c') RETURNING id, channel, billed_hours;",
        first.sql(None).unwrap(),
        migrate(&first, &second),
        migrate(&second, &last)
    );
    let rows = ["2|on_hold||{}", "1|solved|2026-07-01 10:00:00+00|{}", "1|e-mail|0.00"];
    assert_eq!(psql(&script, "UTF8"), rows);

    let scripts = [first.sql(None).unwrap() + &migrate(&first, &last), last.sql(None).unwrap()];
    let answers = ask_postgresql(&[migrations::VIEW, catalogue::FACTS].concat(), "facts", &scripts);
    catalogue::assert_same(&answers[0], &answers[1], &scripts[0]);
}
