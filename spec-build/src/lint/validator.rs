//! The lints that need a validator.

use std::collections::HashSet;

use jsonschema::{ValidationError, Validator};
use serde_json::{Value, json};

use crate::error::Problem;
use crate::graph::{Graph, Id, Keyword, keywords};
use crate::json::Json;
use crate::resolve;

/// Checks the roots and the targets of references against their meta-schemas. Checking whole
/// files would miss what the meta-schema does not know, such as `$defs` in draft 7.
pub(super) fn meta_schema(graph: &Graph, schemas: &[Id]) -> Vec<Problem> {
    let inner: HashSet<Id> = schemas
        .iter()
        .flat_map(|&id| &graph[id].keywords)
        .filter(|keyword| keyword.role != keywords::Role::Reference)
        .flat_map(Keyword::schemas)
        .collect();
    let mut problems = Vec::new();
    for node in schemas.iter().filter(|id| !inner.contains(id)).map(|&id| &graph[id]) {
        let mut value = node.json.to_value();
        let Some(members) = value.as_object_mut() else { continue };
        let (draft, uri) = keywords::describe(node.draft);
        members.insert("$schema".to_owned(), uri.into());
        let Ok(validator) = jsonschema::meta::validator_for(&value) else { continue };
        let mut places = HashSet::new();
        for error in validator
            .iter_errors(&value)
            .filter(|error| places.insert(error.instance_path().to_string()))
        {
            let message = format!("not a valid schema of {draft}: {}", brief(&error));
            problems.push(node.file.problem(descend(&node.json, &error).at, message));
        }
    }
    if problems.is_empty() {
        problems = invalid_patterns(graph, schemas);
    }
    problems.sort();
    problems.dedup();
    problems
}

/// The meta-schemas only annotate patterns, yet no validator compiles a broken one.
fn invalid_patterns(graph: &Graph, schemas: &[Id]) -> Vec<Problem> {
    let mut problems = Vec::new();
    for node in schemas.iter().map(|&id| &graph[id]) {
        let named = node.data("patternProperties").map(Json::members).unwrap_or_default();
        let own = node.data("pattern").and_then(|json| Some((json.as_str()?, json.at)));
        for (pattern, at) in named.iter().map(|(key, json)| (&**key, json.at)).chain(own) {
            if matcher(pattern).is_none() {
                problems.push(
                    node.file.problem(at, format!("`{pattern}` is not a regular expression")),
                );
            }
        }
    }
    problems
}

/// Checks a schema's `default` and `examples` against the schema itself.
pub(super) fn samples(graph: &Graph, id: Id, warnings: &mut Vec<Problem>) {
    let node = &graph[id];
    let examples = node.data("examples").map(Json::items).unwrap_or_default();
    let default = node.data("default").map(|default| ("the default", default));
    let mut samples = default
        .into_iter()
        .chain(examples.iter().map(|example| ("the example", example)))
        .peekable();
    if samples.peek().is_none() {
        return;
    }
    let schema =
        resolve::to_json(graph, id, resolve::Options { id: None, share_all: true }).to_value();
    let validator = match compile(&schema) {
        Ok(validator) => validator,
        Err(error) => {
            return warnings
                .push(node.problem(format!("the schema does not compile: {}", brief(&error))));
        }
    };
    for (what, sample) in samples {
        if let Err(error) = validator.validate(&sample.to_value()) {
            let message = format!("{what} does not match its own schema: {}", brief(&error));
            warnings.push(node.file.problem(descend(sample, &error).at, message));
        }
    }
}

pub(super) fn may_match(pattern: &str, key: &str) -> bool {
    matcher(pattern).is_none_or(|matcher| matcher.is_valid(&key.into()))
}

fn matcher(pattern: &str) -> Option<Validator> {
    compile(&json!({ "pattern": pattern })).ok()
}

fn compile(schema: &Value) -> Result<Validator, ValidationError<'static>> {
    jsonschema::options().offline().should_validate_formats(true).build(schema)
}

/// The error's message, without a whole object quoted in it.
fn brief(error: &ValidationError<'_>) -> String {
    if error.instance().is_object() || error.instance().is_array() {
        error.masked_with("the value").to_string()
    } else {
        error.to_string()
    }
}

/// The part of `json` that `error` is about.
fn descend<'a>(json: &'a Json, error: &ValidationError<'_>) -> &'a Json {
    error.instance_path().as_str().split('/').skip(1).fold(json, |json, segment| {
        let item = || json.items().get(segment.parse::<usize>().ok()?);
        json.get(&referencing::unescape_segment(segment)).or_else(item).unwrap_or(json)
    })
}
