//! The Node-API addon inside the npm package. `lib/` wraps it in the package's interface.
//!
//! Files and reports cross the boundary as JSON text. `JSON.parse` builds objects faster than
//! Node-API calls do, and takes `__proto__` for an ordinary key. Every export catches panics.

#![expect(clippy::needless_pass_by_value, reason = "`napi` passes owned arguments")]
#![expect(clippy::missing_errors_doc, reason = "the package's types document what throws")]

mod file;
pub mod schema;

use napi::{Either, Error, Result};
use napi_derive::napi;
use serde::Serialize;
use serde_json::json;
use spec::{Code, Dialect, DiffOptions, Input, Kind, MatchBy, Project, Report, SqlOptions};
use std::time::Duration;

/// A report that stands in place of a result.
#[napi(object)]
#[derive(Debug)]
pub struct Failure {
    /// The report as the command displays it.
    pub message: String,
    /// The report as JSON.
    pub report: String,
}

/// What `diff` finds.
#[napi(object)]
#[derive(Debug)]
pub struct Diff {
    /// The list of changes as JSON.
    pub changes: String,
    /// The changes as the command displays them.
    pub text: String,
    /// The report of the hazards as JSON.
    pub report: String,
    /// The migration, or why there is none.
    pub sql: Either<String, Failure>,
}

/// Returns the report of the file at `path` as JSON.
#[napi(catch_unwind)]
pub fn validate_file(
    path: String,
    kind: Option<String>,
    dialect: Option<String>,
    engine_version: Option<String>,
) -> Result<String> {
    let kind = kind.map(|name| lookup("kind", &name, Kind::from_name)).transpose()?;
    let input = Input::open(path).map(|input| with_version(input, engine_version.as_deref()));
    let report = match (input, parse_dialect(dialect)?) {
        (Ok(input), Some(dialect)) => input.with_dialect(dialect).validate(kind),
        (Ok(input), None) => input.validate(kind),
        (Err(report), _) => report,
    };
    to_json(&report)
}

/// Returns the reports of the project around `path` as JSON.
#[napi(catch_unwind)]
pub fn validate_project(path: String, dialect: Option<String>) -> Result<String> {
    let project = match parse_dialect(dialect)? {
        Some(dialect) => Project::discover_for(path, dialect),
        None => Project::discover(path),
    };
    let files = project.map_or_else(|report| vec![report], |found| found.validate().files().into());
    to_json(&json!({"valid": files.iter().all(Report::is_valid), "files": files}))
}

/// The options of `diff`.
#[napi(object)]
#[derive(Debug)]
pub struct DiffArguments {
    /// What objects are matched by.
    pub by: String,
    /// The codes to accept.
    pub allow: Vec<String>,
    /// The codes to make errors.
    pub deny: Vec<String>,
    /// The version of each text that names none.
    pub engine_version: Option<String>,
    /// The zone of the times that have none.
    pub time_zone: Option<String>,
    /// Whether the migration is an online one.
    pub online: bool,
    /// The lock timeout, in milliseconds.
    pub lock_timeout: Option<u32>,
}

/// Compares two snapshots. Without `old_text`, every table is new.
#[napi(catch_unwind)]
pub fn diff(
    old_text: Option<&[u8]>,
    new_text: &[u8],
    arguments: DiffArguments,
) -> Result<Either<Diff, Failure>> {
    let DiffArguments { by, allow, deny, engine_version, time_zone, online, lock_timeout } =
        arguments;
    let by = lookup("match", &by, |name| match name {
        "id" => Some(MatchBy::Id),
        "name" => Some(MatchBy::Name),
        _ => None,
    })?;
    let compare = || {
        let mut options = DiffOptions::default().match_by(by).online(online);
        if let Some(name) = &time_zone {
            options = options.time_zone(name)?;
        }
        let read =
            |name, text| Ok(with_version(Input::read(name, text)?, engine_version.as_deref()));
        let old = old_text.map(|old| read("<old>", old)).transpose()?;
        read("<new>", new_text)?.diff_with(old.as_ref(), None, &options)
    };
    let mut changes = match compare() {
        Ok(changes) => changes,
        Err(report) => return failure(&report).map(Either::B),
    };
    for name in allow {
        changes = changes.allow(lookup("code", &name, Code::find)?);
    }
    for name in deny {
        changes = changes.deny(lookup("code", &name, Code::find)?);
    }
    let timeout = lock_timeout.map(|own| Duration::from_millis(own.into()));
    let sql_options = timeout.into_iter().fold(SqlOptions::default(), SqlOptions::lock_timeout);
    Ok(Either::A(Diff {
        changes: to_json(&changes.iter().as_slice())?,
        text: changes.to_string(),
        report: to_json(changes.report())?,
        sql: outcome(changes.sql_with(&sql_options))?,
    }))
}

/// Panics, so that a test can show that a panic does not end the host.
///
/// # Panics
///
/// Always panics.
#[napi(catch_unwind)]
pub fn panic_for_test() {
    panic!("a test asked for this panic");
}

fn with_version(input: Input, version: Option<&str>) -> Input {
    match version {
        Some(version) => input.with_engine_version(version),
        None => input,
    }
}

fn outcome(result: std::result::Result<String, Report>) -> Result<Either<String, Failure>> {
    match result {
        Ok(text) => Ok(Either::A(text)),
        Err(report) => failure(&report).map(Either::B),
    }
}

fn failure(report: &Report) -> Result<Failure> {
    Ok(Failure { message: report.to_string(), report: to_json(report)? })
}

fn to_json(value: &impl Serialize) -> Result<String> {
    serde_json::to_string(value).map_err(|error| Error::from_reason(error.to_string()))
}

fn parse_dialect(name: Option<String>) -> Result<Option<Dialect>> {
    name.map(|name| lookup("dialect", &name, Dialect::from_name)).transpose()
}

/// Returns what `find` finds for `name`, or an error that calls it an unknown `what`.
fn lookup<T>(what: &str, name: &str, find: impl FnOnce(&str) -> Option<T>) -> Result<T> {
    find(name).ok_or_else(|| Error::from_reason(format!("unknown {what} {name:?}")))
}
