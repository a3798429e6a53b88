//! [`Project`]: a project's files and history.

use std::path::Path;

use napi::{Either, Error, Result};
use napi_derive::napi;
use serde::Serialize;
use spec::npm::Revision;
use spec::{Kind, ProjectFile, ProjectSchema, ProjectSnapshot, Report, SqlOptions};

use crate::arguments;
use crate::diff::{self, Diff, DiffArguments};
use crate::report::{Failure, RenderedReport, outcome, outcome_with, render, to_json};
use crate::schema::{Parsed, Schema};

/// The place of a snapshot in a project.
#[napi(object)]
#[derive(Clone, Copy, Debug)]
pub struct SnapshotIndex {
    /// The index of its schema.
    pub schema: u32,
    /// The index of its entry. Without one, it is the working file.
    pub snapshot: Option<u32>,
}

/// The old snapshot of a comparison.
#[napi(object)]
#[derive(Clone, Copy, Debug)]
pub struct OldSide {
    /// The index of its entry. Without one, it is the parent of the new snapshot.
    pub snapshot: Option<u32>,
}

/// The options that choose the PostgreSQL schema of the tables.
#[napi(object)]
#[derive(Debug)]
pub struct TargetArguments {
    /// The environment whose `target-schema` counts.
    pub env: Option<String>,
    /// The name itself.
    pub target_schema: Option<String>,
}

/// The PostgreSQL schema that a configuration names.
#[napi(object)]
#[derive(Debug)]
pub struct ConfiguredTarget {
    /// Its name, unless the statements name none.
    pub target_schema: Option<String>,
    /// Why the configuration leaves it open.
    pub warning: Option<RenderedReport>,
}

/// A project as it was discovered. It holds paths and the manifests' entries, and no snapshot.
#[napi]
#[derive(Debug)]
pub struct Project {
    inner: spec::Project,
}

/// Finds the project around `folder`.
#[napi(catch_unwind)]
pub fn open_project(
    folder: String,
    dialect: Option<String>,
    structure_only: bool,
) -> Result<Either<Project, Failure>> {
    outcome(discover(&folder, dialect.as_deref())?.map(|project| Project {
        inner: if structure_only { project.structure_only() } else { project },
    }))
}

/// Returns the report of each file of the project around `folder`, or else why there is none.
#[napi(catch_unwind)]
pub fn validate_project(folder: String, dialect: Option<String>) -> Result<Vec<RenderedReport>> {
    match discover(&folder, dialect.as_deref())? {
        Ok(project) => project.validate().files().iter().map(render).collect(),
        Err(report) => Ok(vec![render(&report)?]),
    }
}

fn discover(
    folder: &str,
    dialect: Option<&str>,
) -> Result<std::result::Result<spec::Project, Report>> {
    Ok(match dialect.map(arguments::dialect).transpose()? {
        Some(dialect) => spec::Project::discover_for(folder, dialect),
        None => spec::Project::discover(folder),
    })
}

#[napi]
#[expect(missing_docs, reason = "the package's classes document the methods")]
impl Project {
    /// Returns all that needs no further reading, as JSON.
    #[napi(catch_unwind)]
    pub fn outline(&self) -> Result<String> {
        to_json(&ProjectOutline::of(&self.inner))
    }

    #[napi(catch_unwind)]
    pub fn validate_file(&self, index: u32) -> Result<RenderedReport> {
        render(&item(self.inner.files(), index)?.validate())
    }

    #[napi(catch_unwind)]
    pub fn is_edited(&self, schema: u32) -> Result<Either<bool, Failure>> {
        outcome(item(self.inner.schemas(), schema)?.is_edited())
    }

    #[napi(catch_unwind)]
    pub fn target(
        &self,
        schema: u32,
        env: Option<String>,
    ) -> Result<Either<ConfiguredTarget, Failure>> {
        outcome_with(item(self.inner.schemas(), schema)?.sql_options(env.as_deref()), |options| {
            let target_schema = options.target_schema_name().map(str::to_owned);
            Ok(ConfiguredTarget {
                target_schema,
                warning: options.warning().map(render).transpose()?,
            })
        })
    }

    /// Returns the path of the embedded schema of a snapshot's file.
    #[napi(catch_unwind)]
    pub fn schema_path(&self, at: SnapshotIndex) -> Result<Either<String, Failure>> {
        outcome(self.revision(at)?.1.schema().map(|schema| schema.path().to_owned()))
    }

