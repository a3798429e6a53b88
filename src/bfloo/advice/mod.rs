//! All that bfloo adds to what the schemas say about a mistake: its own reasons, and advice for
//! habits from SQL, Prisma and Compose.

mod columns;
mod config;
mod keys;
mod names;
mod place;
mod reasons;
mod sql;
mod tip;

use place::Place;
use spec_document::Node;
use tip::Tip;

use super::rules::postgresql;
use crate::Kind;
use crate::check::{Advisor, Finding};
use crate::embedded::Entry;

/// The advisor for the files of one schema.
pub(super) struct Advice(pub &'static Entry);

impl Advisor for Advice {
    fn synonyms(&self, key: &str) -> &'static [&'static str] {
        keys::synonyms(key)
    }

    fn word(&self, draft: Finding, node: Node<'_>) -> Finding {
        match self.0.kind {
            Kind::Config => config::word(draft, node),
            Kind::Tables | Kind::Stored | Kind::Working
                if self.0.engine == Some(postgresql::ENGINE) =>
            {
                in_tables(draft, node)
            }
            _ => draft,
        }
    }
}

fn in_tables(draft: Finding, node: Node<'_>) -> Finding {
    let Some(place) = Place::of(node) else { return draft };
    if let Some(finding) = reasons::finding(&draft, &place) {
        return finding;
    }
    let tip = if node.is_key() {
        keys::help(&place).map(Tip::Help)
    } else {
        names::tip(&place)
            .or_else(|| columns::tip(&place))
            .or_else(|| sql::help(&place).map(Tip::Help))
    };
    match tip {
        Some(tip) => tip.add_to(draft, node),
        None => draft,
    }
}
