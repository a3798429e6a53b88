//! One module for each command.

pub(crate) mod completions;
pub(crate) mod explain;
pub(crate) mod export;
mod fix;
pub(crate) mod fmt;
pub(crate) mod generate;
pub(crate) mod hash;
pub(crate) mod infer;
pub(crate) mod resolve;
pub(crate) mod sample;
pub(crate) mod show;
pub(crate) mod types;
pub(crate) mod validate;

use std::path::{Path, PathBuf};

use spec::{Input, Report};
use spec_build::{Error, ErrorKind, Remedy};

use crate::console::{Console, Status};

fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What reports call standard input.
const STDIN: &str = "<stdin>";

/// The file or pipe at `path`, or standard input for `-`.
fn read(path: &Path) -> Result<Input, Report> {
    if is_stdin(path) {
        return Input::read(STDIN, std::io::stdin().lock());
    }
    if !path.is_file()
        && !path.is_dir()
        && let Ok(pipe) = std::fs::File::open(path)
    {
        return Input::read(path, pipe);
    }
    Input::open(path)
}

/// The current folder. A project's paths have no links in them, so this one must not either.
fn here() -> PathBuf {
    std::fs::canonicalize(".").unwrap_or_default()
}

/// `path` for a message: short if it is below the current folder, and without control characters.
fn shown_path(path: &Path) -> String {
    let short = path.strip_prefix(here()).unwrap_or(path);
    short.to_string_lossy().replace(char::is_control, "\u{fffd}")
}

/// `report`, with the flag for each setting that a help speaks of.
fn with_flags(report: Report) -> Report {
    report.name_settings(|name, value| {
        let flag = if name == "format" { "input-format" } else { name };
        format!("`--{flag} {value}`")
    })
}

/// Shows `report` on standard error, and returns `status`.
fn fail(report: Report, status: Status, console: &mut Console) -> Status {
    console.complain(with_flags(report).relative_to(&here()).colored());
    status
}

/// Shows why the schema compiler failed, and returns the exit code of that kind of failure.
fn compiler_failure(error: &Error, console: &mut Console) -> Status {
    for problem in error.problems() {
        let flag = match problem.remedy() {
            Some(Remedy::Map) => "; `--map URL_PREFIX=DIR` maps it",
            Some(Remedy::Bundle) => " (`--bundle`)",
            _ => "",
        };
        console.error(format_args!("{problem}{flag}"));
    }
    Status(match error.kind() {
        ErrorKind::NotFound => 1,
        ErrorKind::CircularReference => 3,
        ErrorKind::ValidationFailed => 4,
        ErrorKind::FileSystem => 5,
        _ => 2,
    })
}
