//! Large input gets the right result, and the work grows in step with its size.
//!
//! Nothing is timed. Valgrind counts the instructions of each case, which are the same in every run.

use std::fmt::Write as _;
use std::fs;
use std::hint::black_box;
use std::process::Command;

use spec::postgresql::{v15_0, v16_0};
use spec::{Changes, Code, DiffOptions, Input, ManifestCache, MatchBy, Project};

use crate::limits::lines;
use crate::shop::{CONFIG, codes};

/// A case builds an input of the given size, and checks the result.
type Case = fn(usize);

const CASES: [Case; 10] = [
    a_long_line_is_cut_to_fit_and_keeps_its_columns,
    a_long_circle_of_parents_is_one_error,
    each_file_of_a_long_history_is_opened,
    each_of_many_unknown_names_is_reported,
    each_of_many_equal_ids_gets_a_free_one,
    many_sequences_that_want_one_name_are_created,
    a_chain_of_foreign_keys_is_migrated,
    a_wide_table_with_many_keys_is_migrated,
    a_large_enum_is_migrated_under_many_defaults_and_indexes,
    many_values_keys_and_foreign_keys_are_migrated_online,
];

/// The smallest size. The others are twice and four times as large.
const SIZE: usize = 500;

/// The variable that tells a run under Valgrind its case and its size.
const VARIABLE: &str = "GROWTH_CASE";

/// When the size doubles, linear work adds twice as much as the doubling before, and quadratic work
/// four times as much. Sorting adds a little more than twice.
const MAX_GROWTH: f64 = 2.15;

#[test]
fn each_case_gets_its_result() {
    let Ok(chosen) = std::env::var(VARIABLE) else {
        return CASES.iter().for_each(|case| case(4 * SIZE));
    };
    let (index, size) = chosen.split_once(' ').unwrap();
    let case = CASES.get(index.parse::<usize>().unwrap()).copied();
    case.unwrap_or(hidden_quadratic_work)(size.parse().unwrap());
}

// These sizes would take too long under Valgrind.
#[test]
fn much_larger_input_gets_its_result_too() {
    a_long_line_is_cut_to_fit_and_keeps_its_columns(20_000);
    a_long_circle_of_parents_is_one_error(20_000);
    each_of_many_unknown_names_is_reported(10_000);
}

#[test]
#[ignore = "needs Valgrind"]
fn the_work_grows_in_step_with_the_input() {
    let growths: Vec<_> = (0..=CASES.len()).map(growth).collect();
    println!("{growths:.2?}");
    let (control, cases) = growths.split_last().unwrap();
    assert!(*control > MAX_GROWTH, "quadratic work goes unnoticed");
    assert!(cases.iter().all(|&growth| growth <= MAX_GROWTH));
}

/// Returns the instructions that the second doubling of a case adds, divided by those of the first.
/// What does not depend on the size cancels out.
fn growth(case: usize) -> f64 {
    let [small, medium, large] = std::thread::scope(|scope| {
        let runs =
            [SIZE, 2 * SIZE, 4 * SIZE].map(|size| scope.spawn(move || instructions(case, size)));
        runs.map(|run| run.join().unwrap())
    });
    (large - medium) / (medium - small)
}

fn instructions(case: usize, size: usize) -> f64 {
    let counts = tempfile::NamedTempFile::new().unwrap();
    let output = Command::new("valgrind")
        .args(["--tool=cachegrind", "--cache-sim=no"])
        .arg(format!("--cachegrind-out-file={}", counts.path().display()))
        .arg(std::env::current_exe().unwrap())
        .args(["--exact", "growth::each_case_gets_its_result"])
        .env(VARIABLE, format!("{case} {size}"))
        .output()
        .unwrap();
    assert!(String::from_utf8_lossy(&output.stdout).contains("ok. 1 passed"), "{output:?}");
    let counts = std::fs::read_to_string(counts.path()).unwrap();
    counts.lines().find_map(|line| line.strip_prefix("summary: ")).unwrap().parse().unwrap()
}

/// The control: one of the cases, and beside it a search through all items for each.
fn hidden_quadratic_work(size: usize) {
    each_of_many_equal_ids_gets_a_free_one(size);
    let items: Vec<_> = (0..size).map(|item| format!("{item:05}")).collect();
    // An optimised build must not skip the search.
    assert!(items.iter().all(|item| items.iter().any(|other| black_box(other) == item)));
}

