//! Any one slip of a line gets one error, and following its help gives back what was meant.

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
fn slips(lines: &[&str], index: usize) -> Vec<Vec<String>> {
    let is_inside = |line: &&&str| line.is_empty() || indent(line) > indent(lines[index]);
    let block_end = index + 1 + lines[index + 1..].iter().take_while(is_inside).count();
    let with = |new: Vec<String>| {
        let mut all: Vec<_> = lines.iter().map(ToString::to_string).collect();
        all.splice(index..index + new.len(), new);
        all
    };
    let mut slips = Vec::new();
    for by in [-4, -2, -1, 1, 2, 4] {
        for end in [index + 1, block_end] {
            slips.extend(
                lines[index..end]
                    .iter()
                    .map(|line| shifted(line, by))
                    .collect::<Option<_>>()
                    .map(with),
            );
        }
    }
    if lines[index].trim_start().starts_with("- ") {
        slips.extend(["  ", " ", ""].map(|rest| with(vec![lines[index].replacen("- ", rest, 1)])));
    }
    slips.dedup();
    slips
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

/// Returns how many slips were tried, and how many got a help that gives the file back.
fn try_slips(file: File, step: usize) -> (usize, usize) {
    let lines: Vec<_> = file.1.lines().collect();
    let meant = file.schema().parse(file.1).unwrap();
    let (mut tried, mut mended) = (0, 0);
    for index in (0..lines.len()).step_by(step).filter(|&index| lines[index].contains(':')) {
        for slipped in slips(&lines, index) {
            let text = slipped.join("\n");
            let Err(report) = file.schema().parse(&text) else { continue };
            let [error] = report.diagnostics() else { panic!("line {}:\n{report}", index + 1) };
            tried += 1;
            if let Some(after) = followed(slipped, error) {
                assert!(
                    file.schema().parse(after).as_ref() == Ok(&meant),
                    "line {}: {report}",
                    index + 1
                );
                mended += 1;
            }
        }
    }
    (tried, mended)
}

#[test]
fn a_slip_gets_one_error_whose_help_undoes_it() {
    for (file, step) in [(WORKING, 2), (CONFIG, 1)] {
        let (tried, mended) = try_slips(file, step);
        assert!(tried > 100 && mended * 10 > tried * 8, "{mended} of {tried}");
    }
}

#[test]
fn two_slips_and_another_mistake_get_an_error_each() {
    let text = WORKING.edited("- id: 2\n      name: products", "  id: 2\n      name: products");
    let text =
        text.replacen("  nullable: false", "nullable: false", 1).replacen("cascade", "CASCADE", 1);
    assert_eq!(
        crate::shop::codes(&WORKING.schema().validate(text)),
        ["unknown-key", "duplicate-key", "unknown-value"]
    );
}
