//! The names that were released and have since been replaced.

#[cfg(feature = "check")]
#[doc(hidden)]
#[deprecated = "use `Validator` of `bfloo-spec-schema`"]
pub type Judge = spec_schema::Validator;
