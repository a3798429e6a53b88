//! Writing, updating and formatting change what they must, and nothing else.

#![cfg(test)]

use fastrand::Rng;
use serde_json::{Value, json};
use spec_document::edit::{self, AsGiven, Edit, Layout};
use spec_document::{Document, Format, Options};

fn read(text: &str) -> Document<'_> {
    let (document, errors) = Document::read(text.as_bytes(), Options::of(Format::Yaml));
    assert_eq!(errors, [], "{text}");
    document
}

fn updated(text: &str, new: &str) -> String {
    let edits = edit::update(&read(text), read(new).root().unwrap(), &AsGiven);
    edit::apply(text, &edits.unwrap_or_else(|| panic!("{text}\n=>\n{new}")))
}

struct Alphabetical;

impl Layout for Alphabetical {
    fn key_order(&self, _: &[&str]) -> &[&str] {
        &["a", "b", "c"]
    }
}

fn tidied(text: &str) -> String {
    edit::apply(text, &edit::format(&read(text), &Alphabetical).unwrap_or_else(|| panic!("{text}")))
}

#[test]
fn an_update_keeps_what_surrounds_the_change() {
    for (old, new, expected) in [
        ("a:  'x'  # why\nb: 5.0\n", "{a: y z, b: 5}", "a:  'y z'  # why\nb: 5.0\n"),
        ("a: x", "{a: 'no', b: [1]}", "a: \"no\"\nb:\n  - 1"),
        (
            "# top\n- id: 1\n\n# two\n- id: 2\n  # end\n",
            "[{id: 2}, {id: 1}]",
            "# top\n# two\n- id: 2\n  # end\n\n- id: 1\n",
        ),
        (
            "l:\n# one\n- id: 1\n# two\n- id: 2\n",
            "l: [{id: 2}, {id: 3}]",
            "l:\n# two\n- id: 2\n- id: 3\n",
        ),
        ("- a: 1\n  # why\n  b: 2", "[{b: 2}]", "- # why\n  b: 2"),
        (
            "- { id: 1, c: [a] }",
            "[{id: 1, c: [a, b]}, {id: 2, c: [d]}]",
            "- { id: 1, c: [a, b] }\n- { id: 2, c: [d] }",
        ),
        (
            "a:\n    b: 1\nc: [] # none",
            "{a: {b: 1}, c: [{d: {e: 1}}]}",
            "a:\n    b: 1\nc: # none\n    - d:\n          e: 1",
        ),
        ("a: [\n  x, # one\n  z # two\n]", "a: [z, w]", "a: [\n  z, # two\n  w\n]"),
        ("{\n  \"a\": 1\n}", "{a: 1, b: [x]}", "{\n  \"a\": 1,\n  \"b\": [\n    \"x\"\n  ]\n}"),
        ("a: one\n  two # keep\nb: 1", "{a: x, b: 1}", "a: x # keep\nb: 1"),
        (
            "- a: # one\n    # two\n    !!str x # three",
            "[{a: [1]}]",
            "- # one\n  # two\n  a: # three\n    - 1",
        ),
        ("a: [b # one\n  , c]", "a: [d, c]", "a: [d # one\n  , c]"),
        ("a: | # why\n  old\nb: 1", "{a: \"x\\nz\", b: 1}", "a: |- # why\n  x\n  z\nb: 1"),
        ("a: |+\n  x\n\n", "{a: \"x\\n\\n\", b: 1}", "a: |+\n  x\n\nb: 1\n"),
        ("a: |\n  x\n    \n", "{a: \"x\\n  \\n\", b: 1}", "a: |\n  x\n    \nb: 1\n"),
        ("- 1\n\n- |+\n  x\n", "[1, \"x\\n\", 2]", "- 1\n\n- |+\n  x\n- 2\n"),
        ("a: |+\n  x\nb: 1\n\n", "{a: \"x\\n\"}", "a: |\n  x\n\n"),
    ] {
        assert_eq!(updated(old, new), expected);
    }
}

