//! Explains why a schema refuses a value, with one finding for each mistake.
//!
//! A walk goes over the schema and the value together. It asks the validator only whether a value
//! is valid, descends only into invalid values, and takes one branch of each union. So it visits
//! each value once.

mod collector;
mod context;
mod expected;
mod forbidden;
mod frame;
mod ignored_keywords;
mod items;
mod keys;
mod members;
mod memo;
mod misplaced_keys;
mod type_hints;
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
use frame::{AppliedSchema, Frame, Reason};
use unions::{Choice, Failure};

/// Returns no errors if the schema accepts `root`, which costs one pass, and else at least one.
pub(crate) fn schema_errors(
    validator: &Validator,
    advisor: &dyn Advisor,
    root: Node<'_>,
) -> Vec<Finding> {
    if validator.is_valid(root) { Vec::new() } else { explain_refusal(validator, advisor, root) }
}

/// Returns the errors of `root`, which the schema is known to refuse.
pub(crate) fn explain_refusal(
    validator: &Validator,
    advisor: &dyn Advisor,
    root: Node<'_>,
) -> Vec<Finding> {
    if let Some(unfinished) = validator.unfinished_match(root) {
        return vec![backtrack_limit(unfinished)];
    }
    let cx = Context::new(validator, advisor);
    let mut collector = Collector::new(advisor);
    let part = AppliedSchema { id: cx.graph.root(), reason: Reason::Always };
    explain(&cx, &mut collector, root, &[part], None);
    // Every finding rests on the validator's answers, so none can be trusted if it lacks a part.
    match validator.compile_error() {
        Some(cause) => vec![Finding::unplaced(
            &code::INVALID_SCHEMA,
            format!("the schema does not compile: {cause}"),
        )],
        None => collector.into_findings(),
    }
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
fn explain<'a>(
    cx: &Context<'a>,
    collector: &mut Collector<'_>,
    node: Node<'a>,
    schemas: &[AppliedSchema<'a>],
    outer: Option<&'a Frame<'a>>,
) {
    let before = collector.mistakes;
    let frame = walk(cx, collector, node, schemas, outer);
    // Dynamic references and schemas that include themselves can hide the cause from the walk.
    if collector.mistakes == before {
        let message = format!("the schema does not accept {}", frame.subject());
        collector.add(Finding::new(&code::FORBIDDEN_VALUE, node, message), node);
    }
}

/// Adds the findings in `node`, and returns its frame. A valid node gets none.
fn walk<'a>(
    cx: &Context<'a>,
    collector: &mut Collector<'_>,
    node: Node<'a>,
    schemas: &[AppliedSchema<'a>],
    outer: Option<&'a Frame<'a>>,
) -> Frame<'a> {
    let Applied { frame, failures } = applied_schemas(cx, node, schemas, outer);
    let mut wanted_keys = Vec::new();
    for failure in failures {
        match failure {
            Failure::Lacks(keys) => wanted_keys.push(keys),
            Failure::Unexpected(schemas) => {
                collector.add(cx.expected(&schemas).finding(cx, &frame), node);
            }
            Failure::UnknownTag { value, schemas } => {
                collector.add(cx.expected(&schemas).unknown_tag(cx, &frame, value), value);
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
            let size = inner.subtree().len();
            if !schemas.is_empty() && is_dominant(size, node.subtree().len()) {
                walk(cx, collector, inner, schemas, Some(&frame));
            } else if !schemas.iter().all(|part| cx.accepts(part.id, inner)) {
                // A node that holds no others has exactly one finding.
                if size == 1 && collector.is_full() {
                    collector.omit(inner);
                } else {
                    explain(cx, collector, inner, schemas, Some(&frame));
                }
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
    frame
}

/// Returns whether a child of `size` nodes is most of a large parent. The walk enters such a child
/// without validating it first, or it would validate the same nodes once for each level above them.
fn is_dominant(size: usize, parent_size: usize) -> bool {
    size > 1000 && 2 * size > parent_size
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

#[cfg(test)]
mod tests {
    use super::is_dominant;

    #[test]
    fn only_most_of_a_large_parent_is_dominant() {
        assert!(is_dominant(6000, 10_000));
        assert!(!is_dominant(4000, 10_000) && !is_dominant(60, 100));
    }
}
