//! The way up from a node.

use crate::node::Node;
use crate::span::NodeId;

impl Node<'_> {
    /// The list or map that holds it.
    pub fn parent(self) -> Option<Self> {
        (!self.is_root()).then(|| self.document().node(self.place().0))
    }

    /// Its JSON Pointer from its root, without secrets. A key has that of its value.
    pub fn pointer(self) -> String {
        let mut steps: Vec<_> = std::iter::successors(Some(self), |node| node.parent()).collect();
        steps.pop();
        let mut pointer = String::new();
        for step in steps.into_iter().rev() {
            pointer.push('/');
            match step.value().key() {
                Some(key) => pointer += &key.shown().replace('~', "~0").replace('/', "~1"),
                None => pointer += &step.place().1.to_string(),
            }
        }
        pointer
    }

    fn place(self) -> (NodeId, u32) {
        let document = self.document();
        let parents = document.parents.get_or_init(|| {
            let mut parents = vec![(0, 0); document.tree.slots.len()];
            for outer in (0..).take(parents.len()).map(|id| document.node(id)) {
                let members = outer.members().flat_map(<[_; 2]>::from);
                for (inner, position) in outer.items().chain(members).zip(0..) {
                    parents[inner.id() as usize] = (outer.id(), position);
                }
            }
            parents
        });
        parents[self.id() as usize]
    }
}
