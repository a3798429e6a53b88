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

use std::cell::OnceCell;
use std::collections::HashSet;

use place::{Owner, Place};
use spec_document::Node;
use spec_document::words::letters;
use tip::Tip;

use super::rules::postgresql;
use crate::Kind;
use crate::check::suggestion::{Applicability, Change, Destination, Suggestion};
use crate::check::{Advisor, Finding};
use crate::embedded::Entry;

/// The advisor for the files of one schema.
pub(super) struct Advice {
    schema: &'static Entry,
    /// The [colliding names](names::collisions) of the one file that it advises on.
    collisions: OnceCell<HashSet<String>>,
}

impl Advisor for Advice {
    fn synonyms(&self, key: &str) -> &'static [&'static str] {
        keys::synonyms(key)
    }

    fn typo_applicability(&self) -> Applicability {
        Applicability::Safe
    }

    /// The two dialects' spellings of a key differ only in their separators.
    fn are_same_word(&self, one: &str, other: &str) -> bool {
        letters(one) == letters(other)
    }

    fn word(&self, draft: Finding, node: Node<'_>) -> Finding {
        match self.schema.kind {
            Kind::Config => config::word(draft, node),
            Kind::Tables | Kind::Stored | Kind::Working
                if self.schema.engine == Some(postgresql::ENGINE) =>
            {
                self.in_tables(draft, node)
            }
            _ => draft,
        }
    }
}

impl Advice {
    pub(super) fn new(schema: &'static Entry) -> Self {
        Self { schema, collisions: OnceCell::new() }
    }

    fn in_tables(&self, mut draft: Finding, node: Node<'_>) -> Finding {
        let Some(place) = Place::of(node) else { return draft };
        if let Some(finding) = reasons::finding(&draft, &place) {
            return finding;
        }
        if let Some(name) = names::suggestion(&place) {
            let collisions =
                self.collisions.get_or_init(|| names::collisions(self.schema.kind, node));
            return draft.suggest(
                node,
                &name,
                Applicability::safe_if(!collisions.contains(node.text())),
            );
        }
        if let Some(fix) = draft.fix.as_mut().filter(|fix| moves_into_constraints(&place, fix)) {
            fix.applicability = Applicability::Safe;
        }
        let tip = if node.is_key() {
            keys::help(&place).map(Tip::Help)
        } else {
            columns::tip(&place).or_else(|| sql::help(&place).map(Tip::Help))
        };
        match tip {
            Some(tip) => tip.add_to(draft, node),
            None => draft,
        }
    }
}

/// Whether `fix` moves `nullable` or a bound from a column into its own `constraints`, where alone
/// it can be meant.
fn moves_into_constraints(place: &Place<'_>, fix: &Suggestion) -> bool {
    let Change::Move { to: Destination::Inside(inner), .. } = &fix.change else { return false };
    place.owner == Owner::Column && place.path.len() == 1 && inner == "constraints"
}
