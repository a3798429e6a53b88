//! Reads a manifest and finds the stored files that it lists.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use spec_document::Node;
use spec_document::words::quote;

use super::manifest_record::ManifestRecord;
use super::membership::Membership;
use super::project_file::ProjectFile;
use super::project_snapshot::ProjectSnapshot;
use crate::check::{Finding, Located};
use crate::embedded::Scope;
use crate::file::declaration::{Declaration, Recorded};
use crate::file::paths;
use crate::file::rules::manifest::{CURRENT, Manifest, ManifestEntry};
use crate::file::validation::{Validation, read};
use crate::{Kind, Report, code};

#[derive(Default)]
pub(super) struct History {
    /// The manifest, the stored files that it lists, and those that it does not.
    pub files: Vec<ProjectFile>,
    pub stored: Vec<PathBuf>,
    /// The entries. The caller still has to set the path of the current one.
    pub snapshots: Vec<ProjectSnapshot>,
    /// What the manifest says about the working file.
    pub current: Option<(Declaration, ManifestRecord)>,
    /// The manifest's report, if a mistake in it may hide an entry, a parent or a hash.
    pub error: Option<Report>,
}

impl History {
    /// Reads the manifest. Stored files are searched for in `folders`, in that order.
    pub(super) fn read(membership: &Membership, folders: &[PathBuf], engine: &'static str) -> Self {
        let manifest = membership.path.as_path();
        let (mut history, mut is_reliable) = (Self::default(), false);
        let report = match read(manifest, Some(Kind::Manifest)) {
            Ok(bytes) => {
                let declared = Declaration {
                    kind: Kind::Manifest,
                    engine: Some(engine.to_owned()),
                    version: None,
                };
                let mut validation = membership.validate_declared(&bytes, &declared, None);
                let missing = history.list(&validation, membership, folders, engine);
                is_reliable = has_reliable_entries(&validation);
                validation.add(missing);
                validation.report().with_path(manifest)
            }
            Err(report) => report,
        };
        history.error = (!is_reliable).then(|| report.clone());
        history.files.insert(0, ProjectFile::checked(report));
        history
    }

    /// Returns a finding for each file that is listed but missing.
    fn list(
        &mut self,
        validation: &Validation<'_>,
        manifest: &Membership,
        folders: &[PathBuf],
        engine: &'static str,
    ) -> Vec<Finding> {
        let path = &Arc::from(manifest.path.as_path());
        let Some(root) = validation.root() else { return Vec::new() };
        let Manifest { entries } = Manifest::read(root, &validation.invalid());
        let mut missing = Vec::new();
        for (entry, file) in entries.iter().filter_map(|entry| Some((entry, entry.file?))) {
            let kind = if file.value == CURRENT { Kind::Working } else { Kind::Stored };
            let version = entry.version.map(|version| Recorded::new(version, path));
            let declared = Declaration { kind, engine: Some(engine.to_owned()), version };
            let record = record(entry, path);
            let found = folders
                .iter()
                .map(|folder| folder.join(file.value))
                .find(|path| paths::exists(path));
            let own_path = found.clone().unwrap_or_else(|| folders[0].join(file.value));
            self.snapshots.extend(snapshot(entry, own_path, declared.clone(), record.clone()));
            if file.value == CURRENT {
                self.current = Some((declared, record));
            } else if let Some(path) = found {
                self.stored.push(path.clone());
                let membership = Membership { path, kind: Kind::Stored, ..manifest.clone() };
                self.files.push(ProjectFile::snapshot(membership, declared, record));
            } else {
                let message = format!("the stored file {} does not exist", quote(file.value));
                missing.push(
                    Finding::new(&code::MISSING_STORED_FILE, file, message)
                        .note("looked beside the manifest, and in `snapshots/` there"),
                );
            }
        }
        // An entry that is broken may be the one that lists a file.
        if !entries.is_empty() && entries.iter().all(|entry| entry.file.is_some()) {
            self.add_unlisted(folders, path);
        }
        missing
    }

    fn add_unlisted(&mut self, folders: &[PathBuf], manifest: &Path) {
        let listed: HashSet<_> =
            self.stored.iter().map(PathBuf::as_path).chain([manifest]).collect();
        for path in folders.iter().flat_map(|folder| paths::entries(folder)) {
            if path.extension().is_some_and(|extension| extension == "yml")
                && !listed.contains(path.as_path())
            {
                let finding = Finding::unplaced(
                    &code::UNLISTED_FILE,
                    "the manifest does not list this stored file",
                );
                self.files.push(ProjectFile::checked(
                    Report::about(&path, finding).of_kind(Some(Kind::Stored)),
                ));
            }
        }
    }
}

/// Returns whether the manifest's errors, if it has any, are all in values that no migration reads.
fn has_reliable_entries(manifest: &Validation<'_>) -> bool {
    let (Some(root), invalid) = (manifest.root(), manifest.invalid()) else { return false };
    let is_reliable = |(id, entry): (Node<'_>, Node<'_>)| {
        let keys = ["label", "parent-id", "status", "database-version", "file", "content-hash"];
        let is_valid =
            |value: Node<'_>| !invalid.at(value) && !value.key().is_some_and(|key| invalid.at(key));
        !invalid.at(id) && keys.into_iter().all(|key| entry.get(key).is_some_and(is_valid))
    };
    root.get("snapshots").is_some_and(|entries| {
        !invalid.affects_keys(root) && !invalid.at(entries) && entries.members().all(is_reliable)
    })
}

fn record(entry: &ManifestEntry<'_>, manifest: &Arc<Path>) -> ManifestRecord {
    let recorded = |text| Recorded::new(text, manifest);
    let is_current = entry.file.is_some_and(|file| file.value == CURRENT);
    ManifestRecord {
        label: entry.label.filter(|_| is_current).map(recorded),
        // The working file of a draft is expected to change.
        hash: entry
            .hash
            .filter(|_| !is_current || entry.status.is_some_and(|status| status.value == "done"))
            .map(recorded),
    }
}

fn snapshot(
    entry: &ManifestEntry<'_>,
    path: PathBuf,
    declared: Declaration,
    record: ManifestRecord,
) -> Option<ProjectSnapshot> {
    let owned = |text: Option<Located<'_, &str>>| text.map(|text| text.value.to_owned());
    Some(ProjectSnapshot {
        id: owned(entry.id)?,
        label: owned(entry.label)?,
        parent_id: owned(entry.parent),
        is_draft: entry.status.is_some_and(|status| status.value == "draft"),
        is_current: entry.file?.value == CURRENT,
        hash: owned(entry.hash),
        path,
        declared,
        record,
        scope: Scope::Full,
    })
}
