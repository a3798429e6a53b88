//! Finds the snapshots that the arguments of `diff` and `sql --from` stand for.
//!
//! Each function prints its own error, and returns the exit code for it.

use std::path::{Path, PathBuf};

use spec::{Input, Project, ProjectSchema, ProjectSnapshot};
use spec_document::Speller;
use spec_document::words::{did_you_mean, quoted_list};

use super::{display_path, fail, is_stdin};
use crate::console::{Console, Status};

/// Reads the old and the new snapshot. The old one is `None` if it has no tables.
///
/// `new` defaults to the working file, and `old` to its parent. A working file as the only argument
/// is the new one, since it would otherwise be compared with itself.
pub(super) fn read(
    old: Option<&Path>,
    new: Option<&Path>,
    console: &mut Console,
) -> Result<(Option<Input>, Input), Status> {
    let (old, new) = match (old, new) {
        (Some(old), Some(new)) if is_stdin(old) && is_stdin(new) => {
            console.error("only one of the two snapshots can be standard input");
            return Err(Status::USAGE);
        }
        (Some(old), Some(new)) if is_file(old) && is_file(new) => (Some(old.into()), new.into()),
        _ => in_project(old, new, console)?,
    };
    let mut read =
        |path: PathBuf| super::read(&path).map_err(|report| fail(report, Status::USAGE, console));
    Ok((old.map(&mut read).transpose()?, read(new)?))
}

/// Returns the working file of the project around `folder`, which must have exactly one.
pub(super) fn working_file(folder: &Path, console: &mut Console) -> Result<PathBuf, Status> {
    let project =
        Project::discover(folder).map_err(|report| fail(report, Status::USAGE, console))?;
    Ok(schema(&project, &[], console)?.working_path().to_owned())
}

/// Returns whether an argument names a file or a pipe, which takes precedence over a label.
fn is_file(argument: &Path) -> bool {
    is_stdin(argument) || (argument.exists() && !argument.is_dir())
}

fn in_project(
    old: Option<&Path>,
    new: Option<&Path>,
    console: &mut Console,
) -> Result<(Option<PathBuf>, PathBuf), Status> {
    let arguments: Vec<_> = new.into_iter().chain(old).collect();
    let project = project(&arguments, console)?;
    let schema = schema(&project, &arguments, console)?;
    let mut find = |argument| find(argument, &project, schema, console);
    let (old_path, new_path) = (old.map(&mut find).transpose()?, new.map(&mut find).transpose()?);
    if let Some(new_path) = new_path {
        return Ok((old_path, new_path));
    }
    let working = schema.working_path();
    if old.is_some_and(|old| !old.is_dir() && !is_same_file(old, working)) {
        return Ok((old_path, working.to_owned()));
    }
    // An invalid manifest may hide the parent, and every table would then seem to be new.
    check_manifest(&project, schema, console)?;
    let parent = schema.current().and_then(|current| schema.parent(current));
    Ok((parent.map(|parent| parent.path().to_owned()), working.to_owned()))
}

/// Returns the project that holds one of `arguments`, or else the one around the current folder.
fn project(arguments: &[&Path], console: &mut Console) -> Result<Project, Status> {
    for &argument in arguments.iter().filter(|argument| argument.exists()) {
        let folder = if argument.is_dir() { Some(argument) } else { argument.parent() };
        if let Some(Ok(project)) = folder.map(Project::discover)
            && (argument.is_dir() || project.schemas().iter().any(|own| has(own, argument)))
        {
            return Ok(project);
        }
    }
    Project::discover(".").map_err(|report| match arguments.iter().find(|given| !is_file(given)) {
        Some(missing) if !missing.is_dir() => {
            let name = display_path(missing);
            console.error(format_args!(
                "there is no file `{name}`, and no project to have that label"
            ));
            Status::USAGE
        }
        _ => fail(report, Status::USAGE, console),
    })
}

/// Returns the only schema of `project`, or the only one that `arguments` point to.
fn schema<'a>(
    project: &'a Project,
    arguments: &[&Path],
    console: &mut Console,
) -> Result<&'a ProjectSchema, Status> {
    let mut candidates: Vec<_> = project.schemas().iter().collect();
    for argument in arguments {
        if candidates.iter().any(|schema| has(schema, argument)) {
            candidates.retain(|schema| has(schema, argument));
        }
    }
    match candidates[..] {
        [only] => Ok(only),
        [] => Err(fail(project.files()[0].validate(), Status::USAGE, console)),
        _ => {
            let files: Vec<_> =
                candidates.iter().map(|schema| display_path(schema.working_path())).collect();
            console.error(format_args!(
                "the project has {} schemas. Which one? Name its file:\n  {}",
                project.schemas().len(),
                files.join("\n  ")
            ));
            Err(Status::USAGE)
        }
    }
}

/// Returns whether `argument` is one of the files or labels of `schema`.
fn has(schema: &ProjectSchema, argument: &Path) -> bool {
    if !is_file(argument) {
        return labelled(schema, argument).is_some();
    }
    let mut files = schema.stored().iter().map(PathBuf::as_path).chain(schema.working());
    files.any(|file| is_same_file(argument, file))
}

fn is_same_file(one: &Path, other: &Path) -> bool {
    one.file_name() == other.file_name()
        && dunce::canonicalize(one).is_ok_and(|one| dunce::canonicalize(other).ok() == Some(one))
}

fn labelled<'a>(schema: &'a ProjectSchema, label: &Path) -> Option<&'a ProjectSnapshot> {
    schema.snapshots().iter().find(|snapshot| label.as_os_str() == snapshot.label())
}

/// Returns the path that `argument` stands for: a file, a label, or the folder of the project.
fn find(
    argument: &Path,
    project: &Project,
    schema: &ProjectSchema,
    console: &mut Console,
) -> Result<PathBuf, Status> {
    if is_file(argument) {
        return Ok(argument.to_owned());
    }
    if let Some(snapshot) = labelled(schema, argument) {
        return Ok(snapshot.path().to_owned());
    }
    if argument.is_dir() {
        return working_file(argument, console);
    }
    check_manifest(project, schema, console)?;
    let (name, labels) =
        (display_path(argument), schema.snapshots().iter().map(ProjectSnapshot::label));
    let help = match Speller::default().nearest(&name, labels.clone()) {
        Some(near) => format!("; {}", did_you_mean(near)),
        None if schema.snapshots().is_empty() => String::new(),
        None => format!("; the labels are {}", quoted_list(labels.rev(), "and")),
    };
    let help = help.replace(char::is_control, "\u{fffd}");
    console.error(format_args!("`{name}` is neither a file nor the label of a snapshot{help}"));
    Err(Status::USAGE)
}

fn check_manifest(
    project: &Project,
    schema: &ProjectSchema,
    console: &mut Console,
) -> Result<(), Status> {
    let manifest = project.files().iter().find(|file| Some(file.path()) == schema.manifest());
    match manifest.map(spec::ProjectFile::validate) {
        Some(report) if !report.is_valid() => Err(fail(report, Status::INVALID, console)),
        _ => Ok(()),
    }
}
