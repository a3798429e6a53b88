//! The manual and the help, against what the command does.

use std::cell::LazyCell;
use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use crate::{Folder, WORKING, assert_is_file};

const COMMANDS: &[&str] = &[
    "validate",
    "fmt",
    "import",
    "diff",
    "sql",
    "diagram",
    "lsp",
    "generate",
    "resolve",
    "types",
    "sample",
    "infer",
    "show",
    "hash",
    "explain",
    "completions",
];

/// The files in the repository's `folder` and below it, as paths from the repository's root.
fn files(folder: &Path) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for entry in fs::read_dir(Path::new("..").join(folder)).unwrap().map(Result::unwrap) {
        let path = folder.join(entry.file_name());
        if entry.path().is_dir() {
            found.extend(files(&path));
        } else {
            found.push(path);
        }
    }
    found
}

fn read(path: &Path) -> String {
    fs::read_to_string(Path::new("..").join(path)).unwrap()
}

fn manual() -> String {
    files(Path::new("docs")).iter().map(|page| read(page)).collect()
}

/// Returns a folder with the files that the manual's examples use.
fn checkout() -> Folder {
    let folder = Folder::of(&[]);
    for file in ["examples", "schemas-src"].into_iter().flat_map(|top| files(Path::new(top))) {
        folder.write(&file, read(&file));
    }
    folder
}

#[test]
fn each_command_has_an_example_in_the_manual_that_runs() {
    let (folder, manual) = (checkout(), manual());
    // The example of `lsp` is the set-up for Neovim, which `.ci/neovim` runs.
    let mut shown = BTreeSet::from(["lsp"]);
    // The lines that go on to `psql` are run by the tests on PostgreSQL.
    let lines = manual.lines().filter(|line| !line.contains(" psql "));
    for line in lines.filter_map(|line| line.strip_prefix("bfloo-spec ")) {
        let args = line.split(" #").next().unwrap();
        let run = folder.run(args);
        assert_eq!(run.code, 0, "{args}: {run:#?}");
        shown.extend(args.split(' ').next());
    }
    let in_transcripts = manual.lines().filter_map(|line| line.strip_prefix("$ bfloo-spec "));
    shown.extend(in_transcripts.filter_map(|args| args.split(' ').next()));
    assert_eq!(shown, COMMANDS.iter().copied().collect());
}

/// Each page is followed as a reader would. A block with a `title` is saved as that file, and each
/// command of a `console` block must print what follows it, in which `...` stands for any lines.
#[test]
fn the_tutorial_and_each_transcript_show_what_the_command_prints() {
    let mut compared = 0;
    for page in files(Path::new("docs")) {
        let (text, folder) = (read(&page), LazyCell::new(checkout));
        // The tests on PostgreSQL follow the part that needs a server.
        let text = text.split("\n## Part two").next().unwrap();
        for block in text.split("\n```").skip(1).step_by(2) {
            let (info, body) = block.split_once('\n').unwrap();
            if let Some((_, title)) = info.split_once(" title=") {
                folder.write(title.trim_matches('"'), format!("{body}\n"));
            }
            for step in format!("\n{body}").split("\n$ ").skip(1).filter(|_| info == "console") {
                let (command, output) = step.split_once('\n').unwrap_or((step, ""));
                if let ["cp", from, to] = command.split(' ').collect::<Vec<_>>()[..] {
                    folder.write(to, folder.read(from));
                } else if !output.is_empty() && !command.ends_with('\\') {
                    let run = folder.run(command.strip_prefix("bfloo-spec ").unwrap());
                    let printed = run.stderr + &run.stdout;
                    snapbox::assert_data_eq!(printed, format!("{output}\n"));
                    compared += 1;
                }
            }
        }
    }
    assert!(compared >= 15, "{compared}");
}

