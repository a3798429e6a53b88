//! One wrong indentation or dash gets one error, and following its help restores what was meant.

use spec::Diagnostic;

use crate::shop::{CONFIG, File, WORKING};

fn indent(line: &str) -> usize {
    line.len() - line.trim_start().len()
}

fn shifted(line: &str, by: isize) -> Option<String> {
    if line.is_empty() {
        return Some(String::new());
    }
    Some(" ".repeat(indent(line).checked_add_signed(by)?) + line.trim_start())
}

/// `lines` with the one at `index`, or the block that it starts, moved or without its dash.
fn mutations(lines: &[&str], index: usize) -> Vec<Vec<String>> {
    let is_inside = |line: &&&str| line.is_empty() || indent(line) > indent(lines[index]);
    let block_end = index + 1 + lines[index + 1..].iter().take_while(is_inside).count();
    let with = |new: Vec<String>| {
        let mut all: Vec<_> = lines.iter().map(ToString::to_string).collect();
        all.splice(index..index + new.len(), new);
        all
    };
    let mut mutations = Vec::new();
    for by in [-4, -2, -1, 1, 2, 4] {
        for end in [index + 1, block_end] {
            mutations.extend(
                lines[index..end]
                    .iter()
                    .map(|line| shifted(line, by))
                    .collect::<Option<_>>()
                    .map(with),
            );
        }
    }
    if lines[index].trim_start().starts_with("- ") {
        mutations
            .extend(["  ", " ", ""].map(|rest| with(vec![lines[index].replacen("- ", rest, 1)])));
    }
    mutations.dedup();
    mutations
}

/// Does what the help of `error` says; `None` if it is not about a line's start.
fn followed(mut lines: Vec<String>, error: &Diagnostic) -> Option<String> {
    let (help, first) = (error.help()?, error.line()? - 1);
    let numbers: Vec<usize> = help.split(' ').filter_map(|word| word.parse().ok()).collect();
    let spaces = *numbers.last()?;
    if help.starts_with("start the line") {
        lines[first] = " ".repeat(spaces) + "- " + lines[first].trim_start();
    } else if help.starts_with("remove the `- `") {
        lines[first] = " ".repeat(spaces) + &lines[first].trim_start()[2..];
    } else {
        let by = spaces.cast_signed() * if help.ends_with("less") { -1 } else { 1 };
        let end = if let [last, _] = numbers[..] { last } else { first + 1 };
        for line in &mut lines[first..end] {
            *line = shifted(line, by)?;
        }
    }
    Some(lines.join("\n"))
}

/// Returns how many mutations were tried, and how many got a help that gives the file back.
fn try_mutations(file: File, step: usize) -> (usize, usize) {
    let lines: Vec<_> = file.1.lines().collect();
    let meant = file.schema().parse(file.1).unwrap();
    let (mut tried, mut fixed) = (0, 0);
    for index in (0..lines.len()).step_by(step).filter(|&index| lines[index].contains(':')) {
        for mutated in mutations(&lines, index) {
            let text = mutated.join("\n");
            let Err(report) = file.schema().parse(&text) else { continue };
            let [error] = report.diagnostics() else { panic!("line {}:\n{report}", index + 1) };
            tried += 1;
            if let Some(after) = followed(mutated, error) {
                assert!(
                    file.schema().parse(after).as_ref() == Ok(&meant),
                    "line {}: {report}",
                    index + 1
                );
                fixed += 1;
            }
        }
    }
    (tried, fixed)
}

#[test]
fn a_wrong_indentation_gets_one_error_whose_help_undoes_it() {
    for (file, step) in [(WORKING, 2), (CONFIG, 1)] {
        let (tried, fixed) = try_mutations(file, step);
        assert!(tried > 100 && fixed * 10 > tried * 8, "{fixed} of {tried}");
    }
}

#[test]
fn two_wrong_indentations_and_another_mistake_get_an_error_each() {
    let text = WORKING.edited("- id: 2\n      name: products", "  id: 2\n      name: products");
    let text =
        text.replacen("  nullable: false", "nullable: false", 1).replacen("cascade", "CASCADE", 1);
    assert_eq!(
        crate::shop::codes(&WORKING.schema().validate(text)),
        ["unknown-key", "duplicate-key", "unknown-value"]
    );
}
