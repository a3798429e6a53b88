//! The rules that a JSON Schema cannot state, or cannot explain.
//!
//! They also run on a document with structural errors. Each reads a typed view, in which what is
//! broken is absent, so that one mistake does not lead to more findings.

pub(crate) mod config;
pub(crate) mod manifest;

use std::cell::OnceCell;
use std::collections::HashSet;
use std::rc::Rc;

use spec_document::{Node, Speller};

use crate::check::{CappedFindings, Finding, InvalidNodes};
use crate::engine::id_history::IdHistory;
use crate::project::membership::Membership;
use crate::{Kind, engine};

/// The rules for a list of tables.
type TableRules = fn(Node<'_>, &InvalidNodes, &mut RuleContext);

/// The table rules of each engine. A test compares this list with the embedded schemas.
const ENGINES: [(&str, TableRules); 1] = [(engine::NAME, engine::rules::check)];

/// Runs the rules and returns their findings. They skip the nodes that earlier stages found
/// invalid.
pub(crate) fn check(
    kind: Kind,
    engine: Option<&str>,
    root: Node<'_>,
    earlier: &[Finding],
    membership: Option<&Membership>,
) -> Vec<Finding> {
    let invalid = InvalidNodes::new(earlier);
    let mut cx = RuleContext { membership: membership.cloned(), ..RuleContext::default() };
    match kind {
        Kind::Config => config::check(root, &invalid, &mut cx),
        Kind::Manifest => {
            manifest::check(&manifest::Manifest::read(root, &invalid), engine, &mut cx);
        }
        Kind::Tables | Kind::Stored | Kind::Working => {
            if let (Some(rules), Some(tables)) =
                (engine.and_then(table_rules), crate::file::snapshot::table_list(kind, root))
            {
                rules(tables, &invalid, &mut cx);
            }
        }
    }
    cx.finish()
}

fn table_rules(engine: &str) -> Option<TableRules> {
    ENGINES.iter().find(|&&(name, _)| name == engine).map(|&(_, rules)| rules)
}

#[derive(Default)]
pub(crate) struct RuleContext {
    pub speller: Speller,
    found: CappedFindings,
    membership: Option<Membership>,
    id_history: OnceCell<Option<Rc<IdHistory>>>,
}

impl RuleContext {
    pub(crate) fn push(&mut self, finding: Finding) {
        self.found.push(finding);
    }

    /// Returns the history of the file's ids, which is read when a mistake first needs it.
    pub(crate) fn id_history(&self) -> Option<Rc<IdHistory>> {
        self.id_history
            .get_or_init(|| IdHistory::read(self.membership.as_ref()).map(Rc::new))
            .clone()
    }

    /// Returns the findings, without warnings about nodes that have an error.
    fn finish(self) -> Vec<Finding> {
        let mut found = self.found.into_vec();
        let errors = found.iter().filter(|finding| finding.is_error());
        let broken: HashSet<_> = errors.filter_map(|finding| finding.at.node).collect();
        found.retain(|finding| {
            finding.is_error() || finding.at.node.is_none_or(|node| !broken.contains(&node))
        });
        found
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_rules_are_for_engines_that_have_schemas() {
        for (engine, _) in super::ENGINES {
            assert!(
                crate::schemas().iter().any(|schema| schema.engine() == Some(engine)),
                "{engine}"
            );
        }
    }
}
