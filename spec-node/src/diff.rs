//! Compares two snapshots.

use std::time::Duration;

use napi::bindgen_prelude::Uint8Array;
use napi::{Either, Result};
use napi_derive::napi;
use spec::npm::{self, Operand};
use spec::{Changes, DiffOptions, Input, Report, SqlOptions};

use crate::arguments;
use crate::report::{Failure, RenderedReport, outcome, outcome_with, render, to_json};
use crate::value::FileValue;

/// The options of a comparison and of its migration.
#[napi(object)]
#[derive(Debug)]
pub struct DiffArguments {
    /// What objects are matched by.
    pub by: String,
    /// The codes to accept.
    pub allow: Vec<String>,
    /// The codes to make errors.
    pub deny: Vec<String>,
    /// The zone of the times that have none.
    pub time_zone: Option<String>,
    /// Whether the migration is an online one.
    pub online: bool,
    /// The lock timeout, in milliseconds.
    pub lock_timeout: Option<u32>,
}

/// What a comparison finds.
#[napi(object)]
#[derive(Debug)]
pub struct Diff {
    /// The list of changes as JSON.
    pub changes: String,
    /// The changes as the command displays them.
    pub text: String,
    /// The report of the hazards.
    pub report: RenderedReport,
    /// The migration, or why there is none.
    pub sql: Either<String, Failure>,
}

impl DiffArguments {
    /// Returns what `compare` finds with these options, and its migration for `sql`.
    pub(crate) fn run(
        self,
        sql: std::result::Result<SqlOptions, Report>,
        compare: impl FnOnce(&DiffOptions) -> std::result::Result<Changes, Report>,
    ) -> Result<Either<Diff, Failure>> {
        let codes = |names: &[String]| -> Result<Vec<_>> {
            names.iter().map(|name| arguments::code(name)).collect()
        };
        let (allow, deny) = (codes(&self.allow)?, codes(&self.deny)?);
        let options =
            DiffOptions::default().match_by(arguments::match_by(&self.by)?).online(self.online);
        let options =
            self.time_zone.as_deref().into_iter().try_fold(options, DiffOptions::time_zone);
        let compared = sql.and_then(|sql| {
            let changes = compare(&options?)?;
            Ok((changes, sql))
        });
        outcome_with(compared, |(changes, sql)| {
            let changes = allow.into_iter().fold(changes, Changes::allow);
            let changes = deny.into_iter().fold(changes, Changes::deny);
            let timeout = self.lock_timeout.map(|own| Duration::from_millis(own.into()));
            let sql = timeout.into_iter().fold(sql, SqlOptions::lock_timeout);
            Ok(Diff {
                changes: to_json(&changes.iter().as_slice())?,
                text: changes.to_string(),
                report: render(changes.report())?,
                sql: outcome(changes.sql_with(&sql))?,
            })
        })
    }
}

/// A snapshot as a value.
#[napi(object)]
#[derive(Debug)]
pub struct SnapshotValue {
    /// The value as JSON.
    pub json: String,
    /// The path of the schema that it was read with, if that is known.
    pub schema: Option<String>,
}

/// Compares two texts or values. Without `old`, every table is new.
#[napi(catch_unwind)]
pub fn diff(
    old: Option<Either<Uint8Array, SnapshotValue>>,
    new_side: Either<Uint8Array, SnapshotValue>,
    engine_version: Option<String>,
    target_schema: Option<String>,
    arguments: DiffArguments,
) -> Result<Either<Diff, Failure>> {
    let version = engine_version.as_deref();
    let old = old.map(|old| operand("<old>", old, version)).transpose()?;
    let new = operand("<new>", new_side, version)?;
    arguments.run(sql_options(target_schema.as_deref()), |options| {
        npm::diff(old.transpose()?.as_ref(), &new?, version, options)
    })
}

fn operand(
    name: &str,
    side: Either<Uint8Array, SnapshotValue>,
    version: Option<&str>,
) -> Result<std::result::Result<Operand, Report>> {
    Ok(match side {
        Either::A(text) => Input::read(name, &*text)
            .map(|input| Operand::Text(arguments::with_version(input, version))),
        Either::B(SnapshotValue { json, schema }) => {
            let schema = schema.as_deref().map(arguments::schema).transpose()?;
            Ok(Operand::Value(FileValue::from_json(&json)?.to_value()?, schema))
        }
    })
}

pub(crate) fn sql_options(target_schema: Option<&str>) -> std::result::Result<SqlOptions, Report> {
    target_schema.into_iter().try_fold(SqlOptions::default(), SqlOptions::target_schema)
}
