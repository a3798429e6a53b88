//! The `sql` and `diagram` commands.

use std::collections::BTreeSet;
use std::path::Path;

use super::snapshots;
use crate::args::{Diagram, Sql};
use crate::console::{Console, Status};

/// Mermaid's default `maxTextSize`, in UTF-16 units. It draws an error in place of a longer text.
const MAX_MERMAID_LENGTH: usize = 50_000;

pub(crate) fn sql(args: &Sql, console: &mut Console) -> Status {
    let result = match &args.from {
        Some(old) => migration(old, args, console),
        None => snapshots::read_one(args.file.as_deref(), console).and_then(|input| {
            input.sql(args.kind).map_err(|report| super::fail(report, Status::INVALID, console))
        }),
    };
    print(result, console)
}

fn migration(old: &Path, args: &Sql, console: &mut Console) -> Result<String, Status> {
    let (old, new) = snapshots::read_pair(Some(old), args.file.as_deref(), console)?;
    let changes = new
        .diff(old.as_ref(), args.kind, args.by)
        .map_err(|report| super::fail(report, Status::INVALID, console))?;
    let changes = args.levels.apply_to_changes(changes);
    let report = changes.report();
    console.eprint(super::for_display(report.clone()).colored());
    let sql = changes.sql().map_err(|refusal| {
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
