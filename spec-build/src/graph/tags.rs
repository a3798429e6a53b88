//! The properties by which the branches of a union can be told apart.

use spec_document::Node;

use super::subschema::Id;
use super::whole::Graph;

/// A property that each branch of a union limits to fixed values, by `const` or by `enum`.
#[derive(Debug)]
#[non_exhaustive]
pub struct Tag<'g> {
    /// The property's name.
    pub key: &'g str,
    /// For each branch, the values that it takes.
    pub values: Vec<Vec<Node<'g>>>,
}

impl<'g> Tag<'g> {
    /// The value of each branch, if each takes only one.
    pub(crate) fn single_values(&self) -> Option<Vec<Node<'g>>> {
        self.values
            .iter()
            .map(|values| if let [only] = values[..] { Some(only) } else { None })
            .collect()
    }
}

impl Graph {
    /// The tags of `branches`, in the order of the first branch's properties.
    pub fn tags(&self, branches: &[Id]) -> Vec<Tag<'_>> {
        let Some(&first) = branches.first() else { return Vec::new() };
        let mut tags: Vec<Tag<'_>> = Vec::new();
        for (key, schema) in self.properties(first) {
            if self.values(schema).is_none() || tags.iter().any(|tag| tag.key == key) {
                continue;
            }
            let values: Option<_> = branches.iter().map(|&branch| self.tag(branch, key)).collect();
            tags.extend(values.map(|values| Tag { key, values }));
        }
        tags
    }

    /// The values that `id` limits its property `key` to.
    pub(crate) fn tag(&self, id: Id, key: &str) -> Option<Vec<Node<'_>>> {
        let schemas = self.properties(id).filter(|&(name, _)| name == key);
        schemas.filter_map(|(_, schema)| self.values(schema)).min_by_key(Vec::len)
    }
}
