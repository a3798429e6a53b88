//! Migrates along random histories with branches, at once and one step at a time.

use std::iter;
use std::sync::LazyLock;

use fastrand::Rng;
use serde_json::{Value, json};
use spec::{Changes, Code, Input, MatchBy, Project};

use crate::ddl::list;
use crate::migrations::{self, create, diff};
use crate::rows::{inserts, name, rows};
use crate::sessions::ROLES;
use crate::snapshots::pick;
use crate::{ATTEMPT, ask_postgresql, edits, project_fixture, snapshots};

const SEEDS: u64 = 500;

/// Two snapshots of one history, and the migrations between them.
struct Case {
    old: Value,
    new: Value,
    changes: Changes,
    at_once: String,
    stepwise: String,
    /// The migration that ignores the history, if there is one.
    direct: Option<String>,
    has_branches: bool,
}

static CASES: LazyLock<Vec<Case>> = LazyLock::new(|| (0..SEEDS).filter_map(Case::new).collect());

/// Returns each snapshot's parent and tables. Most new ids are the lowest that the parent lacks.
fn random_history(rng: &mut Rng, first: Value) -> Vec<(Option<usize>, Value)> {
    let mut history = vec![(None, first)];
    for position in 1..rng.usize(3..=7) {
        let parent = if rng.u8(..3) == 0 { rng.usize(..position) } else { position - 1 };
        let (count, before) = (pick(rng, &[0, 1, 2, 4]), &history[parent].1);
        let mut tables = edits::edited(rng, before, count);
        let resized = with_column_dropped_or_added(rng, tables.clone());
        tables = resized.filter(edits::is_valid).unwrap_or(tables);
        if rng.u8(..4) > 0 {
            reuse_ids(&mut tables, before);
        }
        history.push((Some(parent), tables));
    }
    history
}

/// Drops the first table's last column or adds one, since other edits rarely free an id and use it.
fn with_column_dropped_or_added(rng: &mut Rng, mut tables: Value) -> Option<Value> {
    let columns = tables.get_mut(0)?["columns"].as_array_mut()?;
    if rng.bool() {
        columns.pop();
    } else {
        let id = rng.u32(1_000_000..);
        columns
            .push(json!({"id": id, "name": format!("extra_{id}"), "type": "text", "default": "x"}));
    }
    Some(tables)
}

/// Gives each of `objects` that is not among `old` the lowest id that both lists lack.
fn reuse_ids(objects: &mut Value, old: &Value) {
    let mut taken: Vec<_> = list(objects).chain(list(old)).map(|own| own["id"].clone()).collect();
    for object in objects.as_array_mut().into_iter().flatten() {
        let Some(before) = list(old).find(|own| own["id"] == object["id"]) else {
            object["id"] =
                (1..=taken.len() + 1).map(Value::from).find(|id| !taken.contains(id)).unwrap();
            taken.push(object["id"].clone());
            continue;
        };
        for key in ["columns", "constraints"].into_iter().filter(|_| before["type"].is_null()) {
            object.get_mut(key).into_iter().for_each(|members| reuse_ids(members, &before[key]));
        }
    }
}

fn sql(changes: Changes) -> Option<String> {
    Code::all().fold(changes, Changes::allow).sql().ok()
}

impl Case {
    /// Returns `None` if one of the steps has no migration of its own.
    fn new(seed: u64) -> Option<Self> {
        let rng = &mut Rng::with_seed(seed);
        let all = random_history(rng, Some(snapshots::tables(seed)).filter(edits::is_valid)?);
        let mut ends = [rng.usize(..all.len() - 2), all.len() - 1];
        rng.shuffle(&mut ends);
        let [from, to] = ends;
        let [mut up, mut down] = [from, to]
            .map(|end| iter::successors(Some(end), |&own| all[own].0).collect::<Vec<_>>());
        let ancestor = *up.iter().find(|own| down.contains(own))?;
        up.retain(|&own| own >= ancestor);
        down.retain(|&own| own > ancestor);
        let has_branches = up.len() > 1 && !down.is_empty();
        let path: Vec<_> = up.into_iter().chain(down.into_iter().rev()).collect();
        let step = |from: usize, to: usize| sql(diff(&all[from].1, &all[to].1, MatchBy::Id)?);
        let stepwise: Option<String> = path.windows(2).map(|ends| step(ends[0], ends[1])).collect();

        let folder = tempfile::tempdir().unwrap();
        let texts: Vec<_> = all.iter().map(|(parent, own)| (*parent, own.to_string())).collect();
        project_fixture::write(folder.path(), &texts);
        let project = Project::discover(folder.path()).unwrap();
        let open = |position: usize| -> Input {
            project.schemas()[0].snapshots()[position].open().unwrap()
        };
        let changes = open(to).diff(Some(&open(from)), None, MatchBy::Id).unwrap();
        let at_once = sql(changes.clone());
        // A column that the same migration has created can take any type, since it is all null.
        assert!(at_once.is_some() || stepwise.is_none(), "seed {seed}: {}", changes.report());
        let (old, new, direct) = (all[from].1.clone(), all[to].1.clone(), step(from, to));
        Some(Self {
            old,
            new,
            changes,
            at_once: at_once?,
            stepwise: stepwise?,
            direct,
            has_branches,
        })
    }

