//! [`VerifiedFile`]: a file that has been checked against its manifest, and so may be turned into SQL
//! or compared with another.

use std::path::Path;

use spec_document::words::quote;

use super::migration_path::MigrationPath;
use super::{ProjectSchema, ProjectSnapshot};
use crate::engine::diff::{self, SnapshotFile};
use crate::file::export;
use crate::file::validation::Validation;
use crate::{Changes, Input, MatchBy, Report, SqlOptions, code};

/// A valid file with a snapshot of tables, which is what its manifest says, if it has one.
pub(crate) struct VerifiedFile<'a> {
    pub(super) validation: Validation<'a>,
    pub(super) input: &'a Input,
    pub(super) schema: Option<ProjectSchema>,
}

impl<'a> VerifiedFile<'a> {
    /// Checks `validation`, which is that of `input`. A working file may differ from its entry,
    /// unless the input stands for that entry.
    pub(crate) fn new(input: &'a Input, validation: Validation<'a>) -> Result<Self, Report> {
        let path = input.path();
        let mut validation = require_tables(validation, path)?;
        let schema = ProjectSchema::of_file(path);
        if let Some(schema) = &schema
            && (input.is_recorded() || !schema.is_working_file(path))
        {
            schema.manifest_error.clone().map_or(Ok(()), Err)?;
            if let Some(snapshot) = schema.snapshot_at(path) {
                validation = require_hash(validation, snapshot, path)?;
            }
        }
        Ok(Self { validation, input, schema })
    }

    /// Returns the options of the file's project, or else the default ones.
    pub(crate) fn sql_options(&self) -> Result<SqlOptions, Report> {
        self.schema.as_ref().map_or(Ok(SqlOptions::default()), |schema| schema.sql_options(None))
    }

    /// Returns the statements that create the file's tables.
    pub(crate) fn sql(self, options: &SqlOptions) -> Result<String, Report> {
        let path = self.path();
        export::sql(self.validation, options).map_err(|report| report.with_path(path))
    }

    pub(super) fn path(&self) -> &'a Path {
        self.input.path()
    }

    fn labelled(self, snapshot: Option<&'a ProjectSnapshot>) -> SnapshotFile<'a> {
        let label = snapshot.map_or("", |snapshot| snapshot.label());
        SnapshotFile { path: Some(self.path()), validation: self.validation, label }
    }
}

/// Returns the changes from `old`, or from a snapshot without tables, to `new`.
pub(crate) fn compare(
    old: Option<VerifiedFile<'_>>,
    new: VerifiedFile<'_>,
    by: MatchBy,
) -> Result<Changes, Report> {
    let MigrationPath { snapshots, warnings } = MigrationPath::find(old.as_ref(), &new);
    let between = snapshots.get(1..snapshots.len().saturating_sub(1)).unwrap_or_default();
    let inputs: Vec<_> = between.iter().map(ProjectSnapshot::open).collect::<Result<_, _>>()?;
    let between = between.iter().zip(&inputs).map(|(snapshot, input)| {
        let path = snapshot.path();
        let validation =
            require_hash(require_tables(snapshot.check(input), path)?, snapshot, path)?;
        Ok(SnapshotFile { validation, path: Some(path), label: snapshot.label() })
    });
    let owner = old.as_ref().filter(|_| new.schema.is_none()).unwrap_or(&new);
    let (path, options) = (new.path(), owner.sql_options()?);
    let (old, new) =
        (old.map(|old| old.labelled(snapshots.first())), new.labelled(snapshots.last()));
    Ok(diff::compare(old.as_ref(), between, &new, by, warnings)?
        .with_path(path)
        .with_options(options))
}

fn require_tables<'a>(file: Validation<'a>, path: &Path) -> Result<Validation<'a>, Report> {
    if file.has_tables() { Ok(file) } else { Err(file.report_without_tables().with_path(path)) }
}

fn require_hash<'a>(
    file: Validation<'a>,
    snapshot: &ProjectSnapshot,
    path: &Path,
) -> Result<Validation<'a>, Report> {
    let Some(mut mismatch) = snapshot.record.hash_mismatch(&file) else { return Ok(file) };
    if snapshot.is_current() {
        let label = quote(snapshot.label());
        mismatch = mismatch.note(format!("no file holds the snapshot {label} as it was recorded"));
    }
    let report = Report::new(file.document(), vec![mismatch]).of_kind(file.checked_kind());
    Err(report.deny(&code::EDITED_DONE_SNAPSHOT).with_path(path))
}
