//! [`ProjectFile`]: one file of a project, and its checks against the others.

use std::path::Path;

use spec_document::Format;

use super::manifest_record::ManifestRecord;
use super::membership::Membership;
use crate::file::declaration::Declaration;
use crate::file::selection::{Refusal, select_without_file};
use crate::file::validation::{Validation, parse, read};
use crate::{Kind, Report};

/// A file of a [`Project`](crate::Project), with what the other files say about it.
#[derive(Debug)]
pub struct ProjectFile(Check);

#[derive(Debug)]
enum Check {
    /// The report is already known, because the file was read to find the others or is not to be
    /// read at all.
    Done(Report),
    Snapshot(Box<SnapshotFile>),
}

#[derive(Debug)]
struct SnapshotFile {
    membership: Membership,
    declared: Declaration,
    record: ManifestRecord,
}

impl ProjectFile {
    pub(super) fn checked(report: Report) -> Self {
        Self(Check::Done(report))
    }

    pub(super) fn snapshot(
        membership: Membership,
        declared: Declaration,
        record: ManifestRecord,
    ) -> Self {
        Self(Check::Snapshot(Box::new(SnapshotFile { membership, declared, record })))
    }

    /// Returns the file's path.
    pub fn path(&self) -> &Path {
        match &self.0 {
            Check::Done(report) => report.path().unwrap_or(Path::new("")),
            Check::Snapshot(file) => &file.membership.path,
        }
    }

    /// Returns the file's kind, or `None` for a history folder that nothing lists.
    pub fn kind(&self) -> Option<Kind> {
        match &self.0 {
            Check::Done(report) => report.kind(),
            Check::Snapshot(file) => Some(file.membership.kind),
        }
    }

    /// Checks the file, on its own and against its manifest's entry. A file that cannot be read
    /// gets a finding too.
    pub fn validate(&self) -> Report {
        self.validate_for_version(None)
    }

    /// Works like [`ProjectFile::validate`], with the command's `--engine-version`.
    #[doc(hidden)]
    pub fn validate_for_version(&self, version: Option<&str>) -> Report {
        match &self.0 {
            Check::Done(report) => report.clone(),
            Check::Snapshot(file) => match read(self.path(), self.kind()) {
                Ok(bytes) => file.validate(&bytes, version).report().with_path(self.path()),
                Err(report) => report,
            },
        }
    }
}

impl SnapshotFile {
    fn validate<'t>(&self, bytes: &'t [u8], version: Option<&str>) -> Validation<'t> {
        let Self { membership, declared, record } = self;
        if let Err(Refusal::Unsupported(_)) =
            select_without_file(declared.kind, Some(declared), None)
        {
            // The manifest has the error about the version, and one mistake gets one message.
            return Validation::unchecked(parse(bytes, Format::Yaml), Some(declared.kind));
        }
        let mut validation = membership.validate_declared(bytes, declared, version);
        let mut findings = membership.changed_ids(&validation);
        findings.extend(
            validation.root().and_then(|root| record.label_mismatch(root, &validation.invalid())),
        );
        // The hash depends on the version, so it cannot be compared if the entry has no valid one.
        let snapshot = validation.snapshot().filter(|_| declared.version.is_some());
        findings.extend(snapshot.and_then(|snapshot| record.hash_mismatch(&snapshot)));
        validation.add(findings);
        validation
    }
}
