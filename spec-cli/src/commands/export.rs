//! The `sql` and `diagram` commands.

use std::path::{Path, PathBuf};

use spec::{Input, Kind, Project, Report};

use crate::args::Export;
use crate::console::{Console, Status};

/// [`Input::sql`] or [`Input::diagram`].
type Write = fn(&Input, Option<Kind>) -> Result<String, Report>;

pub(crate) fn run(args: &Export, write: Write, console: &mut Console) -> Status {
    let path = match &args.file {
        Some(file) if super::is_stdin(file) || !file.is_dir() => Some(file.clone()),
        folder => working_file(folder.as_deref().unwrap_or(Path::new(".")), console),
    };
    let Some(path) = path else { return Status::USAGE };
    let input = match super::read(&path) {
        Ok(input) => input,
        Err(report) => return super::fail(report, Status::USAGE, console),
    };
    match write(&input, args.kind) {
        Ok(text) => {
            console.print(text);
            Status::SUCCESS
        }
        Err(report) => super::fail(report, Status::INVALID, console),
    }
}

/// Returns the working file of the project around `folder`. Prints an error unless there is exactly
/// one.
fn working_file(folder: &Path, console: &mut Console) -> Option<PathBuf> {
    let project = Project::discover(folder)
        .map_err(|report| super::fail(report, Status::USAGE, console))
        .ok()?;
    match project.schemas() {
        [only] => return Some(only.working_path().to_owned()),
        [] => _ = super::fail(project.files()[0].validate(), Status::USAGE, console),
        several => {
            let files: Vec<_> =
                several.iter().map(|schema| super::display_path(schema.working_path())).collect();
            console.error(format_args!(
                "the project has {} schemas. Which one? Name its file:\n  {}",
                files.len(),
                files.join("\n  ")
            ));
        }
    }
    None
}
