//! A written script gives the same import as the dump of the database that it creates.

use std::collections::BTreeSet;
use std::fmt::Write as _;

use fastrand::Rng;
use spec_import::ImportOptions;

use super::{drift, file, read};
use crate::snapshots::pick;
use crate::{Database, seeds};

const UNSUPPORTED: &str = include_str!("../../import/fixtures/unsupported.sql");
const SPELLINGS: &str = include_str!("../../import/fixtures/spellings.sql");

/// Runs `script`, and compares its import with that of the dump. Returns what both leave out.
fn compare(script: &str) -> BTreeSet<String> {
    let database = Database::new();
    database.run(script);
    let dumps = [read(script), read(database.dump(&["--schema-only"]))];
    let imports = dumps.each_ref().map(|dump| dump.import(&ImportOptions::default()).unwrap());
    for (dump, other) in [(&dumps[0], &imports[1]), (&dumps[1], &imports[0])] {
        let changes = drift(dump, "public", &file(other.yaml()));
        assert!(changes.is_empty(), "{changes}\n{}", imports[1].report());
    }
    let [written, dumped] = imports.map(|import| {
        let subjects = import
            .report()
            .diagnostics()
            .iter()
            .filter_map(|own| own.message().split(" is not imported").next());
        // A clause is quoted as it is written, and a dump gives each partition its own key.
        subjects
            .filter(|own| !own.starts_with('`') && !own.contains("old_loans_pkey"))
            .map(str::to_owned)
            .collect::<BTreeSet<_>>()
    });
    assert_eq!(&written ^ &dumped, BTreeSet::new());
    written
}

#[test]
#[ignore = "needs a PostgreSQL cluster"]
fn both_leave_out_the_same() {
    assert!(compare(UNSUPPORTED).len() > 45);
}

#[test]
#[ignore = "needs a PostgreSQL cluster"]
fn each_spelling_means_what_it_does_to_postgresql() {
    assert_eq!(compare(SPELLINGS), BTreeSet::new());
}

#[test]
#[ignore = "needs a PostgreSQL cluster"]
fn each_keyword_that_can_be_a_name_is_read_as_one() {
    let database = Database::new();
    let words = database.run("SELECT word FROM pg_get_keywords() WHERE catcode IN ('U', 'C')");
    let mut script = String::new();
    for (number, word) in words.lines().enumerate() {
        writeln!(
            script,
            "CREATE TABLE {word} ({word} integer CHECK ({word} >= 0), CONSTRAINT {word}_key UNIQUE ({word}));
             COMMENT ON COLUMN {word}.{word} IS 'a'; COMMENT ON TABLE {word} IS 'b';
             CREATE INDEX ON {word} ({word} DESC) WHERE {word} IS NOT NULL AND {word} <> 1;
             CREATE TABLE t{number} (a text);
             ALTER TABLE t{number} ADD COLUMN {word} integer, ADD CONSTRAINT {word} FOREIGN KEY ({word}) REFERENCES {word} ({word});
             ALTER TABLE ONLY t{number} ALTER COLUMN {word} SET DEFAULT 1;
             ALTER TABLE {word} ADD a text;"
        )
        .unwrap();
    }
    assert_eq!(compare(&script), BTreeSet::new());
}

/// Returns a table whose constraints and indexes have no names. The names of its own and of its
/// columns are such that the generated ones are cut, and collide with those of other tables.
fn unnamed_table(rng: &mut Rng, name: &str) -> String {
    let long = "c".repeat(40);
    let columns = ["a", "b", "a_b", &long, &format!("{long}ä2")].map(|own| format!("\"{own}\""));
    let some = |rng: &mut Rng| {
        let count = rng.usize(1..3);
        rng.choose_multiple(columns.iter().cloned(), count).join(", ")
    };
    let mut parts = vec![format!(
        "id {} PRIMARY KEY",
        pick(rng, &["integer", "integer UNIQUE", "integer CONSTRAINT x UNIQUE"])
    )];
    parts[0] = parts[0].replace(" x ", &format!(" key_{} ", rng.u32(..)));
    for own in &columns {
        let constraints = [
            "UNIQUE".to_owned(),
            format!("CHECK ({own} >= 0)"),
            format!("CHECK ({own} <= 9)"),
            format!("REFERENCES {name}"),
            format!("CHECK ({own} <> id)"),
        ];
        let count = rng.usize(..3);
        parts.push(format!("{own} integer {}", rng.choose_multiple(constraints, count).join(" ")));
    }
    parts.extend((0..rng.u8(..3)).map(|_| format!("UNIQUE ({})", some(rng))));
    rng.shuffle(&mut parts);
    let mut sql = format!("CREATE TABLE {name} ({});\n", parts.join(", "));
    for _ in 0..rng.u8(..4) {
        let (list, one) = (some(rng), pick(rng, &columns));
        sql += &pick(
            rng,
            &[
                format!("ALTER TABLE {name} ADD UNIQUE ({list}), ADD UNIQUE ({list});\n"),
                format!(
                    "ALTER TABLE {name} ADD FOREIGN KEY ({one}) REFERENCES {name}, ADD UNIQUE (id) INCLUDE ({one});\n"
                ),
                format!("CREATE INDEX ON {name} ({list}, {one});\n"),
                format!(
                    "CREATE INDEX ON {name} (abs({one}), ({one} + 1), ({one}::text), coalesce({one}, 0));\n"
                ),
            ],
        );
    }
    sql
}

#[test]
#[ignore = "needs a PostgreSQL cluster"]
fn what_has_no_name_gets_the_one_that_postgresql_gives() {
    for seed in seeds(12) {
        let rng = &mut Rng::with_seed(seed);
        let long = (0..20).map(|number| format!("{}{number}", "t".repeat(60)));
        let mut names: Vec<_> =
            ["t", "t_a", "t_a_b"].map(String::from).into_iter().chain(long).collect();
        rng.shuffle(&mut names);
        let script: String = names.iter().map(|name| unnamed_table(rng, name)).collect();
        assert!(!compare(&script).is_empty());
    }
}