#[test]
fn a_change_under_an_alias_changes_that_use_alone() {
    let text = "a: &x {k: 1}\nb: *x\nc: *x\nd:\n  <<: *x\n";
    let with = |values: [u8; 4]| {
        let [a, b, c, d] = values.map(|k| json!({"k": k}));
        updated(text, &json!({"a": a, "b": b, "c": c, "d": d}).to_string())
    };
    assert_eq!(with([1, 2, 1, 1]), "a: &x {k: 1}\nb: {k: 2}\nc: *x\nd:\n  <<: *x\n");
    assert_eq!(with([1, 1, 1, 2]), "a: &x {k: 1}\nb: *x\nc: *x\nd:\n  <<: *x\n  k: 2\n");
    assert_eq!(with([2, 1, 1, 1]), "a: &x {k: 2}\nb: {k: 1}\nc: {k: 1}\nd:\n  k: 1\n");
}

#[test]
fn formatting_evens_out_all_but_comments_and_brackets() {
    for (old, expected) in [
        (
            "\n\n# top\nb:   [ 2 ,1]   # why\n\n\n\na :\n-   c: 1\n    # note\n    b: 2\n\n",
            "# top\na:\n  - # note\n    b: 2\n    c: 1\n\nb: [ 2 ,1] # why\n",
        ),
        (
            "a:\n      b: >-\n             one\n              two\n      c: 'x\n        z'",
            "a:\n  b: >-\n    one\n     two\n  c: 'x\n    z'\n",
        ),
        ("-\n    # why\n    b: 1\n    a: 2", "- a: 2\n  # why\n  b: 1\n"),
        ("a:\n    b: |\n        x\n          \n", "a:\n  b: |\n    x\n      \n"),
        ("b: |+\n x\n\na: >+\n y\n", "a: >+\n  y\nb: |+\n  x\n\n"),
        ("b: &x\n    c: 1\na: *x", "b: &x\n  c: 1\na: *x\n"),
        (
            "---\na: |+\n x\n\n\nb:\n-\n   c: 1\n   # end\n# last",
            "---\na: |+\n  x\n\n\nb:\n  - c: 1\n    # end\n# last\n",
        ),
    ] {
        assert_eq!(tidied(old), expected);
        assert_eq!(tidied(expected), expected);
    }
}

const SAMPLES: [&str; 6] = [
    "# top\na:\n- id: 1 # one\n  b: &s 'x'\n\n  # below\n- id: 2\n  c: *s\n  b: [p, {q: r}, ]\nb: &m\n    c: |\n        text\n    a:\nc:\n    <<: *m\n    b: !!str 5\n",
    "{\n  \"a\": [1, {\"id\": 2}],\n  \"b\": {\n    \"c\": null\n  }\n}\n",
    "%YAML 1.2\n---\n- - a\n  - b\n- a: one\n    two\n  b:\n    # why\n    \"x\"\n-\n  c: {a: , b: 1, # one\n    c: []}\n- &n\n  a: {}\n- *n\n...\n",
    "c:\n   - &k a: 1\n     b: >\n       f\n\n   - ~\n   -\nb: *k",
    "c:\n-\n    b: |+\n        x\n\n    a: >\n     y\n       \n-\n  c: |2-\n     z\n      \n  a: 1\n\nb: |+\n\na: >+\n  w\n",
    "-\n  c: |\n  b: |2\n      \n  a: |+\n   x\n   \n- |+\n  y\n\n\n",
];

fn random_value(rng: &mut Rng, depth: usize) -> Value {
    let texts = [
        "x",
        "no",
        "",
        "a: b",
        "two\nlines",
        "end\n",
        " ",
        "#",
        "it's \"so\"",
        "[",
        "é\u{85}",
        "1.10",
    ];
    match rng.u8(if depth == 0 { 0..4 } else { 0..6 }) {
        0 => json!(rng.bool().then(|| rng.i8(..))),
        1..4 => json!(rng.choice(texts)),
        4 => (0..rng.u8(0..3)).map(|_| random_value(rng, depth - 1)).collect(),
        _ => (0..rng.u8(0..3))
            .map(|_| (["a", "b", "no", "id"][rng.usize(..4)], random_value(rng, depth - 1)))
            .collect(),
    }
}

