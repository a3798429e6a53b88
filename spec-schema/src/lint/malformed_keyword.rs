//! Keywords whose values their draft's meta-schema refuses.
//!
//! The meta-schemas are not run: their errors name neither the keyword nor the cause, and they
//! know nothing of parts in another draft.

use std::collections::HashSet;

use referencing::Draft;
use spec_document::words::{did_you_mean, quoted_list};
use spec_document::{Node, NodeId, Speller, repeats};

use crate::error::Problem;
use crate::graph::keywords::{self, Role};
use crate::graph::{Graph, Id, draft_of};
use crate::sources::File;

const TYPES: [&str; 7] = ["array", "boolean", "integer", "null", "number", "object", "string"];

/// Checks `schemas` and all that is written inside them, unused definitions too.
pub(super) fn check(graph: &Graph, schemas: &[Id]) -> Vec<Problem> {
    let mut lint = Lint::default();
    for schema in schemas.iter().map(|&id| &graph[id]) {
        lint.schema(&schema.file, schema.source(), schema.draft);
    }
    lint.problems
}

#[derive(Default)]
struct Lint {
    seen: HashSet<(*const File, NodeId)>,
    problems: Vec<Problem>,
}

impl Lint {
    fn schema(&mut self, file: &File, schema: Node<'_>, inherited: Draft) {
        if !self.seen.insert((file, schema.id())) {
            return;
        }
        let draft = draft_of(file, schema, inherited).unwrap_or(inherited);
        for (key, value) in schema.members() {
            let name = key.text();
            let Some(known) = keywords::known(name).filter(|known| known.is_in(draft)) else {
                continue;
            };
            let inner = inner_schemas(name, known.role, value);
            let violation = if inner.iter().all(|inner| inner.is_map() || inner.as_bool().is_some())
            {
                violation(name, value, draft)
            } else {
                Some(keywords::must_hold_schemas(name))
            };
            if let Some(violation) = violation {
                let message =
                    format!("not a valid schema of {}: {violation}", keywords::describe(draft).0);
                self.problems.push(file.problem(value, message));
            }
            for inner in inner {
                self.schema(file, inner, draft);
            }
        }
    }
}

/// Returns the values in the positions where the keyword `name` takes schemas.
fn inner_schemas<'d>(name: &str, role: Role, value: Node<'d>) -> Vec<Node<'d>> {
    let members = value.members().map(|(_, member)| member);
    match role {
        Role::Schemas if value.is_list() && (keywords::holds_list(name) || name == "items") => {
            value.items().collect()
        }
        Role::Schemas => vec![value],
        Role::NamedSchemas => {
            members.filter(|member| name != "dependencies" || !member.is_list()).collect()
        }
        // A definition that is not a schema is a mistake only once something refers to it.
        Role::Address if matches!(name, "definitions" | "$defs") => {
            members.filter(|member| member.is_map()).collect()
        }
        _ => Vec::new(),
    }
}

fn violation(name: &str, value: Node<'_>, draft: Draft) -> Option<String> {
    let number = value.as_number().map(spec_document::Number::as_f64);
    let mut members = value.members().map(|(_, member)| member);
    let (fits, shape) = match name {
        "type" => return type_violation(value),
        "exclusiveMinimum" | "exclusiveMaximum" if draft == Draft::Draft4 => {
            (value.as_bool().is_some(), "true or false")
        }
        "exclusiveMinimum" | "exclusiveMaximum" => (number.is_some(), "a number, the limit itself"),
        "minimum" | "maximum" => (number.is_some(), "a number"),
        "multipleOf" => (number.is_some_and(|number| number > 0.0), "a number above 0"),
        "minLength" | "maxLength" | "minItems" | "maxItems" | "minProperties" | "maxProperties"
        | "minContains" | "maxContains" => (
            number.is_some_and(|number| number >= 0.0 && number.fract() == 0.0),
            "a whole number from 0",
        ),
        "pattern" | "format" | "$id" | "id" | "$ref" | "$anchor" | "$dynamicAnchor" => {
            (value.as_str().is_some(), "a string")
        }
        "uniqueItems" | "$recursiveAnchor" => (value.as_bool().is_some(), "true or false"),
        "enum" => (value.is_list(), "a list"),
        "required" => (is_list_of_names(value), "a list of names, each once"),
        "dependentRequired" => {
            (value.is_map() && members.all(is_list_of_names), "a map of lists of names")
        }
        "dependencies" => {
            let fits = value.is_map()
                && members.all(|member| !member.is_list() || is_list_of_names(member));
            (fits, "a map of schemas or lists of names")
        }
        "properties" | "patternProperties" | "dependentSchemas" | "definitions" | "$defs" => {
            (value.is_map(), "a map of schemas")
        }
        "items" if draft == Draft::Draft202012 => {
            (!value.is_list(), "one schema; a list of them belongs in `prefixItems`")
        }
        _ if keywords::holds_list(name) => {
            (value.items().next().is_some(), "a list of one schema or more")
        }
        _ => return None,
    };
    if fits {
        None
    } else if value.is_collection() {
        Some(format!("`{name}` must be {shape}"))
    } else {
        Some(format!("`{name}` must be {shape}, but is {value}"))
    }
}

fn is_list_of_names(value: Node<'_>) -> bool {
    let names: Vec<_> = value.items().collect();
    value.is_list()
        && names.iter().all(|name| name.as_str().is_some())
        && repeats(&names, Node::text).next().is_none()
}

fn type_violation(value: Node<'_>) -> Option<String> {
    let names = if value.is_list() { value.items().collect() } else { vec![value] };
    let Some(unknown) = names.iter().find(|name| !TYPES.contains(&name.text())) else {
        let is_fine = !names.is_empty() && repeats(&names, Node::text).next().is_none();
        return (!is_fine).then(|| "`type` must list one type or more, each once".to_owned());
    };
    let help = match Speller::default().nearest(unknown.text(), TYPES) {
        _ if unknown.is_null() => "write `\"null\"` in quotes".to_owned(),
        Some(meant) => did_you_mean(meant),
        None => format!("it takes {}", quoted_list(TYPES, "or")),
    };
    Some(format!("`type` cannot be {}; {help}", unknown.quoted()))
}
