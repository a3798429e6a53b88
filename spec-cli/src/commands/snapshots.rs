//! Finds the snapshots that the arguments of `diff`, `sql` and `diagram` stand for.
//!
//! Each function prints its own error, and returns the exit code for it.

use std::ffi::OsStr;
use std::path::Path;

use spec::{Input, Project, ProjectSchema, ProjectSnapshot, Report};
use spec_document::Speller;
use spec_document::words::{did_you_mean, quoted_list};
use spec_import::Dump;

use super::old_side::OldSide;
use super::{display_path, fail, is_stdin};
use crate::console::{Console, Status};

/// Reads the old and the new snapshot.
///
/// `new` defaults to the working file, and `old` to its parent. A working file as the only argument
/// is the new one, since it would otherwise be compared with itself.
pub(super) fn read_pair(
    old: Option<&Path>,
    new: Option<&Path>,
    console: &mut Console,
) -> Result<(OldSide, Input), Status> {
    let (old, new) = match (old, new) {
        (Some(old), Some(new)) if is_stdin(old) && is_stdin(new) => {
            console.error("only one of the two snapshots can be standard input");
            return Err(Status::USAGE);
        }
        (Some(old), Some(new)) if is_file(old) && is_file(new) => {
            (or_fail(OldSide::read(old), console)?, read_file(Some(new), console)?)
        }
        _ => in_project(old, new, console)?,
    };
    if Dump::is_sql(new.path(), &new.as_ref()[..new.as_ref().len().min(Dump::HEAD_SIZE)]) {
        let name = display_path(new.path());
        console.error(format_args!(
            "`{name}` is SQL, which only the old side can be; name it first, or `import` it"
        ));
        return Err(Status::USAGE);
    }
    Ok((old, new))
}

/// Reads one snapshot, which may be named by its label.
pub(super) fn read_one(argument: Option<&Path>, console: &mut Console) -> Result<Input, Status> {
    if let Some(label) = argument.filter(|argument| !is_stdin(argument) && !argument.exists())
        && let Ok(project) = Project::discover(".")
        && (!looks_like_path(label) || project.schemas().iter().any(|own| has(own, label)))
    {
        return find(label, &project, schema(&project, &[label], console)?, console);
    }
    read_file(argument, console)
}

/// Reads `file`, or the working file of the project around it if it is a folder or is not given.
pub(super) fn read_file(file: Option<&Path>, console: &mut Console) -> Result<Input, Status> {
    if let Some(file) = file.filter(|file| is_stdin(file) || !file.is_dir()) {
        return or_fail(super::read(file), console);
    }
    let project = or_fail(Project::discover(file.unwrap_or(Path::new("."))), console)?;
    or_fail(super::read(schema(&project, &[], console)?.working_path()), console)
}

fn or_fail<T>(result: Result<T, Report>, console: &mut Console) -> Result<T, Status> {
    result.map_err(|report| fail(report, Status::USAGE, console))
}

/// Returns whether a missing `argument` was more likely meant as a file than as a label.
fn looks_like_path(argument: &Path) -> bool {
    let is_snapshot_file = |extension| ["yml", "yaml", "json"].map(OsStr::new).contains(&extension);
    argument.components().count() > 1 || argument.extension().is_some_and(is_snapshot_file)
}

/// Returns whether an argument names a file or a pipe, which takes precedence over a label.
fn is_file(argument: &Path) -> bool {
    is_stdin(argument) || (argument.exists() && !argument.is_dir())
}

fn in_project(
    old: Option<&Path>,
    new: Option<&Path>,
    console: &mut Console,
) -> Result<(OldSide, Input), Status> {
    let arguments: Vec<_> = new.into_iter().chain(old).collect();
    let project = project(&arguments, console)?;
    let schema = schema(&project, &arguments, console)?;
    let is_new = |old: &Path| new.is_none() && (old.is_dir() || schema.is_working_file(old));
    let old = match old.filter(|old| !is_new(old)) {
        Some(old) if is_file(old) => or_fail(OldSide::read(old), console)?,
        Some(old) => OldSide::Snapshot(find(old, &project, schema, console)?),
        None => {
            // An invalid manifest may hide the parent, and every table would then seem to be new.
            check_manifest(&project, schema, console)?;
            let parent = schema.current().and_then(|current| schema.parent(current));
            let parent = or_fail(parent.map(ProjectSnapshot::open).transpose(), console)?;
            parent.map_or(OldSide::Empty, OldSide::Snapshot)
        }
    };
    let new = match new {
        Some(new) => find(new, &project, schema, console)?,
        None => or_fail(super::read(schema.working_path()), console)?,
    };
    Ok((old, new))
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
    if is_file(argument) { schema.has_file(argument) } else { labelled(schema, argument).is_some() }
}

fn labelled<'a>(schema: &'a ProjectSchema, label: &Path) -> Option<&'a ProjectSnapshot> {
    schema.snapshots().iter().find(|snapshot| label.as_os_str() == snapshot.label())
}

/// Reads what `argument` stands for: a file, a label, or the folder of the project.
fn find(
    argument: &Path,
    project: &Project,
    schema: &ProjectSchema,
    console: &mut Console,
) -> Result<Input, Status> {
    if let Some(snapshot) = labelled(schema, argument).filter(|_| !is_file(argument)) {
        return or_fail(snapshot.open(), console);
    }
    if is_file(argument) || argument.is_dir() {
        return read_file(Some(argument), console);
    }
    check_manifest(project, schema, console)?;
    let (name, labels) =
        (display_path(argument), schema.snapshots().iter().map(ProjectSnapshot::label));
    let help = match Speller::default().nearest(&name, labels.clone()) {
        Some(near) => format!("; {}", did_you_mean(near)),
        None if schema.manifest().is_none() => {
            "; without a manifest, pass a git revision such as `<(git show main:./FILE)`".to_owned()
        }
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_folder_or_a_snapshots_extension_makes_a_path() {
        let is_path = |text| looks_like_path(Path::new(text));
        assert_eq!(["shop.yml", "db/shop", "a.json"].map(is_path), [true; 3]);
        assert_eq!(["v1.2", "v1.0.0-rc.1", "first"].map(is_path), [false; 3]);
    }
}
