//! The state of a walk, with a cache of the validator's results.

use std::cell::RefCell;
use std::rc::Rc;

use foldhash::HashMap;
use serde_json::Value;
use spec_document::{Document, Node, NodeId, Speller};
use spec_schema::{Graph, Id, Validator};

use super::expected::Expected;
use super::memo::Memo;
use super::unions::Discriminator;
use crate::check::advisor::Advisor;
use crate::check::fixes::Basis;

pub(super) struct Context<'a> {
    pub validator: &'a Validator,
    pub graph: &'a Graph,
    pub advisor: &'a dyn Advisor,
    pub speller: Speller,
    verdicts: RefCell<VerdictCache>,
    // A file may repeat one mistake thousands of times, so what depends only on a list of schemas
    // is worked out once.
    expected: Memo<Vec<Id>, Expected>,
    pub branches_for_maps: Memo<Vec<Id>, Vec<Id>>,
    pub discriminators: Memo<Vec<Id>, Vec<Discriminator>>,
    pub common_properties: Memo<Vec<Id>, HashMap<String, Id>>,
}

impl<'a> Context<'a> {
    pub(super) fn new(validator: &'a Validator, advisor: &'a dyn Advisor) -> Self {
        Self {
            validator,
            advisor,
            graph: validator.graph(),
            speller: Speller::default(),
            verdicts: RefCell::default(),
            expected: Memo::default(),
            branches_for_maps: Memo::default(),
            discriminators: Memo::default(),
            common_properties: Memo::default(),
        }
    }

    /// Returns what any of `schemas` takes.
    pub(super) fn expected(&self, schemas: &[Id]) -> Rc<Expected> {
        self.expected.get(schemas, || Expected::of(self.graph, schemas))
    }

    pub(super) fn accepts(&self, id: Id, node: Node<'_>) -> bool {
        let ask = || self.validator.accepts(id, node);
        // Validating a scalar is as fast as looking it up in the cache.
        if node.is_collection() {
            self.verdicts.borrow_mut().get_or_insert_with(id, node, ask)
        } else {
            ask()
        }
    }

    /// Returns whether `id` would accept `value`, which a help is about to suggest.
    pub(super) fn would_accept(&self, id: Id, value: &Value) -> bool {
        let (document, _) = Document::from_value(value);
        document.root().is_some_and(|root| self.validator.accepts(id, root))
    }

    /// Returns the basis for writing `meant` in place of `typed`, where only `candidates` can stand.
    pub(super) fn spelling_basis(&self, typed: &str, meant: &str, candidates: &[&str]) -> Basis {
        let others = candidates.iter().copied();
        let rivals = others.filter(|other| !self.advisor.are_same_word(meant, other));
        if self.speller.is_sure(typed, meant, rivals) { Basis::SoleCandidate } else { Basis::Guess }
    }

    /// Returns the part of `id` that takes no value of this type, or only other fixed values.
    pub(super) fn rejecting_part(&self, id: Id, node: Node<'_>) -> Option<Id> {
        let is_outright = |keyword: &&str| matches!(*keyword, "type" | "enum" | "const");
        let refuses =
            |&part: &Id| self.validator.failed_keywords(part, node).iter().any(is_outright);
        let parts = self.graph.conjuncts(id);
        // The allowed values make a better message than their type.
        let fixed =
            parts.iter().copied().filter(|&part| self.graph[part].values().is_some()).find(refuses);
        fixed.or_else(|| parts.into_iter().find(refuses))
    }
}

/// The cache is pruned after this many new results. A large file can produce tens of millions.
const MAX_NEW_VERDICTS: usize = 1 << 16;

#[derive(Default)]
struct VerdictCache {
    known: HashMap<(Id, NodeId), bool>,
    added: usize,
}

impl VerdictCache {
    fn get_or_insert_with(&mut self, id: Id, node: Node<'_>, ask: impl FnOnce() -> bool) -> bool {
        if let Some(&answer) = self.known.get(&(id, node.id())) {
            return answer;
        }
        if self.added == MAX_NEW_VERDICTS {
            self.keep_around(node);
        }
        let answer = ask();
        self.known.insert((id, node.id()), answer);
        self.added += 1;
        answer
    }

    /// Prunes the cache to the ancestors of `node`, which the walk returns to and which cost the
    /// most to validate.
    fn keep_around(&mut self, node: Node<'_>) {
        let document = node.document();
        self.known.retain(|&(_, other), _| document.node(other).subtree().contains(&node.id()));
        self.added = 0;
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;
    use spec_document::Document;
    use spec_schema::Resolver;

    use super::*;

    #[test]
    fn a_long_list_is_remembered_and_most_of_its_items_are_not() {
        let id = Resolver::new().load_value(&json!({})).unwrap().root();
        let (document, _) = Document::from_value(&json!(vec![json!({}); 3 * MAX_NEW_VERDICTS]));
        let list = document.root().unwrap();
        let mut verdicts = VerdictCache::default();
        verdicts.get_or_insert_with(id, list, || true);
        for item in list.items() {
            verdicts.get_or_insert_with(id, item, || false);
            assert!(
                !verdicts.get_or_insert_with(id, item, || true),
                "an item was validated twice in a row"
            );
            assert!(verdicts.known.len() <= MAX_NEW_VERDICTS + 1);
        }
        assert!(verdicts.get_or_insert_with(id, list, || false), "the list was validated again");
    }
}
