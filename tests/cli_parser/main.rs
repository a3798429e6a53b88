//! A file with no findings means the same to the bfloo CLI's YAML parser as to ours.
//!
//! The test needs Node.js and `npm ci` in `tests/interop`, so it runs only with `--ignored`.

#![cfg(test)]

use std::process::{Command, Stdio};

use fastrand::Rng;
use serde_json::Value;
use spec::stages::Stages;
use spec::{Dialect, Kind, Schema};

const CONFIG: &str = "\
schemas:
  shop:
    key: ${KEY}
    engine: PostgreSQL
    envs:
      dev: &dev
        host: \"local
          host\"
        port: 5432
        db-name: shop # a note
        user: 'app'
        password: ${PASSWORD}
      1: *dev
      test: {host: h, port: 1, db-name: d, user: u, password: '${P}'}
";

const WORKING: &str = "\
# A header
schema:
  name: Shop
  description: one
    two

snapshot:
  label: v1
  engine-version: v15.0
  description: |
    first

     second
  tables:
    - id: 1
      name: t
      description: >-
        folded
        text
      columns:
      - id: 1
        name: a
        type: text
        default: \"x \\
          y\"
      -
        id: 2
        name: b
        type: integer
        default:
      - {id: 3, name: c, type: text,
         default: it's}
      -
        {id: 4, name: e1, type: text, description: &k default
        }
      constraints:
        - id: 1
          name: k
          type: unique
          columns:
            - a
            - b
";

const JSON: &str = "\
{
\t\"description\": \"a b\",
\t\"tables\": [{\"id\": 1, \"name\": \"t\", \"columns\": [
\t\t{\"id\": 1, \"name\": \"a\", \"type\": \"text\", \"default\": null}
\t]}]
}
";

const LIST: &str = "\
- id: 1
  name: t
  columns: [{id: 1, name: a, type: text, default: 'one
      two'}]
  description: |+
    kept

- id: 2
  name: u
  columns:
    - id: 1
      name: a
      type: text
      description: |2
         x
      default: |
";

#[rustfmt::skip]
const PIECES: &[&str] = &[
    " ", " ", "  ", "\t", "\t", " \t", "\n", "\n", "\n\n", "\n  ", "\n    ", "\n\t", "\r", "\r\n",
    "#", " # c", "\n# c", "\n#c", "\n  #c\n        ", "\n\t# c", "\n      # c\n", ":", ": ", "-", "- ", "? ", ",", "[", "]", "{", "}",
    "'", "\"", "\\", "\\\n", "\\ ", "\\x41", "\\u00e9", "\\N", "\\/", "|", ">", "|\n", ">+", "|2", "|2\n", "|-\n", ">\n", "\n      \n", "\n]", "\n}", "\n    }", "\n      }", "-\n", "*k ", "&k ", "1", "0", "0x", "0o", ".", ".0",
    "e1", "+", "_", "~", "null", "True", "__proto__", "&a ", "&a", "*a", "*dev", "! ", "!!str ",
    "!!int ", "!!float ", "!!null ", "!!bool ", "!!map ", "!!seq ", "!<tag:yaml.org,2002:str> ", "---", "--- ", "---\n",
    "...", "...\n", "%YAML 1.1\n---\n", "%YAML 1.2\n---\n", "%YAML 1.3\n---\n", "%TAG ! tag:yaml.org,2002:\n---\n", "%FOO\n---\n", "%", "@", "`",
    "\u{85}", "\u{a0}", "\u{2028}", "\u{feff}", "\u{ffff}", "\u{7f}", "é", "🙂",
];

/// Makes one small edit, most often where a token or a line starts or ends.
fn edit(text: &mut String, rng: &mut Rng) {
    let is_edge = |at: usize| {
        let (before, after) = text.split_at(at);
        before.ends_with(char::is_alphanumeric) != after.starts_with(char::is_alphanumeric)
            || before.ends_with('\n')
    };
    let next_edge = |from| {
        (from..text.len())
            .find(|&at| text.is_char_boundary(at) && is_edge(at))
            .unwrap_or(text.len())
    };
    let start = match rng.u8(..20) {
        0 => 0,
        1 => text.len(),
        2..6 => text.floor_char_boundary(rng.usize(..text.len())),
        _ => next_edge(rng.usize(..text.len())),
    };
    let end = if rng.u8(..3) == 0 { next_edge(start + 1) } else { start };
    let piece = if end > start && rng.bool() { "" } else { PIECES[rng.usize(..PIECES.len())] };
    text.replace_range(start..end, piece);
}

fn has_no_findings(schema: &Schema, text: &str) -> bool {
    schema.validate_for(text, Dialect::Cli).diagnostics().is_empty()
}

fn parse_as_bfloo(texts: &[&str]) -> Vec<Value> {
    let mut node = Command::new("node")
        .arg("tests/interop/parse-as-bfloo.js")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    serde_json::to_writer(std::io::BufWriter::new(node.stdin.take().unwrap()), texts).unwrap();
    serde_json::from_slice(&node.wait_with_output().unwrap().stdout).unwrap()
}

/// JavaScript has one type of number, so `5.0` is `5`.
fn with_floats(value: &Value) -> Value {
    match value {
        Value::Number(number) => (number.as_f64().unwrap() + 0.0).into(),
        Value::Array(items) => items.iter().map(with_floats).collect(),
        Value::Object(map) => {
            map.iter().map(|(key, value)| (key.clone(), with_floats(value))).collect()
        }
        other => other.clone(),
    }
}

/// Returns the lines of `text` that differ from `original`.
fn difference<'t>(original: &str, text: &'t str) -> &'t str {
    let lines = |text| str::split_inclusive(text, '\n');
    let shared = |(old, new): (&str, &str)| (old == new).then_some(new.len());
    let start: usize = lines(original).zip(lines(text)).map_while(shared).sum();
    let end: usize = lines(original).rev().zip(lines(&text[start..]).rev()).map_while(shared).sum();
    &text[start..text.len() - end]
}

