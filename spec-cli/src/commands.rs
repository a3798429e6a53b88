//! The commands, and what they share. All but the shortest have a module of their own.

pub(crate) mod diff;
pub(crate) mod explain;
pub(crate) mod export;
pub(crate) mod fmt;
pub(crate) mod generate;
pub(crate) mod import;
pub(crate) mod infer;
mod old_side;
pub(crate) mod sample;
pub(crate) mod show;
mod snapshots;
mod target_schema;
mod targets;
pub(crate) mod types;
pub(crate) mod validate;

use std::io::Read;
use std::path::{Path, PathBuf};

use clap::CommandFactory;
use spec::{Input, Report};
use spec_document::open_stream;
use spec_schema::{Error, ErrorKind, Remedy, Resolver};

use crate::args::{Args, Completions, Hash, Lsp, Resolve};
use crate::console::{Console, Status};

pub(crate) fn lsp(args: &Lsp) -> Status {
    let mut settings = spec_lsp::Settings::default();
    settings.maps.clone_from(&args.maps.map);
    settings.catalog.clone_from(&args.catalog);
    let (mut input, mut output) = (std::io::stdin().lock(), std::io::stdout().lock());
    if spec_lsp::serve(&settings, &mut input, &mut output) {
        Status::SUCCESS
    } else {
        Status::INVALID
    }
}

fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What reports call standard input.
const STDIN: &str = "<stdin>";

/// Returns the file or pipe at `path`, or standard input for `-`.
fn read(path: &Path) -> Result<Input, Report> {
    if !is_stdin(path) && (path.is_file() || path.is_dir()) {
        return Input::open(path);
    }
    open(path).and_then(|(name, stream)| Input::read(name, stream))
}

/// Opens what [`read`] would read, and returns it with the name that reports give it.
fn open(path: &Path) -> Result<(&Path, Box<dyn Read>), Report> {
    if is_stdin(path) {
        return Ok((Path::new(STDIN), Box::new(std::io::stdin().lock())));
    }
    Ok((path, Box::new(open_stream(path).map_err(|error| Report::unreadable(path, &error))?)))
}

/// Returns the current folder with symbolic links resolved, as they are in a project's paths.
fn current_dir() -> PathBuf {
    dunce::canonicalize(".").unwrap_or_default()
}

/// Formats `path` for a message: relative if it is below the current folder, and without control
/// characters.
fn display_path(path: &Path) -> String {
    let short = path.strip_prefix(current_dir()).unwrap_or(path);
    short.to_string_lossy().replace(char::is_control, "\u{fffd}")
}

/// Returns `report` with the flag for each setting that a help refers to.
fn with_flags(report: Report) -> Report {
    report.name_settings(|name, value| {
        let flag = if name == "format" { "input-format" } else { name };
        format!("`{}`", format!("--{flag} {value}").trim_end())
    })
}

/// Returns `report` with the command's flags, and with paths that start at the current folder.
fn for_display(report: Report) -> Report {
    with_flags(report).relative_to(&current_dir())
}

/// Shows `report` on standard error, and returns `status`.
fn fail(report: Report, status: Status, console: &mut Console) -> Status {
    console.eprint(for_display(report).colored());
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

pub(crate) fn hash(args: &Hash, console: &mut Console) -> Status {
    let (report, status) =
        match read(&args.file).map(|input| args.version.apply(input).content_hash(args.kind)) {
            Ok(Ok(hash)) => {
                console.line(hash);
                return Status::SUCCESS;
            }
            Ok(Err(report)) => (report, Status::INVALID),
            Err(report) => (report, Status::USAGE),
        };
    console.eprint(with_flags(report).colored());
    status
}

pub(crate) fn completions(args: &Completions, console: &mut Console) -> Status {
    // The generator panics if it cannot write, so it gets a buffer.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Args::command(), "bfloo-spec", &mut script);
    console.print(String::from_utf8_lossy(&script));
    Status::SUCCESS
}

pub(crate) fn resolve(args: &Resolve, console: &mut Console) -> Status {
    let resolver = args.maps.apply(Resolver::new(), Resolver::map).bundle(args.bundle);
    match resolver.resolve(&args.file) {
        Ok(schema) => {
            for warning in schema.warnings() {
                console.warning(warning);
            }
            console.print(schema.as_str());
            Status::SUCCESS
        }
        Err(error) => compiler_failure(&error, console),
    }
}
