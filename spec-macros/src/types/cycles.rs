//! Types that hold themselves, and so need a `Box`.

use std::collections::HashSet;

use spec_build::__private::{Module, Shape, Type};

/// Whether a value of the definition `outer` is or holds one of `inner` without a heap between.
pub(super) fn holds(module: &Module, outer: usize, inner: usize) -> bool {
    let mut seen = HashSet::new();
    let mut pending = vec![outer];
    while let Some(index) = pending.pop() {
        if seen.insert(index) {
            match &module.types[index].shape {
                Shape::Record(record) => {
                    pending.extend(record.fields.iter().filter_map(|field| by_value(&field.ty)));
                }
                Shape::Tagged { variants, .. } => {
                    pending.extend(variants.iter().map(|&(_, record)| record));
                }
                Shape::Wrapper(ty) => pending.extend(by_value(ty)),
                Shape::Choice(_) | Shape::Scalars(_) => {}
            }
        }
    }
    seen.contains(&inner)
}

fn by_value(ty: &Type) -> Option<usize> {
    match ty {
        Type::Named(index) => Some(*index),
        Type::Nullable(inner) => by_value(inner),
        _ => None,
    }
}
