//! Checking a document against a JSON Schema, and saying what is wrong in the user's words.
//!
//! A valid document costs one pass of `jsonschema` over the tree. Only an invalid one pays for a
//! second validator, built to explain, and for turning its errors into findings.

mod branches;
mod context;
mod dispatch;
mod expected;
mod explain;
mod instance;
mod keys;
mod tangle;
mod values;

use std::borrow::Cow;

use instance::Tree;
use jsonschema::Validator;
use once_cell::sync::OnceCell;
use serde_json::Value;

use crate::code;
use crate::document::Node;
use crate::finding::Finding;

/// A compiled schema.
pub(crate) struct Checker {
    schema: Cow<'static, Value>,
    /// Or why the schema does not compile.
    judge: Result<Validator<Tree>, String>,
    explainer: OnceCell<Option<(Value, Validator<Tree>)>>,
}

impl Checker {
    pub(crate) fn new(schema: Cow<'static, Value>) -> Self {
        Self { judge: compile(&schema), schema, explainer: OnceCell::new() }
    }

    /// What keeps the schema itself from being used.
    pub(crate) fn fault(&self) -> Option<Finding> {
        let cause = self.judge.as_ref().err()?;
        Some(Finding::unplaced(
            &code::INVALID_SCHEMA,
            format!("the schema cannot be used: {cause}"),
        ))
    }

    /// Nothing if the schema accepts `root`; else at least one error.
    pub(crate) fn check(&self, root: Node<'_>) -> Vec<Finding> {
        let Ok(judge) = &self.judge else { return self.fault().into_iter().collect() };
        if judge.is_valid(root) {
            return Vec::new();
        }
        let explainer = self.explainer.get_or_init(|| explainer(&self.schema));
        let explain = |(schema, validator): &(Value, Validator<Tree>)| {
            explain::explain(schema, root, validator.iter_errors(root))
        };
        let mut findings = explainer.as_ref().map(explain).unwrap_or_default();
        if findings.is_empty() {
            findings.push(Finding::new(
                &code::FORBIDDEN_VALUE,
                root,
                "the schema does not accept this file",
            ));
        }
        findings
    }
}

/// A validator whose errors can be explained, and the schema that they point into.
fn explainer(schema: &Value) -> Option<(Value, Validator<Tree>)> {
    if tangle::is_tangled(schema) {
        return None;
    }
    let with_validator = |schema: Value| compile(&schema).ok().map(|validator| (schema, validator));
    // The rewriting breaks a schema that has a reference into one of its own `oneOf`s.
    with_validator(dispatch::rewrite(schema)).or_else(|| with_validator(schema.clone()))
}

fn compile(schema: &Value) -> Result<Validator<Tree>, String> {
    // Offline even if another crate in the build turns on `jsonschema`'s HTTP client.
    let options = jsonschema::options_for::<Tree>().offline().should_validate_formats(true);
    options.build(schema).map_err(|error| match error.instance_path().as_str() {
        "" => error.masked_with("it").to_string(),
        pointer => error.masked_with(format!("the value at {pointer}")).to_string(),
    })
}
