//! A document on its way through the stages.

use serde::Serialize;
use serde_json::Value;
use spec_document::edit::{self, Edit};
use spec_document::{Document, Format, Node, Span};

use super::{detect, structure};
use crate::bfloo::hash::Snapshot;
use crate::bfloo::layout::{self, Member};
use crate::bfloo::rules::{self, Faults};
use crate::bfloo::written::Written;
use crate::bfloo::{compatibility, export, reading, secrets};
use crate::check::suggestion::Applicability;
use crate::check::{Finding, Reading, Report, without_controls, writing};
use crate::embedded::Entry;
use crate::{Dialect, Kind, Schema, code};

pub(crate) struct Validation<'t> {
    reading: Reading<'t>,
    /// The file as it was saved; empty for a value.
    bytes: &'t [u8],
    kind: Option<Kind>,
    /// The schema that it was checked against, unless it did not get that far.
    schema: Option<&'static Entry>,
}

/// The schemas of `kind`, of one engine or of all.
pub(crate) fn candidates(kind: Kind, engine: Option<&str>) -> Vec<&'static Entry> {
    let fits = |schema: &&Schema| {
        schema.kind() == kind
            && engine.zip(schema.engine()).is_none_or(|(wanted, own)| wanted == own)
    };
    crate::schemas().iter().filter(fits).map(|schema| schema.entry).collect()
}

impl<'t> Validation<'t> {
    pub(crate) fn read(bytes: &'t [u8]) -> Self {
        Self::read_as(bytes, Format::Yaml)
    }

    pub(super) fn read_as(bytes: &'t [u8], format: Format) -> Self {
        Self { reading: reading::read(bytes, format), bytes, kind: None, schema: None }
    }

    pub(super) fn of_value(value: &Value) -> Self {
        Self {
            reading: Reading::of_value(value, secrets::by_name),
            bytes: &[],
            kind: None,
            schema: None,
        }
    }

