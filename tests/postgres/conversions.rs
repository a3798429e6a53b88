//! Converts a column from each type to each other, one value at a time.

use serde_json::{Value, json};
use spec::{Changes, Code, MatchBy};

use crate::migrations::{create, diff};
use crate::rows::{literals, spellings, storage};
use crate::sessions::{AS_OWNER, DEFAULTS, ROLES, SESSIONS};
use crate::{ATTEMPT, ask_postgresql};

const TYPES: [&str; 6] = ["text", "integer", "serial", "boolean", "date", "timestamp"];

fn table(ty: &str) -> Value {
    json!([{"id": 1, "name": "t", "columns": [{"id": 1, "name": "c", "type": ty}]}])
}

fn stored_as(ty: &str) -> String {
    storage(&json!({"type": ty})).to_owned()
}

fn pairs() -> impl Iterator<Item = (&'static str, &'static str)> {
    TYPES.into_iter().flat_map(|old| TYPES.map(|new| (old, new)))
}

/// Returns SQL that converts the literal `value` in `session`, and raises the result as text.
fn convert(old: &str, new: &str, value: &str, session: &str) -> Option<String> {
    let changes = diff(&table(old), &table(new), MatchBy::Id)?;
    let migration = Code::all().fold(changes, Changes::allow).sql().ok()?;
    Some(format!(
        "{AS_OWNER}{}INSERT INTO t VALUES ({value});\n{session}{migration}{DEFAULTS}\
         DO $check$ BEGIN RAISE '%', (SELECT c::text FROM t); END $check$;",
        create(&table(old))
    ))
}

fn run(scripts: &[String]) -> Vec<String> {
    ask_postgresql(&[ROLES, ATTEMPT].concat(), "attempt", scripts)
}

#[test]
#[ignore = "needs the same as the other tests"]
fn a_change_is_impossible_exactly_if_postgresql_has_no_cast() {
    let cast = |(old, new)| format!("{}SELECT c::{} FROM t;", create(&table(old)), stored_as(new));
    for ((old, new), answer) in pairs().zip(run(&pairs().map(cast).collect::<Vec<_>>())) {
        let changes = diff(&table(old), &table(new), MatchBy::Id).unwrap();
        let is_impossible =
            changes.report().errors().any(|error| error.code() == "impossible-change");
        assert_eq!(is_impossible, answer.starts_with("cannot cast"), "{changes}{answer}");
    }
}

#[test]
#[ignore = "needs the same as the other tests"]
fn no_role_and_no_setting_changes_the_result() {
    let mut scripts = Vec::new();
    for (old, new) in pairs() {
        let texts = if old == "text" { spellings(&stored_as(new)) } else { &[] };
        for value in literals(&stored_as(old)).iter().chain(texts) {
            scripts.extend(SESSIONS.iter().filter_map(|session| convert(old, new, value, session)));
        }
    }
    assert!(scripts.len() > 400, "{}", scripts.len());
    for (answers, scripts) in run(&scripts).chunks(3).zip(scripts.chunks(3)) {
        assert!(answers.iter().all(|answer| *answer == answers[0]), "{answers:?}\n{}", scripts[1]);
    }
}

#[test]
#[ignore = "needs the same as the other tests"]
fn dates_are_printed_and_parsed_with_the_year_first() {
    let cases = [
        ("date", "text", "'2024-03-04'", "2024-03-04"),
        ("date", "text", "'0044-03-15 BC'", "0044-03-15 BC"),
        ("date", "text", "'infinity'", "infinity"),
        ("timestamp", "text", "'2024-03-04 08:15:00.25'", "2024-03-04 08:15:00.25"),
        ("text", "date", "'2024/03/04'", "2024-03-04"),
        ("text", "date", "NULL", "<NULL>"),
        ("text", "timestamp", "'2024-03-04T08:15+02'", "2024-03-04 08:15:00"),
        (
            "text",
            "date",
            "'04/03/2024'",
            "invalid input syntax for type date: \"not year first: 04/03/2024\"",
        ),
    ];
    let scripts = cases.map(|(old, new, value, _)| convert(old, new, value, SESSIONS[1]).unwrap());
    assert_eq!(run(&scripts), cases.map(|(.., expected)| expected));
}
