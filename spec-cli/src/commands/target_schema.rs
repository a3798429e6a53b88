//! Finds the PostgreSQL schema that `sql` writes for, and that is read from a dump.

use std::path::Path;

use spec::{Input, Project, ProjectSchema, Report, SqlOptions};
use spec_import::ImportOptions;

use crate::args::TargetSchema;
use crate::console::{Console, Status};
use crate::levels::Levels;

/// Returns the options for `inputs`, and shows their warning. Fails if that is denied.
pub(super) fn options(
    args: &TargetSchema,
    inputs: &[&Input],
    levels: &Levels,
    console: &mut Console,
) -> Result<SqlOptions, Status> {
    let options =
        find_options(args, inputs).map_err(|report| super::fail(report, Status::USAGE, console))?;
    match options.warning().map(|warning| levels.apply(warning.clone())) {
        Some(denied) if !denied.is_valid() => {
            return Err(super::fail(denied, Status::INVALID, console));
        }
        Some(warning) if !warning.diagnostics().is_empty() => {
            console.eprint(format_args!("{}\n", super::for_display(warning).colored()));
        }
        _ => {}
    }
    Ok(options)
}

/// Returns the options that import the schema of `options`.
pub(super) fn for_import(options: &SqlOptions) -> ImportOptions {
    options
        .target_schema_name()
        .into_iter()
        .fold(ImportOptions::default(), ImportOptions::target_schema)
}

/// Returns the options that the flags give, or else the project of one of `inputs`.
fn find_options(args: &TargetSchema, inputs: &[&Input]) -> Result<SqlOptions, Report> {
    if let Some(name) = &args.target_schema {
        return SqlOptions::default().target_schema(name);
    }
    let (env, here) = (args.env.as_deref(), Path::new("."));
    let paths = || inputs.iter().map(|input| input.path());
    if let Some(schema) = paths().find_map(ProjectSchema::of_file) {
        return schema.sql_options(env);
    }
    // A pipe, or a copy among a project's files, most likely holds a snapshot of that project.
    let mut folders = paths().map(|path| path.parent().filter(|_| path.is_file()).unwrap_or(here));
    match (folders.find_map(|folder| Project::discover(folder).ok()), env) {
        (Some(project), _) => project.sql_options(env),
        (None, Some(_)) => Project::discover(here)?.sql_options(env),
        (None, None) => Ok(SqlOptions::default()),
    }
}
