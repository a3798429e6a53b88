//! The walk itself.

use spec_build::Judge;
use spec_document::Node;

use super::expected::Expected;
use super::frame::{Because, Frame, Part};
use super::gather::{Gathered, gather};
use super::oracle::Oracle;
use super::said::Said;
use super::unions::Failure;
use super::{alternatives, forbidden, items, keys, members, values};
use crate::check::advisor::Advisor;
use crate::check::finding::Finding;
use crate::code;

/// At least one error for `root`, which the schema of `judge` refuses.
pub(crate) fn explain(judge: &Judge, advisor: &dyn Advisor, root: Node<'_>) -> Vec<Finding> {
    let oracle = Oracle::new(judge, advisor);
    let mut said = Said::new(advisor);
    let part = Part { id: oracle.graph.root(), because: Because::Always };
    refused(&oracle, &mut said, root, &[part], None);
    said.into_findings()
}

/// Explains `node`, which one of `schemas` refuses. The limit on nesting bounds this recursion.
fn refused<'a>(
    oracle: &Oracle<'a>,
    said: &mut Said<'_>,
    node: Node<'a>,
    schemas: &[Part<'a>],
    outer: Option<&'a Frame<'a>>,
) {
    let before = said.noticed;
    let Gathered { frame, failures } = gather(oracle, node, schemas, outer);
    let mut wanted_keys = Vec::new();
    for failure in failures {
        match failure {
            Failure::Lacks(keys) => wanted_keys.push(keys),
            Failure::Unexpected(schemas) => {
                said.add(Expected::of(oracle.graph, &schemas).finding(oracle, &frame), node);
            }
            Failure::UnknownTag { value, schemas } => {
                said.add(
                    Expected::of(oracle.graph, &schemas).unknown_tag(oracle, &frame, value),
                    value,
                );
            }
            Failure::Several(branches) => said.add(alternatives::several(&frame, &branches), node),
        }
    }
    for &part in &frame.parts {
        values::check(oracle, said, &frame, part.id);
        forbidden::check(oracle, said, &frame, part);
    }

    let mut enter = |said: &mut Said<'_>, inner: Node<'a>, schemas: &[Part<'a>]| {
        if !schemas.iter().all(|part| oracle.accepts(part.id, inner)) {
            refused(oracle, said, inner, schemas, Some(&frame));
        }
    };
    if node.is_map() {
        let has_unknown_keys = members::check(oracle, said, &frame, &mut enter);
        // Last, since a stray key in an inner map may be the one that is missing here.
        keys::missing(oracle, said, &frame, wanted_keys, has_unknown_keys);
    } else if node.is_list() {
        items::check(oracle, said, &frame, &mut enter);
    }

    // Dynamic references and schemas that include themselves can hide the cause from the walk.
    if said.noticed == before {
        let message = format!("the schema does not accept {}", frame.subject());
        said.add(Finding::new(&code::FORBIDDEN_VALUE, node, message), node);
    }
}
