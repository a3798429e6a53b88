//! Explains why a schema refuses a value, with one finding for each mistake.
//!
//! A walk goes over the schema and the value together. It asks the validator only whether a value
//! is valid, descends only into invalid values, and takes one branch of each union. So it visits
//! each value once.

mod collector;
mod context;
mod conversions;
mod expected;
mod forbidden;
mod frame;
mod ignored_keywords;
mod items;
mod keys;
mod members;
mod misplaced_keys;
mod unions;
mod values;

use spec_document::Node;
use spec_document::words::quote;
use spec_schema::__private::{MAX_BACKTRACKING_STEPS, UnfinishedMatch};
use spec_schema::{Id, Validator, applicable};

use super::advisor::Advisor;
use super::finding::Finding;
use crate::code;
use collector::Collector;
use context::Context;
use expected::Expected;
use frame::{AppliedSchema, Frame, Reason};
use unions::{Choice, Failure};

/// Returns no errors if the schema accepts `root`, which costs one pass, and else at least one.
pub(crate) fn schema_errors(
    validator: &Validator,
    advisor: &dyn Advisor,
    root: Node<'_>,
) -> Vec<Finding> {
    if validator.is_valid(root) {
        return Vec::new();
    }
    if let Some(unfinished) = validator.unfinished_match(root) {
        return vec![backtrack_limit(unfinished)];
    }
    let cx = Context::new(validator, advisor);
    let mut collector = Collector::new(advisor);
    let part = AppliedSchema { id: cx.graph.root(), reason: Reason::Always };
    refused(&cx, &mut collector, root, &[part], None);
    collector.into_findings()
}

/// Returns the only error of a document with such a match, since any other could follow from it.
fn backtrack_limit(UnfinishedMatch { subject, pattern }: UnfinishedMatch<'_, '_>) -> Finding {
    let message = format!(
        "the pattern {} cannot be checked here within the limit of {MAX_BACKTRACKING_STEPS} steps",
        quote(pattern)
    );
    Finding::new(&code::LIMIT_EXCEEDED, subject, message)
        .help("shorten this text, or write the pattern without look-arounds and back-references")
}

/// Explains `node`, which one of `schemas` refuses. The limit on nesting bounds this recursion.
fn refused<'a>(
    cx: &Context<'a>,
    collector: &mut Collector<'_>,
    node: Node<'a>,
    schemas: &[AppliedSchema<'a>],
    outer: Option<&'a Frame<'a>>,
) {
    let before = collector.mistakes;
    let Applied { frame, failures } = applied_schemas(cx, node, schemas, outer);
    let mut wanted_keys = Vec::new();
    for failure in failures {
        match failure {
            Failure::Lacks(keys) => wanted_keys.push(keys),
            Failure::Unexpected(schemas) => {
                collector.add(Expected::of(cx.graph, &schemas).finding(cx, &frame), node);
            }
            Failure::UnknownTag { value, schemas } => {
                collector
                    .add(Expected::of(cx.graph, &schemas).unknown_tag(cx, &frame, value), value);
            }
            Failure::Several(branches) => collector.add(unions::several(&frame, &branches), node),
        }
    }
    for &part in &frame.parts {
        values::check(cx, collector, &frame, part.id);
        forbidden::check(cx, collector, &frame, part);
    }

    let mut enter =
        |collector: &mut Collector<'_>, inner: Node<'a>, schemas: &[AppliedSchema<'a>]| {
            if !schemas.iter().all(|part| cx.accepts(part.id, inner)) {
                refused(cx, collector, inner, schemas, Some(&frame));
            }
        };
    if node.is_map() {
        let has_unknown_keys = members::check(cx, collector, &frame, &mut enter);
        // Missing keys come last, since a stray key in an inner map may be the one that is missing
        // here.
        keys::missing(cx, collector, &frame, wanted_keys, has_unknown_keys);
    } else if node.is_list() {
        items::check(cx, collector, &frame, &mut enter);
    }

    // Dynamic references and schemas that include themselves can hide the cause from the walk.
    if collector.mistakes == before {
        let message = format!("the schema does not accept {}", frame.subject());
        collector.add(Finding::new(&code::FORBIDDEN_VALUE, node, message), node);
    }
}

struct Applied<'a> {
    pub frame: Frame<'a>,
    /// The unions for which no single branch could be chosen.
    pub failures: Vec<Failure<'a>>,
}

fn applied_schemas<'a>(
    cx: &Context<'a>,
    node: Node<'a>,
    schemas: &[AppliedSchema<'a>],
    outer: Option<&'a Frame<'a>>,
) -> Applied<'a> {
    let graph = cx.graph;
    let mut frame =
        Frame { graph, node, outer, parts: Vec::new(), tagged: None, undecided: Vec::new() };
    let mut failures = Vec::new();
    let starts = schemas.iter().map(|part| (part.id, part.reason));
    let parts = applicable::expand(graph, starts, |id, reason| {
        let mut next = conditional(cx, node, id);
        for keyword in ["oneOf", "anyOf"] {
            match unions::choose(cx, node, id, keyword) {
                Choice::Branches(branches) => {
                    next.extend(branches.into_iter().map(|id| (id, reason)));
                }
                Choice::Tagged(branch, tagged) => {
                    next.push((branch, reason));
                    frame.tagged = Some(tagged);
                }
                Choice::Failed(failure, branches) => {
                    failures.push(failure);
                    frame.undecided.extend(branches);
                }
            }
        }
        next
    });
    frame.parts = parts.into_iter().map(|(id, reason)| AppliedSchema { id, reason }).collect();
    Applied { frame, failures }
}

/// Returns what `if` and the dependencies of the schema `id` add for `node`.
fn conditional<'a>(cx: &Context<'a>, node: Node<'a>, id: Id) -> Vec<(Id, Reason<'a>)> {
    let schema = &cx.graph[id];
    let mut parts = Vec::new();
    if let Some(condition) = schema.subschemas("if").next() {
        let holds = cx.accepts(condition, node);
        let consequence = schema.subschemas(if holds { "then" } else { "else" });
        // A condition that holds counts for `unevaluatedProperties`.
        let ids = holds.then_some(condition).into_iter().chain(consequence);
        parts.extend(ids.map(|id| (id, Reason::Condition(condition))));
    }
    for (name, id) in schema.named("dependencies").chain(schema.named("dependentSchemas")) {
        let key = node.get(name).and_then(Node::key);
        parts.extend(key.map(|key| (id, Reason::Key(key))));
    }
    parts
}
