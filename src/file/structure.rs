//! Checking a file against its embedded schema.

use std::collections::HashMap;
use std::sync::{Arc, LazyLock, OnceLock};

use spec_document::{Document, Node};
use spec_schema::__private::PrecompiledValidator;
use spec_schema::{Resolver, Validator};

use super::advice::Advice;
use super::target::Target;
use crate::check::{Analysis, Finding, explain_refusal};
use crate::code::{self, Code};
use crate::embedded::{EmbeddedSchema, Scope, registry};

/// The rules of PostgreSQL that the schemas state too, so that editors know them.
const RULES_IN_SCHEMAS: [&Code; 4] =
    [&code::NUL_IN_DEFAULT, &code::NULL_DEFAULT, &code::REPEATED_COLUMN, &code::SYSTEM_COLUMN];

/// Adds the errors that the schemas of `target` find within `scope`.
pub(super) fn check(analysis: Analysis<'_>, target: Target, scope: Scope) -> Analysis<'_> {
    let find_errors = |document: &mut Document<'_>| {
        let Some(root) = document.root() else { return Vec::new() };
        if target.schemas().count() == 1 {
            return errors(target.schema, root, scope);
        }
        let own_errors = |schema| {
            let node =
                move |error: &Finding| error.at.node.map_or(root, |id| root.document().node(id));
            errors(schema, root, scope)
                .into_iter()
                .filter(move |error| target.schema_at(node(error)) == schema)
        };
        target.schemas().flat_map(own_errors).collect()
    };
    analysis.check_structure(|| validator(target.schema).as_ref().ok(), find_errors)
}

fn errors(schema: &'static EmbeddedSchema, root: Node<'_>, scope: Scope) -> Vec<Finding> {
    if passes(schema, root) {
        return Vec::new();
    }
    let mut errors = match validator(schema) {
        Ok(validator) => explain_refusal(validator, &Advice::new(schema), root),
        Err(cause) => vec![Finding::unplaced(&code::INVALID_SCHEMA, cause)],
    };
    // The errors past the limit are only counted, so any of them may be about the structure.
    if scope == Scope::Structure && errors.iter().all(|error| error.omitted == 0) {
        errors.retain(|error| !RULES_IN_SCHEMAS.contains(&error.code));
    }
    errors
}

/// Returns whether `schema` accepts `root`. This is all that a valid file needs.
pub(crate) fn passes(schema: &'static EmbeddedSchema, root: Node<'_>) -> bool {
    match precompiled(schema) {
        Some(validator) => validator.is_valid(root),
        None => validator(schema).as_ref().is_ok_and(|validator| validator.is_valid(root)),
    }
}

fn precompiled(schema: &EmbeddedSchema) -> Option<&'static PrecompiledValidator> {
    const PREPARED: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/precompiled.rs"));
    static VALIDATORS: [OnceLock<Option<PrecompiledValidator>>; PREPARED.len()] =
        [const { OnceLock::new() }; _];
    let index = PREPARED.iter().position(|&(path, _)| path == schema.path)?;
    VALIDATORS[index].get_or_init(|| PrecompiledValidator::new(PREPARED[index].1)).as_ref()
}

/// Returns the validator of the parts of `schema`, which is loaded on first use. The build script
/// compiles no patterns, so an unusable one shows only here.
pub(crate) fn validator(schema: &'static EmbeddedSchema) -> &'static Result<Validator, String> {
    static VALIDATORS: LazyLock<HashMap<&str, OnceLock<Result<Validator, String>>>> =
        LazyLock::new(|| registry::all().map(|schema| (schema.path, OnceLock::new())).collect());
    VALIDATORS[schema.path].get_or_init(|| {
        let file = ("schema.json".into(), schema.text.into());
        let graph = Resolver::new().in_memory([file]).load("/schema.json");
        let validator = graph.and_then(|graph| match precompiled(schema) {
            Some(_) => Ok(Validator::lazy(Arc::new(graph), true)),
            None => Validator::new(graph, true),
        });
        validator.map_err(|error| error.to_string())
    })
}
