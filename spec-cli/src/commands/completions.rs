//! `completions`

use clap::CommandFactory;

use crate::args::{Args, Completions};
use crate::console::{Console, Status};

pub(crate) fn run(args: &Completions, console: &mut Console) -> Status {
    // The generator panics if it cannot write, so it gets a buffer.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Args::command(), "bfloo-spec", &mut script);
    console.print(String::from_utf8_lossy(&script));
    Status::SUCCESS
}
