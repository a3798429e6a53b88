//! The `sql` and `diagram` commands.

use std::collections::BTreeSet;
use std::path::Path;

use spec::{Diagnostic, SqlOptions};

use super::{snapshots, target_schema};
use crate::args::{Diagram, Sql, diff_options};
use crate::console::{Console, Status};

/// Mermaid's default `maxTextSize`, in UTF-16 units. It draws an error in place of a longer text.
const MAX_MERMAID_LENGTH: usize = 50_000;

pub(crate) fn sql(args: &Sql, console: &mut Console) -> Status {
    let result = match &args.from {
        Some(old) => migration(old, args, console),
        None => creation(args, console),
    };
    print(result, console)
}

fn creation(args: &Sql, console: &mut Console) -> Result<String, Status> {
    if args.levels.names_only_hazards() {
        console.error("only a migration has hazards to allow or deny; add `--from OLD`");
        return Err(Status::USAGE);
    }
    let input = args.version.apply(snapshots::read_one(args.file.as_deref(), console)?);
    let options = target_schema::options(&args.target, &[&input], &args.levels, console)?;
    input
        .sql_with(args.kind, &options)
        .map_err(|report| super::fail(report, Status::INVALID, console))
}

fn migration(old: &Path, args: &Sql, console: &mut Console) -> Result<String, Status> {
    let comparison = diff_options(args.by, args.time_zone.as_deref())
        .map_err(|report| super::fail(report, Status::USAGE, console))?
        .online(args.online);
    let (old, new) = snapshots::read_pair(Some(old), args.file.as_deref(), console)?;
    let (old, new) = (old.with_version(&args.version), args.version.apply(new));
    let inputs: Vec<_> = [&new].into_iter().chain(old.snapshot()).collect();
    let options = target_schema::options(&args.target, &inputs, &args.levels, console)?;
    let options = args.lock_timeout.into_iter().fold(options, SqlOptions::lock_timeout);
    let changes = old
        .diff(&new, args.kind, &comparison, &options, console)
        .map_err(|report| super::fail(report, Status::INVALID, console))?;
    let changes = args.levels.apply_to_changes(changes);
    let report = changes.report();
    console.eprint(super::for_display(report.clone()).colored());
    let sql = changes.sql_with(&options).map_err(|refusal| {
        // The report of the hazards has not shown such an error.
        let is_new =
            |error: &Diagnostic| report.diagnostics().iter().all(|own| own.code() != error.code());
        if refusal.errors().any(is_new) {
            return super::fail(refusal, Status::INVALID, console);
        }
        let flags: BTreeSet<_> =
            refusal.errors().map(|hazard| format!("--allow {}", hazard.code())).collect();
        console.eprint("\n");
        if report.is_valid() {
            let flags = Vec::from_iter(flags).join(" ");
            console.error(format_args!("no SQL is printed; if all this is meant, add `{flags}`"));
        } else {
            console.error("no SQL is printed, because of the errors above");
        }
        Status::INVALID
    })?;
    for note in changes.notes() {
        console.note(note);
    }
    Ok(sql)
}

pub(crate) fn diagram(args: &Diagram, console: &mut Console) -> Status {
    let tables: Vec<_> = args.tables.iter().map(String::as_str).collect();
    let result = snapshots::read_file(args.file.as_deref(), console).and_then(|input| {
        let input = args.version.apply(input);
        input.diagram_around(&tables, args.kind).map_err(|report| {
            let is_wrong_name = !tables.is_empty() && input.diagram(args.kind).is_ok();
            super::fail(
                report,
                if is_wrong_name { Status::USAGE } else { Status::INVALID },
                console,
            )
        })
    });
    let length = result.as_ref().map_or(0, |text| text.encode_utf16().count());
    let status = print(result, console);
    if length > MAX_MERMAID_LENGTH {
        console.warning(format_args!(
            "the diagram has {length} characters, and Mermaid draws at most {MAX_MERMAID_LENGTH} \
             unless its `maxTextSize` is raised; `--table NAME` draws one table and its neighbours"
        ));
    }
    status
}

fn print(result: Result<String, Status>, console: &mut Console) -> Status {
    match result {
        Ok(text) => {
            console.print(text);
            Status::SUCCESS
        }
        Err(status) => status,
    }
}
