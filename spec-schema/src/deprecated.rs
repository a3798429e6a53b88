//! The names that `bfloo-spec-build` has released for these types, and that have since been
//! replaced.

use spec_document::Node;

use crate::graph::{Id, Subschema};

#[doc(hidden)]
impl Subschema {
    #[deprecated = "use `subschemas`"]
    pub fn under(&self, keyword: &str) -> impl Iterator<Item = Id> + use<'_> {
        self.subschemas(keyword)
    }

    #[deprecated = "it was never meant for users"]
    pub fn idle(&self) -> impl Iterator<Item = (Node<'_>, String)> {
        self.ignored_keywords()
    }
}

#[cfg(feature = "check")]
#[doc(hidden)]
impl crate::Validator {
    #[deprecated = "use `failed_keywords`"]
    pub fn unmet(&self, id: Id, value: Node<'_>) -> Vec<&str> {
        self.failed_keywords(id, value)
    }
}

/// What `bfloo-spec-build` has released behind its features. A program had these whenever any crate
/// in its build turned the feature on, and the other crates now turn on ours. So that crate
/// re-exports this module whole.
pub mod feature_gated {
    #[cfg(feature = "sample")]
    pub use crate::Sampler;

    #[cfg(feature = "check")]
    #[doc(hidden)]
    #[deprecated = "use `Validator` of `bfloo-spec-schema`"]
    pub type Judge = crate::Validator;
}
