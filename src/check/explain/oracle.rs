//! Questions to the judge.

use std::cell::RefCell;

use serde_json::Value;
use spec_build::{Graph, Id, Judge};
use spec_document::{Document, Node, Speller};

use super::answers::Answers;
use crate::check::advisor::Advisor;

pub(super) struct Oracle<'a> {
    pub judge: &'a Judge,
    pub graph: &'a Graph,
    pub advisor: &'a dyn Advisor,
    pub speller: Speller,
    answers: RefCell<Answers>,
}

impl<'a> Oracle<'a> {
    pub(super) fn new(judge: &'a Judge, advisor: &'a dyn Advisor) -> Self {
        Self {
            judge,
            advisor,
            graph: judge.graph(),
            speller: Speller::default(),
            answers: RefCell::default(),
        }
    }

    pub(super) fn accepts(&self, id: Id, node: Node<'_>) -> bool {
        let ask = || self.judge.accepts(id, node);
        // A scalar is judged as fast as it is looked up.
        if node.is_collection() {
            self.answers.borrow_mut().get_or_ask(id, node, ask)
        } else {
            ask()
        }
    }

    /// Whether `id` would accept `value`, which a help is about to suggest.
    pub(super) fn would_accept(&self, id: Id, value: &Value) -> bool {
        let (document, _) = Document::from_value(value);
        document.root().is_some_and(|root| self.judge.accepts(id, root))
    }

    /// The part of `id` that takes no value of this type, or only other fixed values.
    pub(super) fn refuser(&self, id: Id, node: Node<'_>) -> Option<Id> {
        let is_outright = |keyword: &&str| matches!(*keyword, "type" | "enum" | "const");
        let refuses = |&part: &Id| self.judge.unmet(part, node).iter().any(is_outright);
        let parts = self.graph.conjuncts(id);
        // The values that are allowed say more than their type.
        let fixed =
            parts.iter().copied().filter(|&part| self.graph[part].values().is_some()).find(refuses);
        fixed.or_else(|| parts.into_iter().find(refuses))
    }
}
