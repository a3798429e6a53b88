//! Finds the PostgreSQL schema that a configuration's environments name.

use std::path::Path;

use spec_document::words::{did_you_mean, quote, quoted_list};
use spec_document::{Format, Location, Node, Speller};

use crate::check::{Finding, InvalidNodes};
use crate::engine::sql_options::schema_name_error;
use crate::file::rules::config::{self, SchemaEntry};
use crate::file::selection::{Request, select};
use crate::file::validation::{Settings, Validation, parse, read};
use crate::file::variables;
use crate::{Kind, Report, SqlOptions, code};

const DEFAULT_TARGET: &str = "public";

/// An environment, and the schema that it names.
struct Environment<'d> {
    name: &'d str,
    target: &'d str,
    at: Location,
}

/// Returns the options of the environment `env`, or else those that all environments agree on.
/// Only the entry `schema` of the configuration at `path` counts, or else every entry.
pub(super) fn sql_options(
    path: &Path,
    schema: Option<&str>,
    env: Option<&str>,
) -> Result<SqlOptions, Report> {
    let bytes = read(path, Some(Kind::Config))?;
    let parsed = parse(&bytes, Format::Yaml);
    let selection =
        select(path, &parsed.document, None, Request { kind: Some(Kind::Config), version: None });
    let config = Validation::of(parsed, selection, Settings::default());
    let invalid = config.invalid();
    let mut entries = config.root().map(|root| config::schemas(root, &invalid)).unwrap_or_default();
    entries.retain(|entry| schema.is_none_or(|name| entry.key.text() == name));
    let finding = match agreed_target(&entries, env, &invalid) {
        // Without a `SET`, the statements also serve a database that has the tables elsewhere.
        Ok(DEFAULT_TARGET) => return Ok(SqlOptions::default()),
        Ok(name) => return SqlOptions::default().target_schema(name),
        Err(finding) if env.is_some() => *finding,
        Err(finding) => {
            finding.note("the SQL names no schema, so the session's `search_path` decides")
        }
    };
    let report = Report::new(&config.into_document(), vec![finding]);
    let report = report.of_kind(Some(Kind::Config)).with_path(path);
    match env {
        Some(_) => Err(report.deny(&code::UNKNOWN_TARGET_SCHEMA)),
        None => Ok(SqlOptions::with_warning(report)),
    }
}

fn agreed_target<'d>(
    entries: &[SchemaEntry<'d>],
    env: Option<&str>,
    invalid: &InvalidNodes,
) -> Result<&'d str, Box<Finding>> {
    let hides_environments = |entry: &&SchemaEntry<'_>| match entry.settings.get("envs") {
        Some(envs) => invalid.at(envs),
        None => invalid.affects_keys(entry.settings),
    };
    if entries.is_empty() {
        return Err(invalid_config(Location::default()));
    }
    if let Some(entry) = entries.iter().find(hides_environments) {
        return Err(invalid_config(entry.key.into()));
    }
    let all = || entries.iter().flat_map(SchemaEntry::environments);
    let chosen = all().filter(|(key, _)| env.is_none_or(|name| key.text() == name));
    let chosen: Vec<_> = chosen
        .map(|(key, connection)| Environment::read(key, connection, invalid))
        .collect::<Result<_, _>>()?;
    let Some(first) = chosen.first() else {
        let names: Vec<_> = all().map(|(key, _)| key.text()).collect();
        return env.map_or(Ok(DEFAULT_TARGET), |env| Err(no_environment(env, &names)));
    };
    match chosen.iter().find(|other| other.target != first.target) {
        Some(other) => Err(disagreement(first, other)),
        None => Ok(first.target),
    }
}

impl<'d> Environment<'d> {
    fn read(
        key: Node<'d>,
        connection: Node<'d>,
        invalid: &InvalidNodes,
    ) -> Result<Self, Box<Finding>> {
        let name = key.text();
        if invalid.lacks(connection, "target-schema") {
            return Ok(Self { name, target: DEFAULT_TARGET, at: key.into() });
        }
        let Some(target) = invalid.text(connection.get("target-schema")) else {
            return Err(invalid_config(key.into()));
        };
        let cause = if variables::has_any(target.value) {
            Some("variables are not expanded".to_owned())
        } else {
            schema_name_error(target.value)
        };
        let Some(cause) = cause else {
            return Ok(Self { name, target: target.value, at: target.into() });
        };
        let message = format!("the `target-schema` of {} cannot be used: {cause}", quote(name));
        let finding = Finding::new(&code::UNKNOWN_TARGET_SCHEMA, target, message);
        Err(Box::new(finding.help("name the schema").setting("target-schema", "NAME")))
    }
}

fn invalid_config(at: Location) -> Box<Finding> {
    let message = "a mistake in the configuration may hide a `target-schema`";
    let finding = Finding::new(&code::UNKNOWN_TARGET_SCHEMA, at, message);
    let help = "validate and correct the configuration, or name the schema";
    Box::new(finding.help(help).setting("target-schema", "NAME"))
}

fn no_environment(env: &str, names: &[&str]) -> Box<Finding> {
    let help = match Speller::default().nearest(env, names.iter().copied()) {
        Some(near) => did_you_mean(near),
        None if names.is_empty() => "add it under `envs`".to_owned(),
        None => format!("choose {}", quoted_list(names.iter().copied(), "or")),
    };
    let message = format!("there is no environment {}", quote(env));
    Box::new(Finding::unplaced(&code::UNKNOWN_TARGET_SCHEMA, message).help(help))
}

fn disagreement(first: &Environment<'_>, other: &Environment<'_>) -> Box<Finding> {
    let message = format!(
        "the environment {} has its tables in the schema {}, but {} in {}",
        quote(other.name),
        quote(other.target),
        quote(first.name),
        quote(first.target)
    );
    let mut finding = Finding::new(&code::UNKNOWN_TARGET_SCHEMA, other.at, message)
        .related(first.at, format!("uses {}", quote(first.target)))
        .help("say which is meant");
    // Two entries of the configuration may each have an environment of this name.
    if first.name != other.name {
        finding = finding.setting("env", "NAME");
    }
    Box::new(finding.setting("target-schema", "NAME"))
}
