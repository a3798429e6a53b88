//! Checking one file of a project.

use std::path::Path;
use std::sync::Arc;

use spec_document::Format;
use spec_document::words::quote;

use crate::bfloo::diff;
use crate::bfloo::hash::{self, is_javascript_space};
use crate::bfloo::membership::Membership;
use crate::bfloo::snapshot::snapshot_map;
use crate::bfloo::validation::{Target, Validation, parse};
use crate::check::{Finding, SourceLocation};
use crate::{Input, Kind, Report, code};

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
        record: Option<Box<Record>>,
    },
}

/// What a manifest's entry records about a snapshot's file.
#[derive(Debug)]
pub(super) struct Record {
    pub manifest: Arc<Path>,
    pub version: Option<String>,
    pub label: Option<Recorded>,
    pub hash: Option<Recorded>,
}

#[derive(Debug)]
pub(super) struct Recorded {
    pub value: String,
    pub place: SourceLocation,
}

impl ProjectFile {
    pub(super) fn checked(report: Report) -> Self {
        Self(Check::Done(report))
    }

    pub(super) fn snapshot(
        membership: Membership,
        engine: &'static str,
        record: Option<Record>,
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
    record: Option<&Record>,
) -> Report {
    let kind = membership.kind;
    let version = record.and_then(|record| record.version.as_deref());
    let schema = version.and_then(|version| crate::schema_for(engine, version, kind));
    if version.is_some() && schema.is_none() {
        // The manifest has the error about the version, and the schemas of another version would
        // only add false ones.
        return Validation::unchecked(parse(bytes, Format::Yaml), Some(kind)).report();
    }
    let target = schema
        .map_or_else(|| Target::kind(kind, Some(engine)), |schema| Target::schema(schema.entry));
    let mut validation =
        Validation::run(parse(bytes, Format::Yaml), &target.in_project(membership));
    diff::check_against_parent(&mut validation, membership);
    let Some(record) = record else { return validation.report() };

    let related = |finding: Finding, recorded: &Recorded, label| {
        finding.related_at(Some(&record.manifest), recorded.place.clone(), label)
    };
    let mut findings = Vec::new();
    if let Some(label) = &record.label
        && let Some(finding) = other_label(&validation, label)
    {
        findings.push(related(finding, label, "the manifest's label"));
    }
    if let Some(hash) = record.hash.as_ref().filter(|_| schema.is_some())
        && let Some(finding) = other_hash(&validation, kind, hash)
    {
        findings.push(related(finding, hash, "the manifest's hash"));
    }
    validation.add(findings);
    validation.report()
}

fn other_label(validation: &Validation<'_>, recorded: &Recorded) -> Option<Finding> {
    let label = validation.invalid().text(validation.root()?.get("snapshot")?.get("label"))?;
    let message = format!(
        "the label is {}, but the manifest has {}",
        quote(label.value),
        quote(&recorded.value)
    );
    // The bfloo CLI trims both texts before it compares them.
    let [own, other] =
        [label.value, &recorded.value].map(|text| text.trim_matches(is_javascript_space));
    (own != other).then(|| Finding::new(&code::LABEL_MISMATCH, label, message))
}

fn other_hash(validation: &Validation<'_>, kind: Kind, recorded: &Recorded) -> Option<Finding> {
    let snapshot =
        validation.snapshot().filter(|snapshot| !hash::matches(snapshot, &recorded.value))?;
    let at = snapshot_map(kind, validation.root()?)?;
    Some(match kind {
        Kind::Working => Finding::new(
            &code::EDITED_DONE_SNAPSHOT,
            at,
            "the working file has changed, but its snapshot is `done`",
        )
        .help("undo the change, or start a new draft for it"),
        _ => Finding::new(
            &code::HASH_MISMATCH,
            at,
            "this stored snapshot has changed since the manifest recorded its hash",
        )
        .help("restore the file, and make the change in the working file")
        .note(format!("its hash is now {}", hash::of(&snapshot))),
    })
}
