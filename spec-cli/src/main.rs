//! The `bfloo-spec` command.

mod args;
pub(crate) mod commands;
mod console;
mod decoding;
mod env_file;
mod exclusions;
mod levels;
mod printer;
mod progress;
mod walk;

use std::process::ExitCode;

use args::{Args, Command};
use console::Console;

fn main() -> ExitCode {
    let args = Args::read();
    let mut console = Console::new();
    let status = match args.command {
        Command::Validate(args) => commands::validate::run(&args, &mut console),
        Command::Fmt(args) => commands::fmt::run(&args, &mut console),
        Command::Diff(args) => commands::diff::run(&args, &mut console),
        Command::Sql(args) => commands::export::sql(&args, &mut console),
        Command::Import(args) => commands::import::run(&args, &mut console),
        Command::Diagram(args) => commands::export::diagram(&args, &mut console),
        Command::Lsp(args) => commands::lsp(&args),
        Command::Generate(args) => commands::generate::run(&args, &mut console),
        Command::Resolve(args) => commands::resolve(&args, &mut console),
        Command::Types(args) => commands::types::run(&args, &mut console),
        Command::Sample(args) => commands::sample::run(&args, &mut console),
        Command::Infer(args) => commands::infer::run(&args, &mut console),
        Command::Show(args) => commands::show::run(&args, &mut console),
        Command::Hash(args) => commands::hash(&args, &mut console),
        Command::Explain(args) => commands::explain::run(&args, &mut console),
        Command::Completions(args) => commands::completions(&args, &mut console),
    };
    console.finish(status).into()
}
