//! The rules that a JSON Schema cannot state, or cannot explain.
//!
//! They also run on a document with structural errors. Each reads a typed view, in which what is
//! broken is absent, so that one mistake does not lead to more findings.

pub(crate) mod config;
pub(crate) mod manifest;

use spec_document::Node;

use super::snapshot::snapshot_nodes;
use crate::check::{Finding, InvalidNodes, RuleContext};
use crate::engine::id_history::IdPolicy;
use crate::{Kind, engine};

/// Runs the rules for a file of `kind` and `engine`, which skip the `invalid` nodes. Only
/// PostgreSQL's tables have rules.
pub(crate) fn check(
    kind: Kind,
    engine: Option<&str>,
    root: Node<'_>,
    invalid: &InvalidNodes,
    ids: IdPolicy<'_>,
) -> Vec<Finding> {
    let mut cx = RuleContext::default();
    match kind {
        Kind::Config => config::check(root, invalid, &mut cx),
        Kind::Manifest => {
            manifest::check(&manifest::Manifest::read(root, invalid), engine, &mut cx);
        }
        Kind::Tables | Kind::Stored | Kind::Working => {
            if let Some(nodes) = snapshot_nodes(kind, root).filter(|_| engine == Some(engine::NAME))
            {
                engine::rules::check(nodes, invalid, ids, &mut cx);
            }
        }
    }
    cx.finish()
}

/// Runs the one rule that holds even for the structure alone: reading a file changes none of its numbers.
/// The published version has only integers that are exact.
pub(crate) fn check_numbers(
    version: Option<&str>,
    root: Node<'_>,
    invalid: &InvalidNodes,
) -> Vec<Finding> {
    match version {
        None | Some(engine::PUBLISHED_VERSION) => Vec::new(),
        Some(_) => engine::rules::inexact_numbers(root, invalid),
    }
}
