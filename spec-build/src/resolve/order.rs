//! The order in which schemas are built, and which of them are recursive.

use std::collections::HashSet;

use crate::graph::{Body, Graph, Id};

pub(super) struct Order {
    /// Each schema after those inside it, except for the recursive ones.
    pub leaves_first: Vec<Id>,
    /// The schemas that are reached from inside themselves.
    pub recursive: Vec<Id>,
    /// Whether there is a dynamic reference, so that resources and their anchors matter.
    pub dynamic: bool,
}

impl Order {
    pub(super) fn of(graph: &Graph, root: Id) -> Self {
        let mut keywords = graph.reachable(&[root]).into_iter().flat_map(|id| &graph[id].keywords);
        let dynamic = keywords.any(|keyword| matches!(keyword.body, Body::DynamicReference(_)));
        let mut order = Self { leaves_first: Vec::new(), recursive: Vec::new(), dynamic };

        // A stack of its own, since a chain of references can be longer than the thread's.
        let mut stack = vec![Step::Enter(root)];
        let (mut open, mut seen, mut resources) = (HashSet::new(), HashSet::new(), HashSet::new());
        let mut anchors: Vec<Id> = Vec::new();
        while let Some(step) = stack.pop().or_else(|| anchors.pop().map(Step::Enter)) {
            match step {
                Step::Enter(id) if open.contains(&id) => order.recursive.push(id),
                Step::Enter(id) if seen.insert(id) => {
                    open.insert(id);
                    stack.push(Step::Leave(id));
                    stack.extend(graph[id].schemas().rev().map(Step::Enter));
                    if dynamic && resources.insert(graph[id].resource) {
                        anchors.extend(&graph.dynamic_anchors[graph[id].resource]);
                    }
                }
                Step::Enter(_) => {}
                Step::Leave(id) => {
                    open.remove(&id);
                    order.leaves_first.push(id);
                }
            }
        }
        order
    }
}

enum Step {
    Enter(Id),
    Leave(Id),
}