#[test]
fn each_link_between_pages_leads_to_a_file_and_a_heading() {
    let anchor = |heading: &str| {
        let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        words.replace(|c: char| !c.is_alphanumeric() && c != '-' && c != '_', "")
    };
    let pages = files(Path::new("docs"));
    for page in pages.into_iter().chain(["README.md", "CONTRIBUTING.md"].map(PathBuf::from)) {
        let text = read(&page);
        let links = text.split("](").skip(1).filter_map(|rest| rest.split(')').next());
        for link in links.filter(|link| !link.starts_with("https:")) {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target =
                if file.is_empty() { text.clone() } else { read(&page.with_file_name(file)) };
            let mut headings = target.lines().filter(|line| line.starts_with('#')).map(anchor);
            assert!(
                heading.is_empty() || headings.any(|found| found == heading),
                "{page:?}: {link}"
            );
        }
    }
}

#[test]
fn the_readme_shows_a_real_diagnostic() {
    let folder =
        Folder::of(&[("db-schemas/shop.yml", &WORKING.replacen("type: text", "type: txt", 1))]);
    let output = folder.run("validate db-schemas/shop.yml").stdout;
    let (diagnostic, _summary) = output.split_once("\n\n").unwrap();
    assert!(
        include_str!("../../../README.md").contains(&format!("```text\n{diagnostic}\n```")),
        "{output}"
    );
}

#[test]
fn the_reference_of_formats_is_up_to_date() {
    let folder = Folder::of(&[]);
    assert_eq!(folder.run("generate --markdown --base-url https://schemas.example").code, 0);
    for page in spec::schemas().iter().map(|schema| schema.path().replace(".json", ".md")) {
        let generated = fs::read_to_string(folder.path("output").join(&page)).unwrap();
        assert_is_file(&generated, &format!("docs/reference/{page}"));
    }
}

#[test]
fn each_package_has_a_copy_of_the_licences() {
    // A symbolic link would be checked out as a stub on Windows.
    let crates = fs::read_dir("..").unwrap().map(Result::unwrap);
    for folder in crates.filter(|entry| entry.file_name().to_string_lossy().starts_with("spec-")) {
        for name in ["LICENSE-APACHE", "LICENSE-MIT"] {
            let copy = folder.path().join(name);
            assert!(!copy.is_symlink(), "{copy:?}");
            assert_eq!(fs::read_to_string(&copy).unwrap(), read(Path::new(name)), "{copy:?}");
        }
    }
}

#[test]
fn each_help_has_an_example_and_the_manual_has_each_flag() {
    let manual = manual();
    for command in COMMANDS {
        let help = Folder::of(&[]).run(&format!("{command} --help")).stdout;
        assert!(
            Folder::of(&[]).run("--help").stdout.contains(&format!("\n  {command} ")),
            "{command}"
        );
        assert!(help.split_once("\nExample").unwrap().1.contains(&format!("bfloo-spec {command}")));
        for flag in
            help.split([' ', '\n', '`']).filter(|word| word.starts_with("--") && *word != "--help")
        {
            assert!(manual.contains(&format!("`{flag}")), "{command} {flag}");
        }
    }
}

#[test]
fn no_example_with_psql_can_hide_a_failure() {
    let text = manual() + &read(Path::new("README.md")) + &Folder::of(&[]).run("sql --help").stdout;
    let examples: Vec<_> = text.lines().filter(|line| line.contains("psql -")).collect();
    for line in &examples {
        let passes_refusal = line.contains("&& psql") || line.starts_with("set -o pipefail;");
        let flag = if line.contains("--online") { "-X" } else { "-1" };
        assert!(
            passes_refusal && line.contains(&format!("psql {flag} -v ON_ERROR_STOP=1 ")),
            "{line}"
        );
    }
    assert!(examples.len() >= 6, "{examples:?}");
}

#[test]
fn each_shell_gets_completions_for_each_command() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = Folder::of(&[]).run(&format!("completions {shell}")).stdout;
        assert!(COMMANDS.iter().all(|command| script.contains(command)), "{shell}");
    }
}
