//! The `import` command.

use std::io::{self, IsTerminal};
use std::path::Path;

use spec::Input;
use spec_document::words::count;
use spec_import::{Dump, ImportOptions};

use super::{display_path, fail, for_display, target_schema};
use crate::args::Import;
use crate::console::{Console, Status};

pub(crate) fn run(args: &Import, console: &mut Console) -> Status {
    let result = match &args.update {
        Some(file) => update(file, args, console),
        None => print(args, console),
    };
    result.err().unwrap_or(Status::SUCCESS)
}

fn print(args: &Import, console: &mut Console) -> Result<(), Status> {
    let options = options(args, None, console)?;
    let import = read(args, console)?
        .import(&options)
        .map_err(|report| fail(report, Status::INVALID, console))?;
    show_findings(&import, args, console)?;
    console.print(import.yaml());
    console.eprint(format_args!("{}\n", import.summary()));
    Ok(())
}

fn update(path: &Path, args: &Import, console: &mut Console) -> Result<(), Status> {
    let file = args
        .version
        .apply(Input::open(path).map_err(|report| fail(report, Status::USAGE, console))?);
    let options = options(args, Some(&file), console)?;
    let (import, updated, changes) = read(args, console)?
        .update(&file, &options)
        .map_err(|report| fail(report, Status::INVALID, console))?;
    show_findings(&import, args, console)?;
    let outcome = if updated.as_ref() == file.as_ref() {
        "is as it was".to_owned()
    } else {
        updated.save().map_err(|report| fail(report, Status::USAGE, console))?;
        format!("has {}", count(changes.iter().len(), "change"))
    };
    console.print(&changes);
    console.eprint(format_args!("{}\n{} {outcome}\n", import.summary(), display_path(path)));
    Ok(())
}

/// Returns the options of the flags. The project of the `file` to update may name the target schema.
fn options(
    args: &Import,
    file: Option<&Input>,
    console: &mut Console,
) -> Result<ImportOptions, Status> {
    let inputs = Vec::from_iter(file);
    let mut options = target_schema::for_import(&target_schema::options(
        &args.target,
        &inputs,
        &args.levels,
        console,
    )?);
    if let Some(name) = &args.name {
        options = options.name(name);
    }
    if let Some(label) = &args.label {
        options = options.label(label);
    }
    Ok(args.version.get().into_iter().fold(options, ImportOptions::engine_version))
}

fn read(args: &Import, console: &mut Console) -> Result<Dump, Status> {
    let path = args.file.as_deref().unwrap_or(Path::new("-"));
    if args.file.is_none() && io::stdin().is_terminal() {
        console.error(
            "name a file, or pipe a dump in: `pg_dump --schema-only DATABASE | bfloo-spec import`",
        );
        return Err(Status::USAGE);
    }
    if path.join("toc.dat").is_file() {
        console.error(format_args!(
            "`{}` is a dump in pg_dump's directory format; `pg_restore --schema-only --file=- ARCHIVE` \
             prints it as plain SQL",
            display_path(path)
        ));
        return Err(Status::INVALID);
    }
    let dump = super::open(path).and_then(|(name, stream)| Dump::read(name, stream));
    dump.map_err(|report| fail(report, Status::USAGE, console))
}

/// Shows the warnings and the notes. Fails if a warning is denied.
fn show_findings(
    import: &spec_import::Import,
    args: &Import,
    console: &mut Console,
) -> Result<(), Status> {
    let report = args.levels.apply(import.report().clone());
    if !report.is_valid() {
        return Err(fail(report, Status::INVALID, console));
    }
    if !report.diagnostics().is_empty() {
        console.eprint(format_args!("{}\n", for_display(report).colored()));
    }
    import.notes().iter().for_each(|note| console.note(note));
    Ok(())
}
