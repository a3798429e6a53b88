//! The rules that a JSON Schema cannot state, or cannot explain.
//!
//! They also run on a document with structural errors. Each reads a typed view, in which what is
//! broken is absent, so that one mistake does not lead to more findings.

pub(crate) mod config;
mod faults;
pub(crate) mod manifest;
mod postgresql;
pub(crate) mod variables;

use std::collections::HashMap;

pub(crate) use faults::{Faults, Located};

use crate::Kind;
use crate::document::Node;
use crate::finding::{Finding, NodeId};
use crate::words::Speller;

/// Adds what the rules find to `findings`, which holds what the earlier stages found.
pub(crate) fn check(kind: Kind, engine: Option<&str>, root: Node<'_>, findings: &mut Vec<Finding>) {
    let faults = Faults::new(findings);
    let mut out = Out { speller: Speller::new(), found: Vec::new(), amendments: HashMap::new() };
    match (kind, engine, tables(kind, root)) {
        (Kind::Config, ..) => config::check(root, &faults, &mut out),
        (Kind::Manifest, ..) => {
            manifest::check(&manifest::Manifest::read(root, &faults), engine, &mut out);
        }
        (_, Some("PostgreSQL"), Some(tables)) => postgresql::check(tables, &faults, &mut out),
        _ => {}
    }
    findings.retain_mut(|finding| {
        match finding.at.node.and_then(|node| out.amendments.get(&node)) {
            Some(Amendment::Retract) => !finding.is_error(),
            Some(Amendment::Advise(help)) => {
                finding.help = Some(help.clone());
                true
            }
            None => true,
        }
    });
    // What has an error needs no warning as well.
    let faults = Faults::new(&out.found);
    let is_needless = |finding: &Finding| {
        !finding.is_error() && finding.at.node.is_some_and(|id| faults.at(root.document().node(id)))
    };
    findings.extend(out.found.into_iter().filter(|finding| !is_needless(finding)));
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

/// Where a rule puts what it finds.
struct Out {
    speller: Speller,
    found: Vec<Finding>,
    amendments: HashMap<NodeId, Amendment>,
}

enum Amendment {
    Retract,
    Advise(String),
}

impl Out {
    fn push(&mut self, finding: Finding) {
        self.found.push(finding);
    }

    /// Drops the schema's error about `node`. Some rules are in the schemas too, for editors to
    /// see, and can say here what is wrong and why.
    fn retract(&mut self, node: Node<'_>) {
        self.amendments.insert(node.id(), Amendment::Retract);
    }

    /// Gives the schema's error about `node` a better help.
    fn advise(&mut self, node: Node<'_>, help: impl Into<String>) {
        self.amendments.insert(node.id(), Amendment::Advise(help.into()));
    }
}
