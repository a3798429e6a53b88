//! Each string that the rules take for a value of a type is one to PostgreSQL, in every session.

use std::collections::BTreeSet;

use fastrand::Rng;
use serde_json::json;
use spec::Diagnostic;
use spec::postgresql::v16_0;

use super::ddl::text_literal;
use crate::sessions::{ROLES, SESSIONS};
use crate::snapshots::pick;
use crate::{ATTEMPT, ask_postgresql, seeds};

/// Each type, with strings at the edges of its notation.
#[rustfmt::skip]
const EDGES: [(&str, &[&str]); 14] = [
    ("date", &["2024-02-29", "4713-01-01 BC", "0001-02-29 BC", "294275-12-31", "-infinity"]),
    ("time", &["9:30", "23:59:59.999999999", "24:00:00"]),
    ("timestamp", &["2024-03-04T10:00", "294275-12-31 24:00:00", "4713-01-01 00:00:00.5 BC"]),
    ("timestamptz", &["2024-03-04T10:00Z", "4713-01-01 00:00+15:59:59 BC", "2024-03-04 10:00:00 -0730", "2024-03-04 10:00 UTC"]),
    ("interval", &["-1 year 2 mons -3 days +04:05:06.7", "1.5 w 2 d 3.5 s", "30000 y 350000 mon", "-01:02", "5 m 2 s 3 ms", "P1Y-2.5WT3H4.5S"]),
    ("uuid", &["{0123abcd-0000-4000-8000-00000000ABCD}", "0123abcd00004000800000000000abcd"]),
    ("json", &[r#"{"a": [1.5e3, "\u0000\ud83d\ude00\n"], "a": null}"#]),
    ("jsonb", &[r#"{"a": [-1.5e99, "\u0001\ud83d\ude00\\"], "a": true}"#]),
    ("bytea", &[r"\x00fF", r"a\\\001"]),
    ("inet", &["192.0.2.7/24", "1:2:3:4:5:6:7::/128", "::ffff:1.2.3.4", "1:2:3:4:5:6:7:8"]),
    ("cidr", &["224.0.0.0/4", "10.0.0.0", "::ffff:1.2.3.0/120", "1:2:3:4:5:6:7::", "::/0"]),
    ("tsvector", &["'red':1,16383A fox:2 é"]),
    ("real", &["3.4e38", "1.5e-45", "-Infinity"]),
    ("double_precision", &["1.7e308", "4.9e-324", "NaN"]),
];

fn mutated(rng: &mut Rng, edges: &[&str]) -> String {
    let mut text: Vec<char> = pick(rng, edges).chars().collect();
    for _ in 0..rng.u8(..4) {
        let (at, other) = (rng.usize(..text.len()), pick(rng, &text));
        match rng.u8(..5) {
            0 if text.len() > 1 => _ = text.remove(at),
            1 => text.insert(at, other),
            2 => text[at] = other,
            3 => text.insert(at, pick(rng, &[' ', '-', '+', '.', ':', '\\', '\'', '"', '0'])),
            _ => text[at] = rng.digit(10),
        }
    }
    text.into_iter().collect()
}

/// Returns those of `texts` that are valid defaults for `ty`.
fn valid_defaults<'a>(ty: &str, texts: &'a BTreeSet<String>) -> Vec<&'a String> {
    let table = |(id, text)| json!({"id": id, "name": format!("t{id}"), "columns": [{"id": 1, "name": "c", "type": ty, "default": text}]});
    let report = v16_0::tables().validate_value(&(1..).zip(texts).map(table).collect());
    let refused: BTreeSet<_> = report.errors().map(Diagnostic::pointer).collect();
    let is_valid = |position: &usize| !refused.contains(&*format!("/{position}/columns/0/default"));
    texts
        .iter()
        .enumerate()
        .filter(|(position, _)| is_valid(position))
        .map(|(_, text)| text)
        .collect()
}

#[test]
#[ignore = "needs the same as the other tests"]
fn postgresql_reads_each_valid_default_alike_in_every_session() {
    let (mut scripts, mut defaults) = (Vec::new(), Vec::new());
    for (ty, edges) in EDGES {
        let texts: BTreeSet<_> =
            seeds(800).map(|seed| mutated(&mut Rng::with_seed(seed), edges)).collect();
        let valid = valid_defaults(ty, &texts);
        assert!(valid.len() > 20 && valid.len() < texts.len(), "{ty}");
        for text in valid {
            defaults.push((ty, text.clone()));
            let (value, ty) = (text_literal(text), ty.replace('_', " "));
            // The text is parsed in the session, and printed in the default one.
            let parse = format!("EXECUTE $q$SELECT {value}::{ty}$q$ INTO own; RESET ALL;");
            let block = |session| {
                format!(
                    "{session}DO $check$ DECLARE own {ty}; BEGIN {parse} RAISE 'is %', own; END $check$;"
                )
            };
            scripts.extend(SESSIONS.map(block));
        }
    }
    let answers = ask_postgresql(&[ROLES, ATTEMPT].concat(), "attempt", &scripts);
    for (answers, scripts) in answers.chunks(3).zip(scripts.chunks(3)) {
        let is_alike =
            answers.iter().all(|answer| answer.starts_with("is ") && *answer == answers[0]);
        assert!(is_alike, "{answers:?}\n{}", scripts[0]);
    }
    // A dump has each default as PostgreSQL prints it, which must then be no change.
    for ((ty, text), answers) in defaults.iter().zip(answers.chunks(3)) {
        let [written, printed] = [text, &answers[0]["is ".len()..]].map(|default| {
            let column = json!({"id": 1, "name": "c", "type": ty, "default": default});
            v16_0::stored()
                .parse(json!({"tables": [{"id": 1, "name": "t", "columns": [column]}]}).to_string())
        });
        match printed.map(|printed| written.unwrap().diff(&printed)) {
            Ok(changes) => assert!(changes.is_empty(), "{changes}"),
            // At the very end of its range, a value may be printed with a year that is past our limit.
            Err(report) => assert!(
                ["294276-", "4714-", " years"].iter().any(|part| answers[0].contains(part)),
                "{report}"
            ),
        }
    }
    println!("{} valid defaults mean the same in every session", scripts.len() / 3);
}
