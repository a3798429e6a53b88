//! [`VerifiedFile`]: a file that has been checked against its manifest, and so may be turned into SQL
//! or compared with another.

use std::path::Path;

use spec_document::words::quote;

use super::migration_path::MigrationPath;
use super::{ProjectSchema, ProjectSnapshot};
use crate::embedded::Scope;
use crate::engine::diff::{Plan, Planner, Side};
use crate::file::validation::Validation;
use crate::{Changes, DiffOptions, Report, SqlOptions, code};

/// What a file was opened as.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum OpenedAs {
    /// The file stands for whatever it holds.
    Path,
    /// The file stands for an entry of a manifest, and so must hold what that has recorded.
    Entry,
}

/// A valid file with a snapshot of tables, which is what its manifest says, if it has one.
pub(crate) struct VerifiedFile<'a> {
    pub(crate) validation: Validation<'a>,
    pub(crate) path: &'a Path,
    pub(super) opened_as: OpenedAs,
    pub(super) schema: Option<ProjectSchema>,
}

impl<'a> VerifiedFile<'a> {
    /// Checks the `validation` of the file at `path`. A working file may differ from its entry, unless
    /// it was opened as that entry.
    pub(crate) fn new(
        path: &'a Path,
        opened_as: OpenedAs,
        validation: Validation<'a>,
    ) -> Result<Self, Report> {
        let mut validation = require_tables(validation, path)?;
        let schema = ProjectSchema::of_file(path);
        if let Some(schema) = &schema
            && (opened_as == OpenedAs::Entry || !schema.is_working_file(path))
        {
            schema.manifest_error.clone().map_or(Ok(()), Err)?;
            if let Some(snapshot) = schema.snapshot_at(path) {
                validation = require_hash(validation, snapshot, path)?;
            }
        }
        Ok(Self { validation, path, opened_as, schema })
    }

    /// Returns the options of the file's project, or else the default ones.
    pub(crate) fn sql_options(&self) -> Result<SqlOptions, Report> {
        self.schema.as_ref().map_or(Ok(SqlOptions::default()), |schema| schema.sql_options(None))
    }

    /// Returns the statements that create the file's tables.
    pub(crate) fn sql(self, options: &SqlOptions) -> Result<String, Report> {
        self.validation.sql(options).map_err(|report| report.with_path(self.path))
    }

    /// Returns the file as one side of a comparison, in which it is the entry `snapshot`.
    pub(crate) fn side<'s>(
        &'s self,
        snapshot: Option<&'s ProjectSnapshot>,
    ) -> Result<Side<'s>, Report> {
        side(&self.validation, self.path, snapshot.map_or("", ProjectSnapshot::label))
    }
}

fn side<'a>(file: &'a Validation<'_>, path: &'a Path, label: &'a str) -> Result<Side<'a>, Report> {
    let side = file.side().map_err(|report| report.with_path(path))?;
    Ok(Side { path: Some(path), label, ..side })
}

/// Returns the changes from `old`, or from a snapshot without tables, to `new`.
pub(crate) fn compare(
    old: Option<&VerifiedFile<'_>>,
    new: &VerifiedFile<'_>,
    diff_options: &DiffOptions,
) -> Result<Changes, Report> {
    let MigrationPath { snapshots, warnings } = MigrationPath::find(old, new);
    let options = old.filter(|_| new.schema.is_none()).unwrap_or(new).sql_options()?;
    let start = old.map(|old| old.side(snapshots.first())).transpose()?.unwrap_or_default();
    let between = snapshots.get(1..snapshots.len().saturating_sub(1)).unwrap_or_default();
    let plan = plan(&start, between, &new.side(snapshots.last())?, diff_options)?;
    Ok(new.validation.changes(plan, warnings).with_path(new.path).with_options(options))
}

/// Plans a migration that passes through each snapshot `between` its ends. Only two of those are
/// parsed at a time.
fn plan(
    start: &Side<'_>,
    between: &[ProjectSnapshot],
    end: &Side<'_>,
    options: &DiffOptions,
) -> Result<Plan, Report> {
    let contents: Vec<_> =
        between.iter().map(ProjectSnapshot::read_bytes).collect::<Result<_, _>>()?;
    let mut files = between.iter().zip(&contents).map(|(snapshot, bytes)| {
        let path = snapshot.path();
        Ok((
            require_hash(
                require_tables(snapshot.validate(bytes, Scope::Full), path)?,
                snapshot,
                path,
            )?,
            snapshot,
        ))
    });
    let mut planner = Planner::new(options);
    let Some(mut last) = files.next().transpose()? else { return Ok(planner.direct(start, end)) };
    planner.add_step(start, &step_side(&last)?);
    for next in files {
        let next = next?;
        planner.add_step(&step_side(&last)?, &step_side(&next)?);
        last = next;
    }
    Ok(planner.finish(start, &step_side(&last)?, end))
}

fn step_side<'a>(
    (file, snapshot): &'a (Validation<'_>, &ProjectSnapshot),
) -> Result<Side<'a>, Report> {
    side(file, snapshot.path(), snapshot.label())
}

fn require_tables<'a>(file: Validation<'a>, path: &Path) -> Result<Validation<'a>, Report> {
    if file.postgresql_snapshot().is_some() {
        Ok(file)
    } else {
        Err(file.report_without_tables().with_path(path))
    }
}

fn require_hash<'a>(
    file: Validation<'a>,
    snapshot: &ProjectSnapshot,
    path: &Path,
) -> Result<Validation<'a>, Report> {
    let mismatch = file.snapshot().and_then(|own| snapshot.record.hash_mismatch(&own));
    let Some(mut mismatch) = mismatch else { return Ok(file) };
    if snapshot.is_current() {
        let label = quote(snapshot.label());
        mismatch = mismatch.note(format!("no file holds the snapshot {label} as it was recorded"));
    }
    Err(file.report_of([mismatch]).deny(&code::EDITED_DONE_SNAPSHOT).with_path(path))
}
