//! One module for each command.

pub(crate) mod completions;
pub(crate) mod explain;
pub(crate) mod generate;
pub(crate) mod hash;
pub(crate) mod resolve;
pub(crate) mod show;
pub(crate) mod validate;

use std::path::Path;

use spec::{Input, Report};
use spec_build::{Error, ErrorKind};

use crate::console::{Console, Status};

fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// The file at `path`, or standard input for `-`.
fn read(path: &Path) -> Result<Input, Report> {
    if is_stdin(path) { Input::read("<stdin>", std::io::stdin().lock()) } else { Input::open(path) }
}

/// Shows why the schema compiler failed, and returns the exit code of that kind of failure.
fn compiler_failure(error: &Error, console: &mut Console) -> Status {
    for problem in error.problems() {
        console.error(problem);
    }
    Status(match error.kind() {
        ErrorKind::NotFound => 1,
        ErrorKind::CircularReference => 3,
        ErrorKind::ValidationFailed => 4,
        ErrorKind::FileSystem => 5,
        _ => 2,
    })
}