fn change(rng: &mut Rng, value: &mut Value) {
    match (value, rng.u8(..8)) {
        (Value::Array(items), 0) => rng.shuffle(items),
        (Value::Array(items), 1) => items.insert(rng.usize(..=items.len()), random_value(rng, 2)),
        (Value::Array(items), 2) => items.retain(|_| rng.bool()),
        (Value::Array(items), 3..7) if !items.is_empty() => {
            let index = rng.usize(..items.len());
            change(rng, &mut items[index]);
        }
        (Value::Object(members), 0) => members.retain(|_, _| rng.bool()),
        (Value::Object(members), 1) => _ = members.insert("new".into(), random_value(rng, 2)),
        (Value::Object(members), 2..7) if !members.is_empty() => {
            let index = rng.usize(..members.len());
            change(rng, members.values_mut().nth(index).unwrap());
        }
        (other, _) => *other = random_value(rng, 2),
    }
}

#[test]
fn random_changes_come_back_and_formatting_settles() {
    let rng = &mut Rng::with_seed(14);
    for round in 0..2000 {
        let mut text = SAMPLES[round % SAMPLES.len()].to_owned();
        for _ in 0..3 {
            let mut value = read(&text).root().unwrap().to_value();
            assert_eq!(updated(&text, &value.to_string()), text);
            change(rng, &mut value);
            text = updated(&text, &value.to_string());
            let fresh = edit::to_yaml(read(&value.to_string()).root().unwrap(), &AsGiven);
            for written in [&text, &fresh, &tidied(&text)] {
                assert_eq!(read(written).root().unwrap().to_value(), value, "{written}");
            }
            assert_eq!(tidied(&tidied(&text)), tidied(&text), "{text}");
            assert_eq!(tidied(&text).matches("# ").count(), text.matches("# ").count(), "{text}");
        }
    }
}

#[test]
fn a_file_keeps_its_encoding_and_its_line_ends() {
    let encodings: [fn(&str) -> Vec<u8>; 2] =
        [|text| text.into(), |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect()];
    for encode in encodings {
        let edits = [Edit::new(6..7, "c\nd")];
        assert_eq!(
            edit::apply_to_file(&encode("\u{feff}é\na\n\r\nb\r\n"), &edits),
            encode("\u{feff}é\na\n\r\nc\r\nd\r\n")
        );
    }
}

/// Returns one of the samples with comments and empty lines added at random, if that still parses.
fn with_random_comments(rng: &mut Rng) -> Option<String> {
    let mut text = String::new();
    for line in SAMPLES[rng.usize(..SAMPLES.len())].lines() {
        text += line;
        text += if rng.u8(..5) == 0 && !line.contains('#') { " # end\n" } else { "\n" };
        while rng.u8(..3) == 0 {
            let margin = " ".repeat(rng.usize(..8));
            text.extend(
                *rng.choice(&[
                    ["", "\n"],
                    [&margin, "\n"],
                    [&margin, "# own\n"],
                    [&margin, "# own\n"],
                ])
                .unwrap(),
            );
        }
    }
    Document::read(text.as_bytes(), Options::of(Format::Yaml)).1.is_empty().then_some(text)
}

#[test]
fn one_run_of_formatting_is_enough_and_keeps_each_comment() {
    let rng = &mut Rng::with_seed(22);
    let known = "- b: t\n  # c\n\n  a: 1\n".to_owned();
    for text in (0..1500).filter_map(|_| with_random_comments(rng)).chain([known]) {
        let once = tidied(&text);
        assert_eq!(tidied(&once), once, "{text}");
        assert!(edit::have_same_comments(&read(&text), &read(&once)), "{text}");
    }
}

#[test]
fn replacing_scalars_keeps_each_comment() {
    fn change_scalars(rng: &mut Rng, value: &mut Value) {
        match value {
            Value::Array(items) => items.iter_mut().for_each(|item| change_scalars(rng, item)),
            Value::Object(members) => {
                let values = members.iter_mut().filter(|(key, _)| *key != "id");
                values.for_each(|(_, value)| {
                    if value.is_array() || value.is_object() || rng.bool() {
                        change_scalars(rng, value);
                    } else {
                        *value = random_value(rng, 1);
                    }
                });
            }
            _ => {}
        }
    }
    let rng = &mut Rng::with_seed(23);
    let texts: Vec<_> = (0..1500).filter_map(|_| with_random_comments(rng)).collect();
    assert!(texts.len() > 750, "only {} texts parse", texts.len());
    for text in texts {
        let mut value = read(&text).root().unwrap().to_value();
        change_scalars(rng, &mut value);
        let after = updated(&text, &value.to_string());
        assert!(edit::have_same_comments(&read(&text), &read(&after)), "{text}\n=>\n{after}");
    }
}
