//! The rules that a JSON Schema cannot state, or cannot explain.
//!
//! They also run on a document with structural errors. Each reads a typed view, in which what is
//! broken is absent, so that one mistake does not lead to more findings.

pub(crate) mod config;
mod faults;
pub(crate) mod manifest;
mod out;
pub(crate) mod postgresql;
pub(crate) mod variables;

pub(crate) use faults::{Faults, Located};
use out::Out;
use spec_document::Node;

use crate::Kind;
use crate::check::Finding;

/// The rules for a list of tables.
type TableRules = fn(Node<'_>, &Faults, &mut Out);

/// Each engine that has such rules. A test holds this to the embedded schemas.
const ENGINES: [(&str, TableRules); 1] = [(postgresql::ENGINE, postgresql::check)];

/// What the rules find, given what the `earlier` stages found.
pub(crate) fn check(
    kind: Kind,
    engine: Option<&str>,
    root: Node<'_>,
    earlier: &[Finding],
) -> Vec<Finding> {
    let faults = Faults::new(earlier);
    let mut out = Out::default();
    match kind {
        Kind::Config => config::check(root, &faults, &mut out),
        Kind::Manifest => {
            manifest::check(&manifest::Manifest::read(root, &faults), engine, &mut out);
        }
        Kind::Tables | Kind::Stored | Kind::Working => {
            if let (Some(rules), Some(tables)) = (engine.and_then(table_rules), tables(kind, root))
            {
                rules(tables, &faults, &mut out);
            }
        }
    }
    out.finish()
}

fn table_rules(engine: &str) -> Option<TableRules> {
    ENGINES.iter().find(|&&(name, _)| name == engine).map(|&(_, rules)| rules)
}

/// The map that holds a file's description and tables.
pub(crate) fn snapshot(kind: Kind, root: Node<'_>) -> Option<Node<'_>> {
    match kind {
        Kind::Working => root.get("snapshot"),
        Kind::Stored => Some(root),
        _ => None,
    }
}

/// A file's list of tables.
pub(crate) fn tables(kind: Kind, root: Node<'_>) -> Option<Node<'_>> {
    if kind == Kind::Tables { Some(root) } else { snapshot(kind, root)?.get("tables") }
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
