//! Which schemas apply to a value.

use std::collections::{HashSet, VecDeque};

use spec_document::Node;

use super::frame::{Because, Frame, Part};
use super::oracle::Oracle;
use super::unions::{self, Choice, Failure};

pub(super) struct Gathered<'a> {
    pub frame: Frame<'a>,
    /// The unions in which no one branch is to blame.
    pub failures: Vec<Failure<'a>>,
}

pub(super) fn gather<'a>(
    oracle: &Oracle<'a>,
    node: Node<'a>,
    schemas: &[Part<'a>],
    outer: Option<&'a Frame<'a>>,
) -> Gathered<'a> {
    let graph = oracle.graph;
    let mut frame =
        Frame { graph, node, outer, parts: Vec::new(), tagged: None, undecided: Vec::new() };
    let mut failures = Vec::new();
    let mut pending: VecDeque<Part<'a>> = schemas.iter().copied().collect();
    let mut seen = HashSet::new();
    while let Some(part) = pending.pop_front() {
        if !seen.insert(part.id) {
            continue;
        }
        frame.parts.push(part);
        pending.extend(graph.includes(part.id).into_iter().map(|id| part.leading_to(id)));
        pending.extend(conditional(oracle, node, part));
        for keyword in ["oneOf", "anyOf"] {
            match unions::choose(oracle, node, part.id, keyword) {
                Choice::Branches(branches) => {
                    pending.extend(branches.into_iter().map(|id| part.leading_to(id)));
                }
                Choice::Tagged(branch, tagged) => {
                    pending.push_back(part.leading_to(branch));
                    frame.tagged = Some(tagged);
                }
                Choice::Failed(failure, branches) => {
                    failures.push(failure);
                    frame.undecided.extend(branches);
                }
            }
        }
    }
    Gathered { frame, failures }
}

/// What `if` and the dependencies of `part` add for `node`.
fn conditional<'a>(oracle: &Oracle<'a>, node: Node<'a>, part: Part<'a>) -> Vec<Part<'a>> {
    let schema = &oracle.graph[part.id];
    let mut parts = Vec::new();
    if let Some(condition) = schema.under("if").next() {
        let holds = oracle.accepts(condition, node);
        let consequence = schema.under(if holds { "then" } else { "else" });
        // A condition that holds counts for `unevaluatedProperties`.
        let ids = holds.then_some(condition).into_iter().chain(consequence);
        parts.extend(ids.map(|id| Part { id, because: Because::Condition(condition) }));
    }
    for (name, id) in schema.named("dependencies").chain(schema.named("dependentSchemas")) {
        let key = node.get(name).and_then(Node::key);
        parts.extend(key.map(|key| Part { id, because: Because::Key(key) }));
    }
    parts
}
