//! The manual and the help, against what the command does.

use std::fs;

use crate::{Folder, WORKING, assert_is_file};

const COMMANDS: &[&str] = &[
    "validate",
    "fmt",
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
fn each_help_has_an_example_and_the_manual_has_each_flag() {
    let manual = [
        include_str!("../../../docs/command-line.md"),
        include_str!("../../../docs/types.md"),
        include_str!("../../../docs/sample.md"),
        include_str!("../../../docs/infer.md"),
    ]
    .concat();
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
fn each_shell_gets_completions_for_each_command() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = Folder::of(&[]).run(&format!("completions {shell}")).stdout;
        assert!(COMMANDS.iter().all(|command| script.contains(command)), "{shell}");
    }
}
