//! No word of English or of PostgreSQL gets a safe fix to another word.

use std::collections::{BTreeSet, HashSet};

use serde_json::Value;
use spec::{Fix, Kind};
use spec_document::words::normalize_word;
use spec_document::{Document, Node, Options};

use crate::extended_snapshots::columns::TYPES;

/// Debian's package `wamerican` has this file.
const DICTIONARY: &str = "/usr/share/dict/american-english";

const POSTGRESQL_WORDS: &str = "
SELECT word FROM pg_get_keywords()
UNION SELECT typname FROM pg_type
UNION SELECT format_type(oid, NULL) FROM pg_type;";

const CONFIG: &str = "
schemas:
  shop:
    key: ${KEY}
    engine: PostgreSQL
    dir: d
    env-file: e
    envs:
      a: {host: h, port: 1, db-name: d, user: u, password: '${P}', ssl-mode: allow, connect-timeout: 1}
      b: {host: h, hostaddr: h, dbname: d, user: u, sslmode: allow, connect_timeout: 1}
      c: {host: h, dbname: d, user: u, require_auth: md5, target-schema: s, env-file: e}
";

const MANIFEST: &str = "
schema-id: 00000000-0000-4000-8000-000000000000
snapshots:
  00000000-0000-4000-8000-000000000001:
    label: v1
    parent-id: null
    status: draft
    database-version: v15.0
    created-at: 2026-01-01T00:00:00Z
    file: current
    content-hash: sha256:0000000000000000000000000000000000000000000000000000000000000000
    sync-state: synced
    synced-at: null
";

const WORKING: &str = "
schema: {name: Shop, description: d}
snapshot:
  label: v1
  engine-version: v15.0
  tables:
    - id: 1
      name: t
      columns:
        - {id: 1, name: a, type: text, constraints: {min_length: {name: b1, value: 1}, max_length: {name: b2, value: 2}}}
        - {id: 2, name: b, type: integer, constraints: {min_value: {name: b3, value: 1}, max_value: {name: b4, value: 2}}}
        - {id: 3, name: c, type: serial, constraints: {nullable: false}}
        - {id: 4, name: d, type: boolean}
        - {id: 5, name: e, type: date, default: current_date}
        - {id: 6, name: f, type: timestamp, default: current_timestamp}
      constraints:
        - {id: 1, name: k1, type: primary_key, columns: [c]}
        - {id: 2, name: k2, type: unique, columns: [a]}
        - {id: 3, name: k3, type: foreign_key, columns: [b], references: {table: t, columns: [c]}, on_delete: cascade, on_update: cascade}
";

/// What v16.0 has beyond [`WORKING`]. It stands in the place of that file's last line end.
const EXTENSION: &str = "
        - {id: 4, name: k4, type: foreign_key, columns: [b], references: {table: t, columns: [c]}, on_delete: cascade, on_update: cascade, deferrable: deferred}
    - id: 2
      name: u
      columns:
        - {id: 1, name: a, type: varchar, length: 1, array: true}
        # The other types
        - {id: 2, name: b, type: numeric, precision: 1, scale: 1}
        - {id: 3, name: c, type: bigint, identity: always}
        - {id: 4, name: d, type: enum, enum: e}
        - {id: 99, name: e, type: uuid, default: random_uuid}
      indexes:
        - id: 1
          name: i
          unique: true
          method: btree
          columns: [{name: c, order: asc, nulls: last, operator_class: int8_ops}]
          where: [{column: b, test: is_null}, {column: a, test: is_not_null}, {column: c, test: equals, value: 1}, {column: c, test: not_equals, value: 2}]
  enums: [{id: 1, name: e, values: []}]
";

