//! The stages in a row: read, structure, rules, report; and the ways to ask for that.

mod custom;
mod detect;
mod input;
mod methods;
mod modeline;

pub use custom::CustomSchema;
pub use input::Input;
pub(crate) use input::unreadable;

use std::collections::HashSet;

use crate::document::{Document, Node};
use crate::finding::Finding;
use crate::hash::Snapshot;
use crate::layout::{self, Member};
use crate::rules::Faults;
use crate::schema::Entry;
use crate::{Dialect, Kind, Report, Schema, code, compatibility, rules};

/// A document on its way through the stages.
pub(crate) struct Validation<'t> {
    pub document: Document<'t>,
    pub findings: Vec<Finding>,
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
        Self { bytes, ..Self::new(Document::read(bytes)) }
    }

    fn new((document, findings): (Document<'t>, Vec<Finding>)) -> Self {
        Self { document, findings, bytes: &[], kind: None, schema: None }
    }

    /// Says what kind the file is, without checking it.
    pub(crate) fn of_kind(self, kind: Kind) -> Self {
        Self { kind: Some(kind), ..self }
    }

    /// Checks structure and rules, against whichever of `schemas`, all of one kind, fits best.
    /// `engine` is the one that a project says the file is for.
    pub(crate) fn check(mut self, schemas: &[&'static Entry], engine: Option<&str>) -> Self {
        let Some(&first) = schemas.first() else { return self };
        self.kind = Some(first.kind);
        let Some(root) = self.document.root() else { return self };
        let (schema, errors) = match first.kind {
            Kind::Config if schemas.len() > 1 => (first, config_errors(schemas, root)),
            _ => closest(schemas, root),
        };
        if let Some(wrong) = errors.first().and_then(|_| detect::wrong_kind(schema.kind, root)) {
            self.findings = vec![wrong];
            return self;
        }
        add_errors(&mut self.findings, errors);
        rules::check(schema.kind, schema.engine.or(engine), root, &mut self.findings);
        self.schema = Some(schema);
        self
    }

    /// Adds the warnings of `dialect` to a file that has been checked. `member` is its place in a
    /// project.
    pub(crate) fn for_dialect(mut self, dialect: Dialect, member: Option<&Member>) -> Self {
        let (Dialect::Cli, Some(kind), Some(root)) = (dialect, self.kind, self.root()) else {
            return self;
        };
        let faults = Faults::new(&self.findings);
        let mut warnings = compatibility::check(kind, self.bytes, root, &faults);
        if let Some(member) = member {
            warnings.extend(layout::misplaced(member));
            if kind == Kind::Config {
                for schema in rules::config::schemas(root, &faults) {
                    warnings.extend(layout::absolute_dir(&member.root, &schema));
                }
            }
        }
        self.findings.extend(warnings);
        self
    }

    /// The root, if the file is of the kind that it was checked as.
    pub(crate) fn root(&self) -> Option<Node<'_>> {
        self.schema.and(self.document.root())
    }

    pub(crate) fn is_valid(&self) -> bool {
        !self.findings.iter().any(Finding::is_error)
    }

    /// The snapshot of a valid file.
    pub(crate) fn snapshot(&self) -> Option<Snapshot<'_>> {
        Snapshot::of(self.schema.filter(|_| self.is_valid())?, self.root()?)
    }

    fn content_hash(mut self) -> Result<String, Report> {
        if let Some(snapshot) = self.snapshot() {
            return Ok(snapshot.hash());
        }
        if self.is_valid() {
            self.findings.push(Finding::unplaced(
                &code::NO_SNAPSHOT,
                "the file holds no snapshot, so it has no content hash",
            ));
        }
        Err(self.report())
    }

    pub(crate) fn report(self) -> Report {
        Report::new(&self.document, self.kind, self.findings)
    }
}

/// Adds the schema's errors, except about a node that could not be read as it was meant.
fn add_errors(findings: &mut Vec<Finding>, errors: Vec<Finding>) {
    let misread: HashSet<_> = findings
        .iter()
        .filter(|finding| finding.is_error())
        .filter_map(|finding| finding.at.node)
        .collect();
    findings.extend(
        errors
            .into_iter()
            .filter(|error| error.at.node.is_none_or(|node| !misread.contains(&node))),
    );
}

/// The first of `schemas` that accepts `root`, or else the one with the fewest errors.
fn closest(schemas: &[&'static Entry], root: Node<'_>) -> (&'static Entry, Vec<Finding>) {
    let mut best = (schemas[0], schemas[0].checker().check(root));
    for &schema in &schemas[1..] {
        if best.1.is_empty() {
            break;
        }
        let errors = schema.checker().check(root);
        if errors.len() < best.1.len() {
            best = (schema, errors);
        }
    }
    best
}

/// A configuration may mix engines, and each engine's schema knows only its own entries. The
/// first schema also answers for all that lies outside them.
fn config_errors(schemas: &[&'static Entry], root: Node<'_>) -> Vec<Finding> {
    let entries: Vec<_> = root
        .get("schemas")
        .into_iter()
        .flat_map(Node::members)
        .map(|(_, settings)| settings)
        .collect();
    let judge_of = |settings: &Node<'_>| {
        let engine = settings.get("engine")?.text();
        schemas
            .iter()
            .position(|schema| schema.engine.is_some_and(|own| own.eq_ignore_ascii_case(engine)))
    };
    let judges: Vec<usize> =
        entries.iter().map(|settings| judge_of(settings).unwrap_or(0)).collect();
    let judge = |error: &Finding| {
        let node = error.at.node?;
        let entry = entries.partition_point(|settings| settings.subtree().end <= node);
        entries.get(entry)?.subtree().contains(&node).then(|| judges[entry])
    };
    let needed =
        schemas.iter().enumerate().filter(|(index, _)| *index == 0 || judges.contains(index));
    let errors = needed.flat_map(|(index, schema)| {
        schema.checker().check(root).into_iter().map(move |error| (index, error))
    });
    errors
        .filter(|(index, error)| judge(error).unwrap_or(0) == *index)
        .map(|(_, error)| error)
        .collect()
}