    fn has(&self, code: &str) -> bool {
        self.changes.report().warnings().any(|found| found.code() == code)
    }

    /// Returns, for each of `migrations`, SQL that runs it on the same rows and raises their hash.
    fn scripts<const N: usize>(&self, rng: &mut Rng, migrations: [&str; N]) -> [String; N] {
        let start = create(&self.old) + &inserts(rng, &self.old, &self.new);
        let table = |table: &Value| {
            // The clock moves between two scripts, so a time of today only counts as that.
            let value = |column: &Value| match (name(column), column["type"].as_str()) {
                (name, Some("timestamp" | "text" | "date")) => format!(
                    "CASE WHEN starts_with({name}::text, current_date::text) THEN 'today' \
                     ELSE {name}::text END"
                ),
                (name, _) => name + "::text",
            };
            rows(table, list(&table["columns"]).map(value))
        };
        let tables = list(&self.new).map(table).collect::<Vec<_>>().join(", ");
        let end = format!(
            "DO $check$ BEGIN RAISE 'rows %', md5(ARRAY[{tables}]::text[]::text); END $check$;"
        );
        migrations.map(|migration| format!("{start}{migration}{end}"))
    }
}

#[test]
#[ignore = "needs the same as the other tests"]
fn a_migration_at_once_leaves_the_rows_of_one_for_each_step() {
    let (cases, rng) = (&*CASES, &mut Rng::with_seed(0));
    let scripts = |case: &Case| {
        let direct = case.direct.as_deref().unwrap_or(&case.stepwise);
        case.scripts(rng, [&case.at_once, &case.stepwise, direct])
    };
    let scripts: Vec<_> = cases.iter().flat_map(scripts).collect();
    let answers = ask_postgresql(ATTEMPT, "attempt", &scripts);
    let (mut finished, mut across_branches, mut wrong_without_history) = (0, 0, 0);
    for ((case, answers), scripts) in cases.iter().zip(answers.chunks(3)).zip(scripts.chunks(3)) {
        let [at_once, stepwise, direct] = answers else { unreachable!() };
        assert_eq!(at_once, stepwise, "{}", scripts[0]);
        if at_once.starts_with("rows ") {
            finished += 1;
            across_branches += u64::from(case.has_branches);
            wrong_without_history += u64::from(direct != at_once);
        } else {
            assert!(case.has("may-fail"), "{at_once}\n{}", scripts[0]);
        }
    }
    println!(
        "{} migrations along a history end as their steps do; {finished} succeed, {across_branches} \
         of them across branches, and {wrong_without_history} would end otherwise without the history",
        cases.len()
    );
    assert!(
        finished > SEEDS / 2 && across_branches > SEEDS / 50 && wrong_without_history > SEEDS / 50
    );
}

#[test]
#[ignore = "needs the same as the other tests"]
fn a_history_without_data_loss_keeps_every_value() {
    let rng = &mut Rng::with_seed(0);
    let cases: Vec<_> = CASES.iter().filter(|case| !case.has("data-loss")).collect();
    let script = |case: &&Case| {
        let Case { old, new, changes, at_once, .. } = case;
        let (old, new, changes, migration) =
            (old.clone(), new.clone(), changes.clone(), at_once.clone());
        migrations::Case { old, new, by: MatchBy::Id, changes, migration }.with_rows(rng)
    };
    let scripts: Vec<_> = cases.iter().map(script).collect();
    let answers = ask_postgresql(&[ROLES, ATTEMPT].concat(), "attempt", &scripts);
    for ((case, script), answer) in cases.iter().zip(&scripts).zip(&answers) {
        assert!(
            answer == "kept" || (answer != "changed" && case.has("may-fail")),
            "{answer}\n{script}"
        );
    }
    let kept = answers.iter().filter(|answer| *answer == "kept").count();
    println!("{kept} migrations along a history kept every value");
    assert!(kept as u64 > SEEDS / 4);
}