    pub(crate) fn document(&self) -> &Document<'t> {
        &self.reading.document
    }

    /// Which parts of the document have an error so far.
    pub(crate) fn faults(&self) -> Faults {
        Faults::new(&self.reading.findings)
    }

    pub(crate) fn add(&mut self, findings: impl IntoIterator<Item = Finding>) {
        self.reading.findings.extend(findings);
    }

    /// Says what kind the file is, without checking it.
    pub(crate) fn of_kind(self, kind: Kind) -> Self {
        Self { kind: Some(kind), ..self }
    }

    /// Says that the file is of no known kind. If it does not parse, its lines may still tell one,
    /// whose schema can find the line that has slipped.
    pub(super) fn of_no_kind(mut self) -> Self {
        if let Some(root) = self.document().root() {
            self.reading.findings = vec![detect::unknown_kind(root)];
        } else if let Some(kind) = self.document().text().and_then(detect::from_lines) {
            structure::check(&mut self.reading, &candidates(kind, None));
        }
        self
    }

    /// Checks structure and rules, against whichever of `schemas`, all of one kind, fits best.
    /// `engine` is the one that a project says the file is for.
    pub(crate) fn check(mut self, schemas: &[&'static Entry], engine: Option<&str>) -> Self {
        let Some(&Entry { kind, .. }) = schemas.first().copied() else { return self };
        self.kind = Some(kind);
        if let Some(wrong) = self.document().root().and_then(|root| detect::wrong_kind(kind, root))
        {
            self.reading.findings = vec![wrong];
            return self;
        }
        let schema = structure::check(&mut self.reading, schemas);
        let Some(root) = self.document().root().filter(|_| !self.reading.is_overwhelmed()) else {
            return self;
        };
        let found = rules::check(kind, schema.engine.or(engine), root, &self.reading.findings);
        let warnings = reading::yaml_warnings(self.document());
        self.add(found.into_iter().chain(warnings));
        Self { schema: Some(schema), ..self }
    }

    /// [`Validation::for_dialect`], for a file that may be a stored one in a project.
    pub(crate) fn in_project(mut self, dialect: Dialect, member: Option<&Member>) -> Self {
        // Any fix would change what the file says, and so its hash.
        if member.is_some_and(|member| member.kind == Kind::Stored) {
            for fix in self.reading.findings.iter_mut().filter_map(|finding| finding.fix.as_mut()) {
                fix.applicability = Applicability::Unsafe;
            }
        }
        self.for_dialect(dialect, member)
    }

    /// The edits after which the file, which has not been checked, says `value`.
    pub(super) fn update(self, kind: Kind, value: &impl Serialize) -> Result<Vec<Edit>, Report> {
        let Self { reading, bytes, .. } = self;
        writing::update(reading, value, &Written(kind)).map_err(|reading| {
            Self { reading: *reading, bytes, kind: Some(kind), schema: None }.report()
        })
    }

    /// The edits that lay the file out. It may have errors, but not in how it is written.
    pub(super) fn tidy(mut self) -> Result<Vec<Edit>, Report> {
        // The checked document may have a slipped line where it belongs, and not where it is.
        let written = reading::read(self.bytes, Format::Yaml);
        let Some(schema) = self.schema.filter(|_| written.findings.is_empty()) else {
            return Err(self.report());
        };
        edit::tidy(&written.document, &Written(schema.kind)).ok_or_else(|| {
            self.reading.findings = vec![writing::unchangeable()];
            self.report()
        })
    }

    /// The text without secrets or control characters.
    pub(super) fn shown(mut self) -> String {
        self.reading.document.hide(secrets::in_config(&self.reading, self.kind));
        let text = self.document().text().unwrap_or_default();
        without_controls(&self.document().secrets().mask(text, Span::new(0..text.len())))
    }

    /// Adds the warnings of `dialect` to a file that has been checked. `member` is its place in a
    /// project.
    pub(crate) fn for_dialect(mut self, dialect: Dialect, member: Option<&Member>) -> Self {
        let (Dialect::Cli, Some(kind), Some(root)) = (dialect, self.kind, self.root()) else {
            return self;
        };
        let faults = self.faults();
        let mut warnings = compatibility::check(kind, self.bytes, root, &faults);
        if let Some(member) = member {
            warnings.extend(layout::misplaced(member));
            if kind == Kind::Config {
                for schema in rules::config::schemas(root, &faults) {
                    warnings.extend(layout::absolute_dir(&member.root, &schema));
                }
            }
        }
        self.reading.findings.extend(warnings);
        self
    }

    /// The root, if the file is of the kind that it was checked as.
    pub(crate) fn root(&self) -> Option<Node<'_>> {
        self.schema.and(self.document().root())
    }

    pub(crate) fn is_valid(&self) -> bool {
        !self.reading.findings.iter().any(Finding::is_error)
    }

    /// The snapshot of a valid file.
    pub(crate) fn snapshot(&self) -> Option<Snapshot<'_>> {
        Snapshot::of(self.schema.filter(|_| self.is_valid())?, self.root()?)
    }

    pub(super) fn content_hash(mut self) -> Result<String, Report> {
        if let Some(snapshot) = self.snapshot() {
            return Ok(snapshot.hash());
        }
        if self.is_valid() {
            self.reading.findings.push(Finding::unplaced(
                &code::NO_SNAPSHOT,
                "the file holds no snapshot, so it has no content hash",
            ));
        }
        Err(self.report())
    }

    /// What `write` makes of the snapshot of a valid file.
    pub(super) fn export(
        mut self,
        write: fn(&export::Snapshot<'_>) -> String,
    ) -> Result<String, Report> {
        if !self.is_valid() {
            return Err(self.report());
        }
        let snapshot = self
            .schema
            .and_then(|schema| export::Snapshot::of(schema.kind, schema.engine?, self.root()?));
        if let Some(snapshot) = snapshot {
            return Ok(write(&snapshot));
        }
        self.add([Finding::unplaced(
            &code::NO_SNAPSHOT,
            "the file holds no snapshot of PostgreSQL tables",
        )]);
        Err(self.report())
    }

    pub(crate) fn report(mut self) -> Report {
        if !self.reading.findings.is_empty() {
            let hidden = secrets::in_config(&self.reading, self.kind);
            self.reading.document.hide(hidden);
        }
        self.reading.report().of_kind(self.kind)
    }
}

impl Report {
    /// The kind that the file was checked as, if it is known.
    pub fn kind(&self) -> Option<Kind> {
        Kind::from_name(self.label?)
    }

    pub(crate) fn of_kind(mut self, kind: Option<Kind>) -> Self {
        self.label = kind.map(Kind::as_str);
        self
    }
}