fn a_long_line_is_cut_to_fit_and_keeps_its_columns(size: usize) {
    let table = |n| {
        format!(r#"{{"id":{n},"name":"t{n}","columns":[{{"id":1,"name":"é","type":"text"}}]}},"#)
    };
    let text = format!("[{}]", lines(size, table).trim_end_matches(','));
    let report = v15_0::tables().validate(&text);
    let last = text[..text.rfind("\"é\"").unwrap()].chars().count() + 1;
    assert_eq!(report.diagnostics()[size - 1].column(), Some(last));
    assert!(report.to_string().lines().all(|line| line.len() < 250));
    assert!(
        report
            .to_string()
            .contains(&format!(":1:{}\n", report.diagnostics()[99].column().unwrap()))
    );
}

/// Returns a manifest of `size` snapshots, whose parents form a circle.
fn manifest(size: usize) -> String {
    let id = |n| format!("00000000-0000-4000-8000-{n:012}");
    let mut text = String::from("snapshots:\n");
    for n in 0..size {
        let (own, parent, hash) = (id(n), id((n + 1) % size), "0".repeat(64));
        write!(text, "  {own}:\n    label: v{n}\n    parent-id: {parent}\n    status: done\n")
            .unwrap();
        text += "    database-version: v15.0\n    created-at: 2026-01-01T00:00:00Z\n    \
                 sync-state: synced\n";
        write!(text, "    file: 2026-01-01_v{n}.yml\n    content-hash: sha256:{hash}\n").unwrap();
    }
    text
}

fn a_long_circle_of_parents_is_one_error(size: usize) {
    assert_eq!(codes(&spec::manifest().validate(manifest(size))), ["parent-cycle"]);
}

fn each_file_of_a_long_history_is_opened(size: usize) {
    // A file costs as much as several tables do.
    let (length, root) = (size / 10, tempfile::tempdir().unwrap());
    let history = root.path().join(".bfloo/shop");
    fs::create_dir_all(&history).unwrap();
    fs::write(root.path().join("bfloo.yml"), CONFIG.1).unwrap();
    fs::write(history.join("manifest.yml"), manifest(length)).unwrap();
    for n in 0..length {
        fs::write(history.join(format!("2026-01-01_v{n}.yml")), "tables: []\n").unwrap();
    }
    let project = Project::discover(root.path()).unwrap();
    let (snapshots, manifests) = (project.schemas()[0].snapshots(), ManifestCache::default());
    assert_eq!(snapshots.len(), length);
    for snapshot in snapshots {
        let by_path = Input::open(snapshot.path()).unwrap().with_manifest_cache(&manifests);
        let hash = snapshot.open().unwrap().content_hash(None).unwrap();
        assert_eq!(by_path.content_hash(None).unwrap(), hash);
    }
}

fn each_of_many_unknown_names_is_reported(size: usize) {
    // The search for suggestions has a budget, and must cost the same at each size to cancel out. So
    // all names have one length, and only the first is near enough to get a suggestion and its fix.
    let table = |n| {
        let unknown = if n == 1 { "tabel" } else { "other" };
        format!(
            "- {{id: {n}, name: table_{n:05}, columns: [{{id: 1, name: c, type: text}}], constraints: [{{id: 1, \
             name: f, type: foreign_key, columns: [c], on_delete: cascade, on_update: cascade, \
             references: {{table: {unknown}_{n:05}, columns: [c]}}}}]}}\n"
        )
    };
    let report = v15_0::tables().validate(lines(size, table));
    assert_eq!(codes(&report), vec!["unknown-table"; size]);
    assert_eq!(report.diagnostics()[0].help(), Some("did you mean `table_00001`?"));
}

fn each_of_many_equal_ids_gets_a_free_one(size: usize) {
    let table = |n| format!("- {{id: 1, name: t{n}, columns: [{{id: 1, name: c, type: text}}]}}\n");
    let report = v15_0::tables().validate(lines(size, table));
    assert_eq!(codes(&report), vec!["duplicate-id"; size - 1]);
    assert_eq!(report.diagnostics()[size - 2].help(), Some(&*format!("{size} is free")));
}

fn many_sequences_that_want_one_name_are_created(size: usize) {
    let start = "t".repeat(58);
    let table = |n| {
        format!("- {{id: {n}, name: {start}{n}, columns: [{{id: 1, name: c, type: serial}}]}}\n")
    };
    let sql = v15_0::tables().sql(lines(size, table)).unwrap();
    assert_eq!(sql.matches("CREATE TABLE").count(), size);
}

/// Returns the SQL that renames each column whose name starts with `old_` in `tables`.
fn renames(tables: &str) -> String {
    let [old, new] = [tables.to_owned(), tables.replace("old_", "new_")]
        .map(|text| Input::read("tables.yml", text.as_bytes()).unwrap());
    new.diff(Some(&old), None, MatchBy::Id).unwrap().sql().unwrap()
}

/// Returns `size` tables, each of which refers to the next.
fn chain(size: usize) -> String {
    let table = |n| {
        format!(
            "- {{id: {n}, name: t{n}, columns: [{{id: 1, name: old_c, type: text}}], constraints: [\
             {{id: 1, name: k{n}, type: unique, columns: [old_c]}}, \
             {{id: 2, name: f, type: foreign_key, columns: [old_c], on_delete: cascade, \
             on_update: cascade, references: {{table: t{}, columns: [old_c]}}}}]}}\n",
            n % size + 1
        )
    };
    lines(size, table)
}

fn a_chain_of_foreign_keys_is_migrated(size: usize) {
    assert_eq!(renames(&chain(size)).matches("RENAME COLUMN").count(), size);
}

fn a_wide_table_with_many_keys_is_migrated(size: usize) {
    // A table may have 1,600 columns.
    let width = size / 2;
    let columns = lines(width, |n| format!("  - {{id: {n}, name: old_{n}, type: text}}\n"));
    let keys = lines(width, |n| {
        format!("  - {{id: {n}, name: k{n}, type: unique, columns: [old_{n}]}}\n")
    });
    let table = format!("- id: 1\n  name: t\n  columns:\n{columns}  constraints:\n{keys}");
    assert_eq!(renames(&table).matches("RENAME COLUMN").count(), width);
}

/// Returns an enum of `size` values, and a table for each tenth, whose default and index use one.
fn with_enum(size: usize) -> String {
    let values = lines(size, |n| format!("  - {{id: {n}, name: old_{n:05}}}\n"));
    let table = |n| {
        let value = format!("old_{n:05}");
        format!(
            "- {{id: {n}, name: t{n}, columns: [{{id: 1, name: c, type: enum, enum: e, default: {value}}}], \
             indexes: [{{id: 1, name: i{n}, unique: true, columns: [c], \
             where: [{{column: c, test: equals, value: {value}}}]}}]}}\n"
        )
    };
    format!("enums:\n- id: 1\n  name: e\n  values:\n{values}tables:\n{}", lines(size / 10, table))
}

fn a_large_enum_is_migrated_under_many_defaults_and_indexes(size: usize) {
    let [short, long] = [size / 2, size].map(with_enum);
    let [old, new] =
        [short, long.replace("old_", "new_")].map(|text| v16_0::stored().parse(text).unwrap());
    // The second step rebuilds the enum, since it removes values.
    for (changes, words) in [(new.diff(&old), "ADD VALUE"), (old.diff(&new), "RENAME VALUE")] {
        let sql = Code::all().fold(changes, Changes::allow).sql().unwrap();
        assert!(sql.matches(words).count() >= size / 2, "{words}");
    }
}

fn many_values_keys_and_foreign_keys_are_migrated_online(size: usize) {
    let online = |texts: [String; 2]| {
        let [old, new] = texts.map(|text| {
            Input::read("a.yml", text.as_bytes()).unwrap().with_engine_version("v16.0")
        });
        let changes =
            new.diff_with(Some(&old), None, &DiffOptions::default().online(true)).unwrap();
        Code::all().fold(changes, Changes::allow).sql().unwrap()
    };
    assert_eq!(online([size / 2, size].map(with_enum)).matches("ADD VALUE").count(), size / 2);
    // Each key is replaced, so all tables share their transactions.
    let old = chain(size / 2);
    let new = old.replace("id: 1, name: k", "id: 3, name: k").replace("old_", "new_");
    assert_eq!(online([old, new]).matches("USING INDEX").count(), size / 2);
}
