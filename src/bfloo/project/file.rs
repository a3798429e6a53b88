//! Checking one file of a project.

use std::path::Path;
use std::sync::Arc;

use crate::bfloo::hash::is_javascript_space;
use crate::bfloo::layout::Member;
use crate::bfloo::rules;
use crate::bfloo::validation::Input;
use crate::bfloo::validation::{Validation, candidates};
use crate::check::Finding;
use crate::check::Place;
use crate::{Kind, Report, code};
use spec_document::words::quote;

/// A file of a [`Project`](crate::Project), with what the other files say about it.
#[derive(Debug)]
pub struct ProjectFile(Check);

#[derive(Debug)]
enum Check {
    /// It had to be read to find the others, or is not to be read at all.
    Done(Report),
    Snapshot {
        member: Member,
        engine: &'static str,
        record: Option<Box<Record>>,
    },
}

/// What a manifest's entry holds a snapshot's file to.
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
    pub place: Place,
}

impl ProjectFile {
    pub(super) fn checked(report: Report) -> Self {
        Self(Check::Done(report))
    }

    pub(super) fn snapshot(member: Member, engine: &'static str, record: Option<Record>) -> Self {
        Self(Check::Snapshot { member, engine, record: record.map(Box::new) })
    }

    /// Where it is.
    pub fn path(&self) -> &Path {
        match &self.0 {
            Check::Done(report) => report.path().unwrap_or(Path::new("")),
            Check::Snapshot { member, .. } => &member.path,
        }
    }

    /// Its kind; `None` for a history folder that nothing lists.
    pub fn kind(&self) -> Option<Kind> {
        match &self.0 {
            Check::Done(report) => report.kind(),
            Check::Snapshot { member, .. } => Some(member.kind),
        }
    }

    /// Checks it, on its own and against its manifest's entry. A file that cannot be read is a
    /// finding too.
    pub fn validate(&self) -> Report {
        match &self.0 {
            Check::Done(report) => report.clone(),
            Check::Snapshot { member, engine, record } => {
                match Input::open_as(&member.path, Some(member.kind)) {
                    Ok(input) => check_snapshot(input.as_ref(), member, engine, record.as_deref())
                        .with_path(&member.path),
                    Err(report) => report,
                }
            }
        }
    }
}

fn check_snapshot(bytes: &[u8], member: &Member, engine: &str, record: Option<&Record>) -> Report {
    let kind = member.kind;
    let version = record.and_then(|record| record.version.as_deref());
    let schema = version.and_then(|version| crate::schema_for(engine, version, kind));
    if version.is_some() && schema.is_none() {
        // The manifest has the error, and other schemas would only add false ones.
        return Validation::read(bytes).of_kind(kind).report();
    }
    let schemas =
        schema.map_or_else(|| candidates(kind, Some(engine)), |schema| vec![schema.entry]);
    let mut validation =
        Validation::read(bytes).check(&schemas, None).in_project(member.dialect, Some(member));
    let Some(record) = record else { return validation.report() };

    let label = record
        .label
        .as_ref()
        .and_then(|label| Some((other_label(&validation, label)?, label, "the manifest's label")));
    let hash = record.hash.as_ref().filter(|_| schema.is_some());
    let hash = hash
        .and_then(|hash| Some((other_hash(&validation, kind, hash)?, hash, "the manifest's hash")));
    let conflicts: Vec<_> = label.into_iter().chain(hash).collect();
    validation.add(conflicts.iter().map(|(finding, ..)| finding.clone()));
    let mut report = validation.report();
    for (finding, recorded, label) in conflicts {
        report.relate(finding.code, &record.manifest, &recorded.place, label);
    }
    report
}

fn other_label(validation: &Validation<'_>, recorded: &Recorded) -> Option<Finding> {
    let label = validation.faults().text(validation.root()?.get("snapshot")?.get("label"))?;
    let message = format!(
        "the label is {}, but the manifest has {}",
        quote(label.value),
        quote(&recorded.value)
    );
    // The bfloo CLI trims both.
    let [own, other] =
        [label.value, &recorded.value].map(|text| text.trim_matches(is_javascript_space));
    (own != other).then(|| Finding::new(&code::LABEL_MISMATCH, label, message))
}

fn other_hash(validation: &Validation<'_>, kind: Kind, recorded: &Recorded) -> Option<Finding> {
    let snapshot = validation.snapshot().filter(|snapshot| !snapshot.has_hash(&recorded.value))?;
    let at = rules::snapshot(kind, validation.root()?)?;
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
        .note(format!("its hash is now {}", snapshot.hash())),
    })
}
