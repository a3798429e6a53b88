//! What the judge has said about lists and maps, as far as it is worth keeping.

use std::collections::HashMap;

use spec_build::Id;
use spec_document::{Node, NodeId};

/// After this many new answers, the old ones are cleared out. A large file can have tens of millions.
const ROOM: usize = 1 << 16;

#[derive(Default)]
pub(super) struct Answers {
    known: HashMap<(Id, NodeId), bool>,
    added: usize,
}

impl Answers {
    pub(super) fn get_or_ask(
        &mut self,
        id: Id,
        node: Node<'_>,
        ask: impl FnOnce() -> bool,
    ) -> bool {
        if let Some(&answer) = self.known.get(&(id, node.id())) {
            return answer;
        }
        if self.added == ROOM {
            self.keep_around(node);
        }
        let answer = ask();
        self.known.insert((id, node.id()), answer);
        self.added += 1;
        answer
    }

    /// The walk keeps coming back to the values around `node`, and those cost the most to judge.
    fn keep_around(&mut self, node: Node<'_>) {
        let document = node.document();
        self.known.retain(|&(_, other), _| document.node(other).subtree().contains(&node.id()));
        self.added = 0;
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;
    use spec_build::Resolver;
    use spec_document::Document;

    use super::*;

    #[test]
    fn a_long_list_is_remembered_and_most_of_its_items_are_not() {
        let id = Resolver::new().load_value(&json!({})).unwrap().root();
        let (document, _) = Document::from_value(&json!(vec![json!({}); 3 * ROOM]));
        let list = document.root().unwrap();
        let mut answers = Answers::default();
        answers.get_or_ask(id, list, || true);
        for item in list.items() {
            answers.get_or_ask(id, item, || false);
            assert!(!answers.get_or_ask(id, item, || true), "an item was judged twice in a row");
            assert!(answers.known.len() <= ROOM + 1);
        }
        assert!(answers.get_or_ask(id, list, || false), "the list was judged again");
    }
}
