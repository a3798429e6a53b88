//! Texts that are made from the compiled schemas and their type model.

pub(crate) mod markdown;
pub(crate) mod text;
pub(crate) mod typescript;