    #[napi(catch_unwind)]
    pub fn read(&self, at: SnapshotIndex, schema: &Schema) -> Result<Either<Parsed, Failure>> {
        outcome_with(self.revision(at)?.1.read(schema.inner()), Parsed::of_file)
    }

    #[napi(catch_unwind)]
    pub fn sql(
        &self,
        at: SnapshotIndex,
        target: TargetArguments,
    ) -> Result<Either<String, Failure>> {
        let (schema, revision) = self.revision(at)?;
        outcome(
            target.options(schema).and_then(|options| revision.open()?.sql_with(None, &options)),
        )
    }

    /// Compares `to` with `from`, or else with a snapshot without tables.
    #[napi(catch_unwind)]
    pub fn diff(
        &self,
        from: Option<OldSide>,
        to: SnapshotIndex,
        target: TargetArguments,
        arguments: DiffArguments,
    ) -> Result<Either<Diff, Failure>> {
        let (schema, new) = self.revision(to)?;
        let old = match from {
            Some(OldSide { snapshot: Some(index) }) => {
                Ok(Some(Revision::Entry(item(schema.snapshots(), index)?)))
            }
            Some(OldSide { snapshot: None }) => new.parent(schema),
            None => Ok(None),
        };
        arguments.run(target.options(schema), |options| {
            let old = old?.map(Revision::open).transpose()?;
            new.open()?.diff_with(old.as_ref(), None, options)
        })
    }

    fn revision(&self, at: SnapshotIndex) -> Result<(&ProjectSchema, Revision<'_>)> {
        let schema = item(self.inner.schemas(), at.schema)?;
        let entry = at.snapshot.map(|index| item(schema.snapshots(), index)).transpose()?;
        Ok((schema, entry.map_or(Revision::Working(schema), Revision::Entry)))
    }
}

impl TargetArguments {
    fn options(&self, schema: &ProjectSchema) -> std::result::Result<SqlOptions, Report> {
        match self.target_schema.as_deref() {
            Some(name) => diff::sql_options(Some(name)),
            None => schema.sql_options(self.env.as_deref()),
        }
    }
}

fn item<T>(list: &[T], index: u32) -> Result<&T> {
    list.get(index as usize).ok_or_else(|| Error::from_reason("the project has no such item"))
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct ProjectOutline<'a> {
    root: &'a Path,
    dialect: &'static str,
    config_path: &'a Path,
    files: Vec<FileOutline>,
    schemas: Vec<SchemaOutline<'a>>,
}

#[derive(Serialize)]
struct FileOutline {
    /// A file that nothing lists may have any name, and is shown as in its report.
    path: String,
    kind: Option<&'static str>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct SchemaOutline<'a> {
    name: &'a str,
    engine: &'static str,
    working: Option<&'a Path>,
    working_path: &'a Path,
    manifest: Option<&'a Path>,
    manifest_path: &'a Path,
    stored: &'a [std::path::PathBuf],
    snapshots: Vec<SnapshotOutline<'a>>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct SnapshotOutline<'a> {
    id: &'a str,
    label: &'a str,
    parent_id: Option<&'a str>,
    is_draft: bool,
    is_current: bool,
    path: &'a Path,
}

impl<'a> ProjectOutline<'a> {
    fn of(project: &'a spec::Project) -> Self {
        let file = |file: &ProjectFile| FileOutline {
            path: file.path().to_string_lossy().into_owned(),
            kind: file.kind().map(Kind::as_str),
        };
        let snapshot = |snapshot: &'a ProjectSnapshot| SnapshotOutline {
            id: snapshot.id(),
            label: snapshot.label(),
            parent_id: snapshot.parent_id(),
            is_draft: snapshot.is_draft(),
            is_current: snapshot.is_current(),
            path: snapshot.path(),
        };
        let schema = |schema: &'a ProjectSchema| SchemaOutline {
            name: schema.name(),
            engine: schema.engine(),
            working: schema.working(),
            working_path: schema.working_path(),
            manifest: schema.manifest(),
            manifest_path: schema.manifest_path(),
            stored: schema.stored(),
            snapshots: schema.snapshots().iter().map(snapshot).collect(),
        };
        Self {
            root: project.root(),
            dialect: project.dialect().as_str(),
            config_path: project.config_path(),
            files: project.files().iter().map(file).collect(),
            schemas: project.schemas().iter().map(schema).collect(),
        }
    }
}