#[test]
#[ignore = "needs the same as the other tests, and Debian's `wamerican`"]
fn no_real_word_gets_a_safe_fix_to_another_word() {
    let english = std::fs::read_to_string(DICTIONARY).unwrap();
    let postgresql = crate::psql(POSTGRESQL_WORDS, "UTF8");
    let words: BTreeSet<_> = english.lines().chain(postgresql.iter().map(String::as_str)).collect();
    assert!(words.len() > 100_000 && words.contains("timestamptz"));
    let words = words.into_iter().map(|word| (word, normalize_word(word)));
    let words: Vec<_> = words.map(|(word, own)| (word, letters(&own), own)).collect();

    let (mut tried, mut corrected, mut changed) = (0, 0, BTreeSet::new());
    let mut done = HashSet::new();
    let others = TYPES.iter().filter(|own| own.0 != "enum").zip(5..);
    let others = others.map(|((ty, ..), id)| format!("- {{id: {id}, name: c{id}, type: {ty}}}"));
    let extension =
        EXTENSION.replace("# The other types", &others.collect::<Vec<_>>().join("\n        "));
    let extended = WORKING.replace("v15.0", "v16.0").trim_end().to_owned() + &extension;
    for (version, kind, text) in [
        ("v15.0", Kind::Config, CONFIG),
        ("v15.0", Kind::Manifest, MANIFEST),
        ("v15.0", Kind::Working, WORKING),
        ("v16.0", Kind::Working, &extended),
    ] {
        let schema = spec::schema_for("PostgreSQL", version, kind).unwrap();
        assert!(schema.validate(text).is_valid(), "{}", schema.validate(text));
        let (document, _) = Document::read(text.as_bytes(), Options::default());
        let mut choices = BTreeSet::new();
        collect_keywords(schema.as_value(), &mut choices);
        for choice in choices.into_iter().filter(|choice| done.insert((kind, choice.clone()))) {
            let places = places(&document, &choice);
            assert!(!places.is_empty(), "the {kind} file needs one of {choice:?}");
            for word in choice.iter().flat_map(|keyword| near_words(keyword, &words)) {
                for place in &places {
                    let mut edited = text.to_owned();
                    edited.replace_range(place.span().range(), &Value::from(&*word).to_string());
                    let report = schema.validate(edited);
                    let fixes = report.diagnostics().iter().filter_map(|found| found.fix());
                    for edit in fixes.filter(|fix| fix.is_safe()).flat_map(Fix::edits) {
                        corrected += 1;
                        if normalize_word(edit.text()) != normalize_word(&word) {
                            changed.insert(format!("{word} => {}", edit.text()));
                        }
                    }
                    tried += 1;
                }
            }
        }
    }
    println!("{tried} real words in the place of a keyword; {corrected} safe fixes");
    assert!(changed.is_empty(), "add these to `REAL_WORDS`: {changed:#?}");
    assert!(corrected > 0, "not even a keyword in another case was corrected");
}

/// Adds each key of `schema` alone, and the words of each `enum` or `const` together.
fn collect_keywords<'s>(schema: &'s Value, choices: &mut BTreeSet<Vec<&'s str>>) {
    let keys = schema["properties"].as_object().into_iter().flat_map(|keys| keys.keys());
    choices.extend(keys.map(|key| vec![key.as_str()]));
    let values = schema["enum"].as_array().into_iter().flatten().chain([&schema["const"]]);
    let values: Vec<_> = values.filter_map(Value::as_str).collect();
    // The words under `not` are forbidden ones, and those under `if` are listed elsewhere too.
    let members =
        schema.as_object().into_iter().flatten().filter(|(key, _)| *key != "not" && *key != "if");
    for inner in members.map(|(_, inner)| inner).chain(schema.as_array().into_iter().flatten()) {
        collect_keywords(inner, choices);
    }
    choices.extend((!values.is_empty()).then_some(values));
}

/// Returns a node for each kind of place in which one of `keywords` stands.
fn places<'d>(document: &'d Document<'d>, keywords: &[&str]) -> Vec<Node<'d>> {
    let mut seen = BTreeSet::new();
    let nodes = document.root().unwrap().descendants();
    nodes
        .filter(|node| keywords.contains(&node.text()))
        .filter(|node| seen.insert(node.pointer().replace(char::is_numeric, "")))
        .collect()
}

/// Returns the words within two edits of `keyword`, and `keyword` with each of its segments
/// replaced by the words within one edit of that. A safe fix makes one edit at most.
fn near_words(keyword: &str, words: &[(&str, u64, String)]) -> BTreeSet<String> {
    let within = |edits: usize, target: &str| {
        let target = normalize_word(target);
        let known = letters(&target);
        let is_near = move |(_, letters, own): &&(&str, u64, String)| {
            (letters ^ known).count_ones() as usize <= 2 * edits
                && strsim::osa_distance(own, &target) <= edits
        };
        words.iter().filter(is_near).map(|own| own.0)
    };
    // Nearly every short word is within two edits of a short keyword.
    let edits = if keyword.len() > 4 { 2 } else { 1 };
    let mut near: BTreeSet<_> = within(edits, keyword).map(str::to_owned).collect();
    // In a phrase, a single letter or an abbreviation in capitals is more likely a typo.
    let is_common = |word: &&str| word.len() > 1 && word.chars().all(|c| c.is_ascii_lowercase());
    let segments: Vec<_> = keyword.split(['_', '-']).collect();
    for index in (0..segments.len()).filter(|_| segments.len() > 1) {
        for word in within(1, segments[index]).filter(is_common) {
            near.insert([&segments[..index], &[word], &segments[index + 1..]].concat().join("_"));
        }
    }
    near
}

/// Returns the set of the characters of `word`, as bits. One edit changes two of them at most.
fn letters(word: &str) -> u64 {
    word.chars().fold(0, |set, letter| set | 1 << (u32::from(letter) % 64))
}
