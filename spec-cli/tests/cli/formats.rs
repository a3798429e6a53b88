//! The output formats of `validate`. `tests/interop` holds two of them to their specifications.

use snapbox::{assert_data_eq, file};

use crate::{CONFIG, Folder, Run, WORKING};

const FORMATS: [&str; 4] = ["human", "json", "github", "sarif"];

/// The output for a warning, an error with a second place, and one with a help and a note.
fn output(format: &str) -> String {
    let working =
        WORKING.replacen("type: date", "type: 100%", 1).replacen("name: title", "name: sku", 1);
    let run = Folder::of(&[("bfloo.yml", CONFIG), ("db-schemas/shop.yml", &working)])
        .run(&format!("validate --format {format}"));
    assert_eq!((run.code, run.stderr.as_str()), (1, ""));
    run.stdout
}

#[test]
fn the_json_report_keeps_its_fields() {
    assert_data_eq!(output("json"), file!["snapshots/report.json.txt"].raw());
}

#[test]
fn github_gets_a_command_for_each_finding() {
    assert_data_eq!(output("github"), file!["snapshots/github.txt"].raw());
}

#[test]
fn sarif_gets_a_result_for_each_finding() {
    let output = output("sarif");
    let (_rules, results) = output.split_once('\n').unwrap();
    assert_data_eq!(results, file!["snapshots/sarif.txt"].raw());
}

#[test]
fn findings_beyond_what_github_takes_are_counted() {
    let keys: Vec<_> = (0..25_002).map(|n| format!("k{n}: 1")).collect();
    let folder = Folder::of(&[
        ("warns.yml", "schemas: {a: {key: plain, engine: PostgreSQL}}"),
        ("a.yml", &format!("tables: []\n{}", keys.join("\n"))),
    ]);
    let sarif = folder.run("validate --format sarif warns.yml a.yml");
    sarif.assert_fails(1, "leaves out 3 findings");
    let results = sarif.json()["runs"][0]["results"].take();
    assert_eq!(
        (results.as_array().unwrap().len(), &results[0]["level"]),
        (25_000, &"error".into())
    );

    let github = folder.run("validate --format github a.yml").stdout;
    assert!(
        github.contains("line=11,col=1::unknown key")
            && github.contains("::a.yml:12:1: unknown key")
    );
    assert!(github.contains("::notice::The log of this step has 24992 more findings."));
}

#[test]
fn no_format_shows_a_secret() {
    for password in [
        "password: [s3cr3t]",
        "pasword: s3cr3t",
        "password: \"s3cr3t",
        "x: {password: s3cr3t}",
        "password:s3cr3t: 1",
    ] {
        let folder = Folder::of(&[(
            "bfloo.yml",
            &CONFIG.replace("password: ${SHOP_DB_PASSWORD}", password),
        )]);
        for format in FORMATS {
            let run = folder.run(&format!("validate --format {format} bfloo.yml"));
            assert!(run.code == 1 && !format!("{run:?}").contains("s3cr3t"), "{run:#?}");
        }
    }
}

#[test]
fn no_format_lets_a_control_character_through() {
    let folder = Folder::of(&[("a.yml", "tables: []\n\"\\e[2J\\x9b\\r\\n::error::\": \"\u{9b}\"")]);
    for format in FORMATS {
        let Run { code, stdout, .. } = folder.run(&format!("validate --format {format} a.yml"));
        assert!(code == 1 && !stdout.contains(|c: char| c.is_control() && c != '\n'), "{stdout:?}");
        assert!(!stdout.contains("\n::error::"));
    }
}

#[test]
fn a_pipe_gets_colour_only_on_request() {
    let folder = Folder::of(&[("a.yml", "tables: 1")]);
    let is_colored = |variables: &[&str]| {
        let mut command = folder.command("validate a.yml");
        Run::of(command.envs(variables.iter().map(|name| (name, "1")))).stdout.contains('\u{1b}')
    };
    assert_eq!(
        [&[][..], &["CLICOLOR_FORCE"], &["CLICOLOR_FORCE", "NO_COLOR"]].map(is_colored),
        [false, true, false]
    );
}

#[test]
fn each_format_counts_the_findings_that_are_not_kept() {
    let numbers = format!("[{}1]", "1,".repeat(100_499));
    let folder = Folder::of(&[
        ("words.json", r#"{"items": {"type": "string"}}"#),
        ("numbers.json", &numbers),
    ]);
    let run = |format| {
        folder.run(&format!("validate --schema words.json numbers.json --format {format}"))
    };
    assert!(run("human").stdout.contains("100400 more findings"));
    assert_eq!(run("json").json()["files"][0]["omitted"], 500);
    assert!(run("github").stdout.contains("500 more findings in numbers.json"));
    assert!(run("sarif").stderr.contains("75500"));
}
