//! Types that hold themselves or are very large, and so need a `Box`.

use spec_schema::__private::{Module, Shape, Type, components};

/// A type with more fields than this, at any depth, is kept on the heap. Otherwise each level of
/// definitions could double its size.
const MAX_FIELDS: usize = 128;

pub(super) struct Boxes {
    /// The strongly connected component of each definition, counting only what is held by value.
    components: Vec<usize>,
    is_large: Vec<bool>,
}

impl Boxes {
    pub(super) fn of(module: &Module) -> Self {
        let parts: Vec<_> =
            module.types.iter().map(|definition| parts(&definition.shape)).collect();
        let edges: Vec<Vec<usize>> =
            parts.iter().map(|own| own.iter().flatten().copied().collect()).collect();
        let components = components(&edges);
        let mut order: Vec<usize> = (0..edges.len()).collect();
        order.sort_by_key(|&index| components[index]);

        let mut sizes = vec![1; edges.len()];
        for index in order {
            let own = parts[index].iter().map(|part| part.map_or(1, |inner| sizes[inner]));
            sizes[index] = match module.types[index].shape {
                Shape::Union(_) | Shape::Tagged { .. } => own.max().unwrap_or(1),
                _ => own.map(|size| if size > MAX_FIELDS { 1 } else { size }).sum(),
            };
        }
        Self { components, is_large: sizes.into_iter().map(|size| size > MAX_FIELDS).collect() }
    }

    /// Returns whether a field of the definition `owner` holds `inner` in a `Box`.
    pub(super) fn needs_box(&self, owner: usize, inner: usize) -> bool {
        self.components[owner] == self.components[inner] || self.is_large[inner]
    }
}

/// Returns each field or variant of `shape`, with the definition that it holds by value, if it
/// does.
fn parts(shape: &Shape) -> Vec<Option<usize>> {
    match shape {
        Shape::Record(record) => record.fields.iter().map(|field| by_value(&field.ty)).collect(),
        Shape::Tagged { variants, .. } => {
            variants.iter().map(|&(_, record)| Some(record)).collect()
        }
        Shape::Union(members) => members.iter().map(by_value).collect(),
        Shape::Tuple(tuple) => tuple.items.iter().map(by_value).collect(),
        Shape::Wrapper(ty) => vec![by_value(ty)],
        Shape::Choice(_) => Vec::new(),
    }
}

fn by_value(ty: &Type) -> Option<usize> {
    match ty {
        Type::Named(index) => Some(*index),
        Type::Nullable(inner) => by_value(inner),
        _ => None,
    }
}
