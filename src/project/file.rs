//! Checking one file of a project.

use std::path::Path;

use spec_document::Format;

use super::manifest_record::ManifestRecord;
use super::membership::Membership;
use super::parent_ids;
use crate::file::validation::{Target, Validation, parse};
use crate::{Input, Kind, Report};

/// A file of a [`Project`](crate::Project), with what the other files say about it.
#[derive(Debug)]
pub struct ProjectFile(Check);

#[derive(Debug)]
enum Check {
    /// The report is already known, because the file was read to find the others or is not to be
    /// read at all.
    Done(Report),
    Snapshot {
        membership: Membership,
        engine: &'static str,
        record: Option<Box<ManifestRecord>>,
    },
}

impl ProjectFile {
    pub(super) fn checked(report: Report) -> Self {
        Self(Check::Done(report))
    }

    pub(super) fn snapshot(
        membership: Membership,
        engine: &'static str,
        record: Option<ManifestRecord>,
    ) -> Self {
        Self(Check::Snapshot { membership, engine, record: record.map(Box::new) })
    }

    /// Returns the file's path.
    pub fn path(&self) -> &Path {
        match &self.0 {
            Check::Done(report) => report.path().unwrap_or(Path::new("")),
            Check::Snapshot { membership, .. } => &membership.path,
        }
    }

    /// Returns the file's kind, or `None` for a history folder that nothing lists.
    pub fn kind(&self) -> Option<Kind> {
        match &self.0 {
            Check::Done(report) => report.kind(),
            Check::Snapshot { membership, .. } => Some(membership.kind),
        }
    }

    /// Checks the file, on its own and against its manifest's entry. A file that cannot be read
    /// gets a finding too.
    pub fn validate(&self) -> Report {
        match &self.0 {
            Check::Done(report) => report.clone(),
            Check::Snapshot { membership, engine, record } => {
                match Input::open_as(&membership.path, Some(membership.kind)) {
                    Ok(input) => {
                        check_snapshot(input.as_ref(), membership, engine, record.as_deref())
                            .with_path(&membership.path)
                    }
                    Err(report) => report,
                }
            }
        }
    }
}

fn check_snapshot(
    bytes: &[u8],
    membership: &Membership,
    engine: &str,
    record: Option<&ManifestRecord>,
) -> Report {
    let kind = membership.kind;
    let version = record.and_then(|record| record.version.as_deref());
    if version.is_some_and(|version| crate::schema_for(engine, version, kind).is_none()) {
        // The manifest has the error about the version, and the schemas of another version would
        // only add false ones.
        return Validation::unchecked(parse(bytes, Format::Yaml), Some(kind)).report();
    }
    let target = Target::version(kind, engine, version).in_project(membership);
    let mut validation = Validation::run(parse(bytes, Format::Yaml), &target);
    let warnings = validation
        .postgresql_snapshot()
        .filter(|own| own.schema.kind == Kind::Working)
        .map(|own| parent_ids::check(&own, membership));
    validation.add(warnings.into_iter().flatten());
    if let Some(record) = record {
        let label =
            validation.root().and_then(|root| record.label_mismatch(root, &validation.invalid()));
        let hash = version.and_then(|_| record.hash_mismatch(&validation.snapshot()?));
        validation.add(label.into_iter().chain(hash));
    }
    validation.report()
}