#[test]
#[ignore = "needs Node.js"]
fn a_file_with_no_findings_reads_the_same_there() {
    let number = |name, default| std::env::var(name).map_or(default, |text| text.parse().unwrap());
    let rng = &mut Rng::with_seed(number("SEED", 1));
    let samples = [
        (Kind::Config, CONFIG),
        (Kind::Working, WORKING),
        (Kind::Stored, JSON),
        (Kind::Tables, LIST),
    ];
    let mut differences = Vec::new();
    for (kind, original) in samples {
        let schema = spec::schema_for("PostgreSQL", "v15.0", kind).unwrap();
        assert!(
            has_no_findings(schema, original),
            "{}",
            schema.validate_for(original, Dialect::Cli)
        );
        // An edit that keeps the file clean is built on, so that unusual things also meet.
        let (mut clean, mut text, mut depth) = (Vec::new(), original.to_owned(), 0);
        for _ in 0..number("EDITS", 10_000) {
            let mut edited = text.clone();
            edit(&mut edited, rng);
            // Errors are slow to explain, and most edits give one.
            if Stages::read(schema, edited.as_bytes()).structure() == Some(true)
                && has_no_findings(schema, &edited)
            {
                clean.push((std::mem::replace(&mut text, edited.clone()), edited));
                depth += 1;
            }
            if depth == 8 {
                (text, depth) = (original.to_owned(), 0);
            }
        }
        assert!(
            clean.len() > 500,
            "only {} edits of the {kind} file have no findings",
            clean.len()
        );
        println!("{kind}: {} files with no findings", clean.len());
        let texts: Vec<_> = clean.iter().map(|(_, text)| text.as_str()).collect();
        let mut last_wrong = "";
        for ((before, text), theirs) in clean.iter().zip(parse_as_bfloo(&texts)) {
            if with_floats(&theirs["value"]) != with_floats(&schema.parse(text).unwrap()) {
                if before != last_wrong {
                    let [old, new] = [difference(text, before), difference(before, text)];
                    differences.push(format!("{old:?} => {new:?} in {text:?}"));
                }
                last_wrong = text;
            }
        }
    }
    assert!(differences.is_empty(), "{} differ:\n{}", differences.len(), differences.join("\n"));
}
