//! [`IndexMethod`]: the access methods of indexes, and the types that each can index.

use super::data_type::DataType;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum IndexMethod {
    #[default]
    Btree,
    Hash,
    Gin,
    Gist,
    Brin,
}

impl IndexMethod {
    pub(crate) const ALL: [Self; 5] = [Self::Btree, Self::Hash, Self::Gin, Self::Gist, Self::Brin];

    pub(crate) fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|method| method.as_str() == name)
    }

    pub(crate) fn as_str(self) -> &'static str {
        match self {
            Self::Btree => "btree",
            Self::Hash => "hash",
            Self::Gin => "gin",
            Self::Gist => "gist",
            Self::Brin => "brin",
        }
    }

    /// Returns whether the method indexes `ty` if no operator class is named.
    pub(crate) fn has_default_class(self, ty: DataType<'_>) -> bool {
        let of_element = ty.base.properties().index_methods;
        // PostgreSQL creates a btree or a hash on any array, but fails on the rows if the elements
        // cannot be sorted or hashed.
        match self {
            Self::Gin if ty.is_array => of_element.contains(&Self::Btree),
            Self::Gist | Self::Brin if ty.is_array => false,
            _ => of_element.contains(&self),
        }
    }

    /// Returns the operator class with which the method indexes `ty` if none is named.
    pub(crate) fn default_class(self, ty: DataType<'_>) -> Option<&'static str> {
        self.operator_classes(ty).next().filter(|_| self.has_default_class(ty))
    }

    /// Returns the operator classes with which the method indexes `ty`.
    pub(crate) fn operator_classes(self, ty: DataType<'_>) -> impl Iterator<Item = &'static str> {
        let all = if ty.is_array { &["array_ops"] } else { ty.base.properties().operator_classes };
        all.iter().copied().filter(move |&class| match (self, class) {
            (_, "jsonb_path_ops") => self == Self::Gin,
            (Self::Gist, "inet_ops") => true,
            _ => self.has_default_class(ty) && is_brin_class(class) == (self == Self::Brin),
        })
    }
}

fn is_brin_class(class: &str) -> bool {
    ["_bloom_", "_inclusion_", "_minmax_"].iter().any(|word| class.contains(word))
}

/// Returns whether an index with `class` takes texts that differ in trailing spaces to be equal.
pub(crate) fn ignores_trailing_spaces(class: &str) -> bool {
    class.starts_with("bpchar_")
}
