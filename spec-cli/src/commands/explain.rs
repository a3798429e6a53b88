//! The `explain` command.

use spec::{Code, Severity};

use crate::args::{Explain, unknown_name};
use crate::console::{BOLD, Console, GREEN, RED, Status, YELLOW};

const WIDTH: usize = 80;

pub(crate) fn run(args: &Explain, console: &mut Console) -> Status {
    match args.code.as_deref().map(|name| (name, Code::find(name))) {
        None => list(console),
        Some((_, Some(code))) => explain(code, console),
        Some((name, None)) => {
            console.error(unknown_name("code", name, Code::all().map(Code::name), "explain"));
            return Status::USAGE;
        }
    }
    Status::SUCCESS
}

fn list(console: &mut Console) {
    let width = Code::all().map(|code| code.name().len()).max().unwrap_or(0);
    for code in Code::all() {
        let name = console.styled(BOLD, format_args!("{:width$}", code.name()));
        console.line(format_args!("{name}  {:7}  {}", code.severity(), code.summary()));
    }
}

fn explain(code: &Code, console: &mut Console) {
    let style = if code.severity() == Severity::Error { RED } else { YELLOW };
    let title = console.styled(style, format_args!("{}[{}]", code.severity(), code.name()));
    console.line(format_args!("{title}: {}\n", console.styled(BOLD, code.summary())));
    console.line(wrap(code.explanation()));
    for (heading, style, example) in
        [("Wrong:", RED, code.wrong_example()), ("Right:", GREEN, code.right_example())]
    {
        console.line(format_args!("\n{}\n", console.styled(style, heading)));
        for line in example.lines() {
            console.line(format_args!("    {line}"));
        }
    }
}

fn wrap(paragraph: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in paragraph.split(' ') {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() < WIDTH => line.extend([" ", word]),
            _ => lines.push(word.to_owned()),
        }
    }
    lines.join("\n")
}
