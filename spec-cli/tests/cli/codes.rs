//! Each code's declaration, against the command and the docs.

use std::fmt::Write as _;

use spec::{Code, Severity};

use crate::{Folder, Run, assert_is_file};

/// Runs an example as [`Code::wrong_example`] describes.
fn run(example: &str) -> Run {
    let command = example.strip_prefix("# run: ").and_then(|rest| rest.split_once('\n'));
    let (args, files) = command.map_or((None, example), |(args, files)| (Some(args), files));
    let folder = Folder::of(&[]);
    if !files.starts_with("# file: ") {
        let parts: Vec<_> = files.split("\\xE9").map(str::as_bytes).collect();
        folder.write("example.yml", parts.join(&0xE9));
        if files.contains("read-only") {
            folder.make_read_only("example.yml");
        }
        return folder.run(args.unwrap_or("validate example.yml"));
    }
    for (path, text) in files.split("# file: ").filter_map(|file| file.split_once('\n')) {
        folder.write(path, text);
    }
    folder.run(args.unwrap_or("validate"))
}

/// The start of each diagnostic, such as `error[syntax`.
fn findings(run: &Run) -> Vec<&str> {
    let lines = run.stdout.lines().chain(run.stderr.lines());
    lines
        .filter(|line| line.starts_with("error[") || line.starts_with("warning["))
        .filter_map(|line| line.split(']').next())
        .collect()
}

#[test]
fn each_wrong_example_gets_its_code_alone_and_each_right_one_passes() {
    for code in Code::all() {
        let [wrong, right] = [code.wrong_example(), code.right_example()].map(run);
        let severity = if code.is_allowed_by_default() { Severity::Error } else { code.severity() };
        assert_eq!(findings(&wrong), [format!("{severity}[{code:?}")], "{wrong:#?}");
        assert_eq!(wrong.code == 0, severity == Severity::Warning, "{code:?}");
        assert_eq!((right.code, findings(&right)), (0, vec![]), "{code:?}: {right:#?}");
    }
}

#[test]
fn explain_lists_the_codes_and_shows_one() {
    let folder = Folder::of(&[]);
    assert_eq!(folder.run("explain").stdout.lines().count(), Code::all().count());
    snapbox::assert_data_eq!(
        folder.run("explain system-column").stdout,
        snapbox::file!["snapshots/explain.txt"].raw()
    );
    folder.run("explain unknown-tabel").assert_fails(2, "did you mean `unknown-table`?");
}

#[test]
fn the_reference_of_codes_is_up_to_date() {
    let mut page = String::from(
        "<!-- Generated from src/code. Do not edit. -->\n\n# Diagnostic codes\n\n\
         `bfloo-spec explain CODE` prints the same. In the examples, `# file:` starts each file of a\n\
         project, and `# run:` gives the command if it is not a plain `validate`.\n\n\
         | Code | Severity | Meaning |\n| --- | --- | --- |\n",
    );
    for code in Code::all() {
        writeln!(page, "| [`{code:?}`](#{code:?}) | {} | {} |", code.severity(), code.summary())
            .unwrap();
    }
    for code in Code::all() {
        write!(page, "\n## {code:?}\n\n{}. {}\n", code.summary(), code.explanation()).unwrap();
        for (heading, example) in [("Wrong", code.wrong_example()), ("Right", code.right_example())]
        {
            write!(page, "\n{heading}:\n\n```yaml\n{example}```\n").unwrap();
        }
    }
    assert_is_file(&page, "docs/reference/codes.md");
}
